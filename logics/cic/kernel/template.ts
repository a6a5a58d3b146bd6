/**
 * Template polymorphism, the rule Ind-Family of Coq's reference manual: the sort of an inductive type shrinks with the sorts of
 * the parameters that it is applied to. A parameter decides a level if its type is an arity that ends in just that level.
 */
import type { Context } from "./context.ts";
import type { Inductive } from "./globals.ts";
import { Refusal } from "./refusal.ts";
import {
  type Bound,
  freshLevel,
  isGlobalLevel,
  isImpredicative,
  type Level,
  PROP,
  type Sort,
  sortOf,
  substituteSorts,
} from "./sorts.ts";
import type { Term } from "./terms.ts";
import type { Typing } from "./typing.ts";

const known = new WeakMap<Inductive, readonly (Level | undefined)[]>();

/** For each parameter, the level that it decides in the type's sort. */
function decidedLevels(typing: Typing, inductive: Inductive): readonly (Level | undefined)[] {
  if (!known.has(inductive)) {
    const { template, parameters } = inductive.block;
    const bounds = sortAtEnd(typing, inductive.type(), typing.empty)?.bounds ?? [];
    const own = bounds.flatMap(([level, increment]) => (isGlobalLevel(level) && increment === 0 ? [level] : []));
    const levels = template === "any" ? own : template;
    const binders = typing.open(inductive.type(), typing.empty, parameters).context.since(typing.empty);
    const sorts = binders.map(({ type, parent }) => sortAtEnd(typing, type, parent));
    known.set(
      inductive,
      sorts.map((sort) => levels.find((level) => level === sort?.text)),
    );
  }
  return known.get(inductive)!;
}

function sortAtEnd(typing: Typing, arity: Term, context: Context): Sort | undefined {
  const { conclusion } = typing.open(arity, context);
  return conclusion.kind === "sort" ? conclusion.sort : undefined;
}

/** The same arity, with the image of its sort. */
function withSort(typing: Typing, arity: Term, outer: Context, image: (sort: Sort) => Sort): Term {
  const { context, conclusion } = typing.open(arity, outer);
  return conclusion.kind === "sort" ? typing.close(typing.terms.sort(image(conclusion.sort)), context, outer) : arity;
}

/** The type of an inductive type applied to `operands`, which have been checked. `declared` is what the rule App gives. */
export function templateType(
  typing: Typing,
  inductive: Inductive,
  operands: readonly Term[],
  declared: Term,
  context: Context,
): Term {
  const decided = decidedLevels(typing, inductive);
  const sorts = decided.map((level, position) => {
    const operand = level === undefined ? undefined : operands[position];
    return operand && sortAtEnd(typing, typing.infer(operand, context), context);
  });
  const shrink = (sort: Sort): Sort => {
    const bounds = new Map<Level, readonly Bound[]>();
    for (const [position, level] of decided.entries())
      if (level !== undefined)
        bounds.set(level, [...(bounds.get(level) ?? []), ...(sorts[position]?.bounds ?? [[level, 0] as const])]);
    return substituteSorts(sort, (level) => (bounds.has(level) ? sortOf(bounds.get(level)!) : undefined));
  };
  if (declared.range > 0) return withSort(typing, declared, context, shrink);
  const question = `${inductive.age} ${declared.id} ${sorts.map((sort) => sort?.text).join(";")}`;
  if (!typing.templateTypes.has(question)) typing.templateTypes.set(question, withSort(typing, declared, context, shrink));
  return typing.templateTypes.get(question)!;
}

/**
 * Verifies that the type may shrink like that. Each deciding parameter is given a fresh level, of which nothing is known but that
 * it is not above the declared one, and the fields must then fit in the sort that results.
 */
export function checkTemplate(outer: Typing, inductive: Inductive): void {
  const { block } = inductive;
  const refuse = (context: Context | undefined, reason: Term | string): Refusal =>
    new Refusal("template", context, inductive.name, reason);
  if (block.levels > 0) throw refuse(undefined, "its universe polymorphism");
  const decided = decidedLevels(outer, inductive);
  const constraints = decided.flatMap((level) => (level === undefined ? [] : [[freshLevel(level), "<=", level] as const]));
  if (constraints.length === 0) return;
  const typing = outer.under({ ...block, constraints });
  const fresh = (level: Level): Sort | undefined => (decided.includes(level) ? sortOf([[freshLevel(level), 0]]) : undefined);
  const shrink = (sort: Sort): Sort => substituteSorts(sort, fresh);

  const declared = typing.open(inductive.type(), typing.empty, block.parameters).context.since(typing.empty);
  const context = declared.reduce(
    (inner, { name, type }, position) =>
      inner.extend(name, decided[position] === undefined ? type : withSort(typing, type, inner, shrink)),
    typing.empty,
  );
  const declaredSort = sortAtEnd(typing, inductive.type(), typing.empty)!;
  if (isImpredicative(declaredSort)) return;
  const sort = shrink(declaredSort);
  // If propositions for parameters make the type a proposition, it keeps all its eliminations, and so it must be a singleton.
  const isFresh = (level: Level): boolean => constraints.some(([made]) => made === level);
  const smallest = (given: Sort): Sort => substituteSorts(given, (level) => (isFresh(level) ? PROP : undefined));
  const mayBeProposition = isImpredicative(smallest(sort));
  if (mayBeProposition && inductive.constructors.length > 1) throw refuse(undefined, "its second constructor");
  for (const each of inductive.constructors) {
    for (const { type, parent } of typing
      .fieldsOf(each, [], typing.variables(context, typing.empty), context)
      .context.since(context)) {
      const field = typing.sortOf(type, parent);
      const fits = isImpredicative(field) || typing.universes.isBelow(field, sort);
      if (!fits || (mayBeProposition && !isImpredicative(smallest(field)))) throw refuse(parent, type);
    }
  }
}
