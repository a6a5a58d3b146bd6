(* Rocq 9.2 has constraints between qualities, global qualities, and primitive records without η. *)
Require Import Mine.Basis.
Require Import Mine.Sorts.

Sort ghost.
Constraint Prop -> ghost.
Axiom spirit : Type@{ghost;Set}.
Axiom quiet : spirit.
Definition haunted (h : hidden@{Type;Set} bit) : spirit := match h with hide _ _ => quiet end.

Set Universe Polymorphism.
Definition moved@{s t;u|s -> t} (A : Type@{s;u}) (B : Type@{t;u}) (f : A -> B) (c : choice A) : B :=
  match c with this _ x => f x | that _ x => f x end.
Definition forgotten (c : choice@{Type;Set} bit) : truth := moved@{Type Prop;Set} bit truth (fun _ => trivially) c.
Definition below_prop@{s;u|Prop -> s} (A : Type@{s;u}) (x : A) (h : hidden@{Type;Set} bit) : A := match h with hide _ _ => x end.
Unset Universe Polymorphism.

Set Primitive Projections.
Record sealed : Set := seal { witness : strict_truth }.
Definition opened (s : sealed) : strict_truth := witness s.

(* The sort of this field has Set in it, and is Prop all the same if the parameter is a proposition. *)
Unset Universe Minimization ToSet.
Inductive stream_of (A : Type) : Type := streamed (_ : count -> A).
Definition of_proofs : Prop := stream_of truth.
