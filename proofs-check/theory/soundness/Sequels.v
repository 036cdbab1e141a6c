(** What follows a list: it is feasible, it keeps the larger of [final_ratio] and the ratios up to the
    last corner, and it comes back to [final_ratio] for ever.

    After m + n contracts of round robin, each problem's latest contract is [final_ratio] times shorter
    than its next finish. Under min(2x, r x - S), a ratio is at most 4 or the one before it. *)
From Consched Require Export Agendas Processors.
Open Scope R_scope.

Notation agenda_profit a := (least_served (target_count a) (timetable_of a)).
Notation horizon a := (Q2R (maximum due (unrolled a))).

Lemma step_containing (f : nat -> R) k T : f k <= T -> (exists j, (k <= j)%nat /\ T < f j) ->
  exists j, (k <= j)%nat /\ f j <= T < f (S j).
Proof.
  intros L (j & J & U). induction J as [|j J IH]; [lra|].
  destruct (Rlt_le_dec T (f j)); [auto | now exists j].
Qed.

(** What an endless sequel gives, when k of its contracts are unrolled. *)
Record goes_on (a : agenda) (k : nat) : Prop := {
  unrolls : unrolled a = slots a ++ map (later_slot a) (seq 0 (S k));
  runs : feasible (lane_count a) (target_count a) (timetable_of a);
  comes_after : Q2R (maximum due (slots a)) <= ending (later_slot a 0);
  comes_in_order : forall i j, (i <= j)%nat -> ending (later_slot a i) <= ending (later_slot a j);
  comes_later : ending (later_slot a k) < ending (later_slot a (S k));
  keeps_final : forall q, Q2R (final_ratio a) <= q ->
    (forall T, 0 <= T <= ending (later_slot a k) -> 0 < agenda_profit a T ->
      T <= q * agenda_profit a T) ->
    forall T, ending (later_slot a k) <= T -> T <= q * agenda_profit a T;
  needs_final : forall q, (forall T, 0 < agenda_profit a T -> T <= q * agenda_profit a T) ->
    Q2R (final_ratio a) <= q
}.

Lemma is_order_spec n l : is_order n l = true ->
  length l = n /\ NoDup l /\ forall q, In q l <-> (q < n)%nat.
Proof.
  intros [Len%Nat.eqb_eq H]%andb_prop. assert (I : incl (seq 0 n) l).
  { intros q Q%(proj1 (forallb_forall _ _) H).
  apply existsb_exists in Q as (? & (p & <- & P)%in_map_iff & E).
    now replace q with p by lia. }
  assert (L : (length l <= length (seq 0 n))%nat) by (rewrite seq_length; lia).
  split; [easy|]. split; [apply (NoDup_incl_NoDup (seq_NoDup n 0) L I)|]. intros q. split.
  - intros Q%(NoDup_length_incl (seq_NoDup n 0) L I)%in_seq. lia.
  - intros Q. apply I, in_seq. lia.
Qed.

Section Turns.
  Variables (n : nat) (order : list nat).
  Hypotheses (N : (0 < n)%nat) (Order : is_order n order = true).
  Notation turn j := (nth (j mod n) order O).

  Lemma turn_below j : (turn j < n)%nat.
  Proof. destruct (is_order_spec _ _ Order) as (L & _ & H). apply H, nth_In. rewrite L.
  apply Nat.mod_upper_bound. lia. Qed.

  Lemma turns_apart i j : turn i = turn j -> (i < j)%nat -> (i + n <= j)%nat.
  Proof.
    destruct (is_order_spec _ _ Order) as (L & D & _). intros E.
    apply (proj1 (NoDup_nth _ _) D) in E; [|rewrite L; apply Nat.mod_upper_bound; lia..].
    generalize (Nat.div_mod i n) (Nat.div_mod j n). intros. assert (i / n < j / n)%nat by nia. nia.
  Qed.

  Lemma recent_turn q j : (q < n)%nat -> (n <= S j)%nat -> exists i, turn i = q /\ (i <= j < i + n)%nat.
  Proof.
    destruct (is_order_spec _ _ Order) as (L & _ & H). intros (p & P & <-)%H%(In_nth _ _ O) J.
    exists (p + (j - p) / n * n)%nat. rewrite Nat.mod_add, Nat.mod_small by lia. split; [easy|].
    generalize (Nat.div_mod (j - p) n) (Nat.mod_upper_bound (j - p) n). lia.
  Qed.
End Turns.

Section Rounds.
  Variables (a : agenda) (B : Q) (ps qs : list nat).
  Notation m := (lane_count a).
  Notation n := (target_count a).
  Notation g := (Nat.gcd m n).
  Notation later := (later_slot a).
  Notation F := (Q2R (maximum due (slots a))).
  Notation r := (Q2R (final_ratio a)).
  Hypotheses (Fits : list_fits a = true) (Rule : afterwards a = Rounds B ps qs) (HB : 1 < Q2R B)
             (Ps : is_order m ps = true) (Qs : is_order n qs = true).
  Let time j := F * Q2R B ^ (j / g + 1).
  Let free p := Q2R (maximum due (filter (fun c => lane c =? p)%nat (slots a))).

  Let M : (0 < m)%nat. Proof. now apply some_contract. Qed.
  Let N : (0 < n)%nat. Proof. now apply some_contract. Qed.
  Let HF : 0 < F. Proof. generalize (some_contract a Fits). lra. Qed.
  Let G := teams_positive m n M.

  Lemma round_spec j : lane (later j) = nth (j mod m) ps O /\ target (later j) = nth (j mod n) qs O /\
    ending (later j) = time j /\ start (later j) = if (j <? m)%nat then free (lane (later j))
      else time (j - m).
  Proof.
    unfold later_slot, time, free. rewrite Rule. unfold in_rounds. cbn [lane target span due].
    rewrite Q2R_add, Q2R_opp. destruct (j <? m)%nat; rewrite !Q2R_mult, !Q2R_power; repeat split; lra.
  Qed.

  Lemma time_mono i j : (i <= j)%nat -> F < time i <= time j.
  Proof.
    intros L%(Nat.div_le_mono _ _ g); [|lia]. unfold time.
    generalize (Rlt_pow_R1 _ (i / g + 1) HB ltac:(lia))
      (Rle_pow (Q2R B) (i / g + 1) (j / g + 1) ltac:(lra) ltac:(lia)). nra.
  Qed.

  Lemma time_later j d : Nat.divide g d -> time (j + d) = time j * Q2R B ^ (d / g).
  Proof. intros [i ->]. unfold time. rewrite Nat.div_add, Nat.div_mul, !pow_add by lia. lra. Qed.

  Lemma time_unbounded k T : exists j, (k <= j)%nat /\ T < time j.
  Proof.
    destruct (Pow_x_infinity (Q2R B) ltac:(split_Rabs; lra) (T / F + 1)) as [i I].
    exists ((i + k) * g)%nat. split; [nia|]. unfold time. rewrite Nat.div_mul by lia.
    specialize (I (i + k + 1)%nat ltac:(lia)). rewrite Rabs_pos_eq in I by (apply pow_le; lra).
    generalize (div_mul T F HF). nra.
  Qed.

  Lemma rounds_ratio : r = cyclic_ratio m n (Q2R B) /\ 0 < r.
  Proof.
    assert (E : r = cyclic_ratio m n (Q2R B)) by (unfold final_ratio; rewrite Rule;
      now autorewrite with reals).
    split; [easy|]. rewrite E. now apply cyclic_ratio_pos.
  Qed.

  Lemma steady_span j : (m <= j)%nat -> r * Q2R (span (later j)) = time (j + n).
  Proof.
    intros J. destruct (round_spec j) as (_ & _ & E & S), rounds_ratio as [R P].
    destruct (Nat.ltb_spec j m); [lia|].
    replace (Q2R (span (later j))) with (time j - time (j - m)) by lra.
    rewrite time_later by apply Nat.gcd_divide_r.
    generalize (time_later (j - m) m (Nat.gcd_divide_l _ _)).
    rewrite Nat.sub_add, R by easy. intros ->. unfold cyclic_ratio.
    assert (1 < Q2R B ^ (m / g)); [|field; lra].
    apply Rlt_pow_R1, Nat.div_str_pos; [easy|].
    split; [easy | apply Nat.divide_pos_le, Nat.gcd_divide_l; easy].
  Qed.

  Lemma free_range p : 0 <= free p <= F.
  Proof.
    split; [apply maximum_spec | apply maximum_le; [lra|]]. intros c [C _]%filter_In.
    now apply maximum_spec.
  Qed.

  Lemma rounds_placed j : placed m n (later j).
  Proof.
    destruct (round_spec j) as (L & T & E & S). split; [rewrite L; now apply turn_below|].
    split; [rewrite T; now apply turn_below|].
    generalize (free_range (lane (later j))) (time_mono (j - m) j ltac:(lia)).
    destruct (j <? m)%nat; lra.
  Qed.

  Lemma rounds_feasible : feasible m n (timetable_of a).
  Proof.
    apply agenda_feasible; [easy | apply rounds_placed | |].
    - intros c j C Same. left. destruct (round_spec j) as (_ & _ & _ & ->). destruct (j <? m)%nat.
      + apply maximum_spec, filter_In. now rewrite Nat.eqb_eq.
      + generalize (proj1 (proj2 (maximum_spec due (slots a))) c C) (time_mono (j - m) _ (le_n _)). lra.
    - intros i j L Same. left. destruct (round_spec i) as (Li & _ & Ei & _), (round_spec j)
        as (Lj & _ & _ & ->).
      rewrite Li, Lj in Same. apply (turns_apart m ps M Ps) in Same; [|easy].
      destruct (Nat.ltb_spec j m); [lia|]. rewrite Ei. apply time_mono. lia.
  Qed.

  Lemma rounds_keep T : time (m + n - 1) <= T -> T <= r * agenda_profit a T.
  Proof.
    intros L. destruct (step_containing time _ T L (time_unbounded _ _)) as (j & J & Between).
    destruct rounds_ratio as [_ P]. rewrite Rmult_comm. apply Rle_div_l; [easy|].
    apply (least_served_ge rounds_feasible). intros q Q.
    destruct (recent_turn n qs N Qs q j Q) as (i & <- & I); [lia|].
    destruct (round_spec i) as (_ & <- & E & _).
    generalize (time_mono i j (proj1 I)) (time_mono (S j) (i + n) (proj2 I)) (steady_span i ltac:(lia)).
    intros.
    apply (Rle_trans _ (Q2R (span (later i))));
      [apply div_le; lra | apply served_later; [apply rounds_feasible | lra]].
  Qed.

  (** Far out, the problem whose turn is next has nothing longer than its last contract of round
      robin. *)
  Lemma rounds_far T0 : exists s, T0 < s /\ forall T, T < s -> agenda_profit a T <= s / r.
  Proof.
    destruct rounds_ratio as [_ P].
    destruct (time_unbounded O (Rmax T0 (r * time m))) as (j & _ & [Late Long]%Rmax_Rlt).
    exists (time j). split; [easy|]. intros T L.
    assert (Early : time m <= time j / r) by (apply le_div; lra).
    assert (Fm := time_mono m m (le_n _)).
    apply (Rle_trans _ _ _ (least_served_le _ T (turn_below n qs N Qs j))), served_at_most;
      [apply rounds_feasible | lra|].
    intros c [C|[i ->]] Same Done.
    - destruct (listed_spec a Fits) as (_ & Each & _), (Each c C) as [(_ & _ & _ & ?) _].
      generalize (proj1 (proj2 (maximum_spec due (slots a))) c C). lra.
    - destruct (round_spec i) as (_ & Ti & Ei & _). destruct (le_lt_dec m i) as [I|I].
      + assert (Before : (i < j)%nat) by (destruct (le_lt_dec j i) as [K%time_mono|]; [lra | easy]).
        rewrite Ti in Same. apply (turns_apart n qs N Qs), time_mono in Same; [|easy].
        apply le_div; [easy|]. generalize (steady_span i I). lra.
      + destruct (rounds_placed i) as (_ & _ & _ & ?). generalize (time_mono i m ltac:(lia)). lra.
  Qed.

  Lemma rounds_go_on : goes_on a (m + n - 1).
  Proof.
    assert (E : forall j, ending (later j) = time j) by apply round_spec.
    destruct rounds_ratio as [_ P].
    split; rewrite ?E; [| apply rounds_feasible | apply Rlt_le, (time_mono 0 0), le_n | | | |].
    - unfold unrolled. rewrite Rule. do 3 f_equal. lia.
    - intros i j L. rewrite !E. now apply time_mono.
    - destruct (Nat.divide_add_r _ _ _ (Nat.gcd_divide_l m n) (Nat.gcd_divide_r m n)) as [k K].
      replace (S (m + n - 1)) with (k * g)%nat by lia. unfold time. rewrite Nat.div_mul by lia.
      apply Rmult_lt_compat_l, Rlt_pow; [easy..|]. apply Nat.add_lt_mono_r, Nat.div_lt_upper_bound; lia.
    - intros q Q _ T L%rounds_keep. generalize (least_served_range rounds_feasible T). nra.
    - intros q H. set (k := (m + n - 1)%nat). destruct (rounds_far (time k)) as (s & L & Far).
      assert (K := time_mono k k (le_n _)).
      assert (Kept : forall T, time k <= T -> 0 < agenda_profit a T /\ 0 < q).
      { intros T U. generalize (rounds_keep T U). intros. assert (Pos : 0 < agenda_profit a T) by nra.
        specialize (H T Pos). nra. }
      assert (S : s <= q * (s / r)).
      { apply (below_end (time k)); [easy|]. intros T [[Pos Q]%Kept U%Far]. specialize (H T Pos). nra. }
      generalize (div_mul s r P) (Rdiv_lt_0_compat s r ltac:(lra) P). nra.
  Qed.
End Rounds.

Section Doubles.
  Variable r : Q.
  Hypothesis R4 : 4 <= Q2R r.

  Let next (s x : Q) : Q := if Qle_bool (2 * x) (r * x - s) then (2 * x)%Q else (r * x - s)%Q.
  Let sound (s x : Q) := 0 < Q2R x /\ Q2R s <= zeta2 (Q2R r) * Q2R x.

  Lemma next_spec s x (a := next s x) : sound s x ->
    Q2R a = next_length (Q2R r) (Q2R s) (Q2R x) /\ Q2R x < Q2R a /\ Q2R (larger x a) = Q2R a /\
      sound (add s a) (larger x a).
  Proof.
    intros [P Z]. assert (E : Q2R a = next_length (Q2R r) (Q2R s) (Q2R x)).
    { unfold a, next, next_length, Rmin.
    destruct (le_spec (2 * x) (r * x - s)), Rle_dec; autorewrite with reals in *; lra. }
    destruct (next_length_keeps _ _ _ R4 P Z) as [L K]. rewrite <- E in *.
    unfold sound. rewrite Q2R_larger, Q2R_add, Rmax_right by lra. repeat split; lra.
  Qed.

  Lemma doubling_slots j : forall s x, sound s x -> let c := in_doubling r s x in
    lane (c j) = O /\ target (c j) = O /\ Q2R x < Q2R (span (c j)) /\ Q2R s <= start (c j) /\
    forall i, (i < j)%nat -> ending (c i) <= start (c j).
  Proof.
    induction j as [|j IH]; intros s x Sound; destruct (next_spec s x Sound) as (_ & L & E & Next).
    - cbn [in_doubling lane target span due]. fold (next s x). rewrite Q2R_add.
      repeat split; easy || lra.
    - apply IH in Next as (La & Ta & Sp & St & Before). rewrite E in Sp. cbn [in_doubling].
      fold (next s x).
      assert (St' := St). rewrite Q2R_add in St'. destruct Sound. repeat split; try easy; try lra.
      intros [|i] I; [easy | apply Before; lia].
  Qed.

  Lemma doubling_keeps (l : R -> R) q : 4 <= q -> forall k s x, sound s x ->
    Q2R s + Q2R (next s x) <= q * Q2R x -> (forall T, Q2R s <= T -> Q2R x <= l T) ->
    (forall j T, ending (in_doubling r s x j) <= T -> Q2R (span (in_doubling r s x j)) <= l T) ->
    forall T, Q2R s <= T < Q2R s + INR k * Q2R x -> T <= q * l T.
  Proof.
    intros Q. induction k as [|k IH]; intros s x Sound First Now Later T B; [simpl in B; lra|].
    destruct (next_spec s x Sound) as (A & L & E & Next). destruct Sound as [P _].
    destruct (Rlt_le_dec T (Q2R s + Q2R (next s x))); [specialize (Now T (proj1 B)); nra|].
    apply (IH _ _ Next).
    - rewrite (proj1 (next_spec _ _ Next)), E, Q2R_add. revert A. generalize (Q2R (next s x)) First L.
      unfold next_length, Rmin. intros a ? ?.
      do 2 destruct Rle_dec; intros; try nra; assert (Q2R r <= q) by nra; nra.
    - rewrite E. exact (Later O).
    - intros j. exact (Later (S j)).
    - rewrite E, Q2R_add. rewrite S_INR in B. generalize (pos_INR k). nra.
  Qed.

  Lemma doubles_go_on a : list_fits a = true -> afterwards a = Doubles r -> lane_count a = 1%nat ->
    target_count a = 1%nat -> may_double r (maximum due (slots a)) (maximum span (slots a)) = true ->
      goes_on a 0.
  Proof.
    intros Fits Rule M N May. destruct (some_contract a Fits) as (_ & _ & Pos).
    destruct (maximum_spec due (slots a)) as (_ & Due & _), (maximum_spec span (slots a))
      as (_ & Span & Longest).
    assert (Later : later_slot a = in_doubling r (maximum due (slots a)) (maximum span (slots a)))
      by (unfold later_slot; now rewrite Rule).
    set (s := maximum due _) in *. set (x := maximum span _) in *.
    assert (Sound : sound s x).
    { split; [easy|]. apply (Rle_div_l (Q2R s) _ (Q2R x)); [easy|]. apply below_zeta2; [easy|].
    apply andb_prop in May as [_ [H|H]%Bool.orb_prop]; passed; simpl; lra. }
    assert (Slots := fun j => doubling_slots j s x Sound). cbv zeta in Slots. rewrite <- Later in Slots.
    assert (Rise : forall i j, (i < j)%nat -> ending (later_slot a i) < ending (later_slot a j)).
    { intros i j L. destruct (Slots j) as (_ & _ & ? & _ & B). specialize (B i L). lra. }
    assert (HX : feasible (lane_count a) (target_count a) (timetable_of a)).
    { apply agenda_feasible; [easy | intros j | intros c j C%Due _; left | intros i j L _; left;
      now apply Slots];
        destruct (Slots j) as (? & ? & ? & ? & _); [repeat split; lia || lra | lra]. }
    assert (One : forall T, agenda_profit a T = served (timetable_of a) 0 T)
      by (intros T; rewrite N; unfold least_served; simpl; now apply Rmin_left, Rle_refl).
    assert (Now : forall T, Q2R s <= T -> Q2R x <= agenda_profit a T).
    { intros T L. rewrite One. destruct Longest as [|(c & C & ->)]; [lra|].
      destruct (listed_spec a Fits) as (_ & Each & _), (Each c C) as [(_ & Tc & _) _].
      replace O with (target c) by lia. apply served_listed; [easy.. | specialize (Due c C); lra]. }
    assert (Final : Q2R (final_ratio a) = 4) by (unfold final_ratio; now rewrite Rule, Q2R_int).
    destruct (Slots O) as (_ & _ & Long & Start & _).
    split; rewrite ?Final; fold s;
      [unfold unrolled; now rewrite Rule | easy | lra | | apply Rise; lia | |].
    - intros i j [L%Rise| ->]%Nat.lt_eq_cases; lra.
    - intros q Q Kept T L. destruct (nat_above ((T - Q2R s) / Q2R x)) as [k K%Rlt_div_l]; [|easy].
      apply (doubling_keeps (agenda_profit a) q Q k s x Sound); [| easy | | lra].
      + replace (_ + _) with (ending (later_slot a 0)) by (rewrite Later; apply Q2R_add).
        apply (below_end (Q2R s)); [lra|]. intros U B. specialize (Now U (proj1 B)).
        apply (Rle_trans _ _ _ (Kept U ltac:(lra) ltac:(lra))), Rmult_le_compat_l; [lra|].
        rewrite One. apply served_at_most; [easy | lra|]. intros c [C|[[|j] ->]] _ Done; [auto | lra|].
        specialize (Rise O (S j) ltac:(lia)). lra.
      + rewrite <- Later. intros j U Done. rewrite One. destruct (Slots j) as (_ & <- & _).
        now apply served_later.
    - intros q H. rewrite M, N in *. rewrite <- (proj1 (proj2 one_processor)).
      apply (no_better_ratio 1 1 (le_n _) (le_n _) (timetable_of a) q (Q2R s) HX). intros T L%Now.
      apply H. lra.
  Qed.
End Doubles.

(** * Any agenda *)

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
  - apply andb_prop in H as [[M%Nat.eqb_eq N%Nat.eqb_eq]%andb_prop May].
    apply (doubles_go_on r); try easy.
    apply andb_prop in May as [R _]. now passed.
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
