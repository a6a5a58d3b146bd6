(* What an OMDoc archive must keep. It is compiled with -noinit. *)
Unset Elimination Schemes.
Inductive nat : Set := O | S (n : nat).
Inductive True : Prop := I.
Inductive two : Set := first | second.
Definition one := S O.
Lemma wrong : True. Proof I.
Lemma disguised : True. Proof I.
Lemma lost : True. Proof I.
Lemma misspelt : True. Proof I.
Lemma open : True. Admitted.
#[bypass_check(guard)] Fixpoint spin (n : nat) : True := spin n.
Polymorphic Definition same@{u} (A : Type@{u}) (a : A) := let b := a in b.

(* A subterm that is shared, and mentions a variable. *)
Definition four (a b c d : nat) := a.
Notation large m := (four (S (S (S (S (S (S m)))))) (four m m (S m) (S (S m))) (S (S (S (S (S (S O)))))) (four O m O m)).
Fixpoint shared (n : nat) : nat := match n with O => O | S m => four (large m) (S (large m)) (shared m) (large m) end.

(* Each kind of view: with a term, with a module, with an argument, and between functors that ask for less. *)
Module Type POINTED. Parameter t : Set. Parameter x : t. End POINTED.
Module Type STEPPED. Include POINTED. Parameter step : forall _ : t, t. End STEPPED.
Module Zero <: POINTED. Definition t := nat. Definition x := O. End Zero.
Module One : POINTED with Definition t := nat. Definition t := nat. Definition x := S O. End One.
Module Type HOLDER. Declare Module Inner : POINTED. Inductive box : Set := put (v : Inner.t). Parameter full : box. End HOLDER.
Module Held : HOLDER with Module Inner := One.
  Module Inner := One. Inductive box : Set := put (v : Inner.t). Definition full := put O.
End Held.
Module Type COPY (X : STEPPED). Parameter y : X.t. End COPY.
Module Copy (X : POINTED). Definition y := X.x. End Copy.
Module Modest <: COPY := Copy.
Module Own (Y : STEPPED) := Copy Y.
Module Copied := Copy One.
Module Hidden : COPY := Copy.
