(** The converse of Proposition 1: a 4-robust schedule doubles.

    With F the finish time of a contract and M the longest contract so far, robustness gives
    F (i + 1) <= 4 M i. Any uniform bound on M / F, or on F / M, then improves itself,
    unless it already says F = 2 M. *)
From Consched Require Export Doubling.

Lemma self_improving (u : Z -> R) (g : R -> R) b :
  (forall i, 0 < u i <= b) ->
  (forall a, 0 < a -> (forall i, u i <= a) -> forall i, u i <= g a) ->
  exists a, 0 < a <= g a /\ forall i, u i <= a.
Proof.
  intros Hb Hg. destruct (completeness (fun x => exists i, x = u i)) as (a & Hub & Hleast).
  - exists b. intros x [i ->]. apply Hb.
  - now exists (u 0%Z), 0%Z.
  - assert (U : forall i, u i <= a) by (intros i; apply Hub; now exists i).
    assert (0 < a) by (generalize (U 0%Z) (Hb 0%Z); lra).
    exists a. repeat split; auto. apply Hleast. intros x [i ->]. auto.
Qed.

Section Converse.
  Variable X : schedule.
  Hypothesis Hrobust : robust 4 X.
  Notation F := (finish X).
  Let M i := profit X (F i).

  Let length_pos := length_pos (proj1 Hrobust).
  Let finish_step := finish_step (proj1 Hrobust).
  Let finish_above := finish_above (proj1 Hrobust).
  Let finish_pos := finish_pos (proj1 Hrobust).
  Let finish_mono := finish_mono (proj1 Hrobust).

  Lemma finished_before i j T : F j <= T -> T < F i -> (j <= i - 1)%Z.
  Proof. intros. destruct (Z_le_gt_dec i j) as [L%finish_mono|]; [lra | lia]. Qed.

  Lemma profit_lub T : 0 < T ->
    (forall j, F j <= T -> X j <= profit X T) /\
    (forall b, (forall j, F j <= T -> X j <= b) -> profit X T <= b).
  Proof.
    intros HT. generalize (proj2 Hrobust T HT). unfold profit.
    destruct (Lub_Rbar_correct (fun x => exists i, x = X i /\ F i <= T)) as [U L].
    destruct (Lub_Rbar _); simpl; try lra. intros _. split.
    - intros j Hj. apply U. now exists j.
    - intros b Hb. apply (L b). intros x (j & -> & Hj). now apply Hb.
  Qed.

  Lemma longest_ge i j : (j <= i)%Z -> X j <= M i.
  Proof. intros. apply profit_lub; auto using finish_pos, finish_mono. Qed.

  Lemma longest_le i b : (forall j, (j <= i)%Z -> X j <= b) -> M i <= b.
  Proof.
    intros H. apply profit_lub; [apply finish_pos|]. intros j Hj. apply H.
    rewrite <- (Z.add_simpl_r i 1). apply (finished_before _ _ _ Hj).
    rewrite (finish_step (i + 1)), Z.add_simpl_r. generalize (length_pos (i + 1)). lra.
  Qed.

  Lemma longest_pos i : 0 < M i.
  Proof. generalize (longest_ge i i (Z.le_refl i)) (length_pos i). lra. Qed.

  Lemma longest_step i : M i <= Rmax (M (i - 1)) (X i).
  Proof.
    apply longest_le. intros j Hj. destruct (Z.eq_dec j i) as [->|]; [apply Rmax_r|].
    eapply Rle_trans; [|apply Rmax_l]. apply longest_ge. lia.
  Qed.

  Lemma next_finish i : F i <= 4 * M (i - 1).
  Proof.
    apply Rnot_lt_le. intros H. assert (P := longest_pos (i - 1)).
    set (T := (F i + 4 * M (i - 1)) / 2). assert (HT : 4 * M (i - 1) < T < F i) by (unfold T; lra).
    assert (profit X T <= M (i - 1)).
    { apply profit_lub; [lra|]. intros j Hj. now apply longest_ge, (finished_before _ _ T). }
    generalize (proj2 Hrobust T). lra.
  Qed.

  (** A bound a on M / F gives the bound 1 - 1 / (4 a). The least bound cannot be improved, so it is
      1 / 2. *)
  Lemma finish_at_least i : 2 * M i <= F i.
  Proof.
    destruct (self_improving (fun i => M i / F i) (fun a => 1 - 1 / (4 * a)) 1) as (a & Ha & H).
    - intros j. split; [apply Rdiv_lt_0_compat; auto using longest_pos, finish_pos|].
      apply div_le; [apply finish_pos|]. apply longest_le. intros k Hk%finish_mono.
      generalize (finish_above k). lra.
    - intros a Ha H j. apply div_le; [apply finish_pos|]. apply longest_le. intros k Hk%finish_mono.
      specialize (H (k - 1)%Z). apply Rle_div_l in H; [|apply finish_pos].
      generalize (next_finish k) (finish_step k) (length_pos k) (finish_pos k). intros.
      assert (F k * (1 / (4 * a)) <= F (k - 1)).
      { replace (F k * _) with (F k / (4 * a)) by (field; lra). apply div_le; lra. }
      assert (0 <= 1 - 1 / (4 * a)) by nra. nra.
    - assert (E := div_mul 1 (4 * a) ltac:(lra)). assert ((2 * a - 1) ^ 2 <= 0) by nra.
      assert (a <= 1 / 2) by nra.
      specialize (H i). apply Rle_div_l in H; [|apply finish_pos]. generalize (finish_pos i). nra.
  Qed.

  (** Were F i too large against M i, no later contract could be longer than M i. *)
  Lemma no_longer_contract a i : 1 <= a -> (forall j, F j <= a * M j) ->
    (4 * a - 4) * M i < a * F i -> forall j, (i <= j)%Z -> M j <= M i.
  Proof.
    intros Ha H Hi. apply Z.le_ind; [now intros ? ? -> | lra |]. intros j Hj%finish_mono IH.
    generalize (longest_step (Z.succ j)) (next_finish (Z.succ j)) (finish_step (Z.succ j)).
    replace (Z.succ j - 1)%Z with j by lia. specialize (H (Z.succ j)).
    apply Rmax_case; intros; [lra|]. exfalso.
    assert (F (Z.succ j) <= a * X (Z.succ j)) by nra.
    assert (a * F j <= (a - 1) * F (Z.succ j)) by nra.
    assert ((a - 1) * F (Z.succ j) <= (a - 1) * (4 * M i)) by nra. nra.
  Qed.

  (** A bound a on F / M gives the bound 4 - 4 / a. The least bound cannot be improved, so it is
      2. *)
  Lemma finish_at_most i : F i <= 2 * M i.
  Proof.
    destruct (self_improving (fun i => F i / M i) (fun a => 4 - 4 / a) 4) as (a & Ha & H).
    - intros j. split; [apply Rdiv_lt_0_compat; auto using longest_pos, finish_pos|].
      apply div_le; [apply longest_pos|].
      generalize (next_finish (j + 1)) (finish_mono j (j + 1) ltac:(lia)). rewrite Z.add_simpl_r. lra.
    - intros a Ha H j. assert (P := longest_pos j).
      assert (G : forall k, F k <= a * M k) by (intros k; apply Rle_div_l; [apply longest_pos | apply H]).
      assert (A : 1 <= a) by (generalize (G j) (finish_at_least j); nra).
      replace (4 - 4 / a) with ((4 * a - 4) / a) by (field; lra). apply div_le_div; [easy..|].
      apply Rnot_lt_le. intros L. assert (B := no_longer_contract a j A G ltac:(lra)).
      enough (profit X (5 * M j) <= M j) by (generalize (proj2 Hrobust (5 * M j)); lra).
      apply profit_lub; [lra|]. intros k _.
      apply Rle_trans with (M (Z.max j k)); [apply longest_ge | apply B]; lia.
    - assert (E := div_mul 4 a ltac:(lra)). assert ((a - 2) ^ 2 <= 0) by nra.
      assert (a <= 2) by nra.
      specialize (H i). apply Rle_div_l in H; [|apply longest_pos]. generalize (longest_pos i). nra.
  Qed.

  Lemma finish_twice i : F i = 2 * X i.
  Proof.
    generalize (finish_at_most i) (finish_at_least i) (finish_at_least (i - 1)) (finish_step i)
      (length_pos i) (longest_ge i i (Z.le_refl i)) (longest_step i). apply Rmax_case; lra.
  Qed.

  Lemma lengths_double i : X i = X 0%Z * pow2 (IZR i).
  Proof.
    assert (D : forall j, X j = 2 * X (j - 1)%Z).
    { intros j. generalize (finish_step j). rewrite !finish_twice. lra. }
    induction i as [|i IH|i IH] using Z.peano_ind.
    - rewrite pow2_0. lra.
    - rewrite D, succ_IZR, pow2_plus, pow2_1. replace (Z.succ i - 1)%Z with i by lia. lra.
    - rewrite <- Z.sub_1_r, minus_IZR, pow2_minus, pow2_1. generalize (D i). lra.
  Qed.

  Lemma robust_doubles :
    exists lambda shift, 0 <= lambda < 1 /\ forall i, X i = doubling lambda (i + shift)%Z.
  Proof.
    set (u := - log2 (X 0%Z)). exists (frac_part u), (- Int_part u)%Z.
    split; [generalize (base_fp u); lra|]. intros i.
    rewrite lengths_double, <- (pow2_log2 _ (length_pos 0)), <- pow2_plus.
    unfold doubling, frac_part. f_equal. rewrite plus_IZR, opp_IZR. unfold u. lra.
  Qed.

  Lemma robust_aligned : exists t, 0 < t /\ profit X = ell t.
  Proof.
    destruct robust_doubles as (lambda & s & _ & H). exists (pow2 (1 - lambda)).
    split; [apply pow2_pos|]. rewrite <- doubling_aligned. now apply (profit_shift _ _ s).
  Qed.

  Lemma robust_within a : 0 < a -> exists t, a <= t < 2 * a /\ profit X = ell t.
  Proof.
    intros Ha. destruct robust_aligned as (t & Ht & E), (in_phase_within two t a Ht Ha) as (u & P & B).
    exists u. now rewrite (ell_same t u).
  Qed.

  Lemma robust_dominated : dominated two (profit X).
  Proof. destruct robust_aligned as (t & Ht & ->). rewrite ell_gain by easy. now apply gain_dominated. Qed.
End Converse.

(** * Proposition 7 *)

Lemma aligned_exact tau : 0 < tau -> robust 4 (aligned tau) /\ tau / ell tau tau = 2.
Proof.
  intros H. split; [now apply aligned_robust|]. rewrite ell_just_after by lra. field. lra.
Qed.

(** A ratio of 2 puts a finish at tau. Just before it the profit is tau / 4. *)
Lemma fragile X tau : 0 < tau -> robust 4 X -> tau / profit X tau <= 2 ->
  profit X = ell tau /\
  (forall eps, 0 < eps < tau -> profit X (tau - eps) <= tau / 4) /\
  filterlim (fun eps => (tau - eps) / profit X (tau - eps)) (at_right 0) (locally 4).
Proof.
  intros Htau (t & Ht & ->)%robust_aligned H. destruct (ell_spec t tau Ht Htau) as [P B].
  apply Rle_div_l in H; [|lra]. apply phase_double in P.
  replace (2 * ell t tau) with tau in P by lra. rewrite <- (ell_same t tau Ht P).
  repeat split.
  - intros eps He. apply ell_before; auto with phase. lra.
  - apply filterlim_ext_loc with (fun eps => 4 - 4 * eps / tau).
    + exists (mkposreal (tau / 2) ltac:(lra)). intros e He%Rabs_lt_between' Hp. simpl in He.
      rewrite ell_just_before by lra. field. lra.
    + apply (filterlim_filter_le_1 _ (filter_le_within _)).
      replace (locally 4) with (locally (4 - 4 * 0 / tau)) by (f_equal; lra).
      apply (ex_derive_continuous (fun eps => 4 - 4 * eps / tau)). now auto_derive.
Qed.
