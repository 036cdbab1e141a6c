(** What the rational data in code/ stand for, in the terms of Definitions.v. *)
From Coq Require Export Qreals.
From Consched Require Export Claims Definitions.
Open Scope R_scope.

Definition reals (A : advice) : list (R * R) := map (fun a => (Q2R (fst a), Q2R (snd a))) A.

Definition proper (A : advice) : Prop :=
  A <> [] /\ forall a, In a A -> 0 < Q2R (fst a) /\ 0 < Q2R (snd a).

(** The profit function l, or the schedule X, has the value c under the objective o. *)
Definition scores_of (o : objective) (A : advice) (l : R -> R) (c : R) : Prop :=
  match o with
  | Expected => consistency_of (discrete (reals A)) l c
  | Worst => c = worst_of (map fst (reals A)) l
  | Average => c = weighted (reals A) (fun z => z / l z) / sum snd (reals A)
  end.
Definition scores (o : objective) (A : advice) (X : schedule) : R -> Prop := scores_of o A (profit X).

Definition unbeatable (o : objective) (A : advice) (c : R) : Prop :=
  forall Y v, robust 4 Y -> scores o A Y v -> c <= v.

(** Two lists of atoms that differ only in order, in repeated times and in the scale of the weights. *)
Definition alike (A B : advice) : Prop :=
  discrete (reals A) = discrete (reals B) /\
  forall z, In z (map fst (reals A)) <-> In z (map fst (reals B)).

Definition emd_is (A B : advice) (d : R) : Prop :=
  forall eta, emd_within (discrete (reals A)) (discrete (reals B)) eta <-> d <= eta.

(** * The schedules of formats 2 and 3 *)

Definition base_of (g : geometry) : R := Rpower (Q2R (radix g)) (Q2R (exponent g)).
Definition finish_of (g : geometry) : R :=
  Q2R (factor g) * Rpower (Q2R (phase_radix g)) (Q2R (phase_exponent g)).

(** The schedule with the processors, the problems and the base of g, and a finish at t; its profit. *)
Definition cycle_at (g : geometry) (t : R) : timetable := cyclic (lanes g) (targets g) (base_of g) t.
Definition cycle_profit (g : geometry) (t : R) : R -> R := least_served (targets g) (cycle_at g t).

(** The listed contracts, and then those of [later_slot], which code/Slots.v defines. *)
Definition job_of (c : slot) : job :=
  {| processor := lane c; problem := target c; starts := Q2R (due c) - Q2R (span c); ends :=
    Q2R (due c) |}.
Definition slot_number (a : agenda) (i : nat) : slot :=
  nth i (slots a) (later_slot a (i - length (slots a))).
Definition timetable_of (a : agenda) : timetable :=
  fun i => job_of (if (i <? 0)%Z then no_contract else slot_number a (Z.to_nat i)).

Definition profit_of (s : described) : R -> R :=
  match s with
  | Phase t => profit (aligned (Q2R t))
  | Lambda lambda => profit (doubling (Q2R lambda))
  | Contracts l => profit (one_sided (listed (map Q2R l)))
  | Continued r l => profit (one_sided (continued (Q2R r) (map Q2R l)))
  | Geometric g => cycle_profit g (finish_of g)
  | Agenda a => least_served (target_count a) (timetable_of a)
  end.

(** No two contracts overlap on a processor. The other kinds run back to back by definition. *)
Definition can_run (s : described) : Prop :=
  match s with
  | Geometric g => feasible (lanes g) (targets g) (cycle_at g (finish_of g))
  | Agenda a => feasible (lane_count a) (target_count a) (timetable_of a)
  | _ => True
  end.

(** Its ratio is at most q: at all times if it has no first contract, and otherwise from when every
    problem has a result, up to the last finish if there is one. *)
Definition keeps_ratio (s : described) (q : R) : Prop :=
  match s with
  | Phase t => robust q (aligned (Q2R t))
  | Lambda lambda => robust q (doubling (Q2R lambda))
  | Contracts l => robust_list q (map Q2R l)
  | Continued r l => endless q (continued (Q2R r) (map Q2R l))
  | Geometric _ => forall T, 0 < T -> T <= q * profit_of s T
  | Agenda a => 0 <= q /\ forall T, (afterwards a = Ends -> T <= Q2R (maximum due (slots a))) ->
                                    0 < profit_of s T -> T <= q * profit_of s T
  end.

(** * Their claims *)

(** What is left of the profit after the overhead of a contract. *)
Definition budget (overhead : Q) (l : R -> R) (z : R) : R := Rmax (l z - Q2R overhead) 0.

(** The lines between the rows (budget, quality), and the last quality after them. *)
Fixpoint quality (rows : list (R * R)) (x : R) : R :=
  match rows with
  | [] => 0
  | (_, p) :: nil => p
  | (u, p) :: ((v, q) :: _) as rest =>
      if Rlt_dec x v then p + (q - p) * (x - u) / (v - u) else quality rest x
  end.

(** The objective does not divide by a profit of 0. *)
Definition profitable (o : objective) (A : advice) (l : R -> R) : Prop :=
  match o with
  | Expected => 0 < weighted (reals A) l
  | _ => forall a, In a A -> 0 < l (Q2R (fst a))
  end.

(** Some distribution within the radius has E[z] > c E[l]. *)
Definition exceeded (mu : means R) (l : R -> R) (radius c : R) : Prop :=
  exists nu m p, distribution nu /\ emd_within mu nu radius /\
                 nu (fun z => z) m /\ nu l p /\ c * p < m.

(** The profit function l has a value, and none of the family has a lower one. *)
Definition best_of {T} (o : objective) (A : advice) (l : R -> R) (allowed : T -> Prop)
                   (family : T -> R -> R) : Prop :=
  exists v, scores_of o A l v /\ forall k w, allowed k -> scores_of o A (family k) w -> v <= w.

Definition holds (A : advice) (s : described) (c : claim) : Prop :=
  let l := profit_of s in let mu := discrete (reals A) in
  match c, s with
  | Consistency o q e, _ => profitable o A l /\ scores_of o A l (Q2R q * pow2 (Q2R e))
  | Between o overhead low high, _ =>
      profitable o A (budget overhead l) /\
      exists v, scores_of o A (budget overhead l) v /\ Q2R low <= v <= Q2R high
  | Unbounded o overhead, _ => ~ profitable o A (budget overhead l)
  | Quality rows overhead low high, _ =>
      exists v, mu (fun z => quality (reals rows) (budget overhead l z)) v /\ Q2R low <= v <= Q2R high
  | Optimal o, Phase t => robust 4 (aligned (Q2R t)) /\ best_of o A l (robust 4) profit
  | Optimal o, Geometric g => best_of o A l (fun t => 0 < t) (cycle_profit g)
  | BestMember size, Lambda lambda =>
      let n := Z.to_nat size in
      (exists j, (j < n)%nat /\ doubling (Q2R lambda) = portfolio n j) /\
      best_of Expected A l (fun k => k < n)%nat (fun k => profit (portfolio n k))
  | BestMember size, Geometric g =>
      let member k := Rpower (base_of g) (IZR k / IZR size) in
      (exists j, finish_of g = member j) /\
      best_of Expected A l (fun _ => True) (fun k => cycle_profit g (member k))
  | Robustness low high, _ => exists r, Q2R low <= r <= Q2R high /\ forall q, keeps_ratio s q <-> r <= q
  | InClass first r, Continued g x => in_class (Q2R first) (Q2R r) (continued (Q2R g) (map Q2R x))
  | InClass first r, Agenda a => afterwards a <> Ends /\ 0 < l (Q2R first) /\ keeps_ratio s (Q2R r)
  | WorstCase radius low high _, _ =>
      (forall v, 0 <= v < Q2R low -> exceeded mu l (Q2R radius) v) /\
      ~ exceeded mu l (Q2R radius) (Q2R high)
  | WorstUnbounded radius _, _ => forall v, 0 <= v -> exceeded mu l (Q2R radius) v
  | _, _ => False
  end.
