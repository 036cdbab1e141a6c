(** Two lists of atoms against each other, by one pass over their difference in order of time. *)
From Consched Require Export Tables.
Local Open Scope Q_scope.

Definition is_advice (A : advice) : bool := match A with [] => false | _ => positive_atoms A end.

(** The factor that gives B the total weight of A. Any other would fail the tests below. *)
Definition balance (A B : advice) : Q :=
  let q := total snd A / total snd B in
  let g := Z.gcd (Qnum q) (QDen q) in (Qnum q / g)%Z # Z.to_pos (QDen q / g).

Definition difference (A B : advice) (k : Q) : advice :=
  sort (rev_append A (map_all (fun b => (fst b, - (k * snd b))) B)).

(** The weights at each time add up to 0. Those seen so far at the time t add up to r. *)
Fixpoint cancels (t r : Q) (l : advice) : bool :=
  match l with
  | [] => Qeq_bool r 0
  | (u, w) :: rest => if Qeq_bool t u then cancels u (add r w) rest
                      else if Qeq_bool r 0 then cancels u w rest else false
  end.

Fixpoint identical (A B : advice) : bool :=
  match A, B with
  | [], [] => true
  | a :: A', b :: B' => Qeq_bool (fst a) (fst b) && Qeq_bool (snd a) (snd b) && identical A' B'
  | _, _ => false
  end.

(** The usual case needs no sorting, and so no memory. *)
Definition same_data (A B : advice) : bool :=
  is_advice A && is_advice B && (identical A B || cancels 0 0 (difference A B (balance A B))).

(** The area between the two distribution functions, which differ by r just after the time t. *)
Fixpoint area (t r : Q) (l : advice) (partial : list (option Q)) : option Q :=
  match l with
  | [] => if Qeq_bool r 0 then Some (gathered partial) else None
  | (u, w) :: rest => if Qle_bool t u then area u (add r w) rest (carry (Qabs r * add u (- t)) partial)
                      else None
  end.

Definition check_distance (A B : advice) (d : Q) : bool :=
  is_advice A && is_advice B &&
  let l := difference A B (balance A B) in
  let t := fst (hd (0, 0) l) in
  less 0 t && match area t 0 l [] with Some a => Qeq_bool (d * total snd A) a | None => false end.
