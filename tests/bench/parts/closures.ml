(* Closures that are made, composed and passed to shared functions. *)

let compose_0 (first : int -> int) (second : int -> int) : int -> int =
  fun value -> second (first value)

let affine_0 (factor : int) (offset : int) : int -> int =
  fun value -> ((factor * value) + offset) mod 65521

let step_0 (seed : int) : int =
  let calls = ref 0 in
  let counted (value : int) : int = incr calls; value + !calls in
  let change = compose_0 (affine_0 (seed mod 13) 1234) counted in
  let chosen = if seed mod 4 = 0 then change else compose_0 change (affine_0 3 seed) in
  let result = repeat 3 chosen seed in
  mix result !calls
