(** Multiple advice: Theorem 9, Lemma 10 and Corollary 11.

    Stretching a schedule helps until a finish meets a predicted time. The worst time is then the
    one whose phase comes last before that finish, so the gap before it decides the ratio. *)
From Consched Require Export Circle.

Lemma worst_ge P X z : In z P -> z / profit X z <= worst P X.
Proof.
  induction P as [|y P IH]; [easy|]. intros [->|H%IH]; [apply Rmax_l|].
  apply (Rle_trans _ _ _ H), Rmax_r.
Qed.

Lemma worst_le P X b : 0 <= b -> (forall z, In z P -> z / profit X z <= b) -> worst P X <= b.
Proof.
  intros B. induction P as [|y P IH]; intros H; [easy|]. apply Rmax_lub; auto using in_eq, in_cons.
Qed.

Lemma worst_nonneg P X : 0 <= worst P X.
Proof. induction P; [apply Rle_refl | apply (Rle_trans _ _ _ IHP), Rmax_r]. Qed.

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

(** The ratios of neighbouring phases multiply to 2, so one is at least 2^(1/k). Finish at the end
    of that gap. *)
Lemma optimal_bound P X : predictions P -> optimal P X -> worst P X <= pow2 (2 - 1 / INR (length P)).
Proof.
  intros HP [_ Opt]. destruct (circle_through P HP) as (t & C & T). set (n := length P) in *.
  assert (N := circle_size C).
  destruct (least (fun j => - (t (S j) / t j)) (seq 0 n)) as (b & Hb%in_seq & Best); [now destruct n|].
  assert (B := circle_range C b ltac:(lia)). assert (B' := circle_range C (S b) ltac:(lia)).
  assert (Wide : pow2 (1 / INR n) * t b <= t (S b)).
  { apply Rle_div_r; [lra|].
    generalize (circle_growth C) (INR_positive n N)
      (sum_le (fun j => t (S j) / t j) (fun _ => t (S b) / t b) (seq 0 n)).
    rewrite sum_const, seq_length. intros G N1 L. lapply L; [nra|]. intros j Hj%Best. lra. }
  apply (Rle_trans _ _ _ (Opt _ (aligned_robust (t (S b)) ltac:(lra)))).
  apply worst_le; [apply Rlt_le, pow2_pos |]. intros z (k & Hk & Ph%phase_sym)%T.
  assert (K := circle_range C k Hk). rewrite (ratio_same _ (t k)), pow2_minus, pow2_2 by (easy || lra).
  assert (Q := pow2_pos (1 / INR n)). apply div_le_div; [apply ell_pos; lra | easy |].
  destruct (le_lt_dec k b) as [L|L].
  - generalize (circle_mono C k b ltac:(lia))
      (ell_after (t (S b)) (t (S b) / 2) (t k) ltac:(lra) ltac:(auto with phase) ltac:(lra)). nra.
  - generalize (ell_after (t (S b)) _ (t k) ltac:(lra) (phase_refl _) (circle_mono C _ _ (conj L Hk))).
    nra.
Qed.

(** A time shortly before a finish time u has a ratio of 4 z / u at least. *)
Lemma worst_before P u z p : In z P -> same_phase p z -> 0 < p < u -> 4 * p / u <= worst P (aligned u).
Proof.
  intros Hin Ph Hp. refine (Rle_trans _ _ _ _ (worst_ge P _ z Hin)).
  rewrite (ratio_same u p z) by (easy || lra). apply div_le_div; [lra | apply ell_pos; lra |].
  generalize (ell_before u u p ltac:(lra) (phase_refl u) Hp). nra.
Qed.

(** Whichever time a best schedule is aligned to, another lies a factor 2^(1/k) before one of its
    finishes. *)
Lemma evenly_spaced_hard k X : (0 < k)%nat -> robust 4 X ->
  pow2 (2 - 1 / INR k) <= worst (evenly_spaced k) X.
Proof.
  intros K HX. destruct (aligned_no_worse _ X (even_predictions k K) HX) as (tau & Hin & L).
  refine (Rle_trans _ _ _ _ L). apply in_map_iff in Hin as (i & <- & Hi%in_seq).
  assert (exists j, (j < k)%nat /\
            ell (pow2 (INR i / INR k)) = ell (pow2 (INR (S j) / INR k))) as (j & Hj & E).
  { destruct i as [|i]; [exists (pred k) | exists i]; (split; [lia|]); [|easy].
    rewrite Nat.succ_pred_pos, (circle_turn _ _ (even_circle k K)) by easy.
    symmetry. apply ell_same; auto with phase. }
  unfold worst. rewrite E. refine (Rle_trans _ _ _ _ (worst_before _ _ _ _ _ (phase_refl _)
    (conj (pow2_pos _) (even_grows k j K)))).
  - rewrite even_step, pow2_minus, pow2_2 by easy. right. field. split; apply Rgt_not_eq, pow2_pos.
  - apply in_map_iff. exists j. split; [easy | apply in_seq; lia].
Qed.

Lemma evenly_spaced_exact k X : (0 < k)%nat -> optimal (evenly_spaced k) X ->
  worst (evenly_spaced k) X = pow2 (2 - 1 / INR k).
Proof.
  intros K HX. apply Rle_antisym; [|apply evenly_spaced_hard; [easy | apply HX]].
  generalize (optimal_bound _ X (even_predictions k K) HX). unfold evenly_spaced.
  now rewrite map_length, seq_length.
Qed.
