(* Cumulative inductive types. It is compiled with -noinit. *)
Declare ML Module "ltac_plugin".
Set Default Proof Mode "Classic".
Notation "A -> B" := (forall _ : A, B) (at level 99, right associativity, B at level 200).
Set Universe Polymorphism.
Set Polymorphic Inductive Cumulativity.
Monomorphic Inductive bit : Set := off | on.
Monomorphic Universes middle big.
Monomorphic Constraint middle < big.

(* Irrelevant levels. *)
Inductive same@{u} (A : Type@{u}) (a : A) : A -> Type@{u} := itself : same A a a.
Inductive seq@{u} (A : Type@{u}) : Type@{u} := stop | more (a : A) (s : seq A).
Definition is_stop@{u} (A : Type@{u}) (s : seq@{u} A) := match s with stop _ => on | _ => off end.
Definition small : seq@{Set} bit := stop bit.
Definition asked := is_stop@{big} bit small.
Definition downwards (s : seq@{big} bit) : seq@{Set} bit := s.
Definition computes : same@{Set} bit asked on := itself bit on.
Definition constructors : same@{big} (seq@{middle} bit) (more@{Set} bit on small) (more@{big} bit on small) := itself _ _.
Definition unapplied : forall A : Set, seq@{big} A := stop@{Set}.
Definition as_a_value : same@{big} Type@{middle} (seq@{Set} bit) (seq@{middle} bit) := itself _ _.

(* A level that is irrelevant only once a definition is unfolded. *)
Definition pointwise@{u} (A : Type@{u}) (f g : A -> A) : Type@{u} := forall x, same@{u} A (f x) (g x).
Record involution@{*u} (A : Type@{u}) : Type@{u} := { act : A -> A; twice : pointwise@{u} A (fun x => act (act x)) (fun x => x) }.
Definition raised (i : involution@{Set} bit) : involution@{big} bit := i.

(* Covariant levels: a plain type, a primitive record, a recursive type, a mutual block and a coinductive type. *)
Inductive boxed@{u} : Type@{u+1} := box (A : Type@{u}) (a : A).
Definition widen (b : boxed@{Set}) : boxed@{middle} := b.
Definition carrier_of@{u} (b : boxed@{u}) : Type@{u} := match b with box A _ => A end.
Definition widened : carrier_of@{middle} (widen (box bit on)) := off.
Definition under_a_function (f : bit -> boxed@{Set}) : bit -> boxed@{middle} := f.

Set Primitive Projections.
Record pointed@{u} : Type@{u+1} := { carrier : Type@{u}; point : carrier }.
Unset Primitive Projections.
Definition point_of@{u} (p : pointed@{u}) : carrier p := point p.
Definition through (p : pointed@{Set}) : same@{Set} (carrier p) (point_of@{middle} p) (point p) := itself _ _.

Inductive chain@{u} : Type@{u+1} := last | link (A : Type@{u}) (rest : A -> chain).
Fixpoint functions@{u} (c : chain@{u}) : Type@{u} := match c with last => bit | link A rest => forall a, functions (rest a) end.
Definition longer (c : chain@{Set}) : chain@{middle} := c.
Definition of_chain : functions@{middle} (longer (link bit (fun _ => link bit (fun _ => last)))) := fun a _ => a.

Inductive tree@{u} (B : Set) : bit -> Type@{u+1} := node (A : Type@{u}) (children : forest B) : tree B on
with forest (B : Set) : Type@{u+1} := bare | grown (b : B) (first : tree B on) (others : forest B).
Definition taller (f : forest@{Set} bit) : forest@{middle} bit := f.

CoInductive endless@{u} : Type@{u+1} := again (A : Type@{u}) (next : endless).
Definition farther (e : endless@{Set}) : endless@{middle} := e.

(* Constraints of a polymorphic declaration on global levels, and private levels that need room. *)
Monomorphic Inductive tagged (A : Type) : Type := tag (x : A).
Monomorphic Definition Big := Type.
Definition sorts@{u +} : tagged Type@{u} := tag Type@{u} Set.
Definition lifted@{u | Set < u +} : Big := Type@{u}.
Lemma squeezed@{u v | u < v} : bit.
Proof. exact ((fun (A : Type@{v}) (_ : A) => on) Type Type@{u}). Qed.
Lemma roomy@{u v | u < v} : bit.
Proof. exact ((fun (A : Type@{v}) (_ : A) => on) Type Set). Qed.
Monomorphic Universes below above.
Monomorphic Definition room_for_it := roomy@{below above}.
