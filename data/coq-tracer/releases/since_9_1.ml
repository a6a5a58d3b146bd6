(* What the layers for Rocq 9.1 and 9.2 have in common. A module is abstract, and a template binds levels of its own. *)
open Declarations
open Trace_views
open Since_8_20

let primitive_types () = primitive_types_in (Environ.retroknowledge (Global.env ()))
let motives packet = motives_at packet.mind_sort packet

(* A template falls to Prop with its parameters only if its sort has a variable quality. The trace puts Set into any other sort. *)
let arity block packet u =
  let declared = arity block packet u in
  match block.mind_template with
  | Some { template_concl = Sorts.Type _; _ } ->
    let binders, sort = Term.destArity declared in
    let level = match sort with Sorts.Type level -> level | _ -> Univ.Universe.type0 in
    Term.mkArity (binders, Sorts.sort_of_univ (Univ.Universe.sup Univ.Universe.type0 level))
  | _ -> declared

(* A parameter that binds only a quality keeps a global level, which is then its own bound. *)
let template_with bound block =
  let view { template_param_arguments = arguments; template_context; template_defaults; _ } =
    let defaults = snd (UVars.Instance.to_array template_defaults) in
    let default level = match Univ.Level.var_index level with Some i -> defaults.(i) | None -> level in
    let decided = levels_of_parameters block (List.map Option.has_some arguments) in
    let is_global level = not (Array.exists (Univ.Level.equal level) defaults) in
    let kept = List.filter_map (function Some level when is_global level -> Some (level, "<=", level) | _ -> None) decided in
    let stated = List.map (fun (a, r, b) -> (default a, r, default b)) (bound template_context).constraints.relations in
    { decided; bounds = Some (stated @ kept) }
  in
  Option.map view block.mind_template

type module_body = Mod_declarations.module_body

let signature (body : module_body) = Mod_declarations.mod_type body
let stated_type (body : module_body) = Option.map (around_expression (signature body)) (Mod_declarations.mod_type_alg body)
let delta (body : module_body) = Mod_declarations.mod_delta body
let body_of_type _ body = Mod_declarations.module_body_of_type body
let substitute = Modops.subst_signature

let moved source body sign target =
  signature (Modops.strengthen_and_subst_module_body source (Mod_declarations.make_module_body sign (delta body) []) target false)
