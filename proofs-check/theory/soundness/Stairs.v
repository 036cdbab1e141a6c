(** Corners describe a profit function that never falls: its values, its ratio, and where a time would
    best move to. Nothing here depends on the contracts behind it. *)
From Consched Require Export Staircases.
Open Scope R_scope.

Lemma below_end a s w : a < s -> (forall T, a <= T < s -> T <= w) -> s <= w.
Proof.
  intros L H. apply Rnot_lt_le. intros W. generalize (H a ltac:(lra)). intros.
  specialize (H ((w + s) / 2) ltac:(lra)). lra.
Qed.

Section Stairs.
  (** The last corner is at [top]. The corners tell the truth at the times that are [known]. *)
  Variables (l : R -> R) (known : R -> Prop) (top : R).
  Hypothesis Mono : forall T U, T <= U -> l T <= l U.
  Hypothesis Known : forall T, T <= top -> known T.

  Inductive stairs : R -> list (Q * Q) -> Prop :=
  | stairs_last s v : Q2R s = top -> (forall T, top <= T -> known T -> l T = Q2R v) ->
    stairs top [(s, v)]
  | stairs_more now s v cs : now <= Q2R s -> (forall T, now <= T < Q2R s -> l T = Q2R v) ->
      stairs (Q2R s) cs -> stairs now ((s, v) :: cs).

  Lemma stairs_top now cs : stairs now cs -> now <= top /\ forall T, top <= T -> known T -> l T = l top.
  Proof.
    induction 1 as [s v _ H|? ? ? ? ? _ _ []]; [|split; [lra | easy]]. split; [lra|]. intros T L K.
    rewrite !H; auto using Rle_refl.
  Qed.

  Lemma stairs_at cs z : stairs 0 cs -> 0 <= Q2R z -> known (Q2R z) ->
    Q2R (scan less (staircase less cs) z) = l (Q2R z).
  Proof.
    unfold staircase. rewrite scan_indexed by now left. generalize 0.
    induction 1 as [s v _ H|now s v cs _ H S IH]; intros Z K; [symmetry; now apply H|].
    cbn [map fst snd]. rewrite scan_cons by now destruct S.
    destruct (less_spec z s); [symmetry; now apply H | apply IH; easy || lra].
  Qed.

  Lemma stairs_before cs z y : stairs 0 cs -> 0 < Q2R z -> known (Q2R z) -> y < Q2R z ->
    l y <= Q2R (scan Qle_bool (staircase Qle_bool cs) z).
  Proof.
    unfold staircase. rewrite scan_indexed by now right. generalize 0.
    induction 1 as [s v _ H|now s v cs _ H S IH]; intros Z K Y.
    - cbn. rewrite <- (H (Q2R z)) by (easy || lra). apply Mono. lra.
    - cbn [map fst snd]. rewrite scan_cons by now destruct S.
      destruct (le_spec z s); [|apply IH; easy || lra].
      rewrite <- (H (Rmax now y));
        [apply Mono, Rmax_r | split; [apply Rmax_l | apply Rmax_lub_lt; lra]].
  Qed.

  Lemma steepest_from_spec q start cs : 0 <= q -> stairs start cs -> forall now most, Q2R now = start ->
    Q2R (steepest_from now most cs) <= q <->
    Q2R most <= q /\ forall T, start <= T <= top -> 0 < l T -> T <= q * l T.
  Proof.
    intros Q. assert (Max : forall most s v, 0 < Q2R v ->
                            Q2R (larger most (s / v)) <= q <-> Q2R most <= q /\ Q2R s <= q * Q2R v).
    { intros most s v V. rewrite Q2R_larger, Q2R_quotient, <- Rle_div_l by lra. unfold Rmax.
    destruct Rle_dec; lra. }
    induction 1 as [s v E H|start s v cs L H S IH]; intros now most N; cbn [steepest_from].
    - specialize (H top (Rle_refl _) (Known _ (Rle_refl _))). rewrite Bool.andb_true_r.
      destruct (less_spec 0 v) as [V|V]; rewrite Q2R_int in V; [rewrite Max, E by easy|];
        (split; [|intros [M All]; try (specialize (All top); rewrite H in All); lra]).
      + intros [M T]. split; [easy|]. intros U B. replace U with top by lra. now rewrite H.
      + split; [easy|]. intros U B. replace U with top by lra. now rewrite H.
    - rewrite (IH s _ eq_refl).
      replace (match cs with [] => true | _ => _ end) with (less now s) by now destruct S.
      destruct (stairs_top _ _ S) as [Top _]. destruct (less 0 v && less now s)%bool eqn:Counts.
      + passed. rewrite Max by easy. split.
        * intros [[M Here] Rest]. split; [easy|]. intros T B.
          destruct (Rlt_le_dec T (Q2R s)); [rewrite H by lra | apply Rest]; lra.
        * intros [M All]. repeat split; [easy | | intros; apply All; lra].
          apply (below_end start); [lra|].
          intros T B. specialize (All T). rewrite H in All by easy. lra.
      + split; intros [M All]; (split; [easy|]); intros T B; [|apply All; lra].
        destruct (Rlt_le_dec T (Q2R s)); [rewrite H by lra | apply All; lra].
        destruct (less_spec 0 v) as [|V], (less_spec now s); try rewrite Q2R_int in V; easy || lra.
  Qed.

  Lemma stairs_locate now cs y : stairs now cs -> now <= y < top ->
    exists k, In k cs /\ y < Q2R (fst k) /\ forall T, y <= T < Q2R (fst k) -> l T = Q2R (snd k).
  Proof.
    induction 1 as [|now s v cs _ H _ IH]; intros Y; [lra|]. destruct (Rlt_le_dec y (Q2R s)).
    - exists (s, v). repeat split; [now left | easy | intros T B; apply H; simpl in B; lra].
    - destruct IH as (k & I & K); [lra|]. exists k. auto using in_cons.
  Qed.

  (** On each step the gain is linear on either side of z, so it is largest at z or at a corner. *)
  Lemma stairs_temptation cs c price z y b : stairs 0 cs -> 0 <= c -> 0 <= price -> 0 <= y -> known z ->
    z - c * l z <= b ->
    (forall k, In k cs -> Q2R (fst k) - c * Q2R (snd k) - price * Rabs (z - Q2R (fst k)) <= b) ->
    1 <= price \/ y < top \/ y <= z -> y - c * l y <= b + price * Rabs (z - y).
  Proof.
    intros S C P Y K Stay Corner Far. destruct (stairs_top _ _ S) as [_ Flat].
    destruct (Rle_dec y z) as [Early|Late%Rnot_le_lt].
    - rewrite Rabs_pos_eq by lra. destruct (Rlt_le_dec y top) as [In|Out].
      + destruct (stairs_locate _ _ y S) as (k & I%Corner & L & E); [lra|]. rewrite E by lra.
        destruct (Rlt_le_dec z (Q2R (fst k)));
          [rewrite E in Stay by lra | rewrite Rabs_pos_eq in I by lra]; nra.
      + rewrite Flat in Stay by (easy || lra). generalize (Mono _ _ Out). nra.
    - rewrite Rabs_left by lra. destruct (Rle_dec 1 price); [generalize (Mono z y ltac:(lra)); nra|].
      destruct (stairs_locate _ _ y S) as (k & I%Corner & L & E); [lra|]. rewrite E by lra.
      rewrite Rabs_left in I by lra. nra.
  Qed.
End Stairs.
