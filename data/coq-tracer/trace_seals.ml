(* What the seal of a module hides. Coq applies only a functor's type. Its body is applied here, so that a trace has the proofs
   behind every sealed instance. *)
open Names
open Declarations
open Trace_views
open Trace_terms

let rec module_at t mp =
  match (Paths.find_opt mp t.modules, mp) with
  | Some body, _ -> body
  | None, MPdot (outer, label) -> (
    let around = module_at t outer in
    let fields = match Release.implementation around with Hidden hidden -> hidden | _ -> Release.signature around in
    let is_meant = function other, SFBmodule _ -> other = label | _ -> false in
    match List.find is_meant (Modops.destr_nofunctor outer fields) with _, SFBmodule body -> body | _ -> raise Not_found)
  | None, _ -> Global.lookup_module mp

let remember t mp body = if not (Paths.mem mp t.modules) then t.modules <- Paths.add mp body t.modules
let remember_parameter t x parameter = remember t (MPbound x) (Release.body_of_type (MPbound x) parameter)
let bind t x argument subst = Mod_subst.add_mbid x argument (Release.delta (module_at t argument)) subst

(* Whether a seal lies on the way from [e], applied to [arguments], to a list of fields; and those fields, as members of [target]. *)
let rec unsealed t target subst arguments e =
  match (e, arguments) with
  | MoreFunctor (x, _, rest), first :: others -> unsealed t target (bind t x first subst) others rest
  | MoreFunctor (x, parameter, rest), [] ->
    let _, parameter, _ = Modops.destr_functor (Release.substitute subst target (MoreFunctor (x, parameter, NoFunctor []))) in
    remember_parameter t x parameter;
    let is_sealed, fields = unsealed t target subst [] rest in
    (is_sealed, lazy (MoreFunctor (x, parameter, Lazy.force fields)))
  | NoFunctor (MEapply (f, argument)), _ -> unsealed t target subst (Mod_subst.subst_mp subst argument :: arguments) (NoFunctor f)
  | NoFunctor (MEwith _), _ -> raise Not_found
  | NoFunctor (MEident head), _ -> (
    let source = Mod_subst.subst_mp subst head in
    let head = module_at t source in
    let apply sign argument =
      let x, _, rest = Modops.destr_functor sign in
      Release.substitute (bind t x argument Mod_subst.empty_subst) target rest
    in
    let applied sign = lazy (List.fold_left apply (Release.moved source head sign target) arguments) in
    match Release.implementation head with
    | Hidden hidden when Modops.is_functor hidden -> (true, applied hidden)
    | Defined inner when Modops.is_functor (Release.signature head) ->
      let is_sealed, fields = unsealed t target Mod_subst.empty_subst arguments inner in
      (is_sealed || Option.has_some (Release.stated_type head), fields)
    | _ -> (false, applied (Release.signature head)))

(* The fields that the type of the module at [mp] hides. For `M : T := N` they are those of `N`, which the trace has already. But
   the seal is a view into them, so they are written again, as aliases, unless `N` [is_near] enough to see all that `M` does.
   The copy of a sealed module, inside the alias of another, hides nothing of its own. *)
let hidden_fields t mp body ~is_near =
  let is_copy = not (ModPath.equal (Mod_subst.mp_of_delta (Release.delta body) mp) mp) in
  function
  | Hidden hidden -> Some hidden
  | Defined (NoFunctor (MEident other)) when (not (Modops.is_functor (Release.signature body))) && (is_copy || is_near other) -> None
  | Defined e -> (
    try
      let is_sealed, fields = unsealed t mp Mod_subst.empty_subst [] e in
      if is_sealed || Option.has_some (Release.stated_type body) then Some (Lazy.force fields) else None
    with failure when CErrors.noncritical failure -> None)
  | Plain -> None
