(* The examples of section 4 of "The Coq Library as a Theory Graph", in our own words, and some that the paper only describes. *)

(* A module may have abstract fields, and may use them to implement its type. *)
Module Type Absurd. Parameter e : False. End Absurd.
Module Cheat : Absurd. Parameter e' : False. Definition e : False := e'. End Cheat.
Definition x : False := Cheat.e.

(* What a module type seals may be defined otherwise by a module of that type. *)
Module Type HasNumber. Parameter f : nat. End HasNumber.
Module Type Outer. Module m : HasNumber. Definition f : nat := 0. End m. End Outer.
Module Other : Outer. Module m. Definition f : nat := 1. End m. End Other.

(* Conformation, of modules and of module types. *)
Module Type Pointed. Parameter t : Set. Parameter point : t. End Pointed.
Module Type Stepped <: Pointed. Parameter t : Set. Parameter point : t. Parameter step : t -> t. End Stepped.
Module Numbers <: Pointed <: Stepped. Definition t := nat. Definition point := 0. Definition step := S. End Numbers.

(* `with`, for a constant and for a module. *)
Module Seven : Pointed with Definition t := nat. Definition t := nat. Definition point := 7. End Seven.
Module Type Holder. Declare Module Inner : Pointed. Parameter other : Inner.t. End Holder.
Module Held : Holder with Module Inner := Numbers. Module Inner := Numbers. Definition other := 3. End Held.

(* Functors, of modules and of module types, and their application. *)
Module Twice (X : Stepped).
  Definition twice (y : X.t) := X.step (X.step y).
  Inductive reached : X.t -> Prop := start : reached X.point | further y : reached y -> reached (twice y).
  Lemma two : reached (twice X.point). Proof. exact (further _ start). Qed.
End Twice.
Module TwiceNumbers := Twice Numbers.
Module Type Below (X : Pointed). Parameter low : X.t. End Below.
Module Lowest (Y : Pointed) <: Below Y. Definition low := Y.point. End Lowest.
Module Low <: Below Numbers. Definition low := 0. End Low.

(* Partial application, a parameter that is named like a field, an alias, and `Include`. *)
Module Pair (A : Pointed) (B : Pointed). Module A := A. Definition both := (A.point, B.point). End Pair.
Module Half := Pair Numbers.
Module Whole := Half Seven.
Module Alias := TwiceNumbers.
Module Wider. Include TwiceNumbers. Definition again : reached 2 := Alias.two. End Wider.

(* A module and a constant of one name. *)
Definition Low := Low.low.

Section Lists.
  Variable A : Type.
  Inductive chain := empty | link (a : A) (rest : chain).
  Variable unused : nat.
  Section Inner.
    Hypothesis some : chain.
    Definition longer (a : A) := link a some.
  End Inner.
End Lists.
