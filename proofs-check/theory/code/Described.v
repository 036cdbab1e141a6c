(** The schedules that a certificate can describe, with their profit and their robustness. *)
From Consched Require Export Cells Roots Slots.
Local Open Scope Q_scope.

Inductive described :=
| Phase (t : Q)
| Lambda (lambda : Q)
| Contracts (l : list Q)
| Continued (r : Q) (l : list Q)
| Geometric (g : geometry)
| Agenda (a : agenda).

Definition well_formed (s : described) : bool :=
  match s with
  | Phase t => less 0 t
  | Lambda lambda => Qle_bool 0 lambda && less lambda 1
  | Contracts l => are_lengths l
  | Continued r l => are_lengths l && can_go_on r l
  | Geometric g => is_geometry g
  | Agenda a => is_agenda a
  end.

(** Gives p and e such that the profit at each atom is p / 2^e. *)
Definition profits (A : advice) (s : described) : option ((Q -> Q) * Q) :=
  match s with
  | Phase t => Some (profit_at t, 0)
  | Lambda lambda => option_map (fun p => (p, lambda)) (scaled_profit A lambda precisions)
  | Contracts l => let table := staircase less (stopping l) in Some (scan less table, 0)
  | Continued r l =>
      let cs := going_on r l in let (table, horizon) := (staircase less cs, fst (last_corner cs)) in
      if forallb (fun a => less (fst a) horizon) A then Some (scan less table, 0) else None
  | Geometric _ => None
  | Agenda a =>
      let (table, known) := (staircase less (agenda_corners a), described_at a) in
      if forallb (fun a => known (fst a)) A then Some (scan less table, 0) else None
  end.

(** Bounds on the profit at each atom. *)
Definition enclosed (A : advice) (s : described) (bits : Z) : option (Q -> bounds) :=
  match s with
  | Geometric g => option_map (fun at_time z => pays (at_time z)) (cells g bits A)
  | _ => option_map (fun '(p, e) => let k := power 2 bits (- e) in fun z => product (exactly (p z)) k)
                    (profits A s)
  end.

Definition has_profit (o : objective) (A : advice) (p : Q -> Q) : bool :=
  match o with Expected => less 0 (weigh A p) | _ => forallb (fun a => less 0 (p (fst a))) A end.

(** Bounds on the robustness. *)
Definition acceleration (s : described) (bits : Z) : option bounds :=
  match s with
  | Phase _ | Lambda _ => Some (exactly 4)
  | Contracts l => Some (exactly (steepest 1 (stopping l)))
  | Continued r l => Some (exactly (steepest 4 (going_on r l)))
  | Geometric g => geometric_robustness g bits
  | Agenda a => let r := agenda_ratio a in if less 0 r then Some (exactly r) else None
  end.
