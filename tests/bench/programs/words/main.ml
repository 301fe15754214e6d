(* Counts the words of the 100 MB of text that the harness gives it on standard input. *)

let counts : (string, int ref) Hashtbl.t = Hashtbl.create 4

let tally (word : string) : unit =
  if word <> "" then
    match Hashtbl.find_opt counts word with
    | Some count -> incr count
    | None -> Hashtbl.add counts word (ref 1)

let rec tally_input () : unit =
  match input_line stdin with
  | line ->
      List.iter tally (String.split_on_char ' ' line);
      tally_input ()
  | exception End_of_file -> ()

type ranked = { word : string; count : int }

let beats (a : ranked) (b : ranked) : bool =
  a.count > b.count || (a.count = b.count && a.word < b.word)

let rec rank (places : int) (entry : ranked) (ranking : ranked list) : ranked list =
  if places <= 0 then []
  else
    match ranking with
    | [] -> [ entry ]
    | first :: rest when beats entry first -> entry :: rank (places - 1) first rest
    | first :: rest -> first :: rank (places - 1) entry rest

let () =
  tally_input ();
  Hashtbl.fold (fun (word : string) (count : int ref) -> rank 10 { word; count = !count }) counts []
  |> List.iter (fun (entry : ranked) -> Printf.printf "%d\t%s\n" entry.count entry.word);
  Printf.printf "%d different words\n" (Hashtbl.length counts)
