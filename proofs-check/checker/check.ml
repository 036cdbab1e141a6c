(* consched-check CERTIFICATE [TIMES [TIMES]] *)

let usage =
  "Usage: consched-check CERTIFICATE [TIMES [TIMES]]\n\
   Checks what `consched plan`, `evaluate` or `distance` wrote with --certificate, and says what\n\
   it establishes. With TIMES it also checks that the certificate is about that data; a distance\n\
   takes two. TIMES has a decimal or a fraction on each line, and after white space an optional\n\
   weight. Those commands turn a log into that form with --write-times.\n\
   One of the files may be -, for standard input.\n\
   Exit status: 0 accepted, 1 rejected, 2 malformed or unreadable.\n"

let give_up reason =
  prerr_endline ("consched-check: " ^ reason);
  exit 2

(* A file's name, fit for one line of output. *)
let shown path =
  let visible c = if c < ' ' || c = '\127' then '?' else c in
  if path = "-" then "standard input" else "'" ^ String.map visible path ^ "'"

let read parse path =
  let line = ref 0 in
  try parse line (if path = "-" then stdin else open_in_bin path) with
  | Reader.Malformed reason -> give_up (Printf.sprintf "%s, line %d: %s" (shown path) !line reason)
  | Sys_error reason ->
      let cause = List.hd (List.rev (String.split_on_char ':' reason)) in
      give_up (Printf.sprintf "cannot read %s: %s" (shown path) (String.trim cause))

let certificate line channel =
  let document = Reader.document (fun () -> incr line; Reader.words channel) in
  incr line;
  if not (Reader.at_end channel) then Reader.fail "text after 'end'";
  document

let run path times =
  if List.length (List.filter (( = ) "-") (path :: times)) > 1 then
    give_up "only one file can be standard input";
  let document = read certificate path in
  (match (document, times) with
  | Reader.(Format1 _ | Claims _), [ _; _ ] ->
      give_up "only the certificate of a distance takes two files of times"
  | _ -> ());
  let files = List.map (fun path -> (shown path, read Times.read path)) times in
  match Verdict.judge document files with
  | established -> print_endline ("accepted: " ^ established); 0
  | exception Verdict.Rejected reason -> print_endline ("rejected: " ^ reason); 1

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  match List.tl (Array.to_list Sys.argv) with
  | [ ("-h" | "--help") ] -> print_string usage
  | path :: (([] | [ _ ] | [ _; _ ]) as times) -> (
      try exit (run path times) with
      | Sys_error reason -> give_up (String.escaped reason)
      | Out_of_memory | Stack_overflow -> give_up "out of memory")
  | _ -> prerr_string usage; exit 2
