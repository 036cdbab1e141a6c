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

(** The first piece whose end passes the test applies, or else the last. *)
Notation pieces := (list (Q * (Q -> Q))).

Fixpoint scan (test : Q -> Q -> bool) (l : pieces) (z : Q) : Q :=
  match l with
  | [] => 0
  | [(_, f)] => f z
  | (s, f) :: rest => if test z s then f z else scan test rest z
  end.

Fixpoint paired (test : Q -> Q -> bool) (l : pieces) : pieces :=
  match l with
  | (s, f) :: (t, g) :: rest => (larger s t, fun z => if test z s then f z else g z) :: paired test rest
  | _ => l
  end.

Fixpoint joined (test : Q -> Q -> bool) (rounds : nat) (l : pieces) : pieces :=
  match rounds with O => l | S k => joined test k (paired test l) end.

(** One piece is left, and applying it is a binary search. *)
Definition indexed (test : Q -> Q -> bool) (l : pieces) : pieces := joined test (length l) l.
