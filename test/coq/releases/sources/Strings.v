(* Primitive strings. Literals need the few declarations that Coq's notations look for. *)
Require Import Mine.Basis.
Declare ML Module "coq-core.plugins.number_string_notation".

Inductive order : Set := Eq | Lt | Gt.
Register order as kernel.ind_cmp.
Register maybe as core.option.type.
Register chain as core.list.type.
Register bit as core.byte.type.

Primitive int := #int63_type.
Primitive string := #string_type.
Primitive make := #string_make.
Primitive length := #string_length.
Primitive get := #string_get.
Primitive sub := #string_sub.
Primitive cat := #string_cat.
Primitive compare := #string_compare.
Primitive longest := #string_max_length.

Record wrapped := wrap { unwrap : string }.
Definition as_it_is (s : string) : string := s.
Register string as strings.pstring.type.
Register wrapped as strings.pstring.string_wrapper.
Register wrap as strings.pstring.wrap_string.
Declare Scope text.
String Notation string as_it_is as_it_is : text.
Open Scope text.

Definition greeting := "a ""quoted"" <é>".
Definition nothing := "".
(* Half of the two bytes of é is no UTF-8. *)
Definition half := Eval compute in sub "é" (length "") (length "x").

Definition joined : same string (cat "ab" "cd") "abcd" := itself string "abcd".
Definition made : same string (make (length "xyz") (get "ab" (length "x"))) "bbb" := itself string "bbb".
Definition cut : same string (sub "abcd" (length "x") longest) "bcd" := itself string "bcd".
Definition beyond : same int (get "ab" longest) (length "") := itself int (length "").
Definition bytes : same int (length "é") (length "ab") := itself int (length "ab").
Definition ordered : same order (compare "z" "é") Lt := itself order Lt.
Definition literal : same string greeting greeting := itself string greeting.
