(* Objects of three widths, whose methods are called through one supertype. *)

type meter = < record : int -> unit ; read : int >

class total =
  object
    val mutable sum = 0
    method record (sample : int) : unit = sum <- sum + sample
    method read : int = sum
  end

class peak =
  object
    val mutable highest = 0
    method reset : unit = highest <- 0
    method read : int = highest
    method record (sample : int) : unit = if sample > highest then highest <- sample
  end

class alarm (limit : int) =
  object
    val mutable seen = 0
    val mutable exceeded = 0
    method limit : int = limit
    method seen : int = seen

    method record (sample : int) : unit =
      seen <- seen + 1;
      if sample > limit then exceeded <- exceeded + 1

    method reset : unit =
      seen <- 0;
      exceeded <- 0

    method read : int = exceeded
  end

let total = new total
let peak = new peak
let alarm = new alarm 90

let meter_for (tick : int) : meter =
  match tick mod 3 with
  | 0 -> (total :> meter)
  | 1 -> (peak :> meter)
  | _ -> (alarm :> meter)

let rec simulate (tick : int) (checksum : int) : int =
  if tick = 0 then checksum
  else
    let meter = meter_for tick in
    meter#record (tick mod 100);
    simulate (tick - 1) (meter#read - checksum)

let () =
  Printf.printf "%d\n" (simulate 100_000_000 0);
  Printf.printf "%d\n" alarm#seen
