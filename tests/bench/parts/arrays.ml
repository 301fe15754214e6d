(* A loop over an array, with some floats and text. *)

let rec tally_0 (counts : int array) (number : int) : unit =
  if number = 0 then () else
  let bucket = number mod Array.length counts in
  counts.(bucket) <- counts.(bucket) + 1; tally_0 counts (number / 3)

let spread_0 (low : int) (high : int) : float =
  sqrt (float ((low * low) + (high * high))) *. 1234.5

let step_0 (seed : int) : int =
  let counts = Array.make 4 0 in
  tally_0 counts seed;
  let label = "spread " ^ string_of_int (int_of_float (spread_0 counts.(0) counts.(3))) in
  mix seed (String.length label + counts.(1))
