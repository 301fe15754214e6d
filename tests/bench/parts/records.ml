(* Nested records, built and taken apart. *)

type point_0 = { x : int; y : int }
type box_0 = { corner : point_0; width : int; height : int }

let move_0 (point : point_0) (distance : int) : point_0 =
  { x = point.x + distance; y = point.y + (2 * distance) }

let grow_0 (box : box_0) (margin : int) : box_0 =
  { corner = move_0 box.corner margin;
    width = box.width + margin;
    height = box.height + 1234 }

let step_0 (seed : int) : int =
  let box = { corner = { x = seed mod 100; y = 1234 }; width = seed mod 17; height = 3 } in
  let grown = if seed mod 2 = 0 then grow_0 box 5 else grow_0 (grow_0 box 1) (seed mod 9) in
  mix seed ((grown.width * grown.height) + grown.corner.x + grown.corner.y)
