(* JSON, as text. *)
open Names

let text s =
  let b = Buffer.create (String.length s + 2) in
  Buffer.add_char b '"';
  String.iter
    (fun c ->
      if c = '"' || c = '\\' || c < ' ' then Printf.bprintf b "\\u%04x" (Char.code c) else Buffer.add_char b c)
    s;
  Buffer.add_char b '"';
  Buffer.contents b

let int = string_of_int
let list items = "[" ^ String.concat "," items ^ "]"
let array f items = list (List.map f (Array.to_list items))
let record fields = "{" ^ String.concat "," (List.map (fun (key, value) -> text key ^ ":" ^ value) fields) ^ "}"
let optional key f = function Some value -> [ (key, f value) ] | None -> []
let id x = text (Id.to_string x)
let binder x = match x.Context.binder_name with Name x -> id x | Anonymous -> text "_"

let hexadecimal bytes =
  let b = Buffer.create (2 * String.length bytes) in
  String.iter (fun c -> Printf.bprintf b "%02x" (Char.code c)) bytes;
  Buffer.contents b
