(* Binary trees of many depths are built, walked and dropped, while one large tree stays alive. *)

type tree = Leaf | Fork of tree * tree

let rec build (depth : int) : tree =
  if depth = 0 then Leaf else Fork (build (depth - 1), build (depth - 1))

let rec count (tree : tree) : int =
  match tree with Leaf -> 0 | Fork (left, right) -> 1 + count left + count right

let rec churn (depth : int) (times : int) (total : int) : int =
  if times = 0 then total else churn depth (times - 1) (total + count (build depth))

let deepest : int = 20

let rec run (depth : int) (times : int) : unit =
  if depth <= deepest then (
    Printf.printf "%d\n" (churn depth times 0);
    run (depth + 4) (times / 16))

let () =
  let survivor = build deepest in
  run 4 1_048_576;
  Printf.printf "%d\n" (count survivor)
