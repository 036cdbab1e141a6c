(** The best ratio for one predicted time, among the schedules with a first contract.

    At each finish, any schedule of the class is behind some step of the fastest one on both counts:
    its longest contract is no longer, and its rho is no less. A scaled copy of the fastest schedule
    meets that bound, and the fastest schedule's rho rises from 1 to zeta1. *)
From Consched Require Export Continuation.

Section Fastest.
  Variables T r : R.
  Hypotheses (HT : 0 < T) (Hr : 4 <= r).
  Let x i := fst (fastest T r i).
  Let s i := snd (fastest T r i).
  Let rho i := s i / x i.

  Lemma fastest_step i : x (S i) = r * x i - s i /\ s (S i) = r * x i.
  Proof. unfold x, s. simpl. now destruct (fastest T r i). Qed.

  Lemma single_ratio_eq tau i : single_ratio T r tau i = Rmax (s i) tau / x i.
  Proof. unfold single_ratio, x, s. now destruct (fastest T r i). Qed.

  Lemma fastest_bounds i : T <= x i <= s i /\ s i <= zeta1 r * x i.
  Proof.
    destruct (zeta_roots r Hr) as (S & P & A & B).
    induction i as [|i IH]; [unfold x, s; simpl; nra|]. destruct (fastest_step i) as [-> ->].
    assert (G : zeta2 r * x i <= r * x i - s i) by nra. split; [nra|].
    apply (Rmult_le_compat_l (zeta1 r)) in G; [|lra]. now rewrite <- Rmult_assoc, P in G.
  Qed.

  Lemma fastest_rho i : s i = rho i * x i /\ 1 <= rho i <= zeta1 r /\ rho (S i) * (r - rho i) = r.
  Proof.
    generalize (fastest_bounds i) (fastest_bounds (S i)). unfold rho.
    destruct (fastest_step i) as [-> ->]. intros.
    repeat split; [field | apply le_div | apply div_le | field]; lra.
  Qed.

  Lemma rho_gain i e : 0 <= e <= zeta1 r - rho i -> rho i + e ^ 2 / r <= rho (S i).
  Proof.
    intros E. destruct (zeta_roots r Hr) as (Sum & P & A & B), (fastest_rho i) as (_ & U & Step).
    assert (G : (rho (S i) - rho i) * (r - rho i) = (zeta1 r - rho i) * (zeta2 r - rho i)) by nra.
    assert (e ^ 2 <= (zeta1 r - rho i) * (zeta2 r - rho i)) by nra. assert (rho i <= rho (S i)) by nra.
    enough (e ^ 2 / r <= rho (S i) - rho i) by lra. apply div_le; nra.
  Qed.

  Lemma rho_mono i j : (i <= j)%nat -> rho i <= rho j.
  Proof. induction 1 as [|j _ IH]; [|generalize (rho_gain j 0) (fastest_rho j)]; lra. Qed.

  Lemma single_ratio_above tau i : rho i <= single_ratio T r tau i /\
    tau / x i <= single_ratio T r tau i.
  Proof.
    rewrite single_ratio_eq. generalize (fastest_bounds i) (Rmax_l (s i) tau) (Rmax_r (s i) tau).
    split; apply div_le_div; nra.
  Qed.

  Lemma scaled_fastest c (y := fun i => c * x i) : 0 < c <= 1 ->
    in_class T r y /\ forall i, spent y (S i) = c * s i.
  Proof.
    intros C. assert (P : forall i, c * T <= y i)
      by (intros i; generalize (fastest_bounds i); unfold y; nra).
    assert (F : forall i, spent y (S i) = c * s i).
    { induction i as [|i IH]; [unfold y, x, s; simpl; lra|].
      change (spent y (S i) + c * x (S i) = c * s (S i)). destruct (fastest_step i) as [-> ->]. lra. }
    split; [split; [unfold y, x; simpl; nra|] | easy].
    apply (endless_by_steps r y O (c * T)); [nra | intros i; specialize (P i); nra | easy|].
    intros [|k] K; [lia|]. rewrite F. destruct (fastest_step k) as [_ ->].
    generalize (longest_above y k _ (le_n _)). unfold y at 1. nra.
  Qed.

  Lemma behind_fastest y n : in_class T r y ->
    exists i, longest y (S n) <= x i /\ rho i * longest y (S n) <= spent y (S n).
  Proof.
    intros [First H]. induction n as [|n (i & M & U)].
    - exists O. generalize (proj1 H O). intros. unfold rho, x, s. simpl. rewrite Rmax_right by lra.
      replace (T / T) with 1 by (field; lra). lra.
    - generalize (endless_step r y (S n) H ltac:(lia)) (proj1 H (S n)). set (k := S n) in *.
      cbn [spent longest]. intros Step Y. apply Rmax_case; [exists i; lra | exists (S i)].
      destruct (fastest_step i) as [-> _], (fastest_rho i) as (-> & B & E), (zeta_roots r Hr)
        as (_ & _ & Z & _).
      split; [nra|]. apply (Rmult_le_reg_l (r - rho i)); [lra|].
      rewrite <- Rmult_assoc, (Rmult_comm _ (rho (S i))), E. apply (rho_step _ _ _ (longest y k)); lra.
  Qed.

  Lemma none_beats_fastest y tau : 0 < tau -> in_class T r y ->
    exists i, single_ratio T r tau i * earned y tau <= tau.
  Proof.
    intros Htau Hy. assert (P := endless_nonneg _ _ (proj2 Hy)).
    assert (exists n, spent y n <= tau < spent y (S n)) as (n & B).
    { destruct (Classical_Pred_Type.not_all_ex_not _ _ (endless_unbounded r y tau (proj2 Hy))) as [n N].
      destruct (locate y n tau) as (k & _ & K); [generalize (longest_spent y P n); lra | now exists k].
      }
    rewrite (earned_step y P n) by easy. destruct n as [|n]; [exists O; simpl; lra|].
    destruct (behind_fastest y n Hy) as (i & M & U). exists i. rewrite single_ratio_eq.
    apply Rmax_case; [fold (rho i); lra|]. assert (X := fastest_bounds i).
    assert (E := div_mul tau (x i) ltac:(lra)). assert (0 < tau / x i) by nra. nra.
  Qed.

  (** From the first finish past tau on, the ratio is rho, which only rises. *)
  Lemma single_minimum tau : exists i,
    (forall j, single_ratio T r tau i <= single_ratio T r tau j) /\ single_ratio T r tau i <= zeta1 r.
  Proof.
    destruct (scaled_fastest 1) as [[_ H] F]; [lra|].
    destruct (spent_unbounded _ 1 T HT (endless_nonneg _ _ H)) with (T := tau) as ([|n] & N & Past);
      [intros i _; generalize (fastest_bounds i); lra | lia|]. rewrite F in Past.
    assert (E : single_ratio T r tau n = rho n) by (rewrite single_ratio_eq, Rmax_left; [easy | lra]).
    destruct (least (single_ratio T r tau) (seq 0 (S n))) as (i & _ & L); [easy|].
    assert (Ln := L n ltac:(apply in_seq; lia)). exists i. split; [|generalize (fastest_rho n); lra].
    intros j. destruct (le_lt_dec n j) as [J%rho_mono|J]; [|apply L, in_seq; lia].
    generalize (single_ratio_above tau j). lra.
  Qed.

  (** The least term bounds every schedule. The fastest one meets it, scaled down if need be so that
      contract i finishes by tau. *)
  Lemma single_optimum tau : 0 < tau -> exists i, let c := single_ratio T r tau i in
    (forall j, c <= single_ratio T r tau j) /\
    (exists y, in_class T r y /\ c * earned y tau = tau) /\
    (forall y, in_class T r y -> c * earned y tau <= tau) /\ c <= zeta1 r.
  Proof.
    intros Htau. destruct (single_minimum tau) as (i & Least & Z). exists i. intros c.
    assert (Bound : forall y, in_class T r y -> c * earned y tau <= tau).
    { intros y Hy. destruct (none_beats_fastest y tau Htau Hy) as [j J]. specialize (Least j).
      assert (0 <= earned y tau) by (apply (earned_after y (endless_nonneg _ _ (proj2 Hy)) O); simpl;
        lra).
      unfold c. nra. }
    repeat split; [easy | | easy..].
    generalize (fastest_bounds i) (Rmax_l (s i) tau) (Rmax_r (s i) tau). intros X L U.
    assert (K := div_mul tau (Rmax (s i) tau) ltac:(lra)). set (k := tau / _) in K.
    assert (Hk : 0 < k <= 1) by (split; nra). destruct (scaled_fastest k Hk) as [Hy F].
    eexists. split; [exact Hy|]. apply Rle_antisym; [now apply Bound|].
    assert (E := earned_after _ (endless_nonneg _ _ (proj2 Hy)) (S i) tau ltac:(rewrite F; nra)).
    apply (Rle_trans _ _ _ (longest_above _ i _ (le_n _))) in E.
    assert (C : c * x i = Rmax (s i) tau) by (unfold c; rewrite single_ratio_eq; field; lra).
    assert (0 < c) by nra. rewrite <- C in K. nra.
  Qed.

  (** Up to step n the contracts are too short for tau, and from there on rho is near zeta1. *)
  Lemma single_far e n tau i : 0 < e -> 2 <= INR n * (e ^ 2 / r) -> 2 * r ^ n * T <= tau ->
    zeta1 r - e <= single_ratio T r tau i.
  Proof.
    intros E N Far. destruct (zeta_roots r Hr) as (_ & _ & Z & _), (single_ratio_above tau i) as [A B].
    destruct (le_lt_dec n i) as [I%rho_mono|I].
    - assert (G : forall k, zeta1 r - e <= rho k \/ INR k * (e ^ 2 / r) <= rho k);
        [|destruct (G n); lra].
      induction k as [|k IH]; [generalize (fastest_rho O); simpl; lra|].
      rewrite S_INR. generalize (rho_gain k e) (rho_mono k (S k) ltac:(lia)). lra.
    - assert (G : x i <= r ^ i * T).
      { clear A B I. induction i as [|i IH]; [unfold x; simpl; lra|].
        destruct (fastest_step i) as [-> _]. generalize (fastest_bounds i). simpl. nra. }
      generalize (Rle_pow r i n ltac:(lra) ltac:(lia)) (fastest_bounds i). intros.
      assert (2 <= tau / x i) by (apply le_div; nra). lra.
  Qed.
End Fastest.

Lemma single_approaches r eps : 4 <= r -> 0 < eps -> exists K, forall T tau i,
  0 < T -> K * T <= tau -> zeta1 r - eps <= single_ratio T r tau i.
Proof.
  intros Hr He. assert (P : 0 < eps ^ 2 / r) by (apply Rdiv_lt_0_compat; nra).
  destruct (nat_above (2 / (eps ^ 2 / r))) as [n N%Rlt_div_l]; [|easy].
  exists (2 * r ^ n). intros T tau i HT. apply single_far; lra.
Qed.
