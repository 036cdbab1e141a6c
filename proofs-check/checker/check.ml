(* consched-check FILE *)
open Verified

let usage =
  "Usage: consched-check FILE\n\
   Checks a certificate from `consched plan --certificate`; - reads standard input.\n\
   Exit status: 0 accepted, 1 rejected, 2 malformed or unreadable.\n"

let give_up reason =
  prerr_endline ("consched-check: " ^ reason);
  exit 2

let read channel =
  let line = ref 0 in
  try
    let certificate = Reader.certificate (fun () -> incr line; Reader.words channel) in
    incr line;
    if not (Reader.at_end channel) then Reader.fail "text after 'end'";
    certificate
  with Reader.Malformed reason -> give_up (Printf.sprintf "line %d: %s" !line reason)

let text q = Native.text q.qnum q.qden

let judge certificate =
  let reject reason = print_endline ("rejected: " ^ reason); 1 in
  match check certificate with
  | Accepted ->
      Printf.printf
        "accepted: the schedule of phase %s is 4-robust, its %s consistency is %s, and no \
         4-robust schedule has a lower one\n%!"
        (text certificate.phase)
        (if certificate.goal = Worst then "worst-case" else "expected")
        (text certificate.claimed);
      0
  | BadObjective -> reject "the objective must be expected or worst"
  | NoAtoms -> reject "there are no atoms"
  | NotPositive -> reject "a time or a weight is zero"
  | BadPhase -> reject "the phase is not in [1, 2)"
  | Unsorted -> reject "the atoms are not in order of phase"
  | WrongValue -> reject "the schedule does not have the claimed consistency"
  | NotOptimal -> reject "another 4-robust schedule has a lower consistency"

let () =
  match Sys.argv with
  | [| _; ("-h" | "--help") |] -> print_string usage
  | [| _; path |] -> (
      try exit (judge (read (if path = "-" then stdin else open_in_bin path))) with
      | Sys_error reason -> give_up (String.escaped reason)
      | Out_of_memory | Stack_overflow -> give_up "out of memory")
  | _ -> prerr_string usage; exit 2
