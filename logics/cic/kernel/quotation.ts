/** Turns a value of the machine back into a term. Only its head has been reduced: a thunk gives the term that it was made from. */
import type { Context } from "./context.ts";
import type { Machine } from "./machine.ts";
import { MASKED, type Term } from "./terms.ts";
import { Cell, type Environment, type Thunk, type Value } from "./values.ts";

/** The variables of `root` are those of `context`. */
export function quote({ terms, substitution }: Machine, root: Value, context: Context): Term {
  const quoted = new Map<Thunk, Term>();

  const ofThunk = (thunk: Thunk): Term => {
    if (!quoted.has(thunk))
      quoted.set(thunk, thunk.term === undefined ? ofValue(thunk.value!) : close(thunk.term, thunk.environment!));
    return quoted.get(thunk)!;
  };

  const close = (term: Term, environment: Environment): Term => {
    const values: Term[] = [];
    let rest = environment;
    for (; rest instanceof Cell && values.length < term.range; rest = rest.rest) {
      const occurs = values.length >= MASKED || (term.mask >> values.length) & 1;
      values.push(occurs ? ofThunk(rest.first) : term);
    }
    terms.steps.spend(values.length + 1);
    const moved = rest instanceof Cell ? term : substitution.shift(term, context.depth - rest.depth, values.length);
    return substitution.instantiate(moved, values.reverse());
  };

  const ofValue = (value: Value): Term => {
    const operands = value.operands.map(ofThunk);
    switch (value.kind) {
      case "variable":
        return terms.apply(terms.variable(context.depth - value.detail.depth), operands);
      case "literal":
        return terms.literal(value.term.global, value.detail);
      case "array": {
        terms.steps.spend(value.detail.length);
        const elements = Array.from({ length: value.detail.length }, (_, index) => ofThunk(value.detail.get(index)));
        return terms.compound("array", value.term, operands.concat(elements));
      }
      case "projection":
        return terms.apply(terms.compound("projection", ofValue(value.detail), value.term.operands, value.term.index), operands);
      default:
        return terms.apply(close(value.term, value.environment), operands);
    }
  };

  return ofValue(root);
}
