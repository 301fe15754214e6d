(* What every part may use. *)

let mix (a : int) (b : int) : int = ((31 * a) + b) mod 1_000_003

let rec repeat (times : int) (change : int -> int) (value : int) : int =
  if times = 0 then value else repeat (times - 1) change (change value)

let rec map (change : int -> int) (items : int list) : int list =
  match items with [] -> [] | first :: rest -> change first :: map change rest

let rec digest (items : int list) : int =
  match items with [] -> 0 | first :: rest -> mix (digest rest) first

let checksum : int ref = ref 1
