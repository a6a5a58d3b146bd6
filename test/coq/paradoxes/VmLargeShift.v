(* The virtual machine and ordinary conversion disagree on `addmuldiv` when the shift exceeds the width of a machine integer.
   Only the primitives are assumed, not their specification. *)
Require Import PrimInt63.

Definition vanishes : bool := eqb (addmuldiv 64 1 1) 0.

Lemma by_machine : vanishes = false.
Proof. vm_cast_no_check (eq_refl false). Qed.

Theorem boom : False.
Proof. exact (match by_machine in _ = b return if b then True else False with eq_refl => I end). Qed.
