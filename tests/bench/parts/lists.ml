(* Recursion over numbers and lists. *)

let rec digits_0 (number : int) : int list =
  if number = 0 then [] else (number mod 10) :: digits_0 (number / 10)

let rec insert_0 (item : int) (items : int list) : int list =
  match items with
  | [] -> [ item ]
  | first :: rest -> if item <= first then item :: items else first :: insert_0 item rest

let rec sort_0 (items : int list) : int list =
  match items with
  | [] -> []
  | first :: rest -> insert_0 first (sort_0 rest)

let step_0 (seed : int) : int =
  let sorted = sort_0 (digits_0 (seed + 1234)) in
  digest (map (fun (digit : int) -> (digit * seed) + 1) sorted)
