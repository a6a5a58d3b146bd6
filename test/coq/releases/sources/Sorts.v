(* Sort polymorphism, as Coq 8.20 and every Rocq have it. *)
Require Import Mine.Basis.
Set Universe Polymorphism.

Definition identity@{s|u|} (A : Type@{s|u}) (x : A) : A := x.
Definition of_data : bit := identity bit on.
Definition of_proof : truth := identity@{Prop|Set} truth trivially.
Definition of_strict_proof : strict_truth := identity strict_truth strictly.
Definition unused@{s t|u v|} (A : Type@{s|u}) (B : Type@{t|v}) (f : A -> B) (x : A) : B := identity B (f x).

Inductive choice@{s|u|} (A : Type@{s|u}) : Type@{s|u} := this (_ : A) | that (_ : A).
Definition chosen@{s|u|} (A : Type@{s|u}) (c : choice A) : A := match c with this _ x => x | that _ x => x end.
Definition which (c : choice@{Type|Set} bit) : bit := match c with this _ _ => off | that _ _ => on end.
Definition proof_chosen (c : choice@{Prop|Set} truth) : truth := chosen@{Prop|Set} truth c.
Definition computes : same bit (which (that bit off)) on := itself bit on.

(* A proposition around a value of any sort. It gives the value away only if that is a proof. *)
Inductive hidden@{s|u|} (A : Type@{s|u}) : Prop := hide (_ : A).
Definition revealed (h : hidden@{Prop|Set} truth) : bit := match h with hide _ _ => on end.
Definition still_hidden (h : hidden@{Type|Set} bit) : truth := match h with hide _ _ => trivially end.

Fixpoint repeated@{s|u|} (A : Type@{s|u}) (f : A -> A) (x : A) (n : count) : A :=
  match n with zero => x | next m => f (repeated A f x m) end.
Inductive steps@{s| |} : Type@{s|Set} := first | later (_ : steps).
Fixpoint restarted@{s| |} (n : steps@{s|}) : steps@{s|} := match n with first => first | later m => restarted m end.

Set Primitive Projections.
Record box@{s|u|} (A : Type@{s|u}) : Type@{s|u} := boxed { content : A }.
Definition expanded (b : box bit) : same (box bit) b (boxed bit (content bit b)) := itself (box bit) b.

Module Type Identity.
  Parameter id@{s|u|} : forall A : Type@{s|u}, A -> A.
End Identity.
Module Plain <: Identity.
  Definition id@{s|u|} := identity@{s|u}.
End Plain.
Module Again := Plain.
Definition through_alias : truth := Again.id@{Prop|Set} truth trivially.
