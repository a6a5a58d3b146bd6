(* What the type of a module hides. Coq applies only a functor's type: the one that seals it, that of the parameter which it is
   given for, or the one that a sealed module around it declares. Its body is applied here, so that a trace has the proofs behind
   every instance. *)
open Names
open Declarations
open Trace_views
open Trace_terms

let submodules = List.filter_map (function label, SFBmodule body -> Some (label, body) | _ -> None)

let rec module_at t mp =
  match (Paths.find_opt mp t.modules, mp) with
  | Some body, _ -> body
  | None, MPdot (outer, label) -> List.assoc label (submodules (Modops.destr_nofunctor outer (Release.signature (module_at t outer))))
  | None, _ -> Global.lookup_module mp

let remember t mp body = if not (Paths.mem mp t.modules) then t.modules <- Paths.add mp body t.modules
let remember_parameter t x parameter = remember t (MPbound x) (Release.body_of_type (MPbound x) parameter)
let bind t x argument subst = Mod_subst.add_mbid x argument (Release.delta (module_at t argument)) subst

(* ---- Comparing signatures ---- *)

let rec fields_of = function MoreFunctor (_, _, rest) -> fields_of rest | NoFunctor fields -> fields
let is_plain body = match Release.implementation body with Plain -> true | _ -> false

(* Whether [whole] has a field without a definition that [part] lacks. *)
let rec has_more whole part =
  let some = fields_of part in
  let is_lacking (label, field) =
    match (field, List.assoc_opt label (submodules some)) with
    | SFBmodule outer, Some inner -> has_more (Release.signature outer) (Release.signature inner)
    | SFBmodule outer, None -> has_more (Release.signature outer) (NoFunctor [])
    | (SFBconst { const_body = Def _ | OpaqueDef _; _ } | SFBmodtype _), _ -> false
    | _ -> not (List.mem_assoc label some)
  in
  List.exists is_lacking (fields_of whole)

(* Whether [whole] has a body for a field that [part] only declares. *)
let rec defines_more whole part =
  let is_undefined = function SFBconst { const_body = Undef _; _ } -> true | _ -> false in
  let is_defined (label, field) =
    let namesakes = List.filter_map (fun (other, found) -> if other = label then Some found else None) (fields_of whole) in
    match field with
    | SFBmodule inner ->
      let has_body = function
        | SFBmodule outer -> (is_plain inner && not (is_plain outer)) || defines_more (Release.signature outer) (Release.signature inner)
        | _ -> false
      in
      List.exists has_body namesakes
    | _ -> is_undefined field && List.exists (function SFBmodule _ | SFBmodtype _ -> false | other -> not (is_undefined other)) namesakes
  in
  List.exists is_defined (fields_of part)

let says_more whole part = defines_more whole part || has_more whole part

(* ---- Looking into sealed modules ---- *)

(* A sealed module that has been looked into for a functor. With [has_body], the trace has its hidden fields as `M.impl`, and paths
   into it mean those. Otherwise it is another module under a type. *)
type opening = { sealed : ModPath.t; has_body : bool }

(* The search for one module's hidden fields. It changes the tables of [trace], and [with_search] puts them back. *)
type search = { trace : trace; around : scope; mutable openings : opening list; mutable hidden_blocks : KerName.t list }

let with_search t s action =
  let modules = t.modules in
  let search = { trace = t; around = s; openings = []; hidden_blocks = [] } in
  action search;
  List.iter (Kernames.remove t.blocks) search.hidden_blocks;
  t.modules <- modules

let rec lies_in outer = function MPdot (mp, _) -> ModPath.equal mp outer || lies_in outer mp | _ -> false
let rec is_global = function MPdot (mp, _) -> is_global mp | MPfile _ -> true | MPbound _ -> false

let is_open search mp =
  List.exists (fun (other, _) -> ModPath.equal mp other) search.around.renamed
  || List.exists (fun { sealed; has_body } -> has_body && ModPath.equal mp sealed) search.openings

let note search opening = if not (List.mem opening search.openings) then search.openings <- search.openings @ [ opening ]

(* Makes the paths into the module at [mp] mean its hidden [fields]. *)
let open_body search mp fields =
  let t = search.trace in
  let rec add_blocks home =
    List.iter (function
      | label, SFBmind block ->
        Kernames.add t.blocks (KerName.make home label) block;
        search.hidden_blocks <- KerName.make home label :: search.hidden_blocks
      | label, SFBmodule inner -> add_blocks (MPdot (home, label)) (fields_of (Release.signature inner))
      | _ -> ())
  in
  add_blocks mp fields;
  t.modules <- Paths.filter (fun other _ -> not (lies_in mp other)) t.modules;
  List.iter (fun (label, body) -> remember t (MPdot (mp, label)) body) (submodules fields);
  note search { sealed = mp; has_body = true }

(* ---- Applying a functor's body ---- *)

(* [source] is the signature that [fields] are an instance of. *)
type 'fields result = { is_sealed : bool; source : 'fields; fields : 'fields Lazy.t }

(* Where the module at a path is defined, behind the aliases and the seals of the modules around it. *)
let rec definition_site search = function
  | MPdot ((MPdot _ as outer), label) when is_global outer -> (
    let outer = definition_site search outer in
    let around = module_at search.trace outer in
    match Release.implementation around with
    | _ when is_open search outer -> MPdot (outer, label)
    | Defined (NoFunctor (MEident other)) ->
      if Option.has_some (Release.stated_type around) then note search { sealed = outer; has_body = false };
      definition_site search (MPdot (other, label))
    | implementation ->
      Option.iter (fun hidden -> open_body search outer (fields_of hidden)) (applied_body search outer around implementation);
      MPdot (outer, label))
  | mp -> mp

(* The module to take for the head of an expression. A functor that aliases alone lead to is a faithful copy, if it has a body. *)
and head_site search mp =
  let visible = module_at search.trace mp in
  let site = if Modops.is_functor (Release.signature visible) then definition_site search mp else mp in
  if search.openings = [] && not (is_plain visible) then mp else site

(* The fields of [e], applied to [arguments], as members of [target]; and whether a seal lies on the way to them. *)
and unsealed search target subst arguments e =
  let t = search.trace in
  match (e, arguments) with
  | MoreFunctor (x, _, rest), first :: others -> unsealed search target (bind t x first subst) others rest
  | MoreFunctor (x, parameter, rest), [] ->
    let _, parameter, _ = Modops.destr_functor (Release.substitute subst target (MoreFunctor (x, parameter, NoFunctor []))) in
    remember_parameter t x parameter;
    let inner = unsealed search target subst [] rest in
    { inner with fields = lazy (MoreFunctor (x, parameter, Lazy.force inner.fields)) }
  | NoFunctor (MEapply (f, argument)), _ -> unsealed search target subst (Mod_subst.subst_mp subst argument :: arguments) (NoFunctor f)
  | NoFunctor (MEwith _), _ -> raise Not_found
  | NoFunctor (MEident head), _ -> (
    let site = head_site search (Mod_subst.subst_mp subst head) in
    let head = module_at t site in
    let apply sign argument =
      let x, _, rest = Modops.destr_functor sign in
      Release.substitute (bind t x argument Mod_subst.empty_subst) target rest
    in
    let applied is_sealed source =
      { is_sealed; source; fields = lazy (List.fold_left apply (Release.moved site head source target) arguments) }
    in
    match Release.implementation head with
    | Hidden hidden when Modops.is_functor hidden -> applied true hidden
    | Defined inner when Modops.is_functor (Release.signature head) ->
      let result = unsealed search target Mod_subst.empty_subst arguments inner in
      { result with is_sealed = result.is_sealed || Option.has_some (Release.stated_type head) }
    | _ -> applied false (Release.signature head))

(* The fields of the module at [mp], if its signature does not show them as they are. *)
and applied_body search mp body = function
  | Hidden hidden -> Some hidden
  | Defined e -> (
    try
      let { is_sealed; source; fields } = unsealed search mp Mod_subst.empty_subst [] e in
      let is_abstracted = Modops.is_functor source && says_more source (Release.signature body) in
      if is_sealed || is_abstracted || Option.has_some (Release.stated_type body) then Some (Lazy.force fields) else None
    with failure when CErrors.noncritical failure -> None)
  | Plain -> None

(* The fields that the type of the module at [mp] hides. For `M : T := N` they are those of `N`, which the trace has already. But
   the seal is a view into them, so they are written again, as aliases, unless `N` [is_near] enough to see all that `M` does.
   The copy of a sealed module, inside the alias of another, hides nothing of its own. *)
let hidden_fields search mp body ~is_near =
  let is_copy = not (ModPath.equal (Mod_subst.mp_of_delta (Release.delta body) mp) mp) in
  function
  | Defined (NoFunctor (MEident other)) when (not (Modops.is_functor (Release.signature body))) && (is_copy || is_near other) -> None
  | implementation -> applied_body search mp body implementation
