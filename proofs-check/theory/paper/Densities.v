(** Uniform and normal advice, and the reduction of their consistency to finitely many proper
    integrals, which the [integral] tactic can enclose. The profit is constant between finishes, and
    the normal's two tails have bounds in closed form. *)
From Consched Require Export Hardest Improper.

Definition uniform (a b : R) : means R := fun f m => is_RInt f a b (m * (b - a)).

Definition over_positive (f : R -> R) (v : R) : Prop :=
  is_RInt_gen f (at_right 0) (Rbar_locally p_infty) v.

Definition bell (centre sigma z : R) : R := exp (- ((z - centre) / sigma) ^ 2 / 2).

(** Conditioned on being positive. *)
Definition normal (centre sigma : R) : means R := fun f m => exists mass, 0 < mass /\
  over_positive (bell centre sigma) mass /\
  over_positive (fun z => f z * bell centre sigma z) (m * mass).

Definition encloses (lower upper : R) (mu : means R) (X : schedule) : Prop :=
  exists c, consistency mu X c /\ lower <= c <= upper.

(** * The profit, one finish time after another *)

Definition finishing (X : schedule) (t : R) : Prop := 0 < t /\ profit X = ell t.

Lemma aligned_finishing t e : 0 < t -> finishing (aligned t) (t * pow2 (IZR e)).
Proof.
  intros H. split; [now apply Rmult_lt_0_compat, pow2_pos|]. symmetry. apply ell_same; auto with phase.
Qed.

Lemma doubling_finishing lambda e : finishing (doubling lambda) (pow2 (1 - lambda) * pow2 (IZR e)).
Proof. rewrite doubling_aligned. apply aligned_finishing, pow2_pos. Qed.

Fixpoint steps (w : R -> R) (t : R) (k : nat) (a b : R) : R :=
  match k with
  | O => t / 2 * RInt w a b
  | S k => t / 2 * RInt w a (2 * t) + steps w (2 * t) k (2 * t) b
  end.

Lemma smooth_integral (w : R -> R) a b : (forall z, ex_derive w z) -> is_RInt w a b (RInt w a b).
Proof.
  intros H. apply (RInt_correct w), (ex_RInt_continuous w). intros. now apply (ex_derive_continuous w).
Qed.

(** The profit is constant between two finishes, so the integral splits at each of them. *)
Lemma steps_integral (w : R -> R) k : (forall z, ex_derive w z) -> forall t a b,
  0 < t -> t <= a <= 2 * t -> a <= b -> t * 2 ^ k <= b <= 2 * t * 2 ^ k ->
  is_RInt (fun z => ell t z * w z) a b (steps w t k a b).
Proof.
  intros W. assert (One : forall t a b, 0 < t -> t <= a <= b -> b <= 2 * t ->
                            is_RInt (fun z => ell t z * w z) a b (t / 2 * RInt w a b)).
  { intros t a b Ht Ha Hb.
    eapply integral_ext; [lra | apply (is_RInt_scal _ _ _ (t / 2) _ (smooth_integral w a b W)) | | easy].
    intros z Hz. now rewrite ell_just_after by lra. }
  induction k as [|k IH]; intros t a b Ht Ha Hab Hb; simpl in *; [apply One; lra|].
  assert (K := pow_R1_Rle 2 k ltac:(lra)).
  eapply (integral_join _ a (2 * t)); [apply One; lra | | reflexivity].
  rewrite <- (ell_same t (2 * t)) by auto with phase. apply IH; nra.
Qed.

Lemma uniform_enclosed X t k a b lower upper : finishing X t ->
  t <= a -> a <= 2 * t -> a < b -> t * 2 ^ k <= b -> b <= 2 * t * 2 ^ k ->
  (let P := steps (fun _ => 1) t k a b in 0 < P /\ lower <= RInt (fun z => z) a b / P <= upper) ->
  encloses lower upper (uniform a b) X.
Proof.
  intros [Ht E] A1 A2 Hab B1 B2 [HP H]. eexists. split; [|exact H].
  exists (RInt (fun z => z) a b / (b - a)), (steps (fun _ => 1) t k a b / (b - a)).
  unfold uniform. rewrite !div_mul, E by lra. repeat split.
  - apply smooth_integral. intros. now auto_derive.
  - eapply integral_ext; [lra | apply (steps_integral (fun _ => 1) k) with (t := t) | | easy];
      intros; try lra. now auto_derive.
  - apply Rdiv_lt_0_compat; lra.
  - field. lra.
Qed.

(** * Improper integrals *)

Lemma positive_ends u : 0 < u ->
  at_right 0 (fun x => 0 < x /\ x <= u) /\ Rbar_locally p_infty (fun y => 0 < y /\ u <= y).
Proof.
  intros U. split; [|exists u; intros; lra].
  exists (mkposreal u U). intros x H%Rabs_lt_between'. simpl in H. lra.
Qed.

Lemma profit_integrable (w : R -> R) t u v : (forall z, ex_derive w z) -> 0 < t -> 0 < u <= v ->
  ex_RInt (fun z => ell t z * w z) u v.
Proof.
  intros W Ht H. destruct (ell_spec t u Ht (proj1 H)) as [P%phase_double B].
  rewrite <- (ell_same _ _ Ht P). set (s := 2 * _) in *.
  assert (Hs : 0 < s <= u /\ u < 2 * s) by (unfold s in *; lra).
  clearbody s. destruct (nat_above (v / s)) as [k K%Rlt_div_l]; [|lra].
  assert (G := poly k 1 Rlt_0_1). replace (1 + 1) with 2 in G by lra.
  apply (ex_RInt_Chasles_1 (fun z => ell s z * w z) u v (s * 2 ^ k)); [nra|].
  eexists. apply (steps_integral w k W); nra.
Qed.

Section Normal.
  Variables centre sigma t b : R.
  Hypotheses (Hsigma : 0 < sigma) (Ht : 0 < t <= centre) (Hb : centre < b).
  Notation w := (bell centre sigma).

  (** At least the integral of max(z, t) w(z) outside [t, b]. *)
  Definition tails := t * t * w t + b / (b - centre) * sigma ^ 2 * w b.

  Lemma bell_smooth z : ex_derive w z.
  Proof. unfold bell. now auto_derive. Qed.

  Lemma bell_rises z : z <= t -> w z <= w t.
  Proof.
    intros H. assert (S := Rinv_0_lt_compat _ Hsigma). apply Rnot_lt_le. intros L%exp_lt_inv.
    assert ((z - centre) / sigma <= (t - centre) / sigma <= 0) by (split; nra). nra.
  Qed.

  (** Before t the bell is at most its value at t. After b, z is at most a multiple of z - centre,
      whose product with the bell has an antiderivative. *)
  Lemma with_tails (f : R -> R) K : 0 < K -> (forall z, 0 < z -> 0 <= f z <= K * Rmax z t * w z) ->
    (forall u v, 0 < u <= v -> ex_RInt f u v) ->
    exists I, over_positive f I /\ RInt f t b <= I <= RInt f t b + K * tails.
  Proof.
    intros HK F Ex. assert (W : forall z, 0 < w z) by (intros; apply exp_pos).
    apply (improper_exists _ _ _ f t b _ positive_ends); [| lra..|].
    { intros u v U _ L. split; [now apply Ex | intros; apply F; lra]. }
    intros u v P _ L V. assert (U := conj P L).
    rewrite <- (RInt_Chasles f u t v), <- (RInt_Chasles f t b v) by (apply Ex; lra).
    assert (Low : RInt f u t <= (t - u) * (K * t * w t)).
    { apply (is_RInt_le f _ u t _ _ (proj2 U) (RInt_correct f _ _ (Ex _ _ U)) (is_RInt_const _ _ _)).
      intros z Hz. destruct (F z) as [_ G]; [lra|]. rewrite Rmax_right in G by lra.
      apply (Rle_trans _ _ _ G), Rmult_le_compat_l; [nra | apply bell_rises; lra]. }
    assert (E := div_mul b (b - centre) ltac:(lra)). unfold tails. set (q := b / _) in *.
    assert (Q : 1 <= q) by nra. clearbody q. set (c := K * q * sigma ^ 2).
    assert (High : RInt f b v <= - c * w v - - c * w b).
    { apply (is_RInt_le f (fun z => K * (q * (z - centre)) * w z) b v);
        [easy | apply (RInt_correct f), Ex; lra | |].
      - apply (is_RInt_derive (fun z => - c * w z)); intros z _; unfold bell.
        + auto_derive; [easy|]. unfold c, Rdiv, Rminus. simpl. field. lra.
        + apply (ex_derive_continuous (fun z => _ * _)). now auto_derive.
      - intros z Hz. destruct (F z) as [_ G]; [lra|]. rewrite Rmax_left in G by lra.
        apply (Rle_trans _ _ _ G), Rmult_le_compat_r, Rmult_le_compat_l; [now left | lra | nra]. }
    assert (0 < c * w v /\ 0 < u * (K * t * w t)) as [].
    { unfold c. split; repeat apply Rmult_lt_0_compat; auto; lra. }
    unfold plus, c in *. simpl in *. lra.
  Qed.
End Normal.

(** The mass, the mean and the profit each exist and lie within [tails] of their proper integrals.
    The mass cancels in the ratio. *)
Lemma normal_enclosed X t k centre sigma lower upper : finishing X t -> 0 < sigma -> t <= centre ->
  let b := 2 * t * 2 ^ k in centre < b ->
  (let M := RInt (fun z => z * bell centre sigma z) t b in
   let P := steps (bell centre sigma) t k t b in let T := tails centre sigma t b in
   0 < P /\ 0 <= lower /\ lower <= M / (P + T) /\ (M + T) / P <= upper) ->
  encloses lower upper (normal centre sigma) X.
Proof.
  intros [Ht E] Hs Hc b Hb (HP & L0 & L & U). set (w := bell centre sigma) in *.
  assert (W : forall z, 0 < w z) by (intros; apply exp_pos).
  assert (Smooth := bell_smooth centre sigma). fold w in Smooth.
  assert (Tails := with_tails centre sigma t b Hs (conj Ht Hc) Hb). fold w in Tails.
  destruct (Tails w (/ t)) as (mass & Mass & B0 & _); [now apply Rinv_0_lt_compat | | |].
  { intros z _. specialize (W z).
    assert (1 <= Rmax z t / t) by (apply le_div; [easy | generalize (Rmax_r z t); lra]). nra. }
  { intros. eexists. now apply smooth_integral. }
  destruct (Tails (fun z => z * w z) 1) as (m & M & B1); [lra | | |].
  { intros z Hz. generalize (W z) (Rmax_l z t). nra. }
  { intros. eexists. apply smooth_integral. intros. apply ex_derive_mult; [now auto_derive | easy]. }
  destruct (Tails (fun z => ell t z * w z) 1) as (p & P & B2); [lra | | |].
  { intros z Hz. generalize (W z) (Rmax_l z t) (proj2 (ell_spec t z Ht Hz)). nra. }
  { intros. now apply profit_integrable. }
  rewrite (is_RInt_unique _ t b (steps w t k t b)) in B2
    by (apply steps_integral; auto; unfold b in *; generalize (pow_R1_Rle 2 k); nra).
  assert (0 < RInt w t b).
  { apply RInt_gt_0; [lra | auto | intros; now apply (ex_derive_continuous w)]. }
  assert (0 < mass) by lra. apply Rle_div_r in L; [|lra]. apply Rle_div_l in U; [|lra].
  exists (m / p). split; [exists (m / mass), (p / mass); repeat split|].
  - exists mass. now rewrite div_mul.
  - exists mass. now rewrite div_mul, E.
  - apply Rdiv_lt_0_compat; lra.
  - field. lra.
  - assert (lower * p <= m) by nra. assert (0 <= upper) by nra.
    split; [apply le_div | apply div_le]; nra.
Qed.
