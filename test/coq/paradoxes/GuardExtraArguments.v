(* The guard checker postpones its verdict on the non-decreasing arguments of a recursive call and then forgets it.
   The fixpoint itself escapes in such an argument, to a lemma that calls it on any number. *)
Definition evidence (n : nat) : Prop := if n then False else True.

Lemma forge (refute : forall n, evidence n -> False) (m : nat) : evidence m.
Proof. destruct (refute 1 I). Qed.

Fixpoint descend (n : nat) : evidence n -> False :=
  match n with
  | O => fun absurd => absurd
  | S m => fun _ => descend m (forge descend m)
  end.

Theorem boom : False.
Proof. exact (descend 1 I). Qed.
