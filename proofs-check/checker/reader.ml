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

let signed text =
  if text <> "-0" && String.starts_with ~prefix:"-" text then
    qopp (fraction (String.sub text 1 (String.length text - 1)))
  else fraction text

let zero = fraction "0"
let one = fraction "1"

(* The verified code counts processors and problems in unary. *)
let most_processors = 1024
let unary = Array.make (most_processors + 1) O
let () = for i = 1 to most_processors do unary.(i) <- S unary.(i - 1) done

let from_one text =
  let number = natural text in
  if Big_int_Z.(sign_big_int number = 0 || gt_big_int number (big_int_of_int most_processors)) then
    fail "processors and problems go from 1 to %d" most_processors;
  Big_int_Z.int_of_big_int number

let size text = unary.(from_one text)
let index text = unary.(from_one text - 1)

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

(* Most logs have few weights, and one copy of each saves a quarter of the memory. *)
let shared parse =
  let seen = Hashtbl.create 64 in
  fun text ->
    match Hashtbl.find_opt seen text with
    | Some value -> value
    | None ->
        let value = parse text in
        if String.length text < 4 then Hashtbl.add seen text value;
        value

let atoms words count =
  let weight_of = shared fraction in
  rows words count (function
    | [ time; weight ] -> (fraction time, weight_of weight)
    | _ -> fail "expected a time and a weight")

let format1 words =
  let goal = objective (field words "objective") in
  let phase = fraction (field words "phase") in
  let claimed = fraction (field words "consistency") in
  Format1 { goal; phase; claimed; points = atoms words (field words "atoms") }

let geometry words m n =
  let lanes, targets = (size m, size n) in
  let radix, exponent =
    match words () with
    | [ "base"; b ] -> (fraction b, one)
    | [ "base"; b; "^"; e ] -> (fraction b, fraction e)
    | _ -> fail "expected 'base' and a number or a power"
  in
  let factor, phase_radix, phase_exponent =
    match words () with
    | [ "finish"; t ] -> (fraction t, radix, zero)
    | [ "finish"; t; "*"; b; "^"; e ] -> (fraction t, fraction b, fraction e)
    | _ -> fail "expected 'finish' and a number, or a number times a power"
  in
  { lanes; targets; radix; exponent; factor; phase_radix; phase_exponent }

let agenda words m n count =
  let lane_count, target_count = (size m, size n) in
  let slots =
    rows words count (function
      | [ p; q; length; finish ] ->
          { lane = index p; target = index q; span = fraction length; due = fraction finish }
      | _ -> fail "expected a processor, a problem, a length and a finish")
  in
  let order name =
    match words () with
    | key :: numbers when key = name -> List.rev (List.rev_map index numbers)
    | _ -> fail "expected '%s' and their order" name
  in
  let afterwards =
    match words () with
    | [ "then"; "nothing" ] -> Ends
    | [ "then"; "continued"; r ] -> Doubles (fraction r)
    | [ "then"; "round-robin"; b ] ->
        let b = fraction b in
        let processors = order "processors" in
        Rounds (b, processors, order "problems")
    | _ -> fail "expected 'then' and 'nothing', 'continued R' or 'round-robin B'"
  in
  { lane_count; target_count; slots; afterwards }

let schedule version words kind =
  let length = function [ a ] -> fraction a | _ -> fail "expected a length" in
  let lengths count = rows words count length in
  match kind with
  | [ "phase"; t ] -> Phase (fraction t)
  | [ "lambda"; lambda ] -> Lambda (fraction lambda)
  | [ "contracts"; count ] -> Contracts (lengths count)
  | [ "continued"; r; count ] -> let r = fraction r in Continued (r, lengths count)
  | [ "geometric"; m; n ] when version >= 3 -> Geometric (geometry words m n)
  | [ "timetable"; m; n; count ] when version >= 3 -> Agenda (agenda words m n count)
  | _ -> fail "unknown kind of schedule"

let evidence words schedule =
  let around =
    match schedule with
    | Lambda _ -> (
        match words () with
        | [ "phases"; lo; hi ] -> (fraction lo, fraction hi)
        | _ -> fail "expected 'phases' and two values")
    | _ -> (zero, zero)
  in
  let price = fraction (field words "price") in
  let drift = fraction (field words "drift") in
  let moves =
    rows words (field words "moves") (function
      | [ time; goal; weight ] -> ((fraction time, fraction goal), fraction weight)
      | _ -> fail "expected two times and a weight")
  in
  { moves; drift; price; around }

let curve words =
  rows words (field words "curve") (function
    | [ budget; quality ] -> (fraction budget, signed quality)
    | _ -> fail "expected a budget and a quality")

(* What follows the name of a figure: one value or two bounds, and perhaps an overhead. *)
let figure number fields =
  let bounds, overhead =
    match List.rev fields with
    | c :: "overhead" :: rest -> (List.rev rest, fraction c)
    | _ -> (fields, zero)
  in
  match bounds with
  | [ low as high ] | [ low; high ] -> (overhead, number low, number high)
  | _ -> fail "expected a value, or two bounds"

let claim version words schedule = function
  | [ "consistency"; o; "unbounded" ] -> Unbounded (objective o, zero)
  | [ "consistency"; o; q; "*"; "2"; "^"; e ] -> Consistency (objective o, fraction q, fraction e)
  | [ "consistency"; o; q ] when version = 2 -> Consistency (objective o, fraction q, zero)
  | [ "consistency"; o; "unbounded"; "overhead"; c ] when version >= 3 ->
      Unbounded (objective o, fraction c)
  | "consistency" :: o :: fields when version >= 3 ->
      let overhead, low, high = figure fraction fields in
      Between (objective o, overhead, low, high)
  | "quality" :: fields when version >= 3 ->
      let overhead, low, high = figure signed fields in
      Quality (curve words, overhead, low, high)
  | [ "optimal"; o ] -> Optimal (objective o)
  | [ "best-member"; n ] -> BestMember (natural n)
  | [ "robustness"; r ] -> Robustness (fraction r, fraction r)
  | [ "robustness"; low; high ] when version >= 3 -> Robustness (fraction low, fraction high)
  | [ "class"; first; r ] -> InClass (fraction first, fraction r)
  | [ "worst-case"; radius; "unbounded" ] ->
      let radius = fraction radius in
      WorstUnbounded (radius, evidence words schedule)
  | "worst-case" :: radius :: ([ low as high ] | [ low; high ]) ->
      let radius, low, high = (fraction radius, fraction low, fraction high) in
      WorstCase (radius, low, high, evidence words schedule)
  | _ -> fail "expected a claim"

let claims version words =
  match words () with
  | [ "distance"; d ] ->
      let d = fraction d in
      let first = atoms words (field words "atoms") in
      Distance (d, first, atoms words (field words "atoms"))
  | "schedule" :: kind ->
      let schedule = schedule version words kind in
      let rec read above =
        match words () with
        | [ "atoms"; count ] when above <> [] ->
            Claims (schedule, List.rev above, atoms words count)
        | line -> read (claim version words schedule line :: above)
      in
      read []
  | _ -> fail "expected 'schedule' or 'distance'"

let document (words : unit -> string list) =
  let read =
    match field words "consched-certificate" with
    | "1" -> format1 words
    | ("2" | "3") as version -> claims (int_of_string version) words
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
