(* The virtual machine inlines a registered polymorphic constant without applying its universe instance.
   The first universe of the constant is read as the first universe of the caller, so a large type passes for a small one.
   A tree then has all trees as children. *)
Polymorphic Definition sort@{u} := Type@{u}.
Register Inline sort.

Polymorphic Definition second@{a b} := sort@{b}.

Universes small big.
Constraint small < big.

Definition lower (A : Type@{big}) : second@{big small} := ltac:(vm_cast_no_check A).

Inductive tree : Type@{big} := node (A : Type@{small}) (child : A -> tree).

Lemma not_own_child (t : tree) : match t with node A child => forall a, child a <> t end.
Proof.
  induction t as [A child below]. intros a loop.
  specialize (below a). rewrite loop in below. exact (below a loop).
Qed.

Theorem boom : False.
Proof. exact (not_own_child (node (lower tree) (fun t => t)) _ eq_refl). Qed.
