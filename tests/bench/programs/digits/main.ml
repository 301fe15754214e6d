(* The digits of e, by a spigot: division and remainder over an array of integers. *)

let terms : int = 6000

(* The fraction of e in the factorial base, where place [i] is worth 1/i! and each holds 1. *)
let places : int array = Array.make terms 1

(* Multiplies the fraction by ten. What carries out of it is the next digit. *)
let rec shift (place : int) (carry : int) : int =
  if place < 2 then carry
  else
    let value = (10 * places.(place)) + carry in
    places.(place) <- value mod place;
    shift (place - 1) (value / place)

let rec digest (digits : int) (checksum : int) : int =
  if digits = 0 then checksum
  else digest (digits - 1) (((10 * checksum) + shift (terms - 1) 0) mod 1_000_003)

let () = Printf.printf "%d\n" (digest 20_000 0)
