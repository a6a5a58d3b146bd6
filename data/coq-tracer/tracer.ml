(* Writes the kernel's view of each loaded library as JSON Lines: see docs/formats/coq-trace.md. It dumps, and translates nothing.
   It runs when it is loaded, and takes its orders from the environment. *)
open Names
open Declarations

let version = 1

(* ---- JSON ---- *)

let text s =
  let b = Buffer.create (String.length s + 2) in
  Buffer.add_char b '"';
  String.iter
    (fun c ->
      if c = '"' || c = '\\' || c < ' ' then Printf.bprintf b "\\u%04x" (Char.code c) else Buffer.add_char b c)
    s;
  Buffer.add_char b '"';
  Buffer.contents b

let int = string_of_int
let list items = "[" ^ String.concat "," items ^ "]"
let array f items = list (List.map f (Array.to_list items))
let record fields = "{" ^ String.concat "," (List.map (fun (key, value) -> text key ^ ":" ^ value) fields) ^ "}"
let optional key f = function Some value -> [ (key, f value) ] | None -> []
let id x = text (Id.to_string x)
let binder x = match x.Context.binder_name with Name x -> id x | Anonymous -> text "_"

(* ---- Universes ---- *)

let level l =
  match Univ.Level.var_index l with Some i -> Printf.sprintf "Var(%d)" i | None -> Univ.Level.to_string l

let levels instance = array (fun l -> text (level l)) (Univ.Instance.to_array instance)

let sort = function
  | Sorts.SProp -> "SProp"
  | Sorts.Prop -> "Prop"
  | Sorts.Set -> "Set"
  | Sorts.Type u -> (
    let part (l, n) = if n = 0 then level l else Printf.sprintf "%s+%d" (level l) n in
    match Univ.Universe.repr u with
    | [ one ] -> part one
    | parts -> "max(" ^ String.concat ", " (List.map part parts) ^ ")")

let constraints set =
  let relation = function Univ.Lt -> "<" | Univ.Le -> "<=" | Univ.Eq -> "=" in
  list (List.map (fun (a, r, b) -> list [ text (level a); text (relation r); text (level b) ]) (Univ.Constraints.elements set))

let universes = function
  | Monomorphic -> []
  | Polymorphic context ->
    let bound = Univ.UContext.constraints (Univ.AbstractContext.repr context) in
    [ ("polymorphic", record [ ("levels", int (Univ.AbstractContext.size context)); ("constraints", constraints bound) ]) ]

let flags f =
  let unusual =
    [ (not f.check_guarded, "unguarded"); (not f.check_positive, "not-positive"); (not f.check_universes, "type-in-type");
      (f.impredicative_set, "impredicative-set"); (f.allow_uip, "uip") ]
  in
  match List.filter fst unusual with [] -> [] | set -> [ ("flags", list (List.map (fun (_, flag) -> text flag) set)) ]

(* ---- The trace being written ---- *)

module Kernames = Hashtbl.Make (KerName)

type trace = {
  out : out_channel;
  nodes : (string, int) Hashtbl.t;
  pending : Buffer.t;  (* the nodes that no line holds yet *)
  blocks : mutual_inductive_body Kernames.t;  (* the environment lacks those in functors and module types *)
  mutable modules : module_body MPmap.t;  (* likewise; of a sealed module's submodules, it has the hidden ones *)
}

(* What the paths in scope are called. A parameter is a part of its functor, and inside a sealed module its path means its body. *)
type scope = { renamed : (ModPath.t * (string * string list)) list; known : (int * int * string, int) Hashtbl.t Kernames.t }

let scope renamed = { renamed; known = Kernames.create 64 }

let flush_nodes t =
  if Buffer.length t.pending > 0 then Printf.fprintf t.out "{\"nodes\":[%a]}\n" Buffer.output_buffer t.pending;
  Buffer.clear t.pending

let line t fields =
  flush_nodes t;
  output_string t.out (record fields);
  output_char t.out '\n'

let node t tag parts =
  let key = list (text tag :: parts) in
  match Hashtbl.find_opt t.nodes key with
  | Some number -> number
  | None ->
    let number = Hashtbl.length t.nodes in
    Hashtbl.add t.nodes key number;
    if Buffer.length t.pending > 65536 then flush_nodes t;
    if Buffer.length t.pending > 0 then Buffer.add_char t.pending ',';
    Buffer.add_string t.pending key;
    number

(* ---- Names ---- *)

exception Out_of_scope of string

let rec path s mp =
  match (List.find_opt (fun (other, _) -> ModPath.equal mp other) s.renamed, mp) with
  | Some (_, found), _ -> found
  | None, MPfile library -> (DirPath.to_string library, [])
  | None, MPdot (outer, label) ->
    let library, steps = path s outer in
    (library, steps @ [ Label.to_string label ])
  | None, MPbound parameter -> raise (Out_of_scope (MBId.to_string parameter))

let module_name s mp =
  let library, steps = path s mp in
  list (List.map text (library :: steps))

(* A name is its user half, and its canonical half if that is another. [within] tells apart the names that one kernel name covers. *)
let name t s ~within user canonical label =
  let table =
    match Kernames.find_opt s.known user with
    | Some table -> table
    | None ->
      let table = Hashtbl.create 1 in
      Kernames.add s.known user table;
      table
  in
  let key = (within, KerName.hash canonical, label) in
  match Hashtbl.find_opt table key with
  | Some number -> number
  | None ->
    let half kn more = node t "name" (module_name s (KerName.modpath kn) :: text label :: more) in
    let original =
      if KerName.equal user canonical then [] else try [ int (half canonical []) ] with Out_of_scope _ -> []
    in
    let number = half user original in
    Hashtbl.add table key number;
    number

let block t m =
  match Kernames.find_opt t.blocks (MutInd.user m) with
  | Some body -> body
  | None -> (
    try Global.lookup_mind m with _ -> Kernames.find t.blocks (MutInd.canonical m))

let constant_name t s c = name t s ~within:0 (Constant.user c) (Constant.canonical c) (Label.to_string (Constant.label c))

let inductive_name t s (m, i) =
  name t s ~within:1 (MutInd.user m) (MutInd.canonical m) (Id.to_string (block t m).mind_packets.(i).mind_typename)

let constructor_name t s ((m, i), j) =
  name t s ~within:2 (MutInd.user m) (MutInd.canonical m) (Id.to_string (block t m).mind_packets.(i).mind_consnames.(j - 1))

(* ---- Terms ---- *)

(* A section variable outside its section. A bug of Coq can leave one in a proof. *)
exception Escaped of string

let rec term t s c =
  let part c = int (term t s c) in
  let parts cs = array part cs in
  (* Nodes are numbered as they are made, so the parts are taken in order. *)
  let binding tag x a b =
    let a = part a in
    node t tag [ binder x; a; part b ]
  in
  let instance name u = if Univ.Instance.is_empty u then name else node t "instance" [ int name; levels u ] in
  let functions (names, types, bodies) =
    let types = parts types in
    [ array binder names; types; parts bodies ]
  in
  match Constr.kind c with
  | Rel i -> node t "rel" [ int i ]
  | Sort x -> node t "sort" [ text (sort x) ]
  | Cast (a, kind, b) ->
    let a = part a in
    node t "cast" [ a; part b; text (match kind with VMcast -> "vm" | NATIVEcast -> "native" | DEFAULTcast -> "default") ]
  | Prod (x, a, b) -> binding "forall" x a b
  | Lambda (x, a, b) -> binding "fun" x a b
  | LetIn (x, value, a, b) ->
    let value = part value in
    let a = part a in
    node t "let" [ binder x; value; a; part b ]
  | App (f, arguments) ->
    let f = part f in
    node t "app" [ f; parts arguments ]
  | Const (c, u) -> instance (constant_name t s c) u
  | Ind (i, u) -> instance (inductive_name t s i) u
  | Construct (k, u) -> instance (constructor_name t s k) u
  | Case (info, u, parameters, motive, inversion, subject, branches) ->
    let case = (info, u, parameters, motive, inversion, subject, branches) in
    let _, motive, _, _, branches = Inductive.expand_case_specif (block t (fst info.ci_ind)) case in
    let tag, indices = match inversion with NoInvert -> ("match", [||]) | CaseInvert { indices } -> ("invert", indices) in
    let family = part (Constr.mkApp (Constr.mkIndU (info.ci_ind, u), Array.append parameters indices)) in
    let motive = part motive in
    let subject = part subject in
    node t tag [ family; motive; subject; parts branches ]
  | Fix ((decreasing, i), group) -> node t "fix" (int i :: array int decreasing :: functions group)
  | CoFix (i, group) -> node t "cofix" (int i :: functions group)
  | Proj (p, subject) ->
    let record = int (inductive_name t s (Projection.inductive p)) in
    node t "project" [ record; int (Projection.arg p); part subject ]
  | Int i -> node t "int" [ text (Uint63.to_string i); part (Typeops.type_of_int (Global.env ())) ]
  | Float f -> node t "float" [ text (Float64.to_hex_string f); part (Typeops.type_of_float (Global.env ())) ]
  | Array (u, elements, default, a) ->
    let elements = parts elements in
    let default = part default in
    let family = part (Typeops.type_of_array (Global.env ()) u) in
    node t "array" [ family; elements; default; part a ]
  | Var x -> raise (Escaped (Id.to_string x))
  | Meta _ | Evar _ -> failwith "a compiled library holds an open term"

(* ---- Declarations ---- *)

let kind_of c =
  let open Decls in
  match Dumpglob.constant_kind c with
  | IsProof Theorem -> Some "Theorem"
  | IsProof Lemma -> Some "Lemma"
  | IsProof Fact -> Some "Fact"
  | IsProof Remark -> Some "Remark"
  | IsProof Property -> Some "Property"
  | IsProof Proposition -> Some "Proposition"
  | IsProof Corollary -> Some "Corollary"
  | IsDefinition Fixpoint -> Some "Fixpoint"
  | IsDefinition CoFixpoint -> Some "CoFixpoint"
  | IsDefinition Scheme -> Some "Scheme"
  | IsDefinition Instance -> Some "Instance"
  | IsDefinition (StructureComponent | Method) -> Some "Projection"
  | IsDefinition Example -> Some "Example"
  | IsDefinition _ -> Some "Definition"
  | IsAssumption Conjectural -> Some "Admitted"
  | IsAssumption _ -> Some "Axiom"
  | IsPrimitive -> Some "Primitive"
  | exception Not_found -> None

let constant t s c body =
  let name = constant_name t s c in
  let statement = term t s body.const_type in
  let definition =
    match body.const_body with
    | Undef _ ->
      let open Retroknowledge in
      let known = (Global.env ()).Environ.retroknowledge in
      let is (_, registered) = match registered with Some other -> Constant.UserOrd.equal c other | None -> false in
      let types = [ ("int63_type", known.retro_int63); ("float64_type", known.retro_float64); ("array_type", known.retro_array) ] in
      optional "primitive" (fun (word, _) -> text word) (List.find_opt is types)
    | Primitive operation -> [ ("primitive", text (CPrimitives.to_string operation)) ]
    | Def value -> [ ("body", int (term t s value)) ]
    | OpaqueDef handle -> (
      try
        match Global.force_proof Library.indirect_accessor handle with
        | proof, Opaqueproof.PrivatePolymorphic (own, set) ->
          let names = list (List.map (fun l -> text (level l)) (Univ.Level.Set.elements own)) in
          let between = if Univ.Constraints.is_empty set then [] else [ ("private", constraints set) ] in
          [ ("proof", int (term t s proof)); ("privateLevels", names) ] @ between
        | proof, _ -> [ ("proof", int (term t s proof)) ]
      with
      | Escaped x -> [ ("lost", text ("it uses the section variable " ^ x ^ " outside its section")) ]
      | e when CErrors.noncritical e -> [ ("lost", text (Pp.string_of_ppcmds (CErrors.print_no_report e))) ])
  in
  line t
    ([ ("constant", int name); ("type", int statement) ]
    @ definition @ optional "kind" text (kind_of c) @ universes body.const_universes @ flags body.const_typing_flags)

let inductive t s m body =
  Kernames.replace t.blocks (MutInd.user m) body;
  let u = Univ.make_abstract_instance (Declareops.inductive_polymorphic_context body) in
  let one i packet =
    let name = inductive_name t s (m, i) in
    let arity = term t s (Inductive.type_of_inductive ((body, packet), u)) in
    let constructor j statement =
      let name = constructor_name t s ((m, i), j + 1) in
      record [ ("name", int name); ("type", int (term t s statement)) ]
    in
    let constructors = Array.mapi constructor (Inductive.type_of_constructors ((m, i), u) (body, packet)) in
    let projections = match body.mind_record with PrimRecord records -> let _, labels, _, _ = records.(i) in Some labels | _ -> None in
    record
      ([ ("name", int name); ("type", int arity); ("constructors", array Fun.id constructors);
         ("eliminates", text (match packet.mind_kelim with InSProp -> "SProp" | InProp -> "Prop" | InSet -> "Set" | InType -> "Type")) ]
      @ optional "projections" (array (fun label -> text (Label.to_string label))) projections)
  in
  let types = Array.mapi one body.mind_packets in
  let template x = list (List.map (function Some l -> text (level l) | None -> "null") x.template_param_levels) in
  let variance v = text Univ.Variance.(match v with Irrelevant -> "irrelevant" | Covariant -> "covariant" | Invariant -> "invariant") in
  line t
    ([ ("inductive", array Fun.id types); ("parameters", int body.mind_nparams); ("uniform", int body.mind_nparams_rec);
       ("recursion", text (match body.mind_finite with Finite -> "inductive" | CoFinite -> "coinductive" | BiFinite -> "none")) ]
    @ optional "template" template body.mind_template
    @ optional "variance" (array variance) body.mind_variance
    @ universes body.mind_universes @ flags body.mind_typing_flags)

(* ---- What the seal of a functor hides ---- *)

(* Coq applies only a functor's type. Its body is applied here, so that a trace has the proofs behind every sealed instance. *)

let rec module_at t mp =
  match (MPmap.find_opt mp t.modules, mp) with
  | Some body, _ -> body
  | None, MPdot (outer, label) -> (
    let around = module_at t outer in
    let fields = match around.mod_expr with Struct hidden -> hidden | _ -> around.mod_type in
    match List.assoc label (Modops.destr_nofunctor outer fields) with SFBmodule body -> body | _ -> raise Not_found)
  | None, _ -> Global.lookup_module mp

let remember t body = if not (MPmap.mem body.mod_mp t.modules) then t.modules <- MPmap.add body.mod_mp body t.modules

let bind t x argument subst = Mod_subst.add_mbid x argument (module_at t argument).mod_delta subst

(* Whether a seal lies on the way from [e], applied to [arguments], to a list of fields; and those fields, as members of [target]. *)
let rec unsealed t target subst arguments e =
  match (e, arguments) with
  | MoreFunctor (x, _, rest), first :: others -> unsealed t target (bind t x first subst) others rest
  | MoreFunctor (x, parameter, rest), [] ->
    let _, parameter, _ = Modops.destr_functor (Modops.subst_signature subst (MoreFunctor (x, parameter, NoFunctor []))) in
    remember t (Modops.module_body_of_type (MPbound x) parameter);
    let is_sealed, fields = unsealed t target subst [] rest in
    (is_sealed, lazy (MoreFunctor (x, parameter, Lazy.force fields)))
  | NoFunctor (MEapply (f, argument)), _ -> unsealed t target subst (Mod_subst.subst_mp subst argument :: arguments) (NoFunctor f)
  | NoFunctor (MEwith _), _ -> raise Not_found
  | NoFunctor (MEident head), _ -> (
    let head = module_at t (Mod_subst.subst_mp subst head) in
    let apply sign argument =
      let x, _, rest = Modops.destr_functor sign in
      Modops.subst_signature (bind t x argument Mod_subst.empty_subst) rest
    in
    let applied sign =
      lazy (List.fold_left apply (Modops.strengthen_and_subst_module_body { head with mod_type = sign } target false).mod_type arguments)
    in
    match head.mod_expr with
    | Struct hidden when Modops.is_functor hidden -> (true, applied hidden)
    | Algebraic inner when Modops.is_functor head.mod_type ->
      let is_sealed, fields = unsealed t target Mod_subst.empty_subst arguments inner in
      (is_sealed || head.mod_type_alg <> None, fields)
    | _ -> (false, applied head.mod_type))

(* The fields that the type of a module hides. For `M : T := N` they are those of `N`, which the trace has already. *)
let hidden_fields t body = function
  | Struct hidden -> Some hidden
  | Algebraic (NoFunctor (MEident _)) when not (Modops.is_functor body.mod_type) -> None
  | Algebraic e -> (
    try
      let is_sealed, fields = unsealed t body.mod_mp Mod_subst.empty_subst [] e in
      if is_sealed || body.mod_type_alg <> None then Some (Lazy.force fields) else None
    with failure when CErrors.noncritical failure -> None)
  | Abstract | FullStruct -> None

(* ---- Modules ---- *)

let rec expression t s = function
  | MEident mp -> record [ ("module", module_name s mp) ]
  | MEapply (f, mp) -> record [ ("apply", expression t s f); ("to", module_name s mp) ]
  | MEwith (e, WithMod (field, mp)) -> record [ ("with", expression t s e); ("field", list (List.map id field)); ("module", module_name s mp) ]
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
    remember t (Modops.module_body_of_type (MPbound x) parameter);
    described t s own label "parameter" parameter Abstract;
    (library, steps @ [ label ]) :: signature t s own mp delta rest

and described : 'a. trace -> scope -> string * string list -> string -> string -> 'a generic_module_body -> module_implementation -> unit =
 fun t s (library, steps) label role body implementation ->
  let write label role sign =
    let own = (library, steps @ [ label ]) in
    line t [ ("begin", text label); ("role", text role) ];
    signature t (scope ((body.mod_mp, own) :: s.renamed)) own body.mod_mp body.mod_delta sign
  in
  let stated parameters key = function
    | Some e -> ( try [ (key, abstracted t s parameters e) ] with Out_of_scope _ | Not_found -> [])
    | None -> []
  in
  let definition parameters = stated parameters "definition" (match implementation with Algebraic e -> Some e | _ -> None) in
  (match hidden_fields t body implementation with
  | Some hidden ->
    let parameters = write (label ^ ".impl") "implementation" hidden in
    line t (("end", text (label ^ ".impl")) :: definition parameters)
  | None -> ());
  let parameters = write label role body.mod_type in
  let statement = stated parameters (if role = "module type" then "definition" else "type") body.mod_type_alg in
  line t ((("end", text label) :: statement) @ definition parameters)

and field t s own mp delta (label, body) =
  let kn = KerName.make mp label in
  match body with
  | SFBconst body -> constant t s (Mod_subst.constant_of_delta_kn delta kn) body
  | SFBmind body -> inductive t s (Mod_subst.mind_of_delta_kn delta kn) body
  | SFBmodule body ->
    remember t body;
    described t s own (Label.to_string label) "module" body body.mod_expr
  | SFBmodtype body -> described t s own (Label.to_string label) "module type" body Abstract

(* ---- Libraries ---- *)

let segment file name : Obj.t =
  let channel = ObjFile.open_in ~file in
  Fun.protect ~finally:(fun () -> ObjFile.close_in channel) (fun () -> fst (ObjFile.marshal_in_segment channel ~segment:name))

(* The session has one graph of universes for all libraries. What each adds to it is only in its own file. *)
let constraints_of file = snd (Safe_typing.univs_of_library (Obj.obj (Obj.field (segment file "library") 0)))

let loaded_by =
  let known = Hashtbl.create 64 in
  fun library ->
    if not (Hashtbl.mem known library) then begin
      let entries : (DirPath.t * Obj.t) array = Obj.obj (Obj.field (segment (Library.library_full_filename library) "summary") 1) in
      Hashtbl.add known library (DPset.of_list (List.map fst (Array.to_list entries)))
    end;
    Hashtbl.find known library

(* A file lists all that was loaded for it. These are the ones that no other of them brings along. *)
let requires_of library =
  let all = loaded_by library in
  let direct = DPset.fold (fun other rest -> DPset.diff rest (loaded_by other)) all all in
  List.sort compare (List.map DirPath.to_string (DPset.elements direct))

let first_line file =
  try
    let channel = open_in_bin file in
    Fun.protect ~finally:(fun () -> close_in channel) (fun () -> input_line channel)
  with Sys_error _ | End_of_file -> ""

(* Leaves `<name>.part` to be finished, and `<name>.from` with the path of the compiled file; or nothing, if the trace is up to date. *)
let trace_library folder library =
  let name = DirPath.to_string library in
  let file = Library.library_full_filename library in
  let glob = Filename.remove_extension file ^ ".glob" in
  let digest = Digest.string (Digest.file file ^ (if Sys.file_exists glob then Digest.file glob else "") ^ Sys.getenv "PROOFMILL_TRACER") in
  let header =
    [ ("format", text "proofmill coq trace"); ("version", int version); ("coq", text Coq_config.version);
      ("library", text name); ("digest", text (Digest.to_hex digest)) ]
  in
  let target = Filename.concat folder name in
  if first_line (target ^ ".trace.jsonl") <> record header then begin
    let scratch = Filename.concat (Sys.getenv "PROOFMILL_TRACE_SCRATCH") name in
    let write suffix content =
      let out = open_out_bin (scratch ^ suffix) in
      Fun.protect ~finally:(fun () -> close_out out) (fun () -> content out)
    in
    try
      write ".part" (fun out ->
          let t = { out; nodes = Hashtbl.create 4096; pending = Buffer.create 65536; blocks = Kernames.create 16; modules = MPmap.empty } in
          line t header;
          line t [ ("requires", list (List.map text (requires_of library))); ("constraints", constraints (constraints_of file)) ];
          let body = Global.lookup_module (MPfile library) in
          ignore (signature t (scope []) (name, []) body.mod_mp body.mod_delta body.mod_type);
          line t [ ("complete", "true") ]);
      write ".from" (fun out -> output_string out file)
    with e when CErrors.noncritical e -> write ".failed" (fun out -> output_string out (Printexc.to_string e))
  end

let () =
  let shard, shards = Scanf.sscanf (Sys.getenv "PROOFMILL_TRACE_SHARD") "%d/%d" (fun a b -> (a, b)) in
  let libraries = Library.loaded_libraries () in
  List.iteri (fun i library -> if i mod shards = shard then trace_library (Sys.getenv "PROOFMILL_TRACE_OUT") library) libraries;
  print_string ("libraries: " ^ int (List.length libraries) ^ "\n")
