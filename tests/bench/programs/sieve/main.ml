(* The sieve of Eratosthenes: loops over an array of Booleans, here a byte each. *)

let count_primes (limit : int) : int =
  let is_prime = Bytes.make limit '\001' in
  let count = ref 0 in
  for candidate = 2 to limit - 1 do
    if Bytes.get is_prime candidate = '\001' then begin
      incr count;
      let multiple = ref (2 * candidate) in
      while !multiple < limit do
        Bytes.set is_prime !multiple '\000';
        multiple := !multiple + candidate
      done
    end
  done;
  !count

let rec run (round : int) (total : int) : int =
  if round = 0 then total else run (round - 1) (total + count_primes (1_000_000 + round))

let () = Printf.printf "%d\n" (run 150 0)
