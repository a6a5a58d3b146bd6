(* Including a module does not rename the aliases inside its functors.
   In every application of the included functor the alias keeps one and the same canonical name, whatever the argument. *)
Module Type Claim. Parameter statement : Prop. End Claim.
Module Yes. Definition statement := True. End Yes.
Module No. Definition statement := False. End No.

Module Library.
  Module Quote (C : Claim).
    Module Original. Definition text := C.statement. End Original.
    Module Alias := Original.
  End Quote.
End Library.

Module Copy. Include Library. End Copy.

Module QuotedYes := Copy.Quote Yes.
Module QuotedNo := Copy.Quote No.

Definition confuse (p : QuotedYes.Alias.text) : QuotedNo.Alias.text := p.

Theorem boom : False.
Proof. exact (confuse I). Qed.
