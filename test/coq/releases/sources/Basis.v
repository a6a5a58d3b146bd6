(* What the other files here need of a prelude. All are compiled with -noinit. *)
Notation "A -> B" := (forall _ : A, B) (at level 99, right associativity, B at level 200).

Inductive truth : Prop := trivially.
Inductive falsity : Prop := .
Inductive strict_truth : SProp := strictly.
Inductive bit : Set := off | on.
Inductive count : Set := zero | next (_ : count).
Inductive maybe (A : Type) : Type := Some (_ : A) | None.
Inductive chain (A : Type) : Type := stop | link (_ : A) (_ : chain A).
Inductive both (A B : Type) : Type := pair (_ : A) (_ : B).
Inductive same (A : Type) (x : A) : A -> Prop := itself : same A x x.
