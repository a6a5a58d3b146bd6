/**
 * From Rocq 9 on, the argument of a template may lie above the sort that its parameter is declared in. So the encoding `codes`
 * declares such a parameter at the largest sort that its bounds allow, and as a `Code` if it has none.
 */
import type { Term } from "../../graph/terms.ts";
import type { Entry } from "../../logics/cic/environment.ts";
import type { Inference } from "../../logics/cic/inference.ts";

/** A sort above all of Coq's, which stands for `Code`. With it, a motive is a term of Coq's like any other. */
export const CODE_SORT = 1_000_000;

/** `type` starts with the parameters of `family`. This gives it with the largest sorts, but for the positions that are `kept`. */
export function widened(inference: Inference, family: Entry, type: Term, kept: readonly number[] = []): Term {
  const open = family.unbounded.filter(([position]) => !kept.includes(position));
  if (open.length === 0) return type;
  const { binders, rest } = inference.telescope(type, open.at(-1)![0] + 1);
  for (const [position, largest] of open) {
    const { name, domain } = binders[position]!;
    const own = inference.telescope(domain).binders;
    binders[position] = { name, domain: inference.bind("product", own, inference.sort(largest ?? CODE_SORT)) };
  }
  return inference.bind("product", binders, rest);
}

/** Whether a parameter that `widened` changes is still without its argument. */
export function lacksWideArgument(family: Entry, given: number, kept: readonly number[] = []): boolean {
  return family.unbounded.some(([position]) => position >= given && !kept.includes(position));
}
