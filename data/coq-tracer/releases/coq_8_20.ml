(* The layer for Coq 8.20. *)
include Since_8_20
include Until_9_1
include Until_9_0
open Declarations

let template block = Option.map (fun x -> { Trace_views.decided = x.template_param_levels; bounds = None }) block.mind_template
let implementation body = implementation_in body body.mod_expr
let require library = Library.require_library_from_dirpath (load_syntax library)
let with_environment action = Flags.with_modified_ref Flags.in_synterp_phase (fun _ -> false) action ()
