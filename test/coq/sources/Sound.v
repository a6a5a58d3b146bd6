(* What needs more than the plain rules, and holds. *)
Require Import List PArray Uint63.

Inductive rose := node (children : list rose).
Fixpoint size (t : rose) : nat := match t with node children => S (fold_right plus O (map size children)) end.
Fixpoint halve (n : nat) : nat := match n with S (S m) => S (halve m) | _ => O end.
Fixpoint divide (n d : nat) {struct n} : nat := match n with O => O | S m => S (divide (Nat.sub m d) d) end.
Fixpoint through_pair (n : nat) : nat := match n with O => O | S m => let (k, _) := (m, tt) in through_pair k end.
Fixpoint through_redex (n : nat) : nat := match n with O => O | S m => (fun g => g m) through_redex end.
Fixpoint through_cut (n : nat) (b : bool) {struct n} : nat :=
  match n with O => O | S m => (if b then fun k => through_cut k b else fun k => k) m end.
Fixpoint vacuous (n : nat) (absurd : False) {struct n} : nat := vacuous (match absurd with end) absurd.
Inductive ordinal := zero | limit (family : nat -> ordinal).
Fixpoint first (o : ordinal) : nat := match o with zero => O | limit family => first (family O) end.
Inductive wide := branch (_ : array wide) | stop.

CoInductive forest := trees (_ : list forest).
CoFixpoint one_tree : forest := trees (one_tree :: nil).

Definition function_eta (f : nat -> nat) : f = fun x => f x := eq_refl.
Set Primitive Projections.
Record point := { abscissa : nat; ordinate : nat }.
Unset Primitive Projections.
Definition record_eta (p : point) : p = {| abscissa := abscissa p; ordinate := ordinate p |} := eq_refl.
Definition irrelevant (P : SProp) (F : P -> Set) (p q : P) (x : F p) : F q := x.
Set Definitional UIP.
Inductive same (n : nat) : nat -> SProp := reflexive : same n n.
Unset Definitional UIP.
Definition inverts (e : same 0 0) : (match e with reflexive _ => true end) = true := eq_refl.

Definition small_pair : Set := (nat * bool)%type.
Definition proposition_pair : Prop := prod True False.
Polymorphic Cumulative Inductive box@{u} : Type := pack (_ : Type@{u}).
Universes low high.
Constraint low < high.
Definition widen (b : box@{low}) : box@{high} := b.
Polymorphic Lemma private@{u} (A : Type@{u}) : True.
Proof. pose (B := A : Type). exact I. Qed.
Definition uses_private := private Set.
Definition array_computes : get (set (make 40 true) 33 false) 33 = false := eq_refl.

Module Type Carrier. Parameter t : Type. Parameter point : t. End Carrier.
Module Type Doubling (C : Carrier). Parameter both : C.t * C.t. End Doubling.
Module Type Bare. Parameter t : Type. End Bare.
Module Type Listing (C : Carrier). Parameter none : list C.t. End Listing.
Module Double (C : Carrier) : Doubling C. Definition both := (C.point, C.point). End Double.
Module Empty (B : Bare). Definition none : list B.t := nil. End Empty.
Module Use (L : Listing) (C : Carrier). Module Applied := L C. End Use.
Module Numbers <: Carrier with Definition t := nat. Definition t := nat. Definition point := O. End Numbers.
Module Doubled := Double Numbers.
Module Used := Use Empty Numbers.
