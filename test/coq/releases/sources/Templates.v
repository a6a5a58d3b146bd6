(* From Rocq 9 on, a template takes arguments above its declared level. *)
Require Import Mine.Basis.

Universe small large.
Constraint small < large.
Inductive held (A : Type) : Type := hold (_ : A).
(* The level that `held` is declared at now lies below `small`. *)
Definition pinned : Type@{small} := forall A : Type, (fun F => F A) held.

Definition above : held Type@{large} := hold Type@{large} Type@{small}.
Definition taken (h : held Type@{large}) : Type@{large} := match h with hold _ A => A end.
Definition computes : same Type@{large} (taken above) Type@{small} := itself Type@{large} Type@{small}.
Definition unapplied := hold.
Definition family := same.
Definition lowered : Prop := both truth truth.
Definition in_set : Set := maybe truth.

(* Its argument is handed to a definition, whose level bounds it. *)
Definition twice (A : Type@{small}) : Type@{small} := both A A.
Inductive bounded (A : Type) : Type := bind (_ : twice A).
Definition within : bounded bit := bind bit (pair bit bit on off).

Inductive lawful (A : Type) : Prop := obey (_ : both (forall x : A, same A x x) (maybe A -> truth)).
Definition obeyed : lawful Type@{large} := obey _ (pair _ _ (fun x => itself _ x) (fun _ => trivially)).
Inductive rose (A : Type) : Type := bloom (_ : A) (_ : chain (rose A)).
Definition bud : rose Type@{large} := bloom _ Type@{small} (stop _).
CoInductive flow (A : Type) : Type := drop (_ : A) (_ : flow A).
CoFixpoint ever : flow Type@{large} := drop _ Type@{small} ever.

(* No file constrains the level that `unconstrained` is declared at. It is a global one all the same, and no level of this definition. *)
Inductive unconstrained (A : Type) : Prop := freely.
Polymorphic Definition applied@{u | +} (A : Type@{u}) := let F := unconstrained in pair _ _ F (F A).
