(** Every distribution on the positive reals, given by its quantile function q, meets the hypotheses
    of the theorems.

    The mean of f is the integral of f (q u) over (0, 1). A profit never falls and is at most the
    time. So along q it is monotone, hence integrable on compact intervals, and bounded by q. *)
From Consched Require Export Improper Brackets Processors OneSided.

Definition profit_like (l : R -> R) : Prop := forall y z, 0 < y <= z -> 0 <= l y <= l z /\ l z <= z.

Lemma least_served_like m n X : feasible m n X -> profit_like (least_served n X).
Proof.
  intros HX y z H.
  generalize (least_served_range HX y) (least_served_range HX z) (least_served_mono HX y z (proj2 H)).
  rewrite !Rmax_right; lra.
Qed.

Lemma one_sided_like x : (forall i, 0 <= x i) -> profit_like (earned x).
Proof.
  intros P y z H. repeat split.
  - apply (earned_after x P O). simpl. lra.
  - apply earned_mono; easy || lra.
  - apply (earned_lub x P); [lra|]. intros n. apply Rle_trans, longest_spent, P.
Qed.

Section Quantile.
  Variables (q : R -> R) (mean : R).
  Hypotheses (HQ : quantile q) (Hmean : over_unit q mean).

  Lemma quantile_pos u : 0 < u < 1 -> 0 < q u.
  Proof. intros U. apply (HQ u u); lra. Qed.

  Lemma sampled_distribution : distribution (sampled q).
  Proof. apply sampled_expectation, quantile_pos. Qed.

  Lemma along_integrable l u v : profit_like l -> 0 < u <= v -> v < 1 -> ex_RInt (fun x => l (q x)) u v.
  Proof. intros L U V. apply monotone_integrable; [easy|]. intros x y X Y. apply L, HQ; lra. Qed.

  Lemma quantile_integrable u v : 0 < u <= v -> v < 1 -> ex_RInt q u v.
  Proof. apply (along_integrable (fun z => z)). intros y z. lra. Qed.

  Lemma quantile_part u v : 0 < u <= v -> v < 1 -> RInt q u v <= mean.
  Proof. apply over_unit_part; [easy|]. intros. now apply Rlt_le, quantile_pos. Qed.

  Lemma mean_positive : 0 < mean.
  Proof.
    assert (P := quantile_pos (1 / 4) ltac:(lra)).
    apply Rlt_le_trans with (q (1 / 4) * (1 / 2 - 1 / 4)); [lra|].
    apply Rle_trans with (RInt q (1 / 4) (1 / 2)); [|apply quantile_part; lra].
    apply (is_RInt_le (fun _ => q (1 / 4)) q (1 / 4) (1 / 2));
      [lra | apply integral_const; [lra | easy] | apply (RInt_correct q), quantile_integrable; lra|].
    intros. apply HQ; lra.
  Qed.

  Lemma profit_has_mean l : profit_like l -> exists p, sampled q l p.
  Proof.
    intros L. assert (B : forall u, 0 < u < 1 -> 0 <= l (q u) <= q u).
    { intros u U%quantile_pos. generalize (L (q u) (q u)). lra. }
    destruct (improper_exists _ _ _ (fun u => l (q u)) (1 / 2) (1 / 2) mean unit_ends) as (p & P & _);
      [| lra.. | | now exists p].
    - intros u v U V H. split; [apply along_integrable; easy | intros; apply B; lra].
    - intros u v U V Lu Lv. apply Rle_trans with (RInt q u v); [|apply quantile_part; lra].
      apply RInt_le; [lra | apply along_integrable; easy || lra | apply quantile_integrable; lra|].
      intros. apply B. lra.
  Qed.

  Lemma sampled_finite_mean family : (forall lambda, profit_like (family lambda)) ->
    finite_mean_of (sampled q) family.
  Proof. intros H. split; [exists mean; auto using mean_positive | auto using profit_has_mean]. Qed.

  Lemma parallel_consistency m n r X : parallel_robust m n r X ->
    exists c, consistency_of (sampled q) (least_served n X) c.
  Proof.
    intros [HX H]. destruct (profit_has_mean _ (least_served_like m n X HX)) as [p P]. exists (mean / p).
    apply (consistency_by_ratio _ _ r); auto using sampled_distribution, mean_positive.
    now apply (ratio_positive HX r 0 (Rle_refl 0)).
  Qed.

  (** Pair the two distributions quantile by quantile. *)
  Lemma quantile_coupling D eta : 0 < D -> over_unit (fun u => Rabs (hardest_quantile D u - q u)) eta ->
    emd_within (hardest D) (sampled q) eta.
  Proof.
    intros HD H bound B. exists (sampled (fun u => (hardest_quantile D u, q u))), eta.
    split; [|split; [easy | lra]]. split; [|split; [|easy]].
    - apply sampled_expectation. intros u U.
      split; [apply Rdiv_lt_0_compat; lra | now apply quantile_pos].
    - intros f m F. now apply over_unit_proper, hardest_by_quantile.
  Qed.

  Lemma quantile_suffices : let mu := sampled q in
    distribution mu /\ finite_mean mu /\
    (forall r X, robust r X -> exists c, consistency mu X c) /\
    (forall T, (forall u, 0 < u < 1 -> T <= q u) -> expectation (fun z => T <= z) mu) /\
    (forall x, (forall i, 0 <= x i) -> exists p, mu (earned x) p) /\
    (forall m n, (0 < m)%nat -> (0 < n)%nat ->
       finite_mean_of mu (fun lambda => least_served n (round_robin m n lambda))) /\
    (forall m n r X, parallel_robust m n r X -> exists c, consistency_of mu (least_served n X) c) /\
    (forall D eta, 0 < D -> over_unit (fun u => Rabs (hardest_quantile D u - q u)) eta ->
       emd_within (hardest D) mu eta).
  Proof.
    split; [apply sampled_distribution|]. split.
    { apply sampled_finite_mean. intros lambda.
      destruct (paper_timetable _ _ (doubling_robust lambda)) as (Y & [HY%least_served_like _] & <-).
      easy. }
    split; [intros r X (Y & HY%parallel_consistency & E)%paper_timetable; now rewrite E in HY|].
    split; [intros T; apply sampled_expectation|].
    split; [intros x P; now apply profit_has_mean, one_sided_like|].
    split; [|exact (conj parallel_consistency quantile_coupling)].
    intros m n M N. apply sampled_finite_mean. intros lambda.
    now apply (least_served_like m), robin_feasible.
  Qed.
End Quantile.
