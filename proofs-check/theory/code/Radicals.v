(** Rational powers of a rational, through rational bounds. The bounds meet when the exponent is an
    integer, so whatever is rational comes out exact. *)
From Consched Require Export Tables.
Local Open Scope Q_scope.

(** An integer at least [one] * P^(j/n), for 0 <= j < n: each square root takes one bit of j/n. *)
Fixpoint root (P : Q) (bits : nat) (one j n : Z) : Z :=
  (if j =? 0 then one else
   match bits with
   | O => Qceiling (P * (one # 1))
   | S k => Z.sqrt (if 2 * j <? n then one * root P k one (2 * j) n
                    else Qceiling (P * (one * root P k one (2 * j - n) n # 1))) + 1
   end)%Z.

Definition power_above (P : Q) (bits : Z) (x : Q) : Q :=
  let one := Z.max 1 (Z.shiftl 1 bits) in
  P ^ (Qnum x / QDen x) * ((root P (Z.to_nat bits) one (Qnum x mod QDen x) (QDen x) # 1) / (one # 1)).

Definition power_below (P : Q) (bits : Z) (x : Q) : Q := / power_above P bits (- x).

(** * Bounds on positive numbers *)

Notation bounds := (Q * Q)%type.

Definition exactly (q : Q) : bounds := (q, q).
Definition product (a b : bounds) : bounds := (fst a * fst b, snd a * snd b).
Definition inverse (a : bounds) : bounds := (/ snd a, / fst a).

Definition round_down (bits : Z) (q : Q) : Q :=
  let one := Z.to_pos (Z.shiftl 1 bits) in Qfloor (q * (Zpos one # 1)) # one.
Definition round_up (bits : Z) (q : Q) : Q := - round_down bits (- q).

(** Shorter bounds on a number that is at least 1. *)
Definition shortened (bits : Z) (a : bounds) : bounds :=
  (larger 1 (round_down bits (fst a)), round_up bits (snd a)).

Definition is_whole (x : Q) : bool := (Qnum x mod QDen x =? 0)%Z.

Definition power (P : Q) (bits : Z) (x : Q) : bounds :=
  if is_whole x then exactly (P ^ Qfloor x) else (power_below P bits x, power_above P bits x).

(** P^(j/d) for many j, from one root. *)
Definition powers (P : Q) (bits : Z) (d : positive) : Z -> bounds :=
  let unit := power P bits (1 # d) in
  fun j => product (exactly (P ^ (j / Zpos d)))
                   match (j mod Zpos d)%Z with
                   | Zpos p => pow_pos (fun a b => shortened bits (product a b)) unit p
                   | _ => exactly 1
                   end.

(** * Deciding at rising precision *)

Definition precisions : list Z := [64; 256; 1024; 4096; 16384]%Z.

Fixpoint first_answer {T} (attempt : Z -> option T) (tries : list Z) : option T :=
  match tries with
  | [] => None
  | bits :: rest => match attempt bits with None => first_answer attempt rest | answer => answer end
  end.

(** Enclosures are written with more than 64 bits, so that precision is not worth a pass. *)
Definition eventually_known {T} (attempt : Z -> option T) : option T :=
  first_answer attempt (tl precisions).

Definition affirmed (answer : option bool) : bool :=
  match answer with Some true => true | _ => false end.
Definition settled (attempt : Z -> option bool) : bool := affirmed (eventually_known attempt).

(** Whether a number between u and v lies between [low] and [high]. *)
Definition lies_between (low high u v : Q) : option bool :=
  if Qle_bool low u && Qle_bool low v && Qle_bool u high && Qle_bool v high then Some true
  else if less u low && less v low || less high u && less high v then Some false else None.

(** * The sign of a sum of terms q P^x, each given as (x, q)

    Terms whose exponents differ by an integer are added exactly. Unless P is a perfect power, what is
    left is linearly independent, so a sum of 0 has no term left and is found to be 0. *)

Definition collect (found : list (Q * Q)) (term : Q * Q) : list (Q * Q) :=
  match found with
  | (x, q) :: rest => if Qeq_bool x (fst term) then (x, add q (snd term)) :: rest else term :: found
  | [] => [term]
  end.

Definition collected (P : Q) (terms : list (Q * Q)) : list (Q * Q) :=
  let reduced t := let e := Qfloor (fst t) in (fst t - (e # 1), snd t * P ^ e) in
  fold_left collect (sort (map_all reduced terms)) [].

Definition term_below (P : Q) (bits : Z) (x q : Q) : Q :=
  if Qeq_bool q 0 then 0 else let p := power P bits x in q * if less 0 q then fst p else snd p.

Definition not_negative (P : Q) (bits : Z) (terms : list (Q * Q)) : option bool :=
  let l := collected P terms in
  if Qle_bool 0 (total (fun t => term_below P bits (fst t) (snd t)) l) then Some true
  else if less 0 (total (fun t => term_below P bits (fst t) (- snd t)) l) then Some false else None.
