(** Geometric schedules of any base b and robustness r. Such a schedule finishes at the times
    t b^k, and its profit is its next finish over r. The paper has b = 2 and r = 4. Everything in this
    folder speaks of that profit function alone, so it serves any number of processors and problems. *)
From Consched Require Export Means.

Record growth := { base : R; guarantee : R; base_above : 1 < base; guarantee_pos : 0 < guarantee }.

Lemma Rpower_pos b x : 0 < Rpower b x.
Proof. apply exp_pos. Qed.

Lemma Rpower_minus b x y : Rpower b (x - y) = Rpower b x / Rpower b y.
Proof. unfold Rminus. now rewrite Rpower_plus, Rpower_Ropp. Qed.

Lemma ln_positive b : 1 < b -> 0 < ln b.
Proof. intros. rewrite <- ln_1. apply ln_increasing; lra. Qed.

Lemma Rpower_log b x : 1 < b -> 0 < x -> Rpower b (ln x / ln b) = x.
Proof. intros B%ln_positive X. unfold Rpower. rewrite div_mul by easy. now apply exp_ln. Qed.

Lemma root_bounds b n : 1 < b -> (0 < n)%nat -> 1 < Rpower b (1 / INR n) <= b.
Proof.
  intros B Hn%INR_positive. split.
  - rewrite <- (Rpower_O b) at 1 by lra. apply Rpower_lt, Rdiv_lt_0_compat; lra.
  - rewrite <- (Rpower_1 b) at 2 by lra. apply Rle_Rpower, div_le; lra.
Qed.

(** * Phases *)

Definition in_phase (b t u : R) : Prop := exists k : Z, u = t * Rpower b (IZR k).

Lemma in_phase_refl b t : in_phase b t t.
Proof. exists 0%Z. unfold Rpower. rewrite Rmult_0_l, exp_0. lra. Qed.

Lemma in_phase_sym b t u : in_phase b t u -> in_phase b u t.
Proof.
  intros [k ->]. exists (- k)%Z. rewrite opp_IZR, Rpower_Ropp. field. apply Rgt_not_eq, Rpower_pos.
Qed.

Lemma in_phase_trans b t u v : in_phase b t u -> in_phase b u v -> in_phase b t v.
Proof. intros [k ->] [l ->]. exists (k + l)%Z. rewrite plus_IZR, Rpower_plus. lra. Qed.

Lemma in_phase_shift b t u k : in_phase b t u -> in_phase b t (u * Rpower b (IZR k)).
Proof. intros H. apply (in_phase_trans _ _ _ _ H). now exists k. Qed.

Lemma in_phase_up b t u : 1 < b -> in_phase b t u -> in_phase b t (b * u).
Proof. intros B [k ->]. exists (k + 1)%Z. rewrite plus_IZR, Rpower_plus, Rpower_1; lra. Qed.

Lemma in_phase_down b t u : 1 < b -> in_phase b t u -> in_phase b t (u / b).
Proof. intros B [k ->]. exists (k - 1)%Z. rewrite minus_IZR, Rpower_minus, Rpower_1; lra. Qed.

(** Two finish times of one schedule are equal, or a factor of b apart at least. *)
Lemma in_phase_le b t u v : 1 < b -> 0 < t -> in_phase b t u -> in_phase b t v -> u < b * v -> u <= v.
Proof.
  intros B Ht [k ->] [l ->] H. destruct (Z_le_gt_dec k l) as [L|L].
  - apply IZR_le, (Rle_Rpower b) in L; nra.
  - assert (G : (l + 1 <= k)%Z) by lia. apply IZR_le, (Rle_Rpower b) in G; [|lra].
    rewrite plus_IZR, Rpower_plus, Rpower_1 in G; nra.
Qed.

Create HintDb phase.
#[export] Hint Resolve in_phase_refl in_phase_shift in_phase_up in_phase_down Rpower_pos base_above
  : phase.

(** * The profit of the schedule that has a finish at t *)

Section Gain.
  Variable s : growth.
  Notation b := (base s).
  Notation r := (guarantee s).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.

  Definition gain (t z : R) : R :=
    if Rlt_dec 0 z then t * Rpower b (IZR (Int_part (ln (z / t) / ln b) + 1)) / r else 0.

  Lemma gain_nothing t z : z <= 0 -> gain t z = 0.
  Proof. intros. unfold gain. destruct Rlt_dec; lra. Qed.

  Lemma gain_spec t z : 0 < t -> 0 < z -> in_phase b t (r * gain t z) /\ z < r * gain t z <= b * z.
  Proof.
    intros Ht Hz. unfold gain. destruct Rlt_dec as [_|]; [|easy]. rewrite (Rmult_comm r), div_mul by easy.
    split; [now eexists|]. assert (E := Rpower_log b (z / t) Hb (Rdiv_lt_0_compat _ _ Hz Ht)).
    set (u := _ / ln b) in *. destruct (base_Int_part u). rewrite plus_IZR.
    assert (L := Rpower_lt b u (IZR (Int_part u) + 1) Hb ltac:(lra)).
    assert (U := Rle_Rpower b (IZR (Int_part u) + 1) (u + 1) ltac:(lra) ltac:(lra)).
    rewrite (Rpower_plus u), Rpower_1 in U by lra. rewrite E in *. assert (Q := div_mul z t Ht). nra.
  Qed.

  Lemma gain_positive t z : 0 < t -> 0 < z -> 0 < gain t z.
  Proof. intros Ht Hz. destruct (gain_spec t z Ht Hz). nra. Qed.

  Lemma gain_after t f z : 0 < t -> 0 < z -> in_phase b t f -> f <= b * z -> f / r <= gain t z.
  Proof.
    intros Ht Hz Hf H. destruct (gain_spec t z Ht Hz). apply div_le; [easy|]. rewrite Rmult_comm.
    apply (in_phase_le b t); auto. nra.
  Qed.

  Lemma gain_before t f z : 0 < t -> in_phase b t f -> 0 < z < f -> gain t z <= f / r.
  Proof.
    intros Ht Hf [Hz H]. destruct (gain_spec t z Ht Hz). apply le_div; [easy|]. rewrite Rmult_comm.
    apply (in_phase_le b t); auto. nra.
  Qed.

  Lemma gain_eq t f z : 0 < t -> in_phase b t f -> z < f <= b * z -> gain t z = f / r.
  Proof. intros Ht Hf H. apply Rle_antisym; [apply gain_before | apply gain_after]; auto; nra. Qed.

  Lemma gain_scale t z k : 0 < t -> 0 < z ->
    gain t (z * Rpower b (IZR k)) = gain t z * Rpower b (IZR k).
  Proof.
    intros Ht Hz. destruct (gain_spec t z Ht Hz) as [P B]. assert (K := Rpower_pos b (IZR k)).
    rewrite (gain_eq t _ _ Ht (in_phase_shift _ _ _ k P)) by nra. field. lra.
  Qed.

  Lemma gain_same t u z : 0 < t -> in_phase b t u -> gain u z = gain t z.
  Proof.
    intros Ht H. destruct (Rle_lt_dec z 0) as [|Hz]; [now rewrite !gain_nothing|].
    destruct (gain_spec t z Ht Hz) as [P B]. rewrite (gain_eq u (r * gain t z)); [field; lra | | | easy].
    - destruct H as [k ->]. generalize (Rpower_pos b (IZR k)). nra.
    - apply (in_phase_trans _ _ t); auto using in_phase_sym.
  Qed.

  Lemma gain_ratio_same t y z : 0 < t -> 0 < y -> in_phase b y z -> z / gain t z = y / gain t y.
  Proof.
    intros Ht Hy [k ->]. rewrite gain_scale by easy.
    generalize (gain_positive t y Ht Hy) (Rpower_pos b (IZR k)). intros. field. lra.
  Qed.

  Lemma in_phase_within t a : 0 < t -> 0 < a -> exists u, in_phase b t u /\ a <= u < b * a.
  Proof.
    intros Ht Ha. destruct (gain_spec t a Ht Ha) as (P & L & [U|E]).
    - exists (r * gain t a). split; [easy | lra].
    - exists (r * gain t a / b). split; [auto with phase|]. rewrite E, Rmult_comm. unfold Rdiv.
      rewrite Rinv_r_simpl_l; nra.
  Qed.

  (** X(lambda) has a finish at b^(1 - lambda), and every phase is one of those. *)
  Definition member (lambda : R) : R -> R := gain (Rpower b (1 - lambda)).

  Lemma gain_member t : 0 < t -> exists lambda, 0 <= lambda < 1 /\ forall z, member lambda z = gain t z.
  Proof.
    intros Ht. set (u := - (ln t / ln b)). exists (frac_part u).
    split; [generalize (base_fp u); lra|]. intros z. apply gain_same; [easy|].
    exists (Int_part u + 1)%Z. rewrite <- (Rpower_log b t) by easy. rewrite <- Rpower_plus, plus_IZR.
    f_equal. unfold frac_part, u. lra.
  Qed.

  (** Some geometric schedule earns as much at every time. This is all that the lower bounds need
      to know of an r-robust schedule. *)
  Definition dominated (l : R -> R) : Prop :=
    exists t, 0 < t /\ forall z, 0 < z -> 0 < l z <= gain t z.

  Lemma gain_dominated t : 0 < t -> dominated (gain t).
  Proof. intros Ht. exists t. auto using gain_positive, Rle_refl. Qed.

  (** Stretch a schedule until one of its finish times meets one of the given times:
      no contract is lost on the way, and each has grown. *)
  Lemma gain_aligned l P : dominated l -> predictions P ->
    exists tau, In tau P /\ forall z, In z P -> 0 < l z <= gain tau z.
  Proof.
    intros (t & Ht & Hl) [Hne Hp].
    destruct (least (fun z => z / (r * gain t z)) P Hne) as (tau & Hin & Hmin).
    exists tau. split; [easy|]. intros z Hz. specialize (Hmin z Hz). apply Hp in Hin, Hz.
    destruct (gain_spec t tau Ht Hin) as [S1 B1], (gain_spec t z Ht Hz) as [S2 B2].
    destruct (in_phase_trans _ _ _ _ (in_phase_sym _ _ _ S1) S2) as [k E].
    assert (K := Rpower_pos b (IZR k)). assert (G := gain_positive t tau Ht Hin).
    apply Rle_div_r in Hmin; [|lra].
    replace (_ * _) with (tau * Rpower b (IZR k)) in Hmin by (rewrite E; field; lra).
    assert (A := gain_after tau (b * (tau * Rpower b (IZR k))) z Hin Hz ltac:(auto with phase)).
    lapply A; [intros A'%Rle_div_l; [|easy] | nra]. specialize (Hl z Hz).
    assert (r * gain t z <= b * tau * Rpower b (IZR k)) by (rewrite E; nra). split; nra.
  Qed.
End Gain.
