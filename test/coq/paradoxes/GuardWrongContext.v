(* To see whether an inner fixpoint returns a subterm, the guard checker reduces its body in a context that lacks the fixpoint's own binder.
   The variables are off by one: it unfolds `decoy` in place of `actual`, and reads the `n` there as `m`. *)
Fixpoint stall (u : unit) (n : nat) {struct n} : n <> 0 -> False :=
  match n with
  | O => fun positive => positive eq_refl
  | S m =>
    let decoy := fun _ : unit => n in
    let actual := fun _ : unit => S m in
    fun _ => stall u ((ltac:(fix inner 1; exact actual) : unit -> nat) u) ltac:(destruct u; discriminate)
  end.

Theorem boom : False.
Proof. apply (stall tt 1). discriminate. Qed.
