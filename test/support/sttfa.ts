/** A small library over STT∀, whose signature has the names of the paper. */
export const STTFA = {
  "logic.dk": `type : Type. ptype : Type. p : type -> ptype. prop : type. arr : type -> type -> type.
    def term : ptype -> Type. forallK_type : (type -> ptype) -> ptype. def proof : term (p prop) -> Type.
    impl : term (p prop) -> term (p prop) -> term (p prop).
    forall : a : type -> (term (p a) -> term (p prop)) -> term (p prop).
    forallK_prop : (type -> term (p prop)) -> term (p prop).
    [a, b] term (p (arr a b)) --> term (p a) -> term (p b).
    [f] term (forallK_type f) --> a : type -> term (f a).
    [a, b] proof (impl a b) --> proof a -> proof b.
    [a, f] proof (forall a f) --> x : term (p a) -> proof (f x).
    [f] proof (forallK_prop f) --> a : type -> proof (f a).`,
  "same.dk": `def same : logic.term (logic.forallK_type (a : logic.type => logic.p (logic.arr a (logic.arr a logic.prop))))
      := a : logic.type => x : logic.term (logic.p a) => y : logic.term (logic.p a) =>
        logic.forall (logic.arr a logic.prop) (P : logic.term (logic.p (logic.arr a logic.prop)) => logic.impl (P x) (P y)).
    def refl : a : logic.type -> x : logic.term (logic.p a) -> logic.proof (same a x x) := a => x => P => h => h.
    thm flip : a : logic.type -> x : logic.term (logic.p a) -> y : logic.term (logic.p a) -> logic.proof (logic.impl (same a x y) (same a y x))
      := a => x => y => e => e (z : logic.term (logic.p a) => same a z x) (refl a x).`,
  "fun.dk": `point : logic.type. origin : logic.term (logic.p point). move : logic.term (logic.p (logic.arr point point)).
    def twice (x : logic.term (logic.p point)) : logic.term (logic.p point) := move (move x).
    returns : logic.proof (same.same point (twice origin) origin).
    thm back : logic.proof (same.same point origin (move (move origin))) := same.flip point (twice origin) origin returns.
    thm partly : logic.proof (logic.forall point (y : logic.term (logic.p point) => logic.impl (same.same point origin y) (same.same point y origin)))
      := same.flip point origin.`,
};
