(** Every claim that the checker of format 2 accepts is true. Each kind of schedule is reduced to the
    same three things: its profit at the atoms, its profit just before a time, and a bound on what a
    move can gain. *)
From Consched Require Export Duality Powers Staircases.
Open Scope R_scope.

Lemma doubling_schedule s proof lo hi : well_formed s = true -> bracket s proof = Some (lo, hi) ->
  exists t, schedule_of s = aligned t /\ 0 < Q2R lo <= t /\ t <= Q2R hi.
Proof.
  destruct s as [t|lambda| |]; [| |easy..]; cbn [well_formed bracket schedule_of]; intros Formed.
  - intros [= <- <-]. passed. exists (Q2R t). split; [easy | lra].
  - destruct (around proof) as [a b]. destruct (less 0 a && _)%bool eqn:H; [|easy]. intros [= <- <-].
    apply andb_prop in H as [P (bits & _ & H)%existsb_exists]. passed.
    generalize (power_below_spec bits (1 - lambda)) (power_above_spec bits (1 - lambda)).
    autorewrite with reals.
    exists (pow2 (1 - Q2R lambda)). split; [apply doubling_aligned | lra].
Qed.

(** The profit is at least lo / hi times that of the phase hi, so c shrinks by that factor. *)
Lemma doubling_tempts s proof c best z y : well_formed s = true ->
  doubling_best s c proof = Some best -> 0 <= Q2R c -> 0 <= Q2R (price proof) -> 0 < Q2R z -> 0 < y ->
  y - Q2R c * profit (schedule_of s) y <= Q2R (best z) + Q2R (price proof) * Rabs (Q2R z - y).
Proof.
  unfold doubling_best. intros Formed H C P Z Y.
  destruct (bracket s proof) as [[lo hi]|] eqn:B; [|easy].
  apply doubling_schedule in B as (t & -> & Lo & Hi); [|easy].
  destruct (_ && _)%bool eqn:Tests in H; [|easy]. injection H as <-. passed. autorewrite with reals.
  rewrite Q2R_profit by lra. set (c' := Q2R c * _ / _) in *.
  assert (E : c' * Q2R hi = Q2R c * Q2R lo) by (apply div_mul; lra). assert (0 <= c') by nra.
  apply Rle_trans with (y - c' * ell (Q2R hi) y).
  - generalize (height_falls t (Q2R hi) y ltac:(lra) Y) (ell_pos (Q2R hi) y ltac:(lra) Y). intros F G.
    assert (L : Q2R lo * ell (Q2R hi) y <= Q2R hi * ell t y) by nra.
    apply (Rmult_le_compat_l (Q2R c)) in L; [|easy]. rewrite <- Rmult_assoc, <- E in L.
    apply (Rmult_le_reg_l (Q2R hi)); lra.
  - apply doubling_temptation; try lra;
      [refine (Rle_trans _ _ _ _ (Rmax_l _ _)); lra | refine (Rle_trans _ _ _ _ (Rmax_r _ _))..];
      [refine (Rle_trans _ _ _ _ (Rmax_l _ _)) | refine (Rle_trans _ _ _ _ (Rmax_r _ _))]; lra.
Qed.

Lemma doubling_loses s proof before rate : doubling_losses s proof = Some (before, rate) ->
  well_formed s = true ->
  (forall goal y, 0 < y < Q2R goal -> profit (schedule_of s) y <= Q2R (before goal)) /\
  Q2R (drift proof) = 0.
Proof.
  unfold doubling_losses. intros H Formed. destruct (bracket s proof) as [[lo hi]|] eqn:B; [|easy].
  apply doubling_schedule in B as (t & -> & Lo & Hi); [|easy].
  destruct (Qeq_bool _ 0) eqn:Still; [|easy]. injection H as <- <-. passed. split; [|easy].
  intros goal y Y. rewrite Q2R_mult. apply (ell_before_bound lo); lra.
Qed.

Lemma listed_stops l : lengths (map Q2R l) -> stops (listed (map Q2R l)) (length l).
Proof. intros H T HT. rewrite <- (map_length Q2R). now apply listed_stays. Qed.

Lemma continued_formed r l : well_formed (Continued r l) = true ->
  lengths (map Q2R l) /\ can_go_on r l = true /\ forall i, 0 <= continued (Q2R r) (map Q2R l) i.
Proof.
  intros [L%are_lengths_spec Go]%andb_prop. do 2 (split; [easy|]). intros i.
  now apply Rlt_le, going_on_pos.
Qed.

Lemma continued_unbounded r l T (x := continued (Q2R r) (map Q2R l)) :
  well_formed (Continued r l) = true ->
  exists k, (length l <= k)%nat /\ T < spent x k.
Proof.
  intros (L & Go & Hx)%continued_formed.
  apply (spent_unbounded x _ (longest x (length l))); [now apply ending_spec | easy|].
  intros i I. generalize (going_on_step r l L Go i I) (longest_mono x _ _ I). unfold x. lra.
Qed.

Section Claims.
  Variables (A : advice) (s : described).
  Hypotheses (HA : proper A) (Formed : well_formed s = true).
  Notation X := (schedule_of s).

  Lemma profits_spec p e : profits A s = Some (p, e) -> computes A p (pow2 (Q2R e)) X.
  Proof.
    destruct s as [t|lambda|l|r l]; cbn [profits schedule_of].
    - intros [= <- <-] a [Z _]%HA. apply less_true in Formed.
      rewrite Q2R_int, pow2_0, Q2R_profit in *; lra.
    - destruct (scaled_profit _ _ _) eqn:E; [|easy]. intros [= <- <-].
      now apply scaled_profit_computes in E.
    - intros [= <- <-] a [Z _]%HA. apply are_lengths_spec in Formed. rewrite Q2R_int, pow2_0, Rmult_1_l.
      apply (staircase_at _ (length l)); auto using listed_nonneg, stopping_follows, listed_stops.
    - destruct (forallb _ A) eqn:Within; [|easy]. intros [= <- <-] a Ha.
      rewrite Q2R_int, pow2_0, Rmult_1_l.
      assert (F := going_on_follows r l).
      apply (staircase_at _ (length l)); [now apply continued_formed | easy | now apply HA | right].
      rewrite <- (proj1 (follows_end _ _ _ _ F)).
      now apply less_true, (proj1 (forallb_forall _ _) Within).
  Qed.

  Lemma has_profit_spec o p k : 0 < k -> computes A p k X ->
    has_profit o A p = true <-> profitable o A X.
  Proof.
    intros K C. assert (Sign : forall v, 0 < k * v <-> 0 < v) by (split; nra).
    destruct o; cbn [has_profit profitable];
      [now rewrite less_true, Q2R_int, (computes_weigh _ _ _ _ C) | ..];
      rewrite forallb_forall; split; intros H a Ha; generalize (H a Ha);
        now rewrite less_true, Q2R_int, C, Sign.
  Qed.

  Lemma profitable_scores o Y : profitable o A Y -> scores o A Y (score o A Y).
  Proof.
    destruct o; [|easy..]. intros P. assert (W := proj2 (proper_atoms A HA)). simpl in P.
    do 2 eexists. repeat split; [now apply Rdiv_lt_0_compat | unfold score, mean_ratio; field; lra].
  Qed.

  Lemma acceleration_spec q : keeps_ratio s q <-> Q2R (acceleration s) <= q.
  Proof.
    destruct s as [t|lambda|l|r l]; cbn [keeps_ratio acceleration schedule_of].
    1, 2: rewrite Q2R_int; apply doubling_ratio.
    - now apply stopping_ratio, are_lengths_spec.
    - apply going_on_ratio; now apply (continued_formed r).
  Qed.

  (** * The worst case from above *)

  Lemma corners_tempt x n cs c price (p : Q -> Q) z y : (forall i, 0 <= x i) -> follows x n O cs ->
    0 < Q2R z -> 0 < y -> 0 <= Q2R c -> 0 <= Q2R price -> Q2R (p z) = earned x (Q2R z) ->
    stops x n \/ Q2R z < spent x (S n) ->
    1 <= Q2R price \/ Q2R z < spent x (S n) /\ loses_far_out x n (Q2R c) (Q2R price) ->
    y - Q2R c * earned x y <=
    Q2R (larger (add z (- (c * p z))) (scan less (best_corner c price cs) z)) +
    Q2R price * Rabs (Q2R z - y).
  Proof.
    intros Hx F Z Y C P E. autorewrite with reals. rewrite E.
    apply staircase_temptation; try easy; [apply Rmax_l|].
    intros k K. destruct (follows_each _ _ _ _ F k) as (corner & I & <- & <-); [lia|].
    exact (Rle_trans _ _ _ (best_corner_spec c price cs corner z P I) (Rmax_r _ _)).
  Qed.

  (** A finite list stops earning, and needs a price of 1. A continued one is read only up to its
      last corner, and may have a lower price if it is steady. *)
  Lemma temptation_spec c proof best a y : temptation A s c proof = Some best ->
    0 <= Q2R c -> 0 <= Q2R (price proof) -> In a A -> 0 < y ->
    y - Q2R c * profit X y <= Q2R (best (fst a)) + Q2R (price proof) * Rabs (Q2R (fst a) - y).
  Proof.
    intros H C P Ha Y. destruct (proj2 HA a Ha) as [Z _].
    assert (Profits := profits_spec).
    unfold temptation in H. destruct s as [t|lambda|l|r l].
    1, 2: now apply (doubling_tempts _ proof c).
    - apply are_lengths_spec in Formed. cbn [profits] in *. destruct (Qle_bool 1 _) eqn:Dear; [|easy].
      injection H as <-. passed. specialize (Profits _ _ eq_refl a Ha).
      rewrite Q2R_int, pow2_0, Rmult_1_l in Profits.
      apply (corners_tempt _ (length l)); auto using listed_nonneg, stopping_follows, listed_stops.
    - destruct (continued_formed r l Formed) as (L & Go & Hx). assert (F := going_on_follows r l).
      cbn [profits] in *. destruct (forallb _ A) eqn:Within; [|easy].
      destruct (_ || _)%bool eqn:Dear; [|easy]. injection H as <-.
      specialize (Profits _ _ eq_refl a Ha). rewrite Q2R_int, pow2_0, Rmult_1_l in Profits.
      apply (proj1 (forallb_forall _ _) Within), less_true in Ha.
      rewrite (proj1 (follows_end _ _ _ _ F)) in Ha.
      apply (corners_tempt _ (length l)); auto.
      apply Bool.orb_prop in Dear as [Dear|Dear]; [passed; now left | right].
      destruct (steady_ratio r l) as [beta|] eqn:Steady; [|easy]. passed. split; [easy | split].
      + intros T. destruct (continued_unbounded r l T Formed) as (k & _ & K). now exists k.
      + destruct (steady_line r l L Go beta Steady) as (_ & K & Line). now exists (Q2R beta), K.
  Qed.

  Lemma capped_spec radius c proof : capped_by A s radius c proof = true ->
    ~ exceeded (discrete (reals A)) X (Q2R radius) (Q2R c).
  Proof.
    unfold capped_by. destruct (temptation _ _ _ _) as [best|] eqn:T; intros H; passed; [|easy].
    apply (not_exceeded A X _ _ (Q2R (price proof)) best); try easy; [|rewrite Q2R_weight in H; lra].
    intros a y. now apply temptation_spec.
  Qed.

  (** * The worst case from below *)

  (** Far out, a finite list earns a constant. A steady schedule earns 1 / beta of the times shortly
      before its finishes. *)
  Lemma losses_spec proof before rate : losses s proof = Some (before, rate) ->
    (forall m y, In m (moves proof) -> 0 < y < Q2R (snd (fst m)) ->
                 profit X y <= Q2R (before (snd (fst m)))) /\
    (Q2R (drift proof) = 0 \/ exists K, forall T, exists Y, T <= Y /\ profit X Y <= Q2R rate * Y + K).
  Proof.
    intros H. unfold losses in H. destruct s as [t|lambda|l|r l].
    1, 2: apply doubling_loses in H as [Before Still]; eauto.
    - apply are_lengths_spec in Formed. injection H as <- <-. split; [intros m y _ Y | right].
      + apply (staircase_before _ (length l)); auto using listed_nonneg, stopping_follows, listed_stops.
      + exists (longest (listed (map Q2R l)) (length l)). intros T. exists (Rabs T).
        split; [apply Rle_abs|].
        rewrite Q2R_int, Rmult_0_l, Rplus_0_l. now apply listed_stops, Rabs_pos.
    - destruct (continued_formed r l Formed) as (L & Go & Hx). assert (F := going_on_follows r l).
      destruct (forallb _ _) eqn:Within; [|easy]. cbn [schedule_of]. set (x := continued _ _) in *.
      assert (Before : forall m y, In m (moves proof) -> 0 < y < Q2R (snd (fst m)) ->
                       earned x y <=
                       Q2R (scan Qle_bool (staircase Qle_bool (going_on r l)) (snd (fst m)))).
      { intros m y M Y. apply (staircase_before _ (length l)); try easy. right.
        rewrite <- (proj1 (follows_end _ _ _ _ F)).
        now apply le_true, (proj1 (forallb_forall _ _) Within). }
      destruct (Qeq_bool _ 0) eqn:Still; [injection H as <- <-; passed; auto|].
      destruct (steady_ratio r l) as [beta|] eqn:Steady; [|easy]. injection H as <- <-.
      split; [easy | right].
      destruct (steady_line r l L Go beta Steady) as (B & K & Line).
      assert (P := going_on_pos r l L Go O).
      fold x in Line, P. exists ((x O - K) / Q2R beta). intros T.
      destruct (continued_unbounded r l (Rabs T + x O) Formed) as (k & N & Far). fold x in Far.
      exists (spent x (S k) - x O). assert (Hk := Hx k). split; [simpl; split_Rabs; lra|].
      apply Rle_trans with (longest x k); [apply earned_before; [easy | simpl; split_Rabs; lra]|].
      rewrite Q2R_inverse, (Line k N). right. field. lra.
  Qed.

  (** The listed moves are approached by true ones, the drift is added to them, and what they gain
      over c is positive. *)
  Lemma after_moves_spec radius proof time gain c : after_moves A s radius proof = Some (time, gain) ->
    0 < Q2R time /\ (0 <= c -> c * Q2R gain < Q2R time ->
      exceeded (discrete (reals A)) X (Q2R radius) c).
  Proof.
    unfold after_moves. rewrite map_all_eq. set (M := moves proof).
    destruct (_ && _)%bool eqn:Tests; [|easy].
    destruct (losses s proof) as [[before rate]|] eqn:Losses; [|easy].
    apply losses_spec in Losses as [Before Drift].
    destruct (less 0 (_ + _)) eqn:Time; [|easy]. intros [= <- <-].
    split; [apply less_true in Time; now rewrite Q2R_int in Time|].
    clear Time. repeat (apply andb_prop in Tests as [Tests ?]).
    match goal with H : same_data _ _ = true |- _ => apply same_data_means in H
      as (Sources & _ & Same) end.
    match goal with H : forallb _ _ = true |- _ => rewrite forallb_forall in H; rename H into Goals end.
    assert (Avg : forall (f : Q * Q * Q -> Q) g, (forall m, Q2R (f m) = g m) ->
      Q2R (total (fun m => snd m * f m)%Q M) = sum (fun m => Q2R (snd m) * g m) M).
    { intros f g E. rewrite Q2R_total. apply sum_ext. intros. now rewrite Q2R_mult, E. }
    intros C. assert (At := proper_atoms A HA).
    assert (Near := approaches_moves (reals A) X c C M (fun m => Q2R (fst (fst m)))
      (fun m => Q2R (snd (fst m)))
                      (fun m => Q2R (snd m)) (fun m => Q2R (before (snd (fst m))))).
                      cbv beta zeta in Near.
    passed. autorewrite with reals.
    rewrite (Avg (fun m => Qabs _) (fun m => Rabs (Q2R (fst (fst m)) - Q2R (snd (fst m))))) in *
      by (intros; now autorewrite with reals).
    rewrite !(Avg _ _ (fun _ => eq_refl)), Q2R_total in *. intros Gain.
    unshelve epose proof (Near _ _ _) as Moved; clear Near.
    - intros m Hm. destruct (proj2 Sources _ (in_map (fun m => (fst (fst m), snd m)) _ _ Hm)) as [Z W].
      specialize (Goals m Hm). passed. repeat split; auto. now apply Rlt_le.
    - generalize (proj2 (proper_atoms _ Sources)). unfold reals. now rewrite !sum_map.
    - intros f. rewrite <- Same. unfold mean, weighted, reals. now rewrite !sum_map.
    - destruct Drift as [Still|[K Far]].
      + apply (approaches_exceeded _ _ _ At _ _ _ Moved); rewrite Still in *; lra.
      + apply (approaches_drift _ _ _ At C _ _ (Q2R (drift proof)) (Q2R rate) K) in Moved; [|easy..].
        apply (approaches_exceeded _ _ _ At _ _ _ Moved); lra.
  Qed.
End Claims.

Lemma optimal_spec o A t (B := map_all snd (sort (map_all (fun a => (phase_of (fst a), a)) A))) :
  proper A -> 0 < Q2R t -> rising 1 B = true -> unbeaten o B t (value o B t) = true ->
    holds A (Phase t) (Optimal o).
Proof.
  intros HA Ht R U. destruct (permuted_alike A B HA) as [HB Alike].
  { unfold B. now rewrite !map_all_eq, sort_permutes, map_map, map_id. }
  apply unbeaten_iff in U; auto using Q2R_value. split; [now apply aligned_robust|].
  exists (Q2R (value o B t)). split.
  - now apply (alike_scores _ _ _ _ _ Alike), value_scores.
  - intros Y v HY H. now apply (U Y v HY), (alike_scores _ _ _ _ _ Alike).
Qed.

(** The member that earns most has the least consistency. *)
Lemma member_spec A lambda n j p : proper A -> (0 <= j < n)%Z -> Q2R lambda * IZR n = IZR j ->
  scaled_profit A lambda precisions = Some p -> best_member n j (weigh A p) A = true ->
  holds A (Lambda lambda) (BestMember n).
Proof.
  intros HA J E P%scaled_profit_computes Best; [|easy]. assert (N : 0 < IZR n) by (apply IZR_lt; lia).
  assert (L : Q2R lambda = IZR j / IZR n) by (rewrite <- E; field; lra).
  assert (At := proper_atoms A HA).
  assert (Member : forall k, portfolio (Z.to_nat n) k = doubling (IZR (Z.of_nat k) / IZR n))
    by (intros k; unfold portfolio; now rewrite !INR_IZR_INZ, Z2Nat.id by lia).
  exists (Z.to_nat j), (mean_ratio (reals A) (doubling (Q2R lambda))). cbn [schedule_of].
  split; [lia|]. split; [now rewrite Member, Z2Nat.id, L|].
  split; [apply discrete_consistency; auto using doubling_robust|].
  intros k w K. rewrite Member. intros ->%discrete_consistency; auto using doubling_robust.
  apply mean_ratio_le; auto using doubling_robust. rewrite L, !doubling_aligned.
  apply (Rmult_le_reg_l 4); [lra|].
  apply (best_member_spec A n j (weigh A p)); try easy; [|lia].
  rewrite (computes_weigh _ _ _ _ P), L, doubling_aligned. lra.
Qed.

(** Each kind of claim is one of the lemmas above. *)
Lemma claim_true A s c : check_claim A s c = true -> proper A /\ holds A s c.
Proof.
  unfold check_claim. intros [[HA%advice_proper Formed]%andb_prop H]%andb_prop. split; [easy|].
  destruct c as [o q e|o|o|n|r|first r|radius low high proof|radius proof].
  - destruct (profits A s) as [[p exponent]|] eqn:P; [|easy]. apply profits_spec in P; [|easy..].
    apply andb_prop in H as [[Has E]%andb_prop V]. passed.
    apply (has_profit_spec A s o p _ (pow2_pos _) P) in Has.
    split; [easy|]. rewrite V, E, (Q2R_ratio o A p _ _ (pow2_pos _) P). now apply profitable_scores.
  - destruct (profits A s) as [[p exponent]|] eqn:P; [|easy]. apply profits_spec in P; [|easy..].
    intros Has%(has_profit_spec A s o p _ (pow2_pos _) P). now rewrite Has in H.
  - destruct s as [t| | |]; [|easy..]. apply andb_prop in H as [R U]. simpl in Formed. passed.
    now apply optimal_spec.
  - destruct s as [|lambda| |]; try easy. cbv zeta in H. set (j := Qfloor _) in H.
    destruct (scaled_profit _ _ _) as [p|] eqn:P; passed; [|easy].
    apply (member_spec A lambda n j p); easy || lia.
  - intros q. passed. rewrite H. now apply acceleration_spec.
  - destruct s as [| | |g l]; try easy. passed. eexists. split; [reflexivity|].
    split; [|now apply (acceleration_spec (Continued g l))]. destruct l; [easy | assumption].
  - destruct (after_moves _ _ _ _) as [[time gain]|] eqn:Moves; [|easy]. passed.
    split; [|now apply capped_spec in H].
    intros v V. destruct (after_moves_spec A s HA Formed _ _ _ _ v Moves) as [T Exceeded].
    assert (0 < Q2R gain) by nra. apply Exceeded; nra.
  - destruct (after_moves _ _ _ _) as [[time gain]|] eqn:Moves; [|easy]. passed.
    intros v V. destruct (after_moves_spec A s HA Formed _ _ _ _ v Moves) as [T Exceeded].
    apply Exceeded; nra.
Qed.
