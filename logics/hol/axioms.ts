/**
 * The three axioms of OpenTheory: extensionality, choice and infinity. They are stated over `=` and `select` alone, with each
 * connective replaced by its definition and left unreduced. The `opentheory` tool takes them for satisfied in every package.
 */
import type { Term } from "../../graph/terms.ts";
import type { Kernel } from "./kernel.ts";

/** Their conclusions, in the arena of `kernel`. They have no hypotheses. */
export function standardAxioms({ hol, terms, typing }: Kernel): Term[] {
  const { bool } = hol;
  const A = hol.typeVariable("A");
  const ind = hol.own("ind");
  const p = hol.variable("p", bool);
  const q = hol.variable("q", bool);
  const apply = (operator: Term, ...operands: Term[]): Term => terms.apply(operator, operands);
  const lambda = (variable: Term, body: Term): Term => typing.abstraction(variable, body);
  const equal = (left: Term, right: Term): Term => hol.equation(typing.typeOf(left), left, right);

  const truth = equal(lambda(p, p), lambda(p, p));
  const forall = (variable: Term, body: Term): Term => {
    const type = typing.typeOf(variable);
    const predicate = hol.variable("P", hol.fun(type, bool));
    return apply(lambda(predicate, equal(predicate, lambda(hol.variable("x", type), truth))), lambda(variable, body));
  };
  const pairing = hol.variable("f", hol.fun(bool, bool, bool));
  const conjunction = equal(lambda(pairing, apply(pairing, p, q)), lambda(pairing, apply(pairing, truth, truth)));
  const and = (left: Term, right: Term): Term => apply(lambda(p, lambda(q, conjunction)), left, right);
  const implies = (left: Term, right: Term): Term => apply(lambda(p, lambda(q, equal(and(p, q), p))), left, right);
  const not = (operand: Term): Term => apply(lambda(p, implies(p, forall(p, p))), operand);
  const exists = (variable: Term, body: Term): Term => {
    const witness = hol.variable("x", typing.typeOf(variable));
    const predicate = hol.variable("P", hol.fun(typing.typeOf(variable), bool));
    const definiens = forall(q, implies(forall(witness, implies(apply(predicate, witness), q)), q));
    return apply(lambda(predicate, definiens), lambda(variable, body));
  };

  const x = hol.variable("x", A);
  const t = hol.variable("t", hol.fun(A, hol.typeVariable("B")));
  const extensionality = forall(t, equal(lambda(x, apply(t, x)), t));

  const P = hol.variable("P", hol.fun(A, bool));
  const chosen = apply(hol.constant(hol.select, hol.fun(hol.fun(A, bool), A)), P);
  const choice = forall(P, forall(x, implies(apply(P, x), apply(P, chosen))));

  const f = hol.variable("f", hol.fun(ind, ind));
  const m = hol.variable("m", ind);
  const n = hol.variable("n", ind);
  const injective = forall(m, forall(n, implies(equal(apply(f, m), apply(f, n)), equal(m, n))));
  const surjective = forall(n, exists(m, equal(n, apply(f, m))));
  return [extensionality, choice, exists(f, and(injective, not(surjective)))];
}
