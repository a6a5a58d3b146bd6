(* What differs between Coq's releases, in one form. Each file in releases/ gives these views of its own release. It is compiled
   as the module Trace_release, and all the others are written against that. *)

(* A relation between two levels: "<", "<=" or "=". *)
type relation = Univ.Level.t * string * Univ.Level.t

(* A quality is written "Prop", "SProp", "Type", "Var(n)", or as the name of a global one. *)
type quality = string

(* A large sort has a quality only if that is a variable. *)
type sort = Small of string | Large of quality option * Univ.Universe.t

(* In an elimination, values of the first quality may be taken apart into the second. *)
type constraints = { relations : relation list; eliminations : (quality * quality) list }

(* What a polymorphic declaration binds. *)
type bound = { levels : int; qualities : int; constraints : constraints }

(* The terms whose form differs. *)
type special = Projected of Names.Projection.t * Constr.t | Text of string * Constr.types

(* The largest sort of a motive. It holds only at the instances where the type's sort eliminates into each of [squashed_by]. *)
type motives = { largest : string; squashed_by : quality list }

type record = { projections : string list; has_eta : bool }

(* For each parameter, the level that it decides. With [bounds], an argument may lie above that level, as far as those allow. *)
type template = { decided : Univ.Level.t option list; bounds : relation list option }

(* How a module is given. Both forms have the module's parameters around them. *)
type ('fields, 'expression) implementation = Hidden of 'fields | Defined of 'expression | Plain
