(* Aliasing a module that is already part of an alias does not rename the aliases inside its functors.
   In every application of such a functor the inner alias keeps one and the same canonical name, whatever the argument. *)
Module Type Claim. Parameter statement : Prop. End Claim.
Module Yes. Definition statement := True. End Yes.
Module No. Definition statement := False. End No.

Module Library.
  Module Shelf.
    Module Quote (C : Claim).
      Module Original. Definition text := C.statement. End Original.
      Module Echo := Original.
    End Quote.
  End Shelf.
End Library.

Module Branch := Library.
Module Borrowed := Branch.Shelf.

Module QuotedYes := Borrowed.Quote Yes.
Module QuotedNo := Borrowed.Quote No.

Definition confuse (p : QuotedYes.Echo.text) : QuotedNo.Echo.text := p.

Theorem boom : False.
Proof. exact (confuse I). Qed.
