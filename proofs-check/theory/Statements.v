(** What is proved: one theorem for each claim of `consched verify` and for each erratum.
    Numbers in the comments are the paper's. The terms are those of Definitions.v. *)
From Consched Require Import Errata Smoothness Single Geometric Quantiles Soundness.
(* Imported last, so that no name in a proof file can shadow one of theirs. *)
From Consched Require Import Definitions Meaning.

(** Proposition 1. The acceleration ratio of X(lambda) is exactly 4, and a 4-robust schedule is
    some X(lambda), up to the numbering of its contracts. *)
Theorem robustness :
  (forall lambda r, robust r (doubling lambda) <-> 4 <= r) /\
  (forall X, robust 4 X ->
     exists lambda shift, 0 <= lambda < 1 /\ forall i, X i = doubling lambda (i + shift)%Z).
Proof. exact (conj doubling_ratio robust_doubles). Qed.

(** Theorem 3. *)
Theorem portfolio_upper : forall n mu, (0 < n)%nat -> distribution mu -> finite_mean mu ->
  exists j c, (j < n)%nat /\ consistency mu (portfolio n j) c /\ c <= portfolio_bound n.
Proof. exact portfolio_good. Qed.

(** Corollary 4. The bound falls to 4 ln 2, and any n >= 2 / eps comes within eps of it. *)
Theorem portfolio_size :
  (forall m n, (0 < m < n)%nat -> portfolio_bound n < portfolio_bound m) /\
  is_lim_seq portfolio_bound (4 * ln 2) /\
  (forall eps n, 0 < eps -> 2 / eps <= INR n -> (0 < n)%nat /\ portfolio_bound n <= 4 * ln 2 + eps) /\
  (forall eps n mu, 0 < eps -> 2 / eps <= INR n -> distribution mu -> finite_mean mu ->
     exists j c, (j < n)%nat /\ consistency mu (portfolio n j) c /\ c <= 4 * ln 2 + eps).
Proof.
  exact (conj portfolio_bound_falls
           (conj portfolio_bound_limit (conj portfolio_bound_within portfolio_for_epsilon))).
Qed.

(** Theorem 5, corrected: the distribution depends on the collection. *)
Theorem portfolio_lower : forall Xs eps,
  Xs <> [] -> (forall X, In X Xs -> robust 4 X) -> 0 < eps ->
  exists A, atoms A /\ length A = length Xs /\ forall X, In X Xs ->
    exists c, consistency (discrete A) X c /\ pow2 (- eps) * portfolio_bound (length Xs) <= c.
Proof. exact portfolio_defeated. Qed.

(** Theorem 6, with equality. *)
Theorem continuous_lower : forall D X, 0 < D -> robust 4 X -> consistency (hardest D) X (4 * ln 2).
Proof. exact hardest_consistency. Qed.

(** Proposition 7. There is one 4-robust schedule that is 2-consistent for tau, and it is fragile. *)
Theorem fragility :
  (forall tau, 0 < tau -> robust 4 (aligned tau) /\ tau / profit (aligned tau) tau = 2) /\
  (forall X tau, 0 < tau -> robust 4 X -> tau / profit X tau <= 2 ->
     profit X = profit (aligned tau) /\
     (forall eps, 0 < eps < tau -> profit X (tau - eps) <= tau / 4) /\
     filterlim (fun eps => (tau - eps) / profit X (tau - eps)) (at_right 0) (locally 4)).
Proof. exact (conj aligned_exact fragile). Qed.

(** Theorem 8, with the paper's constants. *)
Theorem smoothness : forall D eta nu X c, 0 < D -> 0 <= eta < D / 512 ->
  emd_within (hardest D) nu eta -> robust 4 X -> consistency nu X c ->
  c <= (4 * ln 2 + 2 * eta / D) / (1 - 16 * sqrt (2 * eta / D)).
Proof. exact smooth_as_printed. Qed.

(** Theorem 9. *)
Theorem multi_optimal : forall P, predictions P -> exists tau, In tau P /\ optimal P (aligned tau).
Proof. exact some_aligned_optimal. Qed.

(** Lemma 10, with equality; so the largest gap is optimal. *)
Theorem multi_gap :
  (forall P tau, predictions P -> In tau P -> worst P (aligned tau) = pow2 (2 - gap P tau)) /\
  (forall P tau, predictions P -> In tau P ->
     (forall z, In z P -> gap P z <= gap P tau) -> optimal P (aligned tau)).
Proof. exact (conj worst_by_gap largest_gap_optimal). Qed.

(** Corollary 11, and its tightness. *)
Theorem multi_bound :
  (forall P X, predictions P -> optimal P X -> worst P X <= pow2 (2 - 1 / INR (length P))) /\
  (forall k X, (0 < k)%nat -> robust 4 X -> pow2 (2 - 1 / INR k) <= worst (evenly_spaced k) X) /\
  (forall k X, (0 < k)%nat -> optimal (evenly_spaced k) X ->
     worst (evenly_spaced k) X = pow2 (2 - 1 / INR k)).
Proof. exact (conj optimal_bound (conj evenly_spaced_hard evenly_spaced_exact)). Qed.

(** * Beyond the paper *)

(** Advice on k points: the bound, and its tightness. *)
Theorem atoms_bound_tight :
  (forall A, atoms A -> exists tau c, In tau (map fst A) /\
     consistency (discrete A) (aligned tau) c /\ c <= atoms_bound (length A)) /\
  (forall k, (0 < k)%nat -> exists A, atoms A /\ map fst A = evenly_spaced k /\
     forall X, robust 4 X -> exists c, consistency (discrete A) X c /\ atoms_bound k <= c).
Proof. exact (conj doubling_few_atoms doubling_few_atoms_tight). Qed.

(** Theorem 8 for every radius, with the best factor: any smaller K fails for every schedule at
    every small enough radius. *)
Theorem smoothness_sharp :
  (forall D eta nu X c, 0 < D -> 0 <= eta -> emd_within (hardest D) nu eta ->
     robust 4 X -> consistency nu X c -> c <= 4 * ln 2 * (1 + sqrt (eta / D))) /\
  (forall K, K < 4 * ln 2 -> exists small, 0 < small /\
     forall D eta X, 0 < D -> 0 < eta < small * D -> robust 4 X ->
     exists g c, let nu := moved (hardest D) g in
       distribution nu /\ emd_within (hardest D) nu eta /\
       consistency nu X c /\ 4 * ln 2 + K * sqrt (eta / D) < c).
Proof. exact (conj smooth_sharp smooth_factor_least). Qed.

(** * Schedules with a first contract *)

(** An r-robust list can go on for ever exactly when rho <= zeta2, which rationals can decide, and
    then the rule of [continued] does it. No schedule goes on for ever with r < 4. *)
Theorem continuation :
  (forall r l, 4 <= r -> lengths l -> robust_list r l ->
     let rho := spent (listed l) (length l) / longest (listed l) (length l) in
     ((exists x, begins_with l x /\ endless r x) <-> rho <= zeta2 r) /\
     (rho <= zeta2 r <-> 2 * rho <= r \/ rho ^ 2 - r * rho + r <= 0) /\
     (rho <= zeta2 r -> begins_with l (continued r l) /\ endless r (continued r l))) /\
  (forall r x, endless r x -> 4 <= r).
Proof. exact continuation_holds. Qed.

(** For one time tau, the least ratio c in the class is the minimum along the fastest schedule. It is
    at most zeta1, and tends to zeta1 as tau / T grows. *)
Theorem first_single :
  (forall T r, 0 < T -> 4 <= r -> forall tau, 0 < tau -> exists i, let c := single_ratio T r tau i in
     (forall j, c <= single_ratio T r tau j) /\
     (exists x, in_class T r x /\ c * profit (one_sided x) tau = tau) /\
     (forall x, in_class T r x -> c * profit (one_sided x) tau <= tau) /\ c <= zeta1 r) /\
  (forall r eps, 4 <= r -> 0 < eps -> exists K, forall T tau i,
     0 < T -> K * T <= tau -> zeta1 r - eps <= single_ratio T r tau i).
Proof. exact (conj single_optimum single_approaches). Qed.

(** Under advice that has no time before T, and gives a mean to the time and to the profit of each
    geometric schedule, one of base b is in the class with a consistency of at most
    b^2 ln b / (b - 1)^2. That is 4 ln 2 at b = 2, and least where 2 ln b = b - 1. *)
Theorem geometric_bound :
  (forall b, 1 < b -> forall T r mu m, 0 < T -> b ^ 2 / (b - 1) <= r ->
     expectation (fun z => T <= z) mu -> mu (fun z => z) m ->
     (forall a, 0 < a -> exists p, mu (profit (one_sided (geometric a b))) p) ->
     exists a c, in_class T r (geometric a b) /\ consistency mu (one_sided (geometric a b)) c /\
                 c <= geometric_ratio b) /\
  geometric_ratio 2 = 4 * ln 2 /\
  exists best, 3 <= best <= 4 /\ 2 * ln best = best - 1 /\
               forall b, 1 < b -> geometric_ratio best <= geometric_ratio b.
Proof. exact (conj geometric_good (conj geometric_ratio_2 best_base)). Qed.

(** * Several processors and several problems *)

(** No schedule has a ratio below r, even counting only from some time T0 on. The ratio of X(lambda)
    is exactly r, and its profit is its next finish over r. For m = n = 1 it is the paper's, and
    every schedule of the paper is a timetable. *)
Theorem processors_robustness :
  (forall m n, (0 < m)%nat -> (0 < n)%nat -> let b := parallel_base m n in let r := parallel_ratio m n in
     (forall X rho T0, feasible m n X ->
        (forall T, T0 <= T -> T <= rho * least_served n X T) -> r <= rho) /\
     (forall lambda rho, parallel_robust m n rho (round_robin m n lambda) <-> r <= rho) /\
     (forall lambda i T, let fin k := Rpower b (IZR k + 1 - lambda) in
        fin (i - 1)%Z <= T < fin i -> least_served n (round_robin m n lambda) T = fin i / r)) /\
  parallel_base 1 1 = 2 /\ parallel_ratio 1 1 = 4 /\
  (forall lambda, least_served 1 (round_robin 1 1 lambda) = profit (doubling lambda)) /\
  forall r X, robust r X -> exists Y, parallel_robust 1 1 r Y /\ least_served 1 Y = profit X.
Proof.
  exact (conj (fun m n M N => conj (no_better_ratio m n M N)
                                (conj (robin_ratio m n M N) (robin_next_finish m n M N))) one_processor).
Qed.

(** Whatever an r-robust schedule earns, some one X(lambda) earns too, at every time. *)
Theorem processors_dominance : forall m n, (0 < m)%nat -> (0 < n)%nat ->
  forall X, parallel_robust m n (parallel_ratio m n) X -> exists lambda, 0 <= lambda < 1 /\
    forall T, least_served n X T <= least_served n (round_robin m n lambda) T.
Proof. exact robin_dominates. Qed.

(** Theorem 3, Corollary 4, the corrected Theorem 5 and Theorem 6, in that order, with b and r. *)
Theorem processors_portfolio : forall m n, (0 < m)%nat -> (0 < n)%nat ->
  let b := parallel_base m n in let r := parallel_ratio m n in
  let earned lambda := least_served n (round_robin m n lambda) in
  let bound := portfolio_bound_in b r in let limit := r * ln b / (b - 1) in
  (forall N mu, (0 < N)%nat -> distribution mu -> finite_mean_of mu earned ->
     exists j c, (j < N)%nat /\ consistency_of mu (earned (INR j / INR N)) c /\ c <= bound N) /\
  (forall N N', (0 < N < N')%nat -> bound N' < bound N) /\ is_lim_seq bound limit /\
  (forall Xs x, Xs <> [] -> (forall X, In X Xs -> parallel_robust m n r X) -> 0 < x < 1 ->
     exists A, atoms A /\ length A = length Xs /\ forall X, In X Xs ->
       exists c, consistency_of (discrete A) (least_served n X) c /\ x * bound (length Xs) <= c) /\
  (forall D, 0 < D -> let mu := hardest_in b D in distribution mu /\
     (forall lambda, consistency_of mu (earned lambda) limit) /\
     (forall X c, parallel_robust m n r X -> consistency_of mu (least_served n X) c -> limit <= c)).
Proof.
  intros m n M N. pose (s := parallel m n M N).
  exact (conj (robins_good m n M N) (conj (bound_falls s) (conj (bound_limit s)
           (conj (robins_defeated m n M N) (robin_density m n M N))))).
Qed.

(** On k times, some X(lambda) meets the bound on the worst ratio, and some the bound on the
    consistency. On k evenly spaced times no r-robust schedule does better than either. *)
Theorem processors_multi : forall m n, (0 < m)%nat -> (0 < n)%nat ->
  let b := parallel_base m n in let r := parallel_ratio m n in
  let earned lambda := least_served n (round_robin m n lambda) in
  (forall P, predictions P -> exists lambda, 0 <= lambda < 1 /\
     worst_of P (earned lambda) <= r * Rpower b (- 1 / INR (length P))) /\
  (forall A, atoms A -> exists lambda c, 0 <= lambda < 1 /\
     consistency_of (discrete A) (earned lambda) c /\ c <= atoms_bound_in b r (length A)) /\
  (forall k, (0 < k)%nat -> exists A, atoms A /\ map fst A = evenly_spaced_in b k /\
     forall X, parallel_robust m n r X ->
       r * Rpower b (- 1 / INR k) <= worst_of (evenly_spaced_in b k) (least_served n X) /\
       exists c, consistency_of (discrete A) (least_served n X) c /\ atoms_bound_in b r k <= c).
Proof.
  intros m n M N.
  exact (conj (robin_few_times m n M N) (conj (robin_few_atoms m n M N) (parallel_tight m n M N))).
Qed.

(** * Every measure *)

(** A quantile function with a finite integral meets what the theorems above ask of a distribution,
    and every robust schedule has a consistency under it. In order, the parts serve the paper's
    Theorem 3, [geometric_bound], [processors_portfolio], and Theorem 8: on the line, the EMD is the
    area between two quantile functions. *)
Theorem quantile_distribution : forall q mean, quantile q -> over_unit q mean -> let mu := sampled q in
  distribution mu /\ finite_mean mu /\
  (forall r X, robust r X -> exists c, consistency mu X c) /\
  (forall T, (forall u, 0 < u < 1 -> T <= q u) -> expectation (fun z => T <= z) mu) /\
  (forall x, (forall i, 0 <= x i) -> exists p, mu (profit (one_sided x)) p) /\
  (forall m n, (0 < m)%nat -> (0 < n)%nat ->
     finite_mean_of mu (fun lambda => least_served n (round_robin m n lambda))) /\
  (forall m n r X, parallel_robust m n r X -> exists c, consistency_of mu (least_served n X) c) /\
  (forall D eta, 0 < D -> over_unit (fun u => Rabs (hardest_quantile D u - q u)) eta ->
     emd_within (hardest D) mu eta).
Proof. exact quantile_suffices. Qed.

(** * Errata *)

(** The smallest gap is the wrong one: it breaks Corollary 11. *)
Theorem gap_direction : let P := [100; 101] in
  gap P 101 < gap P 100 /\ worst P (aligned 101) = 400 / 101 /\ pow2 (2 - 1 / 2) < 400 / 101 /\
  worst P (aligned 100) = 101 / 50.
Proof. exact smallest_gap_fails. Qed.

(** Theorem 5 as printed fails for every n and every distribution: some schedule beats the bound,
    and a collection may contain it. *)
Theorem lower_bound_quantifiers : forall n mu, (0 < n)%nat -> distribution mu -> finite_mean mu ->
  exists X c, robust 4 X /\ consistency mu X c /\ c < portfolio_bound n.
Proof. exact no_distribution_defeats_all. Qed.

(** With a first contract, a schedule can be 4-robust and reach a ratio that no bi-infinite one does. *)
Theorem first_contract : let x i := (INR i + 2) * 2 ^ i / 2 in let X := one_sided x in
  map x [0; 1; 2; 3; 4]%nat = [1; 3; 8; 20; 48] /\
  (forall T, finish X 0 <= T -> T <= 4 * profit X T) /\ 12 / profit X 12 = 3 / 2 /\
  forall Y T, robust 4 Y -> 0 < T -> 2 <= T / profit Y T.
Proof. exact first_contract_differs. Qed.

(** * The checker and the model, in the terms of Meaning.v *)

(** Format 1. Acceptance is right, and so are the two rejections that say something of the schedule. *)
Theorem checker : forall c, let X := aligned (Q2R (phase c)) in let v := Q2R (claimed c) in
  match check c with
  | Accepted => proper (points c) /\ robust 4 X /\ finish X 0 = Q2R (phase c) /\
                scores (goal c) (points c) X v /\ unbeatable (goal c) (points c) v
  | WrongValue => ~ scores (goal c) (points c) X v
  | NotOptimal => ~ unbeatable (goal c) (points c) v
  | _ => True
  end.
Proof. exact check_true. Qed.

(** Formats 2 and 3: each claim that is accepted is true, *)
Theorem checked_claim : forall A s c, check_claim A s c = true -> proper A /\ can_run s /\ holds A s c.
Proof. exact claim_true. Qed.

(** and so is a distance. *)
Theorem checked_distance : forall A B d, check_distance A B d = true -> emd_is A B (Q2R d).
Proof. exact distance_true. Qed.

(** Data that is accepted as a certificate's has its times and its distribution. *)
Theorem checked_data : forall A B, same_data A B = true -> alike A B.
Proof. exact same_data_alike. Qed.

(** Each function that the C++ is compared with computes its real-valued definition. *)
Theorem model :
  (forall t z, 0 < Q2R t -> 0 < Q2R z -> Q2R (profit_at t z) = profit (aligned (Q2R t)) (Q2R z)) /\
  (forall o A t, proper A -> 0 < Q2R t -> scores o A (aligned (Q2R t)) (Q2R (value o A t))) /\
  (forall o A, proper A -> (exists X, robust 4 X /\ scores o A X (Q2R (optimum o A))) /\
                           unbeatable o A (Q2R (optimum o A))) /\
  (forall A n j, proper A -> (0 < n)%nat -> exists c, 0 < c /\ scores Expected A (portfolio n j) c /\
     Q2R (portfolio_power A (Z.of_nat n) (Z.of_nat j)) = c ^ n).
Proof. exact (conj Q2R_profit (conj value_scores (conj optimum_least portfolio_power_agrees))). Qed.
