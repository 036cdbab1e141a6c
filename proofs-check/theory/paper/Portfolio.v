(** Theorem 3 and Corollary 4, and finite distributions as an instance of the hypotheses.

    At every single time the members' profits add up to a fixed share of that time. So in the mean,
    some member earns at least an n-th of that share. *)
From Consched Require Export Robustness.

(** * Finite distributions *)

Lemma weighted_le A f g : atoms A -> (forall z, In z (map fst A) -> f z <= g z) ->
  weighted A f <= weighted A g.
Proof.
  intros [HA _] H. apply sum_le. intros a Ha.
  apply Rmult_le_compat_l; [now apply HA | now apply H, in_map].
Qed.

Lemma atoms_predictions A : atoms A -> predictions (map fst A).
Proof.
  intros [H W]. split; [destruct A; [simpl in W; lra | easy]|].
  intros z (a & <- & Ha)%in_map_iff. now apply H.
Qed.

Lemma weighted_scale A c f : weighted A (fun z => c * f z) = c * weighted A f.
Proof. unfold weighted. rewrite <- sum_scale. apply sum_ext. intros. lra. Qed.

Lemma weighted_const A c : weighted A (fun _ => c) = c * sum snd A.
Proof. unfold weighted. rewrite <- sum_scale. apply sum_ext. intros. lra. Qed.

Lemma weighted_pos A f : atoms A -> (forall z, 0 < z -> 0 < f z) -> 0 < weighted A f.
Proof.
  intros HA Hf. destruct (atoms_predictions A HA) as [N P], (least f _ N) as (z & Hz%P%Hf & L).
  apply (weighted_le A (fun _ => f z)) in L; [|easy]. rewrite weighted_const in L.
  destruct HA. nra.
Qed.

(** A weighted mean obeys the four laws, and every function has one. *)
Lemma discrete_distribution A : atoms A -> distribution (discrete A) /\ finite_mean (discrete A).
Proof.
  intros HA. assert (W := proj2 HA). unfold discrete. split; split.
  - intros c. rewrite weighted_const. field. lra.
  - intros f g a b -> ->. rewrite <- Rdiv_plus_distr. f_equal. unfold weighted.
    rewrite <- sum_plus. apply sum_ext. intros. lra.
  - intros c f a ->. rewrite weighted_scale. lra.
  - intros f g a b -> -> H. apply div_le; [easy|]. rewrite div_mul by easy.
    apply weighted_le; [easy|]. intros z Hz. now apply H, (atoms_predictions A).
  - eexists. split; [reflexivity|]. apply Rdiv_lt_0_compat; [now apply weighted_pos | easy].
  - intros. now eexists.
Qed.

Definition mean_ratio A X := weighted A (fun z => z) / weighted A (profit X).

Lemma weighted_profit_pos A X : atoms A -> robust 4 X -> 0 < weighted A (profit X).
Proof. intros HA [_ H]. apply weighted_pos; [easy|]. intros z Hz. specialize (H z Hz). lra. Qed.

Lemma discrete_consistency A X c : atoms A -> robust 4 X ->
  consistency (discrete A) X c <-> c = mean_ratio A X.
Proof.
  intros HA HX. assert (P := weighted_profit_pos A X HA HX). destruct HA as [_ W].
  unfold mean_ratio. split.
  - intros (m & p & -> & -> & _ & ->). field. lra.
  - intros ->. do 2 eexists. repeat split; [now apply Rdiv_lt_0_compat | field; lra].
Qed.

Lemma mean_ratio_le A X Y : atoms A -> robust 4 Y ->
  weighted A (profit Y) <= weighted A (profit X) -> mean_ratio A X <= mean_ratio A Y.
Proof.
  intros HA HY H. generalize (weighted_profit_pos A Y HA HY) (weighted_pos A (fun z => z) HA).
  intros P M. specialize (M (fun _ h => h)). apply div_le_div; nra.
Qed.

(** * Theorem 3 *)

(** Shrinking a schedule by q shrinks its profit by q, unless one more contract then fits. *)
Lemma ell_shrink t q z : 0 < t -> 1 < q <= 2 -> 0 < z ->
  q * ell (t / q) z = ell t z \/ q * ell (t / q) z = 2 * ell t z.
Proof.
  intros Ht Hq Hz. destruct (ell_spec t z Ht Hz) as [[k E] B].
  assert (P : same_phase (t / q) (ell t z / q)) by (exists k; rewrite E; field; lra).
  assert (Q := div_mul (ell t z) q ltac:(lra)).
  assert (0 < t / q /\ 0 < ell t z / q) as [] by (split; apply Rdiv_lt_0_compat; lra).
  destruct (Rlt_le_dec z (4 * (ell t z / q))); [left | right].
  - rewrite (ell_eq _ (ell t z / q)); auto; nra.
  - rewrite (ell_eq _ (2 * (ell t z / q))); auto with phase; nra.
Qed.

(** From one member to the next the profit falls by q = 2^(1/n), or also doubles. After a full turn
    it is back, so it doubled somewhere, and that jump of over z / 4 is q - 1 times the sum. *)
Lemma portfolio_profits n z : (0 < n)%nat -> 0 < z ->
  z <= 4 * (pow2 (1 / INR n) - 1) * sum (fun j => profit (portfolio n j) z) (seq 0 n).
Proof.
  intros Hn Hz. assert (Hq := root_bounds n Hn). assert (N := INR_positive n Hn).
  set (q := pow2 _) in *. set (F := fun j => profit (portfolio n j) z).
  assert (B : forall j, z < 4 * F j).
  { intros j. unfold F, portfolio. rewrite doubling_aligned. apply ell_spec; auto with phase. }
  assert (Step : forall j, q * F (S j) = F j \/ q * F (S j) = 2 * F j).
  { intros j. unfold F, portfolio. rewrite !doubling_aligned, S_INR.
    replace (1 - (INR j + 1) / INR n) with (1 - INR j / INR n - 1 / INR n) by (field; lra).
    rewrite (pow2_minus _ (1 / INR n)). apply ell_shrink; auto with phase. }
  assert (Turn : F n = F O).
  { unfold F. rewrite (profit_shift (portfolio n n) (portfolio n 0) (-1)); [easy|].
    intros i. unfold portfolio, doubling. f_equal. rewrite plus_IZR. simpl. field. lra. }
  assert (Jump : forall l, let s := sum (fun j => q * (F (S j) - F j) + (q - 1) * F j) l in
                           s = 0 \/ z < 4 * s).
  { induction l as [|j l IH]; simpl in *; [now left|]. generalize (Step j) (B j). lra. }
  specialize (Jump (seq 0 n)). cbv zeta in Jump.
  rewrite sum_plus, !sum_scale, telescope in Jump. simpl in Jump. rewrite Turn in Jump.
  assert (L := sum_le (fun _ => z / 4) F (seq 0 n)). rewrite sum_const, seq_length in L.
  lapply L; [intros | intros j _; specialize (B j); lra].
  assert (0 < sum F (seq 0 n)) by nra. destruct Jump; nra.
Qed.

(** Of finitely many means, the largest is at least their average. *)
Lemma above_average (mu : means R) (F : nat -> R -> R) l :
  distribution mu -> (forall j, exists p, mu (F j) p) -> l <> [] ->
  exists j p s, In j l /\ mu (F j) p /\ mu (fun z => sum (fun j => F j z) l) s /\
                s <= INR (length l) * p.
Proof.
  intros Hmu HF. induction l as [|a l IH]; [easy|]. intros _. destruct (HF a) as [pa Ha].
  destruct l as [|b l].
  - exists a, pa, (pa + 0). repeat split; [now left | easy | | simpl; lra].
    apply (mean_plus _ _ Hmu _ _ _ _ Ha (mean_const _ _ Hmu 0)).
  - destruct IH as (j & p & s & Hj & Hp & Hs & L); [easy|]. set (r := b :: l) in *.
    assert (S := mean_plus _ _ Hmu _ _ _ _ Ha Hs). assert (N := pos_INR (length r)).
    change (length (a :: r)) with (1 + length r)%nat. rewrite plus_INR. change (INR 1) with 1.
    destruct (Rle_dec pa p); [exists j, p | exists a, pa]; exists (pa + s);
      repeat split; auto using in_eq, in_cons; nra.
Qed.

Lemma portfolio_good n mu : (0 < n)%nat -> distribution mu -> finite_mean mu ->
  exists j c, (j < n)%nat /\ consistency mu (portfolio n j) c /\ c <= portfolio_bound n.
Proof.
  intros Hn Hmu [(m & Hm & M) Hp]. assert (Hq := root_bounds n Hn).
  destruct (above_average mu (fun j => profit (portfolio n j)) (seq 0 n) Hmu)
    as (j & p & s & Hj%in_seq & P & S & L); [intros; apply Hp | now destruct n|].
  rewrite seq_length in L. apply (mean_scale _ _ Hmu (4 * (pow2 (1 / INR n) - 1))) in S.
  assert (G := mean_le _ _ Hmu _ _ _ _ Hm S (fun z => portfolio_profits n z Hn)).
  assert (N := INR_positive n Hn). assert (0 < s) by nra. assert (0 < p) by nra.
  exists j, (m / p). repeat split; [lia | now exists m, p |].
  apply div_le; [easy|]. unfold portfolio_bound. nra.
Qed.

(** * Corollary 4 *)

Lemma root_exp n : pow2 (1 / INR n) = exp (ln 2 / INR n).
Proof. unfold pow2, Rpower. f_equal. lra. Qed.

(** With x = ln 2 / n the bound is 4 n (exp x - 1), and exp x - 1 lies between x and x + 4 x^2 /
    5. *)
Lemma portfolio_bound_near n : (0 < n)%nat -> 4 * ln 2 < portfolio_bound n <= 4 * ln 2 + 2 / INR n.
Proof.
  intros Hn. generalize (root_bounds n Hn) (INR_positive n Hn) ln2_bounds.
  unfold portfolio_bound. rewrite root_exp. intros Hq N L.
  assert (E := div_mul (ln 2) (INR n) ltac:(lra)). set (x := ln 2 / INR n) in *.
  assert (Hx : 0 < x <= 3 / 4) by (split; nra). split.
  - generalize (exp_ineq1 x ltac:(lra)). nra.
  - assert (H := ln_lower (exp x - 1) ltac:(lra)). rewrite Rplus_minus, ln_exp in H.
    clearbody x. apply Rle_div_l in H; [|lra]. assert (G : exp x - 1 - x <= 4 / 5 * x ^ 2) by nra.
    enough (4 * INR n * (exp x - 1 - x) <= 2 / INR n) by nra. apply le_div; [lra|].
    apply Rle_trans with (4 * INR n ^ 2 * (4 / 5 * x ^ 2)); [nra|].
    replace (4 * _ * _) with (16 / 5 * (x * INR n) ^ 2) by lra. rewrite E. nra.
Qed.

Lemma portfolio_bound_falls m n : (0 < m < n)%nat -> portfolio_bound n < portfolio_bound m.
Proof.
  intros [M%INR_positive N%lt_INR]. unfold portfolio_bound. rewrite !root_exp.
  generalize ln2_bounds (div_mul (ln 2) (INR n) ltac:(lra)) (div_mul (ln 2) (INR m) ltac:(lra)).
  generalize (ln 2 / INR n) (ln 2 / INR m). intros x y L Ex Ey. assert (0 < x) by nra.
  assert (T : exp x * (1 - x) < 1).
  { generalize (exp_ineq1 (- x) ltac:(lra)) (exp_pos x) (exp_plus x (- x)).
    rewrite Rplus_opp_r, exp_0. nra. }
  assert (U := Rmult_le_compat_l (INR m) _ _ ltac:(lra) (exp_tangent x y)).
  assert (exp x * (y * INR m) = exp x * (x * INR n)) by now rewrite Ex, Ey. nra.
Qed.

Lemma portfolio_bound_within eps n : 0 < eps -> 2 / eps <= INR n ->
  (0 < n)%nat /\ portfolio_bound n <= 4 * ln 2 + eps.
Proof.
  intros He H%Rle_div_l; [|easy]. assert (Hn : (0 < n)%nat) by (destruct n; [simpl in H; lra | lia]).
  split; [easy|]. generalize (portfolio_bound_near n Hn) (INR_positive n Hn). intros.
  assert (2 / INR n <= eps) by (apply div_le; lra). lra.
Qed.

Lemma portfolio_bound_limit : is_lim_seq portfolio_bound (4 * ln 2).
Proof.
  apply is_lim_seq_spec. intros [eps He]. simpl.
  destruct (nat_above (2 / (eps / 2))) as [N HN]. exists N. intros n Hn%le_INR.
  destruct (portfolio_bound_within (eps / 2) n) as [P%portfolio_bound_near U]; [lra..|].
  apply Rabs_lt_between'. lra.
Qed.

Lemma portfolio_for_epsilon eps n mu : 0 < eps -> 2 / eps <= INR n ->
  distribution mu -> finite_mean mu ->
  exists j c, (j < n)%nat /\ consistency mu (portfolio n j) c /\ c <= 4 * ln 2 + eps.
Proof.
  intros He Hn Hmu Hm. destruct (portfolio_bound_within eps n He Hn) as [P B].
  destruct (portfolio_good n mu P Hmu Hm) as (j & c & J & C & L). exists j, c. repeat split; auto. lra.
Qed.
