(* A stack machine, whose instructions are of three narrow variant types and run at a wide one. *)

type transfer = [ `Push of int | `Load of int | `Store of int ]
type arithmetic = [ `Add | `Subtract | `Remainder ]
type control = [ `Jump of int | `Jump_if_zero of int | `Halt ]
type instruction = [ transfer | arithmetic | control ]

(* Sums gcd(n, 5040) as n counts down. Slot 0 is n, 1 and 2 are the pair of Euclid, and 3 the
   sum. *)
let program : instruction array =
  [| (*  0 *) `Push 3_500_000; `Store 0;
     (*  2 *) `Load 0; `Jump_if_zero 26; `Load 0; `Store 1; `Push 5040; `Store 2;
     (*  8 *) `Load 2; `Jump_if_zero 17; `Load 1; `Load 2; `Remainder;
     (* 13 *) `Load 2; `Store 1; `Store 2; `Jump 8;
     (* 17 *) `Load 3; `Load 1; `Add; `Store 3; `Load 0; `Push 1; `Subtract; `Store 0; `Jump 2;
     (* 26 *) `Load 3; `Halt |]

let execute (code : instruction array) : int =
  let stack = Array.make 16 0 in
  let slots = Array.make 4 0 in
  let rec step (address : int) (top : int) : int =
    let next = address + 1 in
    match code.(address) with
    | `Push value -> stack.(top + 1) <- value; step next (top + 1)
    | `Load slot -> stack.(top + 1) <- slots.(slot); step next (top + 1)
    | `Store slot -> slots.(slot) <- stack.(top); step next (top - 1)
    | `Add -> stack.(top - 1) <- stack.(top - 1) + stack.(top); step next (top - 1)
    | `Subtract -> stack.(top - 1) <- stack.(top - 1) - stack.(top); step next (top - 1)
    | `Remainder -> stack.(top - 1) <- stack.(top - 1) mod stack.(top); step next (top - 1)
    | `Jump target -> step target top
    | `Jump_if_zero target -> step (if stack.(top) = 0 then target else next) (top - 1)
    | `Halt -> stack.(top)
  in
  step 0 0

let () = Printf.printf "%d\n" (execute program)
