(* Bodies under gravity: arithmetic on small records that are passed, returned and kept in an
   array. *)

type vector = { x : float; y : float; z : float }
type body = { position : vector; velocity : vector; mass : float }

let add (a : vector) (b : vector) : vector = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let subtract (a : vector) (b : vector) : vector = { x = a.x -. b.x; y = a.y -. b.y; z = a.z -. b.z }

let scale (factor : float) (a : vector) : vector =
  { x = factor *. a.x; y = factor *. a.y; z = factor *. a.z }

let dot (a : vector) (b : vector) : float = (a.x *. b.x) +. (a.y *. b.y) +. (a.z *. b.z)
let zero : vector = { x = 0.0; y = 0.0; z = 0.0 }
let interval : float = 0.001

let new_body (index : int) : body =
  let n = float index in
  { position = { x = n; y = float (index mod 3); z = float (index mod 5) };
    velocity = { x = 0.0; y = 0.1 *. n; z = 0.0 };
    mass = 1.0 +. n }

let bodies : body array = Array.init 16 new_body

(* The added constant keeps the force finite, so that a body's pull on itself is zero. *)
let pull (point : vector) (body : body) : vector =
  let offset = subtract body.position point in
  let square = dot offset offset +. 0.01 in
  scale (body.mass /. (square *. sqrt square)) offset

let field (point : vector) : vector =
  let total = ref zero in
  for index = 0 to Array.length bodies - 1 do
    total := add !total (pull point bodies.(index))
  done;
  !total

let advance (body : body) : body =
  let velocity = add body.velocity (scale interval (field body.position)) in
  { body with position = add body.position (scale interval velocity); velocity }

let show (body : body) : unit =
  Printf.printf "%d\n" (int_of_float (floor (1000.0 *. body.position.x)))

let () =
  for _ = 1 to 400_000 do
    for index = 0 to Array.length bodies - 1 do
      bodies.(index) <- advance bodies.(index)
    done
  done;
  Array.iter show bodies
