(* Each declaration here breaks one rule, which Coq has been told not to check. *)
Require Import List.

Unset Guard Checking.
Fixpoint same (n : nat) : False := same n.
Fixpoint larger (n : nat) : nat := match n with O => O | S m => larger (S m) end.
Fixpoint other (n m : nat) {struct n} : nat := match m with O => O | S k => other k k end.
Fixpoint escapes (n : nat) : nat := match n with O => O | S m => fold_right (fun _ rest => rest) O (map escapes (n :: nil)) end.
Fixpoint ping (n : nat) : nat := pong n with pong (n : nat) : nat := match n with O => O | S m => ping m end.
Fixpoint either (b : bool) (n : nat) {struct n} : nat := match n with O => O | S m => either b (if b then m else n) end.
Fixpoint erased (n : nat) : nat := let _ := erased n in O.
Fixpoint dead_branch (n : nat) : nat := if true then O else dead_branch n.
Fixpoint in_type (n : nat) : Set := in_type n -> nat.
Fixpoint inner_changes (n : nat) : nat :=
  match n with O => O | S m => (fix go (k fuel : nat) {struct fuel} := match fuel with O => inner_changes k | S f => go (S k) f end) m m end.
Fixpoint inner_grows (n : nat) : nat :=
  match n with O => O | S m => inner_grows ((fix go (k : nat) := match k with O => m | S j => S (go j) end) m) end.
Fixpoint across_inner (u : unit) {struct u} : False :=
  (fix count (n : nat) : unit -> False := match n with O => across_inner | S k => count k end) 2 u.
Inductive impredicative : Prop := wrap (identity : forall P : Prop, P -> P).
Fixpoint unwrap (w : impredicative) : False := match w with wrap identity => unwrap (identity _ w) end.

CoInductive stream := next { head : nat; tail : stream }.
CoFixpoint stalls : stream := stalls.
CoFixpoint looks_ahead : stream := next 0 (tail looks_ahead).
CoFixpoint own_head : stream := next (head own_head) own_head.
CoFixpoint filters (s : stream) : stream := match head s with O => filters (tail s) | _ => next 1 (filters (tail s)) end.
Set Guard Checking.

Unset Positivity Checking.
Inductive negative := lam (body : negative -> negative).
Inductive twice_negative := powerset (_ : (twice_negative -> Prop) -> Prop).
Definition refutation (A : Type) := A -> False.
Inductive behind_definition := hide (_ : refutation behind_definition).
Inductive predicate (A : Type) := holds (_ : A -> bool).
Inductive behind_nesting := nest (_ : predicate behind_nesting).
Inductive under_variable (F : Set -> Set) : Set := roll (_ : F (under_variable F)).
Inductive in_index : Prop -> Prop := index (_ : in_index (in_index True)) : in_index True.
Inductive in_equation : Prop := equal (_ : in_equation = True).
Inductive bush (A : Set) : Set := leaf (_ : A) | grow (_ : bush (A * A)).
Inductive in_changing_parameter : Set := plant (_ : bush in_changing_parameter).
Inductive ebb := ebb_in (_ : flow -> False) with flow := flow_in (_ : ebb).
Set Positivity Checking.

Unset Universe Checking.
Inductive too_large : Set := holds_a_set (A : Set).
Inductive proof_with_choice : Prop := yes | no.
Definition decide (p : proof_with_choice) : bool := match p with yes => true | no => false end.
Inductive proof_with_witness : Prop := witness (n : nat).
Definition extract (p : proof_with_witness) : nat := match p with witness n => n end.
Definition set_in_set : Set := Set.
Definition type_in_prop : Prop := nat.
Definition large_product : Set := forall A : Set, A -> A.
