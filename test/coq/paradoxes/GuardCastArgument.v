(* A subterm stays a subterm when it is passed to a match on an equation, even if the match changes its type.
   With propositional extensionality, which is consistent and assumed here, the cast turns a field into the whole proof. *)
Axiom extensionality : forall P Q : Prop, (P <-> Q) -> P = Q.

Inductive knot : Prop := tie (rest : 0 = 1 -> knot).

Lemma same : knot = (0 = 1 -> knot).
Proof. apply extensionality. split; intros; [assumption | apply tie; discriminate]. Qed.

Fixpoint untie (k : knot) : False :=
  match k with
  | tie rest => untie (match same in _ = P return P -> knot with eq_refl => fun whole => whole end rest)
  end.

Theorem boom : False.
Proof. apply untie, tie; discriminate. Qed.
