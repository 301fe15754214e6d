(* 120 million short-lived closures: each round builds a chain of eight, calls it and drops it. *)

let rec chain (links : int) (step : int) (next : int -> int) : int -> int =
  if links = 0 then next
  else if links mod 3 = 0 then chain (links - 1) step (fun (x : int) -> next (x - links))
  else chain (links - 1) step (fun (x : int) -> next (x + step))

let rec run (round : int) (value : int) : int =
  if round = 0 then value
  else run (round - 1) (chain 8 (round mod 1024) (fun (x : int) -> x) value)

let () = Printf.printf "%d\n" (run 15_000_000 0)
