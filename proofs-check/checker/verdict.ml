(* Runs the proved checks, and names the cause of a rejection. *)
open Verified

exception Rejected of string

let reject format = Printf.ksprintf (fun reason -> raise (Rejected reason)) format
let text = Wording.text

(* What was established, as a sentence and claim by claim. *)
type established = { sentence : string; claims : Wording.statement list }

let format1 certificate =
  match check certificate with
  | Accepted ->
      let { goal; phase; claimed; _ } = certificate and four = Reader.fraction "4" in
      { sentence =
          Printf.sprintf
            "the schedule of phase %s is 4-robust, its %s consistency is %s, and no 4-robust \
             schedule has a lower one"
            (text phase) (Wording.adjective goal) (text claimed);
        claims =
          List.map (Wording.statement (Phase phase))
            [ Consistency (goal, claimed, Reader.zero); Robustness (four, four); Optimal goal ] }
  | BadObjective -> reject "the objective must be expected or worst"
  | NoAtoms -> reject "there are no atoms"
  | NotPositive -> reject "a time or a weight is zero"
  | BadPhase -> reject "the phase is not in [1, 2)"
  | Unsorted -> reject "the atoms are not in order of phase"
  | WrongValue -> reject "the schedule does not have the claimed consistency"
  | NotOptimal -> reject "another 4-robust schedule has a lower consistency"

let require_advice atoms =
  if not (is_advice atoms) then
    reject (if atoms = [] then "there are no atoms" else "a time or a weight is zero")

let require_schedule = function
  | schedule when well_formed schedule -> ()
  | Continued (r, l) when are_lengths l ->
      reject "the contracts cannot go on for ever within a ratio of %s" (text r)
  | Lambda _ -> reject "lambda must be below 1"
  | Geometric _ -> reject "a base must be above 1, and a finish above 0"
  | Agenda a when a.slots <> [] && not (list_fits a) ->
      reject
        "the contracts must come in order of finish, each with a positive length and a processor \
         and a problem that exist, and must not overlap on a processor or start before 0"
  | Agenda { slots = _ :: _; afterwards = Doubles r; _ } ->
      reject "the contracts cannot go on for ever within a ratio of %s, or are not for as many \
              problems as processors" (text r)
  | Agenda { slots = _ :: _; _ } ->
      reject "round robin needs a base above 1, and each processor and each problem once"
  | _ -> reject "the schedule needs a contract, and a phase or a length must not be zero"

let claims schedule claims atoms =
  require_advice atoms;
  require_schedule schedule;
  let established claim =
    let said = Wording.statement schedule claim in
    match claim with
    | _ when check_claim atoms schedule claim -> said
    | Quality (rows, _, _, _) when not (is_curve rows) ->
        reject "a curve must start at the budget 0, with rising budgets and qualities that only \
                rise or only fall"
    | _ -> reject "the certificate does not show that %s" said.words
  in
  let claims = List.map established claims in
  let words = List.map (fun (said : Wording.statement) -> said.words) claims in
  { sentence = Wording.subject schedule ^ ": " ^ String.concat "; " words; claims }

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
    let data = match files with [] -> "that the certificate lists" | (file, _) :: _ -> "in " ^ file in
    { said with sentence = Printf.sprintf "%s (for the times %s)" said.sentence data }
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
      let words = Printf.sprintf "the earth mover's distance between %s is %s" sides (text d) in
      { sentence = words; claims = [ { kind = "distance"; words; fields = Wording.bounds d d } ] }

(* A claim of this kind must be among those established. A schedule counts as optimal only if it is so
   under each objective whose consistency is stated. *)
let require { claims; _ } kind =
  let of_kind kind = List.filter (fun (said : Wording.statement) -> said.kind = kind) claims in
  let objectives kind =
    List.map (fun (said : Wording.statement) -> List.assoc "objective" said.fields) (of_kind kind)
  in
  if of_kind kind = [] then reject "'%s' is required, and the certificate does not claim it" kind;
  if kind = "optimal" then
    objectives "consistency" |> List.iter (fun o ->
        if not (List.mem o (objectives kind)) then
          reject "'optimal' is required, and the certificate does not claim it for the objective %s" o)
