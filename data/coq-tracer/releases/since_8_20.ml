(* What the layers for Coq 8.20 and for every Rocq have in common. coq_8_16.ml has all that a layer must define. *)
open Declarations
open Trace_views

let trace_version = 2

(* ---- Universes ---- *)

(* Rocq prints a global quality as its name behind a γ. *)
let quality_variable q =
  let printed = Sorts.QVar.to_string q in
  let mark = String.length "γ" in
  match Sorts.QVar.var_index q with
  | Some i -> Printf.sprintf "Var(%d)" i
  | None -> if CString.is_prefix "γ" printed then String.sub printed mark (String.length printed - mark) else printed

let quality = function
  | Sorts.Quality.QVar q -> quality_variable q
  | QConstant QSProp -> "SProp"
  | QConstant QProp -> "Prop"
  | QConstant QType -> "Type"

let instance u =
  let qualities, levels = UVars.Instance.to_array u in
  (Array.to_list levels, List.map quality (Array.to_list qualities))

let sort = function
  | Sorts.SProp -> Small "SProp"
  | Prop -> Small "Prop"
  | Set -> Small "Set"
  | Type u -> Large (None, u)
  | QSort (q, u) -> Large (Some (quality_variable q), u)

let bound_with constraints context =
  let qualities, levels = UVars.AbstractContext.size context in
  { levels; qualities; constraints = constraints (UVars.UContext.constraints (UVars.AbstractContext.repr context)) }

let variance = UVars.Variance.(function Irrelevant -> "irrelevant" | Covariant -> "covariant" | Invariant -> "invariant")

(* ---- Terms and declarations ---- *)

let special c =
  match Constr.kind c with
  | Proj (p, _, subject) -> Projected (p, subject)
  | String bytes -> Text (Pstring.to_string bytes, Typeops.type_of_string (Global.env ()))
  | _ -> failwith "a compiled library holds a term of an unknown kind"

let expand_case block case =
  let _, (motive, _), _, _, branches = Inductive.expand_case_specif block case in
  (motive, branches)

let primitive_types_in { Retroknowledge.retro_int63; retro_float64; retro_array; retro_string; _ } =
  [ ("int63_type", retro_int63); ("float64_type", retro_float64); ("array_type", retro_array); ("string_type", retro_string) ]

let own_instance block = UVars.make_abstract_instance (Declareops.inductive_polymorphic_context block)
let arity block packet u = Inductive.type_of_inductive ((block, packet), u)

(* [own] is the sort of the inductive type. *)
let motives_at own packet =
  match (packet.mind_squashed, sort own) with
  | Some AlwaysSquashed, Small largest -> { largest; squashed_by = [] }
  | Some AlwaysSquashed, Large _ -> { largest = "Type"; squashed_by = [ "Type" ] }
  | Some (SometimesSquashed qualities), _ -> { largest = "Type"; squashed_by = List.map quality (Sorts.Quality.Set.elements qualities) }
  | None, _ -> { largest = "Type"; squashed_by = [] }

(* The level in which the type of each parameter ends, for the parameters that [binds] picks. *)
let levels_of_parameters block binds =
  let assumed = function Context.Rel.Declaration.LocalAssum (_, a) -> Some a | LocalDef _ -> None in
  let types = List.rev (List.filter_map assumed block.mind_params_ctxt) in
  let level a = match snd (Term.destArity a) with Sorts.Type u -> Univ.Universe.level u | _ -> None in
  List.map2 (fun a is_picked -> if is_picked then level a else None) types binds

let rewritten_symbols = function SFBrules { rewrules_rules } -> List.map fst rewrules_rules | _ -> []

(* ---- Modules ---- *)

(* A module's expression and its hidden fields do not name its parameters. They use those of its signature. *)
let rec around_fields sign fields =
  match sign with
  | MoreFunctor (x, parameter, rest) -> MoreFunctor (x, parameter, around_fields rest fields)
  | NoFunctor _ -> NoFunctor fields

let rec around_expression sign e =
  match (e, sign) with
  | MENoFunctor e, _ -> NoFunctor e
  | MEMoreFunctor inner, MoreFunctor (x, parameter, rest) -> MoreFunctor (x, parameter, around_expression rest inner)
  | MEMoreFunctor _, NoFunctor _ -> failwith "a module's expression has more parameters than its type"

(* ---- Libraries ---- *)

let locate library =
  match Loadpath.locate_absolute_library library with
  | Ok file -> file
  | Error _ -> CErrors.user_err (Pp.str "there is no compiled file of that name in the load path")

let segment channel name : Obj.t = fst (ObjFile.marshal_in_segment channel ~segment:(ObjFile.make_id name))
let import library = Declaremods.Interp.import_module Libobject.unfiltered ~export:Lib.Import library
let load_syntax library = Library.require_library_syntax_from_dirpath ~intern:Vernacinterp.fs_intern [ (None, library) ]
