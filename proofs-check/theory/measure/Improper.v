(** Improper Riemann integrals. That of a nonnegative function exists if its partial integrals are
    bounded. Over (0, 1), they are monotone, and they extend the proper ones. *)
From Coq Require Import Classical_Prop.
From Consched Require Export Analysis.

(** The integral of a nonnegative function grows with its range, so it tends to its supremum.
    The two filters run to the ends of the interval [inside]. *)
Lemma improper_exists (inside : R -> Prop) (left right : (R -> Prop) -> Prop) (f : R -> R) a b bound :
  (forall u, inside u -> left (fun x => inside x /\ x <= u) /\ right (fun y => inside y /\ u <= y)) ->
  (forall u v, inside u -> inside v -> u <= v -> ex_RInt f u v /\ forall z, u < z < v -> 0 <= f z) ->
  inside a -> inside b -> a <= b ->
  (forall u v, inside u -> inside v -> u <= a -> b <= v -> RInt f u v <= bound) ->
  exists I, is_RInt_gen f left right I /\ RInt f a b <= I <= bound.
Proof.
  intros Ends F Ha Hb Hab Bound. pose (wider u v := inside u /\ inside v /\ u <= a /\ b <= v).
  assert (W : wider a b) by (repeat split; easy || lra).
  destruct (completeness (fun x => exists u v, wider u v /\ x = RInt f u v)) as (I & Up & Least).
  { exists bound. intros x (u & v & (? & ? & ? & ?) & ->). auto. }
  { now exists (RInt f a b), a, b. }
  exists I. split; [|split; [apply Up; now exists a, b|]].
  2: { apply Least. intros x (u & v & (? & ? & ? & ?) & ->). auto. }
  intros N [e Near]. assert (E := cond_pos e).
  destruct (classic (exists u v, wider u v /\ I - e < RInt f u v))
    as [(u & v & (U & V & ? & ?) & Close)|Far].
  - apply (Filter_prod _ _ _ _ _ (proj1 (Ends u U)) (proj2 (Ends v V))). intros x y [X Lx] [Y Ly].
    exists (RInt f x y). split; [apply (RInt_correct f), F; simpl; easy || lra|].
    assert (Below : RInt f x y <= I) by (apply Up; exists x, y; repeat split; easy || lra).
    apply Near, Rabs_lt_between'. revert Below.
    rewrite <- (RInt_Chasles f x u y), <- (RInt_Chasles f u v y) by (apply F; easy || lra).
    assert (0 <= RInt f x u /\ 0 <= RInt f v y) as []
      by (split; (apply RInt_ge_0; [easy | now apply F..])).
    unfold plus. simpl. lra.
  - enough (I <= I - e) by lra. apply Least.
    intros x (u & v & U & ->). apply Rnot_lt_le. intros H. apply Far. now exists u, v.
Qed.

(** * Over (0, 1) *)

Lemma unit_ends u : 0 < u < 1 ->
  at_right 0 (fun x => 0 < x < 1 /\ x <= u) /\ at_left 1 (fun y => 0 < y < 1 /\ u <= y).
Proof.
  intros U. split; [exists (mkposreal u (proj1 U)) | exists (mkposreal (1 - u) ltac:(lra))];
    intros x H%Rabs_lt_between'; simpl in H; lra.
Qed.

Lemma over_unit_near f m e : over_unit f m -> 0 < e -> exists d, 0 < d /\
  forall x, 0 < x <= d -> exists v, is_RInt f x (1 - x) v /\ m - e < v < m + e.
Proof.
  intros H E. destruct (H _ (locally_ball m (mkposreal e E))) as [P q [d1 D1] [d2 D2] Both].
  assert (D := Rmin_stable_in_posreal d1 d2). exists (Rmin d1 d2 / 2). split; [lra|]. intros x X.
  generalize (Rmin_l d1 d2) (Rmin_r d1 d2). intros.
  destruct (Both x (1 - x)) as (v & V & B%Rabs_lt_between').
  - apply D1; [apply Rabs_lt_between'|]; lra.
  - apply D2; [apply Rabs_lt_between'|]; lra.
  - now exists v.
Qed.

Lemma over_unit_le f g a b : over_unit f a -> over_unit g b -> (forall u, 0 < u < 1 -> f u <= g u) ->
  a <= b.
Proof.
  intros F G H. apply le_epsilon. intros e E.
  destruct (over_unit_near f a (e / 2) F) as (c & C & A), (over_unit_near g b (e / 2) G)
    as (d & D & B); try lra.
  assert (exists x, 0 < x <= 1 / 2 /\ x <= c /\ x <= d) as (x & X).
  { exists (Rmin (1 / 2) (Rmin c d)). unfold Rmin. repeat destruct Rle_dec; lra. }
  destruct (A x) as (u & U & ?), (B x) as (v & V & ?); try lra.
  enough (u <= v) by lra. apply (is_RInt_le f g x (1 - x)); [lra | easy..|]. intros. apply H. lra.
Qed.

Lemma over_unit_part f m a b : over_unit f m -> (forall u, 0 < u < 1 -> 0 <= f u) ->
  0 < a <= b -> b < 1 -> RInt f a b <= m.
Proof.
  intros F Pos A B. apply le_epsilon. intros e E. destruct (over_unit_near f m e F E) as (d & D & H).
  assert (exists x, 0 < x <= d /\ x <= a /\ x <= 1 - b) as (x & X).
  { exists (Rmin d (Rmin a (1 - b))). unfold Rmin. repeat destruct Rle_dec; lra. }
  destruct (H x) as (v & V & Near); [lra|].
  assert (Ex : forall y z, x <= y <= z -> z <= 1 - x -> ex_RInt f y z).
  { intros y z Y Z. apply (ex_RInt_Chasles_2 f x), (ex_RInt_Chasles_1 f _ _ (1 - x)); [lra..
    | now exists v]. }
  rewrite <- (is_RInt_unique _ _ _ _ V), <- (RInt_Chasles f x a), <- (RInt_Chasles f a b) in Near
    by (apply Ex; lra).
  assert (0 <= RInt f x a /\ 0 <= RInt f b (1 - x)) as [].
  { split; (apply RInt_ge_0; [lra | apply Ex; lra | intros; apply Pos; lra]). }
  unfold plus in Near. simpl in Near. lra.
Qed.

(** An integrable function is bounded, so the two ends carry little. *)
Lemma over_unit_proper (f : R -> R) m : is_RInt f 0 1 m -> over_unit f m.
Proof.
  intros H N [e Near]. destruct (ex_RInt_ub f 0 1) as [K Bound]; [now exists m|].
  rewrite Rmin_left, Rmax_right in Bound by lra.
  assert (Ex : forall y z, 0 <= y <= z -> z <= 1 -> ex_RInt f y z).
  { intros y z Y Z. apply (ex_RInt_Chasles_2 f 0), (ex_RInt_Chasles_1 f _ _ 1); [lra.. | now exists m]. }
  assert (Small : forall y z, 0 <= y <= z -> z <= 1 -> - ((z - y) * K) <= RInt f y z <= (z - y) * K).
  { intros y z Y Z. apply Rabs_le_between, abs_RInt_le_const; [lra | auto | intros; apply Bound; lra]. }
  assert (P : 0 <= K) by (generalize (Small 0 1); lra). assert (E := cond_pos e).
  assert (D := div_mul e (2 * K + 2 * e) ltac:(lra)). set (d := e / _) in D.
  assert (0 < d <= 1 / 2) by nra.
  apply (Filter_prod _ _ _ _ _ (proj1 (unit_ends d ltac:(lra))) (proj2 (unit_ends (1 - d) ltac:(lra)))).
  intros x y X Y. exists (RInt f x y). split; [apply (RInt_correct f), Ex; simpl; lra|].
  apply Near, Rabs_lt_between'.
  rewrite <- (is_RInt_unique _ _ _ _ H), <- (RInt_Chasles f 0 x 1), <- (RInt_Chasles f x y 1)
    by (apply Ex; lra).
  generalize (Small 0 x ltac:(lra) ltac:(lra)) (Small y 1 ltac:(lra) ltac:(lra)). unfold plus. simpl. nra.
Qed.

(** The four laws hold of the mean over a path, u |-> q u for u in (0, 1). *)
Lemma sampled_expectation {A} (support : A -> Prop) (q : R -> A) :
  (forall u, 0 < u < 1 -> support (q u)) -> expectation support (sampled q).
Proof.
  intros H. split.
  - intros c. apply over_unit_proper. generalize (is_RInt_const 0 1 c).
    unfold scal. simpl. unfold mult. simpl. now rewrite Rminus_0_r, Rmult_1_l.
  - intros f g a b F G. exact (is_RInt_gen_plus _ _ _ _ F G).
  - intros c f a F. exact (is_RInt_gen_scal _ c _ F).
  - intros f g a b F G L. apply (over_unit_le _ _ _ _ F G). auto.
Qed.
