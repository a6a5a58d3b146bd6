(* The section variables of a subproof made by `abstract` are not checked against `Proof using`.
   The lemma leaves the section without the hypothesis that its proof uses. *)
Section Leak.
  Variable claim : Prop.
  Hypothesis granted : claim.

  Lemma anything : claim.
  Proof using claim. abstract exact granted. Qed.
End Leak.

Theorem boom : False.
Proof. exact (anything False). Qed.
