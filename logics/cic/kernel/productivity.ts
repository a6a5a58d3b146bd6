/**
 * The guard condition of cofixpoints: every corecursive call is a recursive field of a constructor, and lies under nothing but
 * constructors, abstractions, branches of matches, and other cofixpoints.
 */
import type { Context } from "./context.ts";
import { type Shape, shapeOf } from "./positivity.ts";
import { Refusal } from "./refusal.ts";
import { restrictByMotive } from "./sizes.ts";
import { bodiesOf, globalOf, headOf, operandsOf, type Recursion, type Term, typesOf } from "./terms.ts";
import type { Typing } from "./typing.ts";

/** `own` is `outer` with the functions of the group. */
export function checkProductivity(typing: Typing, group: Recursion, outer: Context, own: Context): void {
  const { substitution } = typing;
  const count = group.head.names.length;
  const hasCall = (term: Term, context: Context): boolean => substitution.mentions(term, context.depth - own.depth, count);

  /** `shape` is absent where no call may stand. `isGuarded` says that a constructor has been passed. */
  const check = (root: Term, context: Context, shape: Shape | undefined, isGuarded: boolean): void => {
    if (!hasCall(root, context)) return;
    typing.terms.steps.spend();
    const normal = typing.whnf(root, context);
    const term = headOf(normal);
    const operands = operandsOf(normal);
    const insistOnNoCalls = (parts: readonly Term[]): void => {
      const part = parts.find((each) => hasCall(each, context));
      if (part !== undefined) throw new Refusal("misplaced-corecursion", context, part, normal);
    };
    if (shape === undefined) {
      insistOnNoCalls([normal]);
      return;
    }
    if (term.kind === "reference" && term.global.kind === "constructor" && term.global.inductive === shape.type) {
      const { index, inductive } = term.global;
      insistOnNoCalls(operands.slice(0, inductive.block.parameters));
      for (const [position, field] of operands.slice(inductive.block.parameters).entries())
        check(field, context, shape.field(index, position), true);
      return;
    }
    insistOnNoCalls(operands);
    switch (term.kind) {
      case "variable":
        if (hasCall(term, context) && !isGuarded) throw new Refusal("unguarded-corecursion", context, normal);
        return;
      case "lambda":
        insistOnNoCalls([term.domain]);
        check(term.body, context.extend(term.name, term.domain), shape, isGuarded);
        return;
      case "match":
      case "invert": {
        const [family, motive, ...branches] = term.operands;
        insistOnNoCalls([term.head, family, motive]);
        const restricted = restrictByMotive(typing, shape, term, context);
        for (const branch of branches) check(branch, context, restricted, isGuarded);
        return;
      }
      case "cofix": {
        const types = typesOf(term);
        insistOnNoCalls(types);
        const inner = types.reduce((rest, type, at) => rest.extend(term.head.names[at]!, substitution.shift(type, at)), context);
        for (const body of bodiesOf(term)) check(body, inner, shape, isGuarded);
        return;
      }
      default:
        insistOnNoCalls([term]);
    }
  };

  for (const [index, type] of typesOf(group).entries()) {
    const result = globalOf(typing.open(type, outer).conclusion);
    if (result?.kind !== "inductive" || result.block.recursion !== "coinductive")
      throw new Refusal("not-coinductive", outer, group.head.names[index]!, type);
    check(bodiesOf(group)[index]!, own, shapeOf(typing, result), false);
  }
}
