(** Phases in order round a circle, from some time to b times it.

    The profit is constant on each arc, so sums over the arcs telescope, and AM-GM on the ratios of
    neighbours gives the roots of b. *)
From Consched Require Export Phases.

(** t 0 <= ... <= t n, through one turn. Points may coincide. *)
Record circle (s : growth) (n : nat) (t : nat -> R) : Prop := {
  circle_start : 0 < t O;
  circle_step : forall j, (j < n)%nat -> t j <= t (S j);
  circle_turn : t n = base s * t O
}.

Section Circle.
  Context {s n t} (C : circle s n t).
  Notation b := (base s).
  Notation r := (guarantee s).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.

  Lemma circle_mono i j : (i <= j <= n)%nat -> t i <= t j.
  Proof.
    intros [H N]. induction H as [|j H IH]; [lra|].
    generalize (circle_step _ _ _ C j N) (IH ltac:(lia)). lra.
  Qed.

  Lemma circle_range j : (j <= n)%nat -> 0 < t O <= t j /\ t j <= b * t O.
  Proof.
    intros. rewrite <- (circle_turn _ _ _ C). repeat split; [apply C | apply circle_mono; lia..].
  Qed.

  Lemma circle_pos j : (j <= n)%nat -> 0 < t j.
  Proof. intros H%circle_range. lra. Qed.

  Lemma circle_size : (0 < n)%nat.
  Proof. destruct C, n; [nra | lia]. Qed.

  Lemma circle_growth : INR n * Rpower b (1 / INR n) <= sum (fun j => t (S j) / t j) (seq 0 n).
  Proof.
    apply ratios_am_gm; [apply circle_size | apply circle_pos | rewrite Rpower_1 by lra; apply C].
  Qed.

  Lemma circle_shrinkage : INR n * Rpower b (- 1 / INR n) <= sum (fun j => t j / t (S j)) (seq 0 n).
  Proof.
    rewrite (sum_ext _ (fun j => / t (S j) / / t j)).
    - apply (ratios_am_gm b (fun j => / t j)); [apply circle_size | |].
      + intros. now apply Rinv_0_lt_compat, circle_pos.
      + replace (-1) with (- (1)) by lra.
        now rewrite Rpower_Ropp, Rpower_1, (circle_turn _ _ _ C), Rinv_mult by lra.
    - intros. unfold Rdiv. rewrite Rinv_inv. lra.
  Qed.

  (** The mass that mu_D has between two neighbours, up to a constant. *)
  Definition mass j := / t j - / t (S j).

  Lemma mass_nonneg j : (j < n)%nat -> 0 <= mass j.
  Proof.
    intros H. generalize (Rinv_le_contravar _ _ (circle_pos j ltac:(lia)) (circle_step _ _ _ C j H)).
    unfold mass. lra.
  Qed.

  Lemma mass_sum a k : sum mass (seq a k) = / t a - / t (a + k)%nat.
  Proof.
    rewrite (sum_ext _ (fun j => - / t (S j) - - / t j)) by (intros; unfold mass; lra).
    rewrite (telescope (fun j => - / t j)). lra.
  Qed.

  (** One atom for each arc, carrying that arc's mass. *)
  Definition on_arcs (z : nat -> R) := map (fun j => (z j, mass j)) (seq 0 n).

  Lemma on_arcs_atoms z : (forall j, (j < n)%nat -> 0 < z j) -> atoms (on_arcs z).
  Proof.
    intros H. split.
    - intros a (j & <- & Hj%in_seq)%in_map_iff. split; [apply H | apply mass_nonneg]; lia.
    - unfold on_arcs. rewrite sum_map. change (0 < sum mass (seq 0 n)). rewrite mass_sum. simpl.
      rewrite (circle_turn _ _ _ C). assert (T := circle_start _ _ _ C).
      apply Rlt_Rminus, Rinv_lt_contravar; [apply Rmult_lt_0_compat|]; nra.
  Qed.

  (** An atom before t k earns at most t k / r, and any other b times that. The masses telescope. *)
  Lemma on_arcs_profit z k : (k <= n)%nat -> (forall j, (j < n)%nat -> 0 < z j < t (S j)) ->
    weighted (on_arcs z) (gain s (t k)) <= (b - 1) / r.
  Proof.
    intros Hk Hz. assert (K := circle_range k Hk). unfold weighted, on_arcs.
    rewrite sum_map, (sum_split _ k n Hk). simpl.
    apply Rle_trans with (sum (fun j => t k / r * mass j) (seq 0 k) +
                          sum (fun j => b * t k / r * mass j) (seq k (n - k))).
    - apply Rplus_le_compat; apply sum_le; intros j Hj%in_seq; rewrite Rmult_comm;
        (apply Rmult_le_compat_r; [apply mass_nonneg; lia|]);
        (apply gain_before; [lra | auto with phase |]); specialize (Hz j ltac:(lia)).
      + generalize (circle_mono (S j) k ltac:(lia)). lra.
      + generalize (circle_range (S j) ltac:(lia)). nra.
    - rewrite !sum_scale, !mass_sum. replace (k + (n - k))%nat with n by lia.
      rewrite (circle_turn _ _ _ C). simpl. right. field. lra.
  Qed.

  (** Mixing the aligned schedules in these shares earns (b - 1) / r of every point. *)
  Definition share j := 1 - t j / t (S j).

  Lemma share_nonneg j : (j < n)%nat -> 0 <= share j.
  Proof.
    intros H. enough (t j / t (S j) <= 1) by (unfold share; lra).
    apply div_le; [now apply circle_pos|]. generalize (circle_step _ _ _ C j H). lra.
  Qed.

  Lemma shares_total : sum share (seq 0 n) <= INR n * (1 - Rpower b (- 1 / INR n)).
  Proof.
    rewrite (sum_ext _ (fun j => 1 + -1 * (t j / t (S j)))) by (intros; unfold share; lra).
    rewrite sum_plus, sum_scale, sum_const, seq_length. generalize circle_shrinkage. lra.
  Qed.

  (** Each schedule earns its finish near z, or b times that, over r. The shares turn this into
      differences that telescope. *)
  Lemma shares_earn k z : (k <= n)%nat -> in_phase b (t k) z ->
    (b - 1) / r * z <= sum (fun j => share j * gain s (t (S j)) z) (seq 0 n).
  Proof.
    intros Hk [e ->]. assert (K := circle_range k Hk). set (u := Rpower b (IZR e)).
    assert (U : 0 < u) by apply Rpower_pos. rewrite (sum_split _ k n Hk).
    apply Rle_trans with (sum (fun j => b * u / r * (t (S j) - t j)) (seq 0 k) +
                          sum (fun j => u / r * (t (S j) - t j)) (seq k (n - k))).
    - rewrite !sum_scale, !telescope. replace (k + (n - k))%nat with n by lia.
      rewrite (circle_turn _ _ _ C). simpl. lra.
    - apply Rplus_le_compat; apply sum_le; intros j Hj%in_seq;
        assert (J := circle_range (S j) ltac:(lia)).
      + replace (b * u / r * _) with (share j * (b * (t (S j) * u) / r)) by (unfold share; field; lra).
        apply Rmult_le_compat_l; [apply share_nonneg; lia|].
        apply gain_after; [lra | nra | unfold u; auto with phase |].
        apply Rmult_le_compat_l; [lra|]. generalize (circle_mono (S j) k ltac:(lia)). nra.
      + replace (u / r * _) with (share j * (t (S j) * u / r)) by (unfold share; field; lra).
        apply Rmult_le_compat_l; [apply share_nonneg; lia|].
        apply gain_after; [lra | nra | now exists e |]. assert (t (S j) <= b * t k) by nra. nra.
  Qed.
End Circle.

(** Scale z into the circle's turn, find its arc, and renumber the points after it. *)
Lemma circle_insert s n t z : circle s n t -> 0 < z -> exists t', circle s (S n) t' /\
  (exists k, (k <= S n)%nat /\ in_phase (base s) z (t' k)) /\
  forall j, (j <= n)%nat -> exists k, (k <= S n)%nat /\ t' k = t j.
Proof.
  intros [C0 CS CT] Hz. destruct (in_phase_within s z (t O) Hz C0) as (u & P & L & U). rewrite <- CT in U.
  assert (exists p, (p < n)%nat /\ t p <= u <= t (S p)) as (p & Hp & B).
  { clear CS CT. induction n as [|n IH]; [lra|].
    destruct (Rlt_le_dec u (t n)) as [(p & ? & ?)%IH|]; [exists p | exists n]; split; lia || lra. }
  exists (fun j => if j <=? p then t j else if j =? S p then u else t (pred j)). repeat split.
  - easy.
  - intros j Hj.
    destruct (Nat.leb_spec j p), (Nat.leb_spec (S j) p), (Nat.eqb_spec j (S p)),
      (Nat.eqb_spec (S j) (S p)); try lia.
    + apply CS. lia.
    + now replace j with p by lia.
    + now subst j.
    + destruct j; [lia|]. apply CS. lia.
  - destruct (Nat.leb_spec (S n) p), (Nat.eqb_spec (S n) (S p)); lia || easy.
  - exists (S p). split; [lia|]. rewrite Nat.eqb_refl. destruct (Nat.leb_spec (S p) p); lia || easy.
  - intros j Hj. destruct (Nat.leb_spec j p) as [J|J]; [exists j | exists (S j)]; (split; [lia|]).
    + destruct (Nat.leb_spec j p); lia || easy.
    + destruct (Nat.leb_spec (S j) p), (Nat.eqb_spec (S j) (S p)); lia || easy.
Qed.

Lemma circle_through s P : predictions P -> exists t, circle s (length P) t /\
  forall z, In z P -> exists k, (k <= length P)%nat /\ in_phase (base s) z (t k).
Proof.
  intros [N H]. induction P as [|z [|y P] IH]; [easy| |].
  - assert (Hz := H z (in_eq _ _)). exists (fun j => match j with O => z | _ => base s * z end). split.
    + split; [easy | intros [|j] _; generalize (base_above s); nra | easy].
    + intros ? [<-|[]]. exists O. split; [lia | apply in_phase_refl].
  - destruct IH as (t & C & T); [easy | auto using in_cons |].
    destruct (circle_insert s _ t z C (H z (in_eq _ _))) as (t' & C' & New & Old).
    exists t'. split; [easy|]. intros x [<-|(j & (k & K & E)%Old & J)%T]; [easy|].
    exists k. now rewrite E.
Qed.
