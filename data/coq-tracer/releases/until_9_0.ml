(* What the layers for Coq 8.20 and Rocq 9.0 have in common. A module is a record, which knows its own path. *)
open Declarations
open Since_8_20

let primitive_types () = primitive_types_in (Global.env ()).Environ.retroknowledge
let motives packet = motives_at (match packet.mind_arity with RegularArity a -> a.mind_sort | TemplateArity a -> a.template_level) packet

type module_body = Declarations.module_body

let signature (body : module_body) = body.mod_type
let stated_type (body : module_body) = Option.map (around_expression body.mod_type) body.mod_type_alg
let delta (body : module_body) = body.mod_delta
let hidden_delta = delta

let implementation_in body = function
  | Struct fields -> Trace_views.Hidden (around_fields (signature body) fields)
  | Algebraic e -> Defined (around_expression (signature body) e)
  | Abstract | FullStruct -> Plain

let body_of_type = Modops.module_body_of_type
let substitute subst _ sign = Modops.subst_signature subst sign
let moved _ body sign target = (Modops.strengthen_and_subst_module_body { body with mod_type = sign } target false).mod_type
let constraints_of_library library = Until_9_1.constraints (snd (Safe_typing.univs_of_library library))
