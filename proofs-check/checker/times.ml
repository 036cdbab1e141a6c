(* Reads a file of times: on each line a number, and after white space an optional weight. *)
open Verified
open Big_int_Z

let digits text = String.for_all (fun c -> '0' <= c && c <= '9') text
let after count text = String.sub text count (String.length text - count)
let ten_to power = power_int_positive_int 10 (Stdlib.max 0 power)

let no_number () =
  Reader.fail "expected a decimal or a fraction; --write-times turns a log into such lines"

let exponent text =
  let size = if text <> "" && (text.[0] = '-' || text.[0] = '+') then after 1 text else text in
  if size = "" || not (digits size) then no_number ();
  if String.length size > 5 then Reader.fail "an exponent has more than 5 digits";
  int_of_string text

let decimal text =
  let mantissa, power =
    match String.split_on_char 'e' (String.lowercase_ascii text) with
    | [ mantissa ] -> (mantissa, 0)
    | [ mantissa; power ] -> (mantissa, exponent power)
    | _ -> no_number ()
  in
  let figures, power =
    match String.split_on_char '.' mantissa with
    | [ whole ] -> (whole, power)
    | [ whole; part ] -> (whole ^ part, power - String.length part)
    | _ -> no_number ()
  in
  if figures = "" || not (digits figures) then no_number ();
  { qnum = mult_big_int (big_int_of_string figures) (ten_to power); qden = ten_to (-power) }

let number text =
  let unsigned = if text.[0] = '+' then after 1 text else text in
  match List.map decimal (String.split_on_char '/' unsigned) with
  | [ value ] -> value
  | [ _; below ] when sign_big_int below.qnum = 0 -> Reader.fail "a denominator is zero"
  | [ above; below ] -> qdiv above below
  | _ -> no_number ()

(* The atoms, in the order of the file. A row of weight 0 is none. [line] counts the lines that were
   read. For as long as the rows repeat one of the [expected] lists they take no memory. *)
let read expected line channel =
  let same (time, weight) (other, share) = qeq_bool time other && qeq_bool weight share in
  let matched = ref 0 and following = ref (List.map (fun atoms -> (atoms, atoms)) expected) in
  let repeated () =
    match !following with
    | (atoms, []) :: _ -> atoms
    | (atoms, _) :: _ -> List.filteri (fun i _ -> i < !matched) atoms
    | [] -> []
  in
  let add atom above =
    let next = function
      | atoms, first :: rest when same atom first -> Some (atoms, rest)
      | _ -> None
    in
    match if above == [] then List.filter_map next !following else [] with
    | [] -> atom :: above
    | still -> following := still; incr matched; above
  in
  let weight_of = Reader.shared number in
  let rec rows above =
    match input_line channel with
    | exception End_of_file ->
        if above == [] then repeated () else List.rev_append (List.rev (repeated ())) (List.rev above)
    | text -> (
        incr line;
        let marked = !line = 1 && String.starts_with ~prefix:"\xEF\xBB\xBF" text in
        let text = if marked then after 3 text else text in
        let spaced = String.map (function '\t' | '\r' -> ' ' | c -> c) text in
        match List.filter (( <> ) "") (String.split_on_char ' ' spaced) with
        | [] -> rows above
        | first :: _ when first.[0] = '#' -> rows above
        | [ time ] -> rows (add (number time, Reader.one) above)
        | [ time; weight ] ->
            let time, weight = (number time, weight_of weight) in
            rows (if sign_big_int weight.qnum = 0 then above else add (time, weight) above)
        | _ -> Reader.fail "expected a time and at most one weight")
  in
  rows []
