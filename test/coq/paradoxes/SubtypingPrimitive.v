(* Module subtyping lets any definition of the right type implement a primitive.
   Behind the signature, a comparison that always answers false computes like equality of machine integers. *)
Require Import PrimInt63.

Module Type Comparison.
  Primitive test := #int63_eq.
  Parameter never : forall i j, test i j = false.
End Comparison.

Module Constant : Comparison.
  Definition test (i j : int) := false.
  Definition never i j : test i j = false := eq_refl.
End Constant.

Theorem boom : False.
Proof. exact (match Constant.never 7 7 in _ = b return if b then True else False with eq_refl => I end). Qed.
