(* The lines for modules, module types and parameters, and for all that lies in them. *)
open Names
open Declarations
open Trace_json
open Trace_views
open Trace_terms
open Trace_seals

let rec expression t s = function
  | MEident mp -> record [ ("module", module_name s mp) ]
  | MEapply (f, mp) -> record [ ("apply", expression t s f); ("to", module_name s mp) ]
  | MEwith (e, WithMod (field, mp)) ->
    record [ ("with", expression t s e); ("field", list (List.map id field)); ("module", module_name s mp) ]
  | MEwith (e, WithDef (field, (value, _))) ->
    let e = expression t s e in
    record [ ("with", e); ("field", list (List.map id field)); ("term", int (term t s value)) ]

(* An expression binds the module's parameters once more, and may do so under other identifiers. *)
let rec abstracted t s parameters e =
  match (e, parameters) with
  | NoFunctor e, _ -> expression t s e
  | MoreFunctor (x, _, rest), first :: others -> abstracted t (scope ((MPbound x, first) :: s.renamed)) others rest
  | MoreFunctor (x, _, _), [] -> raise (Out_of_scope (MBId.to_string x))

let rec has_module label = function
  | MoreFunctor (x, _, rest) -> Id.to_string (MBId.to_id x) = label || has_module label rest
  | NoFunctor fields ->
    List.exists (function l, (SFBmodule _ | SFBmodtype _) -> Label.to_string l = label | _ -> false) fields

let rec head_of = function MoreFunctor (_, _, e) -> head_of e | NoFunctor (MEapply (f, _)) -> head_of (NoFunctor f) | NoFunctor e -> e

let rec with_head mp =
  let rec replace = function MEapply (f, argument) -> MEapply (replace f, argument) | _ -> MEident mp in
  function MoreFunctor (x, parameter, e) -> MoreFunctor (x, parameter, with_head mp e) | NoFunctor e -> NoFunctor (replace e)

(* In an instance of a functor with `Module Y := X` or `Module Y := X A`, the expression of `Y` names the argument, and `Y` has only
   what the type of the parameter says. No view leads from the argument to `Y` if that is too little, so `Y` is then given none. *)
let is_only_part t body e =
  match head_of e with
  | MEident other -> (
    try
      let whole = Release.signature (module_at t other) in
      (if Modops.is_functor whole then says_more else has_more) whole (Release.signature body)
    with Not_found -> false)
  | _ -> false

(* The scope of a hidden body that lies behind [openings], and the key that names those. *)
let behind s openings =
  let enter (s, named) { sealed; has_body } =
    let library, steps = path s sealed in
    let label, outer = CList.sep_last steps in
    let inside = if has_body then scope ((sealed, (library, outer @ [ label ^ ".impl" ])) :: s.renamed) else s in
    let body = if has_body then [ ("body", module_name inside sealed) ] else [] in
    (inside, named @ [ record (("module", module_name s sealed) :: body) ])
  in
  let inside, named = List.fold_left enter (s, []) openings in
  (inside, if named = [] then [] else [ ("unseals", list named) ])

(* Writes the parameters and the fields, and returns the paths of the parameters. *)
let rec signature t s ((library, steps) as own) mp delta = function
  | NoFunctor fields ->
    List.iter (field t s own mp delta) fields;
    []
  | MoreFunctor (x, parameter, rest) ->
    let taken label = has_module label rest || List.exists (fun (_, other) -> other = (library, steps @ [ label ])) s.renamed in
    let rec unused label = if taken label then unused (label ^ ".parameter") else label in
    let label = unused (Id.to_string (MBId.to_id x)) in
    let s = scope ((MPbound x, (library, steps @ [ label ])) :: s.renamed) in
    remember_parameter t x parameter;
    described t s own (MPbound x) label "parameter" (Release.body_of_type (MPbound x) parameter) Plain;
    (library, steps @ [ label ]) :: signature t s own mp delta rest

(* Writes the module at [mp]. A module type comes as a module without an implementation. *)
and described t s (library, steps) mp label role body implementation =
  let write s label role delta sign =
    let own = (library, steps @ [ label ]) in
    line t [ ("begin", text label); ("role", text role) ];
    signature t (scope ((mp, own) :: s.renamed)) own mp delta sign
  in
  let stated s parameters key = function
    | Some e -> ( try [ (key, abstracted t s parameters e) ] with Out_of_scope _ | Not_found -> [])
    | None -> []
  in
  let is_ascribed = Option.has_some (Release.stated_type body) in
  let expression = match implementation with Defined e when is_ascribed || not (is_only_part t body e) -> Some e | _ -> None in
  let is_near other =
    match path s other with
    | home, inner -> home = library && CList.prefix_of String.equal steps inner
    | exception Out_of_scope _ -> true
  in
  let write_hidden search hidden =
    let at_site e = match head_of e with MEident head -> with_head (head_site search head) e | _ -> e in
    let applied = match implementation with Defined e -> Some (if search.openings = [] then e else at_site e) | _ -> None in
    let inside, unseals = behind s search.openings in
    let parameters = write inside (label ^ ".impl") "implementation" (Release.hidden_delta body) hidden in
    line t ((("end", text (label ^ ".impl")) :: stated inside parameters "definition" applied) @ unseals)
  in
  with_search t s (fun search -> Option.iter (write_hidden search) (hidden_fields search mp body ~is_near implementation));
  let parameters = write s label role (Release.delta body) (Release.signature body) in
  let statement = stated s parameters (if role = "module type" then "definition" else "type") (Release.stated_type body) in
  line t ((("end", text label) :: statement) @ stated s parameters "definition" expression)

and field t s own mp delta (label, body) =
  let kn = KerName.make mp label in
  let inner = MPdot (mp, label) in
  let name = Label.to_string label in
  match body with
  | SFBconst body -> Trace_declarations.constant t s (Mod_subst.constant_of_delta_kn delta kn) body
  | SFBmind body -> Trace_declarations.inductive t s (Mod_subst.mind_of_delta_kn delta kn) body
  | SFBmodule body ->
    remember t inner body;
    described t s own inner name "module" body (Release.implementation body)
  | SFBmodtype body -> described t s own inner name "module type" (Release.body_of_type inner body) Plain
  | rules ->
    let symbols = List.map (fun c -> int (constant_name t s c)) (Release.rewritten_symbols rules) in
    line t [ ("rules", text name); ("symbols", list symbols) ]
