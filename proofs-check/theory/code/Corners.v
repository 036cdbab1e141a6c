(** A list of contracts as the corners of its staircase: each finish time, with the profit just
    before it. *)
From Consched Require Export Tables.
Local Open Scope Q_scope.

(** The last corner is that of one more contract, whose length [next] gives. *)
Fixpoint corners (next : Q -> Q -> Q) (s m : Q) (l : list Q) : list (Q * Q) :=
  match l with
  | [] => [(add s (next s m), m)]
  | a :: rest => let t := add s a in (t, m) :: corners next t (larger m a) rest
  end.

Definition stopping (l : list Q) := corners (fun _ _ => 0) 0 0 l.
Definition going_on (r : Q) (l : list Q) :=
  corners (fun s m => if Qle_bool (2 * m) (r * m - s) then 2 * m else r * m - s) 0 0 l.

Definition last_corner (cs : list (Q * Q)) : Q * Q := last cs (0, 0).

Definition are_lengths (l : list Q) : bool := match l with [] => false | _ => forallb (less 0) l end.

(** The rule can go on for ever after the finish s and the longest length m. *)
Definition may_double (r s m : Q) : bool :=
  let rho := s / m in Qle_bool 4 r && (Qle_bool (2 * rho) r || Qle_bool (rho * rho - r * rho + r) 0).

Definition can_go_on (r : Q) (l : list Q) : bool := let (s, m) :=
  last_corner (stopping l) in may_double r s m.

(** If the lengths after the list grow by a constant factor, the limit of their ratios. *)
Definition steady_ratio (r : Q) (l : list Q) : option Q :=
  let (s, m) := last_corner (stopping l) in
  if Qle_bool (s + 2 * m) (r * m) then Some 4
  else if Qeq_bool (s / m * (r - s / m)) r then Some r else None.

(** With [less], the profit at a time. With [Qle_bool], the profit just before it. *)
Definition staircase (test : Q -> Q -> bool) (cs : list (Q * Q)) : pieces :=
  indexed test (map (fun c => (fst c, fun _ => snd c)) cs).

Definition steepest (floor : Q) (cs : list (Q * Q)) : Q :=
  fold_left (fun w c => larger w (fst c / snd c)) (tl cs) floor.

(** * The best corner for a time z to move to

    A move to the corner (s, m) is worth s - c m - price * |s - z|. Whether z lies before or after s
    changes only the sign of price * z, so running maxima from both ends serve all z. *)
Section Envelope.
  Variables c price : Q.

  Definition worth (sign : Q) (k : Q * Q) : Q := add ((1 + sign * price) * fst k) (- (c * snd k)).

  Fixpoint ahead (cs : list (Q * Q)) : list Q :=
    match cs with
    | [] => []
    | k :: rest => let later := ahead rest in larger (worth (-1) k) (hd (worth (-1) k) later) :: later
    end.

  Fixpoint envelope (behind : Q) (cs : list (Q * Q)) (later : list Q) : pieces :=
    match cs, later with
    | k :: rest, b :: further =>
        (fst k, fun z => let toll := price * z in larger (add behind (- toll)) (add b toll))
        :: envelope (larger behind (worth 1 k)) rest further
    | _, _ => [(0, fun z => add behind (- (price * z)))]
    end.

  Definition best_corner (cs : list (Q * Q)) : pieces := indexed less (envelope 0 cs (ahead cs)).
End Envelope.
