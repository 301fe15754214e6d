(* Lists of objects are built and filtered, then used at narrower element types. *)

class employee (number : int) =
  object
    val age = 20 + (number mod 45)
    val department = number mod 7
    val salary = 3000 + (number mod 1000)
    val bonus = number mod 300
    method number : int = number
    method age : int = age
    method department : int = department
    method salary : int = salary
    method bonus : int = bonus
  end

type paid = < salary : int ; bonus : int >
type aged = < age : int >

let rec recruit (first : int) (count : int) : employee list =
  if count = 0 then [] else new employee first :: recruit (first + 1) (count - 1)

let rec cost (people : paid list) (total : int) : int =
  match people with
  | [] -> total
  | first :: rest -> cost rest (total + first#salary + first#bonus)

let rec oldest (people : aged list) (age : int) : int =
  match people with
  | [] -> age
  | first :: rest -> oldest rest (Int.max first#age age)

let is_senior (person : aged) : bool = person#age >= 40

let review (round : int) : int =
  let staff = recruit round 500 in
  let seniors = List.filter (is_senior :> employee -> bool) staff in
  let team = List.filter (fun (employee : employee) -> employee#department = round mod 7) staff in
  cost (staff :> paid list) 0 - cost (seniors :> paid list) 0 + cost (team :> paid list) 0
  + oldest (team :> aged list) 0 + oldest (seniors :> aged list) 0

let rec run (round : int) (checksum : int) : int =
  if round = 0 then checksum else run (round - 1) ((checksum + review round) mod 1_000_003)

let () = Printf.printf "%d\n" (run 50_000 0)
