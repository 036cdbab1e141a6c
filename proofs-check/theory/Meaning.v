(** What the rational data in code/ stand for, in the terms of Definitions.v. *)
From Coq Require Export Qreals.
From Consched Require Export Claims Definitions.
Open Scope R_scope.

Definition reals (A : advice) : list (R * R) := map (fun a => (Q2R (fst a), Q2R (snd a))) A.

Definition proper (A : advice) : Prop :=
  A <> [] /\ forall a, In a A -> 0 < Q2R (fst a) /\ 0 < Q2R (snd a).

(** The schedule X has the value c under the objective o. *)
Definition scores (o : objective) (A : advice) (X : schedule) (c : R) : Prop :=
  match o with
  | Expected => consistency (discrete (reals A)) X c
  | Worst => c = worst (map fst (reals A)) X
  | Average => c = average (reals A) X
  end.

Definition unbeatable (o : objective) (A : advice) (c : R) : Prop :=
  forall Y v, robust 4 Y -> scores o A Y v -> c <= v.

(** Two lists of atoms that differ only in order, in repeated times and in the scale of the weights. *)
Definition alike (A B : advice) : Prop :=
  discrete (reals A) = discrete (reals B) /\
  forall z, In z (map fst (reals A)) <-> In z (map fst (reals B)).

Definition emd_is (A B : advice) (d : R) : Prop :=
  forall eta, emd_within (discrete (reals A)) (discrete (reals B)) eta <-> d <= eta.

(** * Format 2 *)

Definition schedule_of (s : described) : schedule :=
  match s with
  | Phase t => aligned (Q2R t)
  | Lambda lambda => doubling (Q2R lambda)
  | Contracts l => one_sided (listed (map Q2R l))
  | Continued r l => one_sided (continued (Q2R r) (map Q2R l))
  end.

(** Its ratio is at most q: at all times, from its first finish to its last, or from its first on. *)
Definition keeps_ratio (s : described) (q : R) : Prop :=
  match s with
  | Contracts l => robust_list q (map Q2R l)
  | Continued r l => endless q (continued (Q2R r) (map Q2R l))
  | _ => robust q (schedule_of s)
  end.

(** The objective does not divide by a profit of 0. *)
Definition profitable (o : objective) (A : advice) (X : schedule) : Prop :=
  match o with
  | Expected => 0 < weighted (reals A) (profit X)
  | _ => forall a, In a A -> 0 < profit X (Q2R (fst a))
  end.

(** Some distribution within the radius has E[z] > c E[profit]. *)
Definition exceeded (mu : means R) (X : schedule) (radius c : R) : Prop :=
  exists nu m p, distribution nu /\ emd_within mu nu radius /\
                 nu (fun z => z) m /\ nu (profit X) p /\ c * p < m.

Definition holds (A : advice) (s : described) (c : claim) : Prop :=
  let X := schedule_of s in let mu := discrete (reals A) in
  match c with
  | Consistency o q e => profitable o A X /\ scores o A X (Q2R q * pow2 (Q2R e))
  | Unbounded o => ~ profitable o A X
  | Optimal o => robust 4 X /\ exists v, scores o A X v /\ unbeatable o A v
  | BestMember size =>
      let n := Z.to_nat size in
      exists j v, (j < n)%nat /\ X = portfolio n j /\ consistency mu X v /\
                  forall k w, (k < n)%nat -> consistency mu (portfolio n k) w -> v <= w
  | Robustness r => forall q, keeps_ratio s q <-> Q2R r <= q
  | InClass first r => exists x, X = one_sided x /\ in_class (Q2R first) (Q2R r) x
  | WorstCase radius low high _ =>
      (forall v, 0 <= v < Q2R low -> exceeded mu X (Q2R radius) v) /\
      ~ exceeded mu X (Q2R radius) (Q2R high)
  | WorstUnbounded radius _ => forall v, 0 <= v -> exceeded mu X (Q2R radius) v
  end.
