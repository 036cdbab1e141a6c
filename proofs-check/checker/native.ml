(* Calls into Zarith, whose module names the extracted code hides. *)

(* Coq's own versions of these three walk a number bit by bit. *)
let gcd = Z.gcd
let log2 n = if Z.sign n <= 0 then Z.zero else Z.of_int (Z.log2 n)
let sqrt n = if Z.sign n <= 0 then Z.zero else Z.sqrt n

(* The digits of a fraction that is a decimal of at most 80 places. *)
let decimal numerator denominator =
  let scaled places = Q.mul (Q.make numerator denominator) (Q.of_bigint (Z.pow (Z.of_int 10) places)) in
  List.find_opt (fun places -> Z.equal (Q.den (scaled places)) Z.one) (List.init 80 succ)
  |> Option.map (fun places ->
         let digits = Z.format (Printf.sprintf "%%0%dd" (places + 1)) (Z.abs (Q.num (scaled places))) in
         let whole = String.length digits - places in
         (if Z.sign numerator < 0 then "-" else "")
         ^ String.sub digits 0 whole ^ "." ^ String.sub digits whole places)

(* A fraction in lowest terms, for printing. *)
let text numerator denominator = Q.to_string (Q.make numerator denominator)
