(** The certificate checker: a fixed number of passes over the atoms. *)
From Coq Require Export Qround.
From Consched Require Export Model.
Local Open Scope Q_scope.

Record certificate := { goal : objective; phase : Q; claimed : Q; points : advice }.

Inductive verdict :=
  Accepted | BadObjective | NoAtoms | NotPositive | BadPhase | Unsorted | WrongValue | NotOptimal.

Fixpoint rising (previous : Q) (A : advice) : bool :=
  match A with
  | [] => true
  | a :: rest => let m := phase_of (fst a) in if Qle_bool previous m then rising m rest else false
  end.

(** The schedule of phase m earns m / 4 * (2 U - B), where U sums [stake] over all atoms and B over
    those of a phase below m. *)
Definition stake (a : Q * Q) : Q := snd a * two_to (octave (fst a)).

(** Exact running sums can be very long, so short integers decide all but the near ties. What is
    left of 2 U is [stakes] less the stakes of [pending]. Times [scale], it is at most [high], and
    the limit is at least [low]. *)
Fixpoint sweep (limit scale : Q) (low high : Z) (stakes : Q) (pending A : advice) : bool :=
  match A with
  | [] => true
  | a :: rest =>
      let m := phase_of (fst a) in
      let next := (high - Qfloor (stake a * scale))%Z in
      if Qle_bool (m * (high # 1)) (low # 1) then sweep limit scale low next stakes (a :: pending) rest
      else let exact := add stakes (- total stake pending) in
           if at_most (m * exact) limit then sweep limit scale low next exact [a] rest else false
  end.

Definition none_earns_more (limit stakes : Q) (A : advice) : bool :=
  let scale := two_to (128 - octave limit) in
  sweep limit scale (Qfloor (limit * scale)) (Qfloor (stakes * scale) + 1) stakes [] A.

(** The schedule of phase m has worst ratio 4 p / m, where p is the distinct phase before m. *)
Fixpoint no_wider_gap (c previous : Q) (A : advice) : bool :=
  match A with
  | [] => true
  | a :: rest => let m := phase_of (fst a) in
                 if Qle_bool m previous || Qle_bool (c * m) (4 * previous)
                 then no_wider_gap c m rest else false
  end.

Definition unbeaten (c : certificate) : bool :=
  let A := points c in
  match goal c with
  | Expected => none_earns_more (4 * total (fun a => snd a * profit_at (phase c) (fst a)) A)
                                (2 * total stake A) A
  | Worst => no_wider_gap (claimed c) (phase_of (fst (last A (1, 1))) / 2) A
  | Average => false
  end.

Definition check (c : certificate) : verdict :=
  let A := points c in
  if match goal c with Average => true | _ => false end then BadObjective
  else if match A with [] => true | _ => false end then NoAtoms
  else if negb (forallb (fun a => less 0 (fst a) && less 0 (snd a)) A) then NotPositive
  else if negb (Qle_bool 1 (phase c) && less (phase c) 2) then BadPhase
  else if negb (rising 1 A) then Unsorted
  else if negb (Qeq_bool (claimed c) (value (goal c) A (phase c))) then WrongValue
  else if unbeaten c then Accepted else NotOptimal.
