(** Counterexamples to three statements as the paper prints them. Two are explicit numbers. Against
    Theorem 5, a portfolio of n + 1 already beats the bound for n. *)
From Consched Require Export Multiple OneSided.

(** Both ratios are computed outright, and the order of the gaps follows from Lemma 10. *)
Lemma smallest_gap_fails : let P := [100; 101] in
  gap P 101 < gap P 100 /\ worst P (aligned 101) = 400 / 101 /\ pow2 (2 - 1 / 2) < 400 / 101 /\
  worst P (aligned 100) = 101 / 50.
Proof.
  intros P. assert (HP : predictions P) by (split; [easy | intros z [<-|[<-|[]]]; lra]).
  assert (A : worst P (aligned 101) = 400 / 101).
  { unfold worst, worst_of. simpl. rewrite (ell_just_before 101 100), (ell_just_after 101 101) by lra.
    rewrite (Rmax_left _ 0), Rmax_left; lra. }
  assert (B : worst P (aligned 100) = 101 / 50).
  { unfold worst, worst_of. simpl. rewrite !ell_just_after by lra.
    rewrite (Rmax_left _ 0), Rmax_right; lra. }
  repeat split; [|easy| |easy].
  - rewrite worst_by_gap in A, B by (simpl; auto). apply Rnot_le_lt. intros H.
    generalize (pow2_le (2 - gap P 101) (2 - gap P 100)). lra.
  - assert (E := pow2_plus (2 - 1 / 2) (2 - 1 / 2)).
    replace (2 - 1 / 2 + (2 - 1 / 2)) with (2 + 1) in E by lra. rewrite pow2_plus, pow2_1, pow2_2 in E.
    nra.
Qed.

Lemma no_distribution_defeats_all n mu : (0 < n)%nat -> distribution mu -> finite_mean mu ->
  exists X c, robust 4 X /\ consistency mu X c /\ c < portfolio_bound n.
Proof.
  intros Hn Hmu Hm. destruct (portfolio_good (S n) mu) as (j & c & _ & C & L); [lia | easy..|].
  exists (portfolio (S n) j), c. split; [apply doubling_robust|]. split; [easy|].
  generalize (portfolio_bound_falls n (S n) ltac:(lia)). lra.
Qed.

(** The erratum's schedule is the fastest one for r = 4. *)
Lemma first_contract_differs : let x i := (INR i + 2) * 2 ^ i / 2 in let X := one_sided x in
  map x [0; 1; 2; 3; 4]%nat = [1; 3; 8; 20; 48] /\
  (forall T, finish X 0 <= T -> T <= 4 * profit X T) /\ 12 / profit X 12 = 3 / 2 /\
  forall Y T, robust 4 Y -> 0 < T -> 2 <= T / profit Y T.
Proof.
  intros x X.
  assert (P : forall i, 1 <= x i) by (intros i; generalize (pos_INR i) (pow_R1_Rle 2 i); unfold x; nra).
  assert (F : forall i, spent x i = INR i * 2 ^ i / 2).
  { induction i as [|i IH]; [simpl; lra|]. cbn [spent pow]. rewrite IH, S_INR. unfold x. lra. }
  assert (H : endless 4 x).
  { apply (endless_by_steps 4 x O 1); [lra | intros i; specialize (P i); lra | easy|].
    intros [|k] K; [lia|]. generalize (longest_above x k _ (le_n _)). rewrite F, !S_INR.
    unfold x at 1. cbn [pow]. lra. }
  repeat split.
  - unfold x. simpl. repeat (apply f_equal2; [lra|]). easy.
  - intros T. unfold X. rewrite finish_one_sided. change (0 + x O <= T -> T <= 4 * earned x T).
    intros. apply H. lra.
  - unfold X. rewrite (earned_step x (endless_nonneg _ _ H) 3) by (rewrite !F; simpl; lra).
    unfold x. simpl. rewrite (Rmax_right 0), (Rmax_right (_ / 2)), Rmax_right; lra.
  - intros Y T (t & Ht & ->)%robust_aligned HT. destruct (ell_spec t T Ht HT). apply le_div; lra.
Qed.
