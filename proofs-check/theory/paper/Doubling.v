(** The profit of a doubling schedule, worked out from the sums that define it. A contract finishes
    at twice its length, so the profit at z is the one length in (z / 4, z / 2]. That is the
    profit function of base/ for b = 2 and r = 4. *)
From Coq Require Export FunctionalExtensionality.
From Consched Require Export Phases.

(** * Any schedule *)

Lemma finish_telescopes (X : schedule) (F : Z -> R) i :
  (forall j, X j = F j - F (j - 1)%Z) -> is_lim_seq (fun k => F (i - Z.of_nat (S k))%Z) 0 ->
  is_series (fun k => X (i - Z.of_nat k)%Z) (F i).
Proof.
  intros HX HF. change (is_lim_seq (sum_n (fun k => X (i - Z.of_nat k)%Z)) (F i)).
  apply is_lim_seq_ext with (fun k => F i - F (i - Z.of_nat (S k))%Z).
  - induction n.
    + now rewrite sum_O, HX, Z.sub_0_r.
    + rewrite sum_Sn, <- IHn, HX. change plus with Rplus.
      replace (i - Z.of_nat (S (S n)))%Z with (i - Z.of_nat (S n) - 1)%Z by lia. lra.
  - replace (Finite (F i)) with (Finite (F i - 0)) by (f_equal; lra).
    apply is_lim_seq_minus'; [apply is_lim_seq_const | easy].
Qed.

Section Finishes.
  Context {X} (HX : bi_infinite X).
  Notation F := (finish X).

  Lemma length_pos i : 0 < X i.
  Proof. apply HX. Qed.

  Lemma finish_step i : F i = F (i - 1) + X i.
  Proof.
    unfold finish. rewrite Series_incr_1 by apply HX. rewrite Z.sub_0_r, Rplus_comm.
    f_equal. apply Series_ext. intros k. f_equal. lia.
  Qed.

  Lemma finish_above i : X i <= F i.
  Proof.
    rewrite finish_step. enough (0 <= F (i - 1)) by lra.
    rewrite <- (Rmult_0_l (Series (fun _ => 0))), <- Series_scal_l.
    apply Series_le; [|apply HX]. intros k. generalize (length_pos (i - 1 - Z.of_nat k)). lra.
  Qed.

  Lemma finish_pos i : 0 < F i.
  Proof. generalize (finish_above i) (length_pos i). lra. Qed.

  Lemma finish_mono i j : (i <= j)%Z -> F i <= F j.
  Proof.
    revert j. apply Z.le_ind; [now intros ? ? -> | lra |]. intros j _ IH.
    rewrite (finish_step (Z.succ j)). replace (Z.succ j - 1)%Z with j by lia.
    generalize (length_pos (Z.succ j)). lra.
  Qed.
End Finishes.

Lemma nothing_finished (E : R -> Prop) : (forall x, ~ E x) -> real (Lub_Rbar E) = 0.
Proof. intros H. rewrite (is_lub_Rbar_unique _ m_infty); [easy|]. split; [now intros x []%H | easy]. Qed.

Lemma profit_eq X T i :
  finish X i <= T -> (forall j, finish X j <= T -> X j <= X i) -> profit X T = X i.
Proof.
  intros Hi Hmax. unfold profit. rewrite (is_lub_Rbar_unique _ (X i)); [easy|]. split.
  - intros x (j & -> & Hj). now apply Hmax.
  - intros b Hb. apply Hb. now exists i.
Qed.

Lemma profit_shift X Y s : (forall i, X i = Y (i + s)%Z) -> profit X = profit Y.
Proof.
  intros H. assert (F : forall i, finish X i = finish Y (i + s)).
  { intros i. apply Series_ext. intros k. rewrite H. f_equal. lia. }
  extensionality T. unfold profit. f_equal. apply Lub_Rbar_eqset. split; intros (i & -> & Hi).
  - exists (i + s)%Z. now rewrite <- F.
  - exists (i - s)%Z. now rewrite H, F, Z.sub_add.
Qed.

(** * X(lambda) *)

Lemma doubling_series lambda i :
  is_series (fun k => doubling lambda (i - Z.of_nat k)%Z) (2 * doubling lambda i).
Proof.
  apply (finish_telescopes _ (fun i => 2 * doubling lambda i)); unfold doubling.
  - intros j. rewrite minus_IZR, !pow2_minus, pow2_1. lra.
  - apply is_lim_seq_ext with (fun k => pow2 (IZR i - lambda) * (/ 2) ^ k).
    + intros k. rewrite minus_IZR, <- INR_IZR_INZ, !pow2_minus, pow2_nat, pow_inv. simpl.
      generalize (pow2_pos lambda) (pow_lt 2 k ltac:(lra)). intros. field. lra.
    + replace (Finite 0) with (Finite (pow2 (IZR i - lambda) * 0)) by (f_equal; lra).
      apply is_lim_seq_mult'; [apply is_lim_seq_const|].
      apply is_lim_seq_geom. rewrite Rabs_pos_eq; lra.
Qed.

Lemma finish_doubling lambda i : finish (doubling lambda) i = 2 * doubling lambda i.
Proof. apply is_series_unique, doubling_series. Qed.

Lemma doubling_aligned lambda : doubling lambda = aligned (pow2 (1 - lambda)).
Proof. unfold aligned. rewrite log2_pow2. f_equal. lra. Qed.

Lemma aligned_length t i : 0 < t -> aligned t i = t * pow2 (IZR i) / 2.
Proof. intros. unfold aligned, doubling. rewrite !pow2_minus, pow2_log2, pow2_1 by easy. field. lra. Qed.

Lemma finish_aligned t : 0 < t -> finish (aligned t) 0 = t.
Proof.
  intros. unfold aligned. rewrite finish_doubling. fold (aligned t).
  rewrite aligned_length, pow2_0; lra.
Qed.

(** * Phases *)

Definition two : growth := Build_growth 2 4 ltac:(lra) ltac:(lra).

Definition same_phase (a b : R) : Prop := exists k : Z, b = a * pow2 (IZR k).

Lemma phase_refl a : same_phase a a.
Proof. apply in_phase_refl. Qed.

Lemma phase_sym a b : same_phase a b -> same_phase b a.
Proof. apply in_phase_sym. Qed.

Lemma phase_double a b : same_phase a b -> same_phase a (2 * b).
Proof. apply in_phase_up. lra. Qed.

Lemma phase_half a b : same_phase a b -> same_phase a (b / 2).
Proof. apply in_phase_down. lra. Qed.

Lemma phase_shift a b k : same_phase a b -> same_phase a (b * pow2 (IZR k)).
Proof. apply in_phase_shift. Qed.

Lemma phase_pos a b : same_phase a b -> 0 < a -> 0 < b.
Proof. intros [k ->] H. apply Rmult_lt_0_compat; [easy | apply pow2_pos]. Qed.

#[export] Hint Resolve phase_refl phase_double phase_half phase_shift pow2_pos : phase.

(** * The profit of the schedule aligned to t *)

Notation ell t := (profit (aligned t)).

Lemma ell_eq t x z : 0 < t -> same_phase t x -> 2 * x <= z < 4 * x -> ell t z = x.
Proof.
  intros Ht Hx Hz. destruct (phase_double _ _ Hx) as [k Hk].
  assert (F : forall j, finish (aligned t) j = 2 * aligned t j) by apply finish_doubling.
  assert (E : aligned t k = x) by (rewrite aligned_length; lra).
  rewrite <- E. apply profit_eq; [rewrite F; lra|]. intros j. rewrite F, E. intros Hj.
  apply (in_phase_le 2 t); [lra | easy | | easy | lra]. change (same_phase t (aligned t j)).
  rewrite aligned_length; auto with phase.
Qed.

Lemma ell_gain t : 0 < t -> ell t = gain two t.
Proof.
  intros Ht. extensionality z. destruct (Rle_lt_dec z 0) as [N|Hz].
  - rewrite gain_nothing by easy. apply nothing_finished. intros x (i & _ & H).
    unfold aligned in H. rewrite finish_doubling in H. generalize (pow2_pos (IZR i - (1 - log2 t))).
    unfold doubling in H. lra.
  - destruct (gain_spec two t z Ht Hz) as [P%phase_half%phase_half B]. simpl in *.
    rewrite (ell_eq _ _ _ Ht P); lra.
Qed.

Lemma doubling_member lambda : profit (doubling lambda) = member two lambda.
Proof. rewrite doubling_aligned. apply ell_gain, pow2_pos. Qed.

Lemma ell_closed t z : 0 < t -> 0 < z ->
  let x := z / pow2 (frac_part (log2 z - log2 t)) / 2 in
  same_phase t x /\ 2 * x <= z < 4 * x.
Proof.
  intros Ht Hz. cbv zeta. set (u := log2 z - log2 t). split.
  - apply phase_half. exists (Int_part u). unfold frac_part. unfold u at 1.
    rewrite !pow2_minus, !pow2_log2 by easy. generalize (pow2_pos (IZR (Int_part u))).
    intros. field. lra.
  - destruct (base_fp u) as [L%Rge_le%pow2_le U%pow2_lt]. rewrite pow2_0 in L. rewrite pow2_1 in U.
    assert (E := div_mul z _ (pow2_pos (frac_part u))).
    assert (0 < z / pow2 (frac_part u)) by (apply Rdiv_lt_0_compat; lra). nra.
Qed.

Lemma ell_spec t z : 0 < t -> 0 < z -> same_phase t (ell t z) /\ 2 * ell t z <= z < 4 * ell t z.
Proof. intros Ht Hz. destruct (ell_closed t z Ht Hz) as [P B]. now rewrite (ell_eq _ _ _ Ht P B). Qed.

Lemma ell_pos t z : 0 < t -> 0 < z -> 0 < ell t z.
Proof. intros Ht Hz. destruct (ell_spec t z Ht Hz). lra. Qed.

Lemma ell_ratio t z : 0 < t -> 0 < z -> z / ell t z = pow2 (2 - arc z t).
Proof.
  intros Ht Hz. destruct (ell_closed t z Ht Hz) as [P B]. rewrite (ell_eq _ _ _ Ht P B).
  unfold arc. set (f := frac_part _). rewrite !pow2_minus, pow2_2, pow2_1.
  generalize (pow2_pos f). intros. field. lra.
Qed.

Lemma ell_after t f z : 0 < t -> same_phase t f -> f <= z -> f / 2 <= ell t z.
Proof.
  intros Ht Hf Hz. rewrite ell_gain by easy. assert (P := phase_pos _ _ Hf Ht).
  generalize (gain_after two t _ z Ht ltac:(lra) (phase_double _ _ Hf)). simpl. lra.
Qed.

Lemma ell_before t f z : 0 < t -> same_phase t f -> 0 < z < f -> ell t z <= f / 4.
Proof. intros Ht. rewrite ell_gain by easy. now apply (gain_before two). Qed.

Lemma ell_just_before t z : 0 < t -> t / 2 <= z < t -> ell t z = t / 4.
Proof. intros. rewrite (ell_eq t (t / 2 / 2)); auto with phase; lra. Qed.

Lemma ell_just_after t z : 0 < t -> t <= z < 2 * t -> ell t z = t / 2.
Proof. intros. apply ell_eq; auto with phase; lra. Qed.

Lemma ell_scale t z k : 0 < t -> 0 < z -> ell t (z * pow2 (IZR k)) = ell t z * pow2 (IZR k).
Proof. intros Ht. rewrite ell_gain by easy. now apply (gain_scale two). Qed.

Lemma ell_double t z : 0 < t -> 0 < z -> ell t (2 * z) = 2 * ell t z.
Proof. intros Ht Hz. destruct (ell_spec t z Ht Hz). apply ell_eq; auto with phase. lra. Qed.

Lemma ell_same t u : 0 < t -> same_phase t u -> ell u = ell t.
Proof. intros Ht H. rewrite !ell_gain by eauto using phase_pos. extensionality z. now apply gain_same. Qed.

Lemma ratio_same t y z : 0 < t -> 0 < y -> same_phase y z -> z / ell t z = y / ell t y.
Proof. intros Ht. rewrite ell_gain by easy. now apply (gain_ratio_same two). Qed.

Lemma aligned_robust t : 0 < t -> robust 4 (aligned t).
Proof.
  intros Ht. split.
  - intros i. split; [apply pow2_pos | eexists; apply doubling_series].
  - intros T HT. destruct (ell_spec t T Ht HT). lra.
Qed.

Lemma doubling_robust lambda : robust 4 (doubling lambda).
Proof. rewrite doubling_aligned. apply aligned_robust, pow2_pos. Qed.

Lemma doubling_ratio lambda r : robust r (doubling lambda) <-> 4 <= r.
Proof.
  rewrite doubling_aligned. generalize (pow2 (1 - lambda)) (pow2_pos (1 - lambda)). intros t Ht.
  split.
  - intros [_ H]. apply Rnot_lt_le. intros Hr.
    generalize (Rmax_l 2 r) (Rmax_r 2 r) (Rmax_lub_lt 2 r 4 ltac:(lra) Hr). intros.
    specialize (H (t * (Rmax 2 r + 4) / 8)). rewrite ell_just_before in H; nra.
  - intros Hr. split; [now apply aligned_robust|]. intros T HT.
    destruct (ell_spec t T Ht HT). nra.
Qed.

Lemma aligned_dominates t P : 0 < t -> predictions P ->
  exists tau, In tau P /\ forall z, In z P -> ell t z <= ell tau z.
Proof.
  intros Ht HP. destruct (gain_aligned two _ P (gain_dominated two t Ht) HP) as (tau & Hin & H).
  exists tau. rewrite !ell_gain by (easy || now apply HP). split; [easy | apply H].
Qed.
