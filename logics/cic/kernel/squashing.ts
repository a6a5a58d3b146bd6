/** Into which sorts an inductive type may be eliminated. That is worked out from its declaration wherever it is needed. */
import type { Inductive } from "./globals.ts";
import { isImpredicative, ownLevels, PROP, SET, type Sort, SPROP } from "./sorts.ts";
import type { Typing } from "./typing.ts";

/** From the smallest to the largest. */
export const MOTIVE_SORTS = ["SProp", "Prop", "Set", "Type"] as const;
export type MotiveSort = (typeof MOTIVE_SORTS)[number];

export function admits(largest: MotiveSort, sort: Sort): boolean {
  const needed = sort === SPROP ? "SProp" : sort === PROP ? "Prop" : sort === SET ? "Set" : "Type";
  return isAtMost(needed, largest);
}

export const isAtMost = (left: MotiveSort, right: MotiveSort): boolean =>
  MOTIVE_SORTS.indexOf(left) <= MOTIVE_SORTS.indexOf(right);

const known = new WeakMap<Inductive, MotiveSort>();

export function largestMotive(typing: Typing, inductive: Inductive): MotiveSort {
  if (!known.has(inductive)) known.set(inductive, workOut(typing, inductive));
  return known.get(inductive)!;
}

function workOut(outer: Typing, inductive: Inductive): MotiveSort {
  const { flags, constructors, block } = inductive;
  const { conclusion } = outer.open(inductive.type(), outer.empty);
  const sort = conclusion.kind === "sort" ? conclusion.sort : SPROP;
  const isSquashable = isImpredicative(sort) || (sort === SET && flags.isSetImpredicative);
  if (!isSquashable || flags.skipsUniverses || constructors.length === 0) return "Type";
  if (sort !== SET && constructors.length > 1) return sort === PROP ? "Prop" : "SProp";

  const typing = outer.under(block);
  const { context } = typing.open(inductive.type(), typing.empty, block.parameters);
  const parameters = typing.variables(context, typing.empty);
  const fieldSorts = constructors
    .flatMap((each) => typing.fieldsOf(each, ownLevels(block.levels), parameters, context).context.since(context))
    .map(({ type, parent }) => typing.sortOf(type, parent));
  if (sort === SET) return fieldSorts.every((field) => field === SPROP || typing.universes.isBelow(field, SET)) ? "Type" : "Set";
  // Singleton elimination: a proof with one constructor and only proofs in it gives nothing away.
  if (sort === PROP) return fieldSorts.every(isImpredicative) ? "Type" : "Prop";
  const isStrictRecord = inductive.hasProjections && fieldSorts.every((field) => field === SPROP);
  return isStrictRecord || (flags.allowsUip && fieldSorts.length === 0) ? "Type" : "SProp";
}
