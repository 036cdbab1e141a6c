(** No other phase of a geometric schedule is better, if Rivals.v says so.

    The profit is a fixed multiple of the last finish, so phases are compared by their last finishes.
    Stretching by theta in [1, b] multiplies that of a time by theta, or by theta / b if its lateness is
    below theta. Each objective then has a closed form in the stakes of those times. *)
From Consched Require Export Location.
Open Scope R_scope.

(** * Sums and maxima at once *)

Definition joint (o : objective) : R -> R -> R := match o with Worst => Rmax | _ => Rplus end.
Definition joined {T} o (f : T -> R) (l : list T) : R := fold_right (fun a => joint o (f a)) 0 l.

Ltac by_objective o := destruct o; cbn [joint] in *; unfold Rmax in *; repeat destruct Rle_dec; try lra.

Lemma Q2R_gather o a b : Q2R (gather o a b) = joint o (Q2R a) (Q2R b).
Proof. destruct o; cbn [gather joint]; now autorewrite with reals. Qed.

Lemma joined_cons {T} o (f : T -> R) a l : joined o f (a :: l) = joint o (f a) (joined o f l).
Proof. easy. Qed.

Lemma joined_permuted {T} o (f : T -> R) l k : Permutation l k -> joined o f l = joined o f k.
Proof. induction 1; rewrite ?joined_cons; try congruence. generalize (joined o f l). intros.
by_objective o. Qed.

Lemma joined_map {T U} o (h : T -> U) f l : joined o f (map h l) = joined o (fun a => f (h a)) l.
Proof. induction l; cbn [map]; rewrite ?joined_cons; [easy | congruence]. Qed.

Lemma joined_le {T} o (f h : T -> R) l : (forall a, In a l -> f a <= h a) ->
  joined o f l <= joined o h l.
Proof.
  induction l as [|a l IH]; intros H; [apply Rle_refl|]. rewrite !joined_cons.
  generalize (H a (in_eq _ _)) (IH (fun b B => H b (in_cons _ _ _ B))). intros. by_objective o.
Qed.

Lemma joined_scale {T} o k (f : T -> R) l : 0 <= k -> joined o (fun a => k * f a) l = k * joined o f l.
Proof.
  intros K. induction l as [|a l IH]; [simpl; lra|]. rewrite !joined_cons, IH.
  destruct o; cbn [joint]; [lra | now apply RmaxRmult | lra].
Qed.

Lemma joined_nonneg {T} o (f : T -> R) l : (forall a, In a l -> 0 <= f a) -> 0 <= joined o f l.
Proof.
  intros H. apply (joined_le o (fun _ => 0)) in H.
  refine (Rle_trans _ _ _ _ H). clear H.
  induction l; [apply Rle_refl | rewrite joined_cons; by_objective o].
Qed.

Lemma Q2R_gathered {T} o (f : T -> Q) l :
  Q2R (fold_left (fun s a => gather o s (f a)) l 0%Q) = joined o (fun a => Q2R (f a)) l.
Proof.
  rewrite <- fold_left_rev_right, (joined_permuted _ _ _ _ (Permutation_rev l)).
  induction (rev l) as [|a k IH]; [apply Q2R_int|]. rewrite joined_cons, <- IH. cbn [fold_right].
  rewrite Q2R_gather. by_objective o.
Qed.

Lemma worst_attained {T} (f : T -> R) l : (forall a, In a l -> f a <= joined Worst f l) /\
  (joined Worst f l = 0 \/ exists a, In a l /\ joined Worst f l = f a).
Proof.
  induction l as [|a l [Above Some]]; [split; [easy | now left]|]. rewrite joined_cons. cbn [joint].
  split.
  - intros b [<-|B%Above]; [apply Rmax_l | apply (Rle_trans _ _ _ B), Rmax_r].
  - apply Rmax_case; [right; exists a; auto using in_eq|].
    destruct Some as [|(b & B & E)]; [now left | right; exists b; auto using in_cons].
Qed.

Definition if_below (theta u w : R) : R := if Rlt_dec u theta then w else 0.

(** Each entry of the table is at most what the rows below theta gather. *)
Lemma running_stakes_spec o x theta bound rows : Q2R x <= theta -> 0 <= bound ->
  (forall a, In a rows -> 0 <= Q2R (snd a)) -> forall top stakes done,
  (Q2R top < theta -> joint o (Q2R stakes) (joined o (fun a =>
    if_below theta (Q2R (fst a)) (Q2R (snd a))) rows) <= bound) ->
  (forall s f, In (s, f) done -> Q2R (f x) <= bound) ->
  forall s f, In (s, f) (running_stakes o top stakes rows done) -> Q2R (f x) <= bound.
Proof.
  intros X B. induction rows as [|[u w] rows IH]; intros W top stakes done H Done s f;
    cbn [running_stakes];
    set (piece := fun y => if less top y then stakes else 0%Q);
    (assert (Piece : Q2R (piece x) <= bound);
     [unfold piece; destruct (less_spec top x); [|now rewrite Q2R_int]; specialize (H ltac:(lra));
      match type of H with joint _ _ ?j <= _ =>
        assert (N : 0 <= j) by (apply joined_nonneg; intros a Ha%W; unfold if_below; destruct Rlt_dec;
          lra);
        revert H N; generalize j; intros; by_objective o end|]).
  - rewrite rev_append_rev. intros [I%in_rev|[[= _ <-]|[]]]%in_app_or; eauto.
  - apply IH; [auto using in_cons | | intros ? ? [[= _ <-]|]; eauto].
    rewrite Q2R_larger, Q2R_gather. intros [Top U]%Rmax_Rlt. specialize (H Top).
    rewrite joined_cons in H.
    unfold if_below at 1 in H. cbn [fst snd] in H. destruct (Rlt_dec (Q2R u) theta); [|easy].
    revert H. generalize (joined o (fun a => if_below theta (Q2R (fst a)) (Q2R (snd a))) rows). intros.
    by_objective o.
Qed.

Section Phases.
  Variables (s : growth) (A : advice).
  Hypothesis HA : proper A.
  Notation b := (base s).
  Notation time a := (Q2R (@fst Q Q a)).
  Notation last t a := (last_finish s t (time a)).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.

  Definition late t (a : Q * Q) : R := time a / last t a.

  Definition true_stake o t (a : Q * Q) : R :=
    match o with Expected => Q2R (snd a) * last t a | Average => Q2R (snd a) * late t a | Worst =>
      late t a end.

  Definition as_good o t u : Prop :=
    match o with
    | Expected => sum (true_stake o u) A <= sum (true_stake o t) A
    | Average => sum (true_stake o t) A <= sum (true_stake o u) A
    | Worst => forall a, In a A -> exists c, In c A /\ late t a <= late u c
    end.

  Lemma late_spec t a : 0 < t -> In a A ->
    0 < last t a /\ 1 <= late t a < b /\ late t a * last t a = time a.
  Proof.
    intros Ht [Z _]%HA. destruct (last_finish_spec s t _ Ht Z) as (_ & [P L] & U & _).
    assert (D := div_mul (time a) _ P). fold (late t a) in D. repeat split; nra.
  Qed.

  Lemma gain_profitable o t : 0 < t -> profitable o A (gain s t).
  Proof.
    intros Ht. destruct o; [apply weighted_pos; auto using proper_atoms, gain_positive | ..];
      intros a [Z _]%HA; now apply gain_positive.
  Qed.

  Lemma as_good_scores o t u : 0 < t -> 0 < u -> as_good o t u ->
    score_of o A (gain s t) <= score_of o A (gain s u).
  Proof.
    intros Ht Hu H. assert (At := proper_atoms A HA).
    assert (Gain : forall v a, 0 < v -> In a A -> gain s v (time a) = b * last v a / guarantee s)
      by (intros v a V [Z _]%HA; now apply last_finish_spec).
    assert (Ratio : forall v a, 0 < v -> In a A ->
      time a / gain s v (time a) = guarantee s / b * late v a).
    { intros v a V Ha. rewrite Gain by easy. destruct (late_spec v a V Ha). unfold late. field. lra. }
    assert (K : 0 < guarantee s / b) by (apply Rdiv_lt_0_compat; lra).
    destruct o; cbn [score_of as_good] in *.
    - apply weighted_ratio_le; [easy|]. split; [now apply (gain_profitable Expected)|].
      assert (E : forall v, 0 < v ->
        weighted (reals A) (gain s v) = b / guarantee s * sum (true_stake Expected v) A).
      { intros v V. unfold weighted, reals. rewrite sum_map, <- sum_scale. apply sum_ext. intros a Ha.
        cbn [fst snd true_stake]. rewrite Gain by easy. lra. }
      rewrite !E by easy. apply Rmult_le_compat_l; [apply Rlt_le, Rdiv_lt_0_compat; lra | easy].
    - apply worst_of_le; [apply worst_of_nonneg|]. intros z (a & <- & Ha)%in_times.
      destruct (H a Ha) as (c & Hc & L). apply Rle_trans with (time c / gain s u (time c)).
      + rewrite !Ratio by easy. nra.
      + apply worst_of_ge, in_times. now exists c.
    - apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat, At|].
      assert (E : forall v, 0 < v ->
        weighted (reals A) (fun z => z / gain s v z) = guarantee s / b * sum (true_stake Average v) A).
      { intros v V. unfold weighted, reals. rewrite sum_map, <- sum_scale. apply sum_ext. intros a Ha.
        cbn [fst snd true_stake]. rewrite Ratio by easy. lra. }
      rewrite !E by easy. nra.
  Qed.

  Lemma stretched t theta a : 0 < t -> 1 <= theta <= b -> In a A ->
    last (t * theta) a = theta * last t a / (if Rlt_dec (late t a) theta then b else 1).
  Proof.
    intros Ht Th Ha. destruct (late_spec t a Ht Ha) as (P & L & E).
    destruct (last_finish_spec s t _ Ht (proj1 (proj2 HA a Ha))) as ([k F] & _).
    assert (Same : in_phase b (t * theta) (theta * last t a)) by (exists k; rewrite F; lra).
    rewrite <- E at 1. destruct Rlt_dec; (apply last_finish_eq; [nra| |]).
    - now apply in_phase_down.
    - split; [apply div_le; [lra|]; apply Rle_trans with (b * last t a);
        [nra|] | rewrite (Rmult_comm b), div_mul; nra].
      assert (last t a <= late t a * last t a) by nra. nra.
    - now rewrite Rdiv_1.
    - rewrite Rdiv_1. split; [nra|]. assert (last t a <= theta * last t a) by nra. nra.
  Qed.

  Lemma stretch_no_better o t theta (whole := joined o (true_stake o t) A)
    (lost := joined o (fun a => if_below theta (late t a) (true_stake o t a)) A) : 0 < t ->
      1 <= theta <= b ->
    match o with
    | Expected => (theta - 1) * whole * b <= theta * (b - 1) * lost
    | Average => (theta - 1) * whole <= (b - 1) * lost
    | Worst => theta * whole <= b * lost
    end -> as_good o t (t * theta).
  Proof.
    intros Ht Th H. assert (S := fun a => stretched t theta a Ht Th).
    assert (L := fun a => late_spec t a Ht).
    destruct o; cbn [as_good].
    - rewrite (sum_ext _ (fun a => theta * true_stake Expected t a +
                                   - (theta * (b - 1) / b) * if_below theta (late t a)
                                       (true_stake Expected t a))).
      + rewrite sum_plus, !sum_scale. change (theta * whole + - (theta * (b - 1) / b) * lost <= whole).
        generalize (div_mul (theta * (b - 1)) b ltac:(lra)). generalize (theta * (b - 1) / b).
        intros k K.
        rewrite <- K in H. nra.
      + intros a Ha. unfold true_stake, if_below. rewrite S by easy. destruct Rlt_dec; field; lra.
    - intros a Ha. assert (W := proj1 (worst_attained (true_stake Worst t) A) a Ha). fold whole in W.
      cbn [true_stake] in W. destruct (L a Ha) as (_ & La & _).
      destruct (worst_attained (fun a => if_below theta (late t a) (true_stake Worst t a)) A)
        as [_ [E|(c & Hc & E)]];
        fold lost in E; [nra|].
      exists c. split; [easy|]. unfold late at 2. rewrite S by easy. unfold if_below in E.
      cbn [true_stake] in E.
      destruct Rlt_dec; [|nra]. destruct (L c Hc) as (P & _). apply (Rmult_le_reg_l theta); [lra|].
      apply Rle_trans with (b * late t c); [nra | right; unfold late; field; lra].
    - rewrite (sum_ext (true_stake Average (t * theta))
        (fun a => / theta * (true_stake Average t a + (b - 1) * if_below theta (late t a)
          (true_stake Average t a)))).
      + rewrite sum_scale, sum_plus, sum_scale, Rmult_comm.
        change (whole <= (whole + (b - 1) * lost) / theta).
        apply le_div; lra.
      + intros a Ha. destruct (L a Ha) as (P & _). unfold true_stake, if_below. unfold late at 1.
        rewrite S by easy.
        destruct Rlt_dec; unfold late; field; lra.
  Qed.

  Lemma as_good_refl o t : as_good o t t.
  Proof. destruct o; simpl; eauto using Rle_refl. Qed.

  (** * The rough test *)

  Variable g : geometry.
  Hypothesis G : grows g s.
  Notation t := (finish_of g).
  Let Ht := finish_of_pos G.

  Lemma encloses_lateness {h} at_time a : locates (g := h) (s := s) (at_time (fst a)) (time a) ->
    encloses (lateness at_time (fst a)) (late (finish_of h) a).
  Proof. intros [Z O _ _ _]. now apply encloses_product, encloses_inverse; [apply encloses_exactly|].
  Qed.

  Lemma ruled_out_spec o at_time low stretch theta :
    (forall a, In a A -> locates (g := g) (s := s) (at_time (fst a)) (time a)) -> 1 <= Q2R low <= b ->
    ruled_out o at_time A low stretch = true -> Q2R (fst stretch) <= theta <= Q2R (snd stretch) ->
    1 <= theta <= b -> as_good o t (t * theta).
  Proof.
    intros Cells Low H [Lo Hi] Th. unfold ruled_out in H. set (scale := two_to _) in H.
    assert (Scale : 0 < Q2R scale) by (unfold scale; rewrite Q2R_two_to; apply pow2_pos).
    clearbody scale.
    cbv zeta in H. apply Bool.orb_prop in H as [H|H].
    { passed. replace theta with 1 by lra. rewrite Rmult_1_r. apply as_good_refl. }
    assert (Stake : forall a, In a A -> encloses (stake_of o at_time a) (true_stake o t a)).
    { intros a Ha. generalize (encloses_lateness _ _ (Cells a Ha))
      (encloses_exactly _ (proj2 (proj2 HA a Ha))).
      destruct (Cells a Ha), o; cbn [stake_of true_stake]; auto using encloses_product. }
    assert (Stakes := stretch_no_better o t theta Ht Th). cbv zeta in Stakes.
    set (W := joined o (true_stake o t) A) in *. set (L := joined o _ A) in Stakes.
    set (whole := fold_left _ A _) in H. set (lost := scan _ _ _) in H.
    assert (W0 : 0 <= W) by (apply joined_nonneg; intros a []%Stake; lra).
    assert (L0 : 0 <= L) by (apply joined_nonneg; intros a []%Stake; unfold if_below; destruct Rlt_dec;
      lra).
    assert (Whole : Q2R scale * W <= Q2R whole).
    { unfold whole, W. rewrite Q2R_gathered, <- joined_scale by lra. apply joined_le. intros a []%Stake.
      refine (Rle_trans _ _ _ _ (round_up_spec _ _)). rewrite Q2R_mult. nra. }
    assert (Lost : Q2R lost <= Q2R scale * L).
    { unfold lost. rewrite scan_indexed by now right.
      apply (scan_keeps (fun v => Q2R v <= _)); [rewrite Q2R_int; nra|].
      apply (running_stakes_spec o _ theta); [easy | nra | | | easy].
      - intros a Ha%(Permutation_in _ (sort_permutes _)). rewrite map_all_eq in Ha.
        apply in_map_iff in Ha as (c & <- & _). cbn [snd]. rewrite Q2R_larger, Q2R_int. apply Rmax_l.
      - intros _. rewrite Q2R_int, (joined_permuted _ _ _ _ (sort_permutes _)), map_all_eq, joined_map.
        enough (forall j, j <= Q2R scale * L -> joint o 0 j <= Q2R scale * L) as J;
          [apply J | intros; assert (0 <= Q2R scale * L) by nra; by_objective o].
        unfold L. rewrite <- joined_scale by lra. apply joined_le. intros a Ha. cbn [fst snd].
        destruct (Stake a Ha), (encloses_lateness _ _ (Cells a Ha)).
        generalize (round_up_spec 128 (snd (lateness at_time (fst a))))
          (round_down_spec 0 (scale * fst (stake_of o at_time a))).
        rewrite Q2R_larger, Q2R_mult, Q2R_int. intros. unfold if_below.
        do 2 destruct Rlt_dec; try apply Rmax_lub; nra. }
    clearbody W L whole lost. apply Stakes. clear Stakes Stake Cells.
    assert (SW : 0 <= Q2R scale * W) by nra. assert (SL : 0 <= Q2R scale * L) by nra.
    set (hi := Q2R (snd stretch)) in *.
    destruct o; passed; fold hi in H; apply (Rmult_le_reg_l (Q2R scale)); try easy.
    - (* 1 - 1 / x rises with x. *)
      assert (K : (hi - 1) * (Q2R scale * W) * Q2R low <= hi * (Q2R low - 1) * (Q2R scale * L)).
      { apply (Rle_trans _ ((hi - 1) * Q2R whole * Q2R low));
        [apply Rmult_le_compat_r, Rmult_le_compat_l; lra|].
        apply (Rle_trans _ _ _ H), Rmult_le_compat_l; nra. }
      enough ((theta - 1) * (Q2R scale * W) * b <= theta * (b - 1) * (Q2R scale * L)) by lra.
      revert K SW SL. generalize (Q2R scale * W) (Q2R scale * L). intros w l K SW SL.
      assert (K' : (theta - 1) * w * Q2R low <= theta * (Q2R low - 1) * l).
      { apply (Rmult_le_reg_l hi); [lra|].
      assert (0 <= (hi - theta) * (w * Q2R low)) by (apply Rmult_le_pos; nra). nra. }
      apply (Rmult_le_reg_l (Q2R low)); [lra|].
      assert (0 <= (b - Q2R low) * (theta * l)) by (apply Rmult_le_pos; nra). nra.
    - apply Rle_trans with (hi * Q2R whole); [nra|]. apply (Rle_trans _ _ _ H). nra.
    - apply Rle_trans with ((hi - 1) * Q2R whole); [nra|]. apply (Rle_trans _ _ _ H). nra.
  Qed.

  (** * The exact test *)

  Lemma merit_spec o h at_time sign a : grows h s -> one_radix h = true -> In a A ->
    locates (g := h) (s := s) (at_time (fst a)) (time a) ->
    term_value (radix h) (merit o h at_time sign a) =
    (match o with Expected => Q2R sign | _ => - Q2R sign end) * true_stake o (finish_of h) a.
  Proof.
    intros H One Ha [_ _ _ _ E]. specialize (E One). assert (F := factor_pos h s H).
    assert (P := Rpower_pos (Q2R (radix h)) (Q2R (height h (step (at_time (fst a)))))).
    unfold term_value, merit, true_stake, late. rewrite E. set (x := height _ _) in *. clearbody x.
    destruct o; cbn [fst snd]; autorewrite with reals; rewrite ?Rpower_Ropp; field; lra.
  Qed.

  Lemma no_better_spec o c e : one_radix g = true -> 0 < Q2R c -> no_better o A g c e = true ->
    as_good o t (Q2R c * Rpower (Q2R (radix g)) (Q2R e)).
  Proof.
    intros One C (bits & H)%settled_at. set (h := rephased g c e) in *.
    change (Q2R c * _) with (finish_of h).
    assert (Gh : grows h s) by (destruct G; now split).
    assert (One' : one_radix h = true) by (apply Bool.orb_true_iff; left; now apply eq_true).
    destruct (cells g bits A) as [own|] eqn:Own; [|easy].
    destruct (cells h bits A) as [other|] eqn:Other; [|easy].
    assert (Mine := cells_spec G _ _ _ Own). assert (Theirs := cells_spec Gh _ _ _ Other).
    assert (M := fun a Ha => merit_spec o g own 1 a G One Ha (Mine a Ha)).
    assert (M' := fun a Ha => merit_spec o h other (-1) a Gh One' Ha (Theirs a Ha)).
    change (radix h) with (radix g) in M'. assert (R := Rlt_le _ _ (radix_above g s G)). clearbody h.
    destruct o; cbn [compared as_good] in *.
    1, 3: apply not_negative_spec in H; [|easy];
      rewrite rev_append_rev, sum_app, <- (sum_permuted _ _ _ (Permutation_rev _)), !map_all_eq,
        !sum_map,
        (sum_ext _ _ _ M), (sum_ext _ _ _ M'), !sum_scale, !Q2R_int in H; lra.
    set (last := fold_left _ A _) in H. assert (Last : In last A).
    { unfold last. assert (I : In (hd (1, 1)%Q A) A) by (destruct HA, A; [easy | now left]).
      revert I. generalize (hd (1, 1)%Q A) (incl_refl A). generalize A at 1 4.
      intros l. induction l as [|a l IH]; intros d Sub I; [easy|].
      apply incl_cons_inv in Sub as [Ha Sub].
      cbn [fold_left]. apply IH; [easy | now destruct less]. }
    clearbody last. destruct (forallb _ A) eqn:All; [|now destruct existsb]. intros a Ha. exists last.
    split; [easy|].
    destruct (Bool.orb_prop _ _ (proj1 (forallb_forall _ _) All a Ha)) as [L%le_true|N%affirmed_spec].
    - destruct (encloses_lateness _ _ (Mine a Ha)), (encloses_lateness _ _ (Theirs last Last)). lra.
    - apply not_negative_spec in N; [|easy]. cbn [sum fold_right] in N.
      rewrite M, M', !Q2R_int in N by easy.
      cbn [true_stake] in N. lra.
  Qed.

  (** * All phases, and all members *)

  Lemma with_rough_spec o rest : with_rough o A g rest = true -> one_radix g = true /\
    exists at_time out, rest at_time out = true /\
      (forall a, In a A -> locates (g := g) (s := s) (at_time (fst a)) (time a)) /\
      forall stretch theta, out stretch = true -> Q2R (fst stretch) <= theta <= Q2R (snd stretch) ->
                            1 <= theta <= b -> as_good o t (t * theta).
  Proof.
    unfold with_rough. intros [One H]%andb_prop. split; [easy|].
    destruct (eventually_known _) as [at_time|] eqn:E; [|easy]. apply known_at in E as (bits & E).
    assert (Cells := cells_spec G _ _ _ E). do 2 eexists. split; [exact H|]. split; [easy|].
    intros stretch theta.
    apply ruled_out_spec; [easy|]. assert (B := encloses_base G 256 1). rewrite Rpower_1 in B by lra.
    apply (encloses_shortened 128) in B as [[B _] L]; lra.
  Qed.

  Lemma best_by_scores {T} o (allowed : T -> Prop) (phase : T -> R) :
    (forall k, allowed k -> 0 < phase k /\
      score_of o A (gain s t) <= score_of o A (gain s (phase k))) ->
    best_of o A (cycle_profit g t) allowed (fun k => cycle_profit g (phase k)).
  Proof.
    intros H. exists (score_of o A (gain s t)). rewrite (cycle_gain G) by easy.
    split; [now apply profitable_scores; [|apply gain_profitable|]|]. intros k w [P L]%H.
    rewrite (cycle_gain G), profitable_scores by auto using gain_profitable. now intros ->.
  Qed.

  Lemma gain_rephased u v : 0 < u -> in_phase b u v -> gain s v = gain s u.
  Proof. intros U P. extensionality z. now apply gain_same. Qed.

  Lemma best_phase_spec o : best_phase o A g = true -> holds A (Geometric g) (Optimal o).
  Proof.
    intros (One & at_time & out & All & Cells & Out)%with_rough_spec.
    apply (best_by_scores o _ (fun u => u)). intros u U. split; [easy|].
    destruct (gain_aligned s _ _ (gain_dominated s u U) (atoms_predictions _ (proper_atoms A HA)))
      as (? & (a & <- & Ha)%in_times & More).
    destruct (proj2 HA a Ha) as [Z _]. apply Rle_trans with (score_of o A (gain s (time a))).
    2: { apply more_profit; auto using gain_profitable. intros c Hc. apply More, in_times. now exists c.
    }
    destruct (Bool.orb_prop _ _ (proj1 (forallb_forall _ _) All a Ha)) as [H|H].
    - destruct (late_spec t a Ht Ha) as (P & L & E).
      destruct (encloses_shortened 128 _ _ (proj1 L) (encloses_lateness _ _ (Cells a Ha)))
        as [[B1 B2] _].
      rewrite (gain_rephased (t * late t a) (time a)); [| nra |].
      + apply as_good_scores, (Out _ _ H); nra.
      + destruct (last_finish_spec s t _ Ht Z) as ([k F] & _). exists k. rewrite <- E at 1. rewrite F.
        lra.
    - apply no_better_spec in H; [|easy..]. generalize (radix_above g s G). intros.
      rewrite Q2R_int, Rpower_O, Rmult_1_r in H by lra. now apply as_good_scores.
  Qed.

  Lemma members_beaten_spec out n : one_radix g = true -> 0 < IZR n ->
    (forall stretch theta, out stretch = true -> Q2R (fst stretch) <= theta <= Q2R (snd stretch) ->
                           1 <= theta <= b -> as_good Expected t (t * theta)) ->
    forall depth first final, members_beaten A g out n depth first final = true ->
    forall i, (first <= i <= final)%Z -> (0 <= i <= n)%Z ->
      as_good Expected t (t * Rpower b (IZR i / IZR n)).
  Proof.
    intros One N Out. assert (R := Rlt_le _ _ (radix_above g s G)).
    assert (Inv := Rinv_0_lt_compat _ N).
    assert (Power : forall i, Rpower (Q2R (radix g)) (Q2R (exponent g * ((i # 1) / (n # 1)))) =
      Rpower b (IZR i / IZR n)).
    { intros i. rewrite (base_power G). autorewrite with reals. now rewrite Rmult_comm. }
    assert (Mono : forall i j, (i <= j)%Z -> Rpower b (IZR i / IZR n) <= Rpower b (IZR j / IZR n))
      by (intros i j L%IZR_le; apply Rle_Rpower; nra).
    induction depth as [depth IH] using (well_founded_ind lt_wf). intros first final H i I Range.
    destruct depth as [|d]; cbn [members_beaten] in H;
      apply Bool.orb_prop in H as [[H%Z.ltb_lt|H]%Bool.orb_prop|H]; try lia.
    1, 3: apply (Out _ _ H); cbn [fst snd]; split;
      [ apply (Rle_trans _ _ _ (proj2 (below_power _ _ _ R))); rewrite Power; now apply Mono
      | refine (Rle_trans _ _ _ _ (above_power _ _ _ R)); rewrite Power; now apply Mono
      | apply Rpower_at_least_1; [lra | generalize (IZR_le _ _ (proj1 Range)); nra]
      | apply (Rle_trans _ _ _ (Mono i n (proj2 Range))); unfold Rdiv; rewrite Rinv_r, Rpower_1; lra ].
    all: destruct (Z.eqb_spec first final); try easy.
    1, 2: replace i with first by lia; apply no_better_spec in H; [|easy | apply G];
      now rewrite Q2R_plus, Rpower_plus, Power, <- Rmult_assoc, <- (finish_by_radix G) in H.
    apply andb_prop in H as [Left Right].
    destruct (Z_le_gt_dec i ((first + final) / 2));
      [apply (IH d (le_n _) _ _ Left) | apply (IH d (le_n _) _ _ Right)]; lia.
  Qed.

  Lemma best_of_portfolio_spec n : best_of_portfolio A g n = true ->
    holds A (Geometric g) (BestMember n).
  Proof.
    intros [[[N%Z.ltb_lt F%eq_true]%andb_prop W%whole_spec]%andb_prop
      (One & _ & out & All & _ & Out)%with_rough_spec]%andb_prop.
    assert (N' := IZR_lt _ _ N). assert (X := exponent_pos g s G). set (j := Qfloor _) in W.
    clearbody j.
    assert (Own : t = Rpower b (IZR j / IZR n)).
    { rewrite (finish_by_radix G), (base_power G), F, <- W by easy. autorewrite with reals.
    rewrite Rmult_1_l.
      f_equal. field. lra. }
    cbn [holds profit_of]. rewrite <- (same_base g s G). split; [now exists j|].
    apply (best_by_scores Expected _ (fun k => Rpower b (IZR k / IZR n))). intros k _.
    split; [apply Rpower_pos|].
    assert (I := Z.mod_pos_bound (k - j) n N). set (u := t * Rpower b (IZR ((k - j) mod n) / IZR n)).
    assert (U : 0 < u) by (apply Rmult_lt_0_compat; [easy | apply Rpower_pos]).
    rewrite (gain_rephased u (Rpower b _) U).
    - apply as_good_scores; try easy. unfold u. destruct (Z.eq_dec ((k - j) mod n) 0) as [->|].
      + replace (0 / _) with 0 by lra. rewrite Rpower_O, Rmult_1_r by lra. apply as_good_refl.
      + apply (members_beaten_spec out n One N' Out _ _ _ All); lia.
    - exists ((k - j) / n)%Z. unfold u.
      rewrite Own, <- !Rpower_plus, Z.mod_eq, !minus_IZR, mult_IZR by lia.
      f_equal. field. lra.
  Qed.
End Phases.
