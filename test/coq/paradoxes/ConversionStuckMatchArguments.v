(* Conversion compares two stuck matches on a strict proof but not the arguments that they are applied to.
   Once the match reduces, the arguments are equal.
   This needs definitional UIP, which is consistent. *)
Set Definitional UIP.

Inductive is_zero : nat -> SProp := indeed : is_zero 0.

Definition pass (n : nat) (e : is_zero n) : Prop -> Prop :=
  match e with indeed => fun P => P end.

Lemma confuse (n : nat) (e : is_zero n) (p : pass n e True) : pass n e False.
Proof. exact_no_check p. Qed.

Theorem boom : False.
Proof. exact (confuse 0 indeed I). Qed.
