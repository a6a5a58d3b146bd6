(* Native conversion reads all arguments of a stuck application as floats when the last one is a float.
   Different variables then look equal.
   Only the primitive type of floats is assumed. *)
Require Import PrimFloat.

Lemma confuse (f : Prop -> float -> Prop) (P Q : Prop) (p : f P one) : f Q one.
Proof. native_cast_no_check p. Qed.

Theorem boom : False.
Proof. exact (confuse (fun P _ => P) True False I). Qed.
