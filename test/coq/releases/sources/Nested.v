(* Since Coq 8.20, recursion may go through the uniform parameters of an inner fixpoint. *)
Require Import Mine.Basis.

Fixpoint mapped (A B : Type) (f : A -> B) (l : chain A) : chain B :=
  match l with stop _ => stop B | link _ x rest => link B (f x) (mapped A B f rest) end.
Inductive tree : Set := node (_ : chain tree).
Fixpoint copied (t : tree) : tree := match t with node children => node (mapped tree tree copied children) end.

Fixpoint kept (n : count) : count :=
  match n with
  | zero => zero
  | next m => (fix inner (k : count) (b : count) {struct b} : count := match b with zero => kept k | next c => inner k c end) m n
  end.

Unset Guard Checking.
Fixpoint grown (n : count) : count :=
  match n with
  | zero => zero
  | next m => (fix inner (k : count) (b : count) {struct b} : count := match b with zero => grown k | next c => inner (next k) c end) m n
  end.
Fixpoint swapped (n : count) : count :=
  match n with
  | zero => zero
  | next m =>
    (fix inner (j k b : count) {struct b} : count := match b with zero => swapped j | next c => inner k j c end) m n n
  end.
Fixpoint by_partner (n : count) : count :=
  match n with
  | zero => zero
  | next m =>
    (fix one (k b : count) {struct b} : count := match b with zero => by_partner k | next c => other k c end
     with other (k b : count) {struct b} : count := match b with zero => zero | next c => one n c end
     for one) m n
  end.
Fixpoint in_argument (n : count) : count :=
  match n with
  | zero => zero
  | next m =>
    (fix inner (k b x : count) {struct b} : count := match b with zero => in_argument k | next c => inner k c (inner n c x) end) m n n
  end.
Fixpoint escaping (n : count) : count :=
  match n with
  | zero => zero
  | next m =>
    (fix inner (k b : count) {struct b} : count := match b with zero => escaping k | next c => (fun g => g n c) inner end) m n
  end.
