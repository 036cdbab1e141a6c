(* The command consched-check. *)

let usage =
  "Usage: consched-check [OPTIONS] CERTIFICATE [TIMES [TIMES]]\n\
   Checks what `consched plan`, `evaluate` or `distance` wrote with --certificate, and says what\n\
   it establishes. With TIMES it also checks that the certificate is about that data; a distance\n\
   takes two. TIMES has a decimal or a fraction on each line, and after white space an optional\n\
   weight. Those commands turn a log into that form with --write-times.\n\
   One of the files may be -, for standard input.\n\n\
  \  --require CLAIM     Reject a certificate that does not establish this. Repeatable. One of:\n\
  \                      " ^ String.concat ", " Wording.kinds ^ "\n\
  \  --format text|json  How to print the verdict\n\
  \  --version           Print the version\n\
  \  -h, --help          Print this help\n\n\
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

(* What is left in the buffer is dropped, or the flush at exit would fail a second time. *)
let finish status output =
  (try print_string output; flush stdout
   with Sys_error reason ->
     close_out_noerr stdout;
     give_up ("cannot write to standard output: " ^ reason));
  exit status

type options = { json : bool; required : string list; files : string list }

let rec parse options = function
  | [] -> options
  | "--" :: files -> { options with files = options.files @ files }
  | ("-h" | "--help") :: _ -> finish 0 usage
  | "--version" :: _ -> finish 0 ("consched-check " ^ Version.number ^ "\n")
  | "--format" :: (("text" | "json") as format) :: rest ->
      parse { options with json = format = "json" } rest
  | "--require" :: kind :: rest when List.mem kind Wording.kinds ->
      parse { options with required = options.required @ [ kind ] } rest
  | "--format" :: _ -> give_up "--format takes text or json"
  | "--require" :: _ -> give_up ("--require takes one of " ^ String.concat ", " Wording.kinds)
  | word :: rest when word <> "-" && String.starts_with ~prefix:"-" word -> (
      match String.split_on_char '=' word with
      | [ (("--format" | "--require") as name); value ] -> parse options (name :: value :: rest)
      | _ -> give_up ("unknown option " ^ shown word ^ "; see --help"))
  | file :: rest -> parse { options with files = options.files @ [ file ] } rest

let run options path times =
  if List.length (List.filter (( = ) "-") (path :: times)) > 1 then
    give_up "only one file can be standard input";
  let document = read certificate path in
  let listed =
    match (document, times) with
    | Reader.Distance (_, first, second), _ -> [ first; second ]
    | _, [ _; _ ] -> give_up "only the certificate of a distance takes two files of times"
    | Format1 { points = atoms; _ }, _ | Claims (_, _, atoms), _ -> [ atoms ]
  in
  let files = List.map (fun path -> (shown path, read (Times.read listed) path)) times in
  let status, word, text, claims =
    try
      let established = Verdict.judge document files in
      List.iter (Verdict.require established) options.required;
      (0, "accepted", established.sentence, established.claims)
    with Verdict.Rejected reason -> (1, "rejected", reason, [])
  in
  let line = if options.json then Json.verdict word text claims times else word ^ ": " ^ text in
  finish status (line ^ "\n")

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 40 };
  let options = parse { json = false; required = []; files = [] } (List.tl (Array.to_list Sys.argv)) in
  match options.files with
  | path :: (([] | [ _ ] | [ _; _ ]) as times) -> (
      try run options path times with Out_of_memory | Stack_overflow -> give_up "out of memory")
  | _ -> prerr_string usage; exit 2
