(* Lines of comma-separated text are formatted, taken apart, parsed and hashed. *)

let format (order : int) : string =
  "item" ^ string_of_int (order mod 5000) ^ "," ^ string_of_int (order mod 12) ^ ","
  ^ string_of_int (order mod 9973)

let hash (text : string) : int =
  let code = ref 0 in
  for index = 0 to String.length text - 1 do
    code := ((31 * !code) + Char.code text.[index]) mod 1_000_003
  done;
  !code

let invoice (line : string) : string =
  match String.split_on_char ',' line with
  | [ name; quantity; price ] ->
      let cost = int_of_string quantity * int_of_string price in
      String.capitalize_ascii name ^ " costs " ^ string_of_int cost
  | _ -> invalid_arg line

let rec run (order : int) (checksum : int) : int =
  if order = 0 then checksum
  else run (order - 1) ((checksum + hash (invoice (format order))) mod 1_000_003)

let () = Printf.printf "%d\n" (run 1_500_000 0)
