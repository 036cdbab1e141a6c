(** The profit of a schedule with a first contract is a staircase: [longest x n] from [spent x n] up
    to [spent x (n + 1)]. So its ratio is decided just before its finish times. *)
From Consched Require Export Doubling.

Notation earned x := (profit (one_sided x)).

Lemma one_sided_nat (x : nat -> R) i : one_sided x (Z.of_nat i) = x i.
Proof. unfold one_sided. rewrite Nat2Z.id. destruct (Z.ltb_spec (Z.of_nat i) 0); lia || easy. Qed.

Lemma one_sided_before (x : nat -> R) i : (i < 0)%Z -> one_sided x i = 0.
Proof. unfold one_sided. now intros ->%Z.ltb_lt. Qed.

Lemma finish_one_sided x i : finish (one_sided x) i = one_sided (fun n => spent x (S n)) i.
Proof.
  apply is_series_unique, finish_telescopes.
  - intros j. destruct (Z_lt_le_dec j 0) as [|(n & ->)%Z_of_nat_complete].
    + rewrite !one_sided_before by lia. lra.
    + rewrite !one_sided_nat. destruct n as [|n]; [unfold one_sided; simpl; lra|].
      replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) by lia. rewrite one_sided_nat. simpl. lra.
  - apply is_lim_seq_ext_loc with (fun _ => 0); [|apply is_lim_seq_const].
    exists (Z.to_nat i). intros n Hn. rewrite one_sided_before by lia. easy.
Qed.

Lemma longest_mono x k n : (k <= n)%nat -> longest x k <= longest x n.
Proof. induction 1; [lra | apply (Rle_trans _ _ _ IHle), Rmax_l]. Qed.

Lemma longest_above x k n : (k < n)%nat -> x k <= longest x n.
Proof. intros H%(longest_mono x). refine (Rle_trans _ _ _ _ H). apply Rmax_r. Qed.

Lemma longest_nonneg x n : 0 <= longest x n.
Proof. apply (longest_mono x O). lia. Qed.

Lemma same_start x y n : (forall i, (i < n)%nat -> x i = y i) ->
  spent x n = spent y n /\ longest x n = longest y n.
Proof.
  induction n as [|n IH]; [easy|]. intros H. simpl. rewrite H by lia.
  destruct IH as [-> ->]; auto.
Qed.

Lemma locate x n T : 0 <= T < spent x n -> exists k, (k < n)%nat /\ spent x k <= T < spent x (S k).
Proof.
  induction n as [|n IH]; [simpl; lra|]. intros H. destruct (Rlt_le_dec T (spent x n)).
  - destruct IH as (k & K & B); [lra|]. exists k. auto.
  - exists n. split; [lia | lra].
Qed.

(** The ratio is at most r just before each of the first n finishes, the very first apart. *)
Definition steps_within r x n := forall k, (0 < k < n)%nat -> spent x (S k) <= r * longest x k.

Section Staircase.
  Variable x : nat -> R.
  Hypothesis Hx : forall i, 0 <= x i.

  Lemma spent_mono k n : (k <= n)%nat -> spent x k <= spent x n.
  Proof. induction 1; simpl; [|specialize (Hx m)]; lra. Qed.

  Lemma spent_nonneg n : 0 <= spent x n.
  Proof. apply (spent_mono O). lia. Qed.

  Lemma longest_spent n : longest x n <= spent x n.
  Proof. induction n; simpl; [|generalize (Hx n) (spent_nonneg n); intros; apply Rmax_lub]; lra. Qed.

  (** The profit is the supremum of [longest] over the finished prefixes. It is finite because it is
      at most T. *)
  Lemma earned_lub T : 0 <= T ->
    (forall n, spent x n <= T -> longest x n <= earned x T) /\
    (forall b, (forall n, spent x n <= T -> longest x n <= b) -> earned x T <= b).
  Proof.
    intros HT. unfold profit. set (E := fun a => exists i, _). destruct (Lub_Rbar_correct E) as [U L].
    assert (Up : forall n, spent x n <= T -> Rbar_le (longest x n) (Lub_Rbar E)).
    { induction n as [|n IH]; intros H; [apply U; exists (-1)%Z; now rewrite finish_one_sided|].
      cbn [longest]. apply Rmax_case; [apply IH; specialize (Hx n); simpl in H; lra|].
      apply U. exists (Z.of_nat n). now rewrite finish_one_sided, !one_sided_nat. }
    assert (Low : forall b, (forall n, spent x n <= T -> longest x n <= b) -> Rbar_le (Lub_Rbar E) b).
    { intros b H. apply L. intros a (i & -> & F). rewrite finish_one_sided in F.
      destruct (Z_lt_le_dec i 0) as [|(n & ->)%Z_of_nat_complete].
      - rewrite one_sided_before by easy. now apply (H O).
      - rewrite one_sided_nat in *. apply (Rle_trans _ _ _ (longest_above x n _ (le_n _))). auto. }
    generalize (Up O HT) (Low T (fun n => Rle_trans _ _ _ (longest_spent n))).
    now destruct (Lub_Rbar E).
  Qed.

  Lemma earned_after n T : spent x n <= T -> longest x n <= earned x T.
  Proof. intros H. apply earned_lub; [generalize (spent_nonneg n); lra | easy]. Qed.

  Lemma earned_before n T : 0 <= T < spent x (S n) -> earned x T <= longest x n.
  Proof.
    intros H. apply earned_lub; [easy|]. intros k K. apply longest_mono.
    destruct (le_lt_dec k n) as [|L%spent_mono]; [easy | lra].
  Qed.

  Lemma earned_step n T : spent x n <= T < spent x (S n) -> earned x T = longest x n.
  Proof.
    intros H. generalize (spent_nonneg n). intros.
    apply Rle_antisym; [apply earned_before | apply earned_after]; lra.
  Qed.

  Lemma earned_mono T U : 0 <= T <= U -> earned x T <= earned x U.
  Proof. intros H. apply earned_lub; [easy|]. intros n N. apply earned_after. lra. Qed.

  Lemma steps_suffice r n T : steps_within r x n -> x O <= T < spent x n -> T <= r * earned x T.
  Proof.
    intros H HT. destruct (locate x n T) as (k & K & B); [generalize (Hx O); lra|].
    rewrite (earned_step k) by easy. destruct k as [|k]; [simpl in B; lra|].
    generalize (H (S k) ltac:(lia)). lra.
  Qed.

  Lemma steps_needed r n : (forall i, (i < n)%nat -> 0 < x i) ->
    (forall T, x O <= T <= spent x n -> T <= r * earned x T) -> steps_within r x n.
  Proof.
    intros P H k K. apply Rnot_lt_le. intros L. set (u := Rmax (spent x k) (r * longest x k)).
    assert (U : spent x k <= u < spent x (S k) /\ r * longest x k <= u).
    { specialize (P k (proj2 K)). unfold u, Rmax. simpl in *. destruct Rle_dec; lra. }
    specialize (H ((u + spent x (S k)) / 2)). rewrite (earned_step k) in H by lra.
    generalize (spent_mono 1 k ltac:(lia)) (spent_mono (S k) n ltac:(lia)). simpl in *. lra.
  Qed.
End Staircase.

(** * Endless schedules *)

Lemma endless_nonneg r x : endless r x -> forall i, 0 <= x i.
Proof. intros [P _] i. apply Rlt_le, P. Qed.

Lemma endless_step r x k : endless r x -> (0 < k)%nat -> spent x (S k) <= r * longest x k.
Proof.
  intros H K. apply (steps_needed x (endless_nonneg _ _ H) r (S k)); [intros; now apply H.. | lia].
Qed.

Lemma endless_longest r x k : endless r x -> (0 < k)%nat -> 0 < longest x k.
Proof. intros [P _] K%(longest_above x). specialize (P O). lra. Qed.

Lemma endless_factor r x : endless r x -> 1 < r.
Proof.
  intros H. generalize (endless_step r x 1 H (le_n _)) (proj1 H O) (proj1 H 1%nat). simpl. intros S P Q.
  rewrite Rmax_right in S; nra.
Qed.

Lemma endless_unbounded r x b : endless r x -> ~ forall n, longest x n <= b.
Proof.
  intros H B. generalize (endless_factor _ _ H) (proj1 H O) (B O). simpl. intros R P Hb.
  assert (earned x (x O + r * b) <= b) by (apply earned_lub;
    [now apply (endless_nonneg r) | nra | auto]).
  generalize (proj2 H (x O + r * b) ltac:(nra)). nra.
Qed.

Lemma spent_unbounded x n a : 0 < a -> (forall i, 0 <= x i) -> (forall i, (n <= i)%nat -> a <= x i) ->
  forall T, exists k, (n <= k)%nat /\ T < spent x k.
Proof.
  intros Ha Hx H T. destruct (nat_above (T / a)) as [k K%Rlt_div_l]; [|easy].
  exists (k + n)%nat. split; [lia|]. apply (Rlt_le_trans _ _ _ K). clear K. induction k as [|k IH].
  - generalize (spent_nonneg x Hx n). simpl. lra.
  - rewrite S_INR. generalize (H (k + n)%nat ltac:(lia)). simpl. lra.
Qed.

Lemma endless_by_steps r x n a : 0 < a -> (forall i, 0 < x i) -> (forall i, (n <= i)%nat -> a <= x i) ->
  (forall k, (0 < k)%nat -> spent x (S k) <= r * longest x k) -> endless r x.
Proof.
  intros Ha P G H. assert (Hx := fun i => Rlt_le _ _ (P i)). split; [easy|]. intros T HT.
  destruct (spent_unbounded x n a Ha Hx G T) as (k & _ & K).
  apply (steps_suffice x Hx r k); [|easy]. intros j J. now apply H.
Qed.

Lemma endless_weaken q r x : endless q x -> q <= r -> endless r x.
Proof.
  intros H L. split; [apply H|]. intros T HT.
  generalize (proj2 H T HT) (proj1 H O) (endless_factor _ _ H). intros.
  assert (0 < earned x T) by nra. nra.
Qed.

(** * Lists *)

Lemma listed_pos l i : lengths l -> (i < length l)%nat -> 0 < listed l i.
Proof. intros [_ H] I. now apply H, nth_In. Qed.

Lemma listed_nonneg l : lengths l -> forall i, 0 <= listed l i.
Proof.
  intros H i. destruct (le_lt_dec (length l) i); [right; symmetry; now apply nth_overflow|].
  now apply Rlt_le, listed_pos.
Qed.

Lemma lengths_count l : lengths l -> (0 < length l)%nat.
Proof. intros [N _]. destruct l; [easy | simpl; lia]. Qed.

Lemma listed_longest l k : lengths l -> (0 < k)%nat -> 0 < longest (listed l) k.
Proof.
  intros H K%(longest_above (listed l)). generalize (listed_pos l O H (lengths_count l H)). lra.
Qed.

Lemma listed_stays l T : lengths l -> 0 <= T -> earned (listed l) T <= longest (listed l) (length l).
Proof.
  intros H HT. apply earned_lub; [now apply listed_nonneg | easy|]. intros n _.
  induction n as [|n IH]; [apply longest_nonneg|]. apply Rmax_lub; [easy|].
  destruct (le_lt_dec (length l) n); [|now apply longest_above].
  unfold listed at 1. rewrite nth_overflow by easy. apply longest_nonneg.
Qed.

(** The first finish has the ratio 1, and the last has no larger one than the time just before
    it. *)
Lemma robust_list_iff r l : lengths l ->
  robust_list r l <-> 1 <= r /\ steps_within r (listed l) (length l).
Proof.
  intros H. assert (Hx := listed_nonneg l H). assert (N := lengths_count l H).
  assert (P := listed_pos l O H N). split.
  - intros R. split; [|apply steps_needed; auto using listed_pos].
    assert (S := spent_mono _ Hx 1 _ N). simpl in S. specialize (R (listed l O) ltac:(lra)).
    assert (0 <= earned (listed l) (listed l O) <= listed l O); [split | destruct (Rle_dec 0 r); nra].
    + apply (earned_after _ Hx O), Hx.
    + apply earned_lub; [easy..|]. intros n. apply Rle_trans, longest_spent, Hx.
  - intros [R S] T [A [B| ->]]; [now apply (steps_suffice _ Hx r (length l))|].
    generalize (earned_after _ Hx (length l) _ (Rle_refl _)). destruct (length l) as [|[|n]]; [lia| |].
    + simpl. rewrite Rmax_right by easy. nra.
    + generalize (S (Datatypes.S n) ltac:(lia)) (longest_mono (listed l) _ _ (le_S _ _ (le_n (1 + n)))).
      cbn [Nat.add]. nra.
Qed.

Lemma steps_agree r l x : begins_with l x ->
  steps_within r x (length l) <-> steps_within r (listed l) (length l).
Proof.
  intros B. assert (E := fun k K => same_start x (listed l) k
    (fun i I => B i (Nat.lt_le_trans _ _ _ I K))).
  split; intros H k K; generalize (H k K);
    now destruct (E (S k) ltac:(lia)) as [-> _], (E k ltac:(lia)) as [_ ->].
Qed.
