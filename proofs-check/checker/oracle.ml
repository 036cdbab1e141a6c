(* Answers the cross-check's queries with the extracted model, a line for each. *)
open Verified

let print q = print_endline (Native.text q.qnum q.qden)
let next () = Reader.words stdin

let rec pairs = function
  | time :: weight :: rest -> (Reader.fraction time, Reader.fraction weight) :: pairs rest
  | [] -> []
  | _ -> Reader.fail "a time has no weight"

let rec serve advice =
  let open Reader in
  match next () with
  | exception Malformed _ when at_end stdin -> ()
  | "advice" :: atoms -> serve (pairs atoms)
  | query ->
      (match query with
      | [ "profit"; finish; time ] -> print (profit_at (fraction finish) (fraction time))
      | [ "value"; goal; finish ] -> print (value (objective goal) advice (fraction finish))
      | [ "optimum"; goal ] -> print (optimum (objective goal) advice)
      | [ "portfolio-power"; n; j ] -> print (portfolio_power advice (natural n) (natural j))
      | [ "check" ] ->
          print_endline
            (match document next with
            | Claims (schedule, claims, atoms) -> (
                let fails claim = not (check_claim atoms schedule claim) in
                match List.find_opt fails claims with
                | None -> "accepted"
                | Some (Consistency _ | Between _) -> "wrong-value"
                | Some (Optimal _) -> "not-optimal"
                | Some _ -> "rejected")
            | _ -> "ill-formed")
      | _ -> fail "unknown query");
      serve advice

let () = serve []
