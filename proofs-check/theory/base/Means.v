(** Distributions and objectives, for any profit function. Finite distributions are an instance of
    the four laws. *)
From Consched Require Export Analysis.

(** * Finite distributions *)

Lemma weighted_le A f g : atoms A -> (forall z, In z (map fst A) -> f z <= g z) ->
  weighted A f <= weighted A g.
Proof.
  intros [HA _] H. apply sum_le. intros a Ha.
  apply Rmult_le_compat_l; [now apply HA | now apply H, in_map].
Qed.

Lemma atoms_predictions A : atoms A -> predictions (map fst A).
Proof.
  intros [H W]. split; [destruct A; [simpl in W; lra | easy]|].
  intros z (a & <- & Ha)%in_map_iff. now apply H.
Qed.

Lemma weighted_scale A c f : weighted A (fun z => c * f z) = c * weighted A f.
Proof. unfold weighted. rewrite <- sum_scale. apply sum_ext. intros. lra. Qed.

Lemma weighted_const A c : weighted A (fun _ => c) = c * sum snd A.
Proof. unfold weighted. rewrite <- sum_scale. apply sum_ext. intros. lra. Qed.

Lemma weighted_pos A f : atoms A -> (forall z, 0 < z -> 0 < f z) -> 0 < weighted A f.
Proof.
  intros HA Hf. destruct (atoms_predictions A HA) as [N P], (least f _ N) as (z & Hz%P%Hf & L).
  apply (weighted_le A (fun _ => f z)) in L; [|easy]. rewrite weighted_const in L.
  destruct HA. nra.
Qed.

Lemma weighted_swap A (v : nat -> R) F l :
  weighted A (fun z => sum (fun j => v j * F j z) l) = sum (fun j => v j * weighted A (F j)) l.
Proof.
  induction l as [|j l IH]; simpl; [rewrite weighted_const; lra|].
  rewrite <- IH, <- weighted_scale. unfold weighted. rewrite <- sum_plus. apply sum_ext. intros. lra.
Qed.

(** A weighted mean obeys the four laws, and every function has one. *)
Lemma discrete_distribution A family : atoms A ->
  distribution (discrete A) /\ finite_mean_of (discrete A) family.
Proof.
  intros HA. assert (W := proj2 HA). unfold discrete. split; split.
  - intros c. rewrite weighted_const. field. lra.
  - intros f g a b -> ->. rewrite <- Rdiv_plus_distr. f_equal. unfold weighted.
    rewrite <- sum_plus. apply sum_ext. intros. lra.
  - intros c f a ->. rewrite weighted_scale. lra.
  - intros f g a b -> -> H. apply div_le; [easy|]. rewrite div_mul by easy.
    apply weighted_le; [easy|]. intros z Hz. now apply H, (atoms_predictions A).
  - eexists. split; [reflexivity|]. apply Rdiv_lt_0_compat; [now apply weighted_pos | easy].
  - intros. now eexists.
Qed.

Lemma discrete_consistency_of A l c : atoms A -> 0 < weighted A l ->
  consistency_of (discrete A) l c <-> c = weighted A (fun z => z) / weighted A l.
Proof.
  intros [_ W] P. split.
  - intros (m & p & -> & -> & _ & ->). field. lra.
  - intros ->. do 2 eexists. repeat split; [now apply Rdiv_lt_0_compat | field; lra].
Qed.

Lemma weighted_ratio_le A f g : atoms A -> 0 < weighted A g <= weighted A f ->
  weighted A (fun z => z) / weighted A f <= weighted A (fun z => z) / weighted A g.
Proof.
  intros HA H. generalize (weighted_pos A (fun z => z) HA (fun _ h => h)). intros.
  apply div_le_div; nra.
Qed.

(** * Any distribution *)

(** Of finitely many means, the largest is at least their average. *)
Lemma above_average (mu : means R) (F : nat -> R -> R) l :
  distribution mu -> (forall j, exists p, mu (F j) p) -> l <> [] ->
  exists j p s, In j l /\ mu (F j) p /\ mu (fun z => sum (fun j => F j z) l) s /\
                s <= INR (length l) * p.
Proof.
  intros Hmu HF. induction l as [|a l IH]; [easy|]. intros _. destruct (HF a) as [pa Ha].
  destruct l as [|b l].
  - exists a, pa, (pa + 0). repeat split; [now left | easy | | simpl; lra].
    apply (mean_plus _ _ Hmu _ _ _ _ Ha (mean_const _ _ Hmu 0)).
  - destruct IH as (j & p & s & Hj & Hp & Hs & L); [easy|]. set (r := b :: l) in *.
    assert (S := mean_plus _ _ Hmu _ _ _ _ Ha Hs). assert (N := pos_INR (length r)).
    change (length (a :: r)) with (1 + length r)%nat. rewrite plus_INR. change (INR 1) with 1.
    destruct (Rle_dec pa p); [exists j, p | exists a, pa]; exists (pa + s);
      repeat split; auto using in_eq, in_cons; nra.
Qed.

(** A profit that is never lower has no higher consistency. *)
Lemma consistency_le mu l l' c c' : distribution mu -> (forall z, 0 < z -> l' z <= l z) ->
  consistency_of mu l c -> consistency_of mu l' c' -> c <= c'.
Proof.
  intros Hmu H (m & p & M & P & Hp & ->) (m' & p' & M' & P' & Hp' & ->).
  generalize (mean_le _ _ Hmu _ _ _ _ M M' (fun z _ => Rle_refl z)) (mean_le _ _ Hmu _ _ _ _ P' P H)
    (mean_le _ _ Hmu _ _ _ _ (mean_const _ _ Hmu 0) M (Rlt_le 0)).
  intros. apply div_le_div; nra.
Qed.

Lemma consistency_unique mu l c c' : distribution mu ->
  consistency_of mu l c -> consistency_of mu l c' -> c = c'.
Proof. intros Hmu C C'. apply Rle_antisym; apply (consistency_le mu l l); auto using Rle_refl. Qed.

Lemma consistency_by_ratio mu l r m p : distribution mu -> mu (fun z => z) m -> 0 < m -> mu l p ->
  0 < r -> (forall z, 0 < z -> z <= r * l z) -> consistency_of mu l (m / p).
Proof.
  intros Hmu M Hm P Hr H. assert (L := mean_le _ _ Hmu _ _ _ _ M (mean_scale _ _ Hmu r _ _ P) H).
  exists m, p. repeat split; auto. nra.
Qed.

(** * The worst of several times *)

Lemma worst_of_ge P l z : In z P -> z / l z <= worst_of P l.
Proof.
  induction P as [|y P IH]; [easy|]. intros [->|H%IH]; [apply Rmax_l|].
  apply (Rle_trans _ _ _ H), Rmax_r.
Qed.

Lemma worst_of_le P l b : 0 <= b -> (forall z, In z P -> z / l z <= b) -> worst_of P l <= b.
Proof.
  intros B. induction P as [|y P IH]; intros H; [easy|]. apply Rmax_lub; auto using in_eq, in_cons.
Qed.

Lemma worst_of_nonneg P l : 0 <= worst_of P l.
Proof. induction P; [apply Rle_refl | apply (Rle_trans _ _ _ IHP), Rmax_r]. Qed.

Lemma worst_of_mono P l l' : (forall z, In z P -> 0 < z /\ 0 < l' z <= l z) ->
  worst_of P l <= worst_of P l'.
Proof.
  intros H. apply worst_of_le; [apply worst_of_nonneg|]. intros z Hz.
  refine (Rle_trans _ _ _ _ (worst_of_ge P l' z Hz)). specialize (H z Hz). apply div_le_div; nra.
Qed.
