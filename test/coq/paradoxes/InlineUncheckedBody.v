(* A functor application copies the body of an inlined parameter but not the record that it skipped the guard check.
   The copy of the unguarded fixpoint looks like a checked definition. *)
Module Type Refutation. Parameter Inline refute : unit -> False. End Refutation.

Module Launder (R : Refutation).
  Definition absurd : False := R.refute tt.
End Launder.

Module Unchecked.
  #[bypass_check(guard)] Fixpoint refute (u : unit) : False := refute u.
End Unchecked.

Module Clean := Launder Unchecked.

Theorem boom : False.
Proof. exact Clean.absurd. Qed.
