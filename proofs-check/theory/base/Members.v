(** Portfolios of evenly spaced schedules: Theorem 3 and Corollary 4 in any base.

    At every single time the members' profits add up to a fixed share of that time. So in the mean,
    some member earns at least an n-th of that share. *)
From Consched Require Export Phases.

Section Members.
  Variable s : growth.
  Notation b := (base s).
  Notation r := (guarantee s).
  Notation bound := (portfolio_bound_in b r).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.

  (** Shrinking a schedule by q shrinks its profit by q, unless one more contract then fits. *)
  Lemma gain_shrink t q z : 0 < t -> 1 < q <= b -> 0 < z ->
    q * gain s (t / q) z = gain s t z \/ q * gain s (t / q) z = b * gain s t z.
  Proof.
    intros Ht Hq Hz. destruct (gain_spec s t z Ht Hz) as [[k E] B].
    assert (P : in_phase b (t / q) (r * gain s t z / q)) by (exists k; rewrite E; field; lra).
    assert (Q := div_mul (r * gain s t z) q ltac:(lra)).
    assert (T : 0 < t / q) by (apply Rdiv_lt_0_compat; lra).
    assert (0 < r * gain s t z / q) by (apply Rdiv_lt_0_compat; lra).
    destruct (Rlt_le_dec z (r * gain s t z / q)); [left | right].
    - rewrite (gain_eq s _ _ z T P) by nra. field. lra.
    - rewrite (gain_eq s _ _ z T (in_phase_up _ _ _ Hb P)) by nra. field. lra.
  Qed.

  (** From one member to the next the profit falls by q = b^(1/n), or also jumps by b. After a full
      turn it is back, so it jumped somewhere, and that jump is q - 1 times the sum. *)
  Lemma members_earn u n z : (0 < n)%nat -> 0 < z ->
    (b - 1) * z <= r * (Rpower b (1 / INR n) - 1) *
                   sum (fun j => gain s (Rpower b (u - INR j / INR n)) z) (seq 0 n).
  Proof.
    intros Hn Hz. assert (Hq := root_bounds b n Hb Hn). assert (N := INR_positive n Hn).
    set (q := Rpower b (1 / _)) in *. set (F := fun j => gain s _ z).
    assert (B : forall j, z < r * F j) by (intros j; apply gain_spec; auto with phase).
    assert (Step : forall j, q * F (S j) = F j \/ q * F (S j) = b * F j).
    { intros j. unfold F. rewrite S_INR.
      replace (u - (INR j + 1) / INR n) with (u - INR j / INR n - 1 / INR n) by lra.
      rewrite (Rpower_minus _ _ (1 / INR n)). apply gain_shrink; auto with phase. }
    assert (Turn : F n = F O).
    { apply gain_same; [apply Rpower_pos|]. exists (-1)%Z. rewrite <- Rpower_plus. f_equal.
      simpl. field. lra. }
    assert (Jump : forall l, let x := sum (fun j => q * (F (S j) - F j) + (q - 1) * F j) l in
                             x = 0 \/ (b - 1) * z <= r * x).
    { induction l as [|j l IH]; simpl in *; [now left|]. specialize (B j).
      assert (0 < (b - 1) * z <= (b - 1) * (r * F j)) by nra.
      destruct (Step j), IH; [left; lra | right; nra..]. }
    specialize (Jump (seq 0 n)). cbv zeta in Jump.
    rewrite sum_plus, !sum_scale, telescope in Jump. simpl in Jump. rewrite Turn in Jump.
    assert (0 < sum F (seq 0 n)); [|destruct Jump; nra].
    destruct n as [|n]; [lia|]. apply Rplus_lt_le_0_compat; [|apply (sum_nonneg F (seq 1 n)); left];
      apply gain_positive; auto with phase.
  Qed.

  Lemma member_good n mu : (0 < n)%nat -> distribution mu -> finite_mean_of mu (member s) ->
    exists j c, (j < n)%nat /\ consistency_of mu (member s (INR j / INR n)) c /\ c <= bound n.
  Proof.
    intros Hn Hmu [(m & Hm & M) Hp]. assert (Hq := root_bounds b n Hb Hn).
    destruct (above_average mu (fun j => member s (INR j / INR n)) (seq 0 n) Hmu)
      as (j & p & x & Hj%in_seq & P & X & L); [intros; apply Hp | now destruct n|].
    rewrite seq_length in L. apply (mean_scale _ _ Hmu (r * (Rpower b (1 / INR n) - 1))) in X.
    assert (G := mean_le _ _ Hmu _ _ _ _ (mean_scale _ _ Hmu (b - 1) _ _ Hm) X
                   (fun z => members_earn 1 n z Hn)).
    assert (N := INR_positive n Hn). assert (K : 0 < r * (Rpower b (1 / INR n) - 1)) by nra.
    assert (0 < x) by nra. assert (0 < p) by nra.
    exists j, (m / p). repeat split; [lia | now exists m, p |]. apply div_le_div; nra.
  Qed.

  (** * The bound, as n grows *)

  Lemma root_exp n : Rpower b (1 / INR n) = exp (ln b / INR n).
  Proof. unfold Rpower. f_equal. lra. Qed.

  Lemma root_falls m n : (0 < m < n)%nat ->
    INR n * (Rpower b (1 / INR n) - 1) < INR m * (Rpower b (1 / INR m) - 1).
  Proof.
    intros [M%INR_positive N%lt_INR]. rewrite !root_exp.
    generalize (ln_positive b Hb) (div_mul (ln b) (INR n) ltac:(lra)) (div_mul (ln b) (INR m) ltac:(lra)).
    generalize (ln b / INR n) (ln b / INR m). intros x y L Ex Ey. assert (0 < x) by nra.
    assert (T : exp x * (1 - x) < 1).
    { generalize (exp_ineq1 (- x) ltac:(lra)) (exp_pos x) (exp_plus x (- x)).
      rewrite Rplus_opp_r, exp_0. nra. }
    assert (U := Rmult_le_compat_l (INR m) _ _ ltac:(lra) (exp_tangent x y)).
    assert (exp x * (y * INR m) = exp x * (x * INR n)) by now rewrite Ex, Ey. nra.
  Qed.

  (** With x = ln b / n, exp x - 1 lies between x and x exp x. *)
  Lemma root_near e : 0 < e -> exists N, forall n, (N <= n)%nat ->
    (0 < n)%nat /\ ln b < INR n * (Rpower b (1 / INR n) - 1) <= ln b * (1 + e).
  Proof.
    intros E. assert (L := ln_positive b Hb). assert (G := ln_positive (1 + e) ltac:(lra)).
    destruct (nat_above (ln b / ln (1 + e))) as [N HN%Rlt_div_l]; [|easy]. exists N.
    intros n Hn%le_INR. assert (P : 0 < INR n) by nra. split; [now apply INR_lt|]. rewrite root_exp.
    assert (X := div_mul (ln b) _ P). set (x := ln b / INR n) in *.
    assert (0 < x < ln (1 + e)) as [X0 U%exp_increasing] by (split; nra). rewrite exp_ln in U by lra.
    generalize (exp_tangent x 0) (exp_ineq1 x ltac:(lra)). rewrite exp_0, <- X. intros.
    assert (exp x - 1 <= x * (1 + e)) by nra. split; nra.
  Qed.

  Lemma bound_falls m n : (0 < m < n)%nat -> bound n < bound m.
  Proof.
    intros H%root_falls. apply Rmult_lt_compat_r; [apply Rinv_0_lt_compat; lra | nra].
  Qed.

  Lemma bound_limit : is_lim_seq bound (r * ln b / (b - 1)).
  Proof.
    apply is_lim_seq_ext with (fun n => r * (INR n * (Rpower b (1 / INR n) - 1)) * / (b - 1)).
    { intros n. unfold portfolio_bound_in. lra. }
    apply is_lim_seq_mult'; [apply is_lim_seq_mult'|]; try apply is_lim_seq_const.
    apply is_lim_seq_spec. intros [e He]. simpl. assert (L := ln_positive b Hb).
    destruct (root_near (e / 2 / ln b)) as [N H]; [apply Rdiv_lt_0_compat; lra|].
    exists N. intros n [_ B]%H. apply Rabs_lt_between'. generalize (div_mul (e / 2) _ L). lra.
  Qed.
End Members.
