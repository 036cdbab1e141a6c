(** A function is Riemann integrable if it lies between two integrable ones whose integrals are as
    close as we like. That gives two facts which Coquelicot lacks: a monotone function is integrable,
    and the substitution z = 2 D / (2 - u) holds for integrands that are not continuous. *)
From Consched Require Export InverseSquare.

Definition bracketed (f : R -> R) a b (l h : R) := exists low high : R -> R,
  is_RInt low a b l /\ is_RInt high a b h /\ forall x, a < x < b -> low x <= f x <= high x.

Lemma bracketed_integral (f : R -> R) a b l h v : a <= b -> bracketed f a b l h -> is_RInt f a b v ->
  l <= v <= h.
Proof.
  intros L (low & high & Low & High & H) V.
  split; [apply (is_RInt_le low f a b) | apply (is_RInt_le f high a b)]; auto; apply H.
Qed.

Lemma sums_near (f : R -> R) a b v e : a < b -> is_RInt f a b v -> 0 < e ->
  Riemann_fine a b (fun ptd => v - e < Riemann_sum f ptd < v + e).
Proof.
  intros L H E. eapply filter_imp; [|apply (H _ (locally_ball v (mkposreal e E)))]. cbv beta.
  intros ptd B%Rabs_lt_between'. rewrite sign_eq_1 in B by lra.
  change (v - e < 1 * Riemann_sum f ptd < v + e) in B. lra.
Qed.

(** The Riemann sums of f lie between those of the two bounds, so they are a Cauchy family. *)
Lemma squeezed (f : R -> R) a b : a < b ->
  (forall e, 0 < e -> exists l h, bracketed f a b l h /\ h - l <= e) -> ex_RInt f a b.
Proof.
  intros L H.
  apply (filterlim_locally_cauchy (F := Riemann_fine a b) (fun ptd => sign (b - a) * Riemann_sum f ptd)).
  intros [e E].
  destruct (H (e / 3)) as (l & h & (low & high & Low & High & Between) & Close); [lra|].
  pose (inner (g : R -> R) x := if Rlt_dec a x then if Rlt_dec x b then g x else f x else f x).
  assert (Inner : forall (g : R -> R) v, is_RInt g a b v ->
                  Riemann_fine a b (fun ptd => v - e / 3 < Riemann_sum (inner g) ptd < v + e / 3)).
  { intros g v V. apply sums_near; [easy | | lra]. eapply integral_ext; [lra | exact V | | easy].
    intros x X. unfold inner. repeat destruct Rlt_dec; lra. }
  exists (fun ptd => l - e / 3 < Riemann_sum f ptd < h + e / 3). split.
  - destruct (filter_and _ _ (Inner _ _ Low) (Inner _ _ High)) as [d D]. exists d. intros ptd Fine P.
    specialize (D ptd Fine P).
    assert (Riemann_sum (inner low) ptd <= Riemann_sum f ptd <= Riemann_sum (inner high) ptd); [|lra].
    split; (apply Riemann_sum_le; [apply P|]); intros x _; specialize (Between x); unfold inner;
      repeat destruct Rlt_dec; lra.
  - intros u v U V. rewrite sign_eq_1 by lra.
    change (Rabs (1 * Riemann_sum f v - 1 * Riemann_sum f u) < e). apply Rabs_lt_between'. lra.
Qed.

Lemma integral_const (f : R -> R) a b c : a <= b -> (forall x, a < x < b -> f x = c) ->
  is_RInt f a b (c * (b - a)).
Proof.
  intros L H. eapply integral_ext; [easy | apply (is_RInt_const a b c) | symmetry;
    auto | apply Rmult_comm].
Qed.

(** * Monotone functions *)

(** On k steps of width w, the two staircases differ by w times the whole rise. *)
Lemma monotone_integrable (f : R -> R) a b : a <= b -> (forall x y, a <= x <= y -> y <= b ->
  f x <= f y) ->
  ex_RInt f a b.
Proof.
  intros [L| ->] H; [|apply ex_RInt_point]. apply squeezed; [easy|]. intros e E.
  assert (Rise := H a b ltac:(lra) (Rle_refl b)).
  destruct (nat_above ((b - a) * (f b - f a) / e)) as [n N%Rlt_div_l]; [|easy].
  assert (P : 0 < INR n) by nra. assert (W := div_mul (b - a) _ P). set (w := _ / INR n) in W.
  assert (Pw : 0 < w) by nra.
  assert (Steps : forall k x, x = a + INR k * w -> x <= b ->
                  exists l h, bracketed f a x l h /\ h - l = w * (f x - f a)).
  { induction k as [|k IH]; intros x X Hx.
    - replace x with a by (simpl in X; lra). exists 0, 0. split; [|lra].
      exists f, f. repeat split; try apply (is_RInt_point f); lra.
    - rewrite S_INR in X. assert (K : a <= x - w) by (generalize (pos_INR k); nra).
      destruct (IH (x - w)) as (l & h & (low & high & Low & High & Between) & Gap); [lra..|].
      pose (longer (g : R -> R) c y := if Rlt_dec y (x - w) then g y else c).
      assert (Longer : forall (g : R -> R) v c, is_RInt g a (x - w) v -> is_RInt (longer g c)
        a x (v + c * w)).
      { intros g v c V. apply (integral_join _ a (x - w) x v (c * (x - (x - w)))); [| |lra].
        - eapply integral_ext; [easy | exact V | | easy]. intros. unfold longer. destruct Rlt_dec; lra.
        - apply integral_const; [lra|]. intros. unfold longer. destruct Rlt_dec; lra. }
      exists (l + f (x - w) * w), (h + f x * w). split; [|lra].
      exists (longer low (f (x - w))), (longer high (f x)). do 2 (split; [auto|]).
      intros y Y. unfold longer. destruct Rlt_dec; [apply Between | split; apply H]; lra. }
  destruct (Steps n b) as (l & h & B & Gap); [lra..|]. exists l, h. split; [easy|].
  rewrite <- W in N. nra.
Qed.

(** * The substitution *)

Section Substitution.
  Variable D : R.
  Hypothesis HD : 0 < D.

  Let share z := 2 - 2 * D / z.
  Let pulled (g : R -> R) u := g (hardest_quantile D u) * (2 * D / (2 - u) ^ 2).
  Let substitutes (g : R -> R) x y v := is_RInt g x y v /\ is_RInt (pulled g) (share x) (share y) v.

  Lemma share_range x y : 0 < x <= y -> share x <= share y < 2.
  Proof.
    intros H. unfold share. assert (0 < 2 * D / y) by (apply Rdiv_lt_0_compat; lra).
    assert (2 * D / y <= 2 * D / x) by (apply div_le_div; nra). lra.
  Qed.

  Lemma between_shares x y u : 0 < x <= y -> share x < u < share y -> x < hardest_quantile D u < y.
  Proof.
    intros H U. generalize (share_range x y H) (div_mul (2 * D) x ltac:(lra)) (div_mul (2 * D)
      y ltac:(lra)).
    unfold share in *. split; [apply Rlt_div_r | apply Rlt_div_l]; nra.
  Qed.

  Lemma constant_substitutes (g : R -> R) c x y : 0 < x <= y -> (forall z, x < z < y -> g z = c) ->
    substitutes g x y (c * (y - x)).
  Proof.
    intros H G. split; [now apply integral_const|]. assert (S := share_range x y H).
    eapply (integral_ext (fun u => c * (2 * D / (2 - u) ^ 2))); [lra | | |].
    - apply (is_RInt_derive (fun u => c * (2 * D / (2 - u))) (fun u => c * (2 * D / (2 - u) ^ 2)));
        rewrite Rmin_left, Rmax_right by lra; intros u U.
      + auto_derive; [lra | field; lra].
      + apply (ex_derive_continuous (fun u => c * (2 * D / (2 - u) ^ 2))). auto_derive. nra.
    - intros u U. unfold pulled. now rewrite G by now apply between_shares.
    - unfold minus, plus, opp, share. simpl. field. lra.
  Qed.

  Lemma steps_substitute x y (g : StepFun x y) : 0 < x <= y -> substitutes g x y (RiemannInt_SF g).
  Proof.
    intros [P L]. unfold RiemannInt_SF. destruct Rle_dec; [|easy].
    destruct (StepFun_P1 g) as (Sorted & First & Last & Length & Const).
    rewrite Rmin_left in First by easy. rewrite Rmax_right in Last by easy.
    revert Sorted First Last Length Const. generalize (subdivision g) (subdivision_val g) (fe g).
    clear - HD P.
    intros cuts values g. revert x P cuts.
    induction values as [|c values IH]; intros x P [|x0 [|x1 cuts]];
      try easy; simpl; intros Sorted -> Last Length Const.
    - subst y. replace 0 with (0 * (x - x)) by lra. apply constant_substitutes; intros; lra.
    - assert (X := Sorted O (Nat.lt_0_succ _)). simpl in X.
      destruct (constant_substitutes g c x x1 (conj P X) (Const O (Nat.lt_0_succ _))) as [A1 A2].
      destruct (IH x1 ltac:(lra) (x1 :: cuts)) as [B1 B2]; try easy.
      + now apply RList.RList_P4 with x.
      + simpl. lia.
      + intros i I. apply (Const (S i)). simpl in I. lia.
      + split; eapply integral_join; eauto.
  Qed.

  (** The standard library brackets an integrable function by step functions. *)
  Lemma substitution (g : R -> R) m : is_RInt g D (2 * D) m -> is_RInt (pulled g) 0 1 m.
  Proof.
    intros M. assert (L : 0 < D <= 2 * D) by lra.
    assert (Ends : share D = 0 /\ share (2 * D) = 1) by (unfold share; split; field; lra).
    assert (Both : forall e, 0 < e -> exists l h, bracketed (pulled g)
      0 1 l h /\ h - l <= e /\ l <= m <= h).
    { intros e E. destruct (ex_RInt_Reals_0 g _ _ (ex_intro _ m M) (mkposreal (e / 2) ltac:(lra)))
        as (mid & width & Near & Small%Rabs_def2). simpl in Small.
        rewrite Rmin_left, Rmax_right in Near by lra.
      destruct (steps_substitute _ _ mid L) as [A1 A2], (steps_substitute _ _ width L) as [B1 B2].
      assert (Between := fun u => between_shares D (2 * D) u L). rewrite (proj1 Ends), (proj2 Ends) in *.
      exists (RiemannInt_SF mid - RiemannInt_SF width), (RiemannInt_SF mid + RiemannInt_SF width).
      split; [|split; [lra | apply (bracketed_integral g D (2 * D)); [lra | | easy]]].
      - do 2 eexists. split; [apply (is_RInt_minus _ _ _ _ _ _ A2 B2)|].
        split; [apply (is_RInt_plus _ _ _ _ _ _ A2 B2)|]. intros u U. specialize (Between u U).
        assert (N := Near (hardest_quantile D u) ltac:(lra)). apply Rabs_le_between' in N.
        assert (0 < 2 * D / (2 - u) ^ 2) by (apply Rdiv_lt_0_compat; nra).
        unfold pulled, minus, plus, opp. cbn -[pow]. nra.
      - do 2 eexists. split; [apply (is_RInt_minus _ _ _ _ _ _ A1 B1)|].
        split; [apply (is_RInt_plus _ _ _ _ _ _ A1 B1)|]. intros z Z. apply Rabs_le_between', Near. lra. }
    destruct (squeezed (pulled g) 0 1 Rlt_0_1) as [v V].
    { intros e (l & h & B & Close & _)%Both. now exists l, h. }
    replace m with v; [easy|].
    apply Rle_antisym; apply le_epsilon; intros e (l & h & B & Close & Hm)%Both;
      generalize (bracketed_integral _ 0 1 l h v Rle_0_1 B V); lra.
  Qed.

  Lemma hardest_by_quantile f m : hardest D f m -> is_RInt (fun u => f (hardest_quantile D u)) 0 1 m.
  Proof.
    intros H%substitution. eapply integral_ext; [lra | exact H | | easy].
    intros u U. unfold pulled, hardest_quantile. field. lra.
  Qed.
End Substitution.
