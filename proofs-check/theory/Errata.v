(** Counterexamples to three statements as the paper prints them. *)
From Consched Require Export Multiple.

Lemma smallest_gap_fails : let P := [100; 101] in
  gap P 101 < gap P 100 /\ worst P (aligned 101) = 400 / 101 /\ pow2 (2 - 1 / 2) < 400 / 101 /\
  worst P (aligned 100) = 101 / 50.
Proof.
  intros P. assert (HP : predictions P) by (split; [easy | intros z [<-|[<-|[]]]; lra]).
  assert (A : worst P (aligned 101) = 400 / 101).
  { unfold worst. simpl. rewrite (ell_just_before 101 100), (ell_just_after 101 101) by lra.
    rewrite (Rmax_left _ 0), Rmax_left; lra. }
  assert (B : worst P (aligned 100) = 101 / 50).
  { unfold worst. simpl. rewrite !ell_just_after by lra. rewrite (Rmax_left _ 0), Rmax_right; lra. }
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

Section FirstContract.
  Let x (i : nat) := (INR i + 2) * 2 ^ i / 2.
  Let X := one_sided x.
  Let f (i : nat) := (INR i + 1) * 2 ^ i.

  Lemma one_sided_nat (g : nat -> R) i : one_sided g (Z.of_nat i) = g i.
  Proof. unfold one_sided. rewrite Nat2Z.id. destruct (Z.ltb_spec (Z.of_nat i) 0); lia || easy. Qed.

  Lemma one_sided_before (g : nat -> R) i : (i < 0)%Z -> one_sided g i = 0.
  Proof. unfold one_sided. now intros ->%Z.ltb_lt. Qed.

  Lemma first_finish i : finish X i = one_sided f i.
  Proof.
    apply is_series_unique, finish_telescopes; unfold X.
    - intros j. destruct (Z_lt_le_dec j 0) as [|(n & ->)%Z_of_nat_complete].
      + rewrite !one_sided_before by lia. lra.
      + rewrite !one_sided_nat. destruct n as [|n]; [unfold one_sided, x, f; simpl; lra|].
        replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) by lia.
        rewrite one_sided_nat. unfold x, f. rewrite S_INR. simpl. lra.
    - apply is_lim_seq_ext_loc with (fun _ => 0); [|apply is_lim_seq_const].
      exists (Z.to_nat i). intros n Hn. rewrite one_sided_before by lia. easy.
  Qed.

  Lemma first_grows i j : (i <= j)%nat -> 0 < x i <= x j /\ f i <= f j.
  Proof.
    intros H. generalize (le_INR _ _ H) (Rle_pow 2 i j ltac:(lra) H) (pos_INR i) (pow_lt 2 i ltac:(lra)).
    unfold x, f. nra.
  Qed.

  Lemma first_profit i T : f i <= T < f (S i) -> profit X T = x i.
  Proof.
    intros H. rewrite (profit_eq X T (Z.of_nat i)); [apply one_sided_nat | |].
    - now rewrite first_finish, one_sided_nat.
    - intros j. rewrite first_finish. unfold X. rewrite one_sided_nat.
      destruct (Z_lt_le_dec j 0) as [|(n & ->)%Z_of_nat_complete].
      + rewrite !one_sided_before by easy. generalize (first_grows i i (le_n i)). lra.
      + rewrite !one_sided_nat. destruct (le_lt_dec n i) as [L%first_grows|L%first_grows]; lra.
  Qed.

  Lemma first_contract_differs :
    map x [0; 1; 2; 3; 4]%nat = [1; 3; 8; 20; 48] /\
    (forall T, finish X 0 <= T -> T <= 4 * profit X T) /\ 12 / profit X 12 = 3 / 2 /\
    forall Y T, robust 4 Y -> 0 < T -> 2 <= T / profit Y T.
  Proof.
    repeat split.
    - unfold x. simpl. repeat (apply f_equal2; [lra|]). easy.
    - intros T. rewrite first_finish. change (one_sided f 0%Z) with (f O). intros H.
      assert (exists n, T < f n) as [n N].
      { destruct (nat_above T) as [n N]. exists n.
        generalize (pow_R1_Rle 2 n ltac:(lra)) (pos_INR n). unfold f. nra. }
      induction n as [|n IH]; [lra|]. destruct (Rlt_le_dec T (f n)); [auto|].
      rewrite (first_profit n) by easy. unfold f, x in *. rewrite S_INR in N. simpl in N. lra.
    - rewrite (first_profit 2); unfold x, f; simpl; lra.
    - intros Y T (t & Ht & ->)%robust_aligned HT. destruct (ell_spec t T Ht HT). apply le_div; lra.
  Qed.
End FirstContract.
