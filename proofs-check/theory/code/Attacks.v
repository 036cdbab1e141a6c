(** The worst case within a radius: moves that reach it, and a price that bounds it. *)
From Consched Require Export Described Distance.
Local Open Scope Q_scope.

(** The evidence for a worst case. Each move takes a weight from a time to just before another, and
    [drift] is the part of the radius that a vanishing weight spends on going ever farther. [price] is
    what a unit of distance is worth to the adversary. [around] holds the phase of an X(lambda). *)
Record evidence := { moves : list (Q * Q * Q); drift : Q; price : Q; around : Q * Q }.

(** Rational phases on both sides of the schedule's own. *)
Definition bracket (s : described) (proof : evidence) : option (Q * Q) :=
  match s with
  | Phase t => Some (t, t)
  | Lambda lambda =>
      let (lo, hi) := around proof in
      if less 0 lo && existsb (fun bits => Qle_bool lo (power_below 2 bits (1 - lambda)) &&
                                           Qle_bool (power_above 2 bits (1 - lambda)) hi) precisions
      then Some (lo, hi) else None
  | _ => None
  end.

Definition doubling_losses (s : described) (proof : evidence) : option ((Q -> Q) * Q) :=
  match bracket s proof with
  | Some (lo, hi) =>
      if Qeq_bool (drift proof) 0 then Some (fun y => hi * two_to (- octave (lo / y) - 2), 0) else None
  | None => None
  end.

(** The cells of the times of A, and bounds on the robustness. *)
Definition cells_and_ratio (g : geometry) (A : advice) : option ((Q -> cell) * bounds) :=
  eventually_known (fun bits => match cells g bits A, geometric_robustness g bits with
                                | Some at_time, Some r => Some (at_time, r)
                                | _, _ => None
                                end).

Definition geometric_losses (g : geometry) (proof : evidence) : option ((Q -> Q) * Q) :=
  match cells_and_ratio g (map_all (fun m => (snd (fst m), snd m)) (moves proof)) with
  | Some (at_time, r) =>
      let before y := let c := at_time y in
                      if Qle_bool y (fst (opens c)) then snd (opens c) / fst r else snd (pays c) in
      if Qeq_bool (drift proof) 0 then Some (before, 0) else None
  | None => None
  end.

Definition agenda_losses (a : agenda) (proof : evidence) : option ((Q -> Q) * Q) :=
  let (table, known) := (staircase Qle_bool (agenda_corners a), described_at a) in
  let rate := match afterwards a, far_line a with
              | Ends, _ => Some 0
              | _, Some (beta, _) => Some (/ beta)
              | _, None => if Qeq_bool (drift proof) 0 then Some 0 else None
              end in
  if forallb (fun m => known (snd (fst m))) (moves proof)
  then option_map (fun rate => (scan Qle_bool table, rate)) rate else None.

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
  | Geometric g => geometric_losses g proof
  | Agenda a => agenda_losses a proof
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

(** The same for any base. No time y gains more than [slope] * y, since the ratio is at most r. *)
Definition geometric_best (A : advice) (g : geometry) (c price : Q) : option (Q -> Q) :=
  match cells_and_ratio g A with
  | Some (at_time, r) =>
      let slope := larger 0 (1 - c / snd r) in
      let (back, forth) := (add slope price, add slope (- price)) in
      let best z := let (k, toll) := (at_time z, price * z) in
        larger (add z (- c * fst (pays k)))
               (larger (add (back * snd (opens k)) (- toll)) (add (forth * fst (closes k)) toll)) in
      if Qle_bool forth 0 then Some best else None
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
  | Geometric g => geometric_best A g c price
  | Agenda a =>
      let near := on_corners (agenda_corners a) true in
      if Qle_bool 1 price then near else
      match far_line a, near with
      | Some (beta, k), Some best =>
          let slope := 1 - c / beta - price in
          let far := slope * maximum due (unrolled a) + c / beta * k in
          if Qle_bool slope 0 then Some (fun z => larger (best z) (add far (price * z))) else None
      | _, _ => None
      end
  | _ => doubling_best s c proof
  end.

(** Evidence must give its figure exactly, unless it rests on the checker's own enclosures. *)
Definition meets (s : described) : Q -> Q -> bool :=
  match s with Geometric _ => Qle_bool | _ => Qeq_bool end.

Definition capped_by (A : advice) (s : described) (radius c : Q) (proof : evidence) : bool :=
  Qle_bool 0 c && Qle_bool 0 (price proof) &&
  match temptation A s c proof with
  | Some best => meets s (weigh A best) (- (price proof * radius * total snd A))
  | None => false
  end.
