(** Writes verified.ml. Integers are Zarith's, by the standard library's mapping and two more. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From Consched Require Import Checker.

Extract Constant Z.gcd => "Native.gcd".
Extract Constant Z.log2 => "Native.log2".

Extraction "verified.ml" check profit_at value optimum portfolio_power.
