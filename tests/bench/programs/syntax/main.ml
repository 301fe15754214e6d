(* Syntax trees of a small language are evaluated by the evaluator of a larger one. *)

type sum = [ `Number of int | `Variable | `Add of sum * sum ]

type term =
  [ `Number of int | `Variable | `Add of term * term | `Multiply of term * term | `Negate of term ]

let rec generate (depth : int) (seed : int) : sum =
  if depth = 0 then if seed mod 3 = 0 then `Variable else `Number (seed mod 10)
  else `Add (generate (depth - 1) (seed * 2), generate (depth - 1) (seed + 7))

let rec evaluate (term : term) (x : int) : int =
  match term with
  | `Number n -> n
  | `Variable -> x
  | `Add (left, right) -> evaluate left x + evaluate right x
  | `Multiply (left, right) -> evaluate left x * evaluate right x mod 1_000_003
  | `Negate operand -> -evaluate operand x

let first : sum = generate 12 1
let second : sum = generate 11 2

let rec run (round : int) (checksum : int) : int =
  if round = 0 then checksum
  else
    let term = `Multiply ((first :> term), `Negate (`Negate (second :> term))) in
    run (round - 1) ((checksum + evaluate term round) mod 1_000_003)

let () = Printf.printf "%d\n" (run 15_000 0)
