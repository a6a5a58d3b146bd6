/**
 * Fixpoints and cofixpoints in the encoding `codes`. Proofs hold copies of a fixpoint with arguments substituted, so no name can tell
 * which are the same. Each is described as `recursion R G F`, and two that are stuck compare by these parts. certified-fixpoints.ts
 * declares the description and its certificate.
 */
import { InputError } from "../../graph/problem.ts";
import type { Term } from "../../graph/terms.ts";
import type { Context } from "../../logics/cic/inference.ts";
import type { Recursion } from "../../logics/cic/syntax.ts";
import type { Codes } from "./codes.ts";
import { variablesOf } from "./declarations.ts";
import { lockedType } from "./elimination.ts";

export function recursion(codes: Codes, { names, types, bodies, chosen, decreasing }: Recursion, context: Context): Term {
  const { inference, environment, logic, substitution, target } = codes;
  const { terms } = target;
  const count = names.length;
  const shiftType = (index: number, depth: number): Term => environment.substitution.shift(types[index]!, depth);

  // The functions are one tuple, nested to the right. `depth` counts the binders between here and where it stands.
  const parts = types.map((type) => codes.code(type, context));
  const codeFrom = (index: number, depth: number): Term =>
    index === count - 1 ? substitution.shift(parts[index]!, depth) : codes.prelude("both", ...halves(index, depth));
  const halves = (index: number, depth: number): Term[] => [substitution.shift(parts[index]!, depth), codeFrom(index + 1, depth)];
  const tuple = (items: readonly Term[], depth: number): Term =>
    items.reduceRight((rest, item, index) => codes.prelude("pair", ...halves(index, depth), item, rest));
  const select = (wanted: number, whole: Term, depth: number): Term => {
    let rest = whole;
    for (let index = 0; index < wanted; index++) rest = codes.prelude("second", ...halves(index, depth), rest);
    return wanted === count - 1 ? rest : codes.prelude("first", ...halves(wanted, depth), rest);
  };
  const whole = count === 1 ? codes.type(types[0]!, context) : codes.prelude("T", codeFrom(0, 0));

  // F = λf. the bodies
  const inner = types.reduce((outer, _, index) => inference.extend(outer, shiftType(index, index)), context);
  const translated = bodies.map((body, index) => codes.check(body, shiftType(index, count), inner));
  const functions = names.map((_, index) => select(index, terms.variable(0), 1));
  const opened =
    count === 1 ? translated : translated.map((body) => substitution.instantiate(substitution.shift(body, 1, count), functions));
  const body = logic.abstraction(names[0]!, whole, tuple(opened, 1));

  // G = λu. λx₀…xₖ. u (I!guard … xₖ) x₀ … xₖ; or for a cofixpoint, λu. λx…. I!delay … (λk. u k x…)
  const key = codes.prelude("Key");
  const wrappers = types.map((_, index) => {
    const position = decreasing[index];
    const { binders, rest } = inference.telescope(shiftType(index, 1), position === undefined ? undefined : position + 1);
    if (position !== undefined && binders.length <= position) throw new InputError("a fixpoint lacks its decreasing argument");
    const arity = binders.length;
    // No term of Coq's can mention u, so any type will do for it.
    return codes.bind("abstraction", binders, inference.extend(context, inference.sort(0)), (under) => {
      const values = position === undefined ? rest : environment.substitution.shift(binders.at(-1)!.domain, 1);
      const { entry, parameters, indices } = inference.family(values);
      const symbol =
        position === undefined
          ? codes.applied(codes.symbol(entry, "!delay"), codes.inductives.wideType(entry), [...parameters, ...indices], under)
          : terms.application(codes.symbol(entry, "!guard"), codes.code(values, under));
      const turned = (by: Term, below: number): Term =>
        terms.apply(
          select(index, terms.application(terms.variable(arity + below), by), arity + below + 1),
          variablesOf(terms, arity, below),
        );
      return position === undefined
        ? terms.application(symbol, logic.abstraction("k", key, turned(terms.variable(0), 1)))
        : turned(terms.application(symbol, terms.variable(0)), 0);
    });
  });
  const wrapper = logic.abstraction("u", lockedType(codes, key, whole), tuple(wrappers, 1));
  const description = codes.prelude("recursion", codeFrom(0, 0), wrapper, body);
  return select(chosen, target.fixpoints.solution(codes, description, context), 0);
}
