(** The records of one problem: the contracts that are longer than all those finished before.

    If the ratio is at most rho after the time T0, each record is followed by another within rho times
    its length. When T0 = 0 each has a predecessor too. So the records form a chain, and no other
    contract matters to the profit. *)
From Consched Require Export Timetables.

(** * A chain through a relation, forward always and backward if [both] holds *)

Section Chain.
  Variables (good : Z -> Prop) (link : Z -> Z -> Prop) (first : Z) (both : Prop).
  Hypotheses (Hfirst : good first) (forward : forall a, good a -> exists b, good b /\ link a b)
             (backward : both -> forall b, good b -> exists a, good a /\ link a b).

  Let after a := proj1_sig (choice (fun b => good b /\ link a b)).
  Let before b := proj1_sig (choice (fun a => good a /\ link a b)).

  Definition chain (i : Z) : Z := Nat.iter (Z.to_nat i) after (Nat.iter (Z.to_nat (- i)) before first).

  Lemma chain_spec i : both \/ (0 <= i)%Z -> good (chain i) /\ link (chain i) (chain (i + 1)).
  Proof.
    assert (A := fun a H => proj2_sig (choice (fun b => good b /\ link a b)) (forward a H)).
    unfold chain. destruct (Z_le_gt_dec 0 i) as [P|N].
    - intros _. replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia.
      replace (Z.to_nat (- (i + 1))) with O by lia. replace (Z.to_nat (- i)) with O by lia.
      assert (G : good (Nat.iter (Z.to_nat i) after first)).
      { induction (Z.to_nat i); [easy | now apply A]. }
      split; [easy | now apply A].
    - intros [Both|]; [|lia].
      assert (B := fun b H => proj2_sig (choice (fun a => good a /\ link a b)) (backward Both b H)).
      replace (Z.to_nat (- i)) with (S (Z.to_nat (- (i + 1)))) by lia.
      replace (Z.to_nat (i + 1)) with O by lia. replace (Z.to_nat i) with O by lia.
      apply B. induction (Z.to_nat (- (i + 1))); [easy | now apply B].
  Qed.
End Chain.

Section Records.
  Context {m n X} (HX : feasible m n X).
  Variables rho T0 : R.
  Hypotheses (HT0 : 0 <= T0) (Hrobust : forall T, T0 < T -> T <= rho * least_served n X T).
  Notation len i := (duration (X i)).
  Notation fin i := (ends (X i)).

  Lemma ratio_positive : 0 < rho.
  Proof. generalize (Hrobust (T0 + 1) ltac:(lra)) (least_served_range HX (T0 + 1)). nra. Qed.

  Definition longest_at q t a :=
    problem (X a) = q /\ fin a <= t /\ forall j, problem (X j) = q -> fin j <= t -> len j <= len a.

  (** Nothing beats a until b is finished. *)
  Definition succeeds q a b :=
    fin a < fin b <= rho * len a /\ forall j, problem (X j) = q -> fin j < fin b -> len j <= len a.

  Section Problem.
    Variable q : nat.
    Hypothesis Hq : (q < n)%nat.
    Let record a := exists t, T0 < t /\ longest_at q t a.

    Lemma longer_exists T x : T0 < T -> 0 <= x -> rho * x < T ->
      exists i, problem (X i) = q /\ fin i <= T /\ x < len i.
    Proof.
      intros HT%Hrobust P H. apply (served_above HX).
      generalize (least_served_le (X := X) q T Hq) ratio_positive. nra.
    Qed.

    Lemma longest_exists t : T0 < t -> exists a, longest_at q t a /\ 0 < len a.
    Proof.
      intros Ht. destruct (longer_exists t 0) as (i & P & F & L); [lra..|].
      destruct (longest_of HX (fun j => problem (X j) = q /\ fin j <= t) t i) as (a & [] & Max); try easy.
      exists a. split; [repeat split; auto|]. generalize (Max i (conj P F)). lra.
    Qed.

    Lemma soon_enough a t : T0 < t -> (forall j, problem (X j) = q -> fin j < t -> len j <= len a) ->
      t <= rho * len a.
    Proof.
      intros Ht H. apply Rnot_lt_le. intros Late.
      generalize (Rmax_l T0 (rho * len a)) (Rmax_r T0 (rho * len a)) (Rmax_lub_lt _ _ _ Ht Late). intros.
      destruct (longer_exists ((Rmax T0 (rho * len a) + t) / 2) (len a)) as (i & P & F & L);
        [lra | apply (duration_range HX) | lra|]. specialize (H i P). lra.
    Qed.

    Lemma record_positive a : record a -> 0 < len a.
    Proof.
      intros (t & Ht & _ & _ & H). destruct (longest_exists t Ht) as (b & (P & F & _) & L).
      specialize (H b P F). lra.
    Qed.

    (** The next record is the longest contract at the first time that a is beaten. *)
    Lemma next_record a : record a -> exists b, record b /\ succeeds q a b.
    Proof.
      intros Ra. assert (La := record_positive a Ra). destruct Ra as (t & Ht & _ & Fa & Max).
      set (T := T0 + rho * len a + 1). assert (P := ratio_positive).
      destruct (longer_exists T (len a)) as (i & Hi); [unfold T; nra..|].
      destruct (greatest HX (fun j => problem (X j) = q /\ fin j <= T /\ len a < len j)
                         (fun j => - fin j) (len a) T i La Hi) as (e & (Pe & Fe & Le) & First);
        [intros j; lra|].
      assert (Later : t < fin e) by (specialize (Max e Pe); lra).
      destruct (longest_exists (fin e)) as (b & Hb & _); [lra|].
      exists b. split; [exists (fin e); split; [lra | easy]|]. destruct Hb as (Pb & Fb & Mb).
      assert (Same : fin b = fin e).
      { specialize (Mb e Pe (Rle_refl _)). specialize (First b ltac:(split; [easy | lra])). lra. }
      assert (Until : forall j, problem (X j) = q -> fin j < fin e -> len j <= len a).
      { intros j Pj Fj. apply Rnot_lt_le. intros L. specialize (First j ltac:(split; [easy | lra])).
        lra. }
      unfold succeeds. rewrite Same. repeat split; [lra | apply soon_enough; [lra | easy] | easy].
    Qed.

    Lemma previous_record : T0 = 0 -> forall b, record b -> exists a, record a /\ succeeds q a b.
    Proof.
      intros Z b Lb%record_positive. assert (Fb := duration_range HX b).
      destruct (longer_exists (fin b / 2) 0) as (i & Pi & Fi & Li); [lra..|].
      destruct (longest_of HX (fun j => problem (X j) = q /\ fin j < fin b) (fin b) i)
        as (a & [Pa Fa] & Max); [split; [easy | lra] | easy | intros j; lra|].
      exists a. split; [|repeat split; auto; apply soon_enough; [lra | auto]].
      exists (fin a). generalize (Max i ltac:(split; [easy | lra])) (duration_range HX a).
      repeat split; try (easy || lra). intros j Pj Fj. apply Max. split; [easy | lra].
    Qed.
  End Problem.

  (** A chain of records for each problem, with record 0 finished by T0 + 1. *)
  Lemma records : exists c : nat -> Z -> Z, forall q, (q < n)%nat -> fin (c q 0%Z) <= T0 + 1 /\
    forall i, T0 = 0 \/ (0 <= i)%Z -> problem (X (c q i)) = q /\ succeeds q (c q i) (c q (i + 1)%Z).
  Proof.
    pose (first q := choice (longest_at q (T0 + 1))).
    pose (record q a := exists t, T0 < t /\ longest_at q t a).
    exists (fun q => chain (record q) (succeeds q) (proj1_sig (first q))). intros q Hq.
    assert (F : longest_at q (T0 + 1) (proj1_sig (first q))).
    { apply (proj2_sig (first q)).
      destruct (longest_exists q Hq (T0 + 1)) as (a & H & _); [lra | eauto]. }
    split; [apply F|]. intros i Hi.
    destruct (chain_spec (record q) (succeeds q) (proj1_sig (first q)) (T0 = 0)) with (i := i)
      as [(t & _ & P & _) L]; auto.
    - exists (T0 + 1). split; [lra | easy].
    - now apply next_record.
    - now apply previous_record.
  Qed.
End Records.
