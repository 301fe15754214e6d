(* One merge sort serves arrays of integers, of floats and of records. *)

type order = { id : int; price : int }

let sort (before : 'a -> 'a -> bool) (items : 'a array) : unit =
  let merge (from : 'a array) (into : 'a array) (start : int) (middle : int) (stop : int) : unit =
    let left = ref start and right = ref middle in
    for next = start to stop - 1 do
      if !left < middle && (!right >= stop || not (before from.(!right) from.(!left))) then (
        into.(next) <- from.(!left);
        incr left)
      else (
        into.(next) <- from.(!right);
        incr right)
    done
  in
  let rec range (from : 'a array) (into : 'a array) (start : int) (stop : int) : unit =
    if stop - start >= 2 then (
      let middle = (start + stop) / 2 in
      range into from start middle;
      range into from middle stop;
      merge from into start middle stop)
  in
  range (Array.copy items) items 0 (Array.length items)

let random (round : int) (index : int) : int =
  ((index * index * 31) + (index * round * 7919)) mod 1_000_003

let rec run (round : int) (checksum : int) : int =
  if round = 0 then checksum
  else
    let numbers = Array.init 50_000 (random round) in
    let weights = Array.init 50_000 (fun (index : int) -> float (random round index) /. 8.0) in
    let orders =
      Array.init 50_000 (fun (index : int) -> { id = index; price = random round index mod 1000 })
    in
    sort (fun (a : int) (b : int) -> a < b) numbers;
    sort (fun (a : float) (b : float) -> a > b) weights;
    sort (fun (a : order) (b : order) -> a.price < b.price) orders;
    run (round - 1) (checksum + numbers.(round) + truncate weights.(round) + orders.(round).id)

let () = Printf.printf "%d\n" (run 30 0)
