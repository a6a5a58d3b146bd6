(* What Coq accepts only with -type-in-type. It is compiled with -noinit. *)
Notation "A -> B" := (forall _ : A, B) (at level 99, right associativity, B at level 200).
Definition U := Type.
Inductive total (A : U) (B : A -> U) : U := pack (a : A) (b : B a).
Definition pointed : U := total U (fun A => A).
Definition itself : pointed := pack U (fun A => A) U pointed.
Definition carrier (p : pointed) : U := match p with pack _ _ A _ => A end.
Definition inside : carrier itself := U.
Definition truncated (A : U) : Prop := total A (fun _ => U).
Definition truncate (A : U) (a : A) : truncated A := pack A (fun _ => U) a U.
