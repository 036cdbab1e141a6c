(** Multiple advice: Theorem 9, Lemma 10 and Corollary 11.

    Stretching a schedule helps until a finish meets a predicted time. The worst time is then the
    one whose phase comes last before that finish, so the gap before it decides the ratio. *)
From Consched Require Export Portfolio.

Lemma worst_ge P X z : In z P -> z / profit X z <= worst P X.
Proof. apply worst_of_ge. Qed.

Lemma worst_le P X b : 0 <= b -> (forall z, In z P -> z / profit X z <= b) -> worst P X <= b.
Proof. apply worst_of_le. Qed.

Lemma worst_nonneg P X : 0 <= worst P X.
Proof. apply worst_of_nonneg. Qed.

Lemma ratio_le t u z : 0 < t -> 0 < z -> ell t z <= ell u z -> z / ell u z <= z / ell t z.
Proof. intros Ht Hz H. generalize (ell_pos t z Ht Hz). intros. apply div_le_div; nra. Qed.

Lemma aligned_no_worse P X : predictions P -> robust 4 X ->
  exists tau, In tau P /\ worst P (aligned tau) <= worst P X.
Proof.
  intros HP (t & Ht & E)%robust_aligned. destruct (aligned_dominates t P Ht HP) as (tau & Hin & H).
  exists tau. split; [easy|]. apply worst_le; [apply worst_nonneg |]. intros z Hz.
  refine (Rle_trans _ _ _ _ (worst_ge P X z Hz)). rewrite E. apply ratio_le; auto. now apply HP.
Qed.

Lemma best_aligned_optimal P tau : predictions P -> In tau P ->
  (forall z, In z P -> worst P (aligned tau) <= worst P (aligned z)) -> optimal P (aligned tau).
Proof.
  intros HP Hin H. split; [now apply aligned_robust, HP|].
  intros Y (z & Hz%H & L)%(aligned_no_worse P); [lra | easy].
Qed.

Lemma some_aligned_optimal P : predictions P -> exists tau, In tau P /\ optimal P (aligned tau).
Proof.
  intros HP. destruct (least (fun z => worst P (aligned z)) P (proj1 HP)) as (tau & Hin & H).
  exists tau. auto using best_aligned_optimal.
Qed.

Lemma arc_le s t : arc s t <= 1.
Proof. unfold arc. generalize (base_fp (log2 s - log2 t)). lra. Qed.

Lemma pow2_min a b : pow2 (2 - Rmin a b) = Rmax (pow2 (2 - a)) (pow2 (2 - b)).
Proof.
  destruct (Rle_dec a b); [rewrite Rmin_left, Rmax_left | rewrite Rmin_right, Rmax_right];
    try apply pow2_le; lra.
Qed.

Lemma worst_by_gap P tau : predictions P -> In tau P -> worst P (aligned tau) = pow2 (2 - gap P tau).
Proof.
  intros [N H] Ht%H. induction P as [|z P IH]; [easy|].
  change (Rmax (z / ell tau z) (worst P (aligned tau)) = pow2 (2 - Rmin (arc z tau) (gap P tau))).
  rewrite ell_ratio by auto using in_eq. destruct P as [|y P].
  - rewrite Rmin_left by apply arc_le. apply Rmax_left, Rlt_le, pow2_pos.
  - now rewrite pow2_min, IH by (easy || auto using in_cons).
Qed.

Lemma largest_gap_optimal P tau : predictions P -> In tau P ->
  (forall z, In z P -> gap P z <= gap P tau) -> optimal P (aligned tau).
Proof.
  intros HP Hin H. apply best_aligned_optimal; [easy..|]. intros z Hz.
  rewrite !worst_by_gap by easy. apply pow2_le. specialize (H z Hz). lra.
Qed.

Lemma multi_bound_two k : pow2 (2 - 1 / INR k) = 4 * Rpower 2 (- 1 / INR k).
Proof. rewrite <- pow2_2. unfold pow2. rewrite <- Rpower_plus. f_equal. lra. Qed.

Lemma optimal_bound P X : predictions P -> optimal P X -> worst P X <= pow2 (2 - 1 / INR (length P)).
Proof.
  intros (t & Ht & H)%(few_times two) [_ Opt]. apply (Rle_trans _ _ _ (Opt _ (aligned_robust t Ht))).
  unfold worst. now rewrite ell_gain, multi_bound_two.
Qed.

(** A time shortly before a finish time u has a ratio of 4 z / u at least. *)
Lemma worst_before P u z p : In z P -> same_phase p z -> 0 < p < u -> 4 * p / u <= worst P (aligned u).
Proof.
  intros Hin Ph Hp. refine (Rle_trans _ _ _ _ (worst_ge P _ z Hin)).
  rewrite (ratio_same u p z) by (easy || lra). apply div_le_div; [lra | apply ell_pos; lra |].
  generalize (ell_before u u p ltac:(lra) (phase_refl u) Hp). nra.
Qed.

Lemma evenly_spaced_hard k X : (0 < k)%nat -> robust 4 X ->
  pow2 (2 - 1 / INR k) <= worst (evenly_spaced k) X.
Proof. intros K HX%robust_dominated. rewrite multi_bound_two. now apply (few_times_tight two). Qed.

Lemma evenly_spaced_exact k X : (0 < k)%nat -> optimal (evenly_spaced k) X ->
  worst (evenly_spaced k) X = pow2 (2 - 1 / INR k).
Proof.
  intros K HX. apply Rle_antisym; [|apply evenly_spaced_hard; [easy | apply HX]].
  generalize (optimal_bound _ X (even_predictions two k K) HX). unfold evenly_spaced_in.
  now rewrite map_length, seq_length.
Qed.
