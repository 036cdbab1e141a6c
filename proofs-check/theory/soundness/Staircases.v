(** The corners of a list describe its profit, and the schedule that continues it.

    Corner k holds the time spent on k + 1 contracts and the longest of the first k. After the list, a
    steady schedule has all its corners on one line, so the last listed one speaks for the rest. *)
From Consched Require Export Lookup Continuation.
Open Scope R_scope.

(** cs holds the corners of x from number k to number n. *)
Inductive follows (x : nat -> R) (n : nat) : nat -> list (Q * Q) -> Prop :=
| follows_last s m : Q2R s = spent x (S n) -> Q2R m = longest x n -> follows x n n [(s, m)]
| follows_more k s m cs : (k < n)%nat -> Q2R s = spent x (S k) -> Q2R m = longest x k ->
    follows x n (S k) cs -> follows x n k ((s, m) :: cs).

Lemma corners_follow x next n l : (forall s m, Q2R s = spent x n -> Q2R m = longest x n ->
  Q2R (next s m) = x n) ->
  forall k s m, (k + length l = n)%nat -> Q2R s = spent x k -> Q2R m = longest x k ->
  (forall i, (i < length l)%nat -> x (k + i)%nat = listed (map Q2R l) i) ->
    follows x n k (corners next s m l).
Proof.
  intros Next. induction l as [|a l IH]; intros k s m N S M X; cbn [corners length] in *.
  - replace k with n in * by lia. constructor; [|easy]. now rewrite Q2R_add, Next, S.
  - assert (E := X O ltac:(lia)). rewrite Nat.add_0_r in E. cbn in E.
    assert (Q2R (add s a) = spent x (Datatypes.S k)) by (rewrite Q2R_add; simpl; lra).
    constructor; [lia | easy..|]. apply IH; [lia | easy | simpl; now rewrite Q2R_larger, M, E|].
    intros i I. rewrite Nat.add_succ_comm. apply (X (Datatypes.S i)). lia.
Qed.

Lemma stopping_follows l : follows (listed (map Q2R l)) (length l) O (stopping l).
Proof.
  apply corners_follow; try easy; intros; rewrite Q2R_int; [|easy..].
  symmetry. apply nth_overflow. now rewrite map_length.
Qed.

Lemma going_on_follows r l : follows (continued (Q2R r) (map Q2R l)) (length l) O (going_on r l).
Proof.
  apply corners_follow; try apply Q2R_int; [|easy|].
  - intros s m S M. rewrite continued_next, <- S, <- M by now rewrite map_length.
    unfold next_length, Rmin.
    destruct (le_spec (2 * m) (r * m - s)), Rle_dec; autorewrite with reals in *; lra.
  - intros i I. apply continued_begins. now rewrite map_length.
Qed.

Section Follows.
  Variables (x : nat -> R) (n : nat).

  Definition is_corner k (c : Q * Q) := Q2R (fst c) = spent x (S k) /\ Q2R (snd c) = longest x k.

  Lemma follows_end k cs : follows x n k cs -> is_corner n (last_corner cs).
  Proof. induction 1 as [|? ? ? ? ? ? ? F]; [easy | now destruct F]. Qed.

  Lemma follows_each k cs : follows x n k cs -> forall j, (k <= j <= n)%nat -> exists c, In c cs /\
    is_corner j c.
  Proof.
    induction 1 as [s m|k s m cs K S M _ IH]; intros j J;
      [replace j with n by lia | destruct (Nat.eq_dec j k) as [->|]];
      try (exists (s, m); split; [now left | easy]).
    destruct (IH j) as (c & I & C); [lia|]. exists c. auto using in_cons.
  Qed.

  Lemma staircase_spec test k cs z : test = less \/ test = Qle_bool -> follows x n k cs ->
    exists j, (k <= j <= n)%nat /\ Q2R (scan test (staircase test cs) z) = longest x j /\
      (j = k \/ exists s, Q2R s = spent x j /\ test z s = false) /\
      (j = n \/ exists s, Q2R s = spent x (S j) /\ test z s = true).
  Proof.
    intros Test. unfold staircase. rewrite scan_indexed by easy.
    induction 1 as [s m|k s m cs K S M F (j & J & E & Before & After)]; [exists n; auto|].
    cbn [map fst snd]. rewrite scan_cons by now destruct F. destruct (test z s) eqn:T.
    - exists k. repeat split; eauto; lia.
    - exists j. repeat split; auto; [lia.. | right]. destruct Before as [->|]; eauto.
  Qed.

  Hypothesis Hx : forall i, 0 <= x i.

  (** Where the corners tell the whole truth about the profit. *)
  Definition stops := forall T, 0 <= T -> earned x T <= longest x n.

  Lemma staircase_at cs z : follows x n O cs -> 0 < Q2R z -> stops \/ Q2R z < spent x (S n) ->
    Q2R (scan less (staircase less cs) z) = earned x (Q2R z).
  Proof.
    intros (j & _ & -> & Before & After)%(staircase_spec less _ _ z) Z Within; [|now left].
    apply Rle_antisym.
    - apply earned_after; [easy|]. destruct Before as [->|(s & <- & T)]; [simpl; lra|].
      destruct (less_spec z s); [easy | lra].
    - destruct After as [->|(s & E & T%less_true)]; [destruct Within as [Stops|]; [apply Stops; lra|]|];
        apply earned_before; (easy || lra).
  Qed.

  Lemma staircase_before cs z y : follows x n O cs -> 0 < y < Q2R z ->
    stops \/ Q2R z <= spent x (S n) ->
    earned x y <= Q2R (scan Qle_bool (staircase Qle_bool cs) z).
  Proof.
    intros (j & _ & -> & _ & After)%(staircase_spec Qle_bool _ _ z) Y Within; [|now right].
    destruct After as [->|(s & E & T%le_true)]; [destruct Within as [Stops|]; [apply Stops; lra|]|];
      apply earned_before; (easy || lra).
  Qed.

  (** The loop takes the maximum over the corners after the first, and a maximum is at most q when
      each term is. *)
  Lemma steepest_spec cs floor q : 0 < x O -> follows x n O cs ->
    Q2R (steepest floor cs) <= q <-> Q2R floor <= q /\ steps_within q x (S n).
  Proof.
    intros First F. unfold steepest. set (step := fun _ _ => _).
    assert (H : forall k rest, follows x n k rest -> (0 < k)%nat -> forall w,
      Q2R (fold_left step rest w) <= q <->
                Q2R w <= q /\ forall j, (k <= j <= n)%nat -> spent x (S j) <= q * longest x j).
    { assert (Step : forall k s m w, (0 < k)%nat -> Q2R s = spent x (S k) -> Q2R m = longest x k ->
                     Q2R (step w (s, m)) <= q <-> Q2R w <= q /\ spent x (S k) <= q * longest x k).
      { intros k s m w K%(longest_above x) S M. unfold step. cbn [fst snd].
        rewrite Q2R_larger, Q2R_quotient, S, M, <- Rle_div_l by lra. unfold Rmax. destruct Rle_dec; lra.
        }
      induction 1 as [s m|k s m rest K S M _ IH]; intros P w; cbn [fold_left].
      - rewrite (Step n) by easy. split; intros [W H']; (split; [easy|]); [|apply H'; lia].
        intros j J. now replace j with n by lia.
      - rewrite IH, (Step k) by (easy || lia). split.
        + intros [[W Here] Rest]. split; [easy|]. intros j J.
          destruct (Nat.eq_dec j k) as [->|]; [easy | apply Rest; lia].
        + intros [W All]. repeat split; [easy | | intros]; apply All; lia. }
    inversion F as [s m S M E|k s m rest K S M Rest]; cbn [tl fold_left].
    - split; [split; [easy | intros k K; lia] | easy].
    - rewrite (H _ _ Rest) by lia. split; intros [W All]; (split; [easy|]); intros j J; apply All; lia.
  Qed.
End Follows.

(** * The envelope *)

Section Envelope.
  Variables c price : Q.
  Notation value sign k := (Q2R (worth c price sign k)).

  Lemma ahead_above cs d k : In k cs -> value (-1) k <= Q2R (hd d (ahead c price cs)).
  Proof.
    revert d. induction cs as [|a cs IH]; [easy|]. intros d I. cbn [ahead hd]. rewrite Q2R_larger.
    destruct I as [->|I]; [apply Rmax_l | exact (Rle_trans _ _ _ (IH _ I) (Rmax_r _ _))].
  Qed.

  (** Each piece covers every corner, whichever side of z it is on. *)
  Lemma envelope_covers z s f cs : forall behind,
    In (s, f) (envelope c price behind cs (ahead c price cs)) ->
    Q2R behind - Q2R price * Q2R z <= Q2R (f z) /\ forall k, In k cs ->
    value 1 k - Q2R price * Q2R z <= Q2R (f z) \/ value (-1) k + Q2R price * Q2R z <= Q2R (f z).
  Proof.
    induction cs as [|a cs IH]; intros behind.
    - intros [[= _ <-]|[]]. autorewrite with reals. split; [lra | easy].
    - assert (Ahead := ahead_above (a :: cs) 0). cbn [ahead envelope hd] in *.
      set (b := larger (worth _ _ _ _) _) in *. clearbody b. intros [[= _ <-]|[B H]%IH].
      + autorewrite with reals. split; [apply Rmax_l|]. intros k K%Ahead. right.
        refine (Rle_trans _ _ _ _ (Rmax_r _ _)). lra.
      + rewrite Q2R_larger in B.
        generalize (Rmax_l (Q2R behind) (value 1 a)) (Rmax_r (Q2R behind) (value 1 a)).
        split; [lra|]. intros k [<-|K]; [left; lra | auto].
  Qed.

  Lemma best_corner_spec cs k z : 0 <= Q2R price -> In k cs ->
    Q2R (fst k) - Q2R c * Q2R (snd k) - Q2R price * Rabs (Q2R z - Q2R (fst k)) <=
    Q2R (scan less (best_corner c price cs) z).
  Proof.
    intros P K. unfold best_corner. rewrite scan_indexed by now left.
    destruct (scan_member (d := 0%Q) less (envelope c price 0 cs (ahead c price cs)) z)
      as (s & f & I & ->);
      [now destruct cs|].
    apply (envelope_covers z) in I as [_ I]. specialize (I k K). unfold worth in I.
    autorewrite with reals in I.
    destruct I; split_Rabs; nra.
  Qed.
End Envelope.

(** * Lists and their continuations *)

Lemma are_lengths_spec l : are_lengths l = true -> lengths (map Q2R l).
Proof.
  intros H. destruct l as [|b l]; [easy|]. split; [easy|]. intros ? (a & <- & Ha)%in_map_iff.
  apply (proj1 (forallb_forall _ _) H) in Ha. now passed.
Qed.

Lemma stopping_ratio l q : lengths (map Q2R l) ->
  robust_list q (map Q2R l) <-> Q2R (steepest 1 (stopping l)) <= q.
Proof.
  intros H. assert (Hx := listed_nonneg _ H). assert (N := lengths_count _ H).
  rewrite (steepest_spec _ _ _ _ _ (listed_pos _ _ H N) (stopping_follows l)), Q2R_int,
    <- (map_length Q2R).
  set (k := map Q2R l) in *. split.
  - intros R. destruct (proj1 (robust_list_iff q k H) R) as [Q Steps]. split; [easy|]. intros j J.
    destruct (Nat.eq_dec j (length k)) as [->|]; [|apply Steps; lia].
    generalize (R (spent (listed k) (length k))) (spent_mono _ Hx 1 _ N)
      (listed_stays k _ H (spent_nonneg _ Hx (length k))).
    simpl. rewrite (nth_overflow k 0 (le_n _) : listed k _ = 0). nra.
  - intros [Q Steps]. apply robust_list_iff; [easy|]. split; [easy|]. intros j J. apply Steps. lia.
Qed.

Section GoingOn.
  Variables (r : Q) (l : list Q).
  Hypotheses (Hl : lengths (map Q2R l)) (Go : can_go_on r l = true).
  Notation x := (continued (Q2R r) (map Q2R l)).
  Notation n := (length l).

  Lemma ending_spec (c := last_corner (stopping l)) :
    Q2R (fst c) = spent x n /\ Q2R (snd c) = longest x n /\ 0 < longest x n.
  Proof.
    unfold c. destruct (follows_end _ _ _ _ (stopping_follows l)) as [-> ->].
    rewrite <- (map_length Q2R).
    destruct (same_start _ _ _ (continued_begins (Q2R r) (map Q2R l))) as [-> ->].
    repeat split; [|now apply listed_longest, lengths_count]. simpl. unfold listed at 2.
    rewrite nth_overflow by easy. lra.
  Qed.

  Lemma can_go_on_spec (k := map Q2R l) :
    4 <= Q2R r /\ spent (listed k) (length k) / longest (listed k) (length k) <= zeta2 (Q2R r).
  Proof.
    destruct (same_start _ _ _ (continued_begins (Q2R r) k)) as [<- <-]. unfold k. rewrite map_length.
    destruct ending_spec as (<- & <- & _). generalize Go. unfold can_go_on, may_double.
    destruct (last_corner _) as [s m].
    intros [R H%Bool.orb_prop]%andb_prop. passed. split; [easy|]. apply below_zeta2; [easy|].
    destruct H; passed; simpl; lra.
  Qed.

  Lemma going_on_pos i : 0 < x i.
  Proof. apply continued_pos; easy || apply can_go_on_spec. Qed.

  Lemma going_on_ratio q : endless q x <-> Q2R (steepest 4 (going_on r l)) <= q.
  Proof.
    rewrite (steepest_spec _ _ _ _ _ (going_on_pos O) (going_on_follows r l)), Q2R_int. split.
    - intros H. split; [now apply (endless_at_least_4 q x) | intros k K; now apply endless_step].
    - assert (N := lengths_count _ Hl). rewrite <- (map_length Q2R). intros [Q Steps].
      apply continued_endless; try easy; try apply can_go_on_spec; [|apply Steps; lia].
      apply (steps_agree q _ x (continued_begins _ _)). intros k K. apply Steps. lia.
  Qed.

  Lemma going_on_step i : (n <= i)%nat ->
    x i = next_length (Q2R r) (spent x i) (longest x i) /\ longest x i < x i /\ longest x (S i) = x i.
  Proof.
    rewrite <- (map_length Q2R). intros I. split; [now apply continued_next|].
    apply continued_grows; easy || apply can_go_on_spec.
  Qed.

  (** Doubling keeps S - 2 M as it is, and a fixed point of rho keeps S / M. *)
  Lemma steady_line beta : steady_ratio r l = Some beta ->
    4 <= Q2R beta /\ exists K, forall i, (n <= i)%nat -> spent x (S i) = Q2R beta * longest x i + K.
  Proof.
    unfold steady_ratio. destruct ending_spec as (Es & Em & M), can_go_on_spec as [R _].
    destruct (last_corner _) as [s m]. cbn [fst snd] in Es, Em.
    destruct (le_spec (s + 2 * m) (r * m)) as [L|L];
      [|destruct (eq_spec (s / m * (r - s / m)) r) as [E|]; [|easy]];
      intros [= <-]; autorewrite with reals in *; rewrite Es, Em in *; (split; [lra|]).
    - exists (spent x n - 2 * longest x n).
      assert (Next : forall i, (n <= i)%nat ->
        spent x i - 2 * longest x i = spent x n - 2 * longest x n ->
                               x i = 2 * longest x i).
      { intros i I E. rewrite (proj1 (going_on_step i I)). apply Rmin_left.
        generalize (longest_mono x _ _ I). nra. }
      assert (Kept : forall i, (n <= i)%nat ->
        spent x i - 2 * longest x i = spent x n - 2 * longest x n).
      { induction 1 as [|i I IH]; [easy|]. destruct (going_on_step i I) as (_ & _ & ->). simpl.
        rewrite Next; auto; lra. }
      intros i I. simpl. generalize (Kept i I) (Next i I). lra.
    - exists 0. assert (D := div_mul (spent x n) _ M). set (rho := _ / _) in *.
      assert (Slow : Q2R r - rho <= 2) by nra.
      assert (Next : forall i, (n <= i)%nat -> spent x i = rho * longest x i ->
        x i = (Q2R r - rho) * longest x i).
      { intros i I F. rewrite (proj1 (going_on_step i I)), F. unfold next_length.
        rewrite Rmin_right; [lra|]. generalize (longest_nonneg x i). nra. }
      assert (Kept : forall i, (n <= i)%nat -> spent x i = rho * longest x i).
      { induction 1 as [|i I IH]; [easy|]. destruct (going_on_step i I) as (_ & _ & ->). simpl.
        rewrite Next, <- Rmult_assoc, E by easy. lra. }
      intros i I. simpl. generalize (Kept i I) (Next i I). lra.
  Qed.
End GoingOn.
