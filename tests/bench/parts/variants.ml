(* Variants that are widened, then examined. *)

type input_0 = [ `Key of int | `Click of int * int ]
type event_0 = [ `Idle | input_0 | `Timer of int ]

let read_0 (code : int) : input_0 =
  if code mod 2 = 0 then `Key (code mod 128) else `Click (code mod 640, code mod 480)

let poll_0 (code : int) : event_0 =
  if code mod 5 = 0 then `Idle
  else if code mod 5 = 1 then `Timer 1234
  else (read_0 code :> event_0)

let handle_0 (state : int) (event : event_0) : int =
  match event with
  | `Idle -> state + 1
  | `Key key -> mix state key
  | `Click (x, y) -> mix state (x * y)
  | `Timer delay -> state + delay

let step_0 (seed : int) : int =
  handle_0 (handle_0 seed (poll_0 seed)) (poll_0 (seed + 1234))
