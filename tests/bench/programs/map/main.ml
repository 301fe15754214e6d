(* One persistent AVL tree serves two maps, with different types of keys and of values. *)

type ('k, 'v) tree = Leaf | Node of ('k, 'v) tree * 'k * 'v * ('k, 'v) tree * int

let height (tree : ('k, 'v) tree) : int = match tree with Leaf -> 0 | Node (_, _, _, _, h) -> h

let node (left : ('k, 'v) tree) (key : 'k) (value : 'v) (right : ('k, 'v) tree) : ('k, 'v) tree =
  let l = height left and r = height right in
  Node (left, key, value, right, 1 + if l < r then r else l)

let rotate_right (left : ('k, 'v) tree) (key : 'k) (value : 'v) (right : ('k, 'v) tree) :
    ('k, 'v) tree =
  match left with
  | Leaf -> node left key value right
  | Node (a, k, v, b, _) -> node a k v (node b key value right)

let rotate_left (left : ('k, 'v) tree) (key : 'k) (value : 'v) (right : ('k, 'v) tree) :
    ('k, 'v) tree =
  match right with
  | Leaf -> node left key value right
  | Node (a, k, v, b, _) -> node (node left key value a) k v b

let balance (left : ('k, 'v) tree) (key : 'k) (value : 'v) (right : ('k, 'v) tree) : ('k, 'v) tree =
  let lean = height left - height right in
  if lean > 1 then
    match left with
    | Leaf -> assert false
    | Node (a, k, v, b, _) ->
        rotate_right (if height a < height b then rotate_left a k v b else left) key value right
  else if lean < -1 then
    match right with
    | Leaf -> assert false
    | Node (a, k, v, b, _) ->
        rotate_left left key value (if height b < height a then rotate_right a k v b else right)
  else node left key value right

let rec insert (less : 'k -> 'k -> bool) (key : 'k) (value : 'v) (tree : ('k, 'v) tree) :
    ('k, 'v) tree =
  match tree with
  | Leaf -> node tree key value tree
  | Node (left, k, v, right, _) ->
      if less key k then balance (insert less key value left) k v right
      else if less k key then balance left k v (insert less key value right)
      else node left key value right

let rec find (less : 'k -> 'k -> bool) (key : 'k) (absent : 'v) (tree : ('k, 'v) tree) : 'v =
  match tree with
  | Leaf -> absent
  | Node (left, k, v, right, _) ->
      if less key k then find less key absent left
      else if less k key then find less key absent right
      else v

let int_less (a : int) (b : int) : bool = a < b
let float_less (a : float) (b : float) : bool = a < b

let rec run (step : int) (totals : (int, float) tree) (counts : (float, int) tree) : int =
  if step = 0 then truncate (find int_less 1 0.0 totals) + find float_less 0.25 0 counts
  else
    let key = step * 7919 mod 5003 in
    let total = find int_less key 0.0 totals +. (float step /. 2.0) in
    let count = find float_less (float key /. 4.0) 0 counts + 1 in
    run (step - 1) (insert int_less key total totals)
      (insert float_less (float key /. 4.0) count counts)

let () = Printf.printf "%d\n" (run 800_000 Leaf Leaf)
