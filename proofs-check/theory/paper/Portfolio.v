(** Theorem 3, Corollary 4, the corrected Theorem 5 and the bound for k atoms: the results of base/
    for b = 2 and r = 4, where every 4-robust schedule is a doubling one. *)
From Consched Require Export Robustness Finite.

(** * Finite distributions *)

Definition mean_ratio A X := weighted A (fun z => z) / weighted A (profit X).

Lemma weighted_profit_pos A X : atoms A -> robust 4 X -> 0 < weighted A (profit X).
Proof. intros HA H%robust_dominated. now apply (dominated_weighted two). Qed.

Lemma discrete_consistency A X c : atoms A -> robust 4 X ->
  consistency (discrete A) X c <-> c = mean_ratio A X.
Proof. intros HA HX. now apply discrete_consistency_of, weighted_profit_pos. Qed.

Lemma mean_ratio_le A X Y : atoms A -> robust 4 Y ->
  weighted A (profit Y) <= weighted A (profit X) -> mean_ratio A X <= mean_ratio A Y.
Proof. intros HA HY H. apply weighted_ratio_le; auto using weighted_profit_pos. Qed.

Lemma aligned_best A X : atoms A -> robust 4 X ->
  exists tau, In tau (map fst A) /\ mean_ratio A (aligned tau) <= mean_ratio A X.
Proof.
  intros HA HX%robust_dominated. destruct (aligned_earns two A _ HA HX) as (tau & Hin & H).
  exists tau. split; [easy|]. apply weighted_ratio_le; [easy|].
  now rewrite ell_gain by now apply (atoms_predictions A).
Qed.

Lemma atoms_bound_two k : atoms_bound k = atoms_bound_in 2 4 k.
Proof. unfold atoms_bound, atoms_bound_in, pow2. field. Qed.

Lemma doubling_few_atoms A : atoms A -> exists tau c, In tau (map fst A) /\
  consistency (discrete A) (aligned tau) c /\ c <= atoms_bound (length A).
Proof.
  intros HA. destruct (few_atoms two A HA) as (tau & c & Hin & H). exists tau, c. unfold consistency.
  now rewrite atoms_bound_two, ell_gain by now apply (atoms_predictions A).
Qed.

Lemma doubling_few_atoms_tight k : (0 < k)%nat -> exists A, atoms A /\ map fst A = evenly_spaced k /\
  forall X, robust 4 X -> exists c, consistency (discrete A) X c /\ atoms_bound k <= c.
Proof.
  intros (A & HA & E & H)%(few_atoms_tight two). exists A. do 2 (split; [easy|]).
  intros X HX%robust_dominated. rewrite atoms_bound_two. now apply H.
Qed.

(** * Theorems 3 and 5 *)

Lemma portfolio_bound_two : portfolio_bound = portfolio_bound_in 2 4.
Proof. extensionality n. unfold portfolio_bound, portfolio_bound_in, pow2. field. Qed.

Lemma portfolio_good n mu : (0 < n)%nat -> distribution mu -> finite_mean mu ->
  exists j c, (j < n)%nat /\ consistency mu (portfolio n j) c /\ c <= portfolio_bound n.
Proof.
  intros Hn Hmu [M Hp]. destruct (member_good two n mu Hn Hmu) as (j & c & H).
  - split; [easy|]. intros lambda. now rewrite <- doubling_member.
  - exists j, c. unfold consistency, portfolio. now rewrite doubling_member, portfolio_bound_two.
Qed.

Lemma portfolio_defeated Xs eps : Xs <> [] -> (forall X, In X Xs -> robust 4 X) -> 0 < eps ->
  exists A, atoms A /\ length A = length Xs /\ forall X, In X Xs ->
    exists c, consistency (discrete A) X c /\ pow2 (- eps) * portfolio_bound (length Xs) <= c.
Proof.
  intros N HX He. rewrite portfolio_bound_two.
  apply (collection_defeated two profit); auto using robust_dominated.
  split; [apply pow2_pos | rewrite <- pow2_0; apply pow2_lt; lra].
Qed.

(** * Corollary 4 *)

(** With x = ln 2 / n the bound is 4 n (exp x - 1), and exp x - 1 lies between x and x + 4 x^2 /
    5. *)
Lemma portfolio_bound_near n : (0 < n)%nat -> 4 * ln 2 < portfolio_bound n <= 4 * ln 2 + 2 / INR n.
Proof.
  intros Hn. generalize (root_bounds 2 n ltac:(lra) Hn) (INR_positive n Hn) ln2_bounds.
  unfold portfolio_bound, pow2. rewrite (root_exp two n : Rpower 2 _ = exp (ln 2 / _)). intros Hq N L.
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
Proof. rewrite portfolio_bound_two. apply (bound_falls two). Qed.

Lemma portfolio_bound_within eps n : 0 < eps -> 2 / eps <= INR n ->
  (0 < n)%nat /\ portfolio_bound n <= 4 * ln 2 + eps.
Proof.
  intros He H%Rle_div_l; [|easy]. assert (Hn : (0 < n)%nat) by (destruct n; [simpl in H; lra | lia]).
  split; [easy|]. generalize (portfolio_bound_near n Hn) (INR_positive n Hn). intros.
  assert (2 / INR n <= eps) by (apply div_le; lra). lra.
Qed.

Lemma portfolio_bound_limit : is_lim_seq portfolio_bound (4 * ln 2).
Proof.
  rewrite portfolio_bound_two. replace (4 * ln 2) with (4 * ln 2 / (2 - 1)) by field.
  apply (bound_limit two).
Qed.

Lemma portfolio_for_epsilon eps n mu : 0 < eps -> 2 / eps <= INR n ->
  distribution mu -> finite_mean mu ->
  exists j c, (j < n)%nat /\ consistency mu (portfolio n j) c /\ c <= 4 * ln 2 + eps.
Proof.
  intros He Hn Hmu Hm. destruct (portfolio_bound_within eps n He Hn) as [P B].
  destruct (portfolio_good n mu P Hmu Hm) as (j & c & J & C & L). exists j, c. repeat split; auto. lra.
Qed.
