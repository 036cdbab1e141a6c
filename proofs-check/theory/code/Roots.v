(** Schedules whose phase is an irrational power of two, through rational bounds on that power. *)
From Consched Require Export Radicals.
Local Open Scope Q_scope.

(** 2^lambda times the profit of X(lambda) at the atoms, once the bounds on its phase have no atom
    between them. *)
Fixpoint scaled_profit (A : advice) (lambda : Q) (tries : list Z) : option (Q -> Q) :=
  match tries with
  | [] => None
  | bits :: rest =>
      let (lo, hi) := (power_below 2 bits (- lambda), power_above 2 bits (- lambda)) in
      if forallb (fun a => octave (fst a / lo) =? octave (fst a / hi))%Z A
      then Some (fun z => two_to (octave (z / hi) - 1)) else scaled_profit A lambda rest
  end.

(** * No member of S_n earns more than X(j/n), which earns 2^(-j/n) * [scaled] *)

Section Members.
  Variables (n j : Z) (scaled : Q).

  Let lambda (k : Z) : Q := (k # 1) / (n # 1).
  Let limit (bits : Z) : Q := 4 * power_below 2 bits (- lambda j) * scaled.

  (** Each member from [first] to [last] earns c (top - B) / 4, where c is its phase and B sums the
      stakes of the (phase, stake) pairs in l that lie below c. Gives a bound on c (top - B), and the
      [top] and l that are left once the pairs outside the range are settled. *)
  Definition narrowed (bits first last : Z) (top : Q) (l : advice) : Q * Q * advice :=
    let (lo, hi) := (power_below 2 bits (1 - lambda last), power_above 2 bits (1 - lambda first)) in
    let rest := add top (- total snd (keep (fun a => less (fst a) lo) l)) in
    (hi * rest, rest, keep (fun a => Qle_bool lo (fst a) && less (fst a) hi) l).

  (** Branch and bound. A single member that is too close to call is tried at higher precisions. *)
  Fixpoint none_better (depth : nat) (bits : Z) (most : Q) (first last : Z)
                       (top : Q) (l : advice) : bool :=
    let '(bound, top', l') := narrowed bits first last top l in
    if at_most bound most then true
    else if (first =? last)%Z then
      let close := match l' with [] => at_most bound (most * (1 + two_to (-32))) | _ => true end in
      let beaten more := at_most (fst (fst (narrowed more first last top' l'))) (limit more) in
      (first =? j)%Z || close && existsb beaten precisions
    else match depth with
         | O => false
         | S d => let middle := ((first + last) / 2)%Z in
                  none_better d bits most first middle top' l' &&
                  none_better d bits most (middle + 1) last top' l'
         end.

  Definition best_member (A : advice) : bool :=
    let bits := (64 + Z.log2 n)%Z in
    none_better (Z.to_nat bits) bits (limit bits) 0 (n - 1) (2 * total octave_stake A)
                (map_all (fun a => (phase_of (fst a), octave_stake a)) A).
End Members.
