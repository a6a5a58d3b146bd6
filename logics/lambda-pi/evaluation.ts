/** Reduction for `#EVAL` and `#INFER`: by a chosen strategy, and for a chosen number of steps. No verdict depends on it. */
import { BINDING, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Reducer } from "./kernel/reduction.ts";

export function evaluate(reducer: Reducer, root: Term, options: readonly string[]): Term {
  const { terms, logic, substitution } = reducer;
  const count = options.find((option) => /^\d+$/.test(option));
  const strong = options.includes("CBSV");
  const byValue = strong || options.includes("CBV");
  const weak = options.includes("WHNF");
  if (count === undefined && !byValue) return weak ? reducer.weakHeadNormalForm(root) : reducer.normalForm(root);
  let left = count === undefined ? Number.POSITIVE_INFINITY : Number(count);

  const withDomain = (binding: Term): Term =>
    strong && terms.domain(binding) !== NONE
      ? terms.binding(terms.labelOf(binding), headNormal(terms.domain(binding)), terms.body(binding))
      : binding;

  /** One step, where the kernel would take several β-steps at once. */
  const step = (head: Term, operands: readonly Term[]): Term => {
    if (logic.isAbstraction(head) && operands.length > 0) {
      return terms.apply(substitution.instantiate(terms.body(head), operands, 0, 1), operands.slice(1));
    }
    if (terms.shape(head) !== SYMBOL) return NONE;
    const entry = reducer.signature.entry(head);
    return entry.transparent ? terms.apply(entry.definiens, operands) : reducer.step(terms.apply(head, operands));
  };

  const headNormal = (start: Term): Term => {
    let term = start;
    while (left > 0) {
      reducer.spend();
      const operands = byValue ? terms.arguments(term).map(headNormal) : terms.arguments(term);
      const head = terms.shape(terms.head(term)) === BINDING ? withDomain(terms.head(term)) : terms.head(term);
      const next = left > 0 ? step(head, operands) : NONE;
      if (next === NONE) return terms.apply(head, operands);
      left--;
      term = next;
    }
    return term;
  };

  /** Bodies before domains, and later arguments before the first: the order in which `dk` spends its steps. */
  const normal = (start: Term): Term => {
    if (start === NONE || left === 0) return start;
    const term = headNormal(start);
    if (terms.shape(term) === BINDING) {
      const body = normal(terms.body(term));
      return terms.binding(terms.labelOf(term), normal(terms.domain(term)), body);
    }
    const [first, ...others] = terms.arguments(term);
    if (first === undefined) return term;
    const rest = others.map(normal);
    return terms.apply(terms.head(term), [normal(first), ...rest]);
  };

  return weak ? headNormal(root) : normal(root);
}
