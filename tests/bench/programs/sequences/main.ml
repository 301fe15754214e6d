(* Lists of a type that the program defines are built, mapped, filtered, reversed and converted. *)

type 'a seq = Nil | Cons of 'a * 'a seq

let rec range (from : int) (upto : int) : int seq =
  if from >= upto then Nil else Cons (from, range (from + 1) upto)

let rec map (f : 'a -> 'b) (items : 'a seq) : 'b seq =
  match items with Nil -> Nil | Cons (first, rest) -> Cons (f first, map f rest)

let rec odd (items : int seq) : int seq =
  match items with
  | Nil -> Nil
  | Cons (first, rest) -> if first mod 2 = 1 then Cons (first, odd rest) else odd rest

let rec reverse (items : int seq) (reversed : int seq) : int seq =
  match items with Nil -> reversed | Cons (first, rest) -> reverse rest (Cons (first, reversed))

let rec sum (items : float seq) (total : float) : float =
  match items with Nil -> total | Cons (first, rest) -> sum rest (total +. first)

let rec run (round : int) (checksum : int) : int =
  if round = 0 then checksum
  else
    let items = reverse (odd (map (fun (n : int) -> (n * 3) + round) (range 0 1000))) Nil in
    run (round - 1) ((checksum + int_of_float (sum (map float_of_int items) 0.0)) mod 1_000_003)

let () = Printf.printf "%d\n" (run 40_000 0)
