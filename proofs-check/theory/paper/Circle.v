(** The corrected Theorem 5, and the bound for advice on k points.

    Both put the phases in order round one octave. The profit is constant on each arc, so sums over
    the arcs telescope, and AM-GM on the ratios of neighbours gives the roots of 2. *)
From Consched Require Export Portfolio.

(** t 0 <= ... <= t n, through one octave. Points may coincide. *)
Record circle (n : nat) (t : nat -> R) : Prop := {
  circle_start : 0 < t O;
  circle_step : forall j, (j < n)%nat -> t j <= t (S j);
  circle_turn : t n = 2 * t O
}.

Section Circle.
  Context {n t} (C : circle n t).

  Lemma circle_mono i j : (i <= j <= n)%nat -> t i <= t j.
  Proof.
    intros [H N]. induction H as [|j H IH]; [lra|].
    generalize (circle_step _ _ C j N) (IH ltac:(lia)). lra.
  Qed.

  Lemma circle_range j : (j <= n)%nat -> 0 < t O <= t j /\ t j <= 2 * t O.
  Proof.
    intros. rewrite <- (circle_turn _ _ C). repeat split; [apply C | apply circle_mono; lia..].
  Qed.

  Lemma circle_pos j : (j <= n)%nat -> 0 < t j.
  Proof. intros H%circle_range. lra. Qed.

  Lemma circle_size : (0 < n)%nat.
  Proof. destruct C, n; [lra | lia]. Qed.

  Lemma circle_growth : INR n * pow2 (1 / INR n) <= sum (fun j => t (S j) / t j) (seq 0 n).
  Proof. apply ratios_am_gm; [apply circle_size | apply circle_pos | rewrite pow2_1; apply C]. Qed.

  Lemma circle_shrinkage : INR n * pow2 (- 1 / INR n) <= sum (fun j => t j / t (S j)) (seq 0 n).
  Proof.
    rewrite (sum_ext _ (fun j => / t (S j) / / t j)).
    - apply (ratios_am_gm (fun j => / t j)); [apply circle_size | |].
      + intros. now apply Rinv_0_lt_compat, circle_pos.
      + replace (-1) with (- (1)) by lra. now rewrite pow2_opp, pow2_1, (circle_turn _ _ C), Rinv_mult.
    - intros. unfold Rdiv. rewrite Rinv_inv. lra.
  Qed.

  (** The mass that mu_D has between two neighbours, up to a constant. *)
  Definition mass j := / t j - / t (S j).

  Lemma mass_nonneg j : (j < n)%nat -> 0 <= mass j.
  Proof.
    intros H. generalize (Rinv_le_contravar _ _ (circle_pos j ltac:(lia)) (circle_step _ _ C j H)).
    unfold mass. lra.
  Qed.

  Lemma mass_sum a k : sum mass (seq a k) = / t a - / t (a + k)%nat.
  Proof.
    rewrite (sum_ext _ (fun j => - / t (S j) - - / t j)) by (intros; unfold mass; lra).
    rewrite (telescope (fun j => - / t j)). lra.
  Qed.

  (** One atom for each arc, carrying that arc's mass. *)
  Definition on_arcs (z : nat -> R) := map (fun j => (z j, mass j)) (seq 0 n).

  Lemma on_arcs_atoms z : (forall j, (j < n)%nat -> 0 < z j) -> atoms (on_arcs z).
  Proof.
    intros H. split.
    - intros a (j & <- & Hj%in_seq)%in_map_iff. split; [apply H | apply mass_nonneg]; lia.
    - unfold on_arcs. rewrite sum_map. change (0 < sum mass (seq 0 n)). rewrite mass_sum. simpl.
      rewrite (circle_turn _ _ C), Rinv_mult. generalize (Rinv_0_lt_compat _ (circle_start _ _ C)). lra.
  Qed.

  (** An atom before t k earns at most t k / 4, and any other twice that. The masses telescope. *)
  Lemma on_arcs_profit z k : (k <= n)%nat -> (forall j, (j < n)%nat -> 0 < z j < t (S j)) ->
    weighted (on_arcs z) (ell (t k)) <= 1 / 4.
  Proof.
    intros Hk Hz. assert (K := circle_range k Hk). unfold weighted, on_arcs.
    rewrite sum_map, (sum_split _ k n Hk). simpl.
    apply Rle_trans with (sum (fun j => t k / 4 * mass j) (seq 0 k) +
                          sum (fun j => 2 * t k / 4 * mass j) (seq k (n - k))).
    - apply Rplus_le_compat; apply sum_le; intros j Hj%in_seq; rewrite Rmult_comm;
        (apply Rmult_le_compat_r; [apply mass_nonneg; lia|]);
        (apply ell_before; [lra | auto with phase |]); specialize (Hz j ltac:(lia)).
      + generalize (circle_mono (S j) k ltac:(lia)). lra.
      + generalize (circle_range (S j) ltac:(lia)). lra.
    - rewrite !sum_scale, !mass_sum. replace (k + (n - k))%nat with n by lia.
      rewrite (circle_turn _ _ C). simpl. right. field. lra.
  Qed.

  (** Mixing the aligned schedules in these shares earns a quarter of every point. *)
  Definition share j := 1 - t j / t (S j).

  Lemma share_nonneg j : (j < n)%nat -> 0 <= share j.
  Proof.
    intros H. enough (t j / t (S j) <= 1) by (unfold share; lra).
    apply div_le; [now apply circle_pos|]. generalize (circle_step _ _ C j H). lra.
  Qed.

  Lemma shares_total : 4 * sum share (seq 0 n) <= atoms_bound n.
  Proof.
    rewrite (sum_ext _ (fun j => 1 + -1 * (t j / t (S j)))) by (intros; unfold share; lra).
    rewrite sum_plus, sum_scale, sum_const, seq_length.
    generalize circle_shrinkage. unfold atoms_bound. lra.
  Qed.

  (** Each schedule earns half or a quarter of its finish near z, and the shares turn that into
      differences that telescope. *)
  Lemma shares_earn k z : (k <= n)%nat -> same_phase (t k) z ->
    z / 4 <= sum (fun j => share j * ell (t (S j)) z) (seq 0 n).
  Proof.
    intros Hk [e ->]. assert (K := circle_range k Hk). set (u := pow2 (IZR e)).
    assert (U : 0 < u) by apply pow2_pos. rewrite (sum_split _ k n Hk).
    apply Rle_trans with (sum (fun j => u / 2 * (t (S j) - t j)) (seq 0 k) +
                          sum (fun j => u / 4 * (t (S j) - t j)) (seq k (n - k))).
    - rewrite !sum_scale, !telescope. replace (k + (n - k))%nat with n by lia.
      rewrite (circle_turn _ _ C). simpl. lra.
    - apply Rplus_le_compat; apply sum_le; intros j Hj%in_seq;
        assert (J := circle_range (S j) ltac:(lia)).
      + replace (u / 2 * _) with (share j * (t (S j) * u / 2)) by (unfold share; field; lra).
        apply Rmult_le_compat_l; [apply share_nonneg; lia|].
        apply ell_after; [lra | now exists e |]. generalize (circle_mono (S j) k ltac:(lia)). nra.
      + replace (u / 4 * _) with (share j * (t (S j) * u / 2 / 2)) by (unfold share; field; lra).
        apply Rmult_le_compat_l; [apply share_nonneg; lia|].
        apply ell_after; [lra | apply phase_half; now exists e | nra].
  Qed.
End Circle.

(** Scale z into the circle's octave, find its arc, and renumber the points after it. *)
Lemma circle_insert n t z : circle n t -> 0 < z -> exists t', circle (S n) t' /\
  (exists k, (k <= S n)%nat /\ same_phase z (t' k)) /\
  forall j, (j <= n)%nat -> exists k, (k <= S n)%nat /\ t' k = t j.
Proof.
  intros [C0 CS CT] Hz. destruct (phase_within z (t O) Hz C0) as (u & P & L & U). rewrite <- CT in U.
  assert (exists p, (p < n)%nat /\ t p <= u <= t (S p)) as (p & Hp & B).
  { clear CS CT. induction n as [|n IH]; [lra|].
    destruct (Rlt_le_dec u (t n)) as [(p & ? & ?)%IH|]; [exists p | exists n]; split; lia || lra. }
  exists (fun j => if j <=? p then t j else if j =? S p then u else t (pred j)). repeat split.
  - easy.
  - intros j Hj.
    destruct (Nat.leb_spec j p), (Nat.leb_spec (S j) p), (Nat.eqb_spec j (S p)),
      (Nat.eqb_spec (S j) (S p)); try lia.
    + apply CS. lia.
    + now replace j with p by lia.
    + now subst j.
    + destruct j; [lia|]. apply CS. lia.
  - destruct (Nat.leb_spec (S n) p), (Nat.eqb_spec (S n) (S p)); lia || easy.
  - exists (S p). split; [lia|]. rewrite Nat.eqb_refl. destruct (Nat.leb_spec (S p) p); lia || easy.
  - intros j Hj. destruct (Nat.leb_spec j p) as [J|J]; [exists j | exists (S j)]; (split; [lia|]).
    + destruct (Nat.leb_spec j p); lia || easy.
    + destruct (Nat.leb_spec (S j) p), (Nat.eqb_spec (S j) (S p)); lia || easy.
Qed.

Lemma circle_through P : predictions P -> exists t, circle (length P) t /\
  forall z, In z P -> exists k, (k <= length P)%nat /\ same_phase z (t k).
Proof.
  intros [N H]. induction P as [|z [|y P] IH]; [easy| |].
  - assert (Hz := H z (in_eq _ _)). exists (fun j => match j with O => z | _ => 2 * z end). split.
    + split; [easy | intros [|j] _; lra | easy].
    + intros ? [<-|[]]. exists O. split; [lia | apply phase_refl].
  - destruct IH as (t & C & T); [easy | auto using in_cons |].
    destruct (circle_insert _ t z C (H z (in_eq _ _))) as (t' & C' & New & Old).
    exists t'. split; [easy|]. intros x [<-|(j & (k & K & E)%Old & J)%T]; [easy|].
    exists k. now rewrite E.
Qed.

Lemma even_step k j : (0 < k)%nat ->
  pow2 (INR (S j) / INR k) = pow2 (INR j / INR k) * pow2 (1 / INR k).
Proof. intros K%INR_positive. rewrite <- pow2_plus, S_INR. f_equal. field. lra. Qed.

Lemma even_grows k j : (0 < k)%nat -> pow2 (INR j / INR k) < pow2 (INR (S j) / INR k).
Proof.
  intros K. rewrite even_step by easy. generalize (root_bounds k K) (pow2_pos (INR j / INR k)). nra.
Qed.

Lemma even_circle k : (0 < k)%nat -> circle k (fun j => pow2 (INR j / INR k)).
Proof.
  intros K. split; [apply pow2_pos | intros; now apply Rlt_le, even_grows |].
  apply INR_positive in K. rewrite <- pow2_1, <- pow2_plus. f_equal. simpl. field. lra.
Qed.

Lemma even_predictions k : (0 < k)%nat -> predictions (evenly_spaced k).
Proof. split; [now destruct k|]. intros z (j & <- & _)%in_map_iff. apply pow2_pos. Qed.

(** * Theorem 5, corrected *)

Lemma collection_phases Xs : (forall X, In X Xs -> robust 4 X) ->
  exists P, length P = length Xs /\ (forall t, In t P -> 0 < t) /\
            forall X, In X Xs -> exists t, In t P /\ profit X = ell t.
Proof.
  induction Xs as [|X Xs IH]; intros H; [now exists []|].
  destruct IH as (P & L & Pos & E); [auto using in_cons|].
  destruct (robust_aligned X (H X (in_eq _ _))) as (t & Ht & Et). exists (t :: P). repeat split.
  - simpl. now rewrite L.
  - intros u [<-|]; auto.
  - intros Y [<-|(u & ? & ?)%E]; [exists t | exists u]; auto using in_eq, in_cons.
Qed.

(** Put an atom just before each of the collection's phases, with the mass that mu_D has on the arc
    before it. Every member then earns at most 1 / 4, and the mean is bounded by AM-GM. *)
Lemma collection_defeated Xs eps : Xs <> [] -> (forall X, In X Xs -> robust 4 X) -> 0 < eps ->
  exists A, atoms A /\ length A = length Xs /\ forall X, In X Xs ->
    exists c, consistency (discrete A) X c /\ pow2 (- eps) * portfolio_bound (length Xs) <= c.
Proof.
  intros N HX He. destruct (collection_phases Xs HX) as (P & L & Pos & E).
  destruct (circle_through P) as (t & C & T); [split; [now destruct P, Xs | easy]|].
  rewrite L in *. set (n := length Xs) in *. set (r := pow2 (- eps)).
  assert (Hr : 0 < r < 1) by (split; [apply pow2_pos | rewrite <- pow2_0; apply pow2_lt; lra]).
  assert (Hz : forall j, (j < n)%nat -> 0 < r * t (S j) < t (S j)).
  { intros j Hj. generalize (circle_pos C (S j) Hj). nra. }
  assert (HA := on_arcs_atoms C _ (fun j Hj => proj1 (Hz j Hj))).
  eexists. split; [exact HA|]. split; [unfold on_arcs; now rewrite map_length, seq_length|].
  intros X Hin. eexists. split; [apply discrete_consistency; auto|].
  assert (W := weighted_profit_pos _ X HA (HX X Hin)). apply le_div; [easy|].
  destruct (E X Hin) as (u & Hu & Eu), (T u Hu) as (k & Hk & Ph).
  rewrite Eu, <- (ell_same u (t k)) in * by auto.
  assert (Q := on_arcs_profit C _ k Hk Hz).
  apply Rle_trans with (r * portfolio_bound n * (1 / 4)).
  { apply Rmult_le_compat_l; [|easy].
    generalize (portfolio_bound_near n (circle_size C)) ln2_bounds. nra. }
  unfold weighted, on_arcs. rewrite sum_map, (sum_ext _ (fun j => r * (t (S j) / t j + -1))).
  - rewrite sum_scale, sum_plus, sum_const, seq_length.
    generalize (circle_growth C). unfold portfolio_bound. nra.
  - intros j Hj%in_seq. simpl. unfold mass. field.
    split; apply Rgt_not_eq, (circle_pos C); lia.
Qed.

(** * Advice on k points *)

Lemma aligned_best A X : atoms A -> robust 4 X ->
  exists tau, In tau (map fst A) /\ mean_ratio A (aligned tau) <= mean_ratio A X.
Proof.
  intros HA HX. destruct (robust_aligned X HX) as (t & Ht & E).
  destruct (aligned_dominates t _ Ht (atoms_predictions A HA)) as (tau & Hin & H).
  exists tau. split; [easy|]. apply mean_ratio_le; [easy..|]. rewrite E. now apply weighted_le.
Qed.

Lemma weighted_swap A (v : nat -> R) F l :
  weighted A (fun z => sum (fun j => v j * F j z) l) = sum (fun j => v j * weighted A (F j)) l.
Proof.
  induction l as [|j l IH]; simpl; [rewrite weighted_const; lra|].
  rewrite <- IH, <- weighted_scale. unfold weighted. rewrite <- sum_plus. apply sum_ext. intros. lra.
Qed.

(** A mixture of the aligned schedules earns a quarter of every time. Its shares add up to at most a
    quarter of the bound, so the best of them meets it. *)
Lemma few_atoms A : atoms A -> exists tau c, In tau (map fst A) /\
  consistency (discrete A) (aligned tau) c /\ c <= atoms_bound (length A).
Proof.
  intros HA. assert (HP := atoms_predictions A HA).
  destruct (circle_through _ HP) as (t & C & T). rewrite map_length in *. set (n := length A) in *.
  destruct (least (fun j => - weighted A (ell (t (S j)))) (seq 0 n)) as (b & Hb%in_seq & Best).
  { generalize (circle_size C). now destruct n. }
  assert (R := aligned_robust _ (circle_pos C (S b) ltac:(lia))).
  destruct (aligned_best A _ HA R) as (tau & Hin & L). exists tau, (mean_ratio A (aligned tau)).
  split; [easy|]. split; [apply discrete_consistency; auto; now apply aligned_robust, HP|].
  apply (Rle_trans _ _ _ L). assert (W := weighted_profit_pos A _ HA R). apply div_le; [easy|].
  assert (Low : weighted A (fun z => / 4 * z) <=
                sum (fun j => @share t j * weighted A (ell (t (S j)))) (seq 0 n)).
  { rewrite <- weighted_swap. apply weighted_le; [easy|]. intros z (k & Hk & Ph%phase_sym)%T.
    generalize (shares_earn C k z Hk Ph). lra. }
  assert (High := sum_le (fun j => @share t j * weighted A (ell (t (S j))))
                         (fun j => weighted A (ell (t (S b))) * @share t j) (seq 0 n)).
  rewrite sum_scale in High. rewrite (weighted_scale A _ (fun z => z)) in Low.
  lapply High; [generalize (shares_total C); nra|].
  intros j Hj. specialize (Best j Hj). apply in_seq in Hj.
  generalize (share_nonneg C j ltac:(lia)). nra.
Qed.

(** Evenly spaced atoms with the masses of mu_D: every aligned schedule earns at most 1 / 4. *)
Lemma few_atoms_tight k : (0 < k)%nat -> exists A, atoms A /\ map fst A = evenly_spaced k /\
  forall X, robust 4 X -> exists c, consistency (discrete A) X c /\ atoms_bound k <= c.
Proof.
  intros K. assert (C := even_circle k K). set (t := fun j => pow2 _) in C.
  assert (HA := on_arcs_atoms C t (fun j _ => pow2_pos _)). set (A := on_arcs t) in HA.
  assert (E : map fst A = evenly_spaced k) by apply map_map.
  exists A. do 2 (split; [easy|]). intros X HX. exists (mean_ratio A X).
  split; [now apply discrete_consistency|].
  destruct (aligned_best A X HA HX) as (tau & Hin & L). refine (Rle_trans _ _ _ _ L).
  rewrite E in Hin. apply in_map_iff in Hin as (i & <- & Hi%in_seq). fold (t i).
  assert (W := weighted_profit_pos A (aligned (t i)) HA (aligned_robust _ (pow2_pos _))).
  assert (Q : weighted A (ell (t i)) <= 1 / 4).
  { apply (on_arcs_profit C); [lia|]. intros j _. split; [apply pow2_pos | now apply even_grows]. }
  assert (M : weighted A (fun z => z) = atoms_bound k / 4).
  { unfold weighted, A, on_arcs. rewrite sum_map, (sum_ext _ (fun _ => 1 - pow2 (- 1 / INR k))).
    - rewrite sum_const, seq_length. unfold atoms_bound. lra.
    - intros j _. cbn [fst snd]. unfold mass, t. rewrite even_step by easy.
      replace (-1 / INR k) with (- (1 / INR k)) by lra. rewrite pow2_opp. field.
      split; apply Rgt_not_eq, pow2_pos. }
  apply le_div; [easy|]. generalize (weighted_pos A (fun z => z) HA (fun _ h => h)). nra.
Qed.
