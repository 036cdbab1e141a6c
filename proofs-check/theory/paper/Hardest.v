(** Theorem 6: integrals against mu_D.

    The profit doubles with the time, so against 1 / z^2 it has the same integral over every octave.
    Take the octave that starts at a finish: there the profit is constant. *)
From Consched Require Export Portfolio.

Lemma integral_ext (f g : R -> R) a b (u v : R) : a <= b -> is_RInt f a b u ->
  (forall x, a < x < b -> f x = g x) -> u = v -> is_RInt g a b v.
Proof.
  intros L H E <-. apply (is_RInt_ext f); [|easy]. now rewrite Rmin_left, Rmax_right.
Qed.

Lemma integral_join (f : R -> R) a b c (u v w : R) :
  is_RInt f a b u -> is_RInt f b c v -> u + v = w -> is_RInt f a c w.
Proof. intros U V <-. apply (is_RInt_Chasles f a b c u v U V). Qed.

Lemma affine_piece D (f : R -> R) a b u v : 0 < u <= v -> (forall z, u < z < v -> f z = a + b * z) ->
  is_RInt (fun z => f z * (2 * D / z ^ 2)) u v (2 * D * (a * (/ u - / v) + b * (ln v - ln u))).
Proof.
  intros H E. eapply (integral_ext (fun z => (a + b * z) * (2 * D / z ^ 2)));
    [lra | | intros z Hz; now rewrite E |].
  - apply (is_RInt_derive (fun z => 2 * D * (b * ln z - a / z))
                          (fun z => (a + b * z) * (2 * D / z ^ 2)));
      rewrite Rmin_left, Rmax_right by lra; intros z Hz.
    + auto_derive; [lra | field; lra].
    + apply (ex_derive_continuous (fun z => (a + b * z) * (2 * D / z ^ 2))). auto_derive. nra.
  - unfold minus, plus, opp. simpl. lra.
Qed.

(** The four laws are those of the Riemann integral, whose density here has mass 1. *)
Lemma hardest_distribution D : 0 < D -> distribution (hardest D).
Proof.
  intros HD. unfold hardest. split.
  - intros c. eapply integral_ext; [lra | apply (affine_piece D (fun _ => c) c 0) | easy |];
      intros; try lra. field. lra.
  - intros f g a b F G. eapply integral_ext; [lra | apply (is_RInt_plus _ _ _ _ _ _ F G) | | easy].
    intros. unfold plus. simpl. lra.
  - intros c f a F. eapply integral_ext; [lra | apply (is_RInt_scal _ _ _ c _ F) | | easy].
    intros. unfold scal. simpl. unfold mult. simpl. lra.
  - intros f g a b F G H. refine (is_RInt_le _ _ _ _ _ _ _ F G _); [lra|]. intros z Hz.
    apply Rmult_le_compat_r; [apply le_div; nra | apply H; lra].
Qed.

Lemma hardest_mean D : 0 < D -> hardest D (fun z => z) (2 * D * ln 2).
Proof.
  intros HD. eapply integral_ext; [lra | apply (affine_piece D (fun z => z) 0 1) | easy |];
    intros; try lra. rewrite ln_mult; lra.
Qed.

(** When f doubles with its argument, f / z^2 has the same integral over every octave. *)
Lemma any_octave D t (f : R -> R) m : 0 < D -> D <= t < 2 * D ->
  (forall z, 0 < z -> f (2 * z) = 2 * f z) ->
  is_RInt (fun z => f z * (2 * D / z ^ 2)) t (2 * t) m -> hardest D f m.
Proof.
  intros HD Ht Hf H. unfold hardest. set (g := fun z => _) in *.
  destruct (ex_RInt_Chasles_1 g t (2 * D) (2 * t)) as [u U]; [lra | now exists m |].
  destruct (ex_RInt_Chasles_2 g t (2 * D) (2 * t)) as [v V]; [lra | now exists m |].
  apply (integral_join g D t _ v u); [|easy|].
  - rewrite <- (Rplus_0_r (2 * D)), <- (Rplus_0_r (2 * t)) in V. apply is_RInt_comp_lin in V.
    eapply integral_ext; [lra | exact V | | easy]. intros z Hz. cbv beta. rewrite Rplus_0_r.
    change (2 * g (2 * z) = g z). unfold g. rewrite Hf by lra. field. lra.
  - rewrite <- (is_RInt_unique _ _ _ _ H). symmetry. apply is_RInt_unique.
    apply (integral_join g _ _ _ _ _ _ U V). lra.
Qed.

(** Such an f that is affine from t to t (1 + s), and again from there to 2 t. *)
Lemma two_pieces D t s (f : R -> R) a b c d m : 0 < D -> D <= t < 2 * D -> 0 <= s <= 1 ->
  (forall z, 0 < z -> f (2 * z) = 2 * f z) ->
  (forall z, t < z < t * (1 + s) -> f z = a * t + b * z) ->
  (forall z, t * (1 + s) < z < 2 * t -> f z = c * t + d * z) ->
  m = 2 * D * (a * s / (1 + s) + b * ln (1 + s) + c * (1 / (1 + s) - 1 / 2) + d * (ln 2 - ln (1 + s))) ->
  hardest D f m.
Proof.
  intros HD Ht Hs Hf F1 F2 ->. apply (any_octave D t); [easy..|].
  eapply integral_join; [apply affine_piece; [|exact F1] | apply affine_piece; [|exact F2] |]; [nra..|].
  rewrite !ln_mult by lra. field. lra.
Qed.

Lemma hardest_profit D t : 0 < D -> D <= t < 2 * D -> hardest D (ell t) (D / 2).
Proof.
  intros HD Ht. apply (two_pieces D t 0 _ 0 0 (1 / 2) 0); try (intros; lra).
  - intros. apply ell_double; lra.
  - intros. rewrite ell_just_after; lra.
Qed.

Lemma hardest_finite_mean D : 0 < D -> finite_mean (hardest D).
Proof.
  intros HD. split.
  - eexists. split; [now apply hardest_mean | generalize ln2_bounds; nra].
  - intros lambda. destruct (robust_within _ (doubling_robust lambda) D HD) as (t & Ht & ->).
    eexists. now apply hardest_profit.
Qed.

Lemma hardest_proper D : 0 < D -> distribution (hardest D) /\ finite_mean (hardest D).
Proof. auto using hardest_distribution, hardest_finite_mean. Qed.

Lemma consistency_exists mu X : distribution mu -> finite_mean mu -> robust 4 X ->
  exists c, consistency mu X c.
Proof.
  intros Hmu [(m & M & Pos) Hp] HX. destruct (robust_aligned X HX) as (t & Ht & E).
  destruct (Hp (1 - log2 t)) as [p P]. fold (aligned t) in P. rewrite <- E in P.
  assert (L := mean_le _ _ Hmu _ _ _ _ M (mean_scale _ _ Hmu 4 _ _ P) (proj2 HX)).
  exists (m / p), m, p. repeat split; auto. lra.
Qed.

Lemma consistency_unique mu X c c' : distribution mu ->
  consistency mu X c -> consistency mu X c' -> c = c'.
Proof.
  intros Hmu (m & p & M & P & _ & ->) (m' & p' & M' & P' & _ & ->).
  f_equal; apply Rle_antisym; eapply (mean_le _ _ Hmu); eauto using Rle_refl.
Qed.

Lemma hardest_consistency D X : 0 < D -> robust 4 X -> consistency (hardest D) X (4 * ln 2).
Proof.
  intros HD HX. destruct (robust_within X HX D HD) as (t & Ht & E).
  exists (2 * D * ln 2), (D / 2). rewrite E.
  repeat split; [now apply hardest_mean | now apply hardest_profit | lra | field; lra].
Qed.
