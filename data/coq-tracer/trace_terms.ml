(* The trace being written, and the nodes for names and terms in it. *)
open Names
open Declarations
open Trace_json
module Release = Trace_release

module Kernames = Hashtbl.Make (KerName)
module Paths = Map.Make (ModPath)

type trace = {
  out : out_channel;
  nodes : (string, int) Hashtbl.t;
  pending : Buffer.t;  (* the nodes that no line holds yet *)
  blocks : mutual_inductive_body Kernames.t;  (* the environment lacks those in functors and module types *)
  mutable modules : Release.module_body Paths.t;  (* likewise; while a hidden body is written, it has the submodules of that *)
}

(* What the paths in scope are called. A parameter is a part of its functor, and inside a sealed module its path means its body. *)
type scope = { renamed : (ModPath.t * (string * string list)) list; known : (int * int * string, int) Hashtbl.t Kernames.t }

let start out = { out; nodes = Hashtbl.create 4096; pending = Buffer.create 65536; blocks = Kernames.create 16; modules = Paths.empty }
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
  let instance name u =
    match Trace_universes.instance u with [] -> name | given -> node t "instance" [ int name; list (List.map text given) ]
  in
  let functions (names, types, bodies) =
    let types = parts types in
    [ array binder names; types; parts bodies ]
  in
  match Constr.kind c with
  | Rel i -> node t "rel" [ int i ]
  | Sort x -> node t "sort" [ text (Trace_universes.sort x) ]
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
    let motive, branches = Release.expand_case (block t (fst info.ci_ind)) case in
    let tag, indices = match inversion with NoInvert -> ("match", [||]) | CaseInvert { indices } -> ("invert", indices) in
    let family = part (Constr.mkApp (Constr.mkIndU (info.ci_ind, u), Array.append parameters indices)) in
    let motive = part motive in
    let subject = part subject in
    node t tag [ family; motive; subject; parts branches ]
  | Fix ((decreasing, i), group) -> node t "fix" (int i :: array int decreasing :: functions group)
  | CoFix (i, group) -> node t "cofix" (int i :: functions group)
  | Int i -> node t "int" [ text (Uint63.to_string i); part (Typeops.type_of_int (Global.env ())) ]
  | Float f -> node t "float" [ text (Float64.to_hex_string f); part (Typeops.type_of_float (Global.env ())) ]
  | Array (u, elements, default, a) ->
    let elements = parts elements in
    let default = part default in
    let family = part (Typeops.type_of_array (Global.env ()) u) in
    node t "array" [ family; elements; default; part a ]
  | Var x -> raise (Escaped (Id.to_string x))
  | Meta _ | Evar _ -> failwith "a compiled library holds an open term"
  | _ -> (
    match Release.special c with
    | Projected (p, subject) ->
      let record = int (inductive_name t s (Projection.inductive p)) in
      node t "project" [ record; int (Projection.arg p); part subject ]
    | Text (bytes, family) -> node t "string" [ text (hexadecimal bytes); part family ])
