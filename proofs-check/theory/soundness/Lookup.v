(** Sorting permutes, and joining neighbouring pieces of a function does not change it. *)
From Coq Require Export Permutation.
From Consched Require Export Sweeps.
Open Scope R_scope.

Lemma map_all_eq {A B} (f : A -> B) l : map_all f l = map f l.
Proof.
  unfold map_all. change (map f l) with (rev_append [] (map f l)). generalize (@nil B) at 1 3.
  induction l as [|a l IH]; intros r; [easy | apply IH].
Qed.

Lemma sum_keep {A} (f : A -> R) test l :
  sum f (keep test l) = sum (fun a => if test a then f a else 0) l.
Proof.
  unfold keep. rewrite <- (Rplus_0_r (sum _ l)). change 0 with (sum f []) at 2. generalize (@nil A).
  induction l as [|a l IH]; intros r; simpl; [|rewrite IH; destruct (test a); simpl]; lra.
Qed.

Lemma keep_incl {A} (test : A -> bool) l : incl (keep test l) l.
Proof.
  unfold keep. rewrite <- fold_left_rev_right. intros a H. apply in_rev.
  induction (rev l) as [|b k IH]; [easy|]. simpl in *. destruct (test b); [destruct H|]; auto.
Qed.

Lemma sum_permuted {A} (f : A -> R) l k : Permutation l k -> sum f l = sum f k.
Proof. induction 1; simpl; lra. Qed.

Section Sort.
  Context {T : Type}.
  Implicit Types l k : list (Q * T).

  Lemma merge_permutes l : forall k done, Permutation (merge l k done) (done ++ l ++ k).
  Proof.
    induction l as [|a l IHl]; induction k as [|b k IHk]; intros done; cbn [merge];
      try (rewrite rev_append_rev, <- Permutation_rev, ?app_nil_r; reflexivity).
    destruct Qle_bool; [rewrite IHl; apply Permutation_middle|].
    rewrite (IHk (b :: done)), !app_assoc. apply Permutation_middle.
  Qed.

  Lemma push_permutes runs : forall l, Permutation (concat (push l runs)) (l ++ concat runs).
  Proof.
    induction runs as [|[|a k] runs IH]; intros l; [easy..|]. cbn [push concat].
    rewrite IH, merge_permutes, !app_nil_l, app_assoc. apply Permutation_app_tail, Permutation_app_comm.
  Qed.

  Lemma sort_permutes l : Permutation (sort l) l.
  Proof.
    assert (M : forall runs k, Permutation (fold_left (fun all run => merge run all []) runs k)
      (concat runs ++ k)).
    { induction runs as [|r runs IH]; intros k; [easy|]. cbn [fold_left concat].
      rewrite IH, merge_permutes, app_nil_l, app_assoc.
      apply Permutation_app_tail, Permutation_app_comm. }
    assert (P : forall runs, Permutation (concat (fold_left (fun runs a => push [a] runs) l runs))
      (l ++ concat runs)).
    { induction l as [|a l IH]; intros runs; [easy|]. cbn [fold_left]. rewrite IH, push_permutes.
      symmetry. apply Permutation_middle. }
    unfold sort. rewrite M, P. simpl. now rewrite !app_nil_r.
  Qed.
End Sort.

Section Pieces.
  Context {T : Type} {d : T}.
  Implicit Types l : list (Q * (Q -> T)).

  Lemma scan_cons test s f l z : l <> [] ->
    search d test ((s, f) :: l) z = if test z s then f z else search d test l z.
  Proof. now destruct l. Qed.

  Lemma paired_done test : forall l done, paired test l done = rev_append done (paired test l []).
  Proof.
    fix IH 1. intros [|[s f] [|[t g] rest]] done; [reflexivity..|]. cbn [paired].
    now rewrite (IH rest), (IH rest [_]).
  Qed.

  (** A time passes the test at the larger of two ends exactly when it passes at one of them. *)
  Lemma scan_indexed test l z : test = less \/ test = Qle_bool ->
    search d test (indexed test l) z = search d test l z.
  Proof.
    intros Test. assert (Either : forall s t, test z (larger s t) = (test z s || test z t)%bool).
    { intros s t. apply Bool.eq_true_iff_eq. rewrite Bool.orb_true_iff.
      destruct Test as [-> | ->]; rewrite ?less_true, ?le_true, Q2R_larger; unfold Rmax;
        destruct Rle_dec; lra. }
    assert (Once : forall l, search d test (paired test l []) z = search d test l z).
    { fix IH 1. intros [|[s f] [|[t g] rest]]; [reflexivity..|]. generalize (IH rest). clear IH.
      intros IH. cbn [paired]. rewrite paired_done. cbn [rev_append].
      destruct rest as [|c rest]; [easy|].
      rewrite (scan_cons _ s), (scan_cons _ t), scan_cons, Either, IH;
        [now destruct (test z s) | | easy..].
      destruct c, rest as [|[]]; [easy|]. cbn [paired]. now rewrite paired_done. }
    unfold indexed. generalize 40%nat. induction n as [|n IH]; [easy|]. simpl. now rewrite Once.
  Qed.

  Lemma scan_member test l z : l <> [] -> exists s f, In (s, f) l /\ search d test l z = f z.
  Proof.
    induction l as [|[s f] [|c l] IH]; [easy | exists s, f; auto using in_eq|]. intros _.
    rewrite scan_cons by easy. destruct (test z s); [exists s, f; auto using in_eq|].
    destruct IH as (t & g & I & E); [easy|]. exists t, g. auto using in_cons.
  Qed.

  Lemma scan_keeps (P : T -> Prop) test l z : P d -> (forall s f, In (s, f) l -> P (f z)) ->
    P (search d test l z).
  Proof.
    intros D H. destruct l as [|c l]; [easy|].
    destruct (scan_member test (c :: l) z) as (s & f & I & ->); [easy | eauto].
  Qed.
End Pieces.

(* Its rounds would otherwise be unfolded by every tactic that computes. *)
#[global] Opaque indexed.

(** * The order of the atoms does not matter *)

(** A time is listed exactly when its indicator has a positive mean. *)
Lemma same_means_alike A B : proper A -> proper B ->
  (forall f, weighted (reals A) f / sum snd (reals A) = weighted (reals B) f / sum snd (reals B)) ->
    alike A B.
Proof.
  intros HA HB H. split; [extensionality f; unfold discrete; now rewrite H|]. intros z.
  set (f := fun x => if Req_EM_T x z then 1 else 0).
  assert (Mark : forall C, proper C ->
    In z (map fst (reals C)) <-> 0 < weighted (reals C) f / sum snd (reals C)).
  { intros C HC. rewrite <- Rlt_div_r, Rmult_0_l by now apply proper_atoms. destruct HC as [_ P].
    enough (0 <= weighted (reals C) f /\ (In z (map fst (reals C)) <-> 0 < weighted (reals C) f))
      by easy.
    induction C as [|a C IH]; [cbn; lra|]. destruct IH as [N IH]; [auto using in_cons|].
    specialize (P a (in_eq _ _)).
    change (weighted _ f) with (Q2R (snd a) * f (Q2R (fst a)) + weighted (reals C) f).
    cbn [reals map In fst]. fold (reals C). rewrite IH. unfold f at 1 4. destruct Req_EM_T; lra. }
  now rewrite !Mark, H.
Qed.

Lemma alike_score o A B X : alike A B -> score o A X = score o B X \/ o = Expected.
Proof.
  intros [D T]. destruct o; [now right | left..].
  - apply Rle_antisym; (apply worst_le; [apply worst_nonneg|]); intros z Hz; now apply worst_ge, T.
  - change (discrete (reals B) (fun z => z / profit X z) (score Average A X)). now rewrite <- D.
Qed.

Lemma alike_scores o A B X v : alike A B -> scores o A X v <-> scores o B X v.
Proof.
  intros H. unfold scores. destruct (alike_score o A B X H) as [E| ->]; [|simpl; now rewrite (proj1 H)].
  destruct o; simpl in *; unfold worst, average in E; now rewrite ?(proj1 H), ?E.
Qed.

Lemma permuted_alike A B : proper A -> Permutation B A -> proper B /\ alike B A.
Proof.
  intros HA P. assert (HB : proper B).
  { split; [intros ->; now apply HA, Permutation_nil | intros a Ha; now apply HA, (Permutation_in _ P)].
    }
  split; [easy|]. apply same_means_alike; [easy..|]. intros f.
  unfold weighted, reals. now rewrite !sum_map, !(sum_permuted _ _ _ P).
Qed.
