(** The table of a curve computes its quality, which never turns back. *)
From Consched Require Export Lookup.
Open Scope R_scope.

Lemma segments_done rows : forall done, segments rows done = rev_append done (segments rows []).
Proof. induction rows as [|[u p] rows IH]; intros done; [easy|]. cbn [segments].
now rewrite IH, (IH [_]). Qed.

Lemma quality_cons u p v q rows x : quality (reals ((u, p) :: (v, q) :: rows)) x =
  if Rlt_dec x (Q2R v) then Q2R p + (Q2R q - Q2R p) * (x - Q2R u) / (Q2R v - Q2R u)
  else quality (reals ((v, q) :: rows)) x.
Proof. easy. Qed.

Lemma Q2R_quality rows x : Q2R (quality_at rows x) = quality (reals rows) (Q2R x).
Proof.
  unfold quality_at. rewrite scan_indexed by now left.
  induction rows as [|[u p] [|[v q] rows] IH]; [apply Q2R_int | easy|]. rewrite quality_cons, <- IH.
  change (segments ((u, p) :: ?l) []) with (segments l [(v, fun x =>
    add p ((q - p) * (x - u) / (v - u)))%Q]).
  rewrite segments_done. cbn [rev_append].
  rewrite scan_cons by (cbn [segments]; now rewrite segments_done).
  destruct (less_spec x v), Rlt_dec; try easy. now autorewrite with reals.
Qed.

Lemma one_way_monotone sign rows : forall u p, runs_one_way sign ((u, p) :: rows) = true ->
  let f x := Q2R sign * quality (reals ((u, p) :: rows)) x in
  forall x y, Q2R u <= x <= y -> Q2R sign * Q2R p <= f x <= f y.
Proof.
  induction rows as [|[v q] rows IH]; intros u p H f x y B; unfold f; [simpl; lra|].
  apply andb_prop in H as [H Rest]. specialize (IH v q Rest). clear Rest. passed. cbv zeta in IH.
  rewrite !quality_cons. unfold Rdiv. rewrite !(Rmult_assoc (Q2R q - Q2R p)).
  assert (W : 0 < Q2R v - Q2R u) by lra. generalize (div_mul (x - Q2R u) _ W) (div_mul (y - Q2R u) _ W).
  unfold Rdiv. generalize ((x - Q2R u) * / (Q2R v - Q2R u)) ((y - Q2R u) * / (Q2R v - Q2R u)).
  intros a c Ea Ec. assert (0 <= a <= c) by (split; nra).
  destruct (Rlt_dec x _), (Rlt_dec y _); try lra.
  - split; nra.
  - assert (a <= 1) by nra. specialize (IH y y ltac:(lra)). split; nra.
  - specialize (IH x y ltac:(lra)). lra.
Qed.

Lemma curve_monotone rows : is_curve rows = true -> let f := quality (reals rows) in
  (forall x y, 0 <= x <= y -> f x <= f y) \/ (forall x y, 0 <= x <= y -> f y <= f x).
Proof.
  intros [Zero%eq_true Way%Bool.orb_prop]%andb_prop f.
  destruct rows as [|[u p] rows]; [left; simpl; intros; apply Rle_refl|].
  cbn [hd fst] in Zero. rewrite Q2R_int in Zero.
  destruct Way as [W|W]; [left | right]; intros x y B;
    generalize (one_way_monotone _ _ _ _ W x y ltac:(lra));
    rewrite Q2R_int; unfold f; lra.
Qed.
