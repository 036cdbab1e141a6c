(** The four theorems on m processors and n problems.

    The records of a robust timetable give a sequence U that obeys the recurrence of Recurrence.v.
    That needs a ratio of r. At r it makes the rises of U geometric, and they bound the profit by that
    of an X(lambda). The other two theorems are then those of base/. *)
From Consched Require Export Packing RoundRobin Finite InverseSquare.

Section Processors.
  Variables m n : nat.
  Hypotheses (Hm : (0 < m)%nat) (Hn : (0 < n)%nat).
  Notation b := (parallel_base m n).
  Notation r := (parallel_ratio m n).
  Notation s := (parallel m n Hm Hn).
  Notation robin lambda := (least_served n (round_robin m n lambda)).

  (** The first records are not paid for by earlier ones. That adds a constant, which U outgrows. *)
  Lemma no_better_ratio X rho T0 : feasible m n X ->
    (forall T, T0 <= T -> T <= rho * least_served n X T) -> r <= rho.
  Proof.
    intros HX H. generalize (Rmax_l 1 T0) (Rmax_r 1 T0). generalize (Rmax 1 T0). intros T1 P L.
    assert (H1 : forall T, T1 < T -> T <= rho * least_served n X T) by (intros; apply H; lra).
    assert (Rho := ratio_positive HX rho T1 ltac:(lra) H1).
    destruct (records HX rho T1 ltac:(lra) H1) as [c Hc].
    destruct (cost_sequence HX rho c (fun i => 0 <= i)%Z (T1 + 1)) as (U & _ & (d & D & Rise) & Rec & _);
      try (easy || lra || lia).
    - intros q i Q I. apply Hc; auto.
    - intros q i Q I J. replace (i + 1)%Z with 0%Z by lia. now apply Hc.
    - destruct (rises_escape U 0 d (INR n * (T1 + 1)) D Rise) as [k0 K].
      apply (ratio_needed m n Hm Hn (fun k => U k - INR n * (T1 + 1)) rho k0 Rho).
      intros k Hk. generalize (K k Hk) (Rec k). lra.
  Qed.

  Lemma robin_ratio lambda rho : parallel_robust m n rho (round_robin m n lambda) <-> r <= rho.
  Proof.
    split; [|now apply robin_robust]. intros [HX H]. apply (no_better_ratio _ _ 1 HX).
    intros. apply H. lra.
  Qed.

  Lemma parallel_dominated X : parallel_robust m n r X -> dominated s (least_served n X).
  Proof.
    intros [HX H]. assert (P := parallel_ratio_pos m n Hm Hn).
    destruct (records HX r 0 (Rle_refl 0) H) as [c Hc].
    destruct (cost_sequence HX r c (fun _ => True) 0) as (U & Pos & (d & D & Rise) & Rec & Tight);
      try (easy || lra).
    { intros q i Q _. apply Hc; auto. }
    destruct (ratio_attained m n Hm Hn U) as [Equal Geometric].
    { intros k. generalize (Pos k) (Rec k). lra. }
    assert (T : 0 < rise U 0) by (specialize (Rise 0%Z (Z.le_refl _)); lra).
    exists (rise U 0). split; [easy|]. intros z Hz. split; [specialize (H z Hz); nra|].
    destruct (gain_spec s _ z T Hz) as [[i E] [B _]]. cbn [base guarantee parallel] in *.
    assert (Next : r * gain s (rise U 0) z = rise U (0 + i * Z.of_nat (Nat.gcd m n))).
    { rewrite E. unfold rise. rewrite Z.add_shuffle0, !Geometric. lra. }
    rewrite <- (Z.sub_add (Z.of_nat m) (0 + _)) in Next. apply (Rmult_le_reg_l r); [easy|].
    rewrite Next in *. now apply Tight.
  Qed.

  Lemma gain_robin t : 0 < t -> exists lambda, 0 <= lambda < 1 /\ robin lambda = gain s t.
  Proof.
    intros (lambda & L & E)%(gain_member s). exists lambda. split; [easy|].
    rewrite (robin_profit m n Hm Hn). now apply functional_extensionality.
  Qed.

  Lemma robin_dominates X : parallel_robust m n r X ->
    exists lambda, 0 <= lambda < 1 /\ forall T, least_served n X T <= robin lambda T.
  Proof.
    intros HX. destruct (parallel_dominated X HX) as (t & (lambda & L & E)%gain_robin & H).
    exists lambda. split; [easy|]. intros T. rewrite E. destruct (Rle_lt_dec T 0); [|now apply H].
    rewrite gain_nothing by easy. generalize (least_served_range (proj1 HX) T). rewrite Rmax_left; lra.
  Qed.

  Lemma robin_next_finish lambda i T : let fin k := Rpower b (IZR k + 1 - lambda) in
    fin (i - 1)%Z <= T < fin i -> robin lambda T = fin i / r.
  Proof.
    intros fin H. rewrite (robin_profit m n Hm Hn). assert (B := parallel_base_above m n Hm Hn).
    apply (gain_eq s); [apply Rpower_pos | exists i; simpl; rewrite <- Rpower_plus; unfold fin; f_equal;
      lra|].
    assert (fin i = b * fin (i - 1)%Z); [|simpl; nra].
    rewrite <- (Rpower_1 b) by lra. unfold fin. rewrite <- Rpower_plus, minus_IZR. f_equal. lra.
  Qed.

  Lemma robins_good N mu : (0 < N)%nat -> distribution mu ->
    finite_mean_of mu (fun lambda => robin lambda) ->
    exists j c, (j < N)%nat /\ consistency_of mu (robin (INR j / INR N))
      c /\ c <= portfolio_bound_in b r N.
  Proof.
    intros HN Hmu [M P]. destruct (member_good s N mu HN Hmu) as (j & c & H).
    - split; [easy|]. intros lambda. now rewrite <- robin_profit.
    - exists j, c. now rewrite (robin_profit m n Hm Hn).
  Qed.

  Lemma robins_defeated Xs x : Xs <> [] -> (forall X, In X Xs -> parallel_robust m n r X) -> 0 < x < 1 ->
    exists A, atoms A /\ length A = length Xs /\ forall X, In X Xs -> exists c,
      consistency_of (discrete A) (least_served n X) c /\ x * portfolio_bound_in b r (length Xs) <= c.
  Proof. intros N H. apply (collection_defeated s (least_served n)); auto using parallel_dominated. Qed.

  Lemma robin_density D : 0 < D -> distribution (hardest_in b D) /\
    (forall lambda, consistency_of (hardest_in b D) (robin lambda) (r * ln b / (b - 1))) /\
    (forall X c, parallel_robust m n r X -> consistency_of (hardest_in b D) (least_served n X) c ->
                 r * ln b / (b - 1) <= c).
  Proof.
    intros HD. assert (Mu := density_distribution s D HD). split; [easy|]. split.
    - intros lambda. rewrite (robin_profit m n Hm Hn). apply (density_consistency s D HD), Rpower_pos.
    - intros X c (t & Ht & H)%parallel_dominated.
      apply (consistency_le _ (gain s t)); [easy | apply H | now apply (density_consistency s)].
  Qed.

  Lemma robin_few_times P : predictions P ->
    exists lambda, 0 <= lambda < 1 /\ worst_of P (robin lambda) <= r * Rpower b (- 1 / INR (length P)).
  Proof. intros (t & (lambda & L & E)%gain_robin & H)%(few_times s). exists lambda. now rewrite E. Qed.

  Lemma robin_few_atoms A : atoms A -> exists lambda c, 0 <= lambda < 1 /\
    consistency_of (discrete A) (robin lambda) c /\ c <= atoms_bound_in b r (length A).
  Proof.
    intros HA. destruct (few_atoms s A HA) as (t & c & T%(atoms_predictions A HA) & H).
    destruct (gain_robin t T) as (lambda & L & E). exists lambda, c. now rewrite E.
  Qed.

  Lemma parallel_tight k : (0 < k)%nat -> exists A, atoms A /\ map fst A = evenly_spaced_in b k /\
    forall X, parallel_robust m n r X ->
      r * Rpower b (- 1 / INR k) <= worst_of (evenly_spaced_in b k) (least_served n X) /\
      exists c, consistency_of (discrete A) (least_served n X) c /\ atoms_bound_in b r k <= c.
  Proof.
    intros K. destruct (few_atoms_tight s k K) as (A & HA & E & H). exists A. do 2 (split; [easy|]).
    intros X HX%parallel_dominated. split; [now apply (few_times_tight s) | now apply H].
  Qed.
End Processors.

Lemma one_processor : parallel_base 1 1 = 2 /\ parallel_ratio 1 1 = 4 /\
  (forall lambda, least_served 1 (round_robin 1 1 lambda) = profit (doubling lambda)) /\
  forall r X, robust r X -> exists Y, parallel_robust 1 1 r Y /\ least_served 1 Y = profit X.
Proof.
  assert (B : parallel_base 1 1 = 2)
    by (rewrite <- pow2_1; unfold parallel_base, pow2; simpl; f_equal; lra).
  assert (P : parallel_ratio 1 1 = 4).
  { unfold parallel_ratio. simpl. replace ((1 + 1) / 1) with 2 by lra. generalize pow2_2. unfold pow2.
    lra. }
  do 2 (split; [easy|]). split; [|exact paper_timetable].
  intros lambda. rewrite (robin_profit 1 1 Nat.lt_0_1 Nat.lt_0_1), doubling_member.
  unfold member, gain. simpl. now rewrite B, P.
Qed.
