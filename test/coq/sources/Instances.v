(* Applies the functors of Functors.v, from another file. *)
Require Import Mine.Functors.
Module Open := Apply Copy Zero.
Module Partial := Apply SealedCopy.
Module Completed := Partial Zero.
Module FromKept := Open.Kept Zero.
Module FromLater := Completed.Later Zero.
Module Deep := Third Apply.

Module Point. Definition t := Library.carrier. Definition x := Library.point. End Point.
Module Hidden := Library.Within Point.
Module Again : LIBRARY := Library.
Module Nested := Again.Inner.Plain Point.
Definition cheat : Library.carrier := Library.point.
