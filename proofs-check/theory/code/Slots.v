(** A list of contracts on several processors and problems, in order of finish, with idle time. *)
From Consched Require Export Corners.
Local Open Scope Q_scope.

(** A contract's processor and problem, counted from 0, its length and its finish. *)
Record slot := { lane : nat; target : nat; span : Q; due : Q }.

(** What follows the list: nothing; min(2x, r x - S) on each processor; or round robin with a base,
    which takes the processors and the problems in these orders again and again. *)
Inductive sequel := Ends | Doubles (r : Q) | Rounds (b : Q) (lane_order target_order : list nat).

Record agenda := { lane_count : nat; target_count : nat; slots : list slot; afterwards : sequel }.

(** * The schedule that an agenda stands for. Meaning.v uses these definitions. *)

Definition maximum (f : slot -> Q) (l : list slot) : Q := fold_right (fun c => larger (f c)) 0 l.

(** The contract number j of round robin. They finish gcd(m, n) at a time, each round b times as late as
    the one before, and each runs since the last finish of its processor. *)
Definition in_rounds (m n : nat) (l : list slot) (b : Q) (lane_order target_order : list nat) : nat ->
  slot :=
  let (last, g) := (maximum due l, Nat.gcd m n) in
  let time j := last * b ^ Z.of_nat (j / g + 1) in
  fun j => let p := nth (j mod m) lane_order O in
           let start := if (j <? m)%nat then maximum due (filter (fun c => lane c =? p)%nat l)
                        else time (j - m)%nat in
           {| lane := p; target := nth (j mod n) target_order O; span := add (time j) (- start); due :=
             time j |}.

(** The last finish and the longest length after k steps of the rule min(2x, r x - S). *)
Fixpoint doubled (r : Q) (start : Q * Q) (k : nat) : Q * Q :=
  match k with
  | O => start
  | S i => let (s, x) := doubled r start i in
           let a := if Qle_bool (2 * x) (r * x - s) then 2 * x else r * x - s in (add s a, a)
  end.

(** The contract number j of that rule, which each of m processors follows for a problem of its own. *)
Definition in_doubling (m : nat) (r : Q) (start : Q * Q) (j : nat) : slot :=
  let c := doubled r start (S (j / m)) in
  {| lane := j mod m; target := j mod m; span := snd c; due := fst c |}.

Definition no_contract : slot := {| lane := O; target := O; span := 0; due := 0 |}.

Definition later_slot (a : agenda) : nat -> slot :=
  match afterwards a with
  | Ends => fun _ => no_contract
  | Doubles r => in_doubling (lane_count a) r (maximum due (slots a), maximum span (slots a))
  | Rounds b ps qs => in_rounds (lane_count a) (target_count a) (slots a) b ps qs
  end.

(** * What is checked of it *)

Fixpoint raised (i : nat) (x : Q) (l : list Q) : list Q :=
  match l, i with
  | [], _ => []
  | y :: rest, O => larger y x :: rest
  | y :: rest, S k => y :: raised k x rest
  end.

(** The finishes do not fall, and each contract starts once its processor is free. *)
Fixpoint fits (m n : nat) (now : Q) (free : list Q) (l : list slot) : bool :=
  match l with
  | [] => true
  | c :: rest =>
      (lane c <? m)%nat && (target c <? n)%nat && less 0 (span c) && Qle_bool now (due c) &&
      Qle_bool (nth (lane c) free 0 + span c) (due c) &&
        fits m n (due c) (raised (lane c) (due c) free) rest
  end.

(** Each number below n stands in the list once. *)
Definition is_order (n : nat) (l : list nat) : bool :=
  let numbers := map Z.of_nat l in
  (length l =? n)%nat && forallb (fun i => existsb (Z.eqb (Z.of_nat i)) numbers) (seq 0 n).

Definition list_fits (a : agenda) : bool :=
  match slots a with [] => false | l =>
    fits (lane_count a) (target_count a) 0 (repeat 0 (lane_count a)) l end.

Definition is_agenda (a : agenda) : bool :=
  list_fits a &&
  match afterwards a with
  | Ends => true
  | Doubles r => (lane_count a =? target_count a)%nat &&
                 may_double r (maximum due (slots a)) (maximum span (slots a))
  | Rounds b ps qs => less 1 b && is_order (lane_count a) ps && is_order (target_count a) qs
  end.

(** The list, and its sequel until no later ratio can pass both those so far and [final_ratio]. *)
Definition unrolled (a : agenda) : list slot :=
  let count := match afterwards a with Ends => O | _ => (lane_count a + target_count a)%nat end in
  slots a ++ map (later_slot a) (seq 0 count).

Definition final_ratio (a : agenda) : Q :=
  match afterwards a with
  | Ends => 0
  | Doubles _ => 4
  | Rounds b _ _ => let turn count := b ^ Z.of_nat (count / Nat.gcd (lane_count a) (target_count a)) in
                    turn (target_count a) / (1 - / turn (lane_count a))
  end.

(** If there is one, the line T = beta * profit + k that bounds the schedule past what is unrolled, and
    that it comes back to just before far finishes. *)
Definition far_line (a : agenda) : option (Q * Q) :=
  let (s, x) := (maximum due (slots a), maximum span (slots a)) in
  match afterwards a with
  | Ends => None
  | Doubles r => if Qle_bool (s + 2 * x) (r * x) then Some (4, s - 2 * x)
                 else if Qeq_bool (s / x * (r - s / x)) r then Some (r, 0) else None
  | Rounds _ _ _ => Some (final_ratio a, 0)
  end.

Definition lowest (l : list Q) : Q := fold_left (fun a b => if Qle_bool a b then a else b) l (hd 0 l).

(** Each finish with the profit just before it, and then the last finish with the profit from it on.
    [longest] has the longest contract so far of each problem. *)
Fixpoint climb (now : Q) (longest : list Q) (l : list slot) : list (Q * Q) :=
  match l with
  | [] => [(now, lowest longest)]
  | c :: rest => (due c, lowest longest) :: climb (due c) (raised (target c) (span c) longest) rest
  end.

Definition agenda_corners (a : agenda) : list (Q * Q) :=
  climb 0 (repeat 0 (target_count a)) (unrolled a).

(** The corners tell the profit at the time z. *)
Definition described_at (a : agenda) : Q -> bool :=
  match afterwards a with
  | Ends => fun _ => true
  | _ => let horizon := maximum due (unrolled a) in fun z => Qle_bool z horizon
  end.

(** The largest ratio where there is a profit. Of equal finishes, only the first has a time before
    it. *)
Fixpoint steepest_from (now most : Q) (cs : list (Q * Q)) : Q :=
  match cs with
  | [] => most
  | (s, p) :: rest =>
      let counts := less 0 p && match rest with [] => true | _ => less now s end in
      steepest_from s (if counts then larger most (s / p) else most) rest
  end.

Definition agenda_ratio (a : agenda) : Q := steepest_from 0 (final_ratio a) (agenda_corners a).
