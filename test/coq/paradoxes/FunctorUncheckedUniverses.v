(* Nothing records that a functor was applied while universe checking was off.
   The type of trees passes for a small type, and a tree has all trees as children. *)
Universes small big.
Constraint small < big.

Inductive tree : Type@{big} := node (A : Type@{small}) (child : A -> tree).

Lemma not_own_child (t : tree) : match t with node A child => forall a, child a <> t end.
Proof.
  induction t as [A child below]. intros a loop.
  specialize (below a). rewrite loop in below. exact (below a loop).
Qed.

Module Type Small. Parameter carrier : Type@{small}. End Small.

Module Shrink (S : Small).
  Definition carrier : Type@{small} := S.carrier.
End Shrink.

Module Large. Definition carrier : Type@{big} := tree. End Large.

Unset Universe Checking.
Module Shrunk := Shrink Large.
Set Universe Checking.

Theorem boom : False.
Proof. exact (not_own_child (node Shrunk.carrier (fun t => t)) _ eq_refl). Qed.
