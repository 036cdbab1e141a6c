(** Advice on finitely many times, in any base: Corollary 11, the bound for k atoms, and the
    corrected Theorem 5. Each puts the phases in order round a circle. Evenly spaced times show that
    the two bounds are tight. *)
From Consched Require Export Circle Members.

Section Finite.
  Variable s : growth.
  Notation b := (base s).
  Notation r := (guarantee s).
  Notation even k j := (Rpower b (INR j / INR k)).
  Let Hb := base_above s.
  Let Hr := guarantee_pos s.

  Lemma even_step k j : even k (S j) = even k j * Rpower b (1 / INR k).
  Proof. rewrite <- Rpower_plus, S_INR. f_equal. lra. Qed.

  Lemma even_grows k j : (0 < k)%nat -> even k j < even k (S j).
  Proof.
    intros K. rewrite even_step. generalize (root_bounds b k Hb K) (Rpower_pos b (INR j / INR k)). nra.
  Qed.

  Lemma even_circle k : (0 < k)%nat -> circle s k (fun j => even k j).
  Proof.
    intros K. split; [apply Rpower_pos | intros; now apply Rlt_le, even_grows |].
    apply INR_positive in K. rewrite <- (Rpower_1 b) at 2 by lra. rewrite <- Rpower_plus. f_equal.
    simpl. field. lra.
  Qed.

  Lemma even_predictions k : (0 < k)%nat -> predictions (evenly_spaced_in b k).
  Proof. split; [now destruct k|]. intros z (j & <- & _)%in_map_iff. apply Rpower_pos. Qed.

  Lemma inverse_root k : Rpower b (- 1 / INR k) = / Rpower b (1 / INR k).
  Proof. rewrite <- Rpower_Ropp. f_equal. lra. Qed.

  Lemma dominated_weighted A l : atoms A -> dominated s l -> 0 < weighted A l.
  Proof. intros HA (t & _ & H). apply weighted_pos; [easy | apply H]. Qed.

  (** * The worst ratio *)

  (** The ratios of neighbouring phases multiply to b, so one is at least b^(1/k). Finish at the end
      of that gap. *)
  Lemma few_times P : predictions P ->
    exists t, 0 < t /\ worst_of P (gain s t) <= r * Rpower b (- 1 / INR (length P)).
  Proof.
    intros HP. destruct (circle_through s P HP) as (t & C & T). set (n := length P) in *.
    assert (N := circle_size C). rewrite inverse_root. assert (Q := Rpower_pos b (1 / INR n)).
    destruct (least (fun j => - (t (S j) / t j)) (seq 0 n)) as (a & Ha%in_seq & Best); [now destruct n|].
    assert (B := circle_range C a ltac:(lia)). assert (B' := circle_range C (S a) ltac:(lia)).
    assert (Wide : Rpower b (1 / INR n) * t a <= t (S a)).
    { apply Rle_div_r; [lra|].
      generalize (circle_growth C) (INR_positive n N)
        (sum_le (fun j => t (S j) / t j) (fun _ => t (S a) / t a) (seq 0 n)).
      rewrite sum_const, seq_length. intros G N1 L. lapply L; [nra|]. intros j Hj%Best. lra. }
    exists (t (S a)). split; [lra|]. apply worst_of_le; [now apply Rlt_le, Rdiv_lt_0_compat|].
    intros z (k & Hk & Ph%in_phase_sym)%T. assert (K := circle_range C k Hk).
    rewrite (gain_ratio_same s _ (t k)) by (easy || lra).
    apply div_le_div; [apply gain_positive; lra | easy |].
    assert (After : forall f, in_phase b (t (S a)) f -> f <= b * t k -> f <= gain s (t (S a)) (t k) * r).
    { intros f F L. apply Rle_div_l; [easy|]. apply gain_after; easy || lra. }
    destruct (le_lt_dec k a) as [L|L].
    - generalize (circle_mono C k a ltac:(lia)) (After _ (in_phase_refl _ _) ltac:(nra)). nra.
    - assert (M := circle_mono C _ _ (conj L Hk)).
      assert (G := After (b * t (S a)) ltac:(auto with phase) ltac:(nra)).
      assert (t k <= b * t a) by nra. nra.
  Qed.

  (** Whichever time a best schedule is aligned to, another lies a factor b^(1/k) before one of its
      finishes. *)
  Lemma few_times_tight k l : (0 < k)%nat -> dominated s l ->
    r * Rpower b (- 1 / INR k) <= worst_of (evenly_spaced_in b k) l.
  Proof.
    intros K Hl. assert (HP := even_predictions k K).
    destruct (gain_aligned s l _ Hl HP) as (tau & (i & <- & Hi%in_seq)%in_map_iff & L).
    assert (exists j, (j < k)%nat /\ in_phase b (even k i) (even k (S j))) as (j & Hj & Ph).
    { destruct i as [|i]; [exists (pred k) | exists i]; (split; [lia|]); [|auto with phase].
      rewrite Nat.succ_pred_pos, (circle_turn _ _ _ (even_circle k K)); auto with phase. }
    assert (J : In (even k j) (evenly_spaced_in b k))
      by (apply (in_map (fun j => even k j)), in_seq; lia).
    refine (Rle_trans _ _ _ _ (worst_of_ge _ l _ J)). specialize (L _ J).
    assert (G := gain_before s _ _ _ (Rpower_pos _ _) Ph (conj (Rpower_pos _ _) (even_grows k j K))).
    rewrite inverse_root. apply div_le_div; [apply Rpower_pos | easy |].
    apply Rle_div_r in G; [|easy]. rewrite even_step in G. nra.
  Qed.

  (** * The consistency *)

  Lemma aligned_earns A l : atoms A -> dominated s l ->
    exists tau, In tau (map fst A) /\ 0 < weighted A l <= weighted A (gain s tau).
  Proof.
    intros HA Hl. destruct (gain_aligned s l _ Hl (atoms_predictions A HA)) as (tau & Hin & H).
    exists tau. repeat split; [easy | now apply dominated_weighted | apply weighted_le; [easy | apply H]].
  Qed.

  (** A mixture of the aligned schedules earns (b - 1) / r of every time. The best of them earns at
      least that over the sum of the shares. *)
  Lemma few_atoms A : atoms A -> exists tau c, In tau (map fst A) /\
    consistency_of (discrete A) (gain s tau) c /\ c <= atoms_bound_in b r (length A).
  Proof.
    intros HA. destruct (circle_through s _ (atoms_predictions A HA)) as (t & C & T).
    rewrite map_length in *. set (n := length A) in *.
    destruct (least (fun j => - weighted A (gain s (t (S j)))) (seq 0 n)) as (a & Ha%in_seq & Best).
    { generalize (circle_size C). now destruct n. }
    destruct (aligned_earns A _ HA (gain_dominated s _ (circle_pos C (S a) ltac:(lia))))
      as (tau & Hin & W).
    exists tau. eexists. split; [easy|]. split; [apply discrete_consistency_of; easy || lra|].
    apply (Rle_trans _ _ _ (weighted_ratio_le A _ _ HA W)). apply div_le_div; [lra..|].
    assert (Low : weighted A (fun z => (b - 1) / r * z) <=
                  weighted A (gain s (t (S a))) * sum (@share t) (seq 0 n)).
    { apply Rle_trans with (sum (fun j => @share t j * weighted A (gain s (t (S j)))) (seq 0 n)).
      - rewrite <- weighted_swap. apply weighted_le; [easy|]. intros z (k & Hk & Ph%in_phase_sym)%T.
        now apply (shares_earn C k).
      - rewrite <- sum_scale. apply sum_le. intros j Hj. specialize (Best j Hj). apply in_seq in Hj.
        generalize (share_nonneg C j ltac:(lia)). nra. }
    rewrite (weighted_scale A _ (fun z => z)) in Low.
    assert (High := Rmult_le_compat_l _ _ _ (Rlt_le _ _ (proj1 W)) (shares_total C)).
    assert (G := Rmult_le_compat_l r _ _ ltac:(lra) (Rle_trans _ _ _ Low High)).
    rewrite <- Rmult_assoc, (Rmult_comm r (_ / r)), div_mul in G; lra.
  Qed.

  (** A schedule that earns at most (b - 1) / r has a consistency of r / (b - 1) times the mean. *)
  Lemma earns_little A l x : atoms A -> 0 < weighted A l <= (b - 1) / r ->
    x <= weighted A (fun z => z) -> exists c, consistency_of (discrete A) l c /\ r * x / (b - 1) <= c.
  Proof.
    intros HA [W U%Rle_div_r] H; [|easy]. eexists. split; [now apply discrete_consistency_of|].
    assert (M := weighted_pos A (fun z => z) HA (fun _ h => h)). apply div_le_div; [lra..|].
    assert (0 < weighted A l * r) by nra. nra.
  Qed.

  (** Evenly spaced atoms with the masses of mu_D: every aligned schedule earns little. *)
  Lemma few_atoms_tight k : (0 < k)%nat -> exists A, atoms A /\ map fst A = evenly_spaced_in b k /\
    forall l, dominated s l -> exists c, consistency_of (discrete A) l c /\ atoms_bound_in b r k <= c.
  Proof.
    intros K. assert (C := even_circle k K). set (t := fun j => Rpower _ _) in C.
    assert (HA := on_arcs_atoms C t (fun j _ => Rpower_pos _ _)). set (A := on_arcs t) in HA.
    assert (E : map fst A = evenly_spaced_in b k) by apply map_map.
    exists A. do 2 (split; [easy|]). intros l Hl.
    destruct (aligned_earns A l HA Hl) as (tau & Hin & W & L).
    rewrite E in Hin. apply in_map_iff in Hin as (i & <- & Hi%in_seq).
    unfold atoms_bound_in. rewrite Rmult_assoc. apply earns_little; [easy | split; [easy|] |].
    - apply (Rle_trans _ _ _ L), (on_arcs_profit C t i); [lia|]. intros j _.
      split; [apply Rpower_pos | now apply even_grows].
    - unfold weighted, A, on_arcs. rewrite sum_map, (sum_ext _ (fun _ => 1 - Rpower b (- 1 / INR k))).
      + rewrite sum_const, seq_length. lra.
      + intros j _. cbn [fst snd]. unfold mass, t. rewrite even_step, inverse_root. field.
        split; apply Rgt_not_eq, Rpower_pos.
  Qed.

  (** * Collections *)

  Lemma collection_phases {T} (l : T -> R -> R) Xs : (forall X, In X Xs -> dominated s (l X)) ->
    exists P, length P = length Xs /\ (forall t, In t P -> 0 < t) /\
              forall X, In X Xs -> exists t, In t P /\ forall z, 0 < z -> 0 < l X z <= gain s t z.
  Proof.
    induction Xs as [|X Xs IH]; intros H; [now exists []|].
    destruct IH as (P & L & Pos & E); [auto using in_cons|].
    destruct (H X (in_eq _ _)) as (t & Ht & Et). exists (t :: P). repeat split.
    - simpl. now rewrite L.
    - intros u [<-|]; auto.
    - intros Y [<-|(u & ? & ?)%E]; [exists t | exists u]; auto using in_eq, in_cons.
  Qed.

  (** Put an atom just before each of the collection's phases, with the mass that mu_D has on the arc
      before it. Every member then earns little, and the mean is bounded by AM-GM. *)
  Lemma collection_defeated {T} (l : T -> R -> R) Xs x :
    Xs <> [] -> (forall X, In X Xs -> dominated s (l X)) -> 0 < x < 1 ->
    exists A, atoms A /\ length A = length Xs /\ forall X, In X Xs ->
      exists c, consistency_of (discrete A) (l X) c /\ x * portfolio_bound_in b r (length Xs) <= c.
  Proof.
    intros N HX Hx. destruct (collection_phases l Xs HX) as (P & L & Pos & E).
    destruct (circle_through s P) as (t & C & Through); [split; [now destruct P, Xs | easy]|].
    rewrite L in *. set (n := length Xs) in *.
    assert (Hz : forall j, (j < n)%nat -> 0 < x * t (S j) < t (S j)).
    { intros j Hj. generalize (circle_pos C (S j) Hj). nra. }
    assert (HA := on_arcs_atoms C _ (fun j Hj => proj1 (Hz j Hj))).
    eexists. split; [exact HA|]. split; [unfold on_arcs; now rewrite map_length, seq_length|].
    intros X Hin. destruct (E X Hin) as (u & Hu & Eu), (Through u Hu) as (k & Hk & Ph).
    replace (x * _) with (r * (x * (INR n * (Rpower b (1 / INR n) - 1))) / (b - 1))
      by (unfold portfolio_bound_in; lra).
    apply earns_little; [easy | split; [apply dominated_weighted; auto|] |].
    - refine (Rle_trans _ _ _ _ (on_arcs_profit C _ k Hk Hz)). apply weighted_le; [easy|].
      intros z Z%(atoms_predictions _ HA). rewrite (gain_same s u) by auto. now apply Eu.
    - unfold weighted, on_arcs. rewrite sum_map, (sum_ext _ (fun j => x * (t (S j) / t j + -1))).
      + rewrite sum_scale, sum_plus, sum_const, seq_length. generalize (circle_growth C). nra.
      + intros j Hj%in_seq. simpl. unfold mass. field. split; apply Rgt_not_eq, (circle_pos C); lia.
  Qed.
End Finite.
