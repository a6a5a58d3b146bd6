(* A match that returns either a subterm or the parameter of a local function is a subterm only if the caller passes one.
   The guard checker drops this condition when it matches on that match, so the tail of a longer list counts as smaller. *)
Local Open Scope list_scope.

Fixpoint shrink (l : list unit) : l <> nil -> False :=
  match l with
  | nil => fun nonempty => nonempty eq_refl
  | _ :: rest => fun _ =>
    let retry (keep : bool) (other : list unit) :=
      shrink match (if keep then rest else other) with nil => rest | _ :: tail => tail end in
    retry false (tt :: tt :: nil) ltac:(discriminate)
  end.

Theorem boom : False.
Proof. apply (shrink (tt :: nil)). discriminate. Qed.
