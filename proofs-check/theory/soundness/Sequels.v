(** Whatever follows a list, the whole is feasible, its corners are the stairs of its profit, and its
    robustness is the larger of [final_ratio] and the ratios up to the last corner. *)
From Consched Require Export Rotation Teams.
Open Scope R_scope.

Definition known_time (a : agenda) (T : R) : Prop := afterwards a = Ends \/ T <= horizon a.

Lemma horizon_known a T : T <= horizon a -> known_time a T.
Proof. now right. Qed.

Lemma described_known a z : described_at a z = true -> known_time a (Q2R z).
Proof. unfold described_at, known_time.
destruct (afterwards a); [now left | intros H%le_true; now right..]. Qed.

Lemma ends_or_goes_on a : is_agenda a = true ->
  list_fits a = true /\ (afterwards a = Ends \/ afterwards a <> Ends /\ exists k, goes_on a k).
Proof.
  intros [Fits H]%andb_prop. split; [easy|].
  destruct (afterwards a) as [|r|B ps qs] eqn:Rule; [now left | right..];
    (split; [easy|]); eexists.
  - apply andb_prop in H as [Square%Nat.eqb_eq May]. now apply (teams_go_on a r).
  - passed. now apply (rounds_go_on a B ps qs).
Qed.

Lemma horizon_eq a k : goes_on a k -> horizon a = ending (later_slot a k).
Proof.
  intros G. rewrite (unrolls a k G).
  generalize (comes_after a k G) (comes_in_order a k G 0 k ltac:(lia)).
  destruct (maximum_spec due (slots a)) as (P & Due & _). intros. apply Rle_antisym.
  - apply maximum_le; [lra|].
    intros c [C%Due|(j & <- & J%in_seq)%in_map_iff]%in_app_or; [lra | apply G; lia].
  - apply maximum_spec, in_or_app. right. apply in_map, in_seq. lia.
Qed.

Lemma far_line_spec a beta k : is_agenda a = true -> far_line a = Some (beta, k) ->
  on_line (agenda_profit a) (horizon a) (Q2R beta) (Q2R k).
Proof.
  intros [Fits H]%andb_prop Line. destruct (afterwards a) as [|r|B ps qs] eqn:Rule.
  - unfold far_line in Line. now rewrite Rule in Line.
  - apply andb_prop in H as [Square%Nat.eqb_eq May].
    rewrite (horizon_eq _ _ (teams_go_on a r Fits Rule Square May)). now apply (teams_line a r).
  - unfold far_line in Line. rewrite Rule in Line. injection Line as <- <-. passed.
    erewrite Q2R_int, horizon_eq by (eapply rounds_go_on; eassumption). eapply rounds_line; eassumption.
Qed.

Section Any.
  Variable a : agenda.
  Hypothesis Formed : is_agenda a = true.

  Lemma agenda_runs : feasible (lane_count a) (target_count a) (timetable_of a).
  Proof.
    destruct (ends_or_goes_on a Formed) as [Fits [Rule|(_ & k & G)]]; [|apply G].
    destruct (some_contract a Fits) as (M & N & _), (listed_spec a Fits) as (_ & Each & _).
    apply agenda_feasible; [easy|..]; unfold later_slot, placed, clear_of; rewrite Rule; cbn;
      rewrite Q2R_int;
      [repeat split; easy || lra | intros c _ C _; right; now apply Each | left; lra].
  Qed.

  Lemma agenda_stairs : stairs (agenda_profit a) (known_time a) (horizon a) 0 (agenda_corners a).
  Proof.
    assert (Known := horizon_known a).
    unfold agenda_corners. destruct (ends_or_goes_on a Formed) as [Fits [Rule|(Goes & k & G)]].
    - revert Known. unfold unrolled. rewrite Rule. intros Known.
      apply (unrolled_stairs a Fits agenda_runs); [|easy|].
      + simpl. rewrite app_nil_r. now apply listed_spec.
      + intros j T _ _ _. unfold later_slot. rewrite Rule. cbn. rewrite Q2R_int. lra.
    - revert Known. rewrite (unrolls a k G). intros Known.
      apply (unrolled_stairs a Fits agenda_runs); [|easy|].
      + apply in_order_app; [|now apply listed_spec]. intros now L.
        apply (fun H => Rle_trans _ _ _ H (comes_after a k G)) in L. revert now L. generalize (S k) O.
        intros count. induction count as [|count IH]; intros j now L; [easy|]. split; [easy|].
        apply IH, G. lia.
      + intros j T J [|K]; [easy|]. rewrite (horizon_eq a k G) in K.
        generalize (comes_later a k G) (comes_in_order a k G _ _ J). lra.
  Qed.

  Lemma agenda_ratio_spec q : 0 < Q2R (agenda_ratio a) ->
    keeps_ratio (Agenda a) q <-> Q2R (agenda_ratio a) <= q.
  Proof.
    intros Pos. cbn [keeps_ratio profit_of]. destruct (Rlt_le_dec q 0) as [|Q]; [lra|].
    unfold agenda_ratio.
    rewrite (steepest_from_spec _ _ _ (horizon_known a) q 0 _ Q agenda_stairs _ _ (Q2R_int 0)).
    assert (Early : forall T, 0 < agenda_profit a T -> 0 <= T).
    { intros T. generalize (least_served_range agenda_runs T). unfold Rmax. destruct Rle_dec; lra. }
    destruct (ends_or_goes_on a Formed) as [_ [Rule|(Goes & k & G)]].
    - unfold unrolled, final_ratio. rewrite Rule, app_nil_r, Q2R_int.
      split; intros [_ H]; (split; [easy|]); intros T B P; apply H; auto; easy.
    - rewrite (horizon_eq a k G). split.
      + intros [_ H]. split; [apply G|]; intros; now apply H.
      + intros [Final H]. split; [easy|]. intros T _ P.
        destruct (Rle_dec T (ending (later_slot a k)));
          [auto | apply (keeps_final a k G q Final H); lra].
  Qed.
End Any.
