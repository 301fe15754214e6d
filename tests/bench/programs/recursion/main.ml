(* Functions on lists that recurse up to 200,000 calls deep, and allocate on the way back. *)

let rec range (from : int) (until : int) : int list =
  if from = until then [] else from :: range (from + 1) until

let rec digest (items : int list) : int =
  match items with
  | [] -> 0
  | first :: rest -> (first + (3 * digest rest)) mod 1_000_003

(* In OCaml 4, [List.map] and [@] recurse as deep as their list is long. *)
let rec run (round : int) (total : int) : int =
  if round = 0 then total
  else
    let items = range 0 100_000 in
    run (round - 1) (total + digest (List.map (fun (item : int) -> item * round) items @ items))

let () = Printf.printf "%d\n" (run 45 0)
