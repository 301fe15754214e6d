(* 200 million closures, each of which is made in one round of a loop and called in the next. *)

let rec run (round : int) (pending : int -> int) (value : int) : int =
  if round = 0 then pending value
  else
    let next : int -> int =
      if round mod 4 = 0 then fun (x : int) -> x - (value mod 1024)
      else fun (x : int) -> x + round
    in
    run (round - 1) next (pending value + 1)

let () = Printf.printf "%d\n" (run 200_000_000 (fun (x : int) -> x) 0)
