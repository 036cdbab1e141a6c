(** X(lambda) on m processors is feasible, and has the profit function of base/ for b and r.

    Contract k is r times shorter than the finish time of contract k + n, the next for its problem.
    So the problem that is served least is the one whose contract finishes next. *)
From Consched Require Export Timetables Recurrence.

Section RoundRobin.
  Variables m n : nat.
  Hypotheses (Hm : (0 < m)%nat) (Hn : (0 < n)%nat).
  Notation M := (Z.of_nat m).
  Notation N := (Z.of_nat n).
  Notation G := (Z.of_nat (Nat.gcd m n)).
  Notation b := (parallel_base m n).
  Notation r := (parallel_ratio m n).
  Let Pm := INR_positive m Hm.
  Let Pn := INR_positive n Hn.

  Lemma teams_positive : (0 < Nat.gcd m n)%nat.
  Proof. generalize (Nat.gcd_eq_0_l m n). lia. Qed.

  Lemma parallel_base_above : 1 < b.
  Proof.
    assert (B : 1 < INR (m + n) / INR n) by (rewrite plus_INR; apply Rlt_div_r; lra).
    rewrite <- (Rpower_O (INR (m + n) / INR n)) by lra. apply Rpower_lt, Rdiv_lt_0_compat; try lra.
    apply lt_0_INR, teams_positive.
  Qed.

  Definition parallel : growth := Build_growth b r parallel_base_above (parallel_ratio_pos m n Hm Hn).

  Variable lambda : R.
  Notation X := (round_robin m n lambda).
  Notation fin k := (ends (X k%Z)).

  Lemma robin_monotone i j : (i <= j)%Z -> fin i <= fin j.
  Proof.
    intros H%(Z.div_le_mono _ _ G)%IZR_le; [|generalize teams_positive; lia].
    apply Rle_Rpower; [apply Rlt_le, parallel_base_above | lra].
  Qed.

  Lemma robin_later k d : Nat.divide (Nat.gcd m n) d ->
    fin (k + Z.of_nat d) = fin k * Rpower (INR (m + n) / INR n) (INR d / INR m).
  Proof.
    intros [i ->]. cbn [ends round_robin]. rewrite Nat2Z.inj_mul, Z.div_add by (generalize teams_positive; lia).
    unfold parallel_base. rewrite !Rpower_mult, <- Rpower_plus, plus_IZR, mult_INR, <- INR_IZR_INZ.
    f_equal. lra.
  Qed.

  Lemma robin_duration k : r * duration (X k) = fin (k + N).
  Proof.
    assert (B : 0 < INR (m + n) / INR n) by (rewrite plus_INR; apply Rdiv_lt_0_compat; lra).
    change (r * (fin k - fin (k - M)) = fin (k + N)). rewrite robin_later by apply Nat.gcd_divide_r.
    generalize (robin_later (k - M) m (Nat.gcd_divide_l _ _)). rewrite Z.sub_add. intros ->.
    unfold parallel_ratio. replace (INR (m + n) / INR m) with (1 + INR n / INR m) by (rewrite plus_INR; field; lra).
    replace (INR m / INR m) with 1 by (field; lra). rewrite Rpower_plus, Rpower_1, plus_INR by easy.
    field. lra.
  Qed.

  Lemma same_turn d i j : (0 < d)%Z -> Z.to_nat (i mod d) = Z.to_nat (j mod d) -> (i < j)%Z -> (i + d <= j)%Z.
  Proof.
    intros D E L. generalize (Z.mod_pos_bound i d D) (Z.mod_pos_bound j d D) (Z.div_mod i d) (Z.div_mod j d).
    intros. assert (i / d < j / d)%Z by nia. nia.
  Qed.

  Lemma robin_feasible : feasible m n X.
  Proof.
    split.
    - intros k. generalize (Z.mod_pos_bound k M) (Z.mod_pos_bound k N).
      repeat split; [simpl; lia.. | apply Rlt_le, Rpower_pos | apply (robin_monotone (k - M)); lia].
    - intros i j D P. generalize (same_turn M i j ltac:(lia) P) (same_turn M j i ltac:(lia) (eq_sym P)).
      destruct (Z_lt_le_dec i j); [left; apply (robin_monotone i (j - M)) | right; apply (robin_monotone j (i - M))];
        lia.
  Qed.

  Lemma robin_profit : least_served n X = member parallel lambda.
  Proof.
    extensionality z. unfold member. destruct (Rle_lt_dec z 0) as [Early|Hz].
    { rewrite gain_nothing by easy. generalize (least_served_range robin_feasible z). rewrite Rmax_left; lra. }
    destruct (gain_spec parallel _ z (Rpower_pos b (1 - lambda)) Hz) as [[i E] B].
    cbn [base guarantee parallel] in *. rewrite <- Rpower_plus in E.
    assert (P := parallel_ratio_pos m n Hm Hn). assert (Teams := teams_positive).
    set (l := gain _ _ _) in *. set (K := (i * G)%Z).
    assert (Next : fin K = r * l) by (rewrite E; simpl; unfold K; rewrite Z.div_mul by lia; f_equal; lra).
    assert (Last : b * fin (K - 1) = r * l).
    { rewrite E. simpl. rewrite <- (Z.div_unique_pos (K - 1) G (i - 1) (G - 1)), minus_IZR by lia.
      rewrite <- (Rpower_1 b) at 1 by apply Rpower_pos. rewrite <- Rpower_plus. f_equal. lra. }
    apply Rle_antisym.
    - apply Rle_trans with (served X (problem (X K)) z); [apply least_served_le, robin_feasible|].
      apply (served_spec robin_feasible); [nra|]. intros j Same F.
      assert (J : (j < K)%Z) by (destruct (Z_lt_le_dec j K) as [|L%robin_monotone]; [easy | lra]).
      generalize (robin_monotone _ _ (same_turn N j K ltac:(lia) Same J)) (robin_duration j). nra.
    - apply (least_served_ge robin_feasible). intros q Q.
      generalize (Z.mod_pos_bound (K - 1 - Z.of_nat q) N) (Z.div_mod (K - 1 - Z.of_nat q) N). intros.
      set (j := (Z.of_nat q + (K - 1 - Z.of_nat q) / N * N)%Z). apply Rle_trans with (duration (X j)).
      + generalize (robin_monotone K (j + N) ltac:(lia)) (robin_duration j). nra.
      + apply (served_spec robin_feasible); [simpl; unfold j; rewrite Z.mod_add, Z.mod_small; lia|].
        generalize (robin_monotone j (K - 1) ltac:(lia)) parallel_base_above. nra.
  Qed.

  Lemma robin_robust rho : r <= rho -> parallel_robust m n rho X.
  Proof.
    intros L. split; [apply robin_feasible|]. intros T HT. rewrite robin_profit. unfold member.
    assert (P := Rpower_pos b (1 - lambda)).
    generalize (proj2 (gain_spec parallel _ T P HT)) (gain_positive parallel _ T P HT). simpl. nra.
  Qed.
End RoundRobin.
