(** What the rational data of Model.v and Checker.v stand for, in the terms of Definitions.v. *)
From Coq Require Export Qreals.
From Consched Require Export Checker Definitions.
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
