(** The checker of formats 2 and 3: a schedule, some advice, and claims that are each checked alone. *)
From Consched Require Export Attacks Curve Rivals.
Local Open Scope Q_scope.

Inductive claim :=
| Consistency (o : objective) (q e : Q)
| Between (o : objective) (overhead low high : Q)
| Unbounded (o : objective) (overhead : Q)
| Quality (rows : curve) (overhead low high : Q)
| Optimal (o : objective)
| BestMember (n : Z)
| Robustness (low high : Q)
| InClass (first r : Q)
| WorstCase (radius low high : Q) (proof : evidence)
| WorstUnbounded (radius : Q) (proof : evidence).

(** Decides by a lower and an upper bound on the budget at each atom. *)
Definition by_budgets (A : advice) (s : described) (overhead : Q)
                      (decide : (Q -> Q) -> (Q -> Q) -> option bool) : bool :=
  settled (fun bits => match enclosed A s bits with
                       | Some p => decide (fun z => budget_of overhead (fst (p z)))
                                          (fun z => budget_of overhead (snd (p z)))
                       | None => None
                       end).

Definition ratio_between (s : described) (low high : Q) : bool :=
  settled (fun bits => match acceleration s bits with
                       | Some r => lies_between low high (fst r) (snd r)
                       | None => None
                       end).

Definition serves_by (a : agenda) (first : Q) : bool :=
  let horizon := maximum due (unrolled a) in
  less 0 (scan less (staircase less (agenda_corners a)) (if Qle_bool first horizon then first
    else horizon)).

Definition check_claim (A : advice) (s : described) (c : claim) : bool :=
  is_advice A && well_formed s &&
  match c, s with
  | Consistency o q e, _ =>
      match profits A s with
      | Some (p, exponent) => has_profit o A p && Qeq_bool e exponent && Qeq_bool q (ratio o A p)
      | None => false
      end
  | Between o overhead low high, _ =>
      by_budgets A s overhead (fun least most =>
        if has_profit o A least then lies_between low high (ratio o A most) (ratio o A least)
        else if has_profit o A most then None else Some false)
  | Unbounded o overhead, _ =>
      by_budgets A s overhead (fun least most =>
        if has_profit o A least then Some false else if has_profit o A most then None else Some true)
  | Quality rows overhead low high, _ =>
      let (worth, weight) := (quality_at rows, total snd A) in
      let mean budget := weigh A (fun z => worth (budget z)) / weight in
      is_curve rows && by_budgets A s overhead (fun least most =>
        lies_between low high (mean least) (mean most))
  | Optimal o, Geometric g => best_phase o A g
  | BestMember n, Geometric g => best_of_portfolio A g n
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
  | Robustness low high, _ => ratio_between s low high
  | InClass first r, Continued _ l => Qle_bool (hd 0 l) first && ratio_between s 0 r
  | InClass first r, Agenda a =>
      match afterwards a with Ends => false | _ =>
        Qle_bool 0 first && serves_by a first && ratio_between s 0 r end
  | WorstCase radius low high proof, _ =>
      match after_moves A s radius proof with
      | Some (time, gain) => less 0 low && meets s (low * gain) time && capped_by A s radius high proof
      | None => false
      end
  | WorstUnbounded radius proof, _ =>
      match after_moves A s radius proof with Some (_, gain) => Qeq_bool gain 0 | None => false end
  | _, _ => false
  end.
