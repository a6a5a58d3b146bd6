(* Levels, sorts and constraints, as a trace has them. *)
open Trace_json
open Trace_views
module Release = Trace_release

let level l =
  match Univ.Level.var_index l with Some i -> Printf.sprintf "Var(%d)" i | None -> Univ.Level.to_string l

let quality q = "@" ^ q

(* The qualities follow the levels. *)
let instance u =
  let levels, qualities = Release.instance u in
  List.map level levels @ List.map quality qualities

let sort s =
  match Release.sort s with
  | Small name -> name
  | Large (variable, u) -> (
    let part (l, n) = if n = 0 then level l else Printf.sprintf "%s+%d" (level l) n in
    let prefix = match variable with Some q -> quality q ^ "|" | None -> "" in
    match Univ.Universe.repr u with
    | [ one ] -> prefix ^ part one
    | parts -> prefix ^ "max(" ^ String.concat ", " (List.map part parts) ^ ")")

let relations all = list (List.map (fun (a, r, b) -> list [ text (level a); text r; text (level b) ]) all)

let constraint_fields { relations = between; eliminations } =
  let pair (a, b) = list [ text (quality a); text (quality b) ] in
  ("constraints", relations between) :: (if eliminations = [] then [] else [ ("eliminations", list (List.map pair eliminations)) ])

let polymorphism = function
  | Declarations.Monomorphic -> []
  | Polymorphic context ->
    let { levels; qualities; constraints } = Release.bound context in
    let counts = ("levels", int levels) :: (if qualities = 0 then [] else [ ("qualities", int qualities) ]) in
    [ ("polymorphic", record (counts @ constraint_fields constraints)) ]
