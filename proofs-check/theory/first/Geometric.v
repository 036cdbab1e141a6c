(** A guarantee for any advice, from geometric schedules with a first contract.

    Average over n evenly spaced phases, as in Theorem 3. That loses a factor which tends to 1. The
    contracts dropped before the first bring every finish forward by a fixed time, and for a large n
    this pays for the loss, so no limit of schedules is needed. *)
From Consched Require Export OneSided Members.

Section Base.
  Variable b : R.
  Hypothesis Hb : 1 < b.

  Lemma geometric_spent a n : (b - 1) * spent (geometric a b) n = a * b ^ n - a.
  Proof. induction n; simpl; [|unfold geometric at 2]; lra. Qed.

  Lemma geometric_above a i : 0 < a -> a <= geometric a b i.
  Proof. generalize (pow_R1_Rle b i ltac:(lra)). unfold geometric. nra. Qed.

  Lemma geometric_endless a r : 0 < a -> b ^ 2 / (b - 1) <= r -> endless r (geometric a b).
  Proof.
    intros Ha R%Rle_div_l; [|lra]. assert (G := fun i => geometric_above a i Ha).
    apply (endless_by_steps r _ O a); auto; [intros i; specialize (G i); lra|].
    intros [|k] K; [lia|]. apply (Rmult_le_reg_l (b - 1)); [lra|]. rewrite geometric_spent.
    generalize (longest_above (geometric a b) k _ (le_n _)) (G k).
    generalize (longest (geometric a b) (S k)).
    unfold geometric. simpl. intros m M P. assert (b ^ 2 * (a * b ^ k) <= b ^ 2 * m) by nra. nra.
  Qed.

  Notation power := (Rpower b).

  (** With r = b, the profit function of base/ is the largest t b^k that is at most its argument. *)
  Let floor := Build_growth b b Hb (Rlt_trans _ _ _ Rlt_0_1 Hb).

  (** The contract of that length is finished by z, or else it would lie before the first one, which
      is longer and is finished. *)
  Lemma geometric_earns a v z : 0 < a <= z -> 0 < v -> b * v <= (b - 1) * z + a ->
    gain floor a v <= earned (geometric a b) z.
  Proof.
    intros [P First] V H. set (x := geometric _ _).
    assert (Done : forall i, (b - 1) * spent x (S i) <= (b - 1) * z -> x i <= earned x z).
    { intros i I. apply (Rle_trans _ _ _ (longest_above x i _ (le_n _))), earned_after; [|nra].
      intros j. generalize (geometric_above _ j P). unfold x. lra. }
    destruct (gain_spec floor a v P V) as [[k E]%(in_phase_down _ _ _ Hb) [_ L]]. simpl in E, L.
    replace (_ / b) with (gain floor a v) in E by (field; lra). rewrite E in *.
    destruct (Z_lt_le_dec k 0) as [K%IZR_lt|(i & ->)%Z_of_nat_complete].
    - apply Rle_trans with (x O); [|apply Done; unfold x, geometric; simpl; nra].
      unfold x, geometric. rewrite <- Rpower_pow by lra.
      apply Rmult_le_compat_l, Rle_Rpower; simpl; lra.
    - rewrite <- INR_IZR_INZ, Rpower_pow in * by lra.
      apply Done. unfold x. rewrite geometric_spent. simpl. nra.
  Qed.

  (** The n profits at z add up to a fixed multiple of z + d / (b - 1), where d = T / b is the least
      first length. Take the best of the n, with n so large that the d makes up for the rest. *)
  Lemma geometric_good T r (mu : means R) m : 0 < T -> b ^ 2 / (b - 1) <= r ->
    expectation (fun z => T <= z) mu -> mu (fun z => z) m ->
    (forall a, 0 < a -> exists p, mu (earned (geometric a b)) p) ->
    exists a c, in_class T r (geometric a b) /\ consistency mu (one_sided (geometric a b)) c /\
                c <= geometric_ratio b.
  Proof.
    intros HT Hr Hmu Hm Hp.
    assert (M : T <= m) by now apply (mean_le _ _ Hmu _ _ _ _ (mean_const _ _ Hmu T) Hm).
    assert (U := Rpower_log b T Hb HT). set (u := ln T / ln b) in U.
    set (d := power (u - 1)). assert (D : 0 < d) by apply Rpower_pos.
    destruct (root_near floor (d / ((b - 1) * m))) as [n Near]; [apply Rdiv_lt_0_compat; nra|].
    specialize (Near n (le_n n)) as [Hn Near]. cbn [base floor] in Near. assert (Ln := ln_positive b Hb).
    assert (N := INR_positive n Hn). set (a := fun j => power (u - INR j / INR n)).
    assert (Range : forall j, In j (seq 0 n) -> d <= a j <= T).
    { intros j [_ J%lt_INR]%in_seq. generalize (pos_INR j) (div_mul (INR j) (INR n)). simpl in J.
      rewrite <- U. split; apply Rle_Rpower; nra. }
    destruct (above_average mu (fun j => earned (geometric (a j) b)) (seq 0 n))
      as (j & p & s & J%Range & P & S & L); [| intros; apply Hp, Rpower_pos | now destruct n|].
    { destruct Hmu as [C Plus Scale Le]. split; auto. intros f g y z F G H.
      apply (Le f g y z F G). intros. apply H. lra. }
    rewrite seq_length in L. set (q := power (1 / INR n) - 1) in *. assert (Q : 0 < q) by nra.
    assert (Mean : (b - 1) ^ 2 * m + (b - 1) * d <= b ^ 2 * q * s).
    { apply (mean_le _ _ Hmu _ _ _ _
        (mean_plus _ _ Hmu _ _ _ _ (mean_scale _ _ Hmu ((b - 1) ^ 2) _ _ Hm)
          (mean_const _ _ Hmu ((b - 1) * d)))
        (mean_scale _ _ Hmu (b ^ 2 * q) _ _ S)).
      intros z Z. assert (W := div_mul ((b - 1) * z + d) b ltac:(lra)). set (v := _ / b) in W.
      assert (V : 0 < v) by nra. apply Rle_trans with (b * ((b - 1) * v)); [nra|].
      apply (Rle_trans _ _ _ (Rmult_le_compat_l b _ _ ltac:(lra) (members_earn floor u n v Hn V))).
      cbn [base guarantee floor]. fold q.
      rewrite <- !Rmult_assoc. replace (b * b) with (b ^ 2) by lra. apply Rmult_le_compat_l; [nra|].
      apply sum_le. intros k K%Range. apply geometric_earns; fold (a k); lra. }
    assert (B2 : 0 < b ^ 2 * q) by (apply Rmult_lt_0_compat; nra). assert (B1 : 0 < (b - 1) ^ 2) by nra.
    assert (0 < s) by (apply (Rmult_lt_reg_l _ _ _ B2); nra). assert (0 < p) by nra.
    exists (a j), (m / p). split; [|split; [now exists m, p|]].
    - split; [unfold geometric; simpl; lra | apply geometric_endless; lra].
    - apply div_le_div; [easy..|]. set (e := d / _) in *.
      assert (E : 0 < e) by (apply Rdiv_lt_0_compat; nra). apply (Rmult_le_reg_r (1 + e)); [lra|].
      replace (m * (b - 1) ^ 2 * (1 + e)) with ((b - 1) ^ 2 * m + (b - 1) * d)
        by (unfold e; field; lra).
      apply (Rle_trans _ _ _ Mean), (Rle_trans _ _ _ (Rmult_le_compat_l _ _ _ (Rlt_le _ _ B2) L)).
      generalize (Rmult_le_compat_l (b ^ 2 * p) _ _ ltac:(apply Rmult_le_pos; nra) (proj2 Near)). lra.
  Qed.
End Base.

Lemma geometric_ratio_2 : geometric_ratio 2 = 4 * ln 2.
Proof. unfold geometric_ratio. field. Qed.

(** With c the ratio at the base a, ln b - c (1 - 1/b)^2 is 0 at b = 1 and at b = a. It rises up to
    a / (a - 1), falls from there to a, and rises again. *)
Lemma best_base : exists a, 3 <= a <= 4 /\ 2 * ln a = a - 1 /\
  forall b, 1 < b -> geometric_ratio a <= geometric_ratio b.
Proof.
  destruct (IVT_gen (fun u => exp u - 1 - 2 * u) (ln 3) (2 * ln 2) 0) as (u & U & Root); [reg | |].
  { generalize (ln_lower 2) ln2_bounds. replace (1 + 2) with 3 by lra.
    replace (2 * ln 2) with (ln 2 + ln 2) at 1 3 by lra.
    rewrite exp_plus, !exp_ln by lra. unfold Rmin, Rmax. destruct Rle_dec; lra. }
  assert (Range : 3 <= exp u <= 4).
  { generalize (ln_lower 2) ln2_bounds (ln_increasing 3 (2 * 2)). rewrite ln_mult by lra.
    replace (1 + 2) with 3 by lra.
    unfold Rmin, Rmax in U. destruct Rle_dec; lra. }
  exists (exp u). assert (L : 2 * ln (exp u) = exp u - 1) by (rewrite ln_exp; lra).
  do 2 (split; [easy|]).
  generalize (exp u) Range L. clear. intros a A L b B. set (c := a ^ 2 / (2 * (a - 1))).
  replace (geometric_ratio a) with c by (unfold c, geometric_ratio; rewrite <- L; field; lra).
  set (g := fun x => ln x - c * (1 - 1 / x) ^ 2). assert (Turn := div_mul a (a - 1) ltac:(lra)).
  assert (Slope : forall from, 1 <= from -> exists x, Rmin from b <= x <= Rmax from b /\
                  g b - g from = (x - a) * (x - a / (a - 1)) / x ^ 3 * (b - from)).
  { intros from F. assert (M := Rmin_glb from b 1 F ltac:(lra)). apply MVT_gen; intros x X.
    - unfold g, c. auto_derive; [lra | field; lra].
    - apply continuity_pt_filterlim, (ex_derive_continuous g). unfold g. auto_derive. lra. }
  assert (G : 0 <= g b).
  { set (turn := a / _) in *. assert (turn <= a) by nra.
    destruct (Rle_dec b turn); [destruct (Slope 1) as (x & X & E) | destruct (Slope a) as (x & X & E)];
      try lra.
    - replace (g 1) with 0 in E by (unfold g; rewrite ln_1; lra).
      rewrite Rmin_left, Rmax_right in X by lra.
      assert (0 <= (x - a) * (x - turn) / x ^ 3) by (apply le_div; [apply pow_lt|]; nra). nra.
    - replace (g a) with 0 in E by (unfold g, c; replace (ln a) with ((a - 1) / 2) by lra; field; lra).
      assert (Side : turn <= x /\ 0 <= (x - a) * (b - a))
        by (unfold Rmin, Rmax in X; destruct Rle_dec; split; nra).
      assert (0 <= (x - turn) / x ^ 3) by (apply le_div; [apply pow_lt|]; nra).
      replace (g b) with ((x - a) * (b - a) * ((x - turn) / x ^ 3)) by lra. now apply Rmult_le_pos. }
  apply le_div; [nra|]. replace (c * _) with (b ^ 2 * (c * (1 - 1 / b) ^ 2)) by (field; lra).
  apply Rmult_le_compat_l; unfold g in G; nra.
Qed.
