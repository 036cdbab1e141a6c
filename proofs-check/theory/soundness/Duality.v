(** The worst case within a radius, from both sides.

    Both sides look at the mean of y - c * profit y. From above, it is bounded through a price on
    distance. From below, moves to "just before" a time are a limit of true moves, which overspend a
    little; mixing in a little of staying put pays for that. *)
From Consched Require Export Transport OneSided.
Open Scope R_scope.

(** A coupling is only known to be carried by the positive times, so the bound at the atoms is
    extended to all of them. Any function that y - c * profit y - price * |z - y| stays below will
    do. *)
Lemma not_exceeded A l eta c price (best : Q -> Q) : proper A -> 0 <= price ->
  (forall a y, In a A -> 0 < y ->
    y - c * l y <= Q2R (best (fst a)) + price * Rabs (Q2R (fst a) - y)) ->
  Q2R (weigh A best) + price * eta * sum snd (reals A) <= 0 -> ~ exceeded (discrete (reals A)) l eta c.
Proof.
  intros HA P Best H (nu & m & p & _ & Emd & M & Gain & L). assert (W := proj2 (proper_atoms A HA)).
  set (cone := fun (a : Q * Q) z => Q2R (best (fst a)) + price * Rabs (Q2R (fst a) - z)).
  assert (exists f, forall z, (exists a, In a A /\ f z = cone a z) /\ forall a, In a A ->
    f z <= cone a z) as [f F].
  { destruct HA as [N _]. clear - N. induction A as [|a [|b A] IH]; [easy | |].
    - exists (cone a). split; [exists a; auto using in_eq | intros ? [<-|[]]; lra].
    - destruct IH as [f F]; [easy|]. exists (fun z => Rmin (cone a z) (f z)). intros z.
      destruct (F z) as [(k & K & E) Low].
      split; [apply Rmin_case; [exists a | exists k]; auto using in_eq, in_cons|].
      intros d [<-|D%Low]; [apply Rmin_l | exact (Rle_trans _ _ _ (Rmin_r _ _) D)]. }
  assert (Mean : mean (reals A) f <= - (price * eta)).
  { apply div_le; [easy|]. enough (weighted (reals A) f <= Q2R (weigh A best)) by lra.
    unfold weighted, reals, weigh. rewrite Q2R_total, sum_map. apply sum_le. intros a Ha.
    generalize (proj2 (F (Q2R (fst a))) a Ha) (proj2 HA a Ha). unfold cone.
    rewrite Rminus_eq_0, Rabs_R0, Q2R_mult. simpl. nra. }
  enough (m + - c * p <= mean (reals A) f + price * eta) by lra.
  apply (priced_moves _ _ _ _ f (fun y => y + - c * l y) _ _ Emd P); [easy| |].
  - intros pi (E & _ & Second).
    exact (mean_plus _ _ E _ _ _ _ (Second _ _ M) (mean_scale _ _ E (- c) _ _ (Second _ _ Gain))).
  - intros z y _ Y. destruct (F z) as [(a & Ha & ->) _]. specialize (Best a y Ha Y). unfold cone.
    assert (Rabs (Q2R (fst a) - y) <= Rabs (Q2R (fst a) - z) + Rabs (z - y)) by (split_Rabs; lra). nra.
Qed.

(** * Where a time z would best move to *)

(** Under doubling: nowhere, or just before one of the two finishes around it. *)
Lemma doubling_temptation t c price z y b (p := ell t z) : 0 < t -> 0 < z -> 0 < y ->
  0 <= c <= 4 -> 0 <= price -> 4 - 4 * price <= c ->
  z - c * p <= b -> (2 + 2 * price - c / 2) * p - price * z <= b ->
    (4 - 4 * price - c) * p + price * z <= b ->
  y - c * ell t y <= b + price * Rabs (z - y).
Proof.
  intros Ht Hz Hy C P Dear Stay Back Forth.
  destruct (ell_spec t z Ht Hz) as [Ph B], (ell_spec t y Ht Hy) as [_ By].
  fold p in Ph, B. assert (Robust : c * y <= c * (4 * ell t y)) by nra.
  destruct (Rlt_le_dec y (2 * p)); [|destruct (Rlt_le_dec y (4 * p))].
  - rewrite Rabs_pos_eq by lra. assert (0 <= (4 + 4 * price - c) * (2 * p - y)) by nra. lra.
  - rewrite (ell_eq t p y) by easy. split_Rabs; [destruct (Rle_dec 1 price)|]; nra.
  - rewrite Rabs_left by lra. nra.
Qed.

(** The corners from number n on lie on a line, along which a delay costs more than it gains. *)
Definition loses_far_out x n c price := (forall T, exists k, T < spent x k) /\
  exists beta K, (1 - price) * beta <= c /\ forall i, (n <= i)%nat ->
    spent x (S i) = beta * longest x i + K.

(** Under a staircase: nowhere, or just before one of the first n + 1 finishes. Cut the time axis at
    z and at the finishes: on each piece the gain is linear, so it is largest at an end. *)
Lemma staircase_temptation x n c price z y b :
  (forall i, 0 <= x i) -> 0 < z -> 0 < y -> 0 <= c -> 0 <= price ->
  z - c * earned x z <= b ->
  (forall k, (k <= n)%nat -> spent x (S k) - c * longest x k - price * Rabs (z - spent x (S k)) <= b) ->
  (forall T, 0 <= T -> earned x T <= longest x n) \/ z < spent x (S n) ->
  1 <= price \/ z < spent x (S n) /\ loses_far_out x n c price ->
  y - c * earned x y <= b + price * Rabs (z - y).
Proof.
  intros Hx Hz Hy C P Stay Corner Within Far.
  assert (Later : z <= y -> c * earned x z <= c * earned x y)
    by (intros; apply Rmult_le_compat_l, earned_mono; auto; lra).
  destruct (Rle_dec z y) as [Delay|Early%Rnot_le_lt].
  - rewrite Rabs_left1 by lra. specialize (Later Delay). destruct (Rle_dec 1 price) as [|Cheap]; [nra|].
    destruct Far as [|(Z & Unbounded & beta & K & Dear & Line)]; [easy|].
    destruct (Unbounded y) as [far M], (locate x far y) as (k & _ & B); [lra|].
    rewrite (earned_step x Hx k y B).
    destruct (le_lt_dec k n) as [L%Corner|L%Nat.lt_le_incl]; [rewrite Rabs_left1 in L by lra; nra|].
    generalize (Corner n (le_n _)) (longest_mono x _ _ L). rewrite Rabs_left1 by lra.
    assert (Step : (1 - price) * y <= (1 - price) * spent x (S k)) by nra.
    rewrite (Line k L) in Step. rewrite (Line n (le_n _)). nra.
  - rewrite Rabs_pos_eq by lra. destruct (Rlt_le_dec y (spent x (S n))) as [In|Out].
    + destruct (locate x (S n) y) as (k & K & B); [lra|]. rewrite (earned_step x Hx k y B).
      destruct (Rlt_le_dec z (spent x (S k))); [rewrite (earned_step x Hx k z) in Stay by lra; nra|].
      specialize (Corner k ltac:(lia)). rewrite Rabs_pos_eq in Corner by lra. nra.
    + destruct Within as [Stops|]; [|lra].
      generalize (Stops z ltac:(lra)) (earned_after x Hx _ _ Out) (longest_mono x n (S n) ltac:(lia)).
      nra.
Qed.

(** * Moves that do occur *)

Section Reach.
  Variables (A : list (R * R)) (l : R -> R) (c : R).
  Hypotheses (HA : atoms A) (Hc : 0 <= c).

  Let excess (p : R * R) := snd p + - c * l (snd p).

  (** Some transport costs at most k, and has a mean excess of at least g. *)
  Definition reaches k g := exists E, transport A E /\ E apart <= k /\ g <= E excess.
  Definition approaches k g := forall e, 0 < e -> reaches (k + e) (g - e).

  Lemma reaches_mix d k g k' g' k2 g2 : 0 <= d <= 1 -> reaches k g -> reaches k' g' ->
    (1 - d) * k + d * k' <= k2 -> g2 <= (1 - d) * g + d * g' -> reaches k2 g2.
  Proof.
    intros D (E & [I F] & K & G) (E' & [I' F'] & K' & G') Cost Gain.
    exists (fun f => (1 - d) * E f + d * E' f).
    split; [split; [apply integral_mix; easy || lra | intros f; rewrite F, F'; lra] | split; nra].
  Qed.

  Lemma reaches_along (h : R -> R) : (forall z, 0 < z -> 0 < h z) ->
    reaches (mean A (fun z => Rabs (z - h z))) (mean A (fun z => h z + - c * l (h z))).
  Proof.
    intros H. exists (fun f => mean A (fun z => f (z, h z))).
    split; [split; [|easy] | split; apply Rle_refl].
    apply integral_div; [apply HA|]. apply (integral_sum _ A snd (fun a => (fst a, h (fst a)))).
    intros a [T W]%HA. simpl. auto.
  Qed.

  (** Let each move land at 1 - d times its goal. That changes the cost and the excess by at most d
      times the mean goal. *)
  Lemma approaches_moves {T} (M : list T) (from goal weight bound : T -> R)
    (avg := fun f => sum (fun m => weight m * f m) M / sum weight M) :
    (forall m, In m M -> 0 <= weight m /\ 0 < from m /\ 0 < goal m /\ forall y, 0 < y < goal m ->
      l y <= bound m) ->
    0 < sum weight M -> (forall f, avg (fun m => f (from m)) = mean A f) ->
    approaches (avg (fun m => Rabs (from m - goal m))) (avg goal - c * avg bound).
  Proof.
    intros H W Source e He.
    assert (I : integral (fun m => In m M) avg).
    { apply integral_div; [easy|]. apply (integral_sum _ M weight (fun m => m)). intros m Hm.
      split; [now apply H | easy]. }
    assert (D := div_mul e (Rabs (avg goal) + 2 * e) ltac:(split_Rabs; lra)). set (d := e / _) in D.
    assert (Small : 0 < d < 1 /\ d * avg goal <= e) by (split_Rabs; repeat split; nra).
    exists (fun f => avg (fun m => f (from m, (1 - d) * goal m))). split; [split; [|easy] | split].
    - apply (integral_image _ _ _ _ I). intros m (_ & F & G & _)%H. simpl. split; nra.
    - apply Rle_trans with (avg (fun m => Rabs (from m - goal m) + d * goal m)).
      + apply I. intros m (_ & _ & G & _)%H. unfold apart. simpl. split_Rabs; nra.
      + rewrite (integral_plus _ _ I), (integral_scale _ _ I). lra.
    - apply Rle_trans with (avg (fun m => (1 - d) * goal m + - c * bound m)).
      + rewrite (integral_plus _ _ I), !(integral_scale _ _ I). lra.
      + apply I. intros m (_ & _ & G & B)%H. specialize (B ((1 - d) * goal m) ltac:(split; nra)).
        unfold excess. simpl. nra.
  Qed.

  (** A weight of s / Y goes to a far time Y, whose profit is about rate * Y. *)
  Lemma approaches_drift k g s rate K : approaches k g -> 0 <= s ->
    (forall T, exists Y, T <= Y /\ l Y <= rate * Y + K) ->
      approaches (k + s) (g + s * (1 - c * rate)).
  Proof.
    intros Near S Far e He. set (u := mean A (fun z => z) - (k + e / 2)). set (v := g - e / 2 + c * K).
    set (big := 2 * (Rabs u + Rabs v) / e).
    assert (Big : big * e = 2 * (Rabs u + Rabs v)) by now apply div_mul.
    assert (0 <= big) by (generalize (Rabs_pos u) (Rabs_pos v); nra).
    destruct (Far (1 + s + s * big)) as (Y & L & Ratio). assert (HY : 0 < Y) by nra.
    assert (D := div_mul s Y HY). set (d := s / Y) in D. assert (Share : 0 <= d <= 1) by (split; nra).
    assert (Little : d * (Rabs u + Rabs v) <= e / 2).
    { assert (d * big <= 1) by (apply (Rmult_le_reg_r Y); nra). nra. }
    assert (d * u <= e / 2 /\ d * v <= e / 2) as [U V]
      by (split; [generalize (Rle_abs u) (Rabs_pos v) | generalize (Rle_abs v) (Rabs_pos u)];
        clear - Little Share; nra).
    apply (reaches_mix d _ _ _ _ _ _ Share (Near (e / 2) ltac:(lra)) (reaches_along
      (fun _ => Y) (fun _ _ => HY))).
    - assert (Cost : mean A (fun z => Rabs (z - Y)) <= mean A (fun z => z) + Y).
      { apply div_le; [apply HA|]. unfold mean.
        rewrite Rmult_plus_distr_r, div_mul, <- weighted_const by apply HA.
        unfold weighted. rewrite <- sum_plus. apply sum_le. intros a [T W]%HA. split_Rabs; nra. }
      apply (Rmult_le_compat_l d) in Cost; [unfold u in U; lra | easy].
    - rewrite mean_constant by easy.
      apply (Rmult_le_compat_l (d * c)) in Ratio; [|now apply Rmult_le_pos].
      rewrite <- D. unfold v in V. lra.
  Qed.

  (** Mix in a share d of staying put. It keeps the excess positive, and saves d times the radius,
      which covers the overspending. *)
  Lemma approaches_exceeded k g eta : approaches k g -> k <= eta -> 0 < eta -> 0 < g ->
    exceeded (discrete A) l eta c.
  Proof.
    intros Near K Eta G. assert (Stay := reaches_along (fun z => z) (fun _ h => h)). cbv beta in Stay.
    replace (fun z => Rabs (z - z)) with (fun _ : R => 0) in Stay
      by (extensionality z; split_Rabs; lra).
    rewrite mean_constant in Stay by easy. set (g0 := mean A _) in Stay.
    assert (D := div_mul g (4 * (g + Rabs g0)) ltac:(split_Rabs; lra)). set (d := g / _) in D.
    assert (Small : 0 < d <= 1 / 4 /\ - g / 4 <= d * g0) by (split_Rabs; repeat split; nra).
    assert (exists e, 0 < e /\ e <= g / 2 /\ e <= d * eta) as (e & He & Half & Paid)
      by (exists (Rmin (g / 2) (d * eta)); unfold Rmin; destruct Rle_dec; repeat split; nra).
    destruct (reaches_mix d _ _ _ _ eta (g / 8) ltac:(lra) (Near e He) Stay) as (E & T & Cost & Gain);
      [nra..|].
    exists (fun f m => m = E (fun p => f (snd p))), (E snd), (E (fun p => l (snd p))).
    split; [|split; [now apply (transport_within A E) | repeat split]]; destruct T as [I First].
    - apply (integral_expectation _ (fun f => E (fun p => f (snd p))));
        [now apply (integral_image _ _ _ _ I)|].
      intros a. now rewrite (First (fun _ => a)), mean_constant.
    - unfold excess in Gain. rewrite (integral_plus _ _ I), (integral_scale _ _ I) in Gain. lra.
  Qed.
End Reach.
