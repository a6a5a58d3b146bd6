(* The plugin's entry. It writes the kernel's view of compiled libraries as JSON Lines (docs/formats/coq-trace.md), and translates
   nothing. When it is loaded it follows the orders in the file that PROOFMILL_ORDERS names, one on each line:

     survey L                 tell the file of L and what it requires, and the same of all those
     load L  ...  unload      require L for the orders in between
     trace L N DIGEST R...    write the trace of L, which is loaded and requires R..., to the file N.part

   It answers on the standard output, with lines of JSON behind a mark, as the libraries' own plugins may print there too. *)
open Names
open Trace_json
module Release = Trace_release

let answer fields = Printf.printf "\nproofmill: %s\n%!" (record fields)
let dirpath name = DirPath.make (List.rev_map Id.of_string (String.split_on_char '.' name))

(* Runs [action] for an order about a library, and tells whether it has ended well. *)
let attempt order name action =
  answer [ ("started", text name); ("at", text order) ];
  match action () with
  | () -> true
  | exception e when CErrors.noncritical e ->
    answer [ ("failed", text name); ("at", text order); ("cause", text (Pp.string_of_ppcmds (CErrors.print_no_report e))) ];
    false

(* Coq has no interface for the parts of a compiled file. [position] is that of the wanted field in the segment's record. *)
let part_of file segment position =
  let channel = ObjFile.open_in ~file in
  Fun.protect ~finally:(fun () -> ObjFile.close_in channel) (fun () -> Obj.obj (Obj.field (Release.segment channel segment) position))

let requirements file =
  let entries : (DirPath.t * Obj.t) array = part_of file "summary" 1 in
  List.map (fun (library, _) -> DirPath.to_string library) (Array.to_list entries)

let surveyed = Hashtbl.create 64

let rec survey name =
  let requires = ref [] in
  let read () =
    let file = Release.locate (dirpath name) in
    requires := requirements file;
    answer [ ("library", text name); ("file", text file); ("requires", list (List.map text !requires)) ]
  in
  if not (Hashtbl.mem surveyed name) then begin
    Hashtbl.add surveyed name ();
    if attempt "survey" name read then List.iter survey !requires
  end

let trace name number digest requires =
  let library = dirpath name in
  let out = open_out_bin (number ^ ".part") in
  let write () =
    let t = Trace_terms.start out in
    let line = Trace_terms.line t in
    line
      [ ("format", text "proofmill coq trace"); ("version", int Release.trace_version); ("coq", text Coq_config.version);
        ("library", text name); ("digest", text digest) ];
    (* The session has one graph of universes for all libraries. What each adds to it is only in its own file. *)
    let added = Release.constraints_of_library (part_of (Release.locate library) "library" 0) in
    line (("requires", list (List.map text requires)) :: Trace_universes.constraint_fields added);
    let body = Global.lookup_module (MPfile library) in
    ignore (Trace_modules.signature t (Trace_terms.scope []) (name, []) (MPfile library) (Release.delta body) (Release.signature body));
    line [ ("complete", "true") ];
    close_out out
  in
  Fun.protect ~finally:(fun () -> close_out_noerr out) write;
  answer [ ("traced", text name) ]

(* A library's plugin may look up the prelude's tactics by their short names as it starts. So where coqc has imported the prelude for a
   library, that is done here too, unless [has_prelude] says that it has been. It tells whether the prelude is imported afterwards. *)
let load name has_prelude =
  let is_prelude library = library = "Coq.Init.Prelude" || library = "Corelib.Init.Prelude" in
  let prelude = if has_prelude then None else List.find_opt is_prelude (requirements (Release.locate (dirpath name))) in
  Option.iter (fun library -> Release.require (dirpath library); Release.import (MPfile (dirpath library))) prelude;
  Release.require (dirpath name);
  has_prelude || prelude <> None

(* Follows the orders up to the `unload` that ends them. Unless [is_active], it only reads past them. *)
let rec follow orders is_active has_prelude =
  match String.split_on_char ' ' (input_line orders) with
  | [ "unload" ] | (exception End_of_file) -> ()
  | order ->
    (match order with
    | [ "survey"; name ] -> survey name
    | [ "load"; name ] ->
      let within () =
        let imported = ref has_prelude in
        let is_loaded = is_active && attempt "load" name (fun () -> imported := load name has_prelude) in
        follow orders is_loaded !imported
      in
      Vernacstate.System.protect within ()
    | "trace" :: name :: number :: digest :: requires ->
      if is_active then ignore (attempt "trace" name (fun () -> trace name number digest requires))
    | _ -> failwith "the tracer has been given an order that it does not know");
    follow orders is_active has_prelude

let () =
  Release.with_environment (fun () -> follow (open_in_bin (Sys.getenv "PROOFMILL_ORDERS")) true false);
  answer [ ("finished", "true") ]
