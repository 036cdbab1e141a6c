(** That no doubling schedule is better, in one pass over the atoms in order of phase; and the
    checker of format 1, which claims no more than that. *)
From Coq Require Export Qabs Qround.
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

(** Decides whether, at each atom's phase m, the stakes of the atoms before it reach [need m]. Exact
    running sums can be very long, so short integers decide all but the near ties. The running sum is
    [stakes] plus the stakes of [pending]. Times [scale] it is at least [low], and the need is at most
    [rough m]. *)
Fixpoint sweep (stake : Q * Q -> Q) (need rough : Q -> Q) (scale : Q)
               (low : Z) (stakes : Q) (pending A : advice) : bool :=
  match A with
  | [] => true
  | a :: rest =>
      let m := phase_of (fst a) in
      let next := sweep stake need rough scale (low + Qfloor (stake a * scale)) in
      if Qle_bool (rough m) (low # 1) then next stakes (a :: pending) rest
      else let exact := add stakes (total stake pending) in
           if at_most (need m) exact then next exact [a] rest else false
  end.

(** The sweep for a need of u + v g(m). *)
Definition stakes_reach (stake : Q * Q -> Q) (u v : Q) (g : Q -> Q) (A : advice) : bool :=
  let scale := two_to (128 - octave (Qabs u)) in
  let high q := (Qfloor (q * scale) + 1)%Z # 1 in
  let (u', v') := (high u, high v) in
  sweep stake (fun m => add u (v * g m)) (fun m => u' + v' * g m) scale 0 0 [] A.

(** The schedule of phase m earns m / 4 * (2 U - B), where U sums [octave_stake] over all atoms and B
    over those of a phase below m. With [phase_stake], its ratios add up to 2 (U + B) / m. *)
Definition octave_stake (a : Q * Q) : Q := snd a * two_to (octave (fst a)).
Definition phase_stake (a : Q * Q) : Q := snd a * phase_of (fst a).

(** The schedule of phase m has worst ratio 4 p / m, where p is the distinct phase before m. *)
Fixpoint no_wider_gap (c previous : Q) (A : advice) : bool :=
  match A with
  | [] => true
  | a :: rest => let m := phase_of (fst a) in
                 if Qle_bool m previous || Qle_bool (c * m) (4 * previous)
                 then no_wider_gap c m rest else false
  end.

(** No phase beats the phase t, whose value is c. The atoms are in order of phase. *)
Definition unbeaten (o : objective) (A : advice) (t c : Q) : bool :=
  match o with
  | Expected =>
      stakes_reach octave_stake (2 * total octave_stake A) (- (4 * weigh A (profit_at t))) Qinv A
  | Worst => no_wider_gap c (phase_of (fst (last A (1, 1))) / 2) A
  | Average => stakes_reach phase_stake (- total phase_stake A) (c * total snd A / 2) (fun m => m) A
  end.

Definition positive_atoms (A : advice) : bool := forallb (fun a => less 0 (fst a) && less 0 (snd a)) A.

Definition check (c : certificate) : verdict :=
  let A := points c in
  if match goal c with Average => true | _ => false end then BadObjective
  else if match A with [] => true | _ => false end then NoAtoms
  else if negb (positive_atoms A) then NotPositive
  else if negb (Qle_bool 1 (phase c) && less (phase c) 2) then BadPhase
  else if negb (rising 1 A) then Unsorted
  else if negb (Qeq_bool (claimed c) (value (goal c) A (phase c))) then WrongValue
  else if unbeaten (goal c) A (phase c) (claimed c) then Accepted else NotOptimal.
