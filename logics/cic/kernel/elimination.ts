/** The typing of `match` and of primitive projections, as in the section "Destructors" of Coq's reference manual. */
import type { Context } from "./context.ts";
import { BELOW } from "./conversion.ts";
import type { Inductive } from "./globals.ts";
import { Refusal } from "./refusal.ts";
import { type Level, SPROP } from "./sorts.ts";
import { admits, largestMotive } from "./squashing.ts";
import { globalOf, headOf, type Match, operandsOf, type Projection, type Reference, type Term } from "./terms.ts";
import type { Typing } from "./typing.ts";

/** The type of a term that can be taken apart. */
interface Family {
  readonly inductive: Inductive;
  readonly levels: readonly Level[];
  readonly parameters: readonly Term[];
  readonly indices: readonly Term[];
}

function familyOf(type: Term): Family | undefined {
  const head = headOf(type);
  if (head.kind !== "reference" || head.global.kind !== "inductive") return undefined;
  const count = head.global.block.parameters;
  const operands = operandsOf(type);
  return { inductive: head.global, levels: head.levels, parameters: operands.slice(0, count), indices: operands.slice(count) };
}

/** The family of the subject, which must be of the inductive type that `stated` names. */
function familyOfSubject(typing: Typing, subject: Term, stated: Term, context: Context): Family {
  const type = typing.whnf(typing.infer(subject, context), context);
  const family = familyOf(type);
  if (family === undefined || family.inductive !== globalOf(stated))
    throw new Refusal("not-inductive", context, subject, type, headOf(stated));
  return family;
}

export function typeOfMatch(typing: Typing, term: Match, context: Context): Term {
  const { terms, substitution } = typing;
  const [stated, motive, ...branches] = term.operands;
  const subject = term.head;
  const found = familyOfSubject(typing, subject, stated, context);
  const { inductive, indices } = found;
  // The XML export states only the inductive type. Otherwise the motive and the branches are typed at what is stated.
  const isBare = stated === terms.reference(inductive);
  if (!isBare) typing.infer(stated, context);
  const { levels, parameters } = isBare ? found : familyOf(stated)!;
  if (parameters.length < found.parameters.length)
    throw new Refusal("motive", context, motive, typing.infer(motive, context), stated);
  const reference = terms.reference(inductive, levels);
  const family = terms.apply(reference, parameters);
  typing.check(subject, terms.apply(family, indices), context);

  const arity = typing.open(typing.applied(reference, substitution.typeOf(reference), parameters, context), context);
  const count = arity.context.depth - context.depth;
  const own = terms.apply(substitution.shift(family, count), typing.variables(arity.context, context));
  const motiveType = typing.infer(motive, context);
  const { conclusion: sort } = typing.open(motiveType, context, count + 1);
  const expected = typing.close(sort, arity.context.extend("x", own), context);
  if (sort.kind !== "sort" || !typing.areConvertible(motiveType, expected, context, BELOW))
    throw new Refusal("motive", context, motive, motiveType, family);
  const largest = largestMotive(typing, inductive, levels);
  if (!admits(typing, largest, sort.sort)) throw new Refusal("elimination", context, subject, reference, sort, largest);
  if (term.kind === "invert") checkInversion(typing, term, arity.conclusion, context);

  const { constructors } = inductive;
  if (branches.length !== constructors.length)
    throw new Refusal("branch-count", context, subject, branches.length, constructors.length);
  for (const [index, branch] of branches.entries()) {
    const fields = typing.fieldsOf(constructors[index]!, levels, parameters, context);
    const lift = (outer: Term): Term => substitution.shift(outer, fields.context.depth - context.depth);
    const operands = [...parameters.map(lift), ...typing.variables(fields.context, context)];
    const built = terms.apply(terms.reference(constructors[index]!, levels), operands);
    const result = substitution.beta(lift(motive), [...operandsOf(fields.conclusion).slice(parameters.length), built]);
    typing.check(branch, typing.close(result, fields.context, context), context);
  }
  return substitution.beta(motive, [...indices, subject]);
}

/** A match that reduces by its indices alone needs a strict proposition with no constructor, or with one that has no fields. */
function checkInversion(typing: Typing, { head: subject, operands: [stated] }: Match, sort: Term, context: Context): void {
  const { inductive, levels, parameters } = familyOf(stated)!;
  const [first, second] = inductive.constructors;
  const hasFields = first !== undefined && typing.fieldsOf(first, levels, parameters, context).context !== context;
  if (sort.kind !== "sort" || sort.sort !== SPROP || hasFields || second !== undefined)
    throw new Refusal("inversion", context, subject, stated);
  typing.sortOf(stated, context);
  typing.check(subject, stated, context);
}

export function typeOfProjection(typing: Typing, term: Projection, context: Context): Term {
  const { terms, substitution } = typing;
  const { head: subject, operands, index } = term;
  const { inductive, levels, parameters } = familyOfSubject(typing, subject, operands[0], context);
  const refuse = (): Refusal => new Refusal("projection", context, subject, operands[0], index + 1);
  if (!inductive.hasProjections || inductive.constructors.length !== 1) throw refuse();
  const builder: Reference = terms.reference(inductive.constructors[0]!, levels);
  let rest = typing.whnf(typing.applied(builder, substitution.typeOf(builder), parameters, context), context);
  for (let earlier = 0; earlier < index && rest.kind === "product"; earlier++)
    rest = typing.whnf(substitution.instantiate(rest.body, [terms.compound("projection", subject, operands, earlier)]), context);
  if (rest.kind !== "product") throw refuse();
  return rest.domain;
}
