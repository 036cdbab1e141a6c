(** A cyclic timetable of any base is feasible, and has the profit function of base/. For the base of
    X(lambda), its ratio is r.

    The next contract for the same problem finishes at a fixed multiple of a contract's length. So
    the problem that is served least is the one whose contract finishes next. *)
From Consched Require Export Timetables Recurrence.

Definition cyclic_ratio (m n : nat) (b : R) : R := b ^ (n / Nat.gcd m n) / (1 - / b ^ (m / Nat.gcd m n)).

Lemma teams_positive m n : (0 < m)%nat -> (0 < Nat.gcd m n)%nat.
Proof. generalize (Nat.gcd_eq_0_l m n). lia. Qed.

Lemma same_turn d i j : (0 < d)%Z -> Z.to_nat (i mod d) = Z.to_nat (j mod d) ->
  (i < j)%Z -> (i + d <= j)%Z.
Proof.
  intros D E L. generalize (Z.mod_pos_bound i d D) (Z.mod_pos_bound j d D).
  generalize (Z.div_mod i d) (Z.div_mod j d). intros. assert (i / d < j / d)%Z by nia. nia.
Qed.

Section Cyclic.
  Variables (m n : nat) (b : R).
  Hypotheses (Hm : (0 < m)%nat) (Hn : (0 < n)%nat) (Hb : 1 < b).
  Notation M := (Z.of_nat m).
  Notation N := (Z.of_nat n).
  Notation G := (Z.of_nat (Nat.gcd m n)).
  Notation r := (cyclic_ratio m n b).
  Let Teams := teams_positive m n Hm.

  Lemma turn_grows : 1 < b ^ (m / Nat.gcd m n).
  Proof.
    apply Rlt_pow_R1, Nat.div_str_pos; [easy|]. split; [easy|].
    apply Nat.divide_pos_le; [easy | apply Nat.gcd_divide_l].
  Qed.

  Lemma cyclic_ratio_pos : 0 < r.
  Proof.
    apply Rdiv_lt_0_compat; [apply pow_lt; lra|].
    generalize (Rinv_1_lt_contravar _ _ (Rle_refl 1) turn_grows). lra.
  Qed.

  Variable t : R.
  Hypothesis Ht : 0 < t.
  Notation X := (cyclic m n b t).
  Notation fin k := (ends (X k%Z)).

  Lemma cyclic_monotone i j : (i <= j)%Z -> fin i <= fin j.
  Proof.
    intros H%(Z.div_le_mono _ _ G)%IZR_le; [|lia]. apply Rmult_le_compat_l, Rle_Rpower; lra.
  Qed.

  Lemma cyclic_later k d : Nat.divide (Nat.gcd m n) d ->
    fin (k + Z.of_nat d) = fin k * b ^ (d / Nat.gcd m n).
  Proof.
    intros [i ->]. cbn [ends cyclic]. rewrite Nat2Z.inj_mul, Z.div_add, Nat.div_mul by lia.
    rewrite plus_IZR, Rpower_plus, <- INR_IZR_INZ, Rpower_pow; lra.
  Qed.

  Lemma cyclic_duration k : r * duration (X k) = fin (k + N).
  Proof.
    change (r * (fin k - fin (k - M)) = fin (k + N)). rewrite cyclic_later by apply Nat.gcd_divide_r.
    generalize (cyclic_later (k - M) m (Nat.gcd_divide_l _ _)). rewrite Z.sub_add. intros ->.
    unfold cyclic_ratio. assert (T := turn_grows). field. lra.
  Qed.

  Lemma cyclic_feasible : feasible m n X.
  Proof.
    split.
    - intros k. generalize (Z.mod_pos_bound k M) (Z.mod_pos_bound k N).
      repeat split; [simpl; lia.. | | apply (cyclic_monotone (k - M)); lia].
      now apply Rlt_le, Rmult_lt_0_compat, Rpower_pos.
    - intros i j D P. generalize (same_turn M i j ltac:(lia) P) (same_turn M j i ltac:(lia) (eq_sym P)).
      destruct (Z_lt_le_dec i j).
      + left. apply (cyclic_monotone i (j - M)). lia.
      + right. apply (cyclic_monotone j (i - M)). lia.
  Qed.

  (** The next finish after z is that of contract K. Each problem has one of the n contracts before. *)
  Lemma cyclic_profit s : base s = b -> guarantee s = r -> least_served n X = gain s t.
  Proof.
    intros Eb Er. extensionality z. destruct (Rle_lt_dec z 0) as [Early|Hz].
    { rewrite gain_nothing by easy. generalize (least_served_range cyclic_feasible z).
      rewrite Rmax_left; lra. }
    destruct (gain_spec s t z Ht Hz) as [[i E] B]. rewrite Eb, Er in *. assert (P := cyclic_ratio_pos).
    set (l := gain _ _ _) in *. set (K := (i * G)%Z).
    assert (Next : fin K = r * l) by (rewrite E; simpl; unfold K; now rewrite Z.div_mul by lia).
    assert (Last : b * fin (K - 1) = r * l).
    { rewrite E. simpl. rewrite <- (Z.div_unique_pos (K - 1) G (i - 1) (G - 1)), minus_IZR by lia.
      rewrite Rpower_minus, Rpower_1 by lra. field. lra. }
    apply Rle_antisym.
    - apply Rle_trans with (served X (problem (X K)) z); [apply least_served_le, cyclic_feasible|].
      apply (served_spec cyclic_feasible); [nra|]. intros j Same F.
      assert (J : (j < K)%Z) by (destruct (Z_lt_le_dec j K) as [|L%cyclic_monotone]; [easy | lra]).
      generalize (cyclic_monotone _ _ (same_turn N j K ltac:(lia) Same J)) (cyclic_duration j). nra.
    - apply (least_served_ge cyclic_feasible). intros q Q.
      generalize (Z.mod_pos_bound (K - 1 - Z.of_nat q) N) (Z.div_mod (K - 1 - Z.of_nat q) N). intros.
      set (j := (Z.of_nat q + (K - 1 - Z.of_nat q) / N * N)%Z). apply Rle_trans with (duration (X j)).
      + generalize (cyclic_monotone K (j + N) ltac:(lia)) (cyclic_duration j). nra.
      + apply (served_spec cyclic_feasible); [simpl; unfold j; rewrite Z.mod_add, Z.mod_small; lia|].
        generalize (cyclic_monotone j (K - 1) ltac:(lia)). nra.
  Qed.
End Cyclic.

Section RoundRobin.
  Variables m n : nat.
  Hypotheses (Hm : (0 < m)%nat) (Hn : (0 < n)%nat).
  Notation b := (parallel_base m n).
  Notation r := (parallel_ratio m n).
  Let Pm := INR_positive m Hm.
  Let Pn := INR_positive n Hn.

  Lemma load_above : 1 < INR (m + n) / INR n.
  Proof. rewrite plus_INR. apply Rlt_div_r; lra. Qed.

  Lemma parallel_base_above : 1 < b.
  Proof.
    assert (B := load_above). rewrite <- (Rpower_O (INR (m + n) / INR n)) by lra.
    apply Rpower_lt, Rdiv_lt_0_compat; try lra. now apply lt_0_INR, teams_positive.
  Qed.

  Definition parallel : growth := Build_growth b r parallel_base_above (parallel_ratio_pos m n Hm Hn).

  Lemma parallel_base_power d : Nat.divide (Nat.gcd m n) d ->
    b ^ (d / Nat.gcd m n) = Rpower (INR (m + n) / INR n) (INR d / INR m).
  Proof.
    intros [i ->]. rewrite Nat.div_mul by (generalize (teams_positive m n Hm); lia).
    rewrite <- Rpower_pow by apply Rpower_pos. unfold parallel_base. rewrite Rpower_mult, mult_INR.
    f_equal. lra.
  Qed.

  Lemma parallel_ratio_cyclic : r = cyclic_ratio m n b.
  Proof.
    assert (B := load_above). unfold parallel_ratio, cyclic_ratio.
    rewrite !parallel_base_power by (apply Nat.gcd_divide_l || apply Nat.gcd_divide_r).
    replace (INR (m + n) / INR m) with (1 + INR n / INR m) by (rewrite plus_INR; field; lra).
    replace (INR m / INR m) with 1 by (field; lra). rewrite Rpower_plus, Rpower_1, plus_INR by lra.
    field. lra.
  Qed.

  Variable lambda : R.
  Notation X := (round_robin m n lambda).

  Lemma robin_feasible : feasible m n X.
  Proof. apply cyclic_feasible; auto using parallel_base_above, Rpower_pos. Qed.

  Lemma robin_profit : least_served n X = member parallel lambda.
  Proof.
    apply cyclic_profit; auto using parallel_base_above, Rpower_pos. apply parallel_ratio_cyclic.
  Qed.

  Lemma robin_robust rho : r <= rho -> parallel_robust m n rho X.
  Proof.
    intros L. split; [apply robin_feasible|]. intros T HT. rewrite robin_profit. unfold member.
    assert (P := Rpower_pos b (1 - lambda)).
    generalize (proj2 (gain_spec parallel _ T P HT)) (gain_positive parallel _ T P HT). simpl. nra.
  Qed.
End RoundRobin.
