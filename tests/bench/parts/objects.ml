(* Objects of two widths, used through a supertype. *)

type store_0 = < put : int -> unit ; total : int >

let new_plain_0 (start : int) : store_0 = object
  val mutable sum = start
  method total : int = sum
  method put (amount : int) : unit = sum <- sum + amount
end

let new_capped_0 (cap : int) : < store_0 ; cap : int > = object
  val mutable sum = 0
  method cap : int = cap
  method put (amount : int) : unit = if sum + amount <= cap then sum <- sum + amount
  method total : int = sum
end

let stock_0 (store : store_0) (amount : int) : int =
  store#put amount; store#put (amount mod 7); store#total

let step_0 (seed : int) : int =
  let capped = new_capped_0 1234 in
  let store = if seed mod 3 = 0 then (capped :> store_0) else new_plain_0 (seed mod 50) in
  mix seed (stock_0 store (seed mod 2000) + capped#cap)
