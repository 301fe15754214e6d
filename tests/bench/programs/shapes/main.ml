(* An array of objects of four widths, seen through one supertype. *)

type shape = < area : float ; reaches : float -> bool >

class circle (radius : float) =
  object
    method radius : float = radius
    method area : float = Float.pi *. radius *. radius
    method reaches (distance : float) : bool = distance <= radius
  end

class square (side : float) =
  object
    method reaches (distance : float) : bool = 2.0 *. distance <= side
    method area : float = side *. side
  end

class rectangle (width : float) (height : float) =
  object
    method width : float = width
    method height : float = height
    method area : float = width *. height
    method perimeter : float = 2.0 *. (width +. height)
    method reaches (distance : float) : bool = 2.0 *. distance <= width || 2.0 *. distance <= height
  end

class ring (inner : float) (outer : float) =
  object
    method thickness : float = outer -. inner
    method reaches (distance : float) : bool = distance <= outer
    method outer : float = outer
    method area : float = Float.pi *. ((outer *. outer) -. (inner *. inner))
  end

let new_shape (index : int) : shape =
  let size = float (1 + (index mod 10)) in
  match index * index mod 7 with
  | 0 -> (new circle size :> shape)
  | 1 -> (new square size :> shape)
  | 2 -> (new rectangle size (size +. 2.0) :> shape)
  | _ -> (new ring size (size +. 1.0) :> shape)

let shapes : shape array = Array.init 1000 new_shape

(* The total area of the shapes that reach as far as [distance]. *)
let area_reaching (distance : float) : float =
  let total = ref 0.0 in
  for index = 0 to Array.length shapes - 1 do
    let shape = shapes.(index) in
    if shape#reaches distance then total := !total +. shape#area
  done;
  !total

let rec survey (round : int) (total : float) : float =
  if round = 0 then total else survey (round - 1) (total +. area_reaching (float (round mod 8)))

let () = Printf.printf "%d\n" (int_of_float (survey 120_000 0.0))
