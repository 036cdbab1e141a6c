(** What every feasible timetable obeys. The contracts finished by the time t fit into m t, so only
    finitely many of them are longer than any given length. That gives a longest and an earliest
    contract, although the timetable is in no order and may have infinitely many short ones. *)
From Coq Require Export Classical_Prop.
From Coq Require Import ConstructiveEpsilon.
From Consched Require Export Doubling.

(** * Deciding and choosing, from the axioms of the real numbers *)

Definition decide (P : Prop) : {P} + {~ P}.
Proof. destruct (ClassicalDedekindReals.sig_not_dec P); [left; now apply NNPP | now right]. Qed.

Definition when (P : Prop) (x : R) : R := if decide P then x else 0.

Lemma when_true (P : Prop) x : P -> when P x = x.
Proof. unfold when. now destruct decide. Qed.

Ltac by_cases := unfold when; repeat destruct decide.

Definition choice (P : Z -> Prop) : {i | (exists j, P j) -> P i}.
Proof.
  destruct (decide (exists j, P j)) as [H|]; [|now exists 0%Z].
  destruct (constructive_indefinite_ground_description_nat
              (fun k => P (Z.of_nat k) \/ P (- Z.of_nat k)%Z) (fun _ => decide _)) as [k K].
  - destruct H as [j H]. exists (Z.abs_nat j).
    destruct (Z_le_gt_dec 0 j); [left | right]; apply (eq_ind j P H); lia.
  - destruct (decide (P (Z.of_nat k))); [exists (Z.of_nat k) | exists (- Z.of_nat k)%Z]; tauto.
Qed.

Section Feasible.
  Context {m n X} (HX : feasible m n X).

  Lemma job_times i : 0 <= starts (X i) <= ends (X i).
  Proof. apply HX. Qed.

  Lemma duration_range i : 0 <= duration (X i) <= ends (X i).
  Proof. generalize (job_times i). unfold duration. lra. Qed.

  (** * The work that fits *)

  Section Work.
    Context {A} (h : A -> Z) (counts : A -> Prop).
    Hypothesis distinct : forall a b, counts a -> counts b -> h a = h b -> a = b.

    (** Any one contract splits the interval, and each of the others lies on one side of it. *)
    Lemma work_between p L : NoDup L -> forall s t, s <= t ->
      sum (fun a => when (counts a /\ processor (X (h a)) = p /\ s <= starts (X (h a)) /\
                          ends (X (h a)) <= t) (duration (X (h a)))) L <= t - s.
    Proof.
      induction 1 as [|a L New _ IH]; intros s t Hst; simpl; [lra|]. unfold when at 1.
      destruct decide as [(Ca & Pa & Sa & Ea)|_]; [|generalize (IH s t Hst); lra].
      assert (B := Rplus_le_compat _ _ _ _ (IH _ _ Sa) (IH _ _ Ea)). rewrite <- sum_plus in B.
      eapply Rle_trans; [eapply Rplus_le_compat_l, Rle_trans; [|exact B] | unfold duration; lra].
      apply sum_le. intros b Hb. assert (D := duration_range (h b)). unfold when at 1.
      destruct decide as [(Cb & Pb & Sb & Eb)|_]; [|by_cases; lra].
      destruct (proj2 HX (h a) (h b)); [intros ->%distinct; easy | congruence | |];
        by_cases; lra || tauto.
    Qed.

    Lemma work_on_one p L t : NoDup L -> 0 <= t ->
      sum (fun a => when (counts a /\ processor (X (h a)) = p /\ ends (X (h a)) <= t)
                         (duration (X (h a)))) L <= t.
    Proof.
      intros N T. rewrite <- (Rminus_0_r t) at 1. refine (Rle_trans _ _ _ _ (work_between p L N 0 t T)).
      apply sum_le. intros a _. destruct (job_times (h a)). by_cases; lra || tauto.
    Qed.
  End Work.

  Lemma work_on_all L t : NoDup L -> 0 <= t -> (forall i, In i L -> ends (X i) <= t) ->
    sum (fun i => duration (X i)) L <= INR m * t.
  Proof.
    intros N T H.
    assert (B : forall k, sum (fun i => when (processor (X i) < k)%nat (duration (X i))) L <= INR k * t).
    { induction k as [|k IH].
      - rewrite (sum_ext _ (fun _ => 0)), sum_const; [simpl; lra | intros; by_cases; easy].
      - assert (B := Rplus_le_compat _ _ _ _ IH (work_on_one (fun i => i) (fun _ => True)
                                                             (fun _ _ _ _ e => e) k L t N T)).
        rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l. refine (Rle_trans _ _ _ _ B).
        rewrite <- sum_plus. apply sum_le. intros i E%H. assert (D := duration_range i).
        by_cases; try lra. assert (processor (X i) = k) by lia. tauto. }
    refine (Rle_trans _ _ _ _ (B m)). apply sum_le. intros i _. rewrite when_true; [lra | apply HX].
  Qed.

  (** Were there no greatest, there would be a list of such contracts of any length. *)
  Lemma greatest (S : Z -> Prop) (key : Z -> R) d t i : 0 < d -> S i ->
    (forall j, S j -> d <= duration (X j) /\ ends (X j) <= t) ->
    exists a, S a /\ forall j, S j -> key j <= key a.
  Proof.
    intros D Hi H. apply NNPP. intros None.
    assert (Long : forall k, exists a L, S a /\ length L = k /\ NoDup L /\
                                         forall j, In j L -> S j /\ key j < key a).
    { induction k
        as [|k (a & L & Sa & <- & N & Below)]; [exists i, []; repeat split; easy || constructor|].
      destruct (classic (exists b, S b /\ key a < key b)) as [(b & Sb & K)|No].
      - exists b, (a :: L). do 2 (split; [easy|]). split; [constructor; [intros []%Below; lra | easy]|].
        intros j [<-|[]%Below]; split; easy || lra.
      - destruct None. exists a. split; [easy|]. intros j Sj. apply Rnot_lt_le. eauto. }
    destruct (nat_above (INR m * t / d)) as [k K%Rlt_div_l]; [|easy].
    destruct (Long k) as (a & L & _ & <- & N & Below).
    assert (T : 0 <= t) by (generalize (H i Hi) (duration_range i); lra).
    generalize (work_on_all L t N T (fun j J => proj2 (H j (proj1 (Below j J)))))
      (sum_le (fun _ => d) _ L (fun j J => proj1 (H j (proj1 (Below j J))))).
    rewrite sum_const. lra.
  Qed.

  Lemma longest_of (S : Z -> Prop) t i : S i -> 0 < duration (X i) -> (forall j, S j ->
    ends (X j) <= t) ->
    exists a, S a /\ forall j, S j -> duration (X j) <= duration (X a).
  Proof.
    intros Si D H.
    destruct (greatest (fun j => S j /\ duration (X i) <= duration (X j)) (fun j => duration (X j))
      _ t i D)
      as (a & [Sa L] & Max); [auto using Rle_refl | intros j []; auto|].
    exists a. split; [easy|]. intros j Sj.
    destruct (Rle_dec (duration (X i)) (duration (X j))); auto; lra.
  Qed.

  (** * The profit *)

  Lemma served_spec q T : 0 <= served X q T /\
    (forall i, problem (X i) = q -> ends (X i) <= T -> duration (X i) <= served X q T) /\
    (forall x, 0 <= x -> (forall i, problem (X i) = q -> ends (X i) <= T -> duration (X i) <= x) ->
               served X q T <= x).
  Proof.
    unfold served. set (E := fun x => exists i, _).
    destruct (classic (exists x, E x)) as [[x Ex]|No].
    - destruct (Lub_Rbar_correct E) as [U L]. assert (B : Rbar_le (Lub_Rbar E) T).
      { apply L. intros y (i & -> & _ & H). generalize (duration_range i). simpl. lra. }
      assert (Low := U x Ex). destruct (Lub_Rbar E); try easy. simpl in *. repeat split.
      + destruct Ex as (i & -> & _). generalize (duration_range i). lra.
      + intros i P F. apply U. now exists i.
      + intros y _ H. apply (L y). intros z (i & -> & P & F). now apply H.
    - rewrite nothing_finished by eauto. repeat split; [lra | | easy].
      intros i P F. destruct No. now exists (duration (X i)), i.
  Qed.

  Lemma served_above q T x : 0 <= x < served X q T ->
    exists i, problem (X i) = q /\ ends (X i) <= T /\ x < duration (X i).
  Proof.
    intros [P H]. apply NNPP. intros No. apply (Rlt_not_le _ _ H), served_spec; [easy|].
    intros i Q F. apply Rnot_lt_le. intros L. apply No. now exists i.
  Qed.

  Lemma least_served_le q T : (q < n)%nat -> least_served n X T <= served X q T.
  Proof.
    intros Q. assert (H : In q (seq 0 n)) by (apply in_seq; lia). unfold least_served.
    induction (seq 0 n) as [|a l IH]; [easy|]. destruct H as [->|H%IH]; [apply Rmin_l|].
    apply (Rle_trans _ _ _ (Rmin_r _ _) H).
  Qed.

  Lemma has_problem : (0 < n)%nat.
  Proof. destruct (proj1 HX 0%Z). lia. Qed.

  Lemma least_served_ge x T : (forall q, (q < n)%nat -> x <= served X q T) -> x <= least_served n X T.
  Proof.
    intros H. assert (L : forall q, In q (seq 0 n) -> x <= served X q T) by (intros q []%in_seq; auto).
    unfold least_served. induction (seq 0 n); [apply H, has_problem|].
    apply Rmin_glb; auto using in_eq, in_cons.
  Qed.

  Lemma least_served_range T : 0 <= least_served n X T <= Rmax 0 T.
  Proof.
    split; [apply least_served_ge; intros; apply served_spec|].
    apply (Rle_trans _ _ _ (least_served_le _ T has_problem)), served_spec; [apply Rmax_l|].
    intros i _ F. generalize (duration_range i) (Rmax_r 0 T). lra.
  Qed.

  Lemma least_served_mono T T' : T <= T' -> least_served n X T <= least_served n X T'.
  Proof.
    intros H. apply least_served_ge. intros q Q. apply (Rle_trans _ _ _ (least_served_le q T Q)).
    apply served_spec; [apply served_spec|]. intros i P F. apply served_spec; easy || lra.
  Qed.
End Feasible.

(** The paper's schedules are timetables for one processor and one problem. *)
Lemma paper_timetable r X : robust r X ->
  exists Y, parallel_robust 1 1 r Y /\ least_served 1 Y = profit X.
Proof.
  intros [HX H]. set (Y i := Build_job O O (finish X (i - 1)) (finish X i)).
  assert (E : least_served 1 Y = profit X).
  { extensionality T. unfold least_served. simpl. rewrite Rmin_left by lra. unfold served, profit.
    f_equal.
    apply Lub_Rbar_eqset. unfold duration. simpl.
    split; intros [i I]; exists i; generalize (finish_step HX i); repeat split; lra. }
  exists Y. split; [|easy]. split; [split | now rewrite E].
  - intros i. repeat split; [simpl; lia.. | apply Rlt_le, (finish_pos HX) | apply (finish_mono HX); lia].
  - intros i j D _. destruct (Z_lt_le_dec i j); [left | right]; apply (finish_mono HX); lia.
Qed.
