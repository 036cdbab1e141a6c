(** A list of contracts on several processors and problems, in order of finish, with idle time. *)
From Consched Require Export Corners.
Local Open Scope Q_scope.

(** A contract's processor and problem, counted from 0, its length and its finish. *)
Record slot := { lane : nat; target : nat; span : Q; due : Q }.

(** What follows the list: nothing; min(2x, r x - S) on one processor; or round robin with a base, which
    takes the processors and the problems in these orders again and again. *)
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

(** The contract number j of the rule min(2x, r x - S), after the finish s and the longest length x. *)
Fixpoint in_doubling (r s x : Q) (j : nat) : slot :=
  let a := if Qle_bool (2 * x) (r * x - s) then 2 * x else r * x - s in
  match j with
  | O => {| lane := O; target := O; span := a; due := add s a |}
  | S k => in_doubling r (add s a) (larger x a) k
  end.

Definition no_contract : slot := {| lane := O; target := O; span := 0; due := 0 |}.

Definition later_slot (a : agenda) : nat -> slot :=
  match afterwards a with
  | Ends => fun _ => no_contract
  | Doubles r => in_doubling r (maximum due (slots a)) (maximum span (slots a))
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
  | Doubles r => (lane_count a =? 1)%nat && (target_count a =? 1)%nat &&
                 may_double r (maximum due (slots a)) (maximum span (slots a))
  | Rounds b ps qs => less 1 b && is_order (lane_count a) ps && is_order (target_count a) qs
  end.

(** The list, and its sequel until no later ratio can pass both those so far and [final_ratio]. *)
Definition unrolled (a : agenda) : list slot :=
  let count := match afterwards a with
               | Ends => O | Doubles _ => 1%nat | Rounds _ _ _ => (lane_count a + target_count a)%nat
               end in
  slots a ++ map (later_slot a) (seq 0 count).

Definition final_ratio (a : agenda) : Q :=
  match afterwards a with
  | Ends => 0
  | Doubles _ => 4
  | Rounds b _ _ => let turn count := b ^ Z.of_nat (count / Nat.gcd (lane_count a) (target_count a)) in
                    turn (target_count a) / (1 - / turn (lane_count a))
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
