(* The layer for Coq 8.16. It has no qualities, strings or rewrite rules, so the first version of the format holds its traces. *)
open Declarations
open Trace_views

let trace_version = 1

(* ---- Universes ---- *)

let instance u = (Array.to_list (Univ.Instance.to_array u), [])

let sort = function
  | Sorts.SProp -> Small "SProp"
  | Prop -> Small "Prop"
  | Set -> Small "Set"
  | Type u -> Large (None, u)

let relations set =
  List.map (fun (a, r, b) -> (a, Univ.(match r with Lt -> "<" | Le -> "<=" | Eq -> "="), b)) (Univ.Constraints.elements set)

let constraints set = { relations = relations set; eliminations = [] }

let bound context =
  let own = Univ.UContext.constraints (Univ.AbstractContext.repr context) in
  { levels = Univ.AbstractContext.size context; qualities = 0; constraints = constraints own }

let variance = Univ.Variance.(function Irrelevant -> "irrelevant" | Covariant -> "covariant" | Invariant -> "invariant")

(* ---- Terms and declarations ---- *)

let special c =
  let p, subject = Constr.destProj c in
  Projected (p, subject)

let expand_case block case =
  let _, motive, _, _, branches = Inductive.expand_case_specif block case in
  (motive, branches)

let primitive_types () =
  let known = (Global.env ()).Environ.retroknowledge in
  Retroknowledge.[ ("int63_type", known.retro_int63); ("float64_type", known.retro_float64); ("array_type", known.retro_array) ]

let own_instance block = Univ.make_abstract_instance (Declareops.inductive_polymorphic_context block)
let arity block packet u = Inductive.type_of_inductive ((block, packet), u)

let motives packet =
  { largest = (match packet.mind_kelim with InSProp -> "SProp" | InProp -> "Prop" | InSet -> "Set" | InType -> "Type"); squashed_by = [] }

let record block i =
  match block.mind_record with
  | PrimRecord records ->
    let _, labels, _, _ = records.(i) in
    Some { projections = List.map Names.Label.to_string (Array.to_list labels); has_eta = true }
  | NotRecord | FakeRecord -> None

let template block = Option.map (fun x -> { decided = x.template_param_levels; bounds = None }) block.mind_template
let rewritten_symbols (_ : structure_field_body) : Names.Constant.t list = []

(* ---- Modules ---- *)

type module_body = Declarations.module_body

let signature (body : module_body) = body.mod_type
let stated_type (body : module_body) = body.mod_type_alg
let delta (body : module_body) = body.mod_delta
let hidden_delta = delta

let implementation body =
  match body.mod_expr with Struct fields -> Hidden fields | Algebraic e -> Defined e | Abstract | FullStruct -> Plain

let body_of_type = Modops.module_body_of_type
let substitute subst _ sign = Modops.subst_signature subst sign

(* [sign] is the signature or the hidden fields of [body], which lies at a path. This gives them as those of a module at [target]. *)
let moved _ body sign target = (Modops.strengthen_and_subst_module_body { body with mod_type = sign } target false).mod_type

(* ---- Libraries ---- *)

let locate = Loadpath.try_locate_absolute_library
let segment channel name : Obj.t = fst (ObjFile.marshal_in_segment channel ~segment:name)
let constraints_of_library library = constraints (snd (Safe_typing.univs_of_library library))
let require library = Library.require_library_from_dirpath ~lib_resolver:locate [ (library, locate library) ]
let import library = Declaremods.import_module Libobject.unfiltered ~export:Lib.Import library

(* Runs an action where it may look at Coq's global environment. *)
let with_environment action = action ()
