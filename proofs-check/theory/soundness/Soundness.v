(** Every claim of formats 2 and 3 that the checker accepts is true. *)
From Consched Require Export Temptations Stretching Interpolation.
Open Scope R_scope.

(** Each figure is monotone in the budgets, so it lies between its values at their bounds. *)
Section Budgets.
  Variables (A : advice) (l : R -> R) (least most : Q -> Q).
  Hypothesis HA : proper A.
  Hypothesis Around : forall a, In a A ->
    0 <= Q2R (least (fst a)) <= l (Q2R (fst a)) /\ l (Q2R (fst a)) <= Q2R (most (fst a)).

  Lemma weigh_below (f : Q -> Q) h : (forall a, In a A -> Q2R (f (fst a)) <= h (Q2R (fst a))) ->
    Q2R (weigh A f) <= weighted (reals A) h.
  Proof.
    intros H. unfold weigh, weighted, reals. rewrite Q2R_total, sum_map. apply sum_le. intros a Ha.
    generalize (H a Ha) (proj2 HA a Ha). rewrite Q2R_mult. simpl. nra.
  Qed.

  Lemma weigh_above (f : Q -> Q) h : (forall a, In a A -> h (Q2R (fst a)) <= Q2R (f (fst a))) ->
    weighted (reals A) h <= Q2R (weigh A f).
  Proof.
    intros H. unfold weigh, weighted, reals. rewrite Q2R_total, sum_map. apply sum_le. intros a Ha.
    generalize (H a Ha) (proj2 HA a Ha). rewrite Q2R_mult. simpl. nra.
  Qed.

  Lemma earned_between : Q2R (weigh A least) <= weighted (reals A) l <= Q2R (weigh A most).
  Proof. split; [apply weigh_below | apply weigh_above]; intros a Ha; now apply Around. Qed.

  Lemma profit_between o : (has_profit o A least = true -> profitable o A l) /\
                           (profitable o A l -> has_profit o A most = true).
  Proof.
    destruct o; cbn [has_profit profitable];
      [rewrite !less_true, Q2R_int; generalize earned_between; lra | ..];
      rewrite !forallb_forall; split; intros H a Ha; generalize (H a Ha) (Around a Ha);
        rewrite less_true, Q2R_int; lra.
  Qed.

  Lemma ratio_bounds o : has_profit o A least = true ->
    Q2R (ratio o A most) <= score_of o A l <= Q2R (ratio o A least).
  Proof.
    intros P. assert (At := proper_atoms A HA).
    assert (Each : forallb (fun a => less 0 (least (fst a))) A = true -> forall a, In a A ->
      let z := fst a in Q2R (z / most z) <= Q2R z / l (Q2R z) <= Q2R (z / least z)).
    { intros H a Ha z. generalize (Around a Ha) (proj2 HA a Ha).
    apply (proj1 (forallb_forall _ _) H) in Ha. clear H.
      passed. fold z in Ha |- *. rewrite !Q2R_quotient. intros. split; apply div_le_div; nra. }
    destruct o; cbn [ratio score_of has_profit] in *.
    - clear Each. passed. rewrite !Q2R_quotient, (Q2R_weigh A (fun z => z) (fun z => z)) by easy.
      generalize earned_between (weighted_pos _ (fun z => z) At (fun _ h => h)). intros.
      split; apply div_le_div; nra.
    - rewrite !(Q2R_gathered Worst). unfold worst_of, reals. rewrite !map_map.
      replace (fold_right Rmax 0 _) with (joined Worst (fun a : Q * Q =>
        Q2R (fst a) / l (Q2R (fst a))) A)
        by (clear; induction A; simpl in *; congruence).
      split; apply joined_le; intros a Ha; now apply Each.
    - rewrite !Q2R_quotient, Q2R_weight.
      split; (apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat, At|]);
        [apply weigh_below | apply weigh_above]; intros a Ha; now apply Each.
  Qed.

  Lemma quality_bounds rows (mean :=
    fun p => Q2R (weigh A (fun z => quality_at rows (p z)) / total snd A))
    (v := weighted (reals A) (fun z => quality (reals rows) (l z)) / sum snd (reals A)) :
    is_curve rows = true -> mean least <= v <= mean most \/ mean most <= v <= mean least.
  Proof.
    unfold mean, v. rewrite !Q2R_quotient, Q2R_weight.
    intros [Way|Way]%curve_monotone; [left | right];
      (split; (apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat, proper_atoms, HA|]);
       [apply weigh_below | apply weigh_above]; intros a Ha%Around; rewrite Q2R_quality; apply Way;
         lra).
  Qed.
End Budgets.

Lemma by_budgets_spec A s overhead decide (l := budget overhead (profit_of s)) :
  proper A -> well_formed s = true -> by_budgets A s overhead decide = true ->
  exists least most, decide least most = Some true /\ forall a, In a A ->
    0 <= Q2R (least (fst a)) <= l (Q2R (fst a)) /\ l (Q2R (fst a)) <= Q2R (most (fst a)).
Proof.
  intros HA Formed (bits & H)%settled_at. destruct (enclosed A s bits) as [p|] eqn:E; [|easy].
  do 2 eexists. split; [exact H|]. intros a B%(enclosed_spec A s HA Formed _ _ _ E).
  unfold l, budget, budget_of. autorewrite with reals. unfold Rmax. repeat destruct Rle_dec; lra.
Qed.

Lemma ratio_between_spec s low high : well_formed s = true -> ratio_between s low high = true ->
  exists r, Q2R low <= r <= Q2R high /\ forall q, keeps_ratio s q <-> r <= q.
Proof.
  intros Formed (bits & H)%settled_at. destruct (acceleration s bits) as [a|] eqn:E; [|easy].
  apply acceleration_spec in E as (r & B & R); [|easy]. exists r.
  split; [apply (lies_between_spec _ _ _ _ _ H); now left | easy].
Qed.

Lemma ratio_at_most s q : well_formed s = true -> ratio_between s 0 q = true -> keeps_ratio s (Q2R q).
Proof. intros Formed (r & B & R)%ratio_between_spec; [now apply R | easy]. Qed.

Lemma serves_by_spec a first : is_agenda a = true -> 0 <= Q2R first -> serves_by a first = true ->
  0 < agenda_profit a (Q2R first).
Proof.
  intros Formed P H%less_true. set (z := if Qle_bool _ _ then _ else _) in H.
  assert (Z : 0 <= Q2R z <= Q2R first /\ Q2R z <= horizon a).
  { generalize (proj1 (maximum_spec due (unrolled a))). unfold z.
  destruct (le_spec first (maximum due (unrolled a))); lra. }
  rewrite Q2R_int, (stairs_at _ _ _ _ _ (agenda_stairs a Formed)) in H by (easy || now right).
  now apply (Rlt_le_trans _ _ _ H), (least_served_mono (agenda_runs a Formed)).
Qed.

Lemma optimal_spec o A t (B := map_all snd (sort (map_all (fun a => (phase_of (fst a), a)) A))) :
  proper A -> 0 < Q2R t -> rising 1 B = true -> unbeaten o B t (value o B t) = true ->
    holds A (Phase t) (Optimal o).
Proof.
  intros HA Ht R U. destruct (permuted_alike A B HA) as [HB Alike].
  { unfold B. now rewrite !map_all_eq, sort_permutes, map_map, map_id. }
  apply unbeaten_iff in U; auto using Q2R_value. split; [now apply aligned_robust|].
  exists (Q2R (value o B t)). split.
  - now apply (alike_scores _ _ _ (aligned _) _ Alike), value_scores.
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
  split; [exists (Z.to_nat j); split; [lia | now rewrite Member, Z2Nat.id, L]|].
  exists (mean_ratio (reals A) (doubling (Q2R lambda))).
  split; [apply discrete_consistency; auto using doubling_robust|].
  intros k w K. rewrite Member. intros ->%discrete_consistency; auto using doubling_robust.
  apply mean_ratio_le; auto using doubling_robust. rewrite L, !doubling_aligned.
  apply (Rmult_le_reg_l 4); [lra|].
  apply (best_member_spec A n j (weigh A p)); try easy; [|lia].
  rewrite (computes_weigh _ _ _ _ P), L, doubling_aligned. lra.
Qed.

(** Each kind of claim is one of the lemmas above. *)
Lemma claim_true A s c : check_claim A s c = true -> proper A /\ can_run s /\ holds A s c.
Proof.
  unfold check_claim. intros [[HA%advice_proper Formed]%andb_prop H]%andb_prop. split; [easy|].
  split; [now apply formed_runs|].
  destruct c as [o q e|o overhead low high|o overhead|rows overhead low high|o|n|low high|first r
                |radius low high proof|radius proof].
  - destruct (profits A s) as [[p exponent]|] eqn:P; [|easy]. apply profits_spec in P; [|easy..].
    apply andb_prop in H as [[Has E]%andb_prop V]. passed.
    apply (has_profit_spec o A p _ _ (pow2_pos _) P) in Has.
    split; [easy|]. rewrite V, E, (Q2R_ratio o A p _ _ (pow2_pos _) P). now apply profitable_scores.
  - apply by_budgets_spec in H as (least & most & H & Around); [|easy..].
    destruct (has_profit o A least) eqn:Has; [|now destruct has_profit in H].
    assert (P := proj1 (profit_between A _ _ _ HA Around o) Has). split; [easy|]. eexists.
    split; [now apply profitable_scores|]. apply (lies_between_spec _ _ _ _ _ H). left.
    now apply ratio_bounds.
  - apply by_budgets_spec in H as (least & most & H & Around); [|easy..].
    intros Has%(profit_between A _ _ _ HA Around o). rewrite Has in H. now destruct has_profit in H.
  - apply andb_prop in H as [Curve (least & most & H & Around)%by_budgets_spec]; [|easy..].
    eexists. split; [reflexivity|]. now apply (lies_between_spec _ _ _ _ _ H), quality_bounds.
  - destruct s as [t| | | |g|]; try easy.
    + apply andb_prop in H as [R U]. simpl in Formed. passed. now apply optimal_spec.
    + destruct (geometry_grows g Formed) as [k G]. now apply (best_phase_spec k).
  - destruct s as [|lambda| | |g|]; try easy.
    + cbv zeta in H. set (j := Qfloor _) in H.
      destruct (scaled_profit _ _ _) as [p|] eqn:P; passed; [|easy].
      apply (member_spec A lambda n j p); easy || lia.
    + destruct (geometry_grows g Formed) as [k G]. now apply (best_of_portfolio_spec k).
  - now apply ratio_between_spec.
  - destruct s as [| | |g l| |a]; try easy.
    + apply andb_prop in H as [First%le_true Keeps%ratio_at_most]; [|easy].
      split; [|easy]. destruct l; [easy | assumption].
    + split; [now destruct afterwards|].
      assert (Qle_bool 0 first && serves_by a first && ratio_between (Agenda a) 0 r = true)%bool
        as Tests
        by now destruct afterwards.
      clear H. passed. split; [now apply serves_by_spec | now apply ratio_at_most].
  - destruct (after_moves _ _ _ _) as [[time gain]|] eqn:Moves; [|easy].
    apply andb_prop in H as [[Low Reached%meets_spec]%andb_prop Capped]. passed.
    rewrite Q2R_mult in Reached.
    split; [|now apply capped_spec in Capped].
    intros v V. destruct (after_moves_spec A s HA Formed _ _ _ _ v Moves) as [T Exceeded].
    apply Exceeded; [easy|]. destruct (Rlt_le_dec 0 (Q2R gain)); nra.
  - destruct (after_moves _ _ _ _) as [[time gain]|] eqn:Moves; [|easy]. passed.
    intros v V. destruct (after_moves_spec A s HA Formed _ _ _ _ v Moves) as [T Exceeded].
    apply Exceeded; nra.
Qed.
