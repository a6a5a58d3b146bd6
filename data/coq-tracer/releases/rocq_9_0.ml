(* The layer for Rocq 9.0. *)
include Since_8_20
include Until_9_1
include Until_9_0
open Declarations

let template block =
  let view { template_param_arguments; template_context = _, bounds } =
    { Trace_views.decided = levels_of_parameters block template_param_arguments; bounds = Some (relations bounds) }
  in
  Option.map view block.mind_template

let implementation (body : module_body) = match body.mod_expr with ModBodyVal given -> implementation_in body given
let require library = Library.require_library_from_dirpath (load_syntax library)
let with_environment action = Flags.with_modified_ref Flags.in_synterp_phase (fun _ -> false) action ()
