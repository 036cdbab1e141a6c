(* The verdict as one line of JSON. *)

(* The length of the UTF-8 character at i, or 0 if none starts there. *)
let character text i =
  let within k low high = i + k < String.length text && low <= text.[i + k] && text.[i + k] <= high in
  let rec tail k length = k = length || (within k '\x80' '\xBF' && tail (k + 1) length) in
  let sequence length low high = if within 1 low high && tail 2 length then length else 0 in
  match text.[i] with
  | '\x00' .. '\x7F' -> 1
  | '\xC2' .. '\xDF' -> sequence 2 '\x80' '\xBF'
  | '\xE0' -> sequence 3 '\xA0' '\xBF'
  | '\xED' -> sequence 3 '\x80' '\x9F'
  | '\xE1' .. '\xEF' -> sequence 3 '\x80' '\xBF'
  | '\xF0' -> sequence 4 '\x90' '\xBF'
  | '\xF1' .. '\xF3' -> sequence 4 '\x80' '\xBF'
  | '\xF4' -> sequence 4 '\x80' '\x8F'
  | _ -> 0

(* A file's name may hold any bytes. *)
let quoted text =
  let out = Buffer.create 64 in
  let rec copy i =
    if i < String.length text then (
      let length = character text i in
      (match text.[i] with
      | _ when length = 0 -> Buffer.add_string out "\\ufffd"
      | ('"' | '\\') as c -> Printf.bprintf out "\\%c" c
      | c when c < ' ' -> Printf.bprintf out "\\u%04x" (Char.code c)
      | _ -> Buffer.add_substring out text i length);
      copy (i + max 1 length))
  in
  copy 0;
  "\"" ^ Buffer.contents out ^ "\""

let array items = "[" ^ String.concat ", " items ^ "]"
let record fields = "{" ^ String.concat ", " (List.map (fun (k, v) -> quoted k ^ ": " ^ v) fields) ^ "}"

let claim { Wording.kind; words; fields } =
  record (List.map (fun (k, v) -> (k, quoted v)) ((("claim", kind) :: fields) @ [ ("text", words) ]))

let verdict word text claims files =
  record
    [ ("schema", "1"); ("version", quoted Version.number); ("verdict", quoted word);
      ("text", quoted text); ("claims", array (List.map claim claims));
      ("times", array (List.map quoted files)) ]
