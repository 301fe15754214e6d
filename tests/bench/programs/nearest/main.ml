(* One function searches towns, and pixels whose coordinates are integers. It is given the functions
   that read a point. *)

type town = { people : int; east : float; north : float }
type pixel = { column : int; row : int; shade : int }

let rec nearest (x_of : 'p -> float) (y_of : 'p -> float) (x : float) (y : float) (best : 'p)
    (items : 'p list) : 'p =
  let distance (p : 'p) : float =
    let dx = x_of p -. x and dy = y_of p -. y in
    (dx *. dx) +. (dy *. dy)
  in
  match items with
  | [] -> best
  | item :: rest -> nearest x_of y_of x y (if distance item < distance best then item else best) rest

let map : town list =
  List.init 1000 (fun (index : int) ->
      let n = 1000 - index in
      { people = n; east = float (n * 37 mod 101) /. 2.0; north = float (n * 53 mod 103) /. 2.0 })

let image : pixel list =
  List.init 1000 (fun (index : int) ->
      let n = 1000 - index in
      { column = n * 29 mod 61; row = n * 31 mod 59; shade = n mod 256 })

let rec run (round : int) (checksum : int) : int =
  if round = 0 then checksum
  else
    let x = float (round mod 97) /. 2.0 and y = float (round mod 89) /. 2.0 in
    let town = nearest (fun (t : town) -> t.east) (fun (t : town) -> t.north) x y (List.hd map) map in
    let pixel =
      nearest
        (fun (p : pixel) -> float p.column)
        (fun (p : pixel) -> float p.row)
        x y (List.hd image) image
    in
    run (round - 1) (checksum + town.people + pixel.shade)

let () = Printf.printf "%d\n" (run 50_000 0)
