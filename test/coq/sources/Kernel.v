(* Every construct of the kernel's terms, and every kind of inductive type. *)
Require Import PrimInt63 PrimFloat.

Inductive tree (A : Type) := node (label : A) (children : forest A)
with forest (A : Type) := leaf | grow (first : tree A) (rest : forest A).
Fixpoint size {A} (t : tree A) : nat := match t with node _ _ f => S (sizes f) end
with sizes {A} (f : forest A) : nat := match f with leaf _ => 0 | grow _ t rest => size t + sizes rest end.
Lemma size_two : size (node nat 0 (grow nat (node nat 1 (leaf nat)) (leaf nat))) = 2. Proof. reflexivity. Qed.

Inductive vector (A : Type) : nat -> Type := vnil : vector A 0 | vcons n : A -> vector A n -> vector A (S n).
Definition first {A n} (v : vector A (S n)) : A :=
  match v in vector _ k return match k with 0 => unit | S _ => A end with vnil _ => tt | vcons _ _ a _ => a end.

Inductive all (A : Type) (P : A -> Prop) : forall n, vector A n -> Type :=
  all_nil : all A P 0 (vnil A) | all_cons n a v : P a -> all A P n v -> all A P (S n) (vcons A n a v).
Fixpoint proofs A P n v (h : all A P n v) := match h with all_nil _ _ => 0 | all_cons _ _ _ _ _ _ rest => S (proofs _ _ _ _ rest) end.
Lemma one_proof : proofs nat _ _ _ (all_cons _ (fun _ => True) _ 0 _ I (all_nil _ _)) = 1. Proof. reflexivity. Qed.
Inductive nothing : nat -> Prop :=.
Inductive only_nothing : (nat -> Prop) -> Prop := is_nothing : only_nothing nothing.

Inductive rose := flower (petals : list rose).
Fixpoint depth (r : rose) : nat :=
  match r with flower l => S ((fix deepest l := match l with nil => 0 | cons p rest => Nat.max (depth p) (deepest rest) end) l) end.

CoInductive stream := more (head : nat) (tail : stream).
CoFixpoint from n := more n (from (S n)).
Lemma second : match from 3 with more _ (more n _) => n end = 4. Proof. reflexivity. Qed.
CoFixpoint odd := more 1 even with even := more 0 odd.
Lemma alternates : match odd with more _ (more n _) => n end = 0. Proof. reflexivity. Qed.

Record defined := { low : nat; high := S low; ordered : low < high }.
Definition gap (d : defined) := match d with {| low := l |} => l end.

Set Primitive Projections.
Record both (A : Type) (B : A -> Type) := { left : A; right : B left }.
CoInductive counter := { now : nat; later : counter }.
Unset Primitive Projections.
Lemma expanded A B (p : both A B) : p = {| left := left A B p; right := right A B p |}. Proof. reflexivity. Qed.
CoFixpoint count n := {| now := n; later := count (S n) |}.
Lemma counted : now (later (count 0)) = 1. Proof. reflexivity. Qed.

Polymorphic Definition same@{u} (A : Type@{u}) (a : A) := a.
Polymorphic Cumulative Inductive box@{u} (A : Type@{u}) := boxed (a : A).
Definition itself := same _ (same nat).
Definition boxes := boxed _ (boxed Set nat).

Definition small : Set := list (prod nat bool).
Definition large : Type := list Set.
Definition covariant (P : nat -> Prop) (use : (nat -> Type) -> nat) := use P.
Definition dependent := let A := nat in let z : A := 0 in (z : nat).
Lemma needs_value (P : 1 = 1 -> Prop) (p : P (eq_sym (eq_sym eq_refl))) : P eq_refl.
Proof. exact (let e : 1 = 1 := eq_sym (eq_sym eq_refl) in (fun q : P e => q) p). Qed.
Lemma computed : 2 + 2 = 4. Proof. vm_compute. reflexivity. Qed.

Inductive squash (A : Type) : SProp := squashed (a : A).
#[projections(primitive)] Polymorphic Record wrapped@{u} (A : Type@{u}) := { content : A }.
Definition hidden := squashed nat 0.

Definition machine := PrimInt63.add 1%uint63 2%uint63.
Definition half := 0.5%float.
Primitive array := #array_type.
Definition table := [| 1; 2 | 0 |].
