(** Positive sequences with U (k + m + n) <= rho (U (k + m) - U k).

    Divide U by b^(k/g). For rho = r the inequality then says that v (k + m) is at least a weighted
    mean of v k and v (k + m + n). The gap is the second difference of a sliding sum of v, so that sum
    is concave, and it is positive. On a half-line it must rise, which rules out rho < r. On all the
    integers it must be constant, which makes v periodic. *)
From Consched Require Export Phases.

Lemma sum_flat_map {A B} (f : B -> R) (h : A -> list B) l :
  sum f (flat_map h l) = sum (fun a => sum f (h a)) l.
Proof. induction l; simpl; [|rewrite sum_app]; lra. Qed.

Lemma sum_member {A} (f : A -> R) l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum f l.
Proof.
  intros H (l1 & l2 & ->)%in_split. rewrite sum_app. simpl.
  enough (0 <= sum f l1 /\ 0 <= sum f l2) by lra. split; apply sum_nonneg; auto with datatypes.
Qed.

Lemma sum_minus {A} (f g : A -> R) l : sum (fun a => f a - g a) l = sum f l - sum g l.
Proof. induction l; simpl; lra. Qed.

(** * Concave sequences *)

Definition rise (w : Z -> R) (k : Z) : R := w (k + 1)%Z - w k.

Lemma rises_add w k0 c : (forall k, (k0 <= k)%Z -> c <= rise w k) ->
  forall k, (k0 <= k)%Z -> w k0 + c * (IZR k - IZR k0) <= w k.
Proof.
  intros H. apply Z.le_ind; [now intros ? ? -> | lra|]. intros k K%H IH.
  rewrite succ_IZR. unfold rise, Z.succ in *. lra.
Qed.

Lemma rises_escape w k0 c x : 0 < c -> (forall k, (k0 <= k)%Z -> c <= rise w k) ->
  exists k1, forall k, (k1 <= k)%Z -> x < w k.
Proof.
  intros C H. destruct (nat_above ((x - w k0) / c)) as [d D%Rlt_div_l]; [|easy].
  exists (k0 + Z.of_nat d)%Z. intros k K. generalize (rises_add w k0 c H k ltac:(lia)).
  apply IZR_le in K. rewrite plus_IZR, <- INR_IZR_INZ in K. nra.
Qed.

Lemma falls_escape w k0 c : 0 < c -> (forall k, (k0 <= k)%Z -> rise w k <= - c) ->
  exists k, (k0 <= k)%Z /\ w k < 0.
Proof.
  intros C H. destruct (rises_escape (fun k => - w k) k0 c 0 C) as [k1 K].
  - intros k K%H. unfold rise in *. lra.
  - exists (Z.max k0 k1). split; [lia|]. specialize (K (Z.max k0 k1) ltac:(lia)). lra.
Qed.

Lemma concave_rises w k0 : (forall k, (k0 <= k)%Z -> 0 <= w k /\ rise (rise w) k <= 0) -> 0 <= rise w k0.
Proof.
  intros H. apply Rnot_lt_le. intros N.
  destruct (falls_escape w k0 (- rise w k0)) as (k & K%H & L); [lra | | lra].
  intros k K. generalize (rises_add (fun k => - rise w k) k0 0).
  intros A. lapply A; [intros B; specialize (B k K); lra|]. intros j [_ J]%H. unfold rise in *. lra.
Qed.

Section Recurrence.
  Variables m n : nat.
  Hypotheses (Hm : (0 < m)%nat) (Hn : (0 < n)%nat).
  Notation M := (Z.of_nat m).
  Notation N := (Z.of_nat n).
  Notation G := (Z.of_nat (Nat.gcd m n)).
  Notation r := (parallel_ratio m n).
  Let Pm := INR_positive m Hm.
  Let Pn := INR_positive n Hn.

  (** * The sliding sum *)

  Definition bend (v : Z -> R) k :=
    INR n * v k - (INR m + INR n) * v (k + M)%Z + INR m * v (k + M + N)%Z.

  (** Every offset from i up to m + j, for i < m and j < n. Their counts form a tent. *)
  Definition tent := flat_map (fun i => flat_map (fun j => seq i (m + j - i)) (seq 0 n)) (seq 0 m).
  Definition slide (v : Z -> R) k := sum (fun l => v (k + Z.of_nat l)%Z) tent.

  Lemma slide_rise v k : rise (slide v) k = slide (rise v) k.
  Proof. unfold rise, slide. rewrite sum_minus. f_equal. apply sum_ext. intros. f_equal. lia. Qed.

  Lemma rises_sum v k a d :
    sum (fun l => rise v (k + Z.of_nat l)) (seq a d) = v (k + Z.of_nat (a + d))%Z - v (k + Z.of_nat a)%Z.
  Proof.
    rewrite <- (telescope (fun l => v (k + Z.of_nat l)%Z)). apply sum_ext. intros. unfold rise.
    do 2 f_equal. lia.
  Qed.

  Lemma slide_bend v k : rise (rise (slide v)) k = bend v k.
  Proof.
    unfold rise at 1. rewrite !slide_rise. fold (rise (slide (rise v)) k). rewrite slide_rise.
    unfold slide, tent. rewrite sum_flat_map.
    rewrite (sum_ext _ (fun i => v (k + M + N)%Z - v (k + M)%Z - INR n * rise v (k + Z.of_nat i))).
    - rewrite sum_minus, sum_const, sum_scale, rises_sum, seq_length, Z.add_0_r. unfold bend. simpl. lra.
    - intros i I%in_seq. rewrite sum_flat_map.
      rewrite (sum_ext _ (fun j => rise v (k + M + Z.of_nat j) - rise v (k + Z.of_nat i))).
      + now rewrite sum_minus, sum_const, rises_sum, seq_length, Z.add_0_r.
      + intros j _. rewrite rises_sum. do 2 f_equal. lia.
  Qed.

  Lemma slide_above v k : (forall j, (k <= j)%Z -> 0 <= v j) -> 0 <= v k <= slide v k.
  Proof.
    intros H. split; [apply H; lia|]. rewrite <- (Z.add_0_r k) at 1.
    apply (sum_member (fun l => v (k + Z.of_nat l)%Z) tent O); [intros; apply H; lia|].
    do 2 (apply in_flat_map; exists O; split; [apply in_seq; lia|]). apply in_seq. lia.
  Qed.

  Lemma slide_rises v k0 : (forall k, (k0 <= k)%Z -> 0 <= v k /\ bend v k <= 0) -> 0 <= rise (slide v) k0.
  Proof.
    intros H. apply concave_rises. intros k K. rewrite slide_bend. split; [|now apply H].
    destruct (slide_above v k); [intros; apply H; lia | lra].
  Qed.

  (** The sliding sum w of v rises, so the sliding sum of w bends down by a constant for ever. *)
  Lemma no_strict_bend v c k0 : 0 < c ->
    ~ forall k, (k0 <= k)%Z -> 0 < v k /\ bend v k <= - c * v (k + M + N)%Z.
  Proof.
    intros C H. set (w := slide v).
    assert (V : forall k, (k0 <= k)%Z -> 0 <= v k /\ bend v k <= 0).
    { intros k K. generalize (H k K) (H (k + M + N)%Z ltac:(lia)). nra. }
    assert (W : forall k, (k0 <= k)%Z -> v k0 <= w k).
    { intros k K. destruct (slide_above v k0) as [_ A]; [intros; now apply V|].
      assert (B := rises_add w k0 0 (fun j J => slide_rises v j (fun l L => V l ltac:(lia))) k K).
      fold w in A. lra. }
    assert (P := proj1 (H k0 (Z.le_refl _))).
    assert (B : forall k, (k0 <= k)%Z -> bend w k <= - (c * v k0)).
    { intros k K.
      apply Rle_trans with (- c * w (k + M + N)%Z); [|specialize (W (k + M + N)%Z ltac:(lia)); nra].
      unfold bend, w, slide. rewrite <- !sum_scale, <- sum_minus, <- sum_plus. apply sum_le. intros l _.
      rewrite <- !(Z.add_shuffle0 _ (Z.of_nat l)). apply H. lia. }
    destruct (falls_escape (rise (slide w)) k0 (c * v k0)) as (k & K & L);
      [nra | intros k K; rewrite slide_bend; auto|].
    apply (Rlt_not_le _ _ L), slide_rises. intros j J.
    generalize (W j ltac:(lia)) (B j ltac:(lia)). nra.
  Qed.

  (** On all the integers the sliding sum rises in both directions. *)
  Lemma no_bend v : (forall k, 0 <= v k /\ bend v k <= 0) -> forall k, bend v k = 0.
  Proof.
    intros H k. rewrite <- slide_bend. enough (F : forall j, rise (slide v) j = 0).
    { unfold rise at 1. rewrite !F. lra. }
    intros j. apply Rle_antisym; [|now apply slide_rises].
    assert (B := concave_rises (fun i => slide v (- i)) (- (j + 1))). lapply B.
    - unfold rise. replace (- (- (j + 1) + 1))%Z with j by lia. rewrite Z.opp_involutive. lra.
    - intros i _. split; [destruct (slide_above v (- i)); [intros; apply H | lra]|].
      generalize (proj2 (H (- (i + 1 + 1))%Z)). rewrite <- slide_bend. unfold rise.
      replace (- (i + 1 + 1) + 1)%Z with (- (i + 1))%Z by lia.
      replace (- (i + 1) + 1)%Z with (- i)%Z by lia. lra.
  Qed.

  (** The same holds of v cut off at the height v (k + m), so neither neighbour is lower. *)
  Lemma no_steps v : (forall k, 0 <= v k /\ bend v k <= 0) ->
    forall k, v (k + M)%Z = v k /\ v (k + M + N)%Z = v k.
  Proof.
    intros H k. set (h := v (k + M)%Z). assert (E : bend (fun j => Rmin (v j) h) k = 0).
    { apply no_bend. intros j. split; [apply Rmin_glb; apply H|]. generalize (proj2 (H j)). unfold bend.
      generalize (Rmin_l (v j) h) (Rmin_r (v j) h) (Rmin_l (v (j + M + N)%Z) h)
        (Rmin_r (v (j + M + N)%Z) h).
      apply (Rmin_case (v (j + M)%Z)); nra. }
    generalize (no_bend v H k). revert E. unfold bend. fold h. unfold Rmin.
    repeat destruct Rle_dec; try lra; split; nra.
  Qed.

  Lemma period_multiple (v : Z -> R) d : (forall k, v (k + d)%Z = v k) ->
    forall i k, v (k + i * d)%Z = v k.
  Proof.
    intros H i k. induction i as [|i IH|i IH] using Z.peano_ind; [f_equal; lia | |]; rewrite <- IH;
      [symmetry|]; rewrite <- H; f_equal; lia.
  Qed.

  Lemma periodic v : (forall k, 0 <= v k /\ bend v k <= 0) -> forall i k, v (k + i * G)%Z = v k.
  Proof.
    intros H. assert (S := no_steps v H). apply period_multiple. intros k.
    destruct (Nat.gcd_bezout_pos m n Hm) as (x & y & E).
    rewrite <- (period_multiple v M (fun j => proj1 (S j)) (Z.of_nat x) k).
    rewrite <- (period_multiple v N) with (i := Z.of_nat y); [f_equal; lia|].
    intros j. destruct (S (j - M)%Z) as [A B]. rewrite Z.sub_add in *. lra.
  Qed.

  (** * Back to U *)

  Let scale k := Rpower (INR (m + n) / INR n) (IZR k / INR m).

  Lemma bend_scaled U k rho : let v j := U j / scale j in
    rho * bend v k + (r - rho) * INR m * v (k + M + N)%Z =
    (U (k + M + N)%Z - rho * (U (k + M)%Z - U k)) * (INR n / scale k).
  Proof.
    assert (B : 0 < INR (m + n) / INR n) by (rewrite plus_INR; apply Rdiv_lt_0_compat; lra).
    unfold bend, scale, parallel_ratio. rewrite !plus_IZR, <- !INR_IZR_INZ.
    replace ((IZR k + INR m + INR n) / INR m) with (IZR k / INR m + INR (m + n) / INR m)
      by (rewrite plus_INR; lra).
    replace ((IZR k + INR m) / INR m) with (IZR k / INR m + 1) by (field; lra).
    rewrite !Rpower_plus, Rpower_1, plus_INR by easy. field.
    repeat split; try lra; apply Rgt_not_eq, Rpower_pos.
  Qed.

  Lemma unit_positive k : 0 < INR n / scale k.
  Proof. apply Rdiv_lt_0_compat; [lra | apply Rpower_pos]. Qed.

  Lemma parallel_ratio_pos : 0 < r.
  Proof. apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat; lra | apply Rpower_pos]. Qed.

  Lemma ratio_needed U rho k0 : 0 < rho ->
    (forall k, (k0 <= k)%Z -> 0 < U k /\ U (k + M + N)%Z <= rho * (U (k + M)%Z - U k)) -> r <= rho.
  Proof.
    intros P H. apply Rnot_lt_le. intros L. assert (Q := div_mul ((r - rho) * INR m) rho P).
    apply (no_strict_bend (fun j => U j / scale j) ((r - rho) * INR m / rho) k0);
      [apply Rdiv_lt_0_compat; nra|].
    intros k [Pos B]%H. split; [apply Rdiv_lt_0_compat; [easy | apply Rpower_pos]|].
    assert (E := bend_scaled U k rho). cbv beta zeta in E. rewrite <- Q in E.
    generalize (unit_positive k). intros. apply (Rmult_le_reg_l rho); nra.
  Qed.

  Lemma ratio_attained U : (forall k, 0 <= U k /\ U (k + M + N)%Z <= r * (U (k + M)%Z - U k)) ->
    (forall k, U (k + M + N)%Z = r * (U (k + M)%Z - U k)) /\
    forall k i, U (k + i * G)%Z = U k * Rpower (parallel_base m n) (IZR i).
  Proof.
    intros H. assert (P := parallel_ratio_pos). set (v := fun j => U j / scale j).
    assert (E : forall k, r * bend v k = (U (k + M + N)%Z - r * (U (k + M)%Z - U k)) * (INR n / scale k)).
    { intros k. rewrite <- bend_scaled. fold v. lra. }
    assert (V : forall k, 0 <= v k /\ bend v k <= 0).
    { intros k. destruct (H k). split; [apply le_div; [apply Rpower_pos | lra]|].
      generalize (E k) (unit_positive k). intros. apply (Rmult_le_reg_l r); nra. }
    split; intros k.
    - generalize (E k) (unit_positive k). rewrite (no_bend v V). nra.
    - intros i. rewrite <- (div_mul (U (k + i * G)%Z) (scale (k + i * G))) by apply Rpower_pos.
      fold (v (k + i * G)%Z). rewrite (periodic v V). unfold v, scale, parallel_base.
      rewrite Rpower_mult, plus_IZR, mult_IZR, <- INR_IZR_INZ, Rdiv_plus_distr, Rpower_plus.
      replace (IZR i * _ / INR m) with (INR (Nat.gcd m n) / INR m * IZR i) by lra.
      field. apply Rgt_not_eq, Rpower_pos.
  Qed.
End Recurrence.
