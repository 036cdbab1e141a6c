(** The area between two distribution functions is their earth mover's distance.

    Both directions go along the atoms in order of time. Downward, a function whose slope is 1 or -1,
    by the side that is ahead, has means that differ by the area. Upward, the surplus so far is carried
    along and spent on the other side's next atom. *)
From Consched Require Export Lookup.
Open Scope R_scope.

(** The integral against a finite measure carried by D, as a function. *)
Record integral {T} (D : T -> Prop) (E : (T -> R) -> R) : Prop := {
  integral_plus : forall f g, E (fun x => f x + g x) = E f + E g;
  integral_scale : forall c f, E (fun x => c * f x) = c * E f;
  integral_le : forall f g, (forall x, D x -> f x <= g x) -> E f <= E g
}.

Notation positive_pair := (fun p : R * R => 0 < fst p /\ 0 < snd p).
Definition apart (p : R * R) : R := Rabs (fst p - snd p).
Definition mean (A : list (R * R)) (f : R -> R) : R := weighted A f / sum snd A.

Lemma integral_mix {T} (D : T -> Prop) E F a b : 0 <= a -> 0 <= b -> integral D E -> integral D F ->
  integral D (fun f => a * E f + b * F f).
Proof.
  intros A B [P S L] [P' S' L']. split; intros f g; rewrite ?P, ?P', ?S, ?S'; try lra.
  intros H. generalize (L f g H) (L' f g H). nra.
Qed.

Lemma integral_image {T U} (D : T -> Prop) (D' : U -> Prop) E (g : T -> U) :
  integral D E -> (forall x, D x -> D' (g x)) -> integral D' (fun f => E (fun x => f (g x))).
Proof. intros [P S L] H. split; intros; auto. Qed.

Lemma integral_sum {T U} (D : U -> Prop) (l : list T) w (g : T -> U) :
  (forall a, In a l -> 0 <= w a /\ D (g a)) -> integral D (fun f => sum (fun a => w a * f (g a)) l).
Proof.
  intros H. split; intros f h.
  - rewrite <- sum_plus. apply sum_ext. intros. lra.
  - rewrite <- sum_scale. apply sum_ext. intros. lra.
  - intros L. apply sum_le. intros a [W G%L]%H. nra.
Qed.

Lemma integral_point {T} (D : T -> Prop) x : D x -> integral D (fun f => f x).
Proof. split; auto. Qed.

Lemma integral_div {T} (D : T -> Prop) E w : 0 < w -> integral D E -> integral D (fun f => E f / w).
Proof.
  intros W%Rinv_0_lt_compat [P S L]. split; intros f g; rewrite ?P, ?S; try lra. intros H%L. nra.
Qed.

Lemma integral_expectation {T} (D : T -> Prop) E : integral D E -> (forall c, E (fun _ => c) = c) ->
  expectation D (fun f m => m = E f).
Proof. intros [P S L] C. split; intros; subst; auto. Qed.

Lemma mean_constant A c : atoms A -> mean A (fun _ => c) = c.
Proof. intros [_ W]. unfold mean. rewrite weighted_const. field. lra. Qed.

(** A joint distribution whose first coordinate follows A. *)
Definition transport A E := integral positive_pair E /\ forall f, E (fun p => f (fst p)) = mean A f.

Lemma transport_within A E (nu : means R) eta : atoms A -> transport A E ->
  (forall f m, nu f m -> m = E (fun p => f (snd p))) -> E apart <= eta ->
    emd_within (discrete A) nu eta.
Proof.
  intros HA [I First] Second Cost bound B. exists (fun f m => m = E f), (E apart).
  split; [split; [|split; [|easy]] | split; [easy | lra]].
  - apply integral_expectation; [easy|]. intros c. now rewrite (First (fun _ => c)), mean_constant.
  - intros f m ->. now rewrite First.
Qed.

(** Weak duality: what holds of each move, at a price for its length, holds of the means. *)
Lemma priced_moves (mu nu : means R) eta price f g a b : emd_within mu nu eta -> 0 <= price ->
  mu f a -> (forall pi, coupling mu nu pi -> pi (fun p => g (snd p)) b) ->
  (forall x y, 0 < x -> 0 < y -> g y <= f x + price * Rabs (x - y)) -> b <= a + price * eta.
Proof.
  intros Emd P F G H. apply le_epsilon. intros e He. assert (D := div_mul e (price + 1) ltac:(lra)).
  assert (0 < e / (price + 1)) by nra.
  destruct (Emd (eta + e / (price + 1))) as (pi & cost & C & Cost & B); [lra|].
  specialize (G pi C). destruct C as (E & First & _).
  assert (b <= a + price * cost); [|nra].
  apply (mean_le _ _ E _ _ _ _ G (mean_plus _ _ E _ _ _ _ (First _ _ F)
    (mean_scale _ _ E price _ _ Cost))).
  intros p []. now apply H.
Qed.

(** * The difference of two lists *)

Notation signed l g := (sum (fun a : Q * Q => g (Q2R (fst a)) (Q2R (snd a))) l).

Lemma difference_sum A B k (g : R -> R -> R) :
  signed (difference A B k) g = signed A g + signed B (fun t w => g t (- (Q2R k * w))).
Proof.
  unfold difference.
  rewrite (sum_permuted _ _ _ (sort_permutes _)), rev_append_rev, sum_app, map_all_eq.
  rewrite <- (sum_permuted _ _ _ (Permutation_rev A)), sum_map. f_equal. apply sum_ext. intros b _.
  cbn [fst snd]. now rewrite Q2R_opp, Q2R_mult.
Qed.

Lemma difference_weighted A B k f :
  weighted (reals (difference A B k)) f = weighted (reals A) f - Q2R k * weighted (reals B) f.
Proof.
  unfold weighted, reals. rewrite !sum_map. cbn [fst snd].
  rewrite (difference_sum A B k (fun t w => w * f t)).
  unfold Rminus. rewrite Ropp_mult_distr_l, <- sum_scale. f_equal. apply sum_ext. intros. lra.
Qed.

Lemma weighted_cons t w l f :
  weighted (reals ((t, w) :: l)) f = Q2R w * f (Q2R t) + weighted (reals l) f.
Proof. easy. Qed.

Lemma cancels_zero f l : forall t r, cancels t r l = true ->
  Q2R r * f (Q2R t) + weighted (reals l) f = 0.
Proof.
  induction l as [|[u w] l IH]; intros t r; cbn [cancels]; [intros; passed; cbn; nra|].
  rewrite weighted_cons.
  destruct (eq_spec t u) as [->|_]; [intros H%IH; rewrite Q2R_add in H; lra|].
  destruct (eq_spec r 0) as [->|]; [|easy]. intros H%IH. rewrite Q2R_int. lra.
Qed.

Lemma identical_reals A : forall B, identical A B = true -> reals A = reals B.
Proof.
  induction A as [|a A IH]; intros [|b B]; try easy. cbn [identical reals map].
  intros [[T%eq_true W%eq_true]%andb_prop E%IH]%andb_prop. now rewrite T, W; f_equal.
Qed.

Lemma same_data_means A B : same_data A B = true ->
  proper A /\ proper B /\ forall f, mean (reals A) f = mean (reals B) f.
Proof.
  unfold same_data. intros [[HA%advice_proper HB%advice_proper]%andb_prop C]%andb_prop.
  do 2 (split; [easy|]). apply Bool.orb_prop in C as [->%identical_reals|C]; [easy|].
  assert (E : forall f, weighted (reals A) f = Q2R (balance A B) * weighted (reals B) f).
  { intros f. apply (cancels_zero f) in C. rewrite difference_weighted, Q2R_int in C. lra. }
  intros f. generalize (E (fun _ => 1)) (proj2 (proper_atoms A HA)) (proj2 (proper_atoms B HB)).
  unfold mean. rewrite !weighted_const, !Rmult_1_l, E. intros -> P Q. field. nra.
Qed.

Lemma same_data_alike A B : same_data A B = true -> alike A B.
Proof. intros (HA & HB & H)%same_data_means. now apply same_means_alike. Qed.

(** * The area *)

Lemma area_step t r u w l p a : area t r ((u, w) :: l) p = Some a -> Q2R t <= Q2R u /\ exists p',
  area u (add r w) l p' = Some a /\
    Q2R (gathered p') = Q2R (gathered p) + Rabs (Q2R r) * (Q2R u - Q2R t).
Proof.
  cbn [area]. destruct (le_spec t u); [|easy]. intros H. split; [easy|]. eexists. split; [exact H|].
  rewrite Q2R_carry. autorewrite with reals. lra.
Qed.

(** The potential is built from the last atom backwards: before each atom it has slope 1 or -1, by
    the sign of the surplus there. *)
Lemma area_potential a l : forall t r p, area t r l p = Some a ->
  Q2R r + sum snd (reals l) = 0 /\ (forall b, In b l -> Q2R t <= Q2R (fst b)) /\
  exists f, (forall x y, f y <= f x + Rabs (x - y)) /\
            Q2R r * f (Q2R t) + weighted (reals l) f = Q2R a - Q2R (gathered p).
Proof.
  induction l as [|[u w] l IH]; intros t r p.
  - cbn [area]. destruct (eq_spec r 0) as [E|]; [|easy]. intros [= <-]. rewrite E, Q2R_int.
    split; [simpl; lra|]. split; [easy|]. exists (fun _ => 0). split; [intros; split_Rabs | cbn]; lra.
  - intros (L & p' & (Z & Later & g & G & E)%IH & P)%area_step. rewrite Q2R_add in *.
    split; [simpl; lra|]. split; [intros b [<-|Hb%Later]; simpl; lra|].
    assert (exists s, -1 <= s <= 1 /\ s * Q2R r = Rabs (Q2R r)) as (s & S & Sign)
      by (split_Rabs; [exists (-1) | exists 1]; lra).
    set (f := fun x => if Rle_dec (Q2R u) x then g x else g (Q2R u) + s * (Q2R u - x)). exists f. split.
    + intros x y. generalize (G x y) (G x (Q2R u)) (G (Q2R u) y). unfold f.
      do 2 destruct Rle_dec; [easy | split_Rabs; nra..].
    + rewrite weighted_cons. replace (weighted (reals l) f) with (weighted (reals l) g).
      * unfold f. do 2 destruct Rle_dec; try lra; [replace (Q2R t) with (Q2R u) in * by lra; lra | nra].
      * apply sum_ext. intros ? (b & <- & Hb%Later)%in_map_iff. unfold f. simpl. now destruct Rle_dec.
Qed.

Notation surplus := (Rmax 0).

(** A surplus r meets an atom w: p and q are matched, and the atom makes up a share h of what is
    left. *)
Lemma settle r w : exists p q h, 0 <= p /\ 0 <= q /\ 0 <= h <= 1 /\
  surplus r = surplus (r + w) * (1 - h) + p /\ surplus w = surplus (r + w) * h + q /\
  surplus (- r) = surplus (- (r + w)) * (1 - h) + q /\ surplus (- w) = surplus (- (r + w)) * h + p.
Proof.
  assert (Signs : (0 < r /\ 0 < w \/ r < 0 /\ w < 0) \/ (0 <= r /\ w <= 0 \/ r <= 0 /\ 0 <= w)) by lra.
  destruct Signs as [Same|Opposite].
  - assert (H : w / (r + w) * (r + w) = w) by (field; lra). exists 0, 0, (w / (r + w)).
    destruct Same; unfold Rmax; repeat (destruct Rle_dec; try (exfalso; lra)); repeat split; nra.
  - destruct Opposite, (Rle_dec 0 (r + w));
      [exists (- w), 0, 0 | exists r, 0, 1 | exists 0, (- r), 1 | exists 0, w, 0];
      unfold Rmax; repeat (destruct Rle_dec; try (exfalso; lra)); lra.
Qed.

(** P is the distribution of the surplus r, which lies at or before t. *)
Lemma area_coupling a l : forall t r p P, area t r l p = Some a -> 0 < Q2R t ->
  integral (fun x => 0 < x <= Q2R t) P -> (forall c, P (fun _ => c) = c) ->
  exists E, integral positive_pair E /\
    (forall f, E (fun p => f (fst p)) =
               surplus (Q2R r) * P f + signed l (fun t w => surplus w * f t)) /\
    (forall f, E (fun p => f (snd p)) =
               surplus (- Q2R r) * P f + signed l (fun t w => surplus (- w) * f t)) /\
    E apart <= Rabs (Q2R r) * (Q2R t - P (fun x => x)) + Q2R a - Q2R (gathered p).
Proof.
  induction l as [|[u w] l IH]; intros t r p P.
  - cbn [area]. destruct (eq_spec r 0) as [E|]; [|easy]. intros [= <-] _ _ _. exists (fun _ => 0).
    rewrite E, Q2R_int, Ropp_0, Rabs_R0, Rmax_left by lra. repeat split; intros; simpl; lra.
  - intros (L & p' & Rest & G)%area_step Ht I C.
    destruct (settle (Q2R r) (Q2R w)) as (q & q' & h & Q & Q' & H & R1 & W1 & R2 & W2).
    destruct (IH _ _ _ (fun f => (1 - h) * P f + h * f (Q2R u)) Rest)
      as (E & IE & First & Second & Cost);
      [lra | | intros; rewrite C; lra|].
    { apply integral_mix;
        [lra | lra | apply (integral_image _ _ _ (fun x => x) I) | apply integral_point]; intros; lra. }
    rewrite Q2R_add in *.
    exists (fun f => 1 * E f + 1 * (q * P (fun x => f (x, Q2R u)) + q' * P (fun x => f (Q2R u, x)))).
    split; [|split; [|split]].
    + repeat apply integral_mix; try (easy || lra);
        apply (integral_image _ _ _ _ I); simpl; intros; lra.
    + intros f. cbn [sum fold_right fst snd]. rewrite First, C, R1, W1. change (fun x => f x) with f.
      unfold sum. lra.
    + intros f. cbn [sum fold_right fst snd]. rewrite Second, C, R2, W2. change (fun x => f x) with f.
      unfold sum. lra.
    + assert (Far : forall g, (forall x, x <= Q2R u -> g x = Q2R u - x) ->
                    P g <= Q2R u - P (fun x => x)).
      { intros g Eg. replace (_ - _) with (P (fun x => Q2R u + -1 * x))
          by (rewrite (integral_plus _ _ I), (integral_scale _ _ I), C; lra).
        apply I. intros x X. rewrite Eg; lra. }
      assert (F := Far (fun x => apart (x, Q2R u)) ltac:(unfold apart; simpl; intros; split_Rabs; lra)).
      assert (F' := Far (fun x => apart (Q2R u, x))
                        ltac:(unfold apart; simpl; intros; split_Rabs; lra)).
      assert (Abs : forall x, Rabs x = surplus x + surplus (- x))
        by (intros; unfold Rmax; repeat destruct Rle_dec; split_Rabs; lra).
      rewrite G, !Abs, R1, R2 in *. apply (Rmult_le_compat_l q) in F; [|easy].
      apply (Rmult_le_compat_l q') in F'; [lra | easy].
Qed.

(** The potential bounds every coupling's cost from below, and the carried surplus is a coupling of
    that cost. The weights of A are the positive part of the difference, and those of B the negative
    part. *)
Lemma distance_true A B d : check_distance A B d = true -> emd_is A B (Q2R d).
Proof.
  unfold check_distance. intros [[HA%advice_proper HB%advice_proper]%andb_prop H]%andb_prop.
  set (k := balance A B) in H. set (t := fst _) in H. clearbody k t.
  destruct (area _ _ _ _) as [a|] eqn:Area; passed; [|easy]. rewrite Q2R_weight in H.
  assert (WA := proj2 (proper_atoms A HA)). assert (WB := proj2 (proper_atoms B HB)).
  destruct (area_potential _ _ _ _ _ Area) as (Z & _ & f & Slope & F).
  rewrite <- (Rmult_1_l (sum _ _)), <- weighted_const in Z. change (gathered []) with 0%Q in F.
  rewrite difference_weighted, ?weighted_const, Q2R_int in *.
  assert (W : sum snd (reals A) = Q2R k * sum snd (reals B)) by lra. assert (K : 0 < Q2R k) by nra.
  intros eta. split.
  - intros Emd.
    enough (-1 * mean (reals B) f <= -1 * mean (reals A) f + 1 * eta) as L.
    { replace (Q2R d) with (mean (reals A) f - mean (reals B) f); [lra|].
      apply (Rmult_eq_reg_r (sum snd (reals A))); [|lra]. rewrite H. unfold mean. rewrite W.
      field_simplify; lra. }
    apply (priced_moves _ _ _ _ (fun x => -1 * f x) (fun x => -1 * f x) _ _ Emd); [lra | | |].
    + unfold discrete, mean. rewrite weighted_scale. lra.
    + intros pi (_ & _ & Second). apply (Second (fun x => -1 * f x)). unfold discrete, mean.
      rewrite weighted_scale. lra.
    + intros x y _ _. generalize (Slope y x). rewrite Rabs_minus_sym. lra.
  - intros L. destruct (area_coupling _ _ _ _ _ (fun f => f (Q2R t)) Area)
      as (E & I & First & Second & Cost);
      [easy | apply integral_point; lra | easy|].
    assert (Side : forall C (g : R -> R) c f, proper C -> (forall w, 0 < w -> g w = c * w) ->
                   signed C (fun t w => g w * f t) = c * weighted (reals C) f).
    { intros C g c h HC G. unfold weighted, reals. rewrite sum_map, <- sum_scale. apply sum_ext.
      intros b [_ ->%G]%HC. simpl. lra. }
    change (gathered []) with 0%Q in Cost. rewrite Q2R_int, ?Ropp_0, ?Rmax_left in * by lra.
    apply (transport_within _ (fun f => E f / sum snd (reals A)));
      [now apply proper_atoms | split | | apply div_le; nra].
    + now apply integral_div.
    + intros g. rewrite First, (difference_sum A B k (fun t w => surplus w * g t)).
      rewrite (Side A _ 1), (Side B (fun w => surplus (- (Q2R k * w))) 0)
        by (easy || intros; unfold Rmax; destruct Rle_dec; nra).
      unfold mean. lra.
    + intros g m ->. rewrite Second, (difference_sum A B k (fun t w => surplus (- w) * g t)).
      rewrite (Side A (fun w => surplus (- w)) 0),
        (Side B (fun w => surplus (- - (Q2R k * w))) (Q2R k)), W
        by (easy || intros; unfold Rmax; destruct Rle_dec; nra).
      field. lra.
Qed.
