(* Reads certificate format 1. This parser is trusted, so it accepts one spelling of everything. *)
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

(* [words ()] gives the next line, split at its spaces. *)
let certificate (words : unit -> string list) =
  let field name =
    match words () with
    | [ key; text ] when key = name -> text
    | _ -> fail "expected '%s' and one value" name
  in
  if field "consched-certificate" <> "1" then fail "unknown format version";
  let goal = objective (field "objective") in
  let phase = fraction (field "phase") in
  let claimed = fraction (field "consistency") in
  let rec atoms left read =
    match (Big_int_Z.sign_big_int left, words ()) with
    | 0, [ "end" ] -> List.rev read
    | 0, _ -> fail "expected 'end'"
    | _, [ time; weight ] ->
        atoms (Big_int_Z.pred_big_int left) ((fraction time, fraction weight) :: read)
    | _ -> fail "expected a time and a weight"
  in
  { goal; phase; claimed; points = atoms (natural (field "atoms")) [] }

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
