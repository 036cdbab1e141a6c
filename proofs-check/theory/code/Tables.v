(** Sorting and searching long lists, with a stack of logarithmic depth. *)
From Consched Require Export Checker.
Local Open Scope Q_scope.

Definition map_all {A B} (f : A -> B) (l : list A) : list B :=
  rev_append (fold_left (fun r a => f a :: r) l []) [].

Definition keep {A} (test : A -> bool) (l : list A) : list A :=
  fold_left (fun r a => if test a then a :: r else r) l [].

Section Sort.
  Context {T : Type}.
  Notation rows := (list (Q * T)).

  Fixpoint merge (l : rows) : rows -> rows -> rows :=
    fix along k done :=
      match l, k with
      | [], _ => rev_append done k
      | _, [] => rev_append done l
      | a :: l', b :: k' =>
          if Qle_bool (fst a) (fst b) then merge l' k (a :: done) else along k' (b :: done)
      end.

  Fixpoint push (run : rows) (runs : list rows) : list rows :=
    match runs with
    | [] => [run]
    | [] :: rest => run :: rest
    | other :: rest => [] :: push (merge other run []) rest
    end.

  (** A merge sort by the first component. Only that it permutes is proved: a caller that needs the
      order tests it. *)
  Definition sort (l : rows) : rows :=
    fold_left (fun all run => merge run all []) (fold_left (fun runs a => push [a] runs) l []) [].
End Sort.

(** * Functions in pieces *)

Section Pieces.
  Context {T : Type}.
  Variables (nothing : T) (test : Q -> Q -> bool).
  Notation parts := (list (Q * (Q -> T))).

  (** The first piece whose end passes the test applies, or else the last. *)
  Fixpoint search (l : parts) (z : Q) : T :=
    match l with
    | [] => nothing
    | [(_, f)] => f z
    | (s, f) :: rest => if test z s then f z else search rest z
    end.

  Fixpoint paired (l done : parts) : parts :=
    match l with
    | (s, f) :: (t, g) :: rest =>
      paired rest ((larger s t, fun z => if test z s then f z else g z) :: done)
    | _ => rev_append done l
    end.

  (** One piece is left, and applying it is a binary search. *)
  Definition indexed (l : parts) : parts := Nat.iter 40 (fun l => paired l []) l.
End Pieces.

Notation pieces := (list (Q * (Q -> Q))).
Notation scan := (search 0).
