Inductive vec (A : Type) : nat -> Type :=
| none : vec A 0
| more : forall n, A -> vec A n -> vec A (S n).

Fixpoint double (n : nat) : nat := match n with 0 => 0 | S m => S (S (double m)) end.

Lemma double_step : forall n, double (S n) = S (S (double n)).
Proof. reflexivity. Qed.

Lemma double_two : double 1 = 2.
Proof. rewrite double_step. reflexivity. Qed.

Lemma more_injective : forall A n (x y : A) v w, more A n x v = more A n y w -> x = y.
Proof. intros A n x y v w H. injection H. auto. Qed.

Lemma cast_goes : forall A m n (p : m + n = n + m) (v : vec A (m + n)) (P : vec A (n + m) -> Prop),
  P (eq_rect _ (vec A) v _ p) -> exists w, P w.
Proof. eauto. Qed.

Lemma large : forall (F : nat -> Type) (x : F 0), x = x.
Proof. reflexivity. Qed.
