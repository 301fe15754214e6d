(* A list is reduced by pairing neighbours, so its element type doubles at each call. *)

let rec pair_up (items : 'a list) : ('a * 'a) list =
  match items with first :: second :: others -> (first, second) :: pair_up others | _ -> []

let rec digest : 'a. ('a -> int) -> 'a list -> int =
 fun value items ->
  match items with
  | [] -> 0
  | first :: _ ->
      let both (left, right) : int = ((3 * value left) + value right) mod 1_000_003 in
      value first + digest both (pair_up items)

let rec numbers (count : int) (seed : int) : int list =
  if count = 0 then [] else (count * seed mod 1009) :: numbers (count - 1) seed

let rec run (round : int) (checksum : int) : int =
  if round = 0 then checksum
  else run (round - 1) (checksum + digest (fun (n : int) -> n) (numbers 1024 round))

let () = Printf.printf "%d\n" (run 15_000 0)
