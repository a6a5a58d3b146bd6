(* A polymorphic `with Definition` keeps the type of the field but only the universe constraints of the new body.
   A function that lifts types can then lower them, and a tree has all trees as children. *)
Module Type Lifting.
  Polymorphic Parameter lift@{a b | a <= b} : Type@{a} -> Type@{b}.
End Lifting.

Module Type Identity := Lifting with Definition lift@{a b} := fun A : Type@{a} => A.

Module Lift. Include Identity. End Lift.

Universes small big.
Constraint small < big.

Inductive tree : Type@{big} := node (A : Type@{small}) (child : A -> tree).

Lemma not_own_child (t : tree) : match t with node A child => forall a, child a <> t end.
Proof.
  induction t as [A child below]. intros a loop.
  specialize (below a). rewrite loop in below. exact (below a loop).
Qed.

Theorem boom : False.
Proof. exact (not_own_child (node (Lift.lift@{big small} tree) (fun t => t)) _ eq_refl). Qed.
