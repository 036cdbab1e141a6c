(* Calls into Zarith, whose module names the extracted code hides. *)

(* Coq's own versions of these three walk a number bit by bit. *)
let gcd = Z.gcd
let log2 n = if Z.sign n <= 0 then Z.zero else Z.of_int (Z.log2 n)
let sqrt n = if Z.sign n <= 0 then Z.zero else Z.sqrt n

(* A fraction in lowest terms, for printing. *)
let text numerator denominator = Q.to_string (Q.make numerator denominator)
