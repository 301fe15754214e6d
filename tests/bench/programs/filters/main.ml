(* A tree of closures. Each takes less or gives more than a [filter], so each is coerced to one. *)

class reading (level : int) =
  object
    method level : int = level
  end

class signal (level : int) (time : int) =
  object
    method level : int = level
    method time : int = time
  end

class amplified (level : int) (clipped : bool) =
  object
    method clipped : bool = clipped
    method level : int = level
  end

class mixed (level : int) (balance : int) =
  object
    method balance : int = balance
    method level : int = level
  end

type filter = signal -> reading

let amplify (gain : int) : reading -> amplified =
 fun input ->
  let level = gain * input#level in
  new amplified (Int.min level 1000) (level > 1000)

let ramp (period : int) : < time : int > -> reading =
 fun input -> new reading (input#time mod period)

let mix (left : filter) (right : filter) : signal -> mixed =
 fun input ->
  let a = (left input)#level in
  let b = (right input)#level in
  new mixed ((a + b) / 2) (a - b)

let chain (first : filter) (second : filter) : signal -> signal =
 fun input ->
  let time = input#time + 1 in
  new signal (second (new signal (first input)#level time))#level time

let rec build (depth : int) (seed : int) : filter =
  if depth = 0 then
    if seed mod 3 = 0 then (ramp (seed + 2) :> filter) else (amplify ((seed mod 5) + 1) :> filter)
  else
    let left = build (depth - 1) (2 * seed) in
    let right = build (depth - 1) ((2 * seed) + 1) in
    if seed mod 3 = 0 then (chain left right :> filter) else (mix left right :> filter)

let rec play (filter : filter) (time : int) (total : int) : int =
  if time = 0 then total
  else play filter (time - 1) (total + (filter (new signal (time mod 256) time))#level)

let () = Printf.printf "%d\n" (play (build 8 1) 100_000 0)
