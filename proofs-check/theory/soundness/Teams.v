(** The rule min(2x, r x - S) after a list, followed by each processor for a problem of its own. A ratio
    is at most 4 or the one before it, and no schedule keeps less than 4 for ever. *)
From Consched Require Export Agendas Processors.
Open Scope R_scope.

Lemma square_ratio m : (0 < m)%nat -> parallel_ratio m m = 4.
Proof.
  intros M%INR_positive. unfold parallel_ratio. rewrite plus_INR.
  replace ((INR m + INR m) / INR m) with 2 by (field; lra). rewrite (pow2_2 : Rpower 2 2 = 4). field.
  lra.
Qed.

Section Teams.
  Variables (a : agenda) (r : Q).
  Notation m := (lane_count a).
  Notation later := (later_slot a).
  Notation l := (agenda_profit a).
  Hypotheses (Fits : list_fits a = true) (Rule : afterwards a = Doubles r) (Square : m = target_count a)
             (May : may_double r (maximum due (slots a)) (maximum span (slots a)) = true).
  Let state := doubled r (maximum due (slots a), maximum span (slots a)).
  Let fin i := Q2R (fst (state i)).
  Let len i := Q2R (snd (state i)).

  Let M : (0 < m)%nat. Proof. now apply some_contract. Qed.
  Let R4 : 4 <= Q2R r. Proof. apply andb_prop in May as [R _]. now passed. Qed.

  Lemma team_step i : len (S i) = next_length (Q2R r) (fin i) (len i) /\ fin (S i) = fin i + len (S i).
  Proof.
    unfold fin, len, state. cbn [doubled]. destruct (doubled _ _ i) as [s x]. cbn [fst snd].
    split; [|apply Q2R_add]. unfold next_length, Rmin.
    destruct (le_spec (2 * x) (r * x - s)), Rle_dec; autorewrite with reals in *; lra.
  Qed.

  Lemma team_grows i : 0 < len i < len (S i).
  Proof.
    assert (H : 0 < len i /\ fin i <= zeta2 (Q2R r) * len i).
    { induction i as [|i [P Z]].
      - destruct (some_contract a Fits) as (_ & _ & P & _). split; [easy|].
        apply (Rle_div_l (fin 0) _ (len 0)); [easy|]. apply below_zeta2; [easy|]. unfold fin, len.
        simpl.
        apply andb_prop in May as [_ [H|H]%Bool.orb_prop]; passed; lra.
      - destruct (team_step i) as [E ->], (next_length_keeps _ _ _ R4 P Z). rewrite E. lra. }
    destruct H as [P Z], (team_step i) as [-> _]. split; [easy | now apply next_length_keeps].
  Qed.

  Lemma team_mono i j : (i <= j)%nat -> fin i <= fin j /\ len i <= len j.
  Proof. induction 1 as [|j _]; [|generalize (team_step j) (team_grows j)]; lra. Qed.

  Lemma team_unbounded k T : exists j, (k <= j)%nat /\ T < fin j.
  Proof.
    destruct (nat_above ((T - fin k) / len k)) as [i I%Rlt_div_l]; [|apply team_grows].
    exists (i + k)%nat. split; [lia|]. enough (fin k + INR i * len k <= fin (i + k)) by lra. clear I.
    induction i as [|i IH]; [simpl; lra|]. rewrite S_INR. cbn [Nat.add].
    generalize (team_step (i + k)) (team_mono k (S (i + k)) ltac:(lia)). lra.
  Qed.

  Lemma team_slot j : lane (later j) = j mod m /\ target (later j) = j mod m /\
    Q2R (span (later j)) = len (S (j / m)) /\ ending (later j) = fin (S (j / m)).
  Proof. unfold later_slot. now rewrite Rule. Qed.

  Lemma team_start j : start (later j) = fin (j / m) /\ Q2R (maximum due (slots a)) <= fin (j / m).
  Proof.
    destruct (team_slot j) as (_ & _ & -> & ->), (team_step (j / m)) as [_ ->].
    split; [lra | apply (team_mono 0); lia].
  Qed.

  Lemma teams_feasible : feasible m (target_count a) (timetable_of a).
  Proof.
    destruct (maximum_spec due (slots a)) as (P & Due & _). apply agenda_feasible; [easy|..].
    - intros j. destruct (team_start j), (team_slot j) as (L & T & S & _).
      generalize (Nat.mod_upper_bound j m) (team_grows (1 + j / m)). cbn [Nat.add]. intros.
      repeat split; lia || lra.
    - intros c j C%Due _. left. destruct (team_start j). lra.
    - intros i j L Same. left. destruct (team_start j) as [-> _].
      destruct (team_slot i) as (Li & _ & _ & ->), (team_slot j) as (Lj & _). apply team_mono.
      generalize (Nat.div_mod i m) (Nat.div_mod j m). nia.
  Qed.

  Lemma team_earns i T : fin (S i) <= T -> len (S i) <= l T.
  Proof.
    intros L. apply (least_served_ge teams_feasible). intros q Q.
    destruct (team_slot (q + i * m)) as (_ & Target & Span & End).
    rewrite Nat.div_add, Nat.div_small in Span, End by lia.
    rewrite Nat.mod_add, Nat.mod_small in Target by lia.
    cbn [Nat.add] in *. rewrite <- Span. rewrite <- Target at 2.
    apply served_later; [apply teams_feasible | lra].
  Qed.

  Lemma team_earns_at_most i T : T < fin (S i) -> l T <= len i.
  Proof.
    intros L. apply Rle_trans with (served (timetable_of a) 0 T); [apply least_served_le; lia|].
    apply served_at_most; [apply teams_feasible | apply Rlt_le, team_grows|]. intros c [C|[j ->]] _.
    - intros _. apply Rle_trans with (len 0); [now apply maximum_spec | apply team_mono; lia].
    - destruct (team_slot j) as (_ & _ & -> & ->). intros Done. apply team_mono.
      destruct (le_lt_dec i (j / m)) as [K%le_n_S%team_mono|]; [lra | lia].
  Qed.

  Lemma teams_horizon : ending (later (m + target_count a - 1)) = fin 2.
  Proof.
    destruct (team_slot (m + target_count a - 1)) as (_ & _ & _ & ->). do 2 f_equal. symmetry.
    apply (Nat.div_unique _ _ _ (m - 1)); lia.
  Qed.

  Lemma teams_bound beta k : 0 <= beta -> (forall i, fin (S (S i)) <= beta * len (S i) + k) ->
    forall T, fin 2 <= T -> T <= beta * l T + k.
  Proof.
    intros B H T L. destruct (step_containing fin _ T L (team_unbounded _ _)) as ([|i] & I & U & V);
      [lia|].
    apply team_earns in U.
    specialize (H i). nra.
  Qed.

  Lemma teams_go_on : goes_on a (m + target_count a - 1).
  Proof.
    assert (Final : Q2R (final_ratio a) = 4) by (unfold final_ratio; now rewrite Rule, Q2R_int).
    assert (E : forall j, ending (later j) = fin (S (j / m))) by apply team_slot.
    split; rewrite ?Final, ?teams_horizon, ?E;
      [| apply teams_feasible | apply (team_mono 0); lia | | | |].
    - unfold unrolled. rewrite Rule. do 3 f_equal. lia.
    - intros i j L. rewrite !E. apply team_mono, le_n_S, Nat.div_le_mono; lia.
    - replace (S (m + _ - 1)) with (2 * m)%nat by lia. rewrite Nat.div_mul by lia.
      generalize (team_step 2) (team_grows 2). lra.
    - intros q Q Kept T L. rewrite <- (Rplus_0_r (q * _)). apply teams_bound; [lra | | easy].
      intros i. rewrite Rplus_0_r. induction i as [|i IH].
      + generalize (team_step 1) (team_grows 1) (team_mono 0 1 (le_S _ _ (le_n _)))
          (proj1 (maximum_spec due (slots a)) : 0 <= fin 0). intros.
        apply (below_end (fin 1)); [lra|]. intros U B.
        generalize (team_earns 0 U (proj1 B)) (team_earns_at_most 1 U (proj2 B)). intros.
        specialize (Kept U ltac:(lra) ltac:(lra)). nra.
      + destruct (team_step (S i)) as [A1 F1], (team_step (S (S i))) as [A2 F2].
        generalize (team_grows (S i)) A1 A2. unfold next_length, Rmin.
        do 2 destruct Rle_dec; intros; try nra; assert (Q2R r <= q) by nra; nra.
    - intros q H. rewrite <- (square_ratio m M). assert (HX := teams_feasible).
      assert (Far : forall T, fin 1 <= T -> T <= q * l T)
        by (intros T L%team_earns; apply H; generalize (team_grows 1); lra).
      rewrite <- Square in HX, Far. exact (no_better_ratio m m M M _ q _ HX Far).
  Qed.

  (** Doubling keeps S - 2 x as it is, and a fixed point of S / x keeps that. *)
  Lemma teams_line beta k : far_line a = Some (beta, k) ->
    on_line l (ending (later (m + target_count a - 1))) (Q2R beta) (Q2R k).
  Proof.
    intros Line. assert (H : 4 <= Q2R beta /\ forall i, fin (S i) = Q2R beta * len i + Q2R k).
    { unfold far_line in Line. rewrite Rule in Line. assert (P := team_grows 0).
      destruct (Qle_bool _ _) eqn:Fast in Line; [|destruct (Qeq_bool _ _) eqn:Fixed in Line; [|easy]];
        injection Line as <- <-; passed; autorewrite with reals; (split; [lra|]);
        change (Q2R (maximum due _)) with (fin 0) in *; change (Q2R (maximum span _)) with (len 0) in *.
      - assert (Next : forall i, fin i - 2 * len i = fin 0 - 2 * len 0 -> len (S i) = 2 * len i).
        { intros i E. rewrite (proj1 (team_step i)). apply Rmin_left.
        generalize (team_mono 0 i ltac:(lia)). nra. }
        assert (Kept : forall i, fin i - 2 * len i = fin 0 - 2 * len 0).
        { induction i as [|i IH]; [easy|]. generalize (Next i IH) (team_step i). lra. }
        intros i. generalize (Next i (Kept i)) (Kept i) (team_step i). lra.
      - assert (Slow : Q2R r * len 0 < fin 0 + 2 * len 0).
        { apply Rnot_le_lt. intros L. apply Bool.not_true_iff_false in Fast. apply Fast, le_true.
          now autorewrite with reals. }
        assert (D := div_mul (fin 0) _ (proj1 P)). set (rho := _ / _) in *.
        assert (Q2R r - rho <= 2) by nra.
        assert (Next : forall i, fin i = rho * len i -> len (S i) = (Q2R r - rho) * len i).
        { intros i E. rewrite (proj1 (team_step i)), E. unfold next_length.
          rewrite Rmin_right; [lra | generalize (team_grows i); nra]. }
        assert (Kept : forall i, fin i = rho * len i).
        { induction i as [|i IH]; [easy|].
        rewrite (proj2 (team_step i)), (Next i IH), <- Rmult_assoc, Fixed. lra. }
        intros i. generalize (Next i (Kept i)) (Kept i) (team_step i). lra. }
    destruct H as [B H]. rewrite teams_horizon. split; [lra|]. split.
    - apply teams_bound; [lra|]. intros i. now right.
    - intros T0. destruct (team_unbounded 1 T0) as ([|i] & I & L); [lia|]. exists (fin (S i)).
      split; [easy|].
      intros T U%team_earns_at_most. apply le_div; [lra|]. rewrite H. nra.
  Qed.
End Teams.
