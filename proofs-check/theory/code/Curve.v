(** A quality curve: rows of a budget and a quality, joined by lines, and level after the last. *)
From Consched Require Export Tables.
Local Open Scope Q_scope.

Definition curve := list (Q * Q).

(** The budgets rise, and the qualities never go against the sign. *)
Fixpoint runs_one_way (sign : Q) (rows : curve) : bool :=
  match rows with
  | (u, p) :: ((v, q) :: _) as rest =>
    less u v && Qle_bool (sign * p) (sign * q) && runs_one_way sign rest
  | _ => true
  end.

Definition is_curve (rows : curve) : bool :=
  Qeq_bool (fst (hd (1, 0) rows)) 0 && (runs_one_way 1 rows || runs_one_way (-1) rows).

Fixpoint segments (rows : curve) (done : pieces) : pieces :=
  match rows with
  | [] => rev_append done []
  | (u, p) :: rest =>
      segments rest (match rest with
                     | [] => (u, fun _ => p)
                     | (v, q) :: _ => (v, fun x => add p ((q - p) * (x - u) / (v - u)))
                     end :: done)
  end.

Definition quality_at (rows : curve) : Q -> Q := let table :=
  indexed less (segments rows []) in scan less table.

Definition budget_of (overhead length : Q) : Q := larger (add length (- overhead)) 0.
