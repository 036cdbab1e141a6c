(** The checker's verdicts are true: both sweeps decide optimality exactly. *)
From Consched Require Export Agreement.
Open Scope R_scope.

Notation m a := (Q2R (phase_of (@fst Q Q a))).

Lemma floor_bounds q : IZR (Qfloor q) <= Q2R q < IZR (Qfloor q) + 1.
Proof.
  rewrite <- plus_IZR, <- !Q2R_int. split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor].
Qed.

Lemma rising_cons p a l :
  rising p (a :: l) = true -> Q2R p <= m a /\ rising (phase_of (fst a)) l = true.
Proof. cbn [rising]. now destruct (le_spec p (phase_of (fst a))). Qed.

Lemma rising_above l : forall p, rising p l = true -> forall a, In a l -> Q2R p <= m a.
Proof.
  induction l as [|b l IH]; [easy|]. intros p [L R]%rising_cons a [<-|Ha]; [easy|].
  generalize (IH _ R a Ha). lra.
Qed.

Lemma last_in {T} (l : list T) d : l <> [] -> In (last l d) l.
Proof. intros N. rewrite (app_removelast_last d N) at 2. apply in_or_app. right. now left. Qed.

Lemma rising_last d l : forall p, rising p l = true -> forall a, In a l -> m a <= m (last l d).
Proof.
  induction l as [|b [|c l] IH]; [easy | intros p _ a [<-|[]]; apply Rle_refl |].
  intros p [_ R]%rising_cons a [<-|Ha]; [|now apply (IH _ R)].
  now apply (rising_above _ _ R), (last_in (c :: l)).
Qed.

Section Advice.
  Variable A : advice.
  Hypothesis HA : proper A.
  Notation P := (map fst (reals A)).

  Lemma atom_phase a : In a A -> 1 <= m a < 2 /\ same_phase (m a) (Q2R (fst a)).
  Proof. intros [[B E]%phase_of_spec _]%HA. split; [easy | eexists; exact E]. Qed.

  Lemma phases_suffice o c :
    unbeatable o A c <-> forall a, In a A -> c <= score o A (aligned (m a)).
  Proof.
    split.
    - intros H a [B _]%atom_phase. assert (R := aligned_robust (m a) ltac:(lra)).
      now apply (H _ _ R), scores_iff.
    - intros H. apply aligned_suffice; [easy|]. intros a Ha. destruct (atom_phase a Ha) as [B S].
      rewrite (score_profit o A _ _ (ell_same (m a) _ ltac:(lra) S)). auto.
  Qed.

  (** * The expected objective *)

  Definition below c (l : advice) := sum (fun a => if Rlt_dec (m a) c then Q2R (stake a) else 0) l.

  Lemma earnings c : 1 <= c < 2 ->
    4 * weighted (reals A) (ell c) = c * (2 * Q2R (total stake A) - below c A).
  Proof.
    intros Hc. unfold weighted, reals, below. rewrite Q2R_total, sum_map. destruct HA as [_ H].
    clear HA. induction A as [|a l IH]; cbn [sum fold_right fst snd]; [lra|].
    specialize (IH (fun b Hb => H b (in_cons _ _ _ Hb))). unfold sum in IH. cbn [fst snd] in IH.
    destruct (phase_of_spec (fst a)) as [B E]; [now apply H, in_eq|].
    rewrite E, ell_scale by lra. unfold stake at 1 3. rewrite Q2R_mult, Q2R_two_to.
    destruct Rlt_dec; [rewrite ell_just_before | rewrite ell_just_after]; lra.
  Qed.

  Lemma stake_pos a : In a A -> 0 < Q2R (stake a).
  Proof.
    intros [_ W]%HA. unfold stake. autorewrite with reals. now apply Rmult_lt_0_compat, pow2_pos.
  Qed.

  Lemma below_none c l : (forall a, In a l -> c <= m a) -> below c l = 0.
  Proof.
    intros H. unfold below. rewrite (sum_ext _ (fun _ => 0)), sum_const; [lra|].
    intros a Ha%H. destruct Rlt_dec; lra.
  Qed.

  Fixpoint exact_sweep (limit stakes : Q) (l : advice) : bool :=
    match l with
    | [] => true
    | a :: rest => at_most (phase_of (fst a) * stakes) limit &&
                   exact_sweep limit (add stakes (- stake a)) rest
    end.

  Lemma sweep_exact limit scale low l : 0 < Q2R scale -> IZR low <= Q2R limit * Q2R scale ->
    forall high stakes pending s, incl l A -> Q2R s * Q2R scale <= IZR high ->
    Q2R s = Q2R stakes - sum (fun a => Q2R (stake a)) pending ->
    sweep limit scale low high stakes pending l = exact_sweep limit s l.
  Proof.
    intros Scale Low. induction l as [|a l IH]; [easy|].
    intros high stakes pending s [[B _]%atom_phase I]%incl_cons_inv High E. cbn [sweep exact_sweep].
    assert (F := floor_bounds (stake a * scale)). rewrite Q2R_mult in F.
    set (rest := add s _). assert (Rest : Q2R rest = Q2R s - Q2R (stake a)).
    { unfold rest. now rewrite Q2R_add, Q2R_opp. }
    set (exact := add stakes _). assert (Exact : Q2R exact = Q2R s).
    { unfold exact. now rewrite Q2R_add, Q2R_opp, Q2R_total. }
    rewrite !(IH _ _ _ rest I); rewrite ?minus_IZR, ?Rest; try (unfold sum in *; cbn [fold_right]; lra).
    destruct (le_spec (phase_of (fst a) * (high # 1)) (low # 1)) as [L|_],
      (at_most_spec (phase_of (fst a) * exact) limit) as [M|M],
      (at_most_spec (phase_of (fst a) * s) limit) as [N|N]; try easy;
      rewrite !Q2R_mult, ?Q2R_int, ?Exact in *; try easy.
    destruct N. apply (Rmult_le_reg_r _ _ _ Scale). nra.
  Qed.

  Lemma none_earns_more_exact limit s : none_earns_more limit s A = exact_sweep limit s A.
  Proof.
    apply sweep_exact; rewrite <- ?Q2R_mult, ?plus_IZR.
    - rewrite Q2R_two_to. apply pow2_pos.
    - apply floor_bounds.
    - apply incl_refl.
    - apply Rlt_le, floor_bounds.
    - simpl. lra.
  Qed.

  Lemma exact_sweep_iff limit l : forall p s, incl l A -> rising p l = true ->
    exact_sweep limit s l = true <->
    forall a, In a l -> m a * (Q2R s - below (m a) l) <= Q2R limit.
  Proof.
    induction l as [|b l IH]; [easy|]. intros p s [Hb I]%incl_cons_inv [_ R]%rising_cons.
    assert (Above := rising_above _ _ R). assert (S := stake_pos b Hb).
    assert (Step : forall c, below c (b :: l) = (if Rlt_dec (m b) c then Q2R (stake b) else 0) + below c l)
      by easy.
    assert (Head : below (m b) (b :: l) = 0) by (apply below_none; intros a [<-|Ha%Above]; lra).
    cbn [exact_sweep]. destruct (at_most_spec (phase_of (fst b) * s) limit) as [L|L];
      rewrite Q2R_mult in L; cbn [andb].
    - rewrite (IH _ _ I R), Q2R_add, Q2R_opp. split; intros H a.
      + intros [<-|Ha]; [rewrite Head; lra|]. destruct (Above a Ha) as [Lt| <-]; [|rewrite Head; lra].
        rewrite Step. specialize (H a Ha). destruct Rlt_dec; lra.
      + intros Ha. specialize (H a (in_cons _ _ _ Ha)). rewrite Step in H.
        destruct (atom_phase a (I a Ha)) as [B _]. destruct Rlt_dec; nra.
    - split; [easy|]. intros H. specialize (H b (in_eq _ _)). rewrite Head in H. lra.
  Qed.

  Lemma expected_sweep t : rising 1 A = true -> 0 < Q2R t ->
    none_earns_more (4 * total (fun a => snd a * profit_at t (fst a)) A)%Q (2 * total stake A) A = true <->
    unbeatable Expected A (score Expected A (aligned (Q2R t))).
  Proof.
    intros R Ht. rewrite phases_suffice, none_earns_more_exact, (exact_sweep_iff _ _ _ _ (incl_refl _) R).
    rewrite !Q2R_mult, !Q2R_int, Q2R_earned by easy. assert (At := proper_atoms A HA).
    split; intros H a Ha; specialize (H a Ha); destruct (atom_phase a Ha) as [B _];
      rewrite <- earnings in * by easy; assert (Ra := aligned_robust (m a) ltac:(lra)).
    - apply mean_ratio_le; [easy.. | lra].
    - generalize (weighted_profit_pos _ _ At Ra) (weighted_profit_pos _ _ At (aligned_robust _ Ht))
        (weighted_pos _ (fun z => z) At (fun _ h => h)). unfold score, mean_ratio in H. intros Wa Wt M.
      apply Rmult_le_reg_l, Rinv_le_contravar in H; auto using Rinv_0_lt_compat.
      rewrite !Rinv_inv in H. lra.
  Qed.

  (** * The worst objective *)

  (** The sweep has reached the phase p, and l holds the atoms still to come. *)
  Record reached (p : R) (l : advice) : Prop := {
    reached_atom : 0 < p /\ exists z, In z P /\ same_phase p z;
    reached_turn : forall a, In a l -> m a <= 2 * p;
    reached_rest : forall a, In a A -> m a <= p \/ In a l
  }.

  Lemma worst_at_gap p b l : reached p l -> p < m b < 2 -> m b <= 2 * p ->
    (forall a, In a l -> m b <= m a) -> worst P (aligned (m b)) = 4 * p / m b.
  Proof.
    intros [(Hp & z & Hz & S) Turn Rest] B B2 Above.
    apply Rle_antisym; [|apply (worst_before _ _ z); auto; lra].
    apply worst_le; [apply le_div; lra|]. intros ? (a & <- & Ha)%in_times.
    destruct (atom_phase a Ha) as [Ba Sa]. rewrite (ratio_same _ (m a)) by (easy || lra).
    destruct (Rest a Ha) as [L|I].
    - rewrite ell_just_before by lra. apply div_le_div; nra.
    - generalize (Turn a I) (Above a I). intros. rewrite ell_just_after by lra. apply div_le_div; nra.
  Qed.

  Lemma no_wider_gap_iff c l : forall p, incl l A -> rising p l = true -> reached (Q2R p) l ->
    no_wider_gap c p l = true <->
    forall a, In a l -> Q2R p < m a -> Q2R c <= worst P (aligned (m a)).
  Proof.
    induction l as [|b l IH]; [easy|]. intros p [Hb I]%incl_cons_inv [L R]%rising_cons Reach.
    destruct (atom_phase b Hb) as [B S]. assert (Above := rising_above _ _ R).
    assert (Next : reached (m b) l).
    { split.
      - split; [lra|]. exists (Q2R (fst b)). split; [apply in_times; now exists b | easy].
      - intros a [Ba _]%I%atom_phase. lra.
      - intros a [|[<-|]]%(reached_rest _ _ Reach); auto; left; lra. }
    specialize (IH _ I R Next). cbn [no_wider_gap]. destruct (le_spec (phase_of (fst b)) p) as [E|G].
    - cbn [orb]. rewrite IH. split; intros H a; [intros [<-|Ha] ? | intros]; try lra;
        apply H; auto using in_cons; lra.
    - assert (W : worst P (aligned (m b)) = 4 * Q2R p / m b).
      { apply (worst_at_gap _ _ _ Reach); [lra | apply Reach, in_eq | intros a [<-|Ha%Above]; lra]. }
      destruct (le_spec (c * phase_of (fst b)) (4 * p)) as [C|C]; rewrite !Q2R_mult, Q2R_int in C;
        cbn [orb].
      + apply le_div in C; [|lra]. rewrite IH. split; intros H a.
        * intros [<-|Ha] _; [lra|]. destruct (Above a Ha) as [| <-]; [auto | lra].
        * intros. apply H; [now right | lra].
      + split; [easy|]. intros H. destruct C. apply Rle_div_r; [lra|]. rewrite <- W.
        apply H; [now left | lra].
  Qed.

  Lemma worst_sweep c : rising 1 A = true ->
    no_wider_gap c (phase_of (fst (last A (1, 1)%Q)) / 2) A = true <-> unbeatable Worst A (Q2R c).
  Proof.
    intros R. assert (Hl := last_in A (1, 1)%Q (proj1 HA)). destruct (atom_phase _ Hl) as [B S].
    set (p := (_ / 2)%Q). assert (E : Q2R p = m (last A (1, 1)%Q) / 2).
    { unfold p. now rewrite Q2R_quotient, Q2R_int. }
    rewrite phases_suffice, no_wider_gap_iff; [| apply incl_refl | |].
    - split; intros H a Ha; [apply H; [easy|] | intros _; now apply H].
      destruct (atom_phase a Ha). lra.
    - clearbody p. destruct A as [|a l]; [easy|]. apply rising_cons in R as [L R]. rewrite Q2R_int in L.
      cbn [rising]. destruct (le_spec p (phase_of (fst a))); [easy | lra].
    - split; [| |now right].
      + split; [lra|]. eexists. split; [apply in_times; eexists; split; [reflexivity | exact Hl]|].
        rewrite E. apply phase_sym, phase_half, phase_sym, S.
      + intros a Ha%(rising_last (1, 1)%Q _ _ R). lra.
  Qed.
End Advice.

Lemma check_true c : let X := aligned (Q2R (phase c)) in let v := Q2R (claimed c) in
  match check c with
  | Accepted => proper (points c) /\ robust 4 X /\ finish X 0 = Q2R (phase c) /\
                scores (goal c) (points c) X v /\ unbeatable (goal c) (points c) v
  | WrongValue => ~ scores (goal c) (points c) X v
  | NotOptimal => ~ unbeatable (goal c) (points c) v
  | _ => True
  end.
Proof.
  destruct c as [o t v A]. unfold check. cbn [goal phase claimed points].
  destruct (match o with Average => true | _ => false end) eqn:Goal; [easy|].
  destruct (match A with [] => true | _ => false end) eqn:Empty; [easy|].
  destruct (forallb _ A) eqn:Positive; [|easy]. assert (HA : proper A).
  { split; [now destruct A|]. intros a Ha. rewrite forallb_forall in Positive.
    generalize (Positive a Ha) (Q2R_int 0).
    destruct (less_spec 0 (fst a)), (less_spec 0 (snd a)); easy || lra. }
  destruct (le_spec 1 t) as [Ht|]; [|easy]. rewrite Q2R_int in Ht. destruct (less t 2); [|easy].
  destruct (rising 1 A) eqn:R; [|easy]. cbn [negb andb]. assert (T : 0 < Q2R t) by lra.
  assert (Robust := aligned_robust _ T).
  destruct (eq_spec v (value o A t)) as [E|E]; rewrite Q2R_value in E by easy; cbn [negb];
    [|now rewrite scores_iff].
  assert (U : unbeaten (Build_certificate o t v A) = true <-> unbeatable o A (Q2R v)).
  { destruct o; [rewrite E; now apply expected_sweep | now apply worst_sweep | easy]. }
  destruct (unbeaten _); [|now rewrite <- U].
  rewrite scores_iff, <- U by easy. auto using finish_aligned.
Qed.
