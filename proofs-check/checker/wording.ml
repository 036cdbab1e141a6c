(* Puts into words what Meaning.v says of each schedule and each claim. *)
open Verified

let say = Printf.sprintf
let text q = Native.text q.qnum q.qden
let adjective = function Expected -> "expected" | Worst -> "worst-case" | Average -> "average"
let name = function Worst -> "worst" | o -> adjective o
let is_zero q = qeq_bool q Reader.zero

let counted count noun = say "%d %s%s" count noun (if count = 1 then "" else "s")
let rec number = function O -> 0 | S k -> 1 + number k

let machines m n =
  say "%s for %s" (counted (number m) "processor") (counted (number n) "problem")

let subject schedule =
  let listed l = counted (List.length l) "listed contract" in
  let doubling r = say " and then min(2x, %s x - S)" (text r) in
  match schedule with
  | Phase t -> "the doubling schedule of phase " ^ text t
  | Lambda lambda -> say "the doubling schedule X(%s)" (text lambda)
  | Contracts l -> "the schedule of " ^ listed l
  | Continued (r, l) -> "the schedule of " ^ listed l ^ doubling r
  | Geometric g ->
      let power b e = say "(%s)^(%s)" (text b) (text e) in
      say "the geometric schedule on %s, with the base %s and a finish at %s%s"
        (machines g.lanes g.targets)
        (if qeq_bool g.exponent Reader.one then text g.radix else power g.radix g.exponent)
        (text g.factor)
        (if is_zero g.phase_exponent then "" else " * " ^ power g.phase_radix g.phase_exponent)
  | Agenda a ->
      say "the schedule of %s on %s%s" (listed a.slots) (machines a.lane_count a.target_count)
        (match a.afterwards with
        | Ends -> ""
        | Doubles r -> "," ^ doubling r
        | Rounds (b, _, _) -> ", and then round robin with the base " ^ text b)

(* A claim by its name in the certificate, in words, and as the fields of its JSON. *)
type statement = { kind : string; words : string; fields : (string * string) list }

let kinds =
  [ "consistency"; "quality"; "robustness"; "optimal"; "best-member"; "class"; "worst-case";
    "distance" ]

let bounds low high =
  if qeq_bool low high then [ ("exact", text low) ] else [ ("lower", text low); ("upper", text high) ]

let range low high =
  let shown q = Option.value (Native.decimal q.qnum q.qden) ~default:(text q) in
  if qeq_bool low high then text low else say "from %s to %s" (shown low) (shown high)

let statement schedule claim =
  let after c = if is_zero c then "" else say ", after an overhead of %s," (text c) in
  let overhead c = if is_zero c then [] else [ ("overhead", text c) ] in
  let unbounded = ("unbounded", [ ("exact", "unbounded") ]) in
  let consistency o c (words, fields) =
    ( "consistency", say "its %s consistency%s is %s" (adjective o) (after c) words,
      (("objective", name o) :: overhead c) @ fields )
  in
  let worst_case radius (words, fields) =
    ( "worst-case", say "its worst case within an EMD of %s is %s" (text radius) words,
      ("radius", text radius) :: fields )
  in
  let kind, words, fields =
    match (claim, schedule) with
    | Consistency (o, q, e), _ ->
        let value = text q ^ if is_zero e then "" else say " * 2^(%s)" (text e) in
        consistency o Reader.zero (value, [ ("exact", value) ])
    | Between (o, c, low, high), _ -> consistency o c (range low high, bounds low high)
    | Unbounded (o, c), _ -> consistency o c unbounded
    | Quality (rows, c, low, high), _ ->
        ( "quality",
          say "its expected quality under the listed curve of %s%s is %s"
            (counted (List.length rows) "row") (after c) (range low high),
          overhead c @ bounds low high )
    | Optimal o, _ ->
        let rival = match schedule with Geometric _ -> "other phase" | _ -> "doubling schedule" in
        ("optimal", say "no %s has a lower %s consistency" rival (adjective o),
         [ ("objective", name o) ])
    | BestMember n, _ ->
        let size = Big_int_Z.string_of_big_int n in
        ( "best-member",
          say "it is in the portfolio of %s, where no member has a lower expected consistency" size,
          [ ("portfolio", size) ] )
    | Robustness (low, high), _ ->
        let times =
          match schedule with
          | Contracts _ -> " from the first finish to the last"
          | Continued _ -> " from the first finish on"
          | Agenda { afterwards = Ends; _ } ->
              " from when every problem has a result to the last finish"
          | Agenda _ -> " from when every problem has a result"
          | Phase _ | Lambda _ | Geometric _ -> ""
        in
        ("robustness", say "its robustness%s is %s" times (range low high), bounds low high)
    | InClass (first, r), _ ->
        let start =
          match schedule with
          | Agenda _ -> "every problem has a result by"
          | _ -> "its first contract is at most"
        in
        ( "class",
          say "%s %s, and it goes on for ever within a ratio of %s" start (text first) (text r),
          [ ("first", text first); ("robustness", text r) ] )
    | WorstCase (radius, low, high, _), _ -> worst_case radius (range low high, bounds low high)
    | WorstUnbounded (radius, _), _ -> worst_case radius unbounded
  in
  { kind; words; fields }
