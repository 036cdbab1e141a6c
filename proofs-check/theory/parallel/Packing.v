(** From chains of records to the recurrence, without merging the chains into one order.

    A cut takes the records of each problem up to some index. Its size is the sum of the indices, its
    cost is the sum of its finish times, and U k is the least cost of a cut of size k. Moving a cut
    one step on for each problem costs at most rho times its work. That work fits on m processors, so
    it is at most the sum of its m latest finishes, and removing those leaves a cut that is m smaller.
    Hence U (k + m + n) <= rho (U (k + m) - U k). *)
From Consched Require Export Records Recurrence.

Definition infimum {A} (S : A -> Prop) (f : A -> R) : R :=
  real (Glb_Rbar (fun x => exists a, S a /\ x = f a)).

Lemma infimum_spec {A} (S : A -> Prop) f a0 low : S a0 -> (forall a, low <= f a) ->
  (forall a, S a -> infimum S f <= f a) /\ forall x, (forall a, S a -> x <= f a) -> x <= infimum S f.
Proof.
  intros H0 Low. unfold infimum. set (E := fun x => _). destruct (Glb_Rbar_correct E) as [L G].
  assert (L' : forall a, S a -> Rbar_le (Glb_Rbar E) (f a)) by (intros a Ha; apply L; now exists a).
  assert (G' : forall x : R, (forall a, S a -> x <= f a) -> Rbar_le x (Glb_Rbar E)).
  { intros x H. apply G. intros y (a & Ha & ->). now apply H. }
  generalize (L' a0 H0) (G' low (fun a _ => Low a)). now destruct (Glb_Rbar E).
Qed.

(** The sum of the terms 1 to i of a sequence, for i of either sign. *)
Definition primitive (a : Z -> R) (i : Z) : R :=
  sum (fun k => a (Z.of_nat k + 1)%Z) (seq 0 (Z.to_nat i)) -
  sum (fun k => a (- Z.of_nat k)%Z) (seq 0 (Z.to_nat (- i))).

Lemma primitive_step a i : primitive a (i + 1) = primitive a i + a (i + 1)%Z.
Proof.
  unfold primitive. destruct (Z_le_gt_dec 0 i).
  - replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia.
    replace (Z.to_nat (- (i + 1))) with (Z.to_nat (- i)) by lia.
    rewrite seq_S, sum_app. simpl. rewrite Z2Nat.id by easy. lra.
  - replace (Z.to_nat (- i)) with (S (Z.to_nat (- (i + 1)))) by lia.
    replace (Z.to_nat (i + 1)) with (Z.to_nat i) by lia.
    rewrite seq_S, sum_app. simpl. rewrite Z2Nat.id, Z.opp_involutive by lia. lra.
Qed.

Lemma steps_monotone (w : Z -> R) : (forall i, w i <= w (i + 1)%Z) -> forall i j, (i <= j)%Z ->
  w i <= w j.
Proof.
  intros H i j L. generalize (rises_add w i 0). intros A.
  lapply A; [intros B; specialize (B j L); lra | intros k _; specialize (H k); unfold rise; lra].
Qed.

Lemma take_out (p : nat) ps j : length ps = S j -> exists p0 rest, length rest = j /\
  (In p ps -> p0 = p) /\ forall x, In x ps -> x = p0 \/ In x rest.
Proof.
  intros L. destruct (classic (In p ps)) as [(l1 & l2 & ->)%in_split|No].
  - exists p, (l1 ++ l2). rewrite app_length in *. simpl in L. repeat split; [lia|].
    intros x. rewrite !in_app_iff. simpl. intuition.
  - destruct ps as [|p0 rest]; [easy|]. exists p0, rest. simpl in *. intuition.
Qed.

Section Cuts.
  Context {m n X} (HX : feasible m n X).
  Variables (rho : R) (c : nat -> Z -> Z) (live : Z -> Prop) (C : R).
  Notation M := (Z.of_nat m).
  Notation N := (Z.of_nat n).

  (** The chains exist at the [live] indices. If they have a beginning, it is finished by C. *)
  Hypotheses (Hrho : 0 < rho) (HC : 0 <= C) (live_0 : live 0%Z)
    (live_on : forall i j, live i -> (i <= j)%Z -> live j)
    (linked : forall q i, (q < n)%nat -> live i ->
              problem (X (c q i)) = q /\ @succeeds X rho q (c q i) (c q (i + 1)%Z))
    (begins : forall q i, (q < n)%nat -> ~ live i -> live (i + 1)%Z -> ends (X (c q (i + 1)%Z)) <= C).

  Let fin q i := when (live i) (ends (X (c q i))).
  Let len q i := when (live i) (duration (X (c q i))).
  Let slack q i := rho * len q i - fin q (i + 1) + when (live (i + 1)%Z) C - when (live i) C.
  Let paid q := primitive (fin q).

  Lemma fin_nonneg q i : 0 <= fin q i.
  Proof. generalize (duration_range HX (c q i)). unfold fin. by_cases; lra. Qed.

  Lemma fin_monotone q : (q < n)%nat -> forall i j, (i <= j)%Z -> fin q i <= fin q j.
  Proof.
    intros Q. apply steps_monotone. intros i. unfold fin at 1, when.
    destruct decide as [L|]; [|apply fin_nonneg].
    unfold fin. rewrite when_true by (apply (live_on i); easy || lia). now apply Rlt_le, linked.
  Qed.

  Lemma chain_increases q i j : (q < n)%nat -> live i -> (i < j)%Z -> ends (X (c q i)) < ends (X (c q j)).
  Proof.
    intros Q L H. generalize (fin_monotone q Q (i + 1) j ltac:(lia)). unfold fin.
    rewrite !when_true by (apply (live_on i); easy || lia). now apply Rlt_le_trans, linked.
  Qed.

  Lemma slack_nonneg q i : (q < n)%nat -> 0 <= slack q i.
  Proof.
    intros Q. unfold slack, len, fin, when.
    destruct (decide (live i)) as [L|D], (decide (live (i + 1)%Z)) as [L'|D'].
    - destruct (linked q i Q L) as (_ & B & _). lra.
    - destruct D'. apply (live_on i); easy || lia.
    - generalize (begins q i Q D L'). lra.
    - lra.
  Qed.

  (** * Cuts *)

  Definition over (F : nat -> Z -> R) (cut : nat -> Z) := sum (fun q => F q (cut q)) (seq 0 n).
  Notation size := (over (fun _ => IZR)).
  Definition shifted (cut : nat -> Z) q d := fun q' => if q' =? q then (cut q + d)%Z else cut q'.

  Lemma over_shifted F cut q d : (q < n)%nat ->
    over F (shifted cut q d) = over F cut - F q (cut q) + F q (cut q + d)%Z.
  Proof.
    intros Q. unfold over. assert (I : In q (seq 0 n)) by (apply in_seq; lia).
    generalize (seq_NoDup n 0). destruct (in_split _ _ I) as (l1 & l2 & ->). intros New%NoDup_remove_2.
    rewrite !sum_app. simpl. unfold shifted at 2. rewrite Nat.eqb_refl.
    rewrite !(sum_ext (fun a => F a (shifted cut q d a)) (fun a => F a (cut a))); [lra | |];
      intros a Ha; unfold shifted; destruct (Nat.eqb_spec a q)
        as [->|]; auto; destruct New; auto with datatypes.
  Qed.

  Lemma extreme_problem (f : nat -> R) : exists q, (q < n)%nat /\ forall q', (q' < n)%nat -> f q <= f q'.
  Proof.
    destruct (least f (seq 0 n)) as (q & Q%in_seq & H); [generalize (has_problem HX); now destruct n|].
    exists q. split; [lia|]. intros. apply H, in_seq. lia.
  Qed.

  Let record (a : nat * Z) := c (fst a) (snd a).
  Let real_record (a : nat * Z) := (fst a < n)%nat /\ live (snd a).

  Lemma records_distinct a b : real_record a -> real_record b -> record a = record b -> a = b.
  Proof.
    destruct a as [q i], b as [q' j]. unfold record. intros [Q I] [Q' J] E. simpl in *.
    assert (q' = q) as -> by (destruct (linked q i Q I), (linked q' j Q' J); congruence).
    generalize (chain_increases q i j Q I) (chain_increases q j i Q J). rewrite E.
    destruct (Z.lt_total i j)
      as [L|[->|L]]; [intros H%(fun h => h L) | easy | intros _ H%(fun h => h L)]; lra.
  Qed.

  (** The latest finish of the cut covers all the work of its processor. Remove both, and go on. *)
  Lemma work_fits j : forall ps cut, length ps = j -> exists less, size less = size cut - INR j /\
    forall L, NoDup L ->
      sum (fun a => when (real_record a /\ (snd a <= cut (fst a))%Z /\ In (processor (X (record a))) ps)
                         (duration (X (record a)))) L <= over paid cut - over paid less.
  Proof.
    induction j as [|j IH]; intros ps cut Hps.
    - exists cut. split; [simpl; lra|]. intros L _. destruct ps; [|easy].
      rewrite (sum_ext _ (fun _ => 0)), sum_const; [lra | intros; by_cases; easy].
    - destruct (extreme_problem (fun q => - fin q (cut q))) as (q & Q & Latest).
      destruct (take_out (processor (X (c q (cut q)))) ps j Hps) as (p & rest & Hrest & Same & Split).
      destruct (IH rest (shifted cut q (-1)) Hrest) as (less & Size & Work). exists less.
      rewrite over_shifted in Size, Work by easy. split; [rewrite Size, S_INR, plus_IZR; lra|].
      intros L HL. assert (Step := primitive_step (fin q) (cut q + -1)).
      replace (cut q + -1 + 1)%Z with (cut q) in Step by lia. fold (paid q) in Step.
      assert (B := Rplus_le_compat _ _ _ _ (Work L HL)
                     (work_on_one HX record real_record records_distinct p L _ HL (fin_nonneg q (cut q)))).
      rewrite <- sum_plus in B. eapply Rle_trans; [eapply Rle_trans; [|exact B] | lra].
      apply sum_le. intros a _. assert (D := duration_range HX (record a)). unfold when at 1.
      destruct decide as [(Ra & Inside & On)|_]; [|by_cases; lra].
      destruct (Nat.eq_dec (processor (X (record a))) p) as [P|P].
      + rewrite (when_true (_ /\ _ = p /\ _)); [by_cases; lra|]. do 2 (split; [easy|]).
        destruct Ra as [Qa La].
        generalize (fin_monotone _ Qa _ _ Inside) (Latest _ Qa). unfold fin at 1.
        rewrite when_true by easy.
        unfold record. lra.
      + rewrite (when_true (_ /\ _ /\ In _ rest)); [by_cases; lra|]. split; [easy|].
        split; [|now destruct (Split _ On)]. unfold shifted.
        destruct (Nat.eqb_spec (fst a) q) as [E|]; [|easy].
        unfold record in *. rewrite E in *. destruct (Z.eq_dec (snd a) (cut q)) as [E'|]; [|lia].
        rewrite E' in *. now destruct P; rewrite Same.
  Qed.

  (** The d latest records of each problem in a cut. *)
  Let window (cut : nat -> Z) d := flat_map (fun q => map (fun k => (q, cut q - Z.of_nat k)%Z) (seq 0 d)).

  Lemma window_distinct cut d qs : NoDup qs -> NoDup (window cut d qs).
  Proof.
    induction 1 as [|q qs New _ IH]; [constructor|]. simpl.
    induction (seq_NoDup d 0) as [|k ks Fresh _ IH']; [easy|]. constructor; [|easy].
    intros [(k' & [= E] & K)%in_map_iff|(q' & Q & (k' & [= ->] & _)%in_map_iff)%in_flat_map]%in_app_or;
      [|easy].
    apply Fresh. now replace k with k' by lia.
  Qed.

  Lemma work_pays q i d : (q < n)%nat ->
    paid q (i + 1) + slack q i + when (live (i - Z.of_nat d)%Z) C <=
    paid q (i - Z.of_nat d) + rho * sum (fun k => len q (i - Z.of_nat k)) (seq 0 (S d)) + C.
  Proof.
    intros Q. induction d as [|d IH].
    - simpl. unfold paid, slack. rewrite primitive_step, Z.sub_0_r. by_cases; lra.
    - rewrite seq_S, sum_app. cbn [sum fold_right Nat.add]. set (j := (i - Z.of_nat (S d))%Z).
      replace (i - Z.of_nat d)%Z with (j + 1)%Z in IH by lia. assert (P := slack_nonneg q j Q).
      unfold paid in *. rewrite (primitive_step _ j) in IH. unfold slack in P. lra.
  Qed.

  Lemma far_below (cut low : nat -> Z) k : exists d, forall q, (q < k)%nat ->
    (cut q - Z.of_nat d <= low q)%Z.
  Proof.
    induction k as [|k [d IH]]; [now exists O|]. exists (d + Z.to_nat (cut k - low k))%nat.
    intros q Q. specialize (IH q). destruct (Nat.eq_dec q k) as [->|]; lia.
  Qed.

  (** Costs are counted from any other cut, since a cut may have no first record. *)
  Lemma cut_pays cut : exists less, size less = size cut - INR m /\ forall low,
    over paid (fun q => cut q + 1)%Z + over slack cut <=
    over paid low + rho * (over paid cut - over paid less) + INR n * C.
  Proof.
    destruct (work_fits m (seq 0 m) cut (seq_length _ _)) as (less & Size & Work). exists less.
    split; [easy|]. intros low. destruct (far_below cut low n) as [d D].
    specialize (Work _ (window_distinct cut (S d) _ (seq_NoDup n 0))).
    apply (Rmult_le_compat_l rho) in Work; [|lra].
    eapply Rle_trans; [|apply Rplus_le_compat_r, Rplus_le_compat_l, Work].
    unfold window, over. rewrite <- (seq_length n 0) at 5.
    rewrite sum_flat_map, <- sum_const, <- sum_scale, <- !sum_plus. apply sum_le. intros q [_ Q]%in_seq.
    rewrite sum_map, (sum_ext _ (fun k => len q (cut q - Z.of_nat k))).
    - assert (0 <= when (live (cut q - Z.of_nat d)%Z) C) by (by_cases; lra).
      assert (paid q (cut q - Z.of_nat d) <= paid q (low q)); [|generalize (work_pays q (cut q) d Q);
        lra].
      apply steps_monotone; [|now apply D]. intros i. unfold paid. rewrite primitive_step.
      generalize (fin_nonneg q (i + 1)). lra.
    - intros k _. unfold len, real_record, record. cbn [fst snd]. by_cases; try tauto.
      exfalso. assert (cut q - Z.of_nat k <= cut q)%Z by lia.
      assert (In (processor (X (c q (cut q - Z.of_nat k)%Z))) (seq 0 m)); [|tauto].
      apply in_seq. split; [lia | apply HX].
  Qed.

  (** * The least costs *)

  Let bottom := infimum (fun _ => True) (over paid).
  Let cost cut := over paid cut - bottom.
  Definition least_cost (k : Z) : R := infimum (fun cut => size cut = IZR k) cost.
  Notation U := least_cost.

  Lemma bottom_spec : (forall cut, True -> bottom <= over paid cut) /\
    forall x, (forall cut, True -> x <= over paid cut) -> x <= bottom.
  Proof.
    destruct (cut_pays (fun _ => 0%Z)) as (less & _ & H).
    eapply (infimum_spec _ _ less); [easy|]. intros low. specialize (H low).
    rewrite Rplus_assoc in H. apply Rle_minus_l in H. exact H.
  Qed.

  Lemma size_zero : size (fun _ => 0%Z) = 0.
  Proof. unfold over. rewrite sum_const. lra. Qed.

  Lemma cost_nonneg cut : 0 <= cost cut.
  Proof. generalize (proj1 bottom_spec cut I). unfold cost. lra. Qed.

  Lemma least_cost_spec k : (forall cut, size cut = IZR k -> U k <= cost cut) /\
    forall x, (forall cut, size cut = IZR k -> x <= cost cut) -> x <= U k.
  Proof.
    apply (infimum_spec _ _ (shifted (fun _ => 0%Z) O k) 0), cost_nonneg.
    rewrite over_shifted, size_zero by apply (has_problem HX). simpl. lra.
  Qed.

  Lemma least_cost_nonneg k : 0 <= U k.
  Proof. apply least_cost_spec. intros. apply cost_nonneg. Qed.

  Lemma cost_bound cut k : size cut = IZR (k + M) ->
    U (k + M + N) + over slack cut <= rho * (cost cut - U k) + INR n * C.
  Proof.
    intros S. destruct (cut_pays cut) as (less & Size & H).
    assert (Less : U k <= cost less).
    { apply least_cost_spec. rewrite Size, S, plus_IZR, <- INR_IZR_INZ. lra. }
    assert (More : U (k + M + N) <= cost (fun q => cut q + 1)%Z).
    { apply least_cost_spec. rewrite plus_IZR, <- S, <- INR_IZR_INZ. unfold over.
      rewrite (sum_ext _ _ _ (fun q _ => plus_IZR _ _)), sum_plus, sum_const, seq_length. lra. }
    assert (over paid (fun q => cut q + 1)%Z + over slack cut -
            rho * (over paid cut - over paid less) - INR n * C <= bottom).
    { apply bottom_spec. intros low _. specialize (H low). lra. }
    unfold cost in *. nra.
  Qed.

  Lemma least_cost_recurrence k : U (k + M + N) <= rho * (U (k + M) - U k) + INR n * C.
  Proof.
    assert (Q := div_mul (U (k + M + N) - INR n * C) rho Hrho).
    enough ((U (k + M + N) - INR n * C) / rho + U k <= U (k + M)) by nra.
    apply least_cost_spec. intros cut B%cost_bound.
    assert (0 <= over slack cut) by (apply sum_nonneg; intros q []%in_seq; now apply slack_nonneg). nra.
  Qed.

  (** A larger cut goes further for some problem, and gives up that record to become smaller. *)
  Lemma least_cost_rises cut : exists q, (q < n)%nat /\
    forall k, size cut <= IZR k -> fin q (cut q + 1) <= rise U k.
  Proof.
    destruct (extreme_problem (fun q => fin q (cut q + 1))) as (q & Q & First). exists q.
    split; [easy|]. intros k S. apply Rle_minus_r, least_cost_spec. intros more Size.
    rewrite plus_IZR in Size.
    destruct (extreme_problem (fun q => IZR (cut q) - IZR (more q))) as (p & P & Furthest).
    assert (Further : (cut p < more p)%Z).
    { apply lt_IZR, Rnot_le_lt. intros L. enough (size more <= size cut) by lra.
      apply sum_le. intros a [_ A%Furthest]%in_seq. lra. }
    assert (Less : U k <= cost (shifted more p (-1))).
    { apply least_cost_spec. rewrite over_shifted, plus_IZR by easy. lra. }
    unfold cost in *. rewrite over_shifted in Less by easy.
    generalize (primitive_step (fin p) (more p + -1)) (First p P)
      (fin_monotone p P (cut p + 1) (more p) ltac:(lia)).
    replace (more p + -1 + 1)%Z with (more p) by lia. fold (paid p). lra.
  Qed.

  Lemma least_cost_grows : exists d, 0 < d /\ forall k, (0 <= k)%Z -> d <= rise U k.
  Proof.
    destruct (least_cost_rises (fun _ => 0%Z)) as (q & Q & H). exists (fin q 1). split.
    - unfold fin. rewrite when_true by now apply (live_on 0).
      generalize (chain_increases q 0 1 Q live_0 eq_refl) (duration_range HX (c q 0)). lra.
    - intros k K%IZR_le. apply H. now rewrite size_zero.
  Qed.

  (** Where the recurrence is an equality, a cut of nearly the least cost has nearly no slack. Its
      next finishes all come after t, and the first of them is at most the rise of U. *)
  Lemma no_slack k t : C = 0 -> (forall i, live i) -> U (k + M + N) = rho * (U (k + M) - U k) ->
    t < rise U (k + M) -> rho * least_served n X t <= rise U (k + M).
  Proof.
    intros Zero Live Tight T. apply le_epsilon. intros e E. assert (D := div_mul e rho Hrho).
    assert (Small := Rmin_pos (e / rho) (rise U (k + M) - t) ltac:(nra) ltac:(lra)).
    generalize (Rmin_l (e / rho) (rise U (k + M) - t)) (Rmin_r (e / rho) (rise U (k + M) - t)).
    set (d := Rmin _ _) in *. intros D1 D2. apply Rnot_lt_le. intros High.
    enough (U (k + M) + d <= U (k + M)) by lra. apply least_cost_spec. intros cut S.
    apply Rnot_lt_le. intros Near. destruct (least_cost_rises cut) as (q & Q & First).
    specialize (First _ (Req_le _ _ S)).
    assert (After : U (k + M + 1) <= cost (shifted cut q 1)).
    { apply least_cost_spec. rewrite over_shifted, (plus_IZR (cut q)), (plus_IZR _ 1) by easy. lra. }
    unfold cost in After. rewrite over_shifted in After by easy. unfold paid at 3 in After.
    rewrite primitive_step in After. fold (paid q) in After.
    assert (Slack : slack q (cut q) <= over slack cut).
    { apply (sum_member (fun q => slack q (cut q))); [intros a []%in_seq; now apply slack_nonneg|].
      apply in_seq. lia. }
    assert (B := cost_bound cut k S). unfold slack at 1, len, fin in Slack. unfold fin at 1 in First.
    unfold fin in After. rewrite !(when_true _ _ (Live _)) in *.
    assert (rho * cost cut <= rho * U (k + M) + e) by (clear - Near D D1 Hrho; nra).
    enough (Below : least_served n X t <= duration (X (c q (cut q)))).
    { apply (Rmult_le_compat_l rho) in Below; [|lra]. rewrite Zero in B. lra. }
    apply (Rle_trans _ _ _ (least_served_le q t Q)), (served_spec HX); [apply (duration_range HX)|].
    intros j P F. apply (linked q _ Q (Live _)); [easy|]. unfold rise, cost in *. lra.
  Qed.

  Lemma cost_sequence : exists V, (forall k, 0 <= V k) /\
    (exists d, 0 < d /\ forall k, (0 <= k)%Z -> d <= rise V k) /\
    (forall k, V (k + M + N)%Z <= rho * (V (k + M)%Z - V k) + INR n * C) /\
    (forall k t, C = 0 -> (forall i, live i) -> V (k + M + N)%Z = rho * (V (k + M)%Z - V k) ->
                 t < rise V (k + M) -> rho * least_served n X t <= rise V (k + M)).
  Proof.
    exists U. exact (conj least_cost_nonneg (conj least_cost_grows (conj least_cost_recurrence no_slack))).
  Qed.
End Cuts.
