(* The layer for Rocq 9.2, which has constraints between qualities, and primitive records without η. *)
include Since_8_20
include Since_9_1
open Declarations
open Trace_views

let relations set =
  let name = Univ.UnivConstraint.(function Lt -> "<" | Le -> "<=" | Eq -> "=") in
  List.map (fun (a, r, b) -> (a, name r, b)) (Univ.UnivConstraints.elements set)

let constraints (between_qualities, between_levels) =
  let pair (a, Sorts.ElimConstraint.ElimTo, b) = (quality a, quality b) in
  { relations = relations between_levels; eliminations = List.map pair (Sorts.ElimConstraints.elements between_qualities) }

let bound = bound_with constraints
let template = template_with bound

let record block i =
  match block.mind_packets.(i).mind_record with
  | PrimRecord { projections; has_eta; _ } ->
    Some { projections = List.map Names.Id.to_string (Array.to_list projections); has_eta = has_eta = AlwaysEta }
  | NotRecord | FakeRecord -> None

let hidden_delta body = match Mod_declarations.mod_expr body with Struct (own, _) -> own | _ -> delta body

let implementation body =
  match Mod_declarations.mod_expr body with
  | Struct (_, fields) -> Hidden (around_fields (signature body) fields)
  | Algebraic e -> Defined (around_expression (signature body) e)
  | Abstract | FullStruct -> Plain

let constraints_of_library library =
  let (_, between_qualities), (_, between_levels) = Safe_typing.univs_of_library library in
  constraints (between_qualities, between_levels)

(* Rocq loads a library's syntax in one phase and the rest in another, and checks which one it is in. *)
let in_phase is_syntax action = Flags.with_modified_ref Flags.in_synterp_phase (fun _ -> Some is_syntax) action ()
let require library = Library.require_library_from_dirpath (in_phase true (fun () -> load_syntax library))
let with_environment action = in_phase false action
