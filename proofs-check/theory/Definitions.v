(** The model of "Contract Scheduling with Distributional and Multiple Advice".
    Statements.v uses these definitions and those of the libraries, nothing else. *)
From Coq Require Export Reals List.
From Coquelicot Require Export Coquelicot.
Export ListNotations.
Open Scope R_scope.

Definition pow2 (x : R) : R := Rpower 2 x.
Definition log2 (x : R) : R := ln x / ln 2.
Definition sum {A} (f : A -> R) (l : list A) : R := fold_right (fun a s => f a + s) 0 l.

(** * Schedules *)

(** The length of each contract. Lengths need not increase. *)
Definition schedule := Z -> R.

Definition finish (X : schedule) (i : Z) : R := Series (fun k => X (i - Z.of_nat k)%Z).

Definition bi_infinite (X : schedule) : Prop :=
  forall i, 0 < X i /\ ex_series (fun k => X (i - Z.of_nat k)%Z).

(** The longest contract complete at time T, or 0 when there is none. *)
Definition profit (X : schedule) (T : R) : R :=
  real (Lub_Rbar (fun x => exists i, x = X i /\ finish X i <= T)).

(** The acceleration ratio, sup T / profit, is at most r. *)
Definition robust (r : R) (X : schedule) : Prop :=
  bi_infinite X /\ forall T, 0 < T -> T <= r * profit X T.

(** X(lambda); the member j of S_n; the doubling schedule whose contract 0 ends at tau. *)
Definition doubling (lambda : R) : schedule := fun i => pow2 (IZR i - lambda).
Definition portfolio (n j : nat) : schedule := doubling (INR j / INR n).
Definition aligned (tau : R) : schedule := doubling (1 - log2 tau).

(** A schedule that has a first contract: those before it have length 0. *)
Definition one_sided (x : nat -> R) : schedule := fun i => if (i <? 0)%Z then 0 else x (Z.to_nat i).

Definition portfolio_bound (n : nat) : R := 4 * INR n * (pow2 (1 / INR n) - 1).
Definition atoms_bound (k : nat) : R := 4 * INR k * (1 - pow2 (- 1 / INR k)).

(** * Distributional advice *)

(** [E f m] reads "f is integrable, with mean m". The integral against any probability
    measure carried by [support] obeys these four laws. *)
Definition means (A : Type) := (A -> R) -> R -> Prop.

Record expectation {A} (support : A -> Prop) (E : means A) : Prop := {
  mean_const : forall c, E (fun _ => c) c;
  mean_plus : forall f g a b, E f a -> E g b -> E (fun x => f x + g x) (a + b);
  mean_scale : forall c f a, E f a -> E (fun x => c * f x) (c * a);
  mean_le : forall f g a b, E f a -> E g b -> (forall x, support x -> f x <= g x) -> a <= b
}.

Definition distribution (mu : means R) : Prop := expectation (fun z => 0 < z) mu.

(** c = E[z] / E[l], for a profit function l, both means being finite. *)
Definition consistency_of (mu : means R) (l : R -> R) (c : R) : Prop :=
  exists m p, mu (fun z => z) m /\ mu l p /\ 0 < p /\ c = m / p.
Definition consistency (mu : means R) (X : schedule) : R -> Prop := consistency_of mu (profit X).

(** The mean time is finite and positive, and each profit function of a family has a mean. *)
Definition finite_mean_of (mu : means R) (family : R -> R -> R) : Prop :=
  (exists m, mu (fun z => z) m /\ 0 < m) /\ forall lambda, exists p, mu (family lambda) p.
Definition finite_mean (mu : means R) : Prop :=
  finite_mean_of mu (fun lambda => profit (doubling lambda)).

(** Finite distributions: (time, weight) pairs, whose weights need not add up to 1. *)
Definition atoms (A : list (R * R)) : Prop :=
  (forall a, In a A -> 0 < fst a /\ 0 <= snd a) /\ 0 < sum snd A.
Definition weighted (A : list (R * R)) (f : R -> R) : R := sum (fun a => snd a * f (fst a)) A.
Definition discrete (A : list (R * R)) : means R := fun f m => m = weighted A f / sum snd A.

(** The mean of the ratios, where consistency is the ratio of the means. *)
Definition average (A : list (R * R)) (X : schedule) : R :=
  weighted A (fun z => z / profit X z) / sum snd A.

(** mu_D, by the Riemann integral. *)
Definition hardest (D : R) : means R :=
  fun f m => is_RInt (fun z => f z * (2 * D / z ^ 2)) D (2 * D) m.

(** Every probability measure on (0, oo) is the law of q(U), where q is its quantile function and
    U is uniform on (0, 1). The mean of f is then the improper Riemann integral of f (q u). *)
Definition quantile (q : R -> R) : Prop := forall u v, 0 < u <= v -> v < 1 -> 0 < q u <= q v.
Definition over_unit (f : R -> R) (m : R) : Prop := is_RInt_gen f (at_right 0) (at_left 1) m.
Definition sampled {A} (q : R -> A) : means A := fun f => over_unit (fun u => f (q u)).

(** The quantile function of mu_D. *)
Definition hardest_quantile (D u : R) : R := 2 * D / (2 - u).

(** The distribution of g(x), for x drawn from mu. *)
Definition moved (mu : means R) (g : R -> R) : means R := fun f => mu (fun x => f (g x)).

Definition coupling (mu nu : means R) (pi : means (R * R)) : Prop :=
  expectation (fun p => 0 < fst p /\ 0 < snd p) pi /\
  (forall f m, mu f m -> pi (fun p => f (fst p)) m) /\
  (forall f m, nu f m -> pi (fun p => f (snd p)) m).

(** EMD(mu, nu) <= eta. The infimum over couplings need not be attained. *)
Definition emd_within (mu nu : means R) (eta : R) : Prop :=
  forall bound, eta < bound -> exists pi cost,
    coupling mu nu pi /\ pi (fun p => Rabs (fst p - snd p)) cost /\ cost <= bound.

(** * Multiple advice *)

Definition predictions (P : list R) : Prop := P <> [] /\ forall tau, In tau P -> 0 < tau.

Definition worst_of (P : list R) (l : R -> R) : R := fold_right Rmax 0 (map (fun tau => tau / l tau) P).
Definition worst (P : list R) (X : schedule) : R := worst_of P (profit X).

Definition optimal (P : list R) (X : schedule) : Prop :=
  robust 4 X /\ forall Y, robust 4 Y -> worst P X <= worst P Y.

(** Times lie on a circle of length 1, at the fractional part of their logarithm. The arc
    from sigma forward to tau is in (0, 1]: a full turn when they coincide. [gap] is D_j. *)
Definition arc (sigma tau : R) : R := 1 - frac_part (log2 sigma - log2 tau).
Definition gap (P : list R) (tau : R) : R := fold_right Rmin 1 (map (fun s => arc s tau) P).

Definition evenly_spaced (k : nat) : list R := map (fun j => pow2 (INR j / INR k)) (seq 0 k).

(** * Schedules with a first contract *)

(** Such a schedule is its lengths x 0, x 1, ..., which need not increase. [spent] and [longest]
    speak of its first n contracts. *)
Fixpoint spent (x : nat -> R) (n : nat) : R := match n with O => 0 | S k => spent x k + x k end.
Fixpoint longest (x : nat -> R) (n : nat) : R :=
  match n with O => 0 | S k => Rmax (longest x k) (x k) end.

(** It goes on for ever, with a ratio of at most r from its first finish on. *)
Definition endless (r : R) (x : nat -> R) : Prop :=
  (forall i, 0 < x i) /\ forall T, x O <= T -> T <= r * profit (one_sided x) T.

(** The class among which `plan --first T --robustness r` chooses. *)
Definition in_class (T r : R) (x : nat -> R) : Prop := x O <= T /\ endless r x.

(** A list of lengths: nothing runs after it, and its ratio counts up to its last finish. *)
Definition listed (l : list R) : nat -> R := fun i => nth i l 0.
Definition lengths (l : list R) : Prop := l <> [] /\ forall a, In a l -> 0 < a.
Definition robust_list (r : R) (l : list R) : Prop :=
  forall T, listed l O <= T <= spent (listed l) (length l) -> T <= r * profit (one_sided (listed l)) T.
Definition begins_with (l : list R) (x : nat -> R) : Prop :=
  forall i, (i < length l)%nat -> x i = listed l i.

(** The list, and after it min (2 M, r M - S) for ever: S is the time spent, M the longest length. *)
Definition next_length (r S M : R) : R := Rmin (2 * M) (r * M - S).
Fixpoint progress (r : R) (l : list R) (n : nat) : R * R :=
  match n with
  | O => (0, 0)
  | S k => let (s, m) := progress r l k in let a := nth k l (next_length r s m) in (s + a, Rmax m a)
  end.
Definition continued (r : R) (l : list R) : nat -> R :=
  fun n => let (s, m) := progress r l n in nth n l (next_length r s m).

(** The roots of rho^2 - r rho + r, for r >= 4. *)
Definition zeta1 (r : R) : R := (r - sqrt (r * r - 4 * r)) / 2.
Definition zeta2 (r : R) : R := (r + sqrt (r * r - 4 * r)) / 2.

(** The length and the finish time of contract i, when each is as long as the class allows. *)
Fixpoint fastest (T r : R) (i : nat) : R * R :=
  match i with O => (T, T) | S k => let (x, s) := fastest T r k in (r * x - s, r * x) end.
Definition single_ratio (T r tau : R) (i : nat) : R := let (x, s) := fastest T r i in Rmax s tau / x.

Definition geometric (a b : R) : nat -> R := fun i => a * b ^ i.
Definition geometric_ratio (b : R) : R := b ^ 2 * ln b / (b - 1) ^ 2.

(** * Several processors and several problems *)

Record job := { processor : nat; problem : nat; starts : R; ends : R }.
Definition duration (c : job) : R := ends c - starts c.

(** The contracts of a schedule, in any order. One of length 0 earns nothing, so this covers the
    schedules that have a first contract, and the finite ones. *)
Definition timetable := Z -> job.

(** It runs on m processors for n problems, and no two contracts overlap on one processor.
    A processor may be idle, and may serve any problem at any time. *)
Definition feasible (m n : nat) (X : timetable) : Prop :=
  (forall i, (processor (X i) < m)%nat /\ (problem (X i) < n)%nat /\ 0 <= starts (X i) <= ends (X i)) /\
  forall i j, i <> j -> processor (X i) = processor (X j) ->
              ends (X i) <= starts (X j) \/ ends (X j) <= starts (X i).

(** The longest contract complete at time T for the problem q, or 0; the least of these over q < n. *)
Definition served (X : timetable) (q : nat) (T : R) : R :=
  real (Lub_Rbar (fun x => exists i, x = duration (X i) /\ problem (X i) = q /\ ends (X i) <= T)).
Definition least_served (n : nat) (X : timetable) (T : R) : R :=
  fold_right Rmin (served X 0 T) (map (fun q => served X q T) (seq 0 n)).

(** Its ratio is at most r at all times, so it has no first contract. *)
Definition parallel_robust (m n : nat) (r : R) (X : timetable) : Prop :=
  feasible m n X /\ forall T, 0 < T -> T <= r * least_served n X T.

(** r and b, which take the places of 4 and 2. *)
Definition parallel_ratio (m n : nat) : R :=
  INR n / INR m * Rpower (INR (m + n) / INR n) (INR (m + n) / INR m).
Definition parallel_base (m n : nat) : R := Rpower (INR (m + n) / INR n) (INR (Nat.gcd m n) / INR m).

(** The contracts take the processors in turn and the problems in turn, with no idle time. They
    finish g = gcd(m, n) at a time, one for each team, at the times t b^i. *)
Definition cyclic (m n : nat) (b t : R) : timetable :=
  let at_time k := t * Rpower b (IZR (k / Z.of_nat (Nat.gcd m n))) in
  fun k => {| processor := Z.to_nat (k mod Z.of_nat m); problem := Z.to_nat (k mod Z.of_nat n);
              starts := at_time (k - Z.of_nat m)%Z; ends := at_time k |}.

(** X(lambda), which finishes at the times b^(i + 1 - lambda). *)
Definition round_robin (m n : nat) (lambda : R) : timetable :=
  let b := parallel_base m n in cyclic m n b (Rpower b (1 - lambda)).

(** [portfolio_bound], [atoms_bound], [evenly_spaced] and [hardest], with b for 2 and r for 4. *)
Definition portfolio_bound_in (b r : R) (N : nat) : R := r * INR N * (Rpower b (1 / INR N) - 1) / (b - 1).
Definition atoms_bound_in (b r : R) (k : nat) : R := r * INR k * (1 - Rpower b (- 1 / INR k)) / (b - 1).
Definition evenly_spaced_in (b : R) (k : nat) : list R :=
  map (fun j => Rpower b (INR j / INR k)) (seq 0 k).
Definition hardest_in (b D : R) : means R :=
  fun f m => is_RInt (fun z => f z * (b / (b - 1) * D / z ^ 2)) D (b * D) m.
