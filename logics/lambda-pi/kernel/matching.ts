/** Matching a rule against arguments, which are reduced only as far as the patterns demand. */
import { APPLICATION, NONE, type Term } from "../../../graph/terms.ts";
import { looseVariables, renameVariables } from "../../../graph/traversal.ts";
import type { CompiledRule, Occurrence, Pattern } from "./patterns.ts";
import type { Reducer } from "./reduction.ts";

/**
 * Matches the arguments at `stack[from]` onwards, and leaves the value of each slot at `stack[to]` onwards. First the shapes are
 * compared; only then come the costlier tests on the variables.
 */
export function matchRule(reducer: Reducer, rule: CompiledRule, from: number, to: number): boolean {
  const { stack } = reducer;
  const { patterns, occurrences } = rule;
  const found = to + rule.variables + rule.guards.length;
  reducer.reserve(found + occurrences.length);
  for (let index = 0; index < patterns.length; index++) {
    if (!matchShape(reducer, patterns[index]!, stack[from + index] as Term, found)) return false;
  }
  for (let index = 0; index < occurrences.length; index++) {
    const occurrence = occurrences[index]!;
    const term = stack[found + index] as Term;
    const value = occurrence.depth === 0 ? term : solve(reducer, occurrence, term);
    if (value === NONE) return false;
    if (!occurrence.repeated) stack[to + occurrence.slot] = value;
    else if (!reducer.convertible(stack[to + occurrence.slot] as Term, value)) return false;
  }
  return true;
}

/** Compares a term with a pattern, and leaves what stands at each occurrence of a variable at `stack[found]` onwards. */
export function matchShape(reducer: Reducer, pattern: Pattern, term: Term, found: number): boolean {
  if (pattern.kind === "variable") {
    reducer.stack[found + pattern.occurrence] = term;
    return true;
  }
  const { terms } = reducer;
  const normal = reducer.weakHeadNormalForm(term);
  if (pattern.kind === "abstraction") {
    return reducer.logic.isAbstraction(normal) && matchShape(reducer, pattern.parts[0]!, terms.body(normal), found);
  }
  return terms.head(normal) === pattern.head && matchArguments(reducer, pattern.parts, pattern.parts.length, normal, found);
}

/** Matches the first `count` patterns against all the arguments of `term`, from left to right. */
function matchArguments(reducer: Reducer, patterns: readonly Pattern[], count: number, term: Term, found: number): boolean {
  const { terms } = reducer;
  if (terms.shape(term) !== APPLICATION) return count === 0;
  return (
    count > 0 &&
    matchArguments(reducer, patterns, count - 1, terms.operator(term), found) &&
    matchShape(reducer, patterns[count - 1]!, terms.argument(term), found)
  );
}

/** The solution of `X x₁ … xₙ = term` under abstractions, or `NONE` if the term needs another of their variables. */
export function solve(reducer: Reducer, occurrence: Pick<Occurrence, "depth" | "parameters">, term: Term): Term {
  const { terms, logic } = reducer;
  const { depth, parameters } = occurrence;
  const arity = parameters.length;
  let body = term;
  if (arity < depth || parameters.some((index, position) => index !== depth - 1 - position)) {
    const escapes = (candidate: Term): boolean =>
      terms.looseRange(candidate) > 0 &&
      [...looseVariables(terms, candidate)].some((index) => index < depth && !parameters.includes(index));
    if (escapes(body)) body = reducer.normalForm(body);
    if (escapes(body)) return NONE;
    body = renameVariables(terms, body, (index) =>
      index < depth ? arity - 1 - parameters.indexOf(index) : index - depth + arity,
    );
  }
  for (let count = 0; count < arity; count++) body = logic.abstraction("x", NONE, body);
  return body;
}
