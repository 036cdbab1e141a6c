(** The rational model computes the real-valued definitions: Q2R goes through each operation, and
    the octave of z / t says which contract of a doubling schedule is the last one finished at z. *)
From Coq Require RMicromega.
From Consched Require Export Meaning Multiple.
Open Scope R_scope.

(** * Arithmetic *)

Lemma Q2R_int z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma Q2R_quotient a b : Q2R (a / b) = Q2R a / Q2R b.
Proof.
  destruct (Qeq_dec b 0) as [E|]; [|now apply Q2R_div].
  rewrite (Qeq_eqR (a / b) 0), (Qeq_eqR _ _ E), Q2R_int by (rewrite E; apply Qmult_0_r).
  unfold Rdiv. rewrite Rinv_0. lra.
Qed.

Lemma Q2R_power q n : Q2R (q ^ Z.of_nat n) = Q2R q ^ n.
Proof. rewrite RMicromega.Q2RpowerRZ, pow_powerRZ by (right; lia). easy. Qed.

Lemma le_spec a b : reflect (Q2R a <= Q2R b) (Qle_bool a b).
Proof. apply iff_reflect. rewrite Qle_bool_iff. split; [apply Rle_Qle | apply Qle_Rle]. Qed.

Lemma less_spec a b : reflect (Q2R a < Q2R b) (less a b).
Proof. unfold less. destruct (le_spec b a); constructor; lra. Qed.

Lemma eq_spec a b : reflect (Q2R a = Q2R b) (Qeq_bool a b).
Proof. apply iff_reflect. rewrite Qeq_bool_iff. split; [apply eqR_Qeq | apply Qeq_eqR]. Qed.

Lemma Q2R_add a b : Q2R (add a b) = Q2R a + Q2R b.
Proof.
  rewrite <- Q2R_plus. apply Qeq_eqR. unfold add, Qplus, Qeq. cbn [Qnum Qden].
  destruct (Z.gcd_divide_l (QDen a) (QDen b)) as [x X], (Z.gcd_divide_r (QDen a) (QDen b)) as [y Y].
  assert (G := Z.gcd_nonneg (QDen a) (QDen b)). set (g := Z.gcd _ _) in *. clearbody g.
  assert (Pb := Pos2Z.is_pos (Qden b)). rewrite Y in Pb.
  assert (Pg : (0 < g)%Z) by (destruct g; lia). apply Z.mul_pos_cancel_r in Pb; [|easy].
  replace (QDen a / g)%Z with x by (rewrite X, Z.div_mul; lia).
  replace (QDen b / g)%Z with y by (rewrite Y, Z.div_mul; lia).
  rewrite Z2Pos.id, Pos2Z.inj_mul, X, Y by nia. ring.
Qed.

Lemma at_most_spec a b : reflect (Q2R a <= Q2R b) (at_most a b).
Proof.
  unfold at_most. destruct (le_spec 0 (add b (- a))) as [H|H]; constructor;
    rewrite Q2R_add, Q2R_opp, Q2R_int in H; lra.
Qed.

Lemma Q2R_larger a b : Q2R (larger a b) = Rmax (Q2R a) (Q2R b).
Proof. unfold larger, Rmax. now destruct (le_spec a b), Rle_dec. Qed.

Lemma Q2R_inverse a : Q2R (/ a) = / Q2R a.
Proof. generalize (Q2R_quotient 1 a). unfold Qdiv. rewrite Q2R_mult, Q2R_int. lra. Qed.

Lemma Q2R_abs a : Q2R (Qabs a) = Rabs (Q2R a).
Proof. apply Qabs_case; intros H%Qle_Rle; rewrite Q2R_int, ?Q2R_opp in *; split_Rabs; lra. Qed.

Lemma Q2R_carry p : forall x, Q2R (gathered (carry x p)) = Q2R x + Q2R (gathered p).
Proof. induction p as [|[y|] p IH]; intros x; simpl; rewrite ?IH, ?Q2R_add; lra. Qed.

Lemma Q2R_total {A} (f : A -> Q) l : Q2R (total f l) = sum (fun a => Q2R (f a)) l.
Proof.
  unfold total. rewrite <- (Rplus_0_r (sum _ l)), <- (Q2R_int 0). change 0%Q with (gathered []).
  generalize (@nil (option Q)).
  induction l as [|a l IH]; intros p; cbn [fold_left]; [|rewrite IH, Q2R_carry]; simpl; lra.
Qed.

Lemma pow2_int e : (0 <= e)%Z -> pow2 (IZR e) = IZR (2 ^ e).
Proof. intros (n & ->)%Z_of_nat_complete. now rewrite <- INR_IZR_INZ, pow2_nat, pow_IZR. Qed.

Lemma Q2R_two_to e : Q2R (two_to e) = pow2 (IZR e).
Proof.
  unfold two_to. rewrite !Z.shiftl_1_l. destruct (Z.leb_spec 0 e).
  - now rewrite Q2R_int, pow2_int.
  - unfold Q2R. cbn [Qnum Qden]. rewrite Z2Pos.id by (apply Z.pow_pos_nonneg; lia).
    rewrite <- pow2_int, opp_IZR, pow2_opp, Rinv_inv by lia. lra.
Qed.

#[export] Hint Rewrite Q2R_int Q2R_quotient Q2R_mult Q2R_opp Q2R_add Q2R_two_to Q2R_power Q2R_plus
  Q2R_minus Q2R_larger Q2R_inverse Q2R_abs : reals.

Lemma le_true a b : Qle_bool a b = true <-> Q2R a <= Q2R b.
Proof. symmetry. apply reflect_iff, le_spec. Qed.

Lemma less_true a b : less a b = true <-> Q2R a < Q2R b.
Proof. symmetry. apply reflect_iff, less_spec. Qed.

Lemma eq_true a b : Qeq_bool a b = true <-> Q2R a = Q2R b.
Proof. symmetry. apply reflect_iff, eq_spec. Qed.

(** Turns the tests that passed into facts about reals. *)
Ltac passed := repeat match goal with
  | H : (_ && _)%bool = true |- _ => apply andb_prop in H as [? H]
  | H : Qle_bool _ _ = true |- _ => apply le_true in H; autorewrite with reals in H
  | H : less _ _ = true |- _ => apply less_true in H; autorewrite with reals in H
  | H : Qeq_bool _ _ = true |- _ => apply eq_true in H; autorewrite with reals in H
  end.

Lemma log2_bounds z : (0 < z)%Z -> pow2 (IZR (Z.log2 z)) <= IZR z < 2 * pow2 (IZR (Z.log2 z)).
Proof.
  intros [L U]%Z.log2_spec. rewrite Z.pow_succ_r in U by apply Z.log2_nonneg.
  rewrite pow2_int, <- mult_IZR by apply Z.log2_nonneg. auto using IZR_le, IZR_lt.
Qed.

(** The bit lengths of the numerator and the denominator fix the octave to within one, and a
    comparison settles it. *)
Lemma octave_spec q : 0 < Q2R q -> pow2 (IZR (octave q)) <= Q2R q < 2 * pow2 (IZR (octave q)).
Proof.
  intros H. assert (N : (0 < Qnum q)%Z).
  { rewrite <- (Q2R_int 0) in H. apply Rlt_Qlt in H. unfold Qlt in H. simpl in H. lia. }
  apply log2_bounds in N. assert (D := log2_bounds (QDen q) eq_refl).
  unfold octave. set (e := (_ - _)%Z).
  assert (B : pow2 (IZR e) / 2 < Q2R q < 2 * pow2 (IZR e)).
  { assert (E : pow2 (IZR (Z.log2 (Qnum q))) = pow2 (IZR e) * pow2 (IZR (Z.log2 (QDen q)))).
    { rewrite <- pow2_plus, <- plus_IZR. do 2 f_equal. lia. }
    assert (F : IZR (Qnum q) = Q2R q * IZR (QDen q)) by (unfold Q2R; field; lra).
    rewrite E, F in N. generalize (pow2_pos (IZR e)) (pow2_pos (IZR (Z.log2 (QDen q)))). split; nra. }
  destruct (le_spec (two_to e) q) as [L|L]; rewrite Q2R_two_to in L; [lra|].
  rewrite minus_IZR, pow2_minus, pow2_1. lra.
Qed.

Lemma phase_of_spec q : 0 < Q2R q ->
  1 <= Q2R (phase_of q) < 2 /\ Q2R q = Q2R (phase_of q) * pow2 (IZR (octave q)).
Proof.
  intros H%octave_spec. unfold phase_of. autorewrite with reals.
  assert (P := pow2_pos (IZR (octave q))). assert (E := div_mul (Q2R q) _ P). repeat split; nra.
Qed.

Lemma Q2R_profit t z : 0 < Q2R t -> 0 < Q2R z -> Q2R (profit_at t z) = ell (Q2R t) (Q2R z).
Proof.
  intros Ht Hz. assert (O := octave_spec (z / t)). unfold profit_at. autorewrite with reals in *.
  specialize (O (Rdiv_lt_0_compat _ _ Hz Ht)). symmetry. apply ell_eq; auto with phase.
  rewrite minus_IZR, pow2_minus, pow2_1. generalize (div_mul (Q2R z) _ Ht). nra.
Qed.

(** * The objectives *)

Definition score o A X : R :=
  match o with
  | Expected => mean_ratio (reals A) X
  | Worst => worst (map fst (reals A)) X
  | Average => average (reals A) X
  end.

Definition score_of o A (l : R -> R) : R :=
  match o with
  | Expected => weighted (reals A) (fun z => z) / weighted (reals A) l
  | Worst => worst_of (map fst (reals A)) l
  | Average => weighted (reals A) (fun z => z / l z) / sum snd (reals A)
  end.

Lemma proper_atoms A : proper A -> atoms (reals A).
Proof.
  intros [N H]. split.
  - intros ? (a & <- & Ha%H)%in_map_iff. simpl. lra.
  - destruct A as [|a A]; [easy|]. simpl. unfold reals. rewrite sum_map. simpl.
    generalize (H a (in_eq _ _)) (sum_le (fun _ => 0) (fun a => Q2R (snd a)) A).
    rewrite sum_const. intros P L. lapply L; [lra|]. intros b Hb. now apply Rlt_le, H, in_cons.
Qed.

Lemma in_times A z : In z (map fst (reals A)) <-> exists a, Q2R (fst a) = z /\ In a A.
Proof. unfold reals. rewrite map_map. apply in_map_iff. Qed.

Lemma scores_iff o A X c : proper A -> robust 4 X -> scores o A X c <-> c = score o A X.
Proof. intros HA%proper_atoms HX. destruct o; [now apply discrete_consistency | easy..]. Qed.

Lemma score_profit o A X Y : profit X = profit Y -> score o A X = score o A Y.
Proof. intros E. unfold score, mean_ratio, worst, average. now rewrite E. Qed.

Lemma Q2R_weigh A (f : Q -> Q) g : (forall a, In a A -> Q2R (f (fst a)) = g (Q2R (fst a))) ->
  Q2R (weigh A f) = weighted (reals A) g.
Proof.
  intros H. unfold weigh, weighted, reals. rewrite Q2R_total, sum_map. apply sum_ext.
  intros a Ha. now rewrite Q2R_mult, H.
Qed.

Lemma Q2R_weight A : Q2R (total snd A) = sum snd (reals A).
Proof. unfold reals. now rewrite Q2R_total, sum_map. Qed.

Lemma Q2R_earned A t : proper A -> 0 < Q2R t ->
  Q2R (weigh A (profit_at t)) = weighted (reals A) (ell (Q2R t)).
Proof. intros HA Ht. apply Q2R_weigh. intros a Ha. now apply Q2R_profit, HA. Qed.

(** At the atoms, p is k times the profit l. *)
Definition computes (A : advice) (p : Q -> Q) (k : R) (l : R -> R) : Prop :=
  forall a, In a A -> Q2R (p (fst a)) = k * l (Q2R (fst a)).

Lemma computes_weigh A p k l : computes A p k l -> Q2R (weigh A p) = k * weighted (reals A) l.
Proof. intros H. rewrite <- weighted_scale. now apply Q2R_weigh. Qed.

(** Each objective is a quotient by the profit, so the factor k comes out of it. *)
Lemma Q2R_ratio o A p k l : 0 < k -> computes A p k l -> Q2R (ratio o A p) * k = score_of o A l.
Proof.
  intros K H. assert (Cancel : forall a b, a / (k * b) * k = a / b).
  { intros a b. unfold Rdiv. rewrite Rinv_mult. generalize (/ b). intros. field. lra. }
  assert (Ratio : forall a, In a A ->
    Q2R (fst a / p (fst a)) * k = Q2R (fst a) / l (Q2R (fst a))).
  { intros a Ha. now rewrite Q2R_quotient, H. }
  destruct o; unfold ratio, score_of.
  - rewrite Q2R_quotient, (computes_weigh _ _ _ _ H), (Q2R_weigh A _ (fun z => z)) by easy.
    apply Cancel.
  - rewrite <- (Rmax_right 0 _ (worst_of_nonneg _ _)), <- (Rmult_0_l k), <- (Q2R_int 0).
    assert (W : 0 <= Q2R 0) by (rewrite Q2R_int; lra). revert W. generalize 0%Q. clear H.
    induction A as [|a A IH]; intros w W; [apply eq_sym, Rmax_left; cbn; nra|]. cbn [fold_left].
    rewrite IH, Q2R_larger; [| auto using in_cons | rewrite Q2R_larger;
      apply (Rle_trans _ _ _ W), Rmax_l].
    rewrite Rmult_comm, <- RmaxRmult, !(Rmult_comm k), Ratio, <- Rmax_assoc by (apply in_eq || lra).
    easy.
  - rewrite Q2R_quotient, Q2R_weight, (Q2R_weigh A _ (fun z => / k * (z / l z))), weighted_scale.
    + unfold Rdiv. generalize (/ sum snd (reals A)). intros. field. lra.
    + intros a Ha. rewrite <- Ratio by easy. field. lra.
Qed.

Lemma weighted_mono A f g : proper A -> (forall a, In a A -> f (Q2R (fst a)) <= g (Q2R (fst a))) ->
  weighted (reals A) f <= weighted (reals A) g.
Proof. intros HA%proper_atoms H. apply weighted_le; [easy|]. intros z (a & <- & Ha)%in_times. auto. Qed.

Lemma profitable_scores o A l v : proper A -> profitable o A l ->
  scores_of o A l v <-> v = score_of o A l.
Proof. intros HA%proper_atoms P. destruct o; [now apply discrete_consistency_of | easy..]. Qed.

Lemma more_profit o A l l' : proper A -> (forall a, In a A -> l (Q2R (fst a)) <= l' (Q2R (fst a))) ->
  profitable o A l -> profitable o A l' /\ score_of o A l' <= score_of o A l.
Proof.
  intros HA H P. assert (At := proper_atoms A HA).
  assert (Ratio : forall a, In a A -> let z := Q2R (fst a) in 0 < l z -> z / l' z <= z / l z).
  { intros a Ha z L. generalize (H a Ha) (proj2 HA a Ha). fold z. intros. apply div_le_div; nra. }
  destruct o; cbn [profitable score_of] in *.
  - apply (weighted_mono A l l' HA) in H. split; [lra | apply weighted_ratio_le; easy].
  - split; [intros a Ha; generalize (H a Ha) (P a Ha); lra|].
    apply worst_of_mono. intros z (a & <- & Ha)%in_times. generalize (H a Ha) (P a Ha) (proj2 HA a Ha).
    lra.
  - split; [intros a Ha; generalize (H a Ha) (P a Ha); lra|].
    apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat, At|]. apply weighted_mono; [easy|].
    intros a Ha. apply Ratio; auto.
Qed.

Lemma Q2R_value o A t : proper A -> 0 < Q2R t -> Q2R (value o A t) = score o A (aligned (Q2R t)).
Proof.
  intros HA Ht. change (score o A ?X) with (score_of o A (profit X)).
  rewrite <- (Q2R_ratio o A (profit_at t) 1), Rmult_1_r; [easy | lra|].
  intros a Ha. rewrite Q2R_profit; [lra | easy | now apply HA].
Qed.

Lemma score_aligned o A Y : proper A -> robust 4 Y ->
  exists a, In a A /\ score o A (aligned (Q2R (fst a))) <= score o A Y.
Proof.
  intros HA%proper_atoms HY. assert (HP := atoms_predictions _ HA).
  enough (exists tau, In tau (map fst (reals A)) /\ score o A (aligned tau) <= score o A Y)
    as (tau & (a & <- & Ha)%in_times & L) by now exists a.
  destruct o; [now apply aligned_best | now apply aligned_no_worse |].
  destruct (robust_aligned Y HY) as (t & Ht & E), (aligned_dominates t _ Ht HP) as (tau & Hin & H).
  exists tau. split; [easy|]. apply div_le; [apply HA|]. unfold score, average.
  rewrite div_mul, E by apply HA. apply weighted_le; [easy|]. intros z Hz.
  apply ratio_le; auto. now apply HP.
Qed.

Lemma aligned_suffice o A c : proper A ->
  (forall a, In a A -> c <= score o A (aligned (Q2R (fst a)))) -> unbeatable o A c.
Proof.
  intros HA H Y v HY ->%scores_iff; [|easy..].
  destruct (score_aligned o A Y HA HY) as (a & Ha%H & L). lra.
Qed.

Lemma value_scores o A t : proper A -> 0 < Q2R t -> scores o A (aligned (Q2R t)) (Q2R (value o A t)).
Proof. intros HA Ht. apply scores_iff; auto using aligned_robust, Q2R_value. Qed.

(** The loop ends with the value of some aligned schedule that no atom's phase beats, and those
    phases suffice. *)
Lemma optimum_least o A : proper A ->
  (exists X, robust 4 X /\ scores o A X (Q2R (optimum o A))) /\ unbeatable o A (Q2R (optimum o A)).
Proof.
  intros HA. unfold optimum. set (step := fun _ _ => _).
  assert (H : forall l t, incl l A -> 0 < Q2R t -> exists u, 0 < Q2R u /\
    fold_left step l (value o A t) = value o A u /\ Q2R (value o A u) <= Q2R (value o A t) /\
    forall a, In a l -> Q2R (value o A u) <= Q2R (value o A (fst a))).
  { induction l as [|a l IH]; intros t I Ht; [exists t; repeat split; easy || lra|].
    apply incl_cons_inv in I as [[Ha _]%HA I]. cbn [fold_left]. unfold step at 2.
    destruct (le_spec (value o A t) (value o A (fst a)));
      [destruct (IH t I Ht) as (u & U & E & L & B) | destruct (IH _ I Ha) as (u & U & E & L & B)];
      exists u; repeat split; try (easy || lra); intros b [<-|Hb%B]; lra. }
  destruct (H A 1%Q (incl_refl _)) as (u & U & -> & _ & B); [rewrite Q2R_int; lra|]. split.
  - exists (aligned (Q2R u)). auto using aligned_robust, value_scores.
  - apply aligned_suffice; [easy|]. intros a Ha. rewrite <- Q2R_value; auto. now apply HA.
Qed.

(** * X(j/n) *)

Lemma pow2_power x n : pow2 x ^ n = pow2 (x * INR n).
Proof. rewrite <- Rpower_pow by apply pow2_pos. apply Rpower_mult. Qed.

(** The octave of z^n is the floor of n log2 z, which places z among the finishes of X(j/n). *)
Lemma portfolio_profit n j z : (0 < n)%nat -> 0 < Q2R z ->
  pow2 (IZR ((octave (z ^ Z.of_nat n) + Z.of_nat j) / Z.of_nat n - 1)) =
  pow2 (INR j / INR n) * profit (portfolio n j) (Q2R z).
Proof.
  intros Hn Hz. assert (O := octave_spec (z ^ Z.of_nat n)). rewrite Q2R_power in O.
  specialize (O (pow_lt _ _ Hz)). set (e := octave _) in *. set (k := (_ / _)%Z).
  assert (Z.of_nat n * k <= e + Z.of_nat j /\ e + Z.of_nat j + 1 <= Z.of_nat n * k + Z.of_nat n)%Z
    as [L%IZR_le U%IZR_le].
  { generalize (Z.div_mod (e + Z.of_nat j) (Z.of_nat n))
    (Z.mod_pos_bound (e + Z.of_nat j) (Z.of_nat n)).
    fold k. lia. }
  rewrite !plus_IZR, mult_IZR, <- !INR_IZR_INZ in *. apply INR_positive in Hn.
  rewrite <- (pow2_log2 _ Hz) in *. set (x := log2 _) in *. rewrite pow2_power in O.
  assert (B : IZR e <= x * INR n < IZR e + 1).
  { generalize (pow2_lt (x * INR n) (IZR e)) (pow2_le (IZR e + 1) (x * INR n)).
    rewrite pow2_plus, pow2_1. lra. }
  assert (E := div_mul (INR j) (INR n) ltac:(lra)). unfold portfolio. set (s := INR j / INR n) in *.
  rewrite doubling_aligned, (ell_eq _ (pow2 (IZR k - 1 - s))); auto with phase.
  - rewrite <- pow2_plus, minus_IZR. f_equal. lra.
  - exists (k - 2)%Z. rewrite <- pow2_plus, minus_IZR. f_equal. lra.
  - rewrite <- pow2_2. rewrite <- pow2_1 at 1. rewrite <- !pow2_plus.
    split; [apply pow2_le | apply pow2_lt]; nra.
Qed.

(** The consistency is a rational times 2^(j/n), whose n-th power is 2^j. *)
Lemma portfolio_power_agrees A n j : proper A -> (0 < n)%nat -> exists c, 0 < c /\
  scores Expected A (portfolio n j) c /\ Q2R (portfolio_power A (Z.of_nat n) (Z.of_nat j)) = c ^ n.
Proof.
  intros HA Hn. assert (R := doubling_robust (INR j / INR n) : robust 4 (portfolio n j)).
  assert (At := proper_atoms A HA). assert (W := weighted_profit_pos _ _ At R).
  exists (mean_ratio (reals A) (portfolio n j)).
  split; [apply Rdiv_lt_0_compat; [now apply weighted_pos | easy]|]. split; [now apply scores_iff|].
  unfold portfolio_power. rewrite Q2R_mult, Q2R_power, Q2R_two_to.
  change (mean_ratio (reals A) ?X) with (score_of Expected A (profit X)).
  erewrite <- (Q2R_ratio _ _ _ (pow2 (INR j / INR n))); [| apply pow2_pos|].
  - rewrite Rpow_mult_distr, pow2_power, div_mul, INR_IZR_INZ by now apply lt_0_INR. reflexivity.
  - intros a Ha. cbv beta. rewrite Q2R_two_to. now apply portfolio_profit, HA.
Qed.
