(** For every kind of schedule, the profit at the atoms and the robustness are the true ones, or lie
    within their bounds. *)
From Consched Require Export Powers Location Sequels.
Open Scope R_scope.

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

Lemma has_profit_spec o A p k l : 0 < k -> computes A p k l ->
  has_profit o A p = true <-> profitable o A l.
Proof.
  intros K C. assert (Sign : forall v, 0 < k * v <-> 0 < v) by (split; nra).
  destruct o; cbn [has_profit profitable];
    [now rewrite less_true, Q2R_int, (computes_weigh _ _ _ _ C) | ..];
    rewrite forallb_forall; split; intros H a Ha; generalize (H a Ha);
      now rewrite less_true, Q2R_int, C, Sign.
Qed.

Lemma formed_runs s : well_formed s = true -> can_run s.
Proof.
  destruct s as [| | | |g|a]; try easy; [|apply agenda_runs].
  intros [s G]%geometry_grows. apply (cycle_feasible G).
Qed.

Section Profits.
  Variables (A : advice) (s : described).
  Hypotheses (HA : proper A) (Formed : well_formed s = true).

  Lemma profits_spec p e : profits A s = Some (p, e) -> computes A p (pow2 (Q2R e)) (profit_of s).
  Proof.
    destruct s as [t|lambda|l|r l|g|a]; cbn [profits profit_of].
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
    - easy.
    - destruct (forallb _ A) eqn:Within; [|easy]. intros [= <- <-] c Hc.
      rewrite Q2R_int, pow2_0, Rmult_1_l.
      apply (stairs_at _ _ _ _ _ (agenda_stairs a Formed)); [now apply Rlt_le, HA|].
      now apply described_known, (proj1 (forallb_forall _ _) Within).
  Qed.

  Lemma enclosed_spec bits p a : enclosed A s bits = Some p -> In a A ->
    Q2R (fst (p (fst a))) <= profit_of s (Q2R (fst a)) <= Q2R (snd (p (fst a))).
  Proof.
    intros H Ha. assert (Exact := profits_spec).
    assert (Sign : forall q e, profits A s = Some (q, e) -> 0 <= profit_of s (Q2R (fst a))).
    { destruct (proj2 HA a Ha) as [Z _].
    destruct s as [t|lambda|l|r l|g|c]; intros q e P; cbn [profit_of].
      - apply Rlt_le, ell_pos; [simpl in Formed; now passed | easy].
      - rewrite doubling_aligned. now apply Rlt_le, ell_pos; [apply pow2_pos|].
      - apply (earned_after _ (listed_nonneg _ (are_lengths_spec l Formed)) O). now apply Rlt_le.
      - apply (earned_after _ (proj2 (proj2 (continued_formed r l Formed))) O). now apply Rlt_le.
      - easy.
      - apply (least_served_range (agenda_runs c Formed)). }
    unfold enclosed in H. destruct s as [| | | |g|].
    5: { destruct (geometry_grows g Formed) as [k G], (cells g bits A) as [at_time|] eqn:C; [|easy].
         injection H as <-. cbn [profit_of]. rewrite (cycle_gain G) by apply (finish_of_pos G).
         destruct (cells_spec G _ _ _ C a Ha) as [_ _ _ [] _]. lra. }
    all: destruct (profits A _) as [[q e]|]; [|easy]; injection H as <-; specialize (Sign q e eq_refl);
      cbn [fst snd product exactly]; rewrite !Q2R_mult, (Exact q e eq_refl a Ha);
      destruct (encloses_power 2 bits (- e)) as [[_ L] U]; [rewrite Q2R_int; lra|];
      rewrite Q2R_int, Q2R_opp, Rpower_Ropp in L, U; fold (pow2 (Q2R e)) in L, U;
        assert (P := pow2_pos (Q2R e));
      apply (Rmult_le_compat_l (pow2 (Q2R e))) in L, U; try lra; rewrite Rinv_r in L, U by lra; split;
        nra.
  Qed.
End Profits.

Lemma acceleration_spec s bits a : well_formed s = true -> acceleration s bits = Some a ->
  exists r, Q2R (fst a) <= r <= Q2R (snd a) /\ forall q, keeps_ratio s q <-> r <= q.
Proof.
  intros Formed. destruct s as [t|lambda|l|r l|g|c]; cbn [acceleration].
  5: { destruct (geometry_grows g Formed) as [k G]. intros []%(encloses_robustness G).
       exists (guarantee k). split; [lra|]. cbn [keeps_ratio profit_of].
       rewrite (cycle_gain G) by apply (finish_of_pos G). apply (cycle_ratio G). }
  5: destruct (less 0 _) eqn:Pos; [passed | easy].
  all: intros [= <-]; eexists; (split; [split; apply Rle_refl | intros q]); cbn [fst exactly].
  1, 2: rewrite Q2R_int; apply doubling_ratio.
  - now apply stopping_ratio, are_lengths_spec.
  - apply going_on_ratio; now apply (continued_formed r).
  - now apply agenda_ratio_spec.
Qed.
