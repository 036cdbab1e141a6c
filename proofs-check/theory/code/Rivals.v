(** That no other phase of a geometric schedule is better.

    Stretch the schedule by a factor in [1, b). A time whose lateness, its ratio to the last finish, is
    below that factor loses a contract, and every other gains. So a rival is no better if the times
    below its factor have enough at stake. Short bounds on the stakes rule out most rivals, and the
    rest are compared with the schedule exactly. *)
From Consched Require Export Cells.
Local Open Scope Q_scope.

Definition lateness (at_time : Q -> cell) (z : Q) : bounds :=
  product (exactly z) (inverse (opens (at_time z))).

Definition gather (o : objective) : Q -> Q -> Q := match o with Worst => larger | _ => add end.

Section Rough.
  Variables (o : objective) (at_time : Q -> cell).

  Definition stake_of (a : Q * Q) : bounds :=
    match o with
    | Expected => product (exactly (snd a)) (opens (at_time (fst a)))
    | Average => product (exactly (snd a)) (lateness at_time (fst a))
    | Worst => lateness at_time (fst a)
    end.

  (** Rows are a lateness and a stake. So far they have latenesses up to [top], and gather [stakes]. *)
  Fixpoint running_stakes (top stakes : Q) (rows : list (Q * Q)) (done : pieces) : pieces :=
    let below x := if less top x then stakes else 0 in
    match rows with
    | [] => rev_append done [(top, below)]
    | (u, w) :: rest => running_stakes (larger top u) (gather o stakes w) rest ((u, below) :: done)
    end.

  (** Whether it is plain that no stretch between two bounds is better. The base is at least b. *)
  Definition ruled_out (A : advice) (b : Q) : bounds -> bool :=
    let scale := two_to (128 - octave (fold_left (fun m a => larger m (snd (stake_of a))) A 0)) in
    let whole := fold_left (fun s a => gather o s (round_up 0 (scale * snd (stake_of a)))) A 0 in
    let row a := (round_up 128 (snd (lateness at_time (fst a))),
      larger 0 (round_down 0 (scale * fst (stake_of a)))) in
    let table := indexed Qle_bool (running_stakes 0 0 (sort (map_all row A)) []) in
    fun stretch =>
      let (lost, hi) := (scan Qle_bool table (fst stretch), snd stretch) in
      Qle_bool hi 1 ||
      match o with
      | Expected => Qle_bool ((hi - 1) * whole * b) (hi * (b - 1) * lost)
      | Average => Qle_bool ((hi - 1) * whole) ((b - 1) * lost)
      | Worst => Qle_bool (hi * whole) (b * lost)
      end.
End Rough.

(** * Exact comparison *)

Definition rephased (g : geometry) (c e : Q) : geometry :=
  {| lanes := lanes g; targets := targets g; radix := radix g; exponent := exponent g;
     factor := c; phase_radix := radix g; phase_exponent := e |}.

(** What an atom adds to the objective, up to a constant factor, as a term q * radix^x. More is
    better. *)
Definition merit (o : objective) (g : geometry) (at_time : Q -> cell) (sign : Q) (a : Q * Q) : Q * Q :=
  let x := height g (step (at_time (fst a))) in
  match o with
  | Expected => (x, sign * snd a * factor g)
  | Average => (- x, - sign * snd a * fst a / factor g)
  | Worst => (- x, - sign * fst a / factor g)
  end.

Definition compared (o : objective) (A : advice) (g h : geometry) (bits : Z) (own other : Q -> cell) :=
  match o with
  | Worst =>
      let later a b := if less (fst (lateness other (fst a))) (fst (lateness other (fst b))) then b
        else a in
      let last := fold_left later A (hd (1, 1) A) in
      let most := lateness other (fst last) in
      let earlier a := Qle_bool (snd (lateness own (fst a))) (fst most) ||
                       affirmed (not_negative (radix g) bits [merit o g own 1 a;
                         merit o h other (-1) last]) in
      if forallb earlier A then Some true
      else if existsb (fun a => less (snd most) (fst (lateness own (fst a)))) A then Some false
        else None
  | _ => not_negative (radix g) bits
           (rev_append (map_all (merit o g own 1) A) (map_all (merit o h other (-1)) A))
  end.

(** The schedule with a finish at c * radix^e is no better. *)
Definition no_better (o : objective) (A : advice) (g : geometry) (c e : Q) : bool :=
  let h := rephased g c e in
  settled (fun bits => match cells g bits A, cells h bits A with
                       | Some own, Some other => compared o A g h bits own other
                       | _, _ => None
                       end).

(** * All phases, and all members of a portfolio *)

Definition with_rough (o : objective) (A : advice) (g : geometry)
                      (rest : (Q -> cell) -> (bounds -> bool) -> bool) : bool :=
  one_radix g &&
  match eventually_known (fun bits => cells g bits A) with
  | Some at_time => rest at_time (ruled_out o at_time A (fst (shortened 128 (base_powers g 256 1))))
  | None => false
  end.

(** Some best schedule finishes at an atom. *)
Definition best_phase (o : objective) (A : advice) (g : geometry) : bool :=
  with_rough o A g (fun at_time out =>
    forallb (fun a => out (shortened 128 (lateness at_time (fst a))) || no_better o A g (fst a) 0) A).

(** Branch and bound over the stretches b^(i/n), for i from [first] to [last]. *)
Fixpoint members_beaten (A : advice) (g : geometry) (out : bounds -> bool) (n : Z)
                        (depth : nat) (first last : Z) : bool :=
  let x i := exponent g * ((i # 1) / (n # 1)) in
  let bits := (64 + Z.log2 n)%Z in
  (last <? first)%Z || out (power_below (radix g) bits (x first), power_above (radix g) bits (x last))
    ||
  if (first =? last)%Z then no_better Expected A g (factor g) (phase_exponent g + x first)
  else match depth with
       | O => false
       | S d => let middle := ((first + last) / 2)%Z in
                members_beaten A g out n d first middle && members_beaten A g out n d (middle + 1) last
       end.

Definition best_of_portfolio (A : advice) (g : geometry) (n : Z) : bool :=
  (0 <? n)%Z && Qeq_bool (factor g) 1 && is_whole (phase_exponent g * (n # 1) / exponent g) &&
  with_rough Expected A g (fun _ out => members_beaten A g out n (Z.to_nat (Z.log2 n + 1)) 1 (n - 1)).
