(* What Coq accepts only with -impredicative-set. It is compiled with -noinit. *)
Notation "A -> B" := (forall _ : A, B) (at level 99, right associativity, B at level 200).
Definition number : Set := forall A : Set, (A -> A) -> A -> A.
Definition two : number := fun A s z => s (s z).
Definition double (n : number) : number := fun A s => n A (fun x => s (s x)).
Definition power (n : number) : number := n number double two.
Inductive hidden : Set := hide (A : Set) (a : A).
Definition rehide (h : hidden) : hidden := match h with hide _ _ => hide hidden h end.
