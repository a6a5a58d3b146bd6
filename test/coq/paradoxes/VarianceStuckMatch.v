(* Variance inference skips the arguments of a stuck match on a strict proof, so a universe that occurs only there counts as irrelevant.
   A box of large types then passes for a box of small ones, and a tree has all trees as children.
   This needs definitional UIP, which is consistent. *)
Set Definitional UIP.
Universes small big top.
Constraint small < big, big < top.

Inductive is_true : bool -> SProp := indeed : is_true true.

Polymorphic Cumulative Inductive box@{u} (b : bool) (e : is_true b) : Type@{top} :=
  pack : match e return Type@{top} -> Type@{top} with indeed => fun T => T end Type@{u} -> box b e.

Definition relabel (x : box@{big} true indeed) : box@{small} true indeed := x.

Definition lower (A : Type@{big}) : Type@{small} :=
  match relabel (pack@{big} true indeed A) with pack _ _ B => B end.

Inductive tree : Type@{big} := node (A : Type@{small}) (child : A -> tree).

Lemma not_own_child (t : tree) : match t with node A child => forall a, child a <> t end.
Proof.
  induction t as [A child below]. intros a loop.
  specialize (below a). rewrite loop in below. exact (below a loop).
Qed.

Theorem boom : False.
Proof. exact (not_own_child (node (lower tree) (fun t => t)) _ eq_refl). Qed.
