(** Theorem 6 in any base: integrals against a density proportional to 1 / z^2 on [D, b D].

    The profit grows by b with the time, so against 1 / z^2 it has the same integral over every turn.
    Take the turn that starts at a finish: there the profit is constant. *)
From Consched Require Export Phases.

Lemma integral_ext (f g : R -> R) a b (u v : R) : a <= b -> is_RInt f a b u ->
  (forall x, a < x < b -> f x = g x) -> u = v -> is_RInt g a b v.
Proof.
  intros L H E <-. apply (is_RInt_ext f); [|easy]. now rewrite Rmin_left, Rmax_right.
Qed.

Lemma integral_join (f : R -> R) a b c (u v w : R) :
  is_RInt f a b u -> is_RInt f b c v -> u + v = w -> is_RInt f a c w.
Proof. intros U V <-. apply (is_RInt_Chasles f a b c u v U V). Qed.

Lemma affine_piece K (f : R -> R) a b u v : 0 < u <= v -> (forall z, u < z < v -> f z = a + b * z) ->
  is_RInt (fun z => f z * (K / z ^ 2)) u v (K * (a * (/ u - / v) + b * (ln v - ln u))).
Proof.
  intros H E. eapply (integral_ext (fun z => (a + b * z) * (K / z ^ 2)));
    [lra | | intros z Hz; now rewrite E |].
  - apply (is_RInt_derive (fun z => K * (b * ln z - a / z))
                          (fun z => (a + b * z) * (K / z ^ 2)));
      rewrite Rmin_left, Rmax_right by lra; intros z Hz.
    + auto_derive; [lra | field; lra].
    + apply (ex_derive_continuous (fun z => (a + b * z) * (K / z ^ 2))). auto_derive. nra.
  - unfold minus, plus, opp. simpl. lra.
Qed.

(** When f grows by b with its argument, f / z^2 has the same integral over every turn. *)
Lemma any_turn b K D t (f : R -> R) m : 1 < b -> 0 < D -> D <= t < b * D ->
  (forall z, 0 < z -> f (b * z) = b * f z) ->
  is_RInt (fun z => f z * (K / z ^ 2)) t (b * t) m -> is_RInt (fun z => f z * (K / z ^ 2)) D (b * D) m.
Proof.
  intros Hb HD Ht Hf H. set (g := fun z => _) in *.
  destruct (ex_RInt_Chasles_1 g t (b * D) (b * t)) as [u U]; [nra | now exists m |].
  destruct (ex_RInt_Chasles_2 g t (b * D) (b * t)) as [v V]; [nra | now exists m |].
  apply (integral_join g D t _ v u); [|easy|].
  - rewrite <- (Rplus_0_r (b * D)), <- (Rplus_0_r (b * t)) in V. apply is_RInt_comp_lin in V.
    eapply integral_ext; [lra | exact V | | easy]. intros z Hz. cbv beta. rewrite Rplus_0_r.
    change (b * g (b * z) = g z). unfold g. rewrite Hf by lra. field. lra.
  - rewrite <- (is_RInt_unique _ _ _ _ H). symmetry. apply is_RInt_unique.
    apply (integral_join g _ _ _ _ _ _ U V). lra.
Qed.

Section Density.
  Variables (s : growth) (D : R).
  Hypothesis HD : 0 < D.
  Notation b := (base s).
  Notation r := (guarantee s).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.

  (** The four laws are those of the Riemann integral, whose density here has mass 1. *)
  Lemma density_distribution : distribution (hardest_in b D).
  Proof.
    assert (L : D <= b * D) by nra. unfold hardest_in. split.
    - intros c. eapply integral_ext;
        [lra | apply (affine_piece (b / (b - 1) * D) (fun _ => c) c 0) | easy |];
        intros; try lra. field. lra.
    - intros f g u v F G. eapply integral_ext; [lra | apply (is_RInt_plus _ _ _ _ _ _ F G) | | easy].
      intros. unfold plus. simpl. lra.
    - intros c f u F. eapply integral_ext; [lra | apply (is_RInt_scal _ _ _ c _ F) | | easy].
      intros. unfold scal. simpl. unfold mult. simpl. lra.
    - intros f g u v F G H. refine (is_RInt_le _ _ _ _ _ _ L F G _). intros z Hz.
      apply Rmult_le_compat_r; [|apply H; lra].
      assert (0 < b / (b - 1)) by (apply Rdiv_lt_0_compat; lra). apply le_div; nra.
  Qed.

  Lemma density_mean : hardest_in b D (fun z => z) (b / (b - 1) * D * ln b).
  Proof.
    eapply integral_ext; [nra | apply (affine_piece (b / (b - 1) * D) (fun z => z) 0 1) | easy |];
      intros; try nra. rewrite ln_mult; lra.
  Qed.

  Lemma density_gain t : 0 < t -> hardest_in b D (gain s t) (b * D / r).
  Proof.
    intros Ht. destruct (in_phase_within s t D Ht HD) as (u & P & U). apply (any_turn b _ D u); auto.
    - intros z Hz. generalize (gain_scale s t z 1 Ht Hz). now rewrite Rpower_1, !(Rmult_comm b) by lra.
    - eapply integral_ext;
        [nra | apply (affine_piece (b / (b - 1) * D) (gain s t) (b * u / r) 0) | easy |].
      + nra.
      + intros z Hz. rewrite (gain_eq s t (b * u)); auto with phase; nra.
      + field. lra.
  Qed.

  Lemma density_finite_mean : finite_mean_of (hardest_in b D) (member s).
  Proof.
    split; [|intros lambda; eexists; apply density_gain, Rpower_pos].
    eexists. split; [apply density_mean|]. apply Rmult_lt_0_compat; [|now apply ln_positive].
    apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat|]; lra.
  Qed.

  Lemma density_consistency t : 0 < t -> consistency_of (hardest_in b D) (gain s t) (r * ln b / (b - 1)).
  Proof.
    intros Ht. do 2 eexists. split; [apply density_mean|]. split; [now apply density_gain|].
    split; [apply Rdiv_lt_0_compat; nra | field; lra].
  Qed.
End Density.
