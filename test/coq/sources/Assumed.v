(* Assumptions of every kind, hidden in every way that the module system has. *)
Axiom classic : forall P : Prop, P \/ ~ P.
Axiom token : Prop.
Lemma open : False. Admitted.
Lemma uses_open : 0 = 1. Proof. destruct open. Qed.

(* Inductive types lead to all of their block. *)
Inductive W : Prop := w : token -> W.
Definition via_constructor : W -> W := fun x => x.
Inductive Even : Set := zero | even : Odd -> Even with Odd : Set := odd : token -> Even -> Odd.
Definition via_block := zero.

(* Checks that are switched off. *)
Unset Guard Checking.
Fixpoint spin (n : nat) : False := spin n.
Set Guard Checking.
Definition via_guard : False := spin 0.
#[bypass_check(positivity)] Inductive Knot : Set := knot : (Knot -> False) -> Knot.
Definition via_positivity (k : Knot) := k.
#[bypass_check(universes)] Inductive Big : Set := big : forall A : Set, A -> Big.
Definition via_universes := big nat 0.
#[bypass_check(universes)] Definition Small : Set := forall A : Set, A -> A.
Definition via_definition := Small.
Set Definitional UIP.
Inductive seq (A : Set) (a : A) : A -> SProp := srefl : seq A a a.
Unset Definitional UIP.
Definition via_uip (a b : nat) (e : seq nat a b) : nat := match e with srefl _ _ => a end.

Section Hypotheses.
  Variable n : nat.
  Hypothesis small : n < 1.
  Lemma discharged : n < 1. Proof. exact small. Qed.
  Lemma in_section : n = 0. Admitted.
End Hypotheses.

Module Type FACT. Parameter fact : 1 + 1 = 2. End FACT.
Module Proved. Lemma fact : 1 + 1 = 2. Proof. reflexivity. Qed. End Proved.
Module Admits. Lemma gap : False. Admitted. Lemma fact : 1 + 1 = 2. Proof. destruct gap. Qed. End Admits.
Module Loops. Lemma fact : 1 + 1 = 2. Proof. destruct (spin 0). Qed. End Loops.

(* Seals on modules. *)
Module Sealed : FACT. Lemma fact : 1 + 1 = 2. Proof. destruct (classic True); reflexivity. Qed. End Sealed.
Module Cheats : FACT. Lemma fact : 1 + 1 = 2. Admitted. End Cheats.
Module Resealed : FACT := Admits.
Module Twice : FACT := Sealed.
Module Alias := Sealed.
Module Including. Include Sealed. End Including.
Module Outer. Module Middle : FACT. Module Inner : FACT := Loops. Definition fact := Inner.fact. End Middle. End Outer.
Declare Module Declared : FACT.
Module FromType. Include FACT. End FromType.

(* Functors, open and sealed. *)
Module Open (X : FACT). Lemma fact : 1 + 1 = 2. Proof. exact X.fact. Qed. Lemma own : False. Admitted. End Open.
Module Pass (X : FACT) : FACT. Lemma fact : 1 + 1 = 2. Proof. exact X.fact. Qed. End Pass.
Module Ignore (X : FACT) : FACT. Lemma fact : 1 + 1 = 2. Proof. reflexivity. Qed. End Ignore.
Module Hide (X : FACT) : FACT. Lemma gap : False. Admitted. Lemma fact : 1 + 1 = 2. Proof. destruct gap. Qed. End Hide.
Module Second (X : FACT) (Y : FACT) : FACT. Definition fact := Y.fact. End Second.
Module Within (X : FACT). Module Part : FACT. Definition fact := X.fact. End Part. Module Passed := Pass X. End Within.
Module Chain (X : FACT) : FACT. Module Step := Pass X. Definition fact := Step.fact. End Chain.
Module Wrapped (X : FACT) : FACT := Open X.
Module Forward (X : FACT) := Pass X.
Module Type TRANSFORMER (X : FACT). Parameter fact : 1 + 1 = 2. End TRANSFORMER.
Module Apply (F : TRANSFORMER) (X : FACT) := F X.
Module Data (X : FACT) : FACT.
  Inductive box : Prop := boxed : 1 + 1 = 2 -> box.
  Module Y := X.
  Definition fact := match boxed Y.fact with boxed e => e end.
End Data.

Module OpenGood := Open Proved.
Module OpenBad := Open Admits.
Module PassGood := Pass Proved.
Module PassBad := Pass Admits.
Module PassLoops := Pass Loops.
Module PassSealed := Pass Sealed.
Module PassPass := Pass PassBad.
Module Ignored := Ignore Admits.
Module Hidden := Hide Proved.
Module SecondGood := Second Admits Proved.
Module SecondBad := Second Proved Admits.
Module Partial := Second Admits.
Module Completed := Partial Loops.
Module WithinGood := Within Proved.
Module WithinBad := Within Admits.
Module ChainGood := Chain Proved.
Module ChainBad := Chain Admits.
Module WrappedBad := Wrapped Admits.
Module ForwardBad := Forward Admits.
Module AppliedGood := Apply Pass Proved.
Module AppliedBad := Apply Pass Admits.
Module SealedInstance : FACT := Open Admits.
Module DataGood := Data Proved.
Module DataBad := Data Admits.
Module IncludedInstance. Include Open Admits. End IncludedInstance.
