(** When a list of contracts can go on for ever.

    Let rho be the time spent over the longest contract. A new longest contract takes rho to
    r / (r - rho) at least. That map keeps rho <= zeta2, and above zeta2 it adds a fixed amount each
    time, while rho cannot pass r. *)
From Consched Require Export OneSided.

Lemma zeta_roots r : 4 <= r ->
  zeta1 r + zeta2 r = r /\ zeta1 r * zeta2 r = r /\ 1 < zeta1 r <= 2 /\ 2 <= zeta2 r.
Proof.
  intros H. unfold zeta1, zeta2.
  generalize (sqrt_pos (r * r - 4 * r)) (sqrt_sqrt (r * r - 4 * r) ltac:(nra)).
  generalize (sqrt (r * r - 4 * r)). intros s P E. repeat split; nra.
Qed.

Lemma below_zeta2 r rho : 4 <= r -> rho <= zeta2 r <-> 2 * rho <= r \/ rho ^ 2 - r * rho + r <= 0.
Proof.
  intros (S & P & A & B)%zeta_roots.
  replace (rho ^ 2 - r * rho + r) with ((rho - zeta1 r) * (rho - zeta2 r)) by nra. split.
  - intros H. destruct (Rle_dec (2 * rho) r); [now left | right; nra].
  - intros [H|H]; nra.
Qed.

(** A contract a, after the time s with a longest contract m, leaves rho >= r / (r - u) if it was
    at least u. *)
Lemma rho_step r u s m a : 0 < r -> 0 <= u -> u * m <= s -> s + a <= r * m ->
  r * a <= (r - u) * (s + a).
Proof.
  intros. assert (u * (s + a) <= u * (r * m)) by nra. assert (r * (u * m) <= r * s) by nra. lra.
Qed.

(** * Above zeta2 *)

(** After k new longest contracts, rho has grown by k d / r and the longest by r^k at most. So k is
    bounded, and with it the profit. *)
Lemma rho_escapes r x n d : endless r x -> (0 < n)%nat -> 0 < d ->
  ~ forall u, spent x n / longest x n <= u -> d <= u ^ 2 - r * u + r.
Proof.
  intros H N D Far. assert (R := endless_factor _ _ H). assert (Mn := endless_longest r x n H N).
  assert (E := div_mul (spent x n) _ Mn). set (rho := _ / _) in *.
  assert (Rho : 0 <= rho) by (generalize (spent_nonneg x (endless_nonneg _ _ H) n); nra).
  assert (De := div_mul d r ltac:(lra)). set (e := d / r) in *. assert (He : 0 < e) by nra.
  assert (Grown : forall i, (n <= i)%nat -> exists k,
    longest x i <= longest x n * r ^ k /\ (rho + INR k * e) * longest x i <= spent x i).
  { induction 1 as [|i I (k & M & S)]; [exists O; simpl; lra|].
    generalize (endless_step r x i H ltac:(lia)) (endless_longest r x i H ltac:(lia)) (proj1 H i).
    cbn [spent longest]. intros Step Mi Xi. apply Rmax_case; [exists k; lra|].
    exists (1 + k)%nat. rewrite plus_INR. simpl. set (u := rho + INR k * e) in *.
    assert (U : rho <= u) by (generalize (pos_INR k); unfold u; nra).
    assert (0 <= u * longest x i) by nra. split; [nra|].
    replace (rho + (1 + INR k) * e) with (u + e) by (unfold u; lra). clearbody u. assert (u < r) by nra.
    apply (Rmult_le_reg_l (r - u)); [lra|].
    refine (Rle_trans _ _ _ _ (rho_step r u _ _ _ _ _ S Step)); [|lra..].
    rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [lra|]. specialize (Far u U). nra. }
  destruct (nat_above (r / e)) as [K HK%Rlt_div_l]; [|easy].
  apply (endless_unbounded r x (longest x n * r ^ K) H). intros i.
  apply (Rle_trans _ _ _ (longest_mono x i (i + n) ltac:(lia))).
  destruct (Grown (i + n)%nat) as (k & M & S); [lia|]. apply (Rle_trans _ _ _ M).
  apply Rmult_le_compat_l, Rle_pow, INR_le; [lra..|].
  generalize (endless_step r x (i + n) H ltac:(lia)) (endless_longest r x (i + n) H ltac:(lia))
    (proj1 H (i + n)%nat). simpl. intros. assert (rho + INR k * e <= r) by nra. nra.
Qed.

Lemma endless_at_least_4 r x : endless r x -> 4 <= r.
Proof.
  intros H. assert (R := endless_factor _ _ H). apply Rnot_lt_le. intros L.
  apply (rho_escapes r x 1 (r - r ^ 2 / 4) H); [lia | nra|].
  intros u _. generalize (pow2_ge_0 (u - r / 2)). lra.
Qed.

Lemma endless_below_zeta2 r x n : endless r x -> (0 < n)%nat -> spent x n / longest x n <= zeta2 r.
Proof.
  intros H N. destruct (zeta_roots r (endless_at_least_4 _ _ H)) as (S & P & A & B).
  apply Rnot_lt_le. intros L. set (rho := _ / _) in L.
  apply (rho_escapes r x n ((rho - zeta2 r) ^ 2) H N); [nra|]. fold rho. intros u U.
  replace (u ^ 2 - r * u + r) with ((u - zeta1 r) * (u - zeta2 r)) by nra. nra.
Qed.

(** * Up to zeta2 *)

Lemma continued_eq r l (x := continued r l) n : x n = nth n l (next_length r (spent x n) (longest x n)).
Proof.
  assert (E : forall k, progress r l k = (spent x k, longest x k)).
  { induction k as [|k IH]; [easy|]. simpl. unfold x at 2 4, continued. now rewrite IH. }
  unfold x at 1, continued. now rewrite E.
Qed.

Lemma continued_begins r l : begins_with l (continued r l).
Proof. intros i I. rewrite continued_eq. now apply nth_indep. Qed.

Lemma next_length_keeps r s m (a := next_length r s m) : 4 <= r -> 0 < m -> s <= zeta2 r * m ->
  m < a /\ s + a <= zeta2 r * a.
Proof.
  intros (S & P & A & B)%zeta_roots M H. unfold a, next_length. apply Rmin_case; [nra|].
  assert (G : zeta1 r * m <= r * m - s) by nra. split; [nra|].
  apply (Rmult_le_compat_l (zeta2 r)) in G; [|lra].
  rewrite <- Rmult_assoc, (Rmult_comm _ (zeta1 r)), P in G. lra.
Qed.

Section Continued.
  Variables (r : R) (l : list R).
  Notation x := (continued r l).
  Notation n := (length l).
  Hypotheses (Hr : 4 <= r) (Hl : lengths l).
  Hypothesis Hrho : spent (listed l) n / longest (listed l) n <= zeta2 r.

  Lemma continued_longest i : (n <= i)%nat -> 0 < longest x i.
  Proof.
    intros I%(longest_mono x). destruct (same_start _ _ _ (continued_begins r l)) as [_ E].
    generalize (listed_longest l n Hl (lengths_count l Hl)). lra.
  Qed.

  Lemma continued_next i : (n <= i)%nat -> x i = next_length r (spent x i) (longest x i).
  Proof. intros I. rewrite continued_eq. now apply nth_overflow. Qed.

  Lemma continued_grows i : (n <= i)%nat -> longest x i < x i /\ longest x (S i) = x i.
  Proof.
    intros I. assert (Rho : spent x i <= zeta2 r * longest x i).
    { induction I as [|i I IH].
      - destruct (same_start _ _ _ (continued_begins r l)) as [-> ->].
        apply Rle_div_l; [|easy]. now apply listed_longest, lengths_count.
      - apply next_length_keeps in IH; auto using continued_longest.
        rewrite <- continued_next in IH by easy. simpl. rewrite Rmax_right; lra. }
    apply next_length_keeps in Rho; auto using continued_longest.
    rewrite <- continued_next in Rho by easy. simpl. rewrite Rmax_right; lra.
  Qed.

  Lemma continued_pos i : 0 < x i.
  Proof.
    destruct (le_lt_dec n i) as [I|I]; [generalize (continued_grows i I) (continued_longest i I); lra|].
    rewrite continued_begins by easy. now apply listed_pos.
  Qed.

  (** After the list, no ratio passes both 4 and the first one there. *)
  Lemma continued_endless q : 4 <= q -> steps_within q (listed l) n ->
    spent x (S n) <= q * longest x n -> endless q x.
  Proof.
    intros Q Steps First.
    apply (endless_by_steps q x n (longest x n)); auto using continued_pos, continued_longest.
    - intros i I. generalize (continued_grows i I) (longest_mono x _ _ I). lra.
    - intros k K. destruct (le_lt_dec n k) as [I|I];
        [clear K | now apply (steps_agree q l x (continued_begins r l))].
      induction I as [|i I IH]; [easy|]. destruct (continued_grows i I) as [G E].
      generalize (continued_next i I) (continued_next (S i) ltac:(lia)) (continued_longest i I).
      rewrite E. cbn [spent] in *. unfold next_length, Rmin. do 2 destruct Rle_dec; intros; try nra;
        assert (r <= q) by nra; nra.
  Qed.

  Lemma continued_robust : robust_list r l -> endless r x.
  Proof.
    intros [_ Steps]%robust_list_iff; [|easy]. apply continued_endless; [easy..|].
    simpl. rewrite continued_next by lia. unfold next_length, Rmin. destruct Rle_dec; lra.
  Qed.
End Continued.

Lemma continuation_holds :
  (forall r l, 4 <= r -> lengths l -> robust_list r l ->
     let rho := spent (listed l) (length l) / longest (listed l) (length l) in
     ((exists x, begins_with l x /\ endless r x) <-> rho <= zeta2 r) /\
     (rho <= zeta2 r <-> 2 * rho <= r \/ rho ^ 2 - r * rho + r <= 0) /\
     (rho <= zeta2 r -> begins_with l (continued r l) /\ endless r (continued r l))) /\
  (forall r x, endless r x -> 4 <= r).
Proof.
  split; [|exact endless_at_least_4]. intros r l Hr Hl Robust rho.
  split; [split | split; [now apply below_zeta2|]]; eauto using continued_begins, continued_robust.
  intros (x & B & H). unfold rho. destruct (same_start _ _ _ B) as [<- <-].
  now apply endless_below_zeta2, lengths_count.
Qed.
