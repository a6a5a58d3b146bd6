(* Rewrite rules. It is compiled with -allow-rewrite-rules. *)
Require Import Mine.Basis.

Symbol flip : bit -> bit.
Rewrite Rules flipping := flip off => on | flip on => off.

Definition mentions : same bit (flip on) (flip on) := itself bit (flip on).
Definition computes : same bit (flip on) off := itself bit off.
Definition apart : bit := on.
