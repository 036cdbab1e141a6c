(** The checker of format 2: a schedule, some advice, and claims that are each checked alone. *)
From Consched Require Export Corners Distance Roots.
Local Open Scope Q_scope.

Inductive described :=
| Phase (t : Q)
| Lambda (lambda : Q)
| Contracts (l : list Q)
| Continued (r : Q) (l : list Q).

(** The evidence for a worst case. Each move takes a weight from a time to just before another, and
    [drift] is the part of the radius that a vanishing weight spends on going ever farther. [price] is
    what a unit of distance is worth to the adversary. [around] holds the phase of an X(lambda). *)
Record evidence := { moves : list (Q * Q * Q); drift : Q; price : Q; around : Q * Q }.

Inductive claim :=
| Consistency (o : objective) (q e : Q)
| Unbounded (o : objective)
| Optimal (o : objective)
| BestMember (n : Z)
| Robustness (r : Q)
| InClass (first r : Q)
| WorstCase (radius low high : Q) (proof : evidence)
| WorstUnbounded (radius : Q) (proof : evidence).

Definition well_formed (s : described) : bool :=
  match s with
  | Phase t => less 0 t
  | Lambda lambda => Qle_bool 0 lambda && less lambda 1
  | Contracts l => are_lengths l
  | Continued r l => are_lengths l && can_go_on r l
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
  end.

Definition has_profit (o : objective) (A : advice) (p : Q -> Q) : bool :=
  match o with Expected => less 0 (weigh A p) | _ => forallb (fun a => less 0 (p (fst a))) A end.

Definition acceleration (s : described) : Q :=
  match s with
  | Contracts l => steepest 1 (stopping l)
  | Continued r l => steepest 4 (going_on r l)
  | _ => 4
  end.

(** * The worst case within a radius *)

(** Rational phases on both sides of the schedule's own. *)
Definition bracket (s : described) (proof : evidence) : option (Q * Q) :=
  match s with
  | Phase t => Some (t, t)
  | Lambda lambda =>
      let (lo, hi) := around proof in
      if less 0 lo && existsb (fun bits => Qle_bool lo (power_below bits (1 - lambda)) &&
                                           Qle_bool (power_above bits (1 - lambda)) hi) precisions
      then Some (lo, hi) else None
  | _ => None
  end.

Definition doubling_losses (s : described) (proof : evidence) : option ((Q -> Q) * Q) :=
  match bracket s proof with
  | Some (lo, hi) =>
      if Qeq_bool (drift proof) 0 then Some (fun y => hi * two_to (- octave (lo / y) - 2), 0) else None
  | None => None
  end.

(** A bound on the profit before each move's goal, and the profit of a unit of drift. *)
Definition losses (s : described) (proof : evidence) : option ((Q -> Q) * Q) :=
  match s with
  | Contracts l => let table := staircase Qle_bool (stopping l) in Some (scan Qle_bool table, 0)
  | Continued r l =>
      let cs := going_on r l in let (table, horizon) := (staircase Qle_bool cs, fst (last_corner cs)) in
      if forallb (fun m => Qle_bool (snd (fst m)) horizon) (moves proof)
      then if Qeq_bool (drift proof) 0 then Some (scan Qle_bool table, 0)
           else option_map (fun ratio => (scan Qle_bool table, / ratio)) (steady_ratio r l)
      else None
  | _ => doubling_losses s proof
  end.

(** The mean time and the mean profit after the moves, if they start from A and fit the radius. *)
Definition after_moves (A : advice) (s : described) (radius : Q) (proof : evidence) : option (Q * Q) :=
  let M := moves proof in let weight := total snd M in
  let mean f := total (fun m => snd m * f (fst (fst m)) (snd (fst m))) M / weight in
  if less 0 radius && Qle_bool 0 (drift proof) && forallb (fun m => less 0 (snd (fst m))) M &&
     same_data (map_all (fun m => (fst (fst m), snd m)) M) A &&
     Qle_bool (mean (fun z y => Qabs (add z (- y))) + drift proof) radius
  then match losses s proof with
       | Some (before, rate) =>
           let time := mean (fun _ y => y) + drift proof in
           if less 0 time then Some (time, mean (fun _ y => before y) + drift proof * rate) else None
       | None => None
       end
  else None.

(** A time of profit p stays, or goes back to the finish 2 p, or forth to the finish 4 p. *)
Definition doubling_best (s : described) (c : Q) (proof : evidence) : option (Q -> Q) :=
  match bracket s proof with
  | Some (lo, hi) =>
      let (c, price) := (c * lo / hi, price proof) in
      let (back, forth) := (add (2 + 2 * price) (- (c / 2)), add (4 - 4 * price) (- c)) in
      let best z := let (p, toll) := (profit_at hi z, price * z) in
        larger (add z (- c * p)) (larger (add (back * p) (- toll)) (add (forth * p) toll)) in
      if Qle_bool c 4 && Qle_bool forth 0 then Some best else None
  | None => None
  end.

(** For each atom z, a bound over all y on y - c * profit y - price * |y - z|. The conditions on the
    price keep far moves from paying. *)
Definition temptation (A : advice) (s : described) (c : Q) (proof : evidence) : option (Q -> Q) :=
  let price := price proof in
  let on_corners cs (far_is_dear : bool) :=
    let table := best_corner c price cs in
    match profits A s with
    | Some (p, _) =>
        if far_is_dear then Some (fun z => larger (add z (- (c * p z))) (scan less table z)) else None
    | None => None
    end in
  match s with
  | Contracts l => on_corners (stopping l) (Qle_bool 1 price)
  | Continued r l =>
      on_corners (going_on r l)
        (Qle_bool 1 price ||
         match steady_ratio r l with Some ratio => Qle_bool ((1 - price) * ratio) c | None => false end)
  | _ => doubling_best s c proof
  end.

Definition capped_by (A : advice) (s : described) (radius c : Q) (proof : evidence) : bool :=
  Qle_bool 0 c && Qle_bool 0 (price proof) &&
  match temptation A s c proof with
  | Some best => Qeq_bool (weigh A best) (- (price proof * radius * total snd A))
  | None => false
  end.

(** * Claims *)

Definition check_claim (A : advice) (s : described) (c : claim) : bool :=
  is_advice A && well_formed s &&
  match c, s with
  | Consistency o q e, _ =>
      match profits A s with
      | Some (p, exponent) => has_profit o A p && Qeq_bool e exponent && Qeq_bool q (ratio o A p)
      | None => false
      end
  | Unbounded o, _ => match profits A s with Some (p, _) => negb (has_profit o A p) | None => false end
  | Optimal o, Phase t =>
      let B := map_all snd (sort (map_all (fun a => (phase_of (fst a), a)) A)) in
      rising 1 B && unbeaten o B t (value o B t)
  | BestMember n, Lambda lambda =>
      let j := Qfloor (lambda * (n # 1)) in
      (0 <=? j)%Z && (j <? n)%Z && Qeq_bool (lambda * (n # 1)) (j # 1) &&
      match scaled_profit A lambda precisions with
      | Some p => best_member n j (weigh A p) A
      | None => false
      end
  | Robustness r, _ => Qeq_bool r (acceleration s)
  | InClass first r, Continued _ l => Qle_bool (hd 0 l) first && Qle_bool (acceleration s) r
  | WorstCase radius low high proof, _ =>
      match after_moves A s radius proof with
      | Some (time, gain) => less 0 low && Qeq_bool time (low * gain) && capped_by A s radius high proof
      | None => false
      end
  | WorstUnbounded radius proof, _ =>
      match after_moves A s radius proof with Some (_, gain) => Qeq_bool gain 0 | None => false end
  | _, _ => false
  end.
