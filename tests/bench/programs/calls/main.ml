(* Calls that are not tail calls, and little else. *)

let rec fibonacci (n : int) : int =
  if n < 2 then n else fibonacci (n - 1) + fibonacci (n - 2)

(* Pascal's rule. *)
let rec choose (n : int) (k : int) : int =
  if k = 0 || k = n then 1 else choose (n - 1) (k - 1) + choose (n - 1) k

let () = Printf.printf "%d\n%d\n" (fibonacci 40) (choose 30 15)
