(** A geometric schedule of any base, on any number of processors and problems. Its finishes cut the
    time into cells, on each of which the profit is constant. *)
From Consched Require Export Radicals.
Local Open Scope Q_scope.

(** The base is [radix]^[exponent], and one finish is at [factor] * [phase_radix]^[phase_exponent]. *)
Record geometry := {
  lanes : nat; targets : nat;
  radix : Q; exponent : Q;
  factor : Q; phase_radix : Q; phase_exponent : Q
}.

Definition is_geometry (g : geometry) : bool :=
  (0 <? lanes g)%nat && (0 <? targets g)%nat && less 1 (radix g) && less 0 (exponent g) &&
  less 0 (factor g) && less 1 (phase_radix g).

(** The finishes are rational multiples of powers of [radix]. The k-th has the exponent [height k]. *)
Definition one_radix (g : geometry) : bool :=
  Qeq_bool (phase_radix g) (radix g) || Qeq_bool (phase_exponent g) 0.
Definition height (g : geometry) (k : Z) : Q := phase_exponent g + (k # 1) * exponent g.

(** The cell from finish number [step] to the next, and the profit on it. *)
Record cell := { step : Z; opens : bounds; closes : bounds; pays : bounds }.

Definition inside (c : cell) (z : Q) : bool := Qle_bool (snd (opens c)) z && less z (fst (closes c)).

(** About the floor of the logarithm of x >= 1 to the base b, and what is left of x. Nothing is proved
    of this guess. *)
Fixpoint level (fuel : nat) (bits : Z) (b x : Q) : Z * Q :=
  match fuel with
  | O => (0%Z, x)
  | S less_fuel =>
      if less x b then (0%Z, x)
      else let (k, y) := level less_fuel bits (round_down bits (b * b)) x in
           if less y b then ((2 * k)%Z, y) else ((2 * k + 1)%Z, round_down bits (y / b))
  end.

Section Cells.
  Variables (g : geometry) (bits : Z).

  Definition per_team (count : nat) : Z := Z.of_nat (count / Nat.gcd (lanes g) (targets g)).

  Definition base_powers : Z -> bounds :=
    let roots := powers (radix g) bits (Qden (exponent g)) in fun k => roots (k * Qnum (exponent g))%Z.

  Definition finishes : Z -> bounds :=
    let (b, t) := (base_powers, power (phase_radix g) bits (phase_exponent g)) in
    fun k => product (exactly (factor g))
                     (if one_radix g && is_whole (height g k) then power (radix g) bits (height g k)
                      else product t (b k)).

  (** The share of its finish time for which a contract runs. *)
  Definition running : bounds := let p := base_powers (- per_team (lanes g)) in (1 - snd p, 1 - fst p).

  Definition geometric_robustness : option bounds :=
    if less 0 (fst running) then Some (product (base_powers (per_team (targets g))) (inverse running))
    else None.

  Definition cell_number : Z -> cell :=
    let '(f, share, turn) := (finishes, running, per_team (targets g)) in
    fun k => {| step := k; opens := f k; closes := f (k + 1)%Z;
                pays := product (f (k + 1 - turn)%Z) share |}.

  Definition cell_near : Q -> cell :=
    let '(numbered, b, t) := (cell_number, snd (base_powers 1), snd (finishes 0)) in
    fun z => let k := if less z t then (- fst (level 40 bits b (t / z)) - 1)%Z
                      else fst (level 40 bits b (z / t)) in
             let c := numbered k in
             if inside c z then c else numbered (if less z (snd (opens c)) then k - 1 else k + 1)%Z.

  (** The cell of each time of A, unless this precision cannot tell. Only cells with a time are
      built. *)
  Definition cells (A : advice) : option (Q -> cell) :=
    let near := cell_near in
    let visit found (a : Q * Q) :=
      if match found with (until, _) :: _ => less (fst a) until | [] => false end then found
      else let c := near (fst a) in (fst (closes c), fun _ : Q => c) :: found in
    let table := indexed less (rev_append (fold_left visit (sort A) []) []) in
    let at_time := search (cell_number 0) less table in
    if less 0 (fst running) && forallb (fun a => inside (at_time (fst a)) (fst a)) A
    then Some at_time else None.
End Cells.
