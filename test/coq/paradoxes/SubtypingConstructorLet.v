(* Module subtyping compares constructor types up to conversion, which ignores their local definitions.
   A match can read such a definition, so one statement denies False in the module and True in its signature. *)
Module Type Promised.
  Variant note : Set := write (text := True).
  Parameter deny : ~ match write with write text => text end.
End Promised.

Module Given : Promised.
  Variant note : Set := write (text := False).
  Definition deny : ~ match write with write text => text end := fun absurd => absurd.
End Given.

Theorem boom : False.
Proof. exact (Given.deny I). Qed.
