(* Each primitive operation once, with the result that Coq computes; and terms that are stuck, or that a type depends on. *)
Require Import PrimInt63 PrimFloat.
Local Open Scope uint63_scope.

Notation "'computed' t" := (eq_refl : t = ltac:(let v := eval vm_compute in t in exact v)) (at level 200, only parsing).

Definition large := 9223372036854775801.
Definition middling := 4611686018427388000.
Definition sums := computed (PrimInt63.add large 9, PrimInt63.sub 3 5, addc large 7, addc 1 2, addcarryc large 6).
Definition differences := computed (subc 3 5, subc 5 3, subcarryc 5 5).
Definition products := computed (PrimInt63.mul large middling, mulc large middling).
Definition quotients := computed (PrimInt63.div large 10, PrimInt63.mod large 0, diveucl large 10, diveucl_21 7 large middling).
Definition signed := computed (divs large 2, mods large 2, asr large 1, asr large 63, ltsb large 0, lesb 0 large, compares large 0).
Definition shifts := computed (lsl 5 61, lsr large 60, lsr large large, addmuldiv 3 large middling, head0 5, tail0 40).
Definition bitwise := computed (land 12 10, lor 12 10, lxor 12 10).
Definition orders := computed (PrimInt63.eqb 1 1, PrimInt63.ltb 1 1, PrimInt63.leb 1 1, PrimInt63.compare 1 2, PrimInt63.compare 2 1).

Definition third := 0x1.5555555555555p-2%float.
Definition least := 0x1p-1074%float.
Definition rounding := computed (add third one, sub third one, mul third third, div one third, sqrt two, of_uint63 large).
Definition signs := computed (opp zero, abs neg_infinity, next_up neg_zero, next_down one, div zero zero).
Definition relations := computed (eqb nan nan, ltb least third, leb zero neg_zero, Leibniz.eqb zero neg_zero).
Definition comparisons := computed (compare zero zero, compare zero one, compare one zero, compare nan one).
Definition classes := computed (classify one, classify (opp one), classify least, classify (opp least), classify nan).
Definition limits := computed (classify zero, classify neg_zero, classify infinity, classify neg_infinity).
Definition exponents := computed (frshiftexp least, normfr_mantissa (mul two third), ldshiftexp third 1040).

(* As in PArray, which would bring much of the standard library with it. *)
Set Universe Polymorphism.
Primitive array := #array_type.
Primitive make : forall A, int -> A -> array A := #array_make.
Primitive get : forall A, array A -> int -> A := #array_get.
Primitive default : forall A, array A -> A := #array_default.
Primitive set : forall A, array A -> int -> A -> array A := #array_set.
Primitive length : forall A, array A -> int := #array_length.
Primitive copy : forall A, array A -> array A := #array_copy.
Unset Universe Polymorphism.

Definition changed : set int (copy int (make int 4 7)) 2 9 = [| 7; 7; 9; 7 | 7 |] := eq_refl.
Definition read := computed (get int [| 3; 4; 5; 6 | 7 |] 2, get int [| 3 | 7 |] 1, default int [| 3 | 7 |]).
Definition longest : length bool (make bool large true) = 4194303 := eq_refl.
Definition far : get bool (set bool (make bool large true) 4000000 false) 4000000 = false := eq_refl.

Definition stuck (x : int) : PrimInt63.add x (PrimInt63.add 1 1) = PrimInt63.add x 2 := eq_refl.
Definition stuck_float (x : float) : mul (add one one) x = mul two x := eq_refl.
Definition stuck_array (t : array int) : get int t (PrimInt63.add 1 1) = get int t 2 := eq_refl.

Definition by_int (f : if PrimInt63.eqb (snd (mulc 2 3)) 6 then bool -> bool else bool) : bool := f true.
Definition by_float (f : if ltb (div (opp least) two) (div one third) then bool -> bool else bool) : bool := f true.
Definition by_exact_float (f : if eqb (mul (div (opp third) two) two) (opp third) then bool -> bool else bool) : bool := f true.
Definition by_array (f : get Set (set Set (copy Set (make Set large bool)) 5 (bool -> bool)) 5) : bool := f true.
Definition by_default (f : get Set [| bool | bool -> bool : Set |] (length Set [| bool | bool : Set |])) : bool := f true.

(* The tests give each `wrong` the proof of the lemma before it. *)
Lemma right_sum : PrimInt63.add large 7 = 0. Proof. exact (eq_refl 0). Qed.
Lemma wrong_sum : PrimInt63.add large 8 = 0. Admitted.
Lemma right_zero : abs neg_zero = zero. Proof. exact (eq_refl zero). Qed.
Lemma wrong_zero : neg_zero = zero. Admitted.
Lemma right_stuck : forall x : int, x = x. Proof. exact (fun x => eq_refl x). Qed.
Lemma wrong_stuck : forall x, PrimInt63.add 0 x = x. Admitted.
