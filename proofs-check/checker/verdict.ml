(* Runs the proved checks, and puts into words what Meaning.v says of each. *)
open Verified

exception Rejected of string

let reject format = Printf.ksprintf (fun reason -> raise (Rejected reason)) format
let text q = Native.text q.qnum q.qden
let name = function Expected -> "expected" | Worst -> "worst-case" | Average -> "average"

let format1 certificate =
  match check certificate with
  | Accepted ->
      Printf.sprintf
        "the schedule of phase %s is 4-robust, its %s consistency is %s, and no 4-robust schedule \
         has a lower one"
        (text certificate.phase) (name certificate.goal) (text certificate.claimed)
  | BadObjective -> reject "the objective must be expected or worst"
  | NoAtoms -> reject "there are no atoms"
  | NotPositive -> reject "a time or a weight is zero"
  | BadPhase -> reject "the phase is not in [1, 2)"
  | Unsorted -> reject "the atoms are not in order of phase"
  | WrongValue -> reject "the schedule does not have the claimed consistency"
  | NotOptimal -> reject "another 4-robust schedule has a lower consistency"

let subject schedule =
  let listed = function
    | [ _ ] -> "1 listed contract"
    | l -> Printf.sprintf "%d listed contracts" (List.length l)
  in
  match schedule with
  | Phase t -> "the doubling schedule of phase " ^ text t
  | Lambda lambda -> Printf.sprintf "the doubling schedule X(%s)" (text lambda)
  | Contracts l -> "the schedule of " ^ listed l
  | Continued (r, l) ->
      Printf.sprintf "the schedule of %s and then min(2x, %s x - S)" (listed l) (text r)

let sentence schedule claim =
  let say = Printf.sprintf in
  let within radius = say "its worst case within an EMD of %s is %s" (text radius) in
  match claim with
  | Consistency (o, q, e) ->
      say "its %s consistency is %s%s" (name o) (text q)
        (if text e = "0" then "" else say " * 2^(%s)" (text e))
  | Unbounded o -> say "its %s consistency is unbounded" (name o)
  | Optimal o -> say "no doubling schedule has a lower %s consistency" (name o)
  | BestMember n ->
      say "it is in the portfolio of %s, where no member has a lower expected consistency"
        (Big_int_Z.string_of_big_int n)
  | Robustness r ->
      say "its robustness%s is %s"
        (match schedule with
        | Contracts _ -> " from the first finish to the last"
        | Continued _ -> " from the first finish on"
        | Phase _ | Lambda _ -> "")
        (text r)
  | InClass (first, r) ->
      say "its first contract is at most %s, and it goes on for ever within a ratio of %s"
        (text first) (text r)
  | WorstCase (radius, low, high, _) ->
      within radius
        (if qeq_bool low high then text low else say "from %s to %s" (text low) (text high))
  | WorstUnbounded (radius, _) -> within radius "unbounded"

let require_advice atoms =
  if not (is_advice atoms) then
    reject (if atoms = [] then "there are no atoms" else "a time or a weight is zero")

let claims schedule claims atoms =
  require_advice atoms;
  (match schedule with
  | _ when well_formed schedule -> ()
  | Continued (r, l) when are_lengths l ->
      reject "the contracts cannot go on for ever within a ratio of %s" (text r)
  | Lambda _ -> reject "lambda must be below 1"
  | _ -> reject "the schedule needs a contract, and a phase or a length must not be zero");
  let established claim =
    let said = sentence schedule claim in
    if check_claim atoms schedule claim then said
    else reject "the certificate does not show that %s" said
  in
  subject schedule ^ ": " ^ String.concat "; " (List.map established claims)

let require_same atoms (file, data) =
  if not (same_data atoms data) then
    reject "the certificate is about other data than %s%s" file
      (if List.exists (fun (time, _) -> text time = "0") data then ", which has a time of 0"
       else "")

(* What is established, given the named files of times. *)
let judge (document : Reader.document) files =
  let about atoms established =
    require_advice atoms;
    List.iter (require_same atoms) files;
    let said = established () in
    match files with
    | [] -> said ^ " (for the times that the certificate lists)"
    | (file, _) :: _ -> Printf.sprintf "%s (for the times in %s)" said file
  in
  match document with
  | Format1 certificate when files = [] -> format1 certificate
  | Format1 certificate -> about certificate.points (fun () -> format1 certificate)
  | Claims (schedule, listed, atoms) -> about atoms (fun () -> claims schedule listed atoms)
  | Distance (d, first, second) ->
      List.iter require_advice [ first; second ];
      let sides =
        match files with
        | [] -> "the two sets of times that the certificate lists"
        | ((file, data) as one) :: rest -> (
            (* The distance is symmetric, so either file may be either side. *)
            let other = if same_data first data then second else (require_same second one; first) in
            List.iter (require_same other) rest;
            match rest with
            | [] -> Printf.sprintf "the times in %s and the others that the certificate lists" file
            | (last, _) :: _ -> Printf.sprintf "the times in %s and in %s" file last)
      in
      if not (check_distance first second d) then
        reject "the certificate does not show that the distance is %s" (text d);
      Printf.sprintf "the earth mover's distance between %s is %s" sides (text d)
