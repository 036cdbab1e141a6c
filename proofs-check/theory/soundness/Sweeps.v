(** The sweeps of Checker.v decide optimality exactly, so the verdicts on format 1 are true.

    Some best schedule finishes a contract at an atom. Its value has a closed form in the stakes below
    that atom's phase, or in the gap before it, and both are at hand in a pass in order of phase. *)
From Consched Require Export Agreement.
Open Scope R_scope.

Local Notation m a := (Q2R (phase_of (@fst Q Q a))).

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

  (** * The expected and average objectives *)

  Definition below (stake : Q * Q -> Q) c (l : advice) :=
    sum (fun a => if Rlt_dec (m a) c then Q2R (stake a) else 0) l.

  Lemma earnings c : 1 <= c <= 2 ->
    4 * weighted (reals A) (ell c) = c * (2 * Q2R (total octave_stake A) - below octave_stake c A).
  Proof.
    intros Hc. unfold weighted, reals, below. rewrite Q2R_total, sum_map. destruct HA as [_ H].
    clear HA. induction A as [|a l IH]; cbn [sum fold_right fst snd]; [lra|].
    specialize (IH (fun b Hb => H b (in_cons _ _ _ Hb))). unfold sum in IH. cbn [fst snd] in IH.
    destruct (phase_of_spec (fst a)) as [B E]; [now apply H, in_eq|].
    rewrite E, ell_scale by lra. unfold octave_stake at 1 3. rewrite Q2R_mult, Q2R_two_to.
    destruct Rlt_dec; [rewrite ell_just_before | rewrite ell_just_after]; lra.
  Qed.

  Lemma ratios c : 1 <= c <= 2 ->
    c * weighted (reals A) (fun z => z / ell c z) =
      2 * (Q2R (total phase_stake A) + below phase_stake c A).
  Proof.
    intros Hc. unfold weighted, reals, below. rewrite Q2R_total, sum_map, <- sum_plus, <- !sum_scale.
    apply sum_ext. intros a [B S]%atom_phase. cbn [fst snd].
    rewrite (ratio_same _ (m a)) by (easy || lra).
    unfold phase_stake. rewrite Q2R_mult.
    destruct Rlt_dec; [rewrite ell_just_before | rewrite ell_just_after]; try field; lra.
  Qed.

  Section Sweep.
    Variables (stake : Q * Q -> Q) (need : Q -> Q) (N : R -> R).
    Hypothesis Stake : forall a, In a A -> 0 <= Q2R (stake a).
    Hypothesis Need : forall q, Q2R (need q) = N (Q2R q).

    Fixpoint exact_sweep (s : R) (l : advice) : Prop :=
      match l with [] => True | a :: rest => N (m a) <= s /\ exact_sweep (s + Q2R (stake a)) rest end.

    (** The short integers pass an atom only where the exact sum would. *)
    Lemma sweep_exact rough scale l : 0 < Q2R scale ->
      (forall q, 1 <= Q2R q -> N (Q2R q) * Q2R scale <= Q2R (rough q)) ->
      forall low stakes pending s, incl l A -> IZR low <= s * Q2R scale ->
      s = Q2R stakes + sum (fun a => Q2R (stake a)) pending ->
      sweep stake need rough scale low stakes pending l = true <-> exact_sweep s l.
    Proof.
      intros Scale Rough. induction l as [|a l IH]; [easy|].
      intros low stakes pending s [[[B%Rough _] _]%atom_phase I]%incl_cons_inv Low E.
      cbn [sweep exact_sweep].
      assert (F := floor_bounds (stake a * scale)). rewrite Q2R_mult in F.
      set (exact := add stakes _).
      assert (Exact : Q2R exact = s) by (unfold exact; now rewrite Q2R_add, Q2R_total).
      destruct (le_spec (rough (phase_of (fst a))) (low # 1)) as [L|_];
        [rewrite Q2R_int in L | destruct (at_most_spec (need (phase_of (fst a))) exact) as [M|M];
                                rewrite Need, Exact in M; [|easy]];
        rewrite (IH _ _ _ (s + Q2R (stake a)) I), ?plus_IZR;
          try (rewrite ?plus_IZR; unfold sum in *; cbn [fold_right]; lra).
      - split; [split; [nra | easy] | easy].
      - easy.
    Qed.

    Lemma below_none c l : (forall a, In a l -> c <= m a) -> below stake c l = 0.
    Proof.
      intros H. unfold below. rewrite (sum_ext _ (fun _ => 0)), sum_const; [lra|].
      intros a Ha%H. destruct Rlt_dec; lra.
    Qed.

    (** Among atoms of one phase the first has the least running sum, and that is the sum below it. *)
    Lemma exact_sweep_iff l : forall p s, incl l A -> rising p l = true ->
      exact_sweep s l <-> forall a, In a l -> N (m a) <= s + below stake (m a) l.
    Proof.
      induction l as [|b l IH]; [easy|]. intros p s [Hb%Stake I]%incl_cons_inv [_ R]%rising_cons.
      assert (Above := rising_above _ _ R).
      assert (Step : forall c, below stake c (b :: l) =
        (if Rlt_dec (m b) c then Q2R (stake b) else 0) + below stake c l)
        by easy.
      assert (Head : below stake (m b) (b :: l) = 0) by (apply below_none; intros a [<-|Ha%Above]; lra).
      cbn [exact_sweep]. rewrite (IH _ _ I R). split.
      - intros [L H] a [<-|Ha]; [lra|]. destruct (Above a Ha) as [Lt| <-]; [|lra].
        rewrite Step. specialize (H a Ha). destruct Rlt_dec; lra.
      - intros H. split; [specialize (H b (in_eq _ _)); lra|]. intros a Ha.
        specialize (H a (in_cons _ _ _ Ha)). rewrite Step in H. destruct Rlt_dec; lra.
    Qed.
  End Sweep.

  (** Rounding u and v up bounds the need from above, since g is positive. *)
  Lemma stakes_reach_iff stake u v g (G : R -> R) : rising 1 A = true ->
    (forall a, In a A -> 0 <= Q2R (stake a)) -> (forall q, Q2R (g q) = G (Q2R q)) ->
      (forall x, 1 <= x -> 0 < G x) ->
    stakes_reach stake u v g A = true <->
    forall a, In a A -> Q2R u + Q2R v * G (m a) <= below stake (m a) A.
  Proof.
    intros R Stake Hg HG. unfold stakes_reach. set (scale := two_to _).
    assert (Scale : 0 < Q2R scale) by (unfold scale; rewrite Q2R_two_to; apply pow2_pos).
    clearbody scale.
    rewrite (sweep_exact _ _ (fun x => Q2R u + Q2R v * G x)) with (s := 0),
      (exact_sweep_iff _ _ Stake _ _ _ (incl_refl _) R);
      auto using incl_refl.
    - split; intros H a Ha%H; lra.
    - intros q. now rewrite Q2R_add, Q2R_mult, Hg.
    - intros q P%HG. generalize (floor_bounds (u * scale)) (floor_bounds (v * scale)).
      autorewrite with reals. rewrite !plus_IZR, Hg. nra.
    - lra.
    - rewrite Q2R_int. simpl. lra.
  Qed.

  (** By [earnings], the phase m earns no more than t exactly when the stakes below it reach 2 U - 4
      E / m, where E is what t earns. *)
  Lemma expected_sweep t c : rising 1 A = true -> 0 < Q2R t ->
    unbeaten Expected A t c = true <-> unbeatable Expected A (score Expected A (aligned (Q2R t))).
  Proof.
    intros R Ht. unfold unbeaten.
    rewrite phases_suffice, (stakes_reach_iff _ _ _ _ Rinv R);
      [| | exact Q2R_inverse | intros; apply Rinv_0_lt_compat; lra].
    2: { intros a [_ W]%HA. unfold octave_stake. autorewrite with reals.
    now apply Rlt_le, Rmult_lt_0_compat, pow2_pos. }
    autorewrite with reals. rewrite Q2R_earned by easy. assert (At := proper_atoms A HA).
    assert (M := weighted_pos _ (fun z => z) At (fun _ h => h)).
    assert (Wt := weighted_profit_pos _ _ At (aligned_robust _ Ht)).
    split; intros H a Ha; specialize (H a Ha); destruct (atom_phase a Ha) as [B _];
      assert (E := earnings (m a) ltac:(lra)); assert (Ra := aligned_robust (m a) ltac:(lra));
      assert (D := div_mul (weighted (reals A) (ell (Q2R t))) (m a) ltac:(lra)).
    - apply mean_ratio_le; [easy.. | nra].
    - assert (Wa := weighted_profit_pos _ _ At Ra). unfold score, mean_ratio in H.
      apply Rmult_le_reg_l, Rinv_le_contravar in H; auto using Rinv_0_lt_compat. rewrite !Rinv_inv in H.
      nra.
  Qed.

  Lemma average_sweep t c : rising 1 A = true ->
    unbeaten Average A t c = true <-> unbeatable Average A (Q2R c).
  Proof.
    intros R. unfold unbeaten.
    rewrite phases_suffice, (stakes_reach_iff _ _ _ _ (fun x => x) R); [| | easy | intros; lra].
    2: { intros a Ha. destruct (atom_phase a Ha), (proj2 HA a Ha). unfold phase_stake. rewrite Q2R_mult.
    nra. }
    autorewrite with reals. rewrite Q2R_weight. assert (W := proj2 (proper_atoms A HA)).
    split; intros H a Ha; specialize (H a Ha); destruct (atom_phase a Ha) as [B _];
      assert (E := ratios (m a) ltac:(lra)); [apply le_div | apply Rle_div_r in H]; nra.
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

  (** Only the first atom of each new phase is tested, against the phase before it. *)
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

  (** The sweep starts from the last phase, taken one octave down. *)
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

  Lemma unbeaten_iff o t c : rising 1 A = true -> 0 < Q2R t -> Q2R c = score o A (aligned (Q2R t)) ->
    unbeaten o A t c = true <-> unbeatable o A (Q2R c).
  Proof.
    intros R Ht E.
    destruct o; [rewrite E; now apply expected_sweep | now apply worst_sweep | now apply average_sweep].
  Qed.
End Advice.

Lemma advice_proper A : is_advice A = true -> proper A.
Proof.
  intros H. split; [now destruct A|]. intros a Ha. destruct A; [easy|].
  apply (proj1 (forallb_forall _ _) H) in Ha. now passed.
Qed.

(** Past the tests of form, the value and the sweep are both exact, so either outcome is true. *)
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
  destruct (positive_atoms A) eqn:Positive; [|easy].
  assert (HA : proper A) by (apply advice_proper; now destruct A).
  destruct (le_spec 1 t) as [Ht|]; [|easy]. rewrite Q2R_int in Ht. destruct (less t 2); [|easy].
  destruct (rising 1 A) eqn:R; [|easy]. cbn [negb andb]. assert (T : 0 < Q2R t) by lra.
  assert (Robust := aligned_robust _ T).
  destruct (eq_spec v (value o A t)) as [E|E]; rewrite Q2R_value in E by easy; cbn [negb];
    [|now rewrite scores_iff].
  assert (U := unbeaten_iff A HA o t v R T E). destruct (unbeaten _ _ _ _); [|now rewrite <- U].
  rewrite scores_iff, <- U by easy. auto using finish_aligned.
Qed.
