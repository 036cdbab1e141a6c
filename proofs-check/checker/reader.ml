(* Reads a certificate. This parser is trusted, so it accepts one spelling of each number. *)
open Verified

exception Malformed of string

let fail format = Printf.ksprintf (fun reason -> raise (Malformed reason)) format

let natural text =
  let digit c = '0' <= c && c <= '9' in
  if text = "" || not (String.for_all digit text) then fail "expected a number";
  if text.[0] = '0' && text <> "0" then fail "a number has a leading zero";
  Big_int_Z.big_int_of_string text

let fraction text =
  let one = Big_int_Z.unit_big_int in
  match List.map natural (String.split_on_char '/' text) with
  | [ qnum ] -> { qnum; qden = one }
  | [ qnum; qden ] ->
      if Big_int_Z.sign_big_int qden = 0 then fail "a denominator is zero";
      if Big_int_Z.eq_big_int qden one || not (Big_int_Z.eq_big_int (Native.gcd qnum qden) one) then
        fail "a fraction is not reduced";
      { qnum; qden }
  | _ -> fail "expected a number"

let objective = function
  | "expected" -> Expected
  | "worst" -> Worst
  | "average" -> Average
  | _ -> fail "unknown objective"

type document =
  | Format1 of certificate
  | Claims of described * claim list * advice
  | Distance of q * advice * advice

(* In what follows, [words ()] gives the next line, split at its spaces. *)
let field words name =
  match words () with
  | [ key; text ] when key = name -> text
  | _ -> fail "expected '%s' and one value" name

let rows words count row =
  let rec read left above =
    if Big_int_Z.sign_big_int left = 0 then List.rev above
    else read (Big_int_Z.pred_big_int left) (row (words ()) :: above)
  in
  read (natural count) []

let atoms words count =
  rows words count (function
    | [ time; weight ] -> (fraction time, fraction weight)
    | _ -> fail "expected a time and a weight")

let format1 words =
  let goal = objective (field words "objective") in
  let phase = fraction (field words "phase") in
  let claimed = fraction (field words "consistency") in
  Format1 { goal; phase; claimed; points = atoms words (field words "atoms") }

let schedule words kind =
  let length = function [ a ] -> fraction a | _ -> fail "expected a length" in
  let lengths count = rows words count length in
  match kind with
  | [ "phase"; t ] -> Phase (fraction t)
  | [ "lambda"; lambda ] -> Lambda (fraction lambda)
  | [ "contracts"; count ] -> Contracts (lengths count)
  | [ "continued"; r; count ] -> let r = fraction r in Continued (r, lengths count)
  | _ -> fail "unknown kind of schedule"

let evidence words schedule =
  let around =
    match schedule with
    | Lambda _ -> (
        match words () with
        | [ "phases"; lo; hi ] -> (fraction lo, fraction hi)
        | _ -> fail "expected 'phases' and two values")
    | _ -> (fraction "0", fraction "0")
  in
  let price = fraction (field words "price") in
  let drift = fraction (field words "drift") in
  let moves =
    rows words (field words "moves") (function
      | [ time; goal; weight ] -> ((fraction time, fraction goal), fraction weight)
      | _ -> fail "expected two times and a weight")
  in
  { moves; drift; price; around }

let claim words schedule = function
  | [ "consistency"; o; "unbounded" ] -> Unbounded (objective o)
  | [ "consistency"; o; q ] -> Consistency (objective o, fraction q, fraction "0")
  | [ "consistency"; o; q; "*"; "2"; "^"; e ] -> Consistency (objective o, fraction q, fraction e)
  | [ "optimal"; o ] -> Optimal (objective o)
  | [ "best-member"; n ] -> BestMember (natural n)
  | [ "robustness"; r ] -> Robustness (fraction r)
  | [ "class"; first; r ] -> InClass (fraction first, fraction r)
  | [ "worst-case"; radius; "unbounded" ] ->
      let radius = fraction radius in
      WorstUnbounded (radius, evidence words schedule)
  | "worst-case" :: radius :: ([ low as high ] | [ low; high ]) ->
      let radius, low, high = (fraction radius, fraction low, fraction high) in
      WorstCase (radius, low, high, evidence words schedule)
  | _ -> fail "expected a claim"

let format2 words =
  match words () with
  | [ "distance"; d ] ->
      let d = fraction d in
      let first = atoms words (field words "atoms") in
      Distance (d, first, atoms words (field words "atoms"))
  | "schedule" :: kind ->
      let schedule = schedule words kind in
      let rec claims above =
        match words () with
        | [ "atoms"; count ] when above <> [] ->
            Claims (schedule, List.rev above, atoms words count)
        | line -> claims (claim words schedule line :: above)
      in
      claims []
  | _ -> fail "expected 'schedule' or 'distance'"

let document (words : unit -> string list) =
  let read =
    match field words "consched-certificate" with
    | "1" -> format1 words
    | "2" -> format2 words
    | _ -> fail "unknown format version"
  in
  if words () <> [ "end" ] then fail "expected 'end'";
  read

(* The next line, which must be complete. *)
let words channel =
  let line = Buffer.create 64 in
  let rec read () =
    match input_char channel with
    | '\n' -> String.split_on_char ' ' (Buffer.contents line)
    | '\r' -> fail "lines must end in a line feed alone"
    | c when c < ' ' || c > '~' -> fail "not plain text"
    | c -> Buffer.add_char line c; read ()
    | exception End_of_file -> fail "the file is cut short"
  in
  read ()

let at_end channel = match input_char channel with _ -> false | exception End_of_file -> true
