(* Functors that are arguments, or fields of sealed modules. It is compiled with -noinit, and Instances.v applies them. *)
Inductive nat : Set := O | S (n : nat).
Inductive eq (A : Set) (x : A) : forall _ : A, Prop := refl : eq A x x.
Module Type POINTED. Parameter t : Set. Parameter x : t. End POINTED.
Module Zero. Definition t := nat. Definition x := O. End Zero.

Module Type COPY (X : POINTED). Parameter y : X.t. Parameter same : eq X.t y X.x. End COPY.
Module Copy (X : POINTED). Variant box : Set := put (v : X.t). Definition y := X.x. Definition same := refl X.t y. End Copy.
Module SealedCopy : COPY := Copy.
Module Apply (F : COPY) (X : POINTED). Module Result := F X. Module Kept := F. Module Later (Y : POINTED) := F Y. End Apply.
Module Type APPLY (F : COPY) (X : POINTED). Declare Module Result : COPY X. End APPLY.
Module Third (H : APPLY). Module Inner := H Copy Zero. End Third.

(* The body of `Within` needs the hidden value of `carrier`, a hidden inductive type, and an admitted lemma. *)
Module Type LIBRARY.
  Parameter carrier : Set.
  Parameter point : carrier.
  Declare Module Within (X : POINTED with Definition t := carrier) : COPY X.
  Module Type INNER. Declare Module Plain : COPY. End INNER.
  Declare Module Inner : INNER.
End LIBRARY.
Module Library : LIBRARY.
  Definition carrier := nat.
  Definition point := O.
  Variant secret : Set := hide (n : nat).
  Module Within (X : POINTED with Definition t := carrier).
    Definition y : X.t := match hide X.x with hide n => n end.
    Definition same := refl nat y.
    Lemma gap : nat. Admitted.
  End Within.
  Module Type INNER. Declare Module Plain : COPY. End INNER.
  Module Inner : INNER. Module Plain := Copy. End Inner.
End Library.
