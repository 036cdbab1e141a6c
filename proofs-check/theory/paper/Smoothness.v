(** Theorem 8, with the best constant.

    The upper bound is by duality: a pointwise inequality prices every move of mass, and its
    expectation under any coupling is the bound. The lower bound moves the mass just after
    each finish time to just before it. *)
From Consched Require Export Hardest.

Definition exposed t h x := Rmax 0 (2 * ell t x * (1 + h) - x).

Lemma exposed_mean D t h : 0 < D -> D <= t < 2 * D -> 0 <= h <= 1 ->
  hardest D (exposed t h) (2 * D * (h - ln (1 + h))).
Proof.
  intros HD Ht Hh. apply (two_pieces D t h _ (1 + h) (-1) 0 0); unfold exposed; try easy.
  - intros z Hz. rewrite ell_double, <- (RmaxRmult _ _ 2) by lra. f_equal; lra.
  - intros z Hz. rewrite ell_just_after, Rmax_right; nra.
  - intros z Hz. rewrite ell_just_after, Rmax_left; nra.
  - field. lra.
Qed.

(** A move that keeps its contract gains no more than it costs. One that loses it gains at most k
    times what x is exposed by. *)
Lemma price_of_a_move t h k x y : 0 < t -> 0 < h <= 1 -> 2 <= k -> 0 < x -> 0 < y ->
  y + - (4 * h * k) * ell t y <=
  x + - (4 * h * k) * ell t x + (k - 1) * Rabs (x - y) + k * exposed t h x.
Proof.
  intros Ht Hh Hk Hx Hy. destruct (ell_spec t x Ht Hx) as [P B], (ell_spec t y Ht Hy) as [_ B'].
  assert (R : 0 < h * k) by nra. destruct (Rle_lt_dec (2 * ell t x) y) as [L|L].
  - apply (ell_after t) in L; auto with phase.
    assert (0 <= k * exposed t h x) by (apply Rmult_le_pos; [lra | apply Rmax_l]).
    assert (y - x <= (k - 1) * Rabs (x - y)) by (split_Rabs; nra). nra.
  - rewrite Rabs_pos_eq by lra.
    assert (k * (2 * ell t x * (1 + h) - x) <= k * exposed t h x)
      by (apply Rmult_le_compat_l; [lra | apply Rmax_r]).
    assert (h * (2 * ell t x - 4 * ell t y) <= 2 * ell t x - y) by nra. nra.
Qed.

(** Take the mean of [price_of_a_move] under the coupling, at the price for which 4 h k is the
    bound. A cubic bound on the logarithm shows that nothing is left over. From h = 1 / 2 on, the
    ratio 4 is enough. *)
Lemma smooth_within D h nu pi cost X c : 0 < D -> 0 < h -> robust 4 X ->
  coupling (hardest D) nu pi -> pi (fun p => Rabs (fst p - snd p)) cost -> cost <= D * h ^ 2 ->
  consistency nu X c -> c <= 4 * ln 2 * (1 + h).
Proof.
  intros HD Hh HX (E & First & Second) Cost Hc (m & p & M%Second & P%Second & Hp & ->).
  destruct (robust_within X HX D HD) as (t & Ht & Et). rewrite Et in P.
  assert (L := ln2_bounds). apply div_le; [easy|]. destruct (Rle_lt_dec (1 / 2) h) as [Big|Small].
  - assert (m <= 4 * p).
    { apply (mean_le _ _ E _ _ _ _ M (mean_scale _ _ E 4 _ _ P)). intros z [_ Hz].
      apply Rlt_le, ell_spec; lra. }
    assert (1 <= ln 2 * (1 + h)) by nra. nra.
  - assert (K := div_mul (ln 2 * (1 + h)) h Hh). set (k := _ / h) in K. assert (Hk : 2 <= k) by nra.
    pose (plus := mean_plus _ _ E). pose (scale := mean_scale _ _ E).
    assert (Left := plus _ _ _ _ M (scale (- (4 * h * k)) _ _ P)).
    assert (Right := plus _ _ _ _ (First _ _ (hardest_mean D HD))
                       (scale (- (4 * h * k)) _ _ (First _ _ (hardest_profit D t HD Ht)))).
    apply (fun H => plus _ _ _ _ H (scale (k - 1) _ _ Cost)) in Right.
    apply (fun H => plus _ _ _ _ H
             (scale k _ _ (First _ _ (exposed_mean D t h HD Ht ltac:(lra))))) in Right.
    assert (G := mean_le _ _ E _ _ _ _ Left Right). cbv beta in G.
    lapply G; [clear - HD Hh Hc K Hk L; intros G | intros z []; apply price_of_a_move; lra].
    assert (Slack : 2 * ln 2 - 2 * h * k + (k - 1) * h ^ 2 + 2 * k * (h - ln (1 + h)) <= 0).
    { apply (Rmult_le_reg_l h); [easy|]. assert (Cubic := ln_cubic h ltac:(lra)).
      replace (h * _) with (2 * ln 2 * h - h ^ 3 - 2 * (k * h) * (ln (1 + h) - h ^ 2 / 2)) by lra.
      rewrite K. assert (0 < h ^ 3) by now apply pow_lt. nra. }
    assert ((k - 1) * cost <= (k - 1) * (D * h ^ 2)) by nra.
    replace (4 * ln 2 * (1 + h)) with (4 * h * k) by lra. nra.
Qed.

Lemma smooth_sharp D eta nu X c : 0 < D -> 0 <= eta -> emd_within (hardest D) nu eta ->
  robust 4 X -> consistency nu X c -> c <= 4 * ln 2 * (1 + sqrt (eta / D)).
Proof.
  intros HD He Emd HX Hc. apply le_epsilon. intros e Hpos.
  generalize (sqrt_pos (eta / D)) (sqrt_sqrt (eta / D) ltac:(apply le_div; lra)) (div_mul eta D HD).
  generalize (sqrt (eta / D)). intros r R0 <- R2.
  destruct (Emd (D * (r + e / 3) ^ 2)) as (pi & cost & C & Cost & B).
  { rewrite <- R2, (Rmult_comm _ D). apply Rmult_lt_compat_l; nra. }
  generalize ln2_bounds (smooth_within D (r + e / 3) nu pi cost X c HD ltac:(lra) HX C Cost B Hc). nra.
Qed.

Lemma smooth_as_printed D eta nu X c : 0 < D -> 0 <= eta < D / 512 ->
  emd_within (hardest D) nu eta -> robust 4 X -> consistency nu X c ->
  c <= (4 * ln 2 + 2 * eta / D) / (1 - 16 * sqrt (2 * eta / D)).
Proof.
  intros HD He Emd HX Hc. apply (Rle_trans _ _ _ (smooth_sharp D eta nu X c HD (proj1 He) Emd HX Hc)).
  assert (U : 0 <= eta / D < 1 / 512) by (split; [apply le_div | apply Rlt_div_l]; lra).
  generalize (sqrt_pos (eta / D)) (sqrt_le_1_alt (eta / D) (2 * eta / D) ltac:(lra))
    (sqrt_sqrt (2 * eta / D) ltac:(lra)) ln2_bounds.
  generalize (sqrt (eta / D)) (sqrt (2 * eta / D)). intros r s R0 RS S2 L.
  apply le_div; [nra|]. assert ((1 + r) * (1 - 16 * s) <= 1) by nra. nra.
Qed.

(** * Moving mass along a map gives a coupling *)

Lemma image_expectation {A B} (S : A -> Prop) (T : B -> Prop) E (g : A -> B) :
  expectation S E -> (forall x, S x -> T (g x)) -> expectation T (fun f => E (fun x => f (g x))).
Proof.
  intros H G. split; intros.
  - apply H.
  - now apply H.
  - now apply H.
  - eapply (mean_le _ _ H); eauto. cbv beta. auto.
Qed.

Lemma moved_within mu (g : R -> R) cost eta : distribution mu -> (forall x, 0 < x -> 0 < g x) ->
  mu (fun x => Rabs (x - g x)) cost -> cost <= eta ->
  distribution (moved mu g) /\ emd_within mu (moved mu g) eta.
Proof.
  intros Hmu G Cost L. split; [now apply (image_expectation _ _ _ g Hmu)|]. intros b Hb.
  exists (fun f => mu (fun x => f (x, g x))), cost. split; [|split; [easy | lra]].
  split; [|easy]. apply (image_expectation _ _ _ _ Hmu). simpl. auto.
Qed.

(** * The adversary *)

Section Adversary.
  Variables D t s : R.
  Hypotheses (HD : 0 < D) (Ht : D <= t < 2 * D) (Hs : 0 < s <= 1).
  Let r := 1 - s ^ 2 / 2.
  Let move x := if Rlt_dec x (2 * ell t x * (1 + s)) then 2 * ell t x * r else x.
  Let cost := 2 * D * (ln (1 + s) - r * s / (1 + s)).

  Lemma landing : 1 / 2 <= r < 1.
  Proof. unfold r. nra. Qed.

  Lemma move_pos x : 0 < x -> 0 < move x.
  Proof.
    intros Hx. generalize landing (ell_pos t x ltac:(lra) Hx). unfold move. destruct Rlt_dec; nra.
  Qed.

  Lemma move_double x : 0 < x -> move (2 * x) = 2 * move x.
  Proof. intros. unfold move. rewrite ell_double by lra. do 2 destruct Rlt_dec; lra. Qed.

  Lemma move_near x : t < x < t * (1 + s) -> move x = t * r.
  Proof. intros. unfold move. rewrite ell_just_after by nra. destruct Rlt_dec; lra. Qed.

  Lemma move_far x : t * (1 + s) < x < 2 * t -> move x = x.
  Proof. intros. unfold move. rewrite ell_just_after by nra. destruct Rlt_dec; lra. Qed.

  Lemma move_cost : hardest D (fun x => Rabs (x - move x)) cost.
  Proof.
    assert (R := landing). apply (two_pieces D t s _ (- r) 1 0 0); try lra.
    - intros z Hz. rewrite move_double by easy. split_Rabs; lra.
    - intros z Hz. rewrite move_near, Rabs_pos_eq by (easy || nra). lra.
    - intros z Hz. rewrite move_far by easy. split_Rabs; lra.
    - unfold cost. field. lra.
  Qed.

  Lemma cost_small : cost <= D * s ^ 2.
  Proof.
    generalize (ln_upper s ltac:(lra)). unfold cost.
    replace (s * (2 + s) / (2 * (1 + s))) with (s ^ 2 / 2 + r * s / (1 + s)) by (unfold r; field; lra).
    nra.
  Qed.

  (** The times up to 1 + s times a finish land just before it. The mean time and the mean profit
      are then integrals in two pieces. *)
  Lemma adversary : exists g, let nu := moved (hardest D) g in
    distribution nu /\ emd_within (hardest D) nu (D * s ^ 2) /\
    exists c, consistency nu (aligned t) c /\ (4 * ln 2 - 2 * s ^ 2) * (1 + s) <= c.
  Proof.
    assert (R := landing).
    destruct (moved_within _ move _ _ (hardest_distribution D HD) move_pos move_cost cost_small) as [N W].
    exists move. split; [exact N|]. split; [exact W|].
    assert (P : 0 < D / (2 * (1 + s))) by (apply Rdiv_lt_0_compat; lra).
    eexists. split; [exists (2 * D * ln 2 - cost), (D / (2 * (1 + s))); repeat split; [| |easy]|].
    - apply (two_pieces D t s _ r 0 0 1); try lra; [apply move_double | | |].
      + intros z Hz. rewrite move_near; lra.
      + intros z Hz. rewrite move_far; lra.
      + unfold cost. field. lra.
    - apply (two_pieces D t s _ (1 / 4) 0 (1 / 2) 0); try lra.
      + intros z Hz. rewrite move_double by easy. apply ell_double; [lra | now apply move_pos].
      + intros z Hz. rewrite move_near, ell_just_before; nra.
      + intros z Hz. rewrite move_far, ell_just_after; nra.
      + field. lra.
    - apply le_div; [easy|]. replace (_ * (D / _)) with (2 * D * ln 2 - D * s ^ 2) by (field; lra).
      generalize cost_small. lra.
  Qed.
End Adversary.

Lemma smooth_attained D eta X : 0 < eta <= D -> robust 4 X ->
  exists g, let nu := moved (hardest D) g in distribution nu /\ emd_within (hardest D) nu eta /\
  exists c, consistency nu X c /\ (4 * ln 2 - 2 * eta / D) * (1 + sqrt (eta / D)) <= c.
Proof.
  intros He HX. assert (HD : 0 < D) by lra. destruct (robust_within X HX D HD) as (t & Ht & E).
  assert (U : 0 < eta / D <= 1) by (split; [apply Rdiv_lt_0_compat | apply div_le]; lra).
  assert (S0 := sqrt_lt_R0 _ (proj1 U)). assert (S2 := pow2_sqrt (eta / D) ltac:(lra)).
  assert (A := adversary D t (sqrt (eta / D)) HD Ht ltac:(nra)). rewrite S2 in A.
  replace (D * (eta / D)) with eta in A by (field; lra).
  replace (2 * eta / D) with (2 * (eta / D)) by lra. unfold consistency in *. now rewrite E.
Qed.

(** The adversary's ratio is 4 ln 2 (1 + s) up to a term in s^2, where s is the root of eta / D. *)
Lemma smooth_factor_least K : K < 4 * ln 2 -> exists small, 0 < small /\
  forall D eta X, 0 < D -> 0 < eta < small * D -> robust 4 X ->
  exists g c, let nu := moved (hardest D) g in distribution nu /\ emd_within (hardest D) nu eta /\
              consistency nu X c /\ 4 * ln 2 + K * sqrt (eta / D) < c.
Proof.
  intros HK. set (b := Rmin 1 ((4 * ln 2 - K) / 4)).
  assert (B : 0 < b <= 1 /\ b <= (4 * ln 2 - K) / 4) by (unfold b, Rmin; destruct Rle_dec; lra).
  exists (b ^ 2). split; [nra|]. intros D eta X HD He HX. assert (b ^ 2 <= 1) by nra.
  destruct (smooth_attained D eta X ltac:(nra) HX) as (g & N & W & c & C & L).
  exists g, c. do 3 (split; [easy|]).
  assert (U : 0 < eta / D < b ^ 2) by (split; [apply Rdiv_lt_0_compat | apply Rlt_div_l]; lra).
  assert (S0 := sqrt_lt_R0 _ (proj1 U)). assert (S2 := pow2_sqrt (eta / D) ltac:(lra)).
  set (s := sqrt _) in *. replace (2 * eta / D) with (2 * s ^ 2) in L by lra.
  assert (s < b) by nra. assert (2 * s * (1 + s) < 4 * ln 2 - K) by nra. nra.
Qed.
