/** The rule W-Ind of Coq's reference manual, and the checks of all that a source claims about a block of inductive types. */
import { ownInstance, type Quality, TYPE_QUALITY } from "../instances.ts";
import type { Context } from "./context.ts";
import { BELOW } from "./conversion.ts";
import type { Block, Constructor, Inductive } from "./globals.ts";
import { positivityOf } from "./positivity.ts";
import { Refusal } from "./refusal.ts";
import { type Constraint, freshLevel, isImpredicative, levelIn, SET, type Sort } from "./sorts.ts";
import { isAtMost, isUnsquashedGiven, largestMotive } from "./squashing.ts";
import { checkTemplate } from "./template.ts";
import { headOf, operandsOf, type Term } from "./terms.ts";
import type { Telescope, Typing } from "./typing.ts";

/** What a source says of an inductive type, and the kernel does not use. Translations do. */
export interface Claims {
  readonly eliminates?: "SProp" | "Prop" | "Set" | "Type" | undefined;
  readonly squashedBy?: readonly Quality[] | undefined;
  readonly uniform?: number | undefined;
}

/** That the arities and the types of the constructors, which are known to be types, have the form that their roles ask for. */
export function checkBlockForm(typing: Typing, block: Block): void {
  const { empty } = typing;
  for (const inductive of block.types) sortOfArity(typing, inductive);
  const context = parametersOf(typing, block);
  const parameters = typing.variables(context, empty);
  for (const member of block.types.flatMap((inductive) => [inductive, ...inductive.constructors])) {
    const own = typing.open(member.type(), empty, block.parameters).context;
    const asType = (inner: Context): Term => typing.close(typing.terms.sort(SET), inner, empty);
    if (own.depth < block.parameters || !typing.areConvertible(asType(own), asType(context), empty))
      throw new Refusal("parameters", empty, member.name, block.parameters);
    if (member.kind !== "constructor") continue;

    const { context: inner, conclusion } = fieldsOf(typing, member, context);
    const expected = parameters.map((parameter) => typing.substitution.shift(parameter, inner.depth - context.depth));
    const isOwn = headOf(conclusion) === typing.terms.reference(member.inductive, ownInstance(block));
    if (!isOwn || !expected.every((parameter, at) => typing.areConvertible(parameter, operandsOf(conclusion)[at]!, inner)))
      throw new Refusal("conclusion", inner, member.name, conclusion, member.inductive.name);
  }
}

/** The side conditions of a block whose statements have been checked. */
export function checkBlock(typing: Typing, block: Block, claimsOf: (inductive: Inductive) => Claims): void {
  const { flags } = block;
  const { violation, isRecursive, uniform } = positivityOf(typing, block);
  if (violation !== undefined && !flags.skipsPositivity) throw violation;
  if (isRecursive && block.recursion === "none") throw new Refusal("recursive-variant", undefined, block.types[0]!.name);
  for (const inductive of block.types) {
    if (!flags.skipsUniverses) checkFieldSorts(typing, inductive);
    if (inductive.hasProjections) checkRecord(typing, inductive);
    const claims = claimsOf(inductive);
    checkClaimedElimination(typing, inductive, claims);
    if ((claims.uniform ?? 0) > uniform && !flags.skipsPositivity)
      throw new Refusal("claimed-uniform", undefined, inductive.name, claims.uniform!, uniform);
  }
  if (flags.skipsUniverses) return;
  if (block.template.length > 0) for (const inductive of block.types) checkTemplate(typing, inductive);
  if (block.variance !== undefined) checkVariance(typing, block);
}

function checkClaimedElimination(typing: Typing, inductive: Inductive, { eliminates, squashedBy = [] }: Claims): void {
  if (eliminates === undefined) return;
  const largest = largestMotive(typing, inductive);
  const holds =
    eliminates === "Type"
      ? isUnsquashedGiven(typing, inductive, squashedBy)
      : isAtMost(typing, eliminates === "Set" ? eliminates : `@${eliminates}`, largest);
  if (!holds) throw new Refusal("claimed-elimination", undefined, inductive.name, eliminates, largest);
}

function parametersOf(typing: Typing, block: Block): Context {
  return typing.open(block.types[0]!.type(), typing.empty, block.parameters).context;
}

function fieldsOf(typing: Typing, global: Constructor, parameters: Context): Telescope {
  return typing.fieldsOf(global, ownInstance(global), typing.variables(parameters, typing.empty), parameters);
}

function sortOfArity(typing: Typing, inductive: Inductive): Sort {
  const { conclusion } = typing.open(inductive.type(), typing.empty);
  if (conclusion.kind !== "sort") throw new Refusal("arity", typing.empty, inductive.name, inductive.type());
  return conclusion.sort;
}

/** A type in a predicative sort is at least as large as each of its fields. */
function checkFieldSorts(typing: Typing, inductive: Inductive): void {
  const sort = sortOfArity(typing, inductive);
  if (isImpredicative(sort) || (sort === SET && inductive.flags.isSetImpredicative)) return;
  const parameters = parametersOf(typing, inductive.block);
  for (const each of inductive.constructors) {
    for (const { type, parent } of fieldsOf(typing, each, parameters).context.since(parameters)) {
      const found = typing.sortOf(type, parent);
      if (!typing.universes.fits(found, sort)) throw new Refusal("field-sort", parent, each.name, type, found.text, sort.text);
    }
  }
}

/** Projections and η are for a type with one constructor, some fields and no indices, that gives all its fields away. */
function checkRecord(typing: Typing, inductive: Inductive): void {
  const parameters = parametersOf(typing, inductive.block);
  const [only, second] = inductive.constructors;
  const hasIndices = typing.open(inductive.type(), typing.empty).context.depth > parameters.depth;
  const hasFields = only !== undefined && fieldsOf(typing, only, parameters).context !== parameters;
  if (!hasFields || second !== undefined || hasIndices || !isAtMost(typing, TYPE_QUALITY, largestMotive(typing, inductive)))
    throw new Refusal("record", undefined, inductive.name);
}

/**
 * The condition of "Cumulative Inductive Types in Coq": between any two instances that the variances relate, each index and each
 * field of the first is a subtype of the same one of the second, and the constructors give the same indices.
 */
function checkVariance(outer: Typing, block: Block): void {
  const own = ownInstance({ levels: block.levels });
  const other = own.map(freshLevel);
  const variance = block.variance!;
  if (variance.length !== own.length) throw new Refusal("block", undefined, block.types[0]!.name);
  const related = variance.flatMap((each, at): Constraint[] =>
    each === "irrelevant" ? [] : [[own[at]!, each === "covariant" ? "<=" : "=", other[at]!]],
  );
  const copied = block.constraints.map(
    ([left, relation, right]): Constraint => [levelIn(other, left), relation, levelIn(other, right)],
  );
  const typing = outer.under({ ...block, constraints: [...block.constraints, ...copied, ...related] });
  const moved = (term: Term): Term => typing.substitution.renameLevels(term, (level) => levelIn(other, level));

  for (const member of block.types.flatMap((inductive) => [inductive, ...inductive.constructors])) {
    const { context, conclusion } = typing.open(member.type(), typing.empty);
    for (const { type, parent } of context.since(typing.empty).slice(block.parameters))
      if (!typing.areConvertible(type, moved(type), parent, BELOW)) throw new Refusal("variance", parent, member.name, type);
    for (const index of operandsOf(conclusion).slice(block.parameters))
      if (!typing.areConvertible(index, moved(index), context)) throw new Refusal("variance", context, member.name, index);
  }
}
