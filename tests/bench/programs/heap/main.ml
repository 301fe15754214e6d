(* Half a million long-lived accounts, into which young records and lists are stored. *)

type account = { balance : int; recent : int list }

let size : int = 524_288
let accounts : account array = Array.make size { balance = 0; recent = [] }

let rec take (count : int) (amounts : int list) : int list =
  match amounts with
  | [] -> []
  | first :: rest -> if count = 0 then [] else first :: take (count - 1) rest

let deposit (account : account) (amount : int) : account =
  { balance = account.balance + amount; recent = amount :: take 2 account.recent }

(* The indices visit every account, in a scattered order. *)
let rec trade (remaining : int) (index : int) : unit =
  if remaining > 0 then begin
    accounts.(index) <- deposit accounts.(index) (remaining mod 100);
    trade (remaining - 1) (((1021 * index) + 12345) mod size)
  end

let audit (checksum : int) (account : account) : int =
  ((3 * checksum) + account.balance + List.fold_left ( + ) 0 account.recent) mod 1_000_003

let () =
  trade 1_600_000 0;
  Printf.printf "%d\n" (Array.fold_left audit 0 accounts)
