(** The executable model: consistencies as rationals, straight from their definitions.
    Every loop is a tail call, so the extracted code needs no stack for long lists. *)
From Coq Require Export QArith List.
Export ListNotations.
Local Open Scope Q_scope.

Inductive objective := Expected | Worst | Average.

(** (time, weight) pairs. *)
Definition advice := list (Q * Q).

(** * Arithmetic *)

Definition less (a b : Q) : bool := negb (Qle_bool b a).
Definition larger (a b : Q) : Q := if Qle_bool a b then b else a.

(** a + b over the least common denominator. *)
Definition add (a b : Q) : Q :=
  let g := Z.gcd (QDen a) (QDen b) in
  (Qnum a * (QDen b / g) + Qnum b * (QDen a / g)) # Z.to_pos (QDen a * (QDen b / g)).

(** a <= b, without multiplying across: cheap when two long denominators share most factors. *)
Definition at_most (a b : Q) : bool := Qle_bool 0 (add b (- a)).

(** Partial sums are merged like the carries of a binary counter, so that unlike denominators
    cost quasi-linear time. *)
Fixpoint carry (x : Q) (partial : list (option Q)) : list (option Q) :=
  match partial with
  | [] => [Some x]
  | None :: rest => Some x :: rest
  | Some y :: rest => None :: carry (add x y) rest
  end.

Definition gathered : list (option Q) -> Q :=
  fold_right (fun x s => match x with Some x => add x s | None => s end) 0.

Definition total {A} (f : A -> Q) (l : list A) : Q :=
  gathered (fold_left (fun partial a => carry (f a) partial) l []).

Definition two_to (e : Z) : Q :=
  if (0 <=? e)%Z then Z.shiftl 1 e # 1 else 1 # Z.to_pos (Z.shiftl 1 (- e)).

(** The floor of the binary logarithm. *)
Definition octave (q : Q) : Z :=
  let e := (Z.log2 (Qnum q) - Z.log2 (QDen q))%Z in if Qle_bool (two_to e) q then e else (e - 1)%Z.

Definition phase_of (q : Q) : Q := q / two_to (octave q).

(** * The objectives, for the profit p *)

Definition weigh (A : advice) (f : Q -> Q) : Q := total (fun a => snd a * f (fst a)) A.

Definition ratio (o : objective) (A : advice) (p : Q -> Q) : Q :=
  match o with
  | Expected => weigh A (fun z => z) / weigh A p
  | Worst => fold_left (fun w a => larger w (fst a / p (fst a))) A 0
  | Average => weigh A (fun z => z / p z) / total snd A
  end.

(** * The schedule that finishes a contract at t *)

Definition profit_at (t z : Q) : Q := t * two_to (octave (z / t) - 1).

Definition value (o : objective) (A : advice) (t : Q) : Q := ratio o A (profit_at t).

(** The least value among all 4-robust schedules, by trying each time: quadratic. *)
Definition optimum (o : objective) (A : advice) : Q :=
  fold_left (fun best a => let v := value o A (fst a) in if Qle_bool best v then best else v)
            A (value o A 1).

(** * X(j/n) *)

(** Its profit is a power of two times 2^(-j/n), so the n-th power of its consistency is rational. *)
Definition portfolio_power (A : advice) (n j : Z) : Q :=
  let scaled z := two_to ((octave (z ^ n) + j) / n - 1) in
  ratio Expected A scaled ^ n * two_to j.
