(* The layer for Rocq 9.1. *)
include Since_8_20
include Until_9_1
include Since_9_1

let template = template_with bound
let hidden_delta = delta

let implementation body =
  match Mod_declarations.mod_expr body with
  | Struct fields -> Trace_views.Hidden (around_fields (signature body) fields)
  | Algebraic e -> Defined (around_expression (signature body) e)
  | Abstract | FullStruct -> Plain

let constraints_of_library library = constraints (snd (snd (Safe_typing.univs_of_library library)))
let require library = Library.require_library_from_dirpath (load_syntax library)
let with_environment action = Flags.with_modified_ref Flags.in_synterp_phase (fun _ -> false) action ()
