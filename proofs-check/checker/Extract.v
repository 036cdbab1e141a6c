(** Writes verified.ml. Integers are Zarith's, by the standard library's mapping and three more. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From Consched Require Import Claims.

Extract Constant Z.gcd => "Native.gcd".
Extract Constant Z.log2 => "Native.log2".
Extract Constant Z.sqrt => "Native.sqrt".

Extraction "verified.ml" check check_claim check_distance same_data profit_at value optimum portfolio_power.
