(* Conversions that rewriting alone does not find. It is compiled with -noinit. *)
Declare ML Module "ltac_plugin".
Set Default Proof Mode "Classic".
Notation "A -> B" := (forall _ : A, B) (at level 99, right associativity, B at level 200).
Inductive bit : Set := off | on.
Inductive same (A : Type) (a : A) : A -> Prop := itself : same A a a.
Notation "a = b" := (same _ a b) (at level 70).

(* η for records, where a field is a function. *)
Set Primitive Projections.
Record relation := { holds : bit -> bit -> Prop }.
Record graph := { node : Type; edge : node -> node -> Type }.
Record both (A B : Type) := pair { left : A; right : B }.
Record sum (A : Type) (B : A -> Type) := pack { base : A; fibre : B base }.
Unset Primitive Projections.
Arguments left {A B}. Arguments right {A B}. Arguments pair {A B}. Arguments base {A B}. Arguments fibre {A B}. Arguments pack {A} B.
Definition flip (r : relation) := {| holds := fun a b => holds r b a |}.
Definition flip_flip r : flip (flip r) = r := itself _ _.
Definition reverse (g : graph) := {| node := node g; edge := fun a b => edge g b a |}.
Definition reverse_reverse g : reverse (reverse g) = g := itself _ _.
Definition of_parameters (h : both (bit -> bit) (bit -> bit)) : pair (fun x => left h x) (fun x => right h x) = h := itself _ _.
Definition of_a_function (f : bit -> relation) : (fun b => flip (flip (f b))) = f := itself _ _.

Definition quiver := sum Set (fun points => points -> points -> Set).
Definition looped := sum quiver (fun q => forall a, fibre q a a).
Definition dual (q : quiver) : quiver := pack (fun points : Set => points -> points -> Set) (base q) (fun a b => fibre q b a).
Definition dual_looped (l : looped) : looped := pack (fun q : quiver => forall a, fibre q a a) (dual (base l)) (fun a => fibre l a).
Definition nested l : dual_looped (dual_looped l) = l := itself _ _.
Inductive marked (l : looped) (a : base (base l)) : Prop := mark.
Definition in_a_dependent_place l a (m : marked l a) : marked (dual_looped (dual_looped l)) a := m.

(* SProp. Coq's unification knows less of it than its kernel does. *)
Inductive squash (A : Type) : SProp := hide (a : A).
Inductive nothing : SProp :=.
Inductive guarded (P : bit -> SProp) : Set := guard (b : bit) (evidence : P b) (more : squash (b = b)).
Definition irrelevant (P : SProp) (F : P -> Type) (p q : P) (x : F p) : F q := x.
Definition in_fields P b p q m n : guard P b p m = guard P b q n.
Proof. exact_no_check (itself _ (guard P b p m)). Qed.
Definition opened P (g : guarded P) : match g with guard _ b p m => guard P b p m end = g := match g with guard _ b p m => itself _ _ end.
Definition opening_computes P p m : opened P (guard P on p m) = itself _ _ := itself _ _.
Definition from_nothing (a b : nothing) : (match a return bit with end) = (match b return bit with end).
Proof. exact_no_check (itself bit (match a return bit with end)). Qed.
Definition of_functions (F : (bit -> squash bit) -> Type) (x : F (hide bit)) : F (fun _ => hide bit on).
Proof. exact_no_check x. Qed.
Set Primitive Projections.
Record subset (P : bit -> SProp) := element { value : bit; member : P value }.
Unset Primitive Projections.
Definition with_eta P (s : subset P) p : element P (value P s) p = s.
Proof. exact_no_check (itself _ s). Qed.
Set Definitional UIP.
Inductive strictly_same (a : bit) : bit -> SProp := strictly : strictly_same a a.
Definition carry (F : bit -> Set) a b (e : strictly_same a b) (x : F a) : F b := match e with strictly _ => x end.
Definition unique F a (e : strictly_same a a) x : carry F a a e x = x := itself _ _.

(* A let whose value gets into a type only as an argument. *)
Definition reflexive (p : on = on) : p = p := itself _ _.
Lemma value_matters : (fun x : on = on => x) (itself bit on) = itself bit on.
Proof. exact (let p := (fun x : on = on => x) (itself bit on) in reflexive p). Qed.

(* Indices that are functions. *)
Inductive graph_of : forall (A : Set) (f : A -> bit) (R : bit -> bit -> Prop), (A -> A -> Prop) -> Type :=
  related (A : Set) (f : A -> bit) (R : bit -> bit -> Prop) : graph_of A f R (fun x y => R (f x) (f y)).
Definition taken_apart A f R S (g : graph_of A f R S) : bit := match g with related _ _ _ => on end.
Inductive vector (A : Set) : bit -> Set := empty : vector A off | full (a : A) : vector A on.
Inductive tagged (A : Set) : forall b, vector A b -> Set := tag (a : A) (p : squash A) : tagged A on (full A a).
Definition untag A b v (t : tagged A b v) : A := match t with tag _ a _ => a end.
Definition untag_computes p : untag bit _ _ (tag bit on p) = on := itself _ _.

(* η for a function of a strict proof. *)
Definition expanded (F : (nothing -> bit) -> Set) f (x : F f) : F (fun p => f p) := x.
