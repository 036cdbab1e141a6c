(** The bounds on rational powers hold, and so does the sign that is found for a sum of them. *)
From Consched Require Export Lookup.
Open Scope R_scope.

Lemma Q2R_Rpower P k : 0 < Q2R P -> Q2R (P ^ k) = Rpower (Q2R P) (IZR k).
Proof.
  intros H. rewrite RMicromega.Q2RpowerRZ, powerRZ_Rpower; [easy.. | left].
  intros E%Qeq_eqR. rewrite Q2R_int in E. lra.
Qed.

Lemma ceiling_above q : Q2R q <= IZR (Qceiling q).
Proof. rewrite <- Q2R_int. apply Qle_Rle, Qle_ceiling. Qed.

Lemma exponent_split x : Q2R x = IZR (Qnum x / QDen x) + IZR (Qnum x mod QDen x) / IZR (QDen x).
Proof.
  assert (N := IZR_lt 0 (QDen x) eq_refl). rewrite Z.mod_eq, minus_IZR, mult_IZR by easy.
  unfold Q2R. field. lra.
Qed.

(** The square of P^(j/n) is P^(2j/n), and an integer root plus 1 is above the true one. *)
Lemma root_above P bits one n : 1 <= Q2R P -> (0 < one)%Z -> forall j, (0 <= j < n)%Z ->
  IZR one * Rpower (Q2R P) (IZR j / IZR n) <= IZR (root P bits one j n).
Proof.
  intros HP One%IZR_lt. induction bits as [|bits IH]; intros j J;
    assert (0 <= IZR j < IZR n) by (split; [apply IZR_le | apply IZR_lt]; lia); cbn [root];
    (destruct (Z.eqb_spec j 0) as [->|_]; [replace (0 / _) with 0 by lra; rewrite Rpower_O; lra|]).
  - refine (Rle_trans _ _ _ _ (ceiling_above _)). autorewrite with reals.
    generalize (Rle_Rpower _ (IZR j / IZR n) 1 HP ltac:(apply div_le; lra)). rewrite Rpower_1; nra.
  - set (s := if (_ <? _)%Z then _ else _). assert (Pos := Rpower_pos (Q2R P) (IZR j / IZR n)).
    assert (S : (IZR one * Rpower (Q2R P) (IZR j / IZR n)) ^ 2 <= IZR s).
    { replace (_ ^ 2) with (IZR one * (IZR one * Rpower (Q2R P) (IZR (2 * j) / IZR n)))
        by (replace (IZR (2 * j) / _) with (IZR j / IZR n + IZR j / IZR n) by (rewrite mult_IZR; lra);
            rewrite Rpower_plus; lra).
      unfold s. destruct (Z.ltb_spec (2 * j) n).
      - rewrite (mult_IZR one). apply Rmult_le_compat_l, IH; lia || lra.
      - specialize (IH (2 * j - n)%Z ltac:(lia)). refine (Rle_trans _ _ _ _ (ceiling_above _)).
        replace (IZR (2 * j) / _) with (1 + IZR (2 * j - n) / IZR n) by (rewrite minus_IZR; field; lra).
        rewrite Q2R_mult, Q2R_int, (mult_IZR one), Rpower_plus, Rpower_1 by lra.
        apply (Rmult_le_compat_l (Q2R P * IZR one)) in IH; nra. }
    destruct (Z.sqrt_spec s) as [_ U%IZR_lt]; [apply le_IZR; nra|].
    generalize (IZR_le _ _ (Z.sqrt_nonneg s)). rewrite mult_IZR, succ_IZR in U. rewrite plus_IZR.
    set (y := IZR one * _) in *. nra.
Qed.

Lemma above_power P bits x : 1 <= Q2R P -> Rpower (Q2R P) (Q2R x) <= Q2R (power_above P bits x).
Proof.
  intros HP. unfold power_above. set (one := Z.max _ _). assert (One : (0 < one)%Z) by lia.
  rewrite Q2R_mult, Q2R_quotient, !Q2R_int, Q2R_Rpower, (exponent_split x), Rpower_plus by lra.
  apply Rmult_le_compat_l; [apply Rlt_le, Rpower_pos|]. apply le_div; [now apply IZR_lt|].
  rewrite Rmult_comm. now apply root_above, Z.mod_pos_bound.
Qed.

Lemma below_power P bits x : 1 <= Q2R P -> 0 < Q2R (power_below P bits x) <= Rpower (Q2R P) (Q2R x).
Proof.
  intros HP. unfold power_below.
  generalize (above_power P bits (- x) HP) (Rpower_pos (Q2R P) (- Q2R x)).
  rewrite Q2R_inverse, Q2R_opp. intros L Pos. split; [apply Rinv_0_lt_compat; lra|].
  rewrite <- (Rinv_inv (Rpower _ _)), <- Rpower_Ropp. now apply Rinv_le_contravar.
Qed.

(** * Bounds *)

Definition encloses (a : bounds) (x : R) : Prop := 0 < Q2R (fst a) <= x /\ x <= Q2R (snd a).

Lemma encloses_eq a x y : encloses a x -> x = y -> encloses a y.
Proof. now intros H <-. Qed.

Lemma encloses_exactly q : 0 < Q2R q -> encloses (exactly q) (Q2R q).
Proof. unfold encloses. simpl. lra. Qed.

Lemma encloses_product a b x y : encloses a x -> encloses b y -> encloses (product a b) (x * y).
Proof. unfold encloses, product. cbn [fst snd]. rewrite !Q2R_mult. intros. repeat split; nra. Qed.

Lemma encloses_inverse a x : encloses a x -> encloses (inverse a) (/ x).
Proof.
  unfold encloses, inverse. cbn [fst snd]. rewrite !Q2R_inverse. intros.
  repeat split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar..]; lra.
Qed.

Lemma round_down_spec bits q : Q2R (round_down bits q) <= Q2R q.
Proof.
  unfold round_down. set (one := Z.to_pos _). apply div_le; [now apply IZR_lt|]. cbn [Qnum Qden].
  generalize (floor_bounds (q * (Zpos one # 1))). autorewrite with reals. lra.
Qed.

Lemma round_up_spec bits q : Q2R q <= Q2R (round_up bits q).
Proof. generalize (round_down_spec bits (- q)). unfold round_up. rewrite !Q2R_opp. lra. Qed.

Lemma encloses_shortened bits a x : 1 <= x -> encloses a x ->
  encloses (shortened bits a) x /\ 1 <= Q2R (fst (shortened bits a)).
Proof.
  unfold encloses, shortened. cbn [fst snd]. autorewrite with reals.
  generalize (round_down_spec bits (fst a)) (round_up_spec bits (snd a)). unfold Rmax.
  destruct Rle_dec; lra.
Qed.

Lemma whole_spec x : is_whole x = true -> Q2R x = IZR (Qfloor x).
Proof. intros E%Z.eqb_eq. rewrite exponent_split, E. destruct x. simpl. lra. Qed.

Lemma encloses_power P bits x : 1 <= Q2R P -> encloses (power P bits x) (Rpower (Q2R P) (Q2R x)).
Proof.
  intros HP. unfold power. destruct (is_whole x) eqn:W;
    [|split; [now apply below_power | now apply above_power]].
  rewrite (whole_spec x W). unfold encloses. cbn [fst snd exactly]. rewrite Q2R_Rpower by lra.
  generalize (Rpower_pos (Q2R P) (IZR (Qfloor x))). lra.
Qed.

Lemma Rpower_at_least_1 b x : 1 <= b -> 0 <= x -> 1 <= Rpower b x.
Proof. intros B X. rewrite <- (Rpower_O b) by lra. now apply Rle_Rpower. Qed.

Lemma encloses_powers P bits d j : 1 <= Q2R P ->
  encloses (powers P bits d j) (Rpower (Q2R P) (IZR j / IZR (Zpos d))).
Proof.
  intros HP. assert (D := IZR_lt 0 (Zpos d) eq_refl). unfold powers.
  change (IZR j / IZR (Zpos d)) with (Q2R (j # d)). rewrite (exponent_split (j # d)), Rpower_plus.
  cbn [Qnum Qden]. apply encloses_product.
  { rewrite <- Q2R_Rpower by lra. apply encloses_exactly. rewrite Q2R_Rpower by lra. apply Rpower_pos. }
  destruct (Z.mod_pos_bound j (Zpos d) eq_refl) as [N _]. destruct (j mod _)%Z as [|p|]; [| |easy].
  { replace (0 / _) with 0 by lra. rewrite Rpower_O, <- (Q2R_int 1) by lra.
    apply encloses_exactly. rewrite Q2R_int. lra. }
  set (fine := fun a (p : positive) => encloses a (Rpower (Q2R P) (IZR (Zpos p) / IZR (Zpos d)))).
  assert (Unit : fine (power P bits (1 # d)) 1%positive) by now apply (encloses_power P bits (1 # d)).
  assert (Times : forall a b p q r, fine a p -> fine b q -> (p + q = r)%positive ->
                                    fine (shortened bits (product a b)) r).
  { intros a b u v ? U V <-. apply encloses_shortened.
    - apply Rpower_at_least_1, Rlt_le, Rdiv_lt_0_compat; [easy | now apply IZR_lt | easy].
    - rewrite Pos2Z.inj_add, plus_IZR, Rdiv_plus_distr, Rpower_plus. now apply encloses_product. }
  clear N. change (encloses ?a _) with (fine a p).
  induction p as [p IH|p IH|]; cbn [pow_pos]; [| |easy].
  - apply (Times _ _ _ _ _ Unit (Times _ _ _ _ _ IH IH eq_refl)). lia.
  - apply (Times _ _ _ _ _ IH IH). lia.
Qed.

(** * Answers *)

Lemma known_at {T} (attempt : Z -> option T) v : eventually_known attempt = Some v ->
  exists bits, attempt bits = Some v.
Proof.
  unfold eventually_known. induction (tl precisions) as [|bits l IH]; [easy|]. cbn [first_answer].
  destruct (attempt bits) eqn:E; [intros <-; now exists bits | easy].
Qed.

Lemma affirmed_spec answer : affirmed answer = true -> answer = Some true.
Proof. now destruct answer as [[]|]. Qed.

Lemma settled_at attempt : settled attempt = true -> exists bits, attempt bits = Some true.
Proof. now intros H%affirmed_spec%known_at. Qed.

Lemma lies_between_spec low high u v x : lies_between low high u v = Some true ->
  Q2R u <= x <= Q2R v \/ Q2R v <= x <= Q2R u -> Q2R low <= x <= Q2R high.
Proof.
  unfold lies_between. destruct (_ && _)%bool eqn:H;
    [intros _; passed; lra | now destruct (_ || _)%bool].
Qed.

(** * Sums of terms *)

Definition term_value (P : Q) (t : Q * Q) : R := Q2R (snd t) * Rpower (Q2R P) (Q2R (fst t)).

Lemma collected_sum P terms : 0 < Q2R P ->
  sum (term_value P) (collected P terms) = sum (term_value P) terms.
Proof.
  intros HP. unfold collected.
  assert (H : forall l found, sum (term_value P) (fold_left collect l found) =
                              sum (term_value P) l + sum (term_value P) found).
  { induction l as [|t l IH]; intros found; cbn [fold_left]; [simpl; lra|]. rewrite IH.
    destruct found as [|[x q] found]; [simpl; lra|]. cbn [collect].
    destruct (eq_spec x (fst t)) as [E|]; simpl; [|lra]. unfold term_value at 2 4 6. cbn [fst snd].
    rewrite Q2R_add, E. lra. }
  rewrite H, (sum_permuted _ _ _ (sort_permutes _)), map_all_eq, sum_map. simpl. rewrite Rplus_0_r.
  apply sum_ext. intros t _. unfold term_value. cbn [fst snd].
  rewrite Q2R_mult, Q2R_minus, Q2R_int, Q2R_Rpower, Rpower_minus by easy. field.
  apply Rgt_not_eq, Rpower_pos.
Qed.

Lemma not_negative_spec P bits terms : 1 <= Q2R P -> not_negative P bits terms = Some true ->
  0 <= sum (term_value P) terms.
Proof.
  intros HP. unfold not_negative. rewrite <- collected_sum by lra.
  destruct (Qle_bool 0 _) eqn:H; [intros _; passed | now destruct (less 0 _)].
  rewrite Q2R_total in H. apply (Rle_trans _ _ _ H), sum_le. intros t _. unfold term_below, term_value.
  destruct (encloses_power P bits (fst t) HP).
  destruct (eq_spec (snd t) 0) as [->|_]; [|destruct (less_spec 0 (snd t))];
    autorewrite with reals in *; nra.
Qed.
