(** Round robin after a list. After m + n of its contracts, each problem's latest one is [final_ratio]
    times shorter than that problem's next finish. Longer contracts of the list only help, and only for
    a while. *)
From Consched Require Export Agendas.
Open Scope R_scope.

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

  Lemma rounds_line : on_line (agenda_profit a) (ending (later (m + n - 1))) r 0.
  Proof.
    destruct (round_spec (m + n - 1)) as (_ & _ & -> & _). split; [apply rounds_ratio|]. split.
    - intros T L%rounds_keep. lra.
    - intros T0. destruct (rounds_far T0) as (s & H). exists s. now rewrite Rminus_0_r.
  Qed.
End Rounds.
