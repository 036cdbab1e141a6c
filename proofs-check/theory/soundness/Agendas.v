(** A list of contracts that fits is feasible with any sequel that starts after it, and its corners are
    the stairs of its profit. *)
From Consched Require Export Stairs RoundRobin.
Open Scope R_scope.

Notation ending c := (Q2R (due c)).
Notation start c := (Q2R (due c) - Q2R (span c)).

Lemma maximum_cons f c l : Q2R (maximum f (c :: l)) = Rmax (Q2R (f c)) (Q2R (maximum f l)).
Proof. apply Q2R_larger. Qed.

Lemma maximum_spec f l : 0 <= Q2R (maximum f l) /\
  (forall c, In c l -> Q2R (f c) <= Q2R (maximum f l)) /\
  (Q2R (maximum f l) = 0 \/ exists c, In c l /\ Q2R (maximum f l) = Q2R (f c)).
Proof.
  induction l as [|a l (P & Above & Some)]; [cbn; rewrite Q2R_int; repeat split; easy || lra|].
  rewrite maximum_cons. repeat split.
  - apply (Rle_trans _ _ _ P), Rmax_r.
  - intros c [<-|C%Above]; [apply Rmax_l | apply (Rle_trans _ _ _ C), Rmax_r].
  - apply Rmax_case; [right; exists a; auto using in_eq|].
    destruct Some as [|(c & C & E)]; [now left | right; exists c; auto using in_cons].
Qed.

Lemma maximum_le f l x : 0 <= x -> (forall c, In c l -> Q2R (f c) <= x) -> Q2R (maximum f l) <= x.
Proof. intros X H. destruct (maximum_spec f l) as (_ & _ & [-> | (c & C & ->)]); auto. Qed.

Lemma raised_length x l : forall i, length (raised i x l) = length l.
Proof. induction l; intros [|i]; simpl; auto. Qed.

Lemma raised_nth x l : forall i q, (q < length l)%nat ->
  Q2R (nth q (raised i x l) 0%Q) = if (i =? q)%nat then Rmax (Q2R (nth q l 0%Q)) (Q2R x)
    else Q2R (nth q l 0%Q).
Proof.
  induction l as [|y l IH]; [easy|]. intros [|i] [|q] Q; cbn [raised nth Nat.eqb]; try easy;
    [apply Q2R_larger | apply IH; simpl in Q; lia].
Qed.

Lemma lowest_spec l : l <> [] -> In (lowest l) l /\ forall x, In x l -> Q2R (lowest l) <= Q2R x.
Proof.
  intros N. unfold lowest. set (pick := fun a b => _).
  assert (H : forall k d, In (fold_left pick k d) (d :: k) /\ forall x, In x (d :: k) ->
    Q2R (fold_left pick k d) <= Q2R x).
  { induction k as [|y k IH]; intros d; [split; [now left | intros x [<-|[]]; apply Rle_refl]|].
    cbn [fold_left]. destruct (IH (pick d y)) as [I L]. assert (Pick := L _ (in_eq _ _)).
    set (v := fold_left _ _ _) in *. clearbody v. unfold pick in *.
    split; [destruct (Qle_bool d y); simpl in *; tauto|].
    intros x [<-|[<-|X]]; [destruct (le_spec d y); lra.. | auto using in_cons]. }
  destruct l as [|y l]; [easy|]. destruct (H (y :: l) y) as [I L]. cbn [hd].
  split; [simpl in *; tauto | auto using in_cons].
Qed.

Fixpoint in_order (now : R) (l : list slot) : Prop :=
  match l with [] => True | c :: rest => now <= ending c /\ in_order (ending c) rest end.

Lemma in_order_above l : forall now c, in_order now l -> In c l -> now <= ending c.
Proof. induction l as [|a l IH]; [easy|]. intros now c [L O] [<-|C%(IH _ _ O)]; lra. Qed.

Lemma in_order_app l k : (forall now, now <= Q2R (maximum due l) -> in_order now k) ->
  in_order 0 l -> in_order 0 (l ++ k).
Proof.
  destruct (maximum_spec due l) as (P & Above & _). revert P Above. generalize (Q2R (maximum due l)) 0.
  intros F. induction l as [|a l IH]; intros now P Above H O; [now apply H|]. destruct O.
  split; [easy|]. apply IH; auto using in_eq, in_cons.
Qed.

Section Fits.
  Variables m n : nat.

  Definition placed (c : slot) : Prop :=
    (lane c < m)%nat /\ (target c < n)%nat /\ 0 <= Q2R (span c) /\ 0 <= start c.
  Definition clear_of (c d : slot) : Prop :=
    lane c = lane d -> ending c <= start d \/ ending d <= start c.

  Lemma fits_spec l : forall now free, fits m n now free l = true -> length free = m ->
    in_order (Q2R now) l /\
    (forall c, In c l -> (lane c < m)%nat /\ (target c < n)%nat /\ 0 < Q2R (span c) /\
                         Q2R (nth (lane c) free 0%Q) <= start c) /\
    forall i j, (i < j < length l)%nat -> clear_of (nth i l no_contract) (nth j l no_contract).
  Proof.
    induction l as [|a l IH]; intros now free H Len; [do 2 (split; [easy|]); simpl; lia|].
    apply andb_prop in H as [H Rest].
    apply IH in Rest as (Order & Each & Pairs); [|now rewrite raised_length].
    passed. repeat match goal with H : (_ <? _)%nat = true |- _ => apply Nat.ltb_lt in H end.
    assert (Later : forall c, In c l -> Q2R (nth (lane c) free 0%Q) <= start c /\ clear_of a c).
    { intros c (L & _ & _ & S)%Each. rewrite raised_nth in S by lia. unfold clear_of.
      destruct (Nat.eqb_spec (lane a) (lane c)); [|easy]. unfold Rmax in S.
      destruct Rle_dec; (split; [|left]); lra. }
    split; [easy|]. split.
    - intros c [<-|C]; [repeat split; easy || lra|]. generalize (Each c C) (Later c C). tauto.
    - intros [|i] [|j] B; simpl in B; try lia; cbn [nth]; [apply Later, nth_In | apply Pairs]; lia.
  Qed.
End Fits.

Section Agenda.
  Variable a : agenda.
  Notation m := (lane_count a).
  Notation n := (target_count a).
  Notation X := (timetable_of a).
  Notation later := (later_slot a).
  Hypothesis Fits : list_fits a = true.

  Lemma listed_spec : in_order 0 (slots a) /\
    (forall c, In c (slots a) -> placed m n c /\ 0 < Q2R (span c)) /\
    forall i j, (i < j < length (slots a))%nat ->
                clear_of (nth i (slots a) no_contract) (nth j (slots a) no_contract).
  Proof.
    assert (H : fits m n 0 (repeat 0%Q m) (slots a) = true) by (unfold list_fits in Fits;
      now destruct (slots a)).
    apply fits_spec in H as (Order & Each & Pairs); [|apply repeat_length]. rewrite Q2R_int in Order.
    split; [easy|]. split; [|easy]. intros c (L & T & S & B)%Each. rewrite nth_repeat, Q2R_int in B.
    repeat split; easy || lra.
  Qed.

  Lemma some_contract : (0 < m)%nat /\ (0 < n)%nat /\
    0 < Q2R (maximum span (slots a)) <= Q2R (maximum due (slots a)).
  Proof.
    assert (exists c, In c (slots a)) as [c C] by (unfold list_fits in Fits; destruct (slots a);
      [easy | eauto using in_eq]).
    destruct listed_spec as (_ & Each & _), (Each c C) as [(L & T & _) S].
    destruct (maximum_spec span (slots a)) as (_ & Span & _), (maximum_spec due (slots a))
      as (P & Due & _).
    repeat split; [lia | lia | specialize (Span c C); lra|]. apply maximum_le; [easy|]. intros d D.
    destruct (Each d D) as [(_ & _ & _ & ?) _]. specialize (Due d D). lra.
  Qed.

  Lemma each_job i : X i = job_of no_contract \/ (exists c, In c (slots a) /\ X i = job_of c) \/
                     exists j, X i = job_of (later j).
  Proof.
    unfold timetable_of, slot_number. destruct (i <? 0)%Z; [now left | right].
    edestruct (nth_in_or_default (Z.to_nat i) (slots a)) as [I| ->]; eauto.
  Qed.

  Lemma agenda_feasible : (forall j, placed m n (later j)) ->
    (forall c j, In c (slots a) -> clear_of c (later j)) ->
    (forall i j, (i < j)%nat -> clear_of (later i) (later j)) -> feasible m n X.
  Proof.
    intros Placed After Apart. destruct listed_spec as (_ & Each & Pairs).
    set (x := fun i => if (i <? 0)%Z then no_contract else slot_number a (Z.to_nat i)).
    assert (All : forall i, placed m n (x i)).
    { intros i. unfold x, slot_number. destruct (i <? 0)%Z.
      - destruct some_contract as (M & N & _). unfold placed. cbn. rewrite Q2R_int.
        repeat split; easy || lra.
      - edestruct (nth_in_or_default (Z.to_nat i) (slots a)) as [I| ->]; [now apply Each | easy]. }
    assert (Clear : forall i j, (i < j)%Z -> clear_of (x i) (x j)).
    { intros i j L. unfold x at 1. destruct (Z.ltb_spec i 0); [left; cbn; rewrite Q2R_int; apply All|].
      unfold x, slot_number. destruct (Z.ltb_spec j 0); [lia|].
      destruct (le_lt_dec (length (slots a)) (Z.to_nat j)).
      - rewrite (nth_overflow _ (n := Z.to_nat j)) by easy.
        destruct (le_lt_dec (length (slots a)) (Z.to_nat i));
          [rewrite nth_overflow by easy; apply Apart; lia|].
        now apply After, nth_In.
      - rewrite !(nth_indep _ (later _) no_contract) by lia. apply Pairs. lia. }
    split.
    - intros i. change (X i) with (job_of (x i)). destruct (All i) as (? & ? & ? & ?). cbn.
      repeat split; easy || lra.
    - intros i j D Same. destruct (Z_lt_le_dec i j);
        [now apply Clear | apply or_comm, Clear; [lia | easy]].
  Qed.

  Hypothesis HX : feasible m n X.

  Lemma served_listed c T : In c (slots a) -> ending c <= T -> Q2R (span c) <= served X (target c) T.
  Proof.
    intros (i & I & E)%(In_nth _ _ no_contract) L.
    assert (J : X (Z.of_nat i) = job_of c).
    { unfold timetable_of, slot_number. destruct (Z.ltb_spec (Z.of_nat i) 0); [lia|].
      now rewrite Nat2Z.id, (nth_indep _ _ no_contract), E. }
    destruct (served_spec HX (target c) T) as (_ & H & _). specialize (H (Z.of_nat i)). rewrite J in H.
    specialize (H eq_refl L). unfold duration in H. cbn in H. lra.
  Qed.

  Lemma served_later j T : ending (later j) <= T ->
    Q2R (span (later j)) <= served X (target (later j)) T.
  Proof.
    intros L. set (i := Z.of_nat (j + length (slots a))). assert (J : X i = job_of (later j)).
    { unfold timetable_of, slot_number, i.
    destruct (Z.ltb_spec (Z.of_nat (j + length (slots a))) 0); [lia|].
      now rewrite Nat2Z.id, nth_overflow, Nat.add_sub by lia. }
    destruct (served_spec HX (target (later j)) T) as (_ & H & _). specialize (H i). rewrite J in H.
    specialize (H eq_refl L). unfold duration in H. cbn in H. lra.
  Qed.

  Lemma served_at_most q T x : 0 <= x ->
    (forall c, In c (slots a) \/ (exists j, c = later j) -> target c = q -> ending c <= T ->
      Q2R (span c) <= x) ->
    served X q T <= x.
  Proof.
    intros P H. apply (served_spec HX); [easy|]. intros i. unfold duration.
    destruct (each_job i) as [-> | [(c & C & ->) | (j & ->)]]; cbn [job_of problem starts ends];
      intros Q L.
    - cbn. rewrite Q2R_int. lra.
    - specialize (H c (or_introl C) Q L). lra.
    - specialize (H (later j) ltac:(eauto) Q L). lra.
  Qed.

  (** [longest] has what is served at the time [now], and only the contracts of l add to it. *)
  Lemma climb_stairs (known : R -> Prop) top : (forall T, T <= top -> known T) -> forall l now longest,
    length longest = n -> in_order (Q2R now) l -> 0 <= Q2R now ->
      top = Rmax (Q2R now) (Q2R (maximum due l)) ->
    (forall c T, In c l -> ending c <= T -> Q2R (span c) <= served X (target c) T) ->
    (forall q T, (q < n)%nat -> Q2R now <= T -> Q2R (nth q longest 0%Q) <= served X q T) ->
    (forall q T x, (q < n)%nat -> known T -> Q2R (nth q longest 0%Q) <= x ->
       (forall c, In c l -> target c = q -> ending c <= T -> Q2R (span c) <= x) -> served X q T <= x) ->
    stairs (least_served n X) known top (Q2R now) (climb now longest l).
  Proof.
    intros Known. destruct some_contract as (_ & N & _).
    assert (Level : forall longest T, length longest = n ->
      (forall q, (q < n)%nat -> served X q T = Q2R (nth q longest 0%Q)) ->
        least_served n X T = Q2R (lowest longest)).
    { intros longest T Len E.
    destruct (lowest_spec longest) as [(q & Q & Low)%(In_nth _ _ 0%Q) Least];
      [destruct longest; simpl in Len; [lia | easy]|].
      apply Rle_antisym; [rewrite <- Low, <- E by lia; apply least_served_le; lia|].
      apply (least_served_ge HX). intros p P. rewrite E by easy. apply Least, nth_In. lia. }
    induction l as [|c l IH]; intros now longest Len Order Now Top Counted Low High; cbn [climb].
    - cbn in Top. rewrite Q2R_int, Rmax_left in Top by easy. rewrite <- Top. constructor; [easy|].
      intros T L K.
      apply Level; [easy|]. intros q Q.
      apply Rle_antisym; [apply High; easy || apply Rle_refl | apply Low; easy || lra].
    - destruct Order as [L Order].
      rewrite maximum_cons, Rmax_assoc, (Rmax_right (Q2R now)) in Top by easy.
      constructor; [easy| |apply IH; try easy; try lra;
        [now rewrite raised_length | auto using in_cons | ..]].
      + intros T B. apply Level; [easy|]. intros q Q. apply Rle_antisym; [|now apply Low].
        apply High; [easy | apply Known; generalize (Rmax_l (ending c) (Q2R (maximum due l)));
          lra | lra|].
        intros d [<-|D%(in_order_above _ _ _ Order)]; lra.
      + intros q T Q B. rewrite raised_nth by lia. specialize (Low q T Q ltac:(lra)).
        destruct (Nat.eqb_spec (target c) q) as [<-|]; [apply Rmax_lub; auto using in_eq | easy].
      + intros q T x Q K B Rest. rewrite raised_nth in B by lia.
        apply High; [easy.. | | intros d [<-|D]; [intros E%Nat.eqb_eq _; rewrite E in B | auto]].
        * destruct (_ =? _)%nat; [exact (Rle_trans _ _ _ (Rmax_l _ _) B) | easy].
        * exact (Rle_trans _ _ _ (Rmax_r _ _) B).
  Qed.

  (** The corners of the list and the first k contracts after it. *)
  Lemma unrolled_stairs (known : R -> Prop) k (l := slots a ++ map later (seq 0 k)) :
    in_order 0 l -> (forall T, T <= Q2R (maximum due l) -> known T) ->
    (forall j T, (k <= j)%nat -> known T -> ending (later j) <= T -> Q2R (span (later j)) <= 0) ->
    stairs (least_served n X) known (Q2R (maximum due l)) 0 (climb 0 (repeat 0%Q n) l).
  Proof.
    intros Order Known Beyond. rewrite <- (Q2R_int 0). apply climb_stairs; rewrite ?Q2R_int; try easy.
    - apply repeat_length.
    - lra.
    - symmetry. apply Rmax_right, maximum_spec.
    - intros c T [C|(j & <- & _)%in_map_iff]%in_app_or; [now apply served_listed | apply served_later].
    - intros q T _ _. rewrite nth_repeat, Q2R_int. apply (served_spec HX).
    - intros q T x _ K. rewrite nth_repeat, Q2R_int. intros P H. apply served_at_most; [easy|].
      intros c [C|[j ->]]; [apply H, in_or_app; now left|]. destruct (le_lt_dec k j) as [J|J].
      + intros _ L%(Beyond j T J K). lra.
      + apply H, in_or_app. right. apply in_map, in_seq. lia.
  Qed.
End Agenda.

(** * What is asked of a sequel *)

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

(** The meaning of [far_line], from the time [top] on. *)
Definition on_line (l : R -> R) (top beta k : R) : Prop :=
  0 < beta /\ (forall T, top <= T -> T <= beta * l T + k) /\
  forall T0, exists s, T0 < s /\ forall T, T < s -> l T <= (s - k) / beta.
