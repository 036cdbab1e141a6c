(** What is checked of X(lambda) holds.

    A profit divided by its phase never rises with the phase. So it is pinned between its values at two
    rational phases, and over a range of members it is largest at the lowest phase. *)
From Consched Require Export Enclosures.
Open Scope R_scope.

Lemma power_above_spec bits x : pow2 (Q2R x) <= Q2R (power_above 2 bits x).
Proof. generalize (above_power 2 bits x). rewrite Q2R_int. intros H. apply H. lra. Qed.

Lemma power_below_spec bits x : 0 < Q2R (power_below 2 bits x) <= pow2 (Q2R x).
Proof. generalize (below_power 2 bits x). rewrite Q2R_int. intros H. apply H. lra. Qed.

Lemma height_falls s t z : 0 < s <= t -> 0 < z -> s * ell t z <= t * ell s z.
Proof.
  intros H Hz. destruct (ell_spec t z) as ([k E] & L & _); [lra..|]. assert (K := pow2_pos (IZR k)).
  assert (2 * (s * pow2 (IZR k)) / 2 <= ell s z) by (apply ell_after; [lra | auto with phase | nra]).
  nra.
Qed.

Lemma ell_before_bound lo hi t goal y : 0 < Q2R lo <= t -> t <= hi -> 0 < y < Q2R goal ->
  ell t y <= hi * Q2R (two_to (- octave (lo / goal) - 2)).
Proof.
  intros Lo Hi Y.
  destruct (octave_spec (lo / goal)) as [L _]; rewrite Q2R_quotient in *;
    [apply Rdiv_lt_0_compat; lra|].
  apply Rle_div_r in L; [|lra]. rewrite Q2R_two_to, minus_IZR, pow2_minus, pow2_2.
  set (k := octave _) in *.
  assert (One : pow2 (IZR (- k)) * pow2 (IZR k) = 1)
    by now rewrite opp_IZR, <- pow2_plus, Rplus_opp_l, pow2_0.
  assert (P := pow2_pos (IZR (- k))). assert (Q2R goal <= t * pow2 (IZR (- k))) by nra.
  assert (ell t y <= t * pow2 (IZR (- k)) / 4) by (apply ell_before; auto with phase; lra). nra.
Qed.

(** If the two rational phases finish the same contract by z, so does every phase between them. *)
Lemma scaled_profit_computes A lambda tries p : proper A -> scaled_profit A lambda tries = Some p ->
  computes A p (pow2 (Q2R lambda)) (profit (doubling (Q2R lambda))).
Proof.
  intros HA. induction tries as [|bits rest IH]; [easy|]. cbn [scaled_profit].
  generalize (power_below_spec bits (- lambda)) (power_above_spec bits (- lambda)). rewrite Q2R_opp.
  generalize (power_below 2 bits (- lambda)) (power_above 2 bits (- lambda)). intros lo hi Lo Hi.
  destruct (forallb _ A) eqn:Same; [|easy]. intros [= <-] a Ha. destruct (proj2 HA a Ha) as [Z _].
  apply (proj1 (forallb_forall _ _) Same), Z.eqb_eq in Ha.
  rewrite doubling_aligned, (ell_same (pow2 (- Q2R lambda))); auto with phase.
  2: { exists 1%Z. rewrite <- pow2_plus. f_equal. lra. }
  generalize (height_falls _ _ _ Lo Z) (height_falls _ _ _ (conj (pow2_pos _) Hi) Z).
  rewrite <- !Q2R_profit by lra. unfold profit_at. rewrite Ha, !Q2R_mult.
  assert (One : pow2 (Q2R lambda) * pow2 (- Q2R lambda) = 1)
    by now rewrite <- pow2_plus, Rplus_opp_r, pow2_0.
  set (u := pow2 (- _)) in *. set (v := Q2R (two_to _)). intros L U.
  replace (ell u _) with (u * v) by (apply Rle_antisym; nra).
  now rewrite <- Rmult_assoc, One, Rmult_1_l.
Qed.

Section Members.
  Variables (A : advice) (n j : Z) (scaled : Q).
  Hypothesis HA : proper A.
  Let theta k := pow2 (1 - IZR k / IZR n).
  Let gain k := 4 * weighted (reals A) (ell (theta k)).
  Hypothesis Hn : 0 < IZR n.
  Hypothesis Scaled : 4 * Q2R scaled = pow2 (IZR j / IZR n) * gain j.

  Let under c (l : advice) := sum (fun a => if Rlt_dec (Q2R (fst a)) c then Q2R (snd a) else 0) l.

  (** What the arguments of the search stand for. *)
  Let node first last top (l : advice) := (forall a, In a l -> 0 <= Q2R (snd a)) /\
    forall k, (first <= k <= last)%Z -> gain k = theta k * (Q2R top - under (theta k) l).

  Lemma gain_pos k : 0 < gain k.
  Proof.
    generalize (weighted_profit_pos _ _ (proper_atoms A HA) (aligned_robust (theta k) (pow2_pos _))).
    unfold gain. lra.
  Qed.

  Lemma limit_spec bits : Q2R (4 * power_below 2 bits (- ((j # 1) / (n # 1))) * scaled) <= gain j.
  Proof.
    generalize (power_below_spec bits (- ((j # 1) / (n # 1)))) (gain_pos j). autorewrite with reals.
    rewrite pow2_opp. intros [_ L] G. assert (P := pow2_pos (IZR j / IZR n)).
    apply (Rmult_le_compat_r (4 * Q2R scaled)) in L; [|nra].
    rewrite Scaled, <- (Rmult_assoc (/ _)), Rinv_l, <- Scaled in L; lra.
  Qed.

  (** A pair below the range counts against every member in it, and a pair above it against none. *)
  Lemma narrowed_spec bits first last top l : node first last top l ->
    let '(bound, top', l') := narrowed n bits first last top l in
    node first last top' l' /\ forall k, (first <= k <= last)%Z -> gain k <= Q2R bound.
  Proof.
    intros [Stakes Gain]. unfold narrowed. set (lo := power_below _ _ _). set (hi := power_above _ _ _).
    assert (Range : forall k, (first <= k <= last)%Z -> Q2R lo <= theta k <= Q2R hi).
    { intros k [F%IZR_le L%IZR_le]. assert (I := Rinv_0_lt_compat _ Hn). split.
      - apply (Rle_trans _ _ _ (proj2 (power_below_spec _ _))), pow2_le. autorewrite with reals. nra.
      - refine (Rle_trans _ _ _ _ (power_above_spec _ _)). apply pow2_le. autorewrite with reals. nra. }
    clearbody lo hi. set (top' := add _ _). set (l' := keep (fun _ => _ && _)%bool l).
    assert (Node : node first last top' l').
    { split; [intros a Ha%keep_incl; auto|]. intros k K. rewrite Gain by easy. f_equal.
      apply Range in K.
      unfold top', l', under. rewrite Q2R_add, Q2R_opp, Q2R_total, !sum_keep.
      enough (forall u v w, u = v + w -> Q2R top - u = Q2R top + - v - w) as Split;
        [apply Split | intros; lra].
      rewrite <- sum_plus. apply sum_ext. intros a _.
      destruct (less_spec (fst a) lo), (le_spec lo (fst a)), (less_spec (fst a) hi), Rlt_dec; simpl;
        lra. }
    split; [easy|]. intros k K. generalize (gain_pos k) (Range k K) (pow2_pos _ : 0 < theta k).
    assert (0 <= under (theta k) l') by (apply sum_nonneg; intros a Ha%Node; destruct Rlt_dec; lra).
    rewrite Q2R_mult, (proj2 Node k K). intros. assert (0 < Q2R top' - under (theta k) l') by nra. nra.
  Qed.

  (** Each member is in a range that its bound ruled out, or is the chosen one. *)
  Lemma none_better_spec bits most depth : Q2R most <= gain j -> forall first last top l,
    node first last top l -> none_better n j scaled depth bits most first last top l = true ->
    forall k, (first <= k <= last)%Z -> gain k <= gain j.
  Proof.
    intros Most. induction depth as [depth IH] using (well_founded_ind lt_wf).
    intros first last top l N%(narrowed_spec bits) H k K.
    destruct depth as [|d]; cbn [none_better] in H; destruct (narrowed n bits _ _ _ _)
      as [[bound top'] l'], N as [N B];
      (destruct (at_most_spec bound most); [specialize (B k K); lra|]);
      destruct (Z.eqb_spec first last); try easy.
    1, 2: apply Bool.orb_prop in H as [E%Z.eqb_eq | [_ (more & _ & H)%existsb_exists]%andb_prop];
      [right; f_equal; lia|];
      apply (narrowed_spec more) in N; destruct (narrowed n more _ _ _ _) as [[tight ?] ?];
      apply (reflect_iff _ _ (at_most_spec _ _)) in H;
      exact (Rle_trans _ _ _ (proj2 N k K) (Rle_trans _ _ _ H (limit_spec more))).
    apply andb_prop in H as [Left Right]. assert (Middle : (first <= (first + last) / 2 <= last)%Z).
    { split; [apply Z.div_le_lower_bound | apply Z.div_le_upper_bound]; lia. }
    destruct N as [P N], (Z_le_gt_dec k ((first + last) / 2));
      [refine (IH d _ _ _ _ _ _ Left k _) | refine (IH d _ _ _ _ _ _ Right k _)]; try lia;
      (split; [easy | intros; apply N; lia]).
  Qed.

  Lemma best_member_spec : best_member n j scaled A = true ->
    forall k, (0 <= k <= n - 1)%Z -> gain k <= gain j.
  Proof.
    apply none_better_spec; [apply limit_spec|]. rewrite map_all_eq. split.
    - intros ? (a & <- & [_ W]%HA)%in_map_iff. unfold octave_stake. cbn [snd]. autorewrite with reals.
      now apply Rlt_le, Rmult_lt_0_compat, pow2_pos.
    - intros k [L%IZR_le U%IZR_le]. rewrite minus_IZR in U. unfold gain, under.
      rewrite earnings, sum_map, Q2R_mult, Q2R_int; [easy..|]. rewrite <- pow2_0, <- pow2_1 at 1.
      generalize (div_mul (IZR k) _ Hn). intros. split; apply pow2_le; nra.
  Qed.
End Members.
