(** Theorem 6: the results of InverseSquare.v for b = 2, and one more integral against mu_D for
    Theorem 8. *)
From Consched Require Export Portfolio InverseSquare.

Lemma hardest_two D : hardest D = hardest_in 2 D.
Proof. unfold hardest, hardest_in. now replace (2 / (2 - 1)) with 2 by field. Qed.

Lemma hardest_distribution D : 0 < D -> distribution (hardest D).
Proof. rewrite hardest_two. apply (density_distribution two). Qed.

Lemma hardest_mean D : 0 < D -> hardest D (fun z => z) (2 * D * ln 2).
Proof.
  rewrite hardest_two. replace (2 * D) with (2 / (2 - 1) * D) by field. apply (density_mean two).
Qed.

(** An f that doubles with its argument, is affine from t to t (1 + s), and again from there to 2 t. *)
Lemma two_pieces D t s (f : R -> R) a b c d m : 0 < D -> D <= t < 2 * D -> 0 <= s <= 1 ->
  (forall z, 0 < z -> f (2 * z) = 2 * f z) ->
  (forall z, t < z < t * (1 + s) -> f z = a * t + b * z) ->
  (forall z, t * (1 + s) < z < 2 * t -> f z = c * t + d * z) ->
  m = 2 * D * (a * s / (1 + s) + b * ln (1 + s) + c * (1 / (1 + s) - 1 / 2) + d * (ln 2 - ln (1 + s))) ->
  hardest D f m.
Proof.
  intros HD Ht Hs Hf F1 F2 ->. apply (any_turn 2 _ D t); [lra | easy..|].
  eapply integral_join; [apply affine_piece; [|exact F1] | apply affine_piece; [|exact F2] |]; [nra..|].
  rewrite !ln_mult by lra. field. lra.
Qed.

Lemma hardest_profit D t : 0 < D -> D <= t < 2 * D -> hardest D (ell t) (D / 2).
Proof.
  intros HD Ht. rewrite hardest_two, ell_gain by lra. replace (D / 2) with (2 * D / 4) by field.
  apply (density_gain two); lra.
Qed.

Lemma hardest_proper D : 0 < D -> distribution (hardest D) /\ finite_mean (hardest D).
Proof.
  intros HD. split; [now apply hardest_distribution|]. rewrite hardest_two.
  destruct (density_finite_mean two D HD) as [M P]. split; [easy|].
  intros lambda. rewrite doubling_member. apply P.
Qed.

Lemma consistency_exists mu X : distribution mu -> finite_mean mu -> robust 4 X ->
  exists c, consistency mu X c.
Proof.
  intros Hmu [(m & M & Pos) Hp] HX. destruct (robust_aligned X HX) as (t & Ht & E).
  destruct (Hp (1 - log2 t)) as [p P]. fold (aligned t) in P. rewrite <- E in P.
  exists (m / p). apply (consistency_by_ratio _ _ 4); [easy.. | lra | apply HX].
Qed.

Lemma hardest_consistency D X : 0 < D -> robust 4 X -> consistency (hardest D) X (4 * ln 2).
Proof.
  intros HD HX. destruct (robust_within X HX D HD) as (t & Ht & E).
  exists (2 * D * ln 2), (D / 2). rewrite E.
  repeat split; [now apply hardest_mean | now apply hardest_profit | lra | field; lra].
Qed.
