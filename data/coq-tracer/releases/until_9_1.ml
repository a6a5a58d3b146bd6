(* What the layers for Coq 8.20, Rocq 9.0 and Rocq 9.1 have in common. *)
open Declarations
open Trace_views

let relations set =
  List.map (fun (a, r, b) -> (a, Univ.(match r with Lt -> "<" | Le -> "<=" | Eq -> "="), b)) (Univ.Constraints.elements set)

let constraints set = { relations = relations set; eliminations = [] }
let bound = Since_8_20.bound_with constraints

let record block i =
  match block.mind_record with
  | PrimRecord records ->
    let _, labels, _, _ = records.(i) in
    Some { projections = List.map Names.Label.to_string (Array.to_list labels); has_eta = true }
  | NotRecord | FakeRecord -> None
