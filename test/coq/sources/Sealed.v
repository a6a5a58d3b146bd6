(* Seals of every form. It is compiled with -noinit. *)
Inductive nat : Set := O | S (n : nat).
Inductive eq (A : Type) (x : A) : forall _ : A, Prop := refl : eq A x x.

Module Type COUNTER.
  Parameter t : Set.
  Parameter start : t.
  Parameter read : forall _ : t, nat.
  Parameter spare : nat.
  Definition first := read start.
  Parameter starts_low : eq nat first O.
  Lemma again : eq nat first O. Proof starts_low.
End COUNTER.
Module Plain.
  Definition t := nat. Definition start := O. Definition read (n : t) : nat := n. Definition spare := S O.
  Definition first := read start.
  Lemma starts_low : eq nat first O. Proof (refl nat O).
  Lemma again : eq nat first O. Proof starts_low.
End Plain.

(* With a body, by a name, twice over, and included. The hidden type is an inductive one. *)
Module Body : COUNTER.
  Inductive t' : Set := only. Definition t := t'. Definition start := only. Definition read (_ : t) := O. Definition spare := O.
  Definition first := read start.
  Lemma starts_low : eq nat first O. Proof (refl nat O).
  Lemma again : eq nat first O. Proof starts_low.
End Body.
Module Named : COUNTER := Plain.
Module Twice : COUNTER := Named.
Module Including. Include Twice. End Including.
Module Fixed : COUNTER with Definition t := nat := Plain.
Definition included : eq nat (Including.read Twice.start) O := Including.again.

(* Instances of a sealed functor. *)
Module Wrap (X : COUNTER) : COUNTER.
  Definition t := X.t. Definition start := X.start. Definition read := X.read. Definition spare := S X.spare.
  Definition first := read start.
  Definition starts_low := X.starts_low. Definition again := X.again.
End Wrap.
Module Wrapped := Wrap Body.
Module Rewrapped := Wrap Wrapped.

(* Inductive types and records of a signature, over one of its parameters. *)
Module Type DATA.
  Parameter item : Set.
  Inductive tree : Set := leaf (x : item) | node (f : forest) with forest : Set := none | more (t : tree) (f : forest).
  Set Primitive Projections. Record box : Set := pack { content : item }. Unset Primitive Projections.
  Definition is_leaf (t : tree) := match t with leaf _ => S O | node _ => O end.
  Parameter plant : forall _ : box, tree.
  Parameter planted : forall b, eq tree (plant b) (leaf (content b)).
  Parameter counted : forall b, eq nat (is_leaf (plant b)) (S O).
End DATA.
Module Data : DATA.
  Definition item := nat.
  Inductive tree : Set := leaf (x : item) | node (f : forest) with forest : Set := none | more (t : tree) (f : forest).
  Set Primitive Projections. Record box : Set := pack { content : item }. Unset Primitive Projections.
  Definition is_leaf (t : tree) := match t with leaf _ => S O | node _ => O end.
  Definition plant b := leaf (content b).
  Lemma planted : forall b, eq tree (plant b) (leaf (content b)). Proof (fun b => refl tree (plant b)).
  Lemma counted : forall b, eq nat (is_leaf (plant b)) (S O). Proof (fun b => refl nat (S O)).
End Data.
Module Resealed : DATA := Data.
Definition taken_apart (x : Resealed.item) : eq nat (Resealed.is_leaf (Resealed.leaf x)) (S O) := refl nat (S O).
Definition by_eta (b : Resealed.box) : eq Resealed.box b (Resealed.pack (Resealed.content b)) := refl Resealed.box b.

(* A nested module, of which the signature has another body than the module has. *)
Module Type NUMBER. Parameter n : nat. End NUMBER.
Module Type NESTED.
  Declare Module Declared : NUMBER.
  Module Own : NUMBER. Axiom n : nat. End Own.
  Parameter is_one : eq nat Own.n (S O).
End NESTED.
Module Nested : NESTED.
  Module Declared : NUMBER. Definition n := O. End Declared.
  Module Own. Definition n := S O. End Own.
  Definition is_one := refl nat (S O).
End Nested.

(* A proof that a later field speaks of, and one that the signature has itself. *)
Module Type PROOFS.
  Parameter given : eq nat O O.
  Lemma own : nat. Proof O.
  Parameter is_refl : eq (eq nat O O) given (refl nat O).
  Parameter is_one : eq nat own (S O).
End PROOFS.
Module Proofs : PROOFS.
  Definition given := refl nat O. Definition own := S O.
  Definition is_refl := refl (eq nat O O) given. Definition is_one := refl nat own.
End Proofs.

(* Polymorphic fields, and a family that the signature puts in a larger sort. *)
Module Type POLYMORPHIC.
  Polymorphic Parameter id@{u} : forall (A : Type@{u}) (_ : A), A.
  Polymorphic Parameter other@{u} : forall (A : Type@{u}) (_ : A), A.
  Polymorphic Inductive wrap@{u} (A : Type@{u}) : Type@{u} := put (a : A).
  Polymorphic Parameter get@{u} : forall (A : Type@{u}) (_ : wrap@{u} A), A.
  Parameter id_zero : eq nat (id@{Set} nat O) O.
  Parameter family : forall _ : nat, Type.
  Parameter member : family O.
End POLYMORPHIC.
Module Poly : POLYMORPHIC.
  Polymorphic Definition id@{u} (A : Type@{u}) (a : A) := a.
  Polymorphic Definition other@{u} (A : Type@{u}) (a : A) := a.
  Polymorphic Inductive wrap@{u} (A : Type@{u}) : Type@{u} := put (a : A).
  Polymorphic Definition get@{u} (A : Type@{u}) (w : wrap@{u} A) := match w with put _ a => a end.
  Definition id_zero := refl nat O.
  Definition family (n : nat) : Prop := eq nat n n.
  Definition member := refl nat O.
End Poly.
Definition large := Poly.other Set (Poly.get Set (Poly.put Set nat)).

(* A lock: the field must not unfold, though its laws need its value. *)
Module Type LOCKED.
  Parameter double : forall _ : nat, nat.
  Parameter unlock : eq (forall _ : nat, nat) double (fix go n := match n with O => O | S m => S (S (go m)) end).
  Parameter small : forall P : forall _ : nat, Prop, forall _ : P O, P (double O).
  Parameter next : forall _ : nat, nat.
  Parameter next_is : forall n, eq nat (next n) (S n).
End LOCKED.
Module Locked : LOCKED.
  Fixpoint double n := match n with O => O | S m => S (S (double m)) end.
  Definition unlock := refl (forall _ : nat, nat) double.
  Definition small (P : forall _ : nat, Prop) (p : P O) := p.
  Definition next := S.
  Definition next_is n := refl nat (S n).
End Locked.

(* What is hidden may be an assumption. *)
Module Assumed : NUMBER. Axiom n : nat. End Assumed.
Module Unfinished : NUMBER. Lemma n : nat. Admitted. End Unfinished.
Definition unfinished := Unfinished.n.
