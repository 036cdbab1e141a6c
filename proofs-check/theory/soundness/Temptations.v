(** The worst case within a radius, for every kind of schedule. Each kind is reduced to the same two
    things: its profit just before a time, and a bound on what a move can gain. *)
From Consched Require Export Duality Profits.
Open Scope R_scope.

Lemma doubling_schedule s proof lo hi : well_formed s = true -> bracket s proof = Some (lo, hi) ->
  exists t, profit_of s = ell t /\ 0 < Q2R lo <= t /\ t <= Q2R hi.
Proof.
  destruct s as [t|lambda| | | |]; [| |easy..]; cbn [well_formed bracket profit_of]; intros Formed.
  - intros [= <- <-]. passed. exists (Q2R t). split; [easy | lra].
  - destruct (around proof) as [a b]. destruct (less 0 a && _)%bool eqn:H; [|easy]. intros [= <- <-].
    apply andb_prop in H as [P (bits & _ & H)%existsb_exists]. passed.
    generalize (power_below_spec bits (1 - lambda)) (power_above_spec bits (1 - lambda)).
    autorewrite with reals.
    exists (pow2 (1 - Q2R lambda)). split; [now rewrite doubling_aligned | lra].
Qed.

(** The profit is at least lo / hi times that of the phase hi, so c shrinks by that factor. *)
Lemma doubling_tempts s proof c best z y : well_formed s = true ->
  doubling_best s c proof = Some best -> 0 <= Q2R c -> 0 <= Q2R (price proof) -> 0 < Q2R z -> 0 < y ->
  y - Q2R c * profit_of s y <= Q2R (best z) + Q2R (price proof) * Rabs (Q2R z - y).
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
  (forall goal y, 0 < y < Q2R goal -> profit_of s y <= Q2R (before goal)) /\
  Q2R (drift proof) = 0.
Proof.
  unfold doubling_losses. intros H Formed. destruct (bracket s proof) as [[lo hi]|] eqn:B; [|easy].
  apply doubling_schedule in B as (t & -> & Lo & Hi); [|easy].
  destruct (Qeq_bool _ 0) eqn:Still; [|easy]. injection H as <- <-. passed. split; [|easy].
  intros goal y Y. rewrite Q2R_mult. apply (ell_before_bound lo); lra.
Qed.

Lemma cells_and_ratio_spec g s A at_time r : grows g s -> cells_and_ratio g A = Some (at_time, r) ->
  encloses r (guarantee s) /\ forall a, In a A ->
    locates (g := g) (s := s) (at_time (fst a)) (Q2R (fst a)).
Proof.
  intros G (bits & H)%known_at. destruct (cells g bits A) eqn:C; [|easy].
  destruct (geometric_robustness g bits) eqn:R; [|easy]. injection H as <- <-.
  split; [apply (encloses_robustness G _ _ R) | apply (cells_spec G _ _ _ C)].
Qed.

(** Outside the cell of z, the gain is at most [slope] times the time, so the nearer finish bounds
    it. *)
Lemma geometric_tempts A g c price best a y : is_geometry g = true ->
  geometric_best A g c price = Some best ->
  0 <= Q2R c -> 0 <= Q2R price -> In a A -> 0 < y ->
  y - Q2R c * profit_of (Geometric g) y <= Q2R (best (fst a)) + Q2R price * Rabs (Q2R (fst a) - y).
Proof.
  intros [s G]%geometry_grows H C P Ha Y. assert (T := finish_of_pos G). cbn [profit_of].
  rewrite (cycle_gain G) by easy.
  unfold geometric_best in H. destruct (cells_and_ratio g A) as [[at_time r]|] eqn:E; [|easy].
  apply (cells_and_ratio_spec g s) in E as [[R1 R2] Cells]; [|easy]. set (slope := larger 0 _) in H.
  assert (Hr := guarantee_pos s). assert (Hb := base_above s).
  assert (Slope : 0 <= Q2R slope /\ 1 - Q2R c / guarantee s <= Q2R slope).
  { unfold slope. autorewrite with reals.
  split; [apply Rmax_l | refine (Rle_trans _ _ _ _ (Rmax_r _ _))].
    assert (Q2R c / Q2R (snd r) <= Q2R c / guarantee s) by (apply div_le_div; nra). lra. }
  clearbody slope. destruct (Qle_bool _ 0) eqn:Dear; [|easy]. injection H as <-. passed.
  autorewrite with reals.
  destruct (Cells a Ha) as [Z [_ Op] [[_ Cl] _] [[_ Pay] _] _]. set (z := Q2R (fst a)) in *.
  destruct (last_finish_spec s _ z T Z) as (Phase & B & B' & Gain). set (f := last_finish _ _ _) in *.
  assert (U := div_mul (Q2R c) _ Hr). assert (0 <= Q2R c / guarantee s) by nra.
  assert (Anywhere : y - Q2R c * gain s (finish_of g) y <= Q2R slope * y).
  { destruct (gain_spec s _ y T Y) as (_ & L & _). rewrite <- U at 1. nra. }
  set (stay := z + _). set (back := _ + - (Q2R price * z)). set (forth := _ + Q2R price * z).
  generalize (Rmax_l stay (Rmax back forth)) (Rmax_r stay (Rmax back forth)) (Rmax_l back forth)
    (Rmax_r back forth).
  generalize (Rmax stay (Rmax back forth)). generalize (Rmax back forth). unfold stay, back, forth.
  intros ? most Stay ? Back Forth.
  assert (Ahead : (Q2R slope - Q2R price) * (base s * f) + Q2R price * z <= most) by nra.
  destruct (Rlt_le_dec y f); [rewrite Rabs_pos_eq by lra; nra|].
  destruct (Rlt_le_dec y (base s * f)); [|rewrite Rabs_left by lra; nra].
  rewrite (gain_eq s _ (base s * f) y), <- Gain; [| easy | now apply in_phase_up | nra].
  assert (Here : z - Q2R c * gain s (finish_of g) z <= most) by nra.
  assert (End : base s * f - Q2R c * gain s (finish_of g) z <= Q2R slope * (base s * f)).
  { rewrite Gain. replace (Q2R c * _) with (Q2R c / guarantee s * (base s * f)) by lra. nra. }
  clear Stay Back Forth Anywhere U. split_Rabs; [destruct (Rle_dec 1 (Q2R price))|]; nra.
Qed.

Lemma geometric_loses g proof before rate : geometric_losses g proof = Some (before, rate) ->
  is_geometry g = true ->
  (forall m y, In m (moves proof) -> 0 < y < Q2R (snd (fst m)) ->
               profit_of (Geometric g) y <= Q2R (before (snd (fst m)))) /\ Q2R (drift proof) = 0.
Proof.
  intros H [s G]%geometry_grows. assert (T := finish_of_pos G). cbn [profit_of].
  rewrite (cycle_gain G) by easy.
  unfold geometric_losses in H. destruct (cells_and_ratio g _) as [[at_time r]|] eqn:E; [|easy].
  apply (cells_and_ratio_spec g s) in E as [[R _] Cells]; [|easy]. rewrite map_all_eq in Cells.
  destruct (Qeq_bool _ 0) eqn:Still; [|easy]. injection H as <- <-. passed. split; [|easy].
  intros m y M Y.
  destruct (Cells _ (in_map _ _ _ M)) as [Z [[_ Op] Op'] _ [_ Pay] _]. cbn [fst] in *.
  destruct (last_finish_spec s _ _ T Z) as (Phase & B & B' & Gain).
  destruct (le_spec (snd (fst m)) (fst (opens (at_time (snd (fst m)))))).
  - apply (Rle_trans _ _ _ (gain_before s _ _ y T Phase ltac:(lra))). rewrite Q2R_quotient.
    apply div_le_div; nra.
  - refine (Rle_trans _ _ _ _ Pay). rewrite Gain.
    apply gain_before; [easy | apply in_phase_up; [apply s | easy] | lra].
Qed.

Lemma meets_spec s a b : meets s a b = true -> Q2R a <= Q2R b.
Proof. destruct s; cbn [meets]; intros; passed; lra. Qed.

Section Attacks.
  Variables (A : advice) (s : described).
  Hypotheses (HA : proper A) (Formed : well_formed s = true).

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
    y - Q2R c * profit_of s y <= Q2R (best (fst a)) + Q2R (price proof) * Rabs (Q2R (fst a) - y).
  Proof.
    intros H C P Ha Y. destruct (proj2 HA a Ha) as [Z _].
    assert (Profits := profits_spec A s HA Formed).
    unfold temptation in H. destruct s as [t|lambda|l|r l|g|k].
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
    - now apply (geometric_tempts A g c).
    - cbn [profit_of]. set (cs := agenda_corners k) in *.
      destruct (profits A _) as [[p e]|] eqn:Known; [|now destruct Qle_bool, far_line as [[]|]].
      cbn [profits] in Known. destruct (forallb _ A) eqn:Within; [|easy].
      specialize (Profits _ _ eq_refl a Ha).
      injection Known as Ep <-. clear Ep. rewrite Q2R_int, pow2_0, Rmult_1_l in Profits.
      cbn [profit_of] in Profits.
      apply (proj1 (forallb_forall _ _) Within), described_known in Ha. cbv zeta in H.
      set (near := fun z => larger _ _) in H.
      assert (Near : 1 <= Q2R (price proof) \/ y < horizon k \/ y <= Q2R (fst a) ->
        y - Q2R c * agenda_profit k y <=
          Q2R (near (fst a)) + Q2R (price proof) * Rabs (Q2R (fst a) - y)).
      { unfold near. autorewrite with reals. rewrite Profits.
        apply (stairs_temptation _ _ _ (least_served_mono (agenda_runs k Formed)) (horizon_known k) cs);
          [now apply agenda_stairs | easy | easy | lra | easy | apply Rmax_l|].
        intros corner I. exact (Rle_trans _ _ _ (best_corner_spec c _ cs corner _ P I) (Rmax_r _ _)). }
      destruct (Qle_bool 1 _) eqn:Dear;
        [injection H as <-; apply le_true in Dear; rewrite Q2R_int in Dear; auto|].
      destruct (far_line k) as [[beta K]|] eqn:Line; [|easy].
      destruct (Qle_bool _ 0) eqn:Slope in H; [|easy].
      injection H as <-. rewrite Q2R_larger. destruct (Rlt_le_dec y (horizon k)) as [|Far].
      + refine (Rle_trans _ _ _ (Near _) (Rplus_le_compat_r _ _ _ (Rmax_l _ _))). auto.
      + refine (Rle_trans _ _ _ _ (Rplus_le_compat_r _ _ _ (Rmax_r _ _))).
        destruct (far_line_spec k _ _ Formed Line) as (R & Kept & _). specialize (Kept y Far).
        clear Dear. passed. autorewrite with reals. generalize (div_mul (Q2R c) _ R).
        revert Slope. generalize (Q2R c / Q2R beta). intros u Slope U. assert (0 <= u) by nra.
        assert (u * (y - Q2R K) <= Q2R c * agenda_profit k y) by (rewrite <- U; nra).
        assert (y - Q2R (fst a) <= Rabs (Q2R (fst a) - y)) by (split_Rabs; lra). nra.
  Qed.

  Lemma capped_spec radius c proof : capped_by A s radius c proof = true ->
    ~ exceeded (discrete (reals A)) (profit_of s) (Q2R radius) (Q2R c).
  Proof.
    unfold capped_by. destruct (temptation _ _ _ _) as [best|] eqn:T; intros [H M]%andb_prop; passed;
      [|easy].
    apply meets_spec in M. autorewrite with reals in M.
    apply (not_exceeded A (profit_of s) _ _ (Q2R (price proof)) best); try easy;
      [|rewrite Q2R_weight in M; lra].
    intros a y. now apply temptation_spec.
  Qed.

  (** * The worst case from below *)

  (** Far out, a finite list earns a constant. A steady schedule earns 1 / beta of the times shortly
      before its finishes. *)
  Lemma losses_spec proof before rate : losses s proof = Some (before, rate) ->
    (forall m y, In m (moves proof) -> 0 < y < Q2R (snd (fst m)) ->
                 profit_of s y <= Q2R (before (snd (fst m)))) /\
    (Q2R (drift proof) = 0 \/ exists K, forall T, exists Y, T <= Y /\
      profit_of s Y <= Q2R rate * Y + K).
  Proof.
    intros H. unfold losses in H. destruct s as [t|lambda|l|r l|g|k].
    1, 2: apply doubling_loses in H as [Before Still]; eauto.
    - apply are_lengths_spec in Formed. injection H as <- <-. split; [intros m y _ Y | right].
      + apply (staircase_before _ (length l)); auto using listed_nonneg, stopping_follows, listed_stops.
      + exists (longest (listed (map Q2R l)) (length l)). intros T. exists (Rabs T).
        split; [apply Rle_abs|].
        rewrite Q2R_int, Rmult_0_l, Rplus_0_l. now apply listed_stops, Rabs_pos.
    - destruct (continued_formed r l Formed) as (L & Go & Hx). assert (F := going_on_follows r l).
      destruct (forallb _ _) eqn:Within; [|easy]. cbn [profit_of]. set (x := continued _ _) in *.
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
    - apply geometric_loses in H as [Before Still]; auto.
    - unfold agenda_losses in H. destruct (forallb _ _) eqn:Within; [|easy]. cbn [profit_of].
      destruct (match afterwards k with Ends => _ | _ => _ end) as [q|] eqn:Rate in H; [|easy].
      injection H as <- <-.
      assert (Mono := least_served_mono (agenda_runs k Formed)). assert (S := agenda_stairs k Formed).
      split.
      + intros m y M Y. apply (stairs_before _ _ _ Mono _ _ _ S); [lra | | lra].
        now apply described_known, (proj1 (forallb_forall _ _) Within).
      + destruct (afterwards k) eqn:Rule.
        { right. injection Rate as <-. exists (agenda_profit k (horizon k)). intros T.
          exists (Rmax T (horizon k)). split; [apply Rmax_l|].
          rewrite (proj2 (stairs_top _ _ _ (horizon_known k) _ _ S)), Q2R_int;
            [lra | apply Rmax_r | now left]. }
        all: destruct (far_line k) as [[beta K]|] eqn:Line;
          [right; injection Rate as <- | left; destruct (Qeq_bool _ 0) eqn:Still; [now passed | easy]];
          exists ((1 - Q2R K) / Q2R beta); intros T; rewrite Q2R_inverse;
          destruct (far_line_spec k _ _ Formed Line) as (_ & _ & Far), (Far (T + 1)) as (u & L & U);
          exists (u - 1); specialize (U (u - 1)); lra.
  Qed.

  (** The listed moves are approached by true ones, the drift is added to them, and what they gain
      over c is positive. *)
  Lemma after_moves_spec radius proof time gain c : after_moves A s radius proof = Some (time, gain) ->
    0 < Q2R time /\ (0 <= c -> c * Q2R gain < Q2R time ->
      exceeded (discrete (reals A)) (profit_of s) (Q2R radius) c).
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
    assert (Near := approaches_moves (reals A) (profit_of s) c C M (fun m => Q2R (fst (fst m)))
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
End Attacks.
