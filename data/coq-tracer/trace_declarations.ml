(* The lines for constants and for blocks of inductive types. *)
open Names
open Declarations
open Trace_json
open Trace_views
open Trace_universes
open Trace_terms

let flags f =
  let unusual =
    [ (not f.check_guarded, "unguarded"); (not f.check_positive, "not-positive"); (not f.check_universes, "type-in-type");
      (f.impredicative_set, "impredicative-set"); (f.allow_uip, "uip") ]
  in
  match List.filter fst unusual with [] -> [] | set -> [ ("flags", list (List.map (fun (_, flag) -> text flag) set)) ]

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
  | _ -> None
  | exception Not_found -> None

let constant t s c body =
  let name = constant_name t s c in
  let statement = term t s body.const_type in
  let definition =
    match body.const_body with
    | Undef _ ->
      let is (_, registered) = match registered with Some other -> Constant.UserOrd.equal c other | None -> false in
      optional "primitive" (fun (word, _) -> text word) (List.find_opt is (Release.primitive_types ()))
    | Primitive operation -> [ ("primitive", text (CPrimitives.to_string operation)) ]
    | Def value -> [ ("body", int (term t s value)) ]
    | OpaqueDef handle -> (
      try
        match Global.force_proof Library.indirect_accessor handle with
        | proof, Opaqueproof.PrivatePolymorphic (own, set) ->
          let names = list (List.map (fun l -> text (level l)) (Univ.Level.Set.elements own)) in
          let between = match Release.relations set with [] -> [] | all -> [ ("private", relations all) ] in
          [ ("proof", int (term t s proof)); ("privateLevels", names) ] @ between
        | proof, _ -> [ ("proof", int (term t s proof)) ]
      with
      | Escaped x -> [ ("lost", text ("it uses the section variable " ^ x ^ " outside its section")) ]
      | e when CErrors.noncritical e -> [ ("lost", text (Pp.string_of_ppcmds (CErrors.print_no_report e))) ])
    | _ -> [ ("symbol", "true") ]
  in
  line t
    ([ ("constant", int name); ("type", int statement) ]
    @ definition @ optional "kind" text (kind_of c) @ polymorphism body.const_universes @ flags body.const_typing_flags)

let inductive t s m body =
  Kernames.replace t.blocks (MutInd.user m) body;
  let u = Release.own_instance body in
  let one i packet =
    let name = inductive_name t s (m, i) in
    let arity = term t s (Release.arity body packet u) in
    let constructor j statement =
      let name = constructor_name t s ((m, i), j + 1) in
      record [ ("name", int name); ("type", int (term t s statement)) ]
    in
    let constructors = Array.mapi constructor (Inductive.type_of_constructors ((m, i), u) (body, packet)) in
    let { largest; squashed_by } = Release.motives packet in
    let squashing = if squashed_by = [] then [] else [ ("squashedBy", list (List.map (fun q -> text (quality q)) squashed_by)) ] in
    let as_record =
      match Release.record body i with
      | None -> []
      | Some { projections; has_eta } -> ("projections", list (List.map text projections)) :: (if has_eta then [] else [ ("eta", "false") ])
    in
    record
      ([ ("name", int name); ("type", int arity); ("constructors", array Fun.id constructors); ("eliminates", text largest) ]
      @ squashing @ as_record)
  in
  let types = Array.mapi one body.mind_packets in
  let template =
    match Release.template body with
    | None -> []
    | Some { decided; bounds } ->
      ("template", list (List.map (function Some l -> text (level l) | None -> "null") decided))
      :: optional "templateBounds" relations bounds
  in
  line t
    ([ ("inductive", array Fun.id types); ("parameters", int body.mind_nparams); ("uniform", int body.mind_nparams_rec);
       ("recursion", text (match body.mind_finite with Finite -> "inductive" | CoFinite -> "coinductive" | BiFinite -> "none")) ]
    @ template
    @ optional "variance" (array (fun v -> text (Release.variance v))) body.mind_variance
    @ polymorphism body.mind_universes @ flags body.mind_typing_flags)
