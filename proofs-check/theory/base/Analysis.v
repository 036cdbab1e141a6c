(** Powers of two, bounds on the logarithm, and finite sums. Each bound on the logarithm holds at 0,
    and its slack has a nonnegative derivative. *)
From Coq Require Export Lra Lia.
From Consched Require Export Definitions.

Lemma le_div a b c : 0 < c -> a * c <= b -> a <= b / c.
Proof. intros. now apply Rle_div_r. Qed.

Lemma div_le a b c : 0 < c -> a <= b * c -> a / c <= b.
Proof. intros. now apply Rle_div_l. Qed.

Lemma div_le_div a b c d : 0 < b -> 0 < d -> a * d <= c * b -> a / b <= c / d.
Proof.
  intros. apply le_div; [easy|]. replace (a / b * d) with (a * d / b) by (field; lra).
  now apply div_le.
Qed.

Lemma div_mul a b : 0 < b -> a / b * b = a.
Proof. intros. field. lra. Qed.

Lemma INR_positive n : (0 < n)%nat -> 1 <= INR n.
Proof. apply (le_INR 1). Qed.

Lemma nat_above x : exists n, x < INR n.
Proof. destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR x) as [n H]. exists n. now apply H. Qed.

(** * The logarithm *)

Lemma le_by_derivative (f df : R -> R) x :
  0 <= x -> (forall y, 0 <= y -> is_derive f y (df y)) -> (forall y, 0 <= y -> 0 <= df y) ->
  f 0 <= f x.
Proof.
  intros Hx Hd Hp. destruct (MVT_gen f 0 x df) as (c & Hc & E);
    rewrite ?Rmin_left, ?Rmax_right in * by lra.
  - intros. apply Hd. lra.
  - intros y Hy. apply continuity_pt_filterlim, (ex_derive_continuous f).
    exists (df y). apply Hd. lra.
  - specialize (Hp c). nra.
Qed.

Lemma ln_lower x : 0 <= x -> 2 * x / (2 + x) <= ln (1 + x).
Proof.
  intros Hx.
  assert (H := le_by_derivative (fun x => ln (1 + x) - 2 * x / (2 + x))
                                (fun x => x ^ 2 / ((1 + x) * (2 + x) ^ 2)) x Hx).
  cbv beta in H. rewrite !Rplus_0_r, ln_1 in H. lapply H; [intros G; lapply G; [lra|]|].
  - intros. apply le_div; nra.
  - intros. auto_derive; [lra | field; lra].
Qed.

Lemma ln_upper x : 0 <= x -> ln (1 + x) <= x * (2 + x) / (2 * (1 + x)).
Proof.
  intros Hx.
  assert (H := le_by_derivative (fun x => x * (2 + x) / (2 * (1 + x)) - ln (1 + x))
                                (fun x => x ^ 2 / (2 * (1 + x) ^ 2)) x Hx).
  cbv beta in H. rewrite !Rplus_0_r, ln_1 in H. lapply H; [intros G; lapply G; [lra|]|].
  - intros. apply le_div; nra.
  - intros. auto_derive; [lra | field; lra].
Qed.

Lemma ln_cubic x : 0 <= x -> x - 2 * x ^ 3 / 3 <= (1 + x) * (ln (1 + x) - x ^ 2 / 2).
Proof.
  intros Hx. rewrite (Rmult_comm (1 + x)). apply Rle_div_l; [lra|].
  assert (H := le_by_derivative (fun x => ln (1 + x) - x ^ 2 / 2 - (x - 2 * x ^ 3 / 3) / (1 + x))
                                (fun x => x ^ 3 / (3 * (1 + x) ^ 2)) x Hx).
  cbv beta in H. rewrite !Rplus_0_r, ln_1 in H. lapply H; [intros G; lapply G; [lra|]|].
  - intros. apply le_div; nra.
  - intros. auto_derive; [lra | field; lra].
Qed.

Lemma ln2_bounds : 2 / 3 <= ln 2 <= 3 / 4.
Proof.
  generalize (ln_lower 1) (ln_upper 1). replace (1 + 1) with 2 by lra. lra.
Qed.

Lemma exp_tangent a b : exp a * (1 + b - a) <= exp b.
Proof.
  replace (exp b) with (exp a * exp (b - a)) by (rewrite <- exp_plus; f_equal; lra).
  generalize (exp_ineq1_le (b - a)) (exp_pos a). nra.
Qed.

(** * Powers of two *)

Lemma pow2_pos x : 0 < pow2 x.
Proof. apply exp_pos. Qed.

Lemma pow2_plus x y : pow2 (x + y) = pow2 x * pow2 y.
Proof. apply Rpower_plus. Qed.

Lemma pow2_opp x : pow2 (- x) = / pow2 x.
Proof. apply Rpower_Ropp. Qed.

Lemma pow2_minus x y : pow2 (x - y) = pow2 x / pow2 y.
Proof. unfold Rminus. now rewrite pow2_plus, pow2_opp. Qed.

Lemma pow2_0 : pow2 0 = 1.
Proof. apply Rpower_O. lra. Qed.

Lemma pow2_1 : pow2 1 = 2.
Proof. apply Rpower_1. lra. Qed.

Lemma pow2_2 : pow2 2 = 4.
Proof. replace 2 with (1 + 1) by lra. rewrite pow2_plus, pow2_1. lra. Qed.

Lemma pow2_nat n : pow2 (INR n) = 2 ^ n.
Proof. apply Rpower_pow. lra. Qed.

Lemma pow2_lt x y : x < y -> pow2 x < pow2 y.
Proof. apply Rpower_lt. lra. Qed.

Lemma pow2_le x y : x <= y -> pow2 x <= pow2 y.
Proof. apply Rle_Rpower. lra. Qed.

Lemma pow2_log2 x : 0 < x -> pow2 (log2 x) = x.
Proof.
  intros. unfold pow2, Rpower, log2. rewrite div_mul; [now apply exp_ln|].
  generalize ln2_bounds. lra.
Qed.

Lemma log2_pow2 x : log2 (pow2 x) = x.
Proof. unfold pow2, Rpower, log2. rewrite ln_exp. field. generalize ln2_bounds. lra. Qed.

(** * Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (l : list A).

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_le_0_compat; auto. Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
  Proof. induction l; simpl; intros H; [easy|]. f_equal; auto. Qed.

  Lemma sum_plus f g l : sum (fun a => f a + g a) l = sum f l + sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale c f l : sum (fun a => c * f a) l = c * sum f l.
  Proof. induction l; simpl; [|rewrite IHl]; lra. Qed.

  Lemma sum_const c l : sum (fun _ => c) l = INR (length l) * c.
  Proof. induction l; cbn [length]; rewrite ?S_INR; simpl; lra. Qed.

  Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_map {B} (h : B -> A) f (l : list B) : sum f (map h l) = sum (fun b => f (h b)) l.
  Proof. induction l; simpl; lra. Qed.

  Lemma least f l : l <> [] -> exists a, In a l /\ forall b, In b l -> f a <= f b.
  Proof.
    induction l as [|a [|a' l] IH]; [easy| |]; intros _.
    - exists a. split; [now left|]. intros b [<-|[]]. lra.
    - destruct IH as (m & Hm & H); [easy|]. destruct (Rle_dec (f a) (f m)).
      + exists a. split; [now left|]. intros b [<-|Hb%H]; lra.
      + exists m. split; [now right|]. intros b [<-|Hb%H]; lra.
  Qed.
End Sums.

Lemma telescope (F : nat -> R) a n : sum (fun j => F (S j) - F j) (seq a n) = F (a + n)%nat - F a.
Proof.
  revert a. induction n; intros a; simpl.
  - rewrite Nat.add_0_r. lra.
  - rewrite IHn, Nat.add_succ_r. simpl. lra.
Qed.

Lemma sum_split (f : nat -> R) k n :
  (k <= n)%nat -> sum f (seq 0 n) = sum f (seq 0 k) + sum f (seq k (n - k)).
Proof. intros. rewrite <- sum_app, <- (seq_app k (n - k) 0 : _ = _ ++ seq k _). do 2 f_equal. lia. Qed.

(** The arithmetic mean of the ratios of consecutive terms is at least their geometric mean. *)
Lemma ratios_am_gm b (t : nat -> R) n e :
  (0 < n)%nat -> (forall j, (j <= n)%nat -> 0 < t j) -> t n = Rpower b e * t O ->
  INR n * Rpower b (e / INR n) <= sum (fun j => t (S j) / t j) (seq 0 n).
Proof.
  intros Hn%INR_positive Hp Hend. set (a := e / INR n * ln b).
  apply Rle_trans with (sum (fun j => exp a * ((1 - a) + (ln (t (S j)) - ln (t j)))) (seq 0 n)).
  - rewrite sum_scale, sum_plus, sum_const, seq_length, (telescope (fun j => ln (t j))).
    simpl. rewrite Hend, ln_mult by (apply exp_pos || apply Hp; lia).
    unfold Rpower. rewrite ln_exp. right. unfold a. field. lra.
  - apply sum_le. intros j Hj%in_seq.
    assert (0 < t j /\ 0 < t (S j)) as [] by (split; apply Hp; lia).
    generalize (exp_tangent a (ln (t (S j) / t j))).
    rewrite exp_ln, ln_div by auto using Rdiv_lt_0_compat. lra.
Qed.
