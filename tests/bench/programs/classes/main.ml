(* Classes with open recursion. *)

class counter =
  object (self)
    val mutable value = 0
    method get : int = value
    method set (next : int) : unit = value <- next
    method increment : unit = self#set (self#get + 1)
  end

class audited =
  object
    inherit counter as super
    val mutable writes = 0

    method! set (next : int) : unit =
      writes <- writes + 1;
      super#set next

    method writes : int = writes
  end

class cyclic (period : int) =
  object
    inherit audited as super
    val mutable laps = 0

    method! set (next : int) : unit =
      if next < period then super#set next
      else begin
        laps <- laps + 1;
        super#set 0
      end

    method laps : int = laps
  end

let exercise (counter : #counter) (times : int) : int =
  for _ = 1 to times do
    counter#increment
  done;
  counter#get

let rec run (round : int) (total : int) : int =
  if round = 0 then total
  else
    let times = round mod 100 in
    let audited = new audited in
    let cyclic = new cyclic (2 + (round mod 7)) in
    let counted = exercise (new counter) times + exercise audited times + exercise cyclic times in
    run (round - 1) (total + counted + audited#writes + cyclic#writes + cyclic#laps)

let () = Printf.printf "%d\n" (run 600_000 0)
