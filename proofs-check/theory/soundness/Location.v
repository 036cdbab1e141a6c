(** The cells hold the true finishes and the true profit of a geometric schedule. Which cell is tried
    for a time does not matter, since the time is then shown to be inside it. *)
From Consched Require Export Enclosures RoundRobin.
Open Scope R_scope.

(** The schedule of g grows as s does. *)
Record grows (g : geometry) (s : growth) : Prop := {
  some_lane : (0 < lanes g)%nat;
  some_target : (0 < targets g)%nat;
  radix_above : 1 < Q2R (radix g);
  exponent_pos : 0 < Q2R (exponent g);
  factor_pos : 0 < Q2R (factor g);
  phase_radix_above : 1 < Q2R (phase_radix g);
  same_base : base s = base_of g;
  same_guarantee : guarantee s = cyclic_ratio (lanes g) (targets g) (base_of g)
}.

Lemma geometry_grows g : is_geometry g = true -> exists s, grows g s.
Proof.
  unfold is_geometry. intros H. passed.
  repeat match goal with H : (_ <? _)%nat = true |- _ => apply Nat.ltb_lt in H end.
  assert (B : 1 < base_of g) by (rewrite <- (Rpower_O (Q2R (radix g))) by lra; now apply Rpower_lt).
  unshelve eexists (Build_growth _ _ B (cyclic_ratio_pos (lanes g) (targets g) _ _ B)); easy.
Qed.

(** The last finish at or before z, of the schedule that has one at t. *)
Definition last_finish (s : growth) (t z : R) : R := guarantee s * gain s t z / base s.

Lemma last_finish_spec s t z : 0 < t -> 0 < z -> let f := last_finish s t z in
  in_phase (base s) t f /\ 0 < f <= z /\ z < base s * f /\ gain s t z = base s * f / guarantee s.
Proof.
  intros Ht Hz f. destruct (gain_spec s t z Ht Hz) as [P B].
  generalize (base_above s) (guarantee_pos s).
  intros. assert (E : base s * f = guarantee s * gain s t z) by (unfold f, last_finish; field; lra).
  split; [now apply in_phase_down|]. repeat split; try nra. rewrite E. field. lra.
Qed.

Lemma last_finish_eq s t f z : 0 < t -> in_phase (base s) t f -> f <= z < base s * f ->
  last_finish s t z = f.
Proof.
  intros Ht P B. generalize (base_above s) (guarantee_pos s). intros. unfold last_finish.
  rewrite (gain_eq s t (base s * f)); [field; lra | easy | now apply in_phase_up | nra].
Qed.

Section Location.
  Context {g s} (G : grows g s).
  Notation b := (base s).
  Notation r := (guarantee s).
  Notation t := (finish_of g).
  Let fin (k : Z) := t * Rpower b (IZR k).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.
  Let HC := radix_above g s G.

  Lemma finish_of_pos : 0 < t.
  Proof. apply Rmult_lt_0_compat; [apply G | apply Rpower_pos]. Qed.

  Lemma cycle_gain u : 0 < u -> cycle_profit g u = gain s u.
  Proof. intros U. destruct G. apply cyclic_profit; try easy. congruence. Qed.

  Lemma cycle_feasible : feasible (lanes g) (targets g) (cycle_at g t).
  Proof. assert (T := finish_of_pos). destruct G. apply cyclic_feasible; try easy. congruence. Qed.

  Lemma base_power x : Rpower b x = Rpower (Q2R (radix g)) (x * Q2R (exponent g)).
  Proof. rewrite (same_base g s G). unfold base_of. now rewrite Rpower_mult, Rmult_comm. Qed.

  Lemma encloses_base bits k : encloses (base_powers g bits k) (Rpower b (IZR k)).
  Proof.
    eapply encloses_eq; [apply encloses_powers; lra|]. rewrite base_power, mult_IZR. f_equal.
    unfold Q2R. lra.
  Qed.

  Lemma finish_by_radix : one_radix g = true ->
    t = Q2R (factor g) * Rpower (Q2R (radix g)) (Q2R (phase_exponent g)).
  Proof.
    unfold finish_of. intros [->%eq_true | ->%eq_true]%Bool.orb_prop; [easy|].
    generalize (phase_radix_above g s G). intros. now rewrite Q2R_int, !Rpower_O by lra.
  Qed.

  Lemma finish_by_height k : one_radix g = true ->
    fin k = Q2R (factor g) * Rpower (Q2R (radix g)) (Q2R (height g k)).
  Proof.
    intros One. unfold fin, height. rewrite finish_by_radix, base_power by easy. autorewrite with reals.
    rewrite Rpower_plus. lra.
  Qed.

  Lemma encloses_finish bits k : encloses (finishes g bits k) (fin k).
  Proof.
    assert (F := encloses_exactly _ (factor_pos g s G)). unfold finishes.
    destruct (one_radix g && _)%bool eqn:H.
    - rewrite finish_by_height by now apply andb_prop in H.
      apply encloses_product, encloses_power; [easy | lra].
    - unfold fin, finish_of. rewrite Rmult_assoc.
      apply encloses_product, encloses_product, encloses_base; [easy | apply encloses_power, Rlt_le, G].
  Qed.

  Let share := 1 - Rpower b (IZR (- per_team g (lanes g))).

  Lemma ratio_by_share : r = Rpower b (IZR (per_team g (targets g))) / share.
  Proof.
    unfold share, per_team. rewrite opp_IZR, Rpower_Ropp, <- !INR_IZR_INZ, !Rpower_pow by lra.
    now rewrite (same_guarantee g s G), (same_base g s G).
  Qed.

  Lemma encloses_running bits : less 0 (fst (running g bits)) = true -> encloses (running g bits) share.
  Proof.
    generalize (encloses_base bits (- per_team g (lanes g))). unfold encloses, running, share.
    cbn [fst snd].
    intros B H. passed. autorewrite with reals. lra.
  Qed.

  Lemma encloses_robustness bits a : geometric_robustness g bits = Some a -> encloses a r.
  Proof.
    unfold geometric_robustness. destruct (less 0 _) eqn:H; [|easy]. intros [= <-].
    rewrite ratio_by_share.
    now apply encloses_product, encloses_inverse, encloses_running; [apply encloses_base|].
  Qed.

  (** What the cell c says of the time z. *)
  Record locates (c : cell) (z : R) : Prop := {
    time_pos : 0 < z;
    opens_true : encloses (opens c) (last_finish s t z);
    closes_true : encloses (closes c) (b * last_finish s t z);
    pays_true : encloses (pays c) (gain s t z);
    step_true : one_radix g = true ->
      last_finish s t z = Q2R (factor g) * Rpower (Q2R (radix g)) (Q2R (height g (step c)))
  }.

  Lemma inside_locates bits k z : less 0 (fst (running g bits)) = true ->
    inside (cell_number g bits k) z = true -> locates (cell_number g bits k) (Q2R z).
  Proof.
    intros Share%encloses_running [L%le_true U%less_true]%andb_prop. unfold cell_number in *.
    cbn [opens closes] in *.
    assert (Op := encloses_finish bits k). assert (Cl := encloses_finish bits (k + 1)).
    assert (Next : fin (k + 1) = b * fin k) by (unfold fin; rewrite plus_IZR, Rpower_plus, Rpower_1;
      lra).
    rewrite Next in Cl. assert (Z : 0 < Q2R z) by (destruct Op; lra).
    assert (E : last_finish s t (Q2R z) = fin k).
    { apply last_finish_eq; [apply finish_of_pos | now exists k | destruct Op, Cl; lra]. }
    split; cbn [opens closes pays step]; rewrite ?E; try easy; [|apply finish_by_height].
    apply (encloses_eq _ _ _ (encloses_product _ _ _ _ (encloses_finish _ _) Share)).
    destruct (last_finish_spec s t _ finish_of_pos Z) as (_ & _ & _ & ->).
    rewrite E, <- Next, ratio_by_share.
    unfold fin. rewrite minus_IZR, Rpower_minus. field.
    split; [destruct Share; lra | apply Rgt_not_eq, Rpower_pos].
  Qed.

  Lemma cells_spec bits A at_time : cells g bits A = Some at_time ->
    forall a, In a A -> locates (at_time (fst a)) (Q2R (fst a)).
  Proof.
    unfold cells. set (visit := fun found (a : Q * Q) => _). destruct (_ && _)%bool eqn:H; [|easy].
    intros E a Ha. apply (f_equal (fun o => match o with Some f => f (fst a) | None =>
      at_time (fst a) end)) in E.
    rewrite <- E. apply andb_prop in H as [Share H]. apply (proj1 (forallb_forall _ _) H) in Ha.
    revert Ha.
    clear E H. rewrite scan_indexed by now left.
    apply (scan_keeps (fun c => inside c _ = true -> locates c _)); [now apply inside_locates|].
    rewrite rev_append_rev, app_nil_r, <- fold_left_rev_right. intros u f I%in_rev.
    induction (rev (sort A)) as [|x l IH]; [easy|]. cbn [fold_right] in I. unfold visit at 1 in I.
    destruct (match fold_right _ _ _ with [] => false | _ => _ end); [auto|].
    destruct I as [I|]; [|auto]. apply (f_equal (fun p => snd p (fst a))) in I. cbn [snd] in I.
    rewrite <- I.
    unfold cell_near. cbv beta iota zeta. destruct (inside _ (fst x)); now apply inside_locates.
  Qed.

  Lemma cycle_ratio q : (forall T, 0 < T -> T <= q * gain s t T) <-> r <= q.
  Proof.
    assert (T0 := finish_of_pos). split.
    - intros H. apply Rnot_lt_le. intros L. assert (Q : 0 < q).
      { generalize (H 1 Rlt_0_1) (gain_positive s t 1 T0 Rlt_0_1). nra. }
      assert (D := div_mul t r Hr). assert (0 < t / r) by now apply Rdiv_lt_0_compat.
      set (T := (q * (t / r) + t) / 2). assert (B : 0 < T < t) by (unfold T; nra).
      generalize (H T (proj1 B)) (gain_before s t t T T0 (in_phase_refl _ _) B). unfold T at 1. nra.
    - intros L T HT. generalize (proj2 (gain_spec s t T T0 HT)) (gain_positive s t T T0 HT). nra.
  Qed.
End Location.
