/**
 * Template polymorphism, the rule Ind-Family of Coq's reference manual: the sort of an inductive type shrinks with the sorts of
 * the parameters that it is applied to. A parameter decides a level if its type is an arity that ends in just that level.
 * From Rocq 9 on, the sort may grow too: an argument need only keep to the block's `templateBounds`, and not to the declared level.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { isPolymorphic } from "../instances.ts";
import type { Context } from "./context.ts";
import type { Inductive } from "./globals.ts";
import { Refusal } from "./refusal.ts";
import {
  type Bound,
  type Constraint,
  freshLevel,
  isGlobalLevel,
  isImpredicative,
  type Level,
  PROP,
  type Sort,
  SPROP,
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
    const binders = typing.open(inductive.type(), typing.empty, parameters).context.since(typing.empty);
    const sorts = binders.map(({ type, parent }) => sortAtEnd(typing, type, parent));
    known.set(
      inductive,
      sorts.map((sort, at) => (template === "any" ? own : [template[at]]).find((level): level is Level => level === sort?.text)),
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

/** The bounds on a level. Any other constraint among a block's bounds is neither assumed nor asked for. */
function boundsOn(level: Level, { block }: Inductive): Constraint[] {
  const all = block.templateBounds ?? [[level, "<=", level]];
  return all.filter(([left, relation]) => left === level && (relation === "<" || relation === "<="));
}

/** The types of templates at their arguments, for one `Typing`. */
export class Templates {
  private readonly typing: Typing;
  private readonly widenings = new IntegerTable();
  private readonly types = new Map<string, Term>();

  constructor(typing: Typing) {
    this.typing = typing;
  }

  /** The `declared` type of a template or of one of its constructors, with the sorts of the `operands` for the declared ones. */
  widened(inductive: Inductive, declared: Term, operands: readonly Term[], context: Context): Term {
    if (inductive.block.templateBounds === undefined) return declared;
    const { typing } = this;
    const decided = decidedLevels(typing, inductive);
    let type = declared;
    for (let position = 0; position < Math.min(decided.length, operands.length); position++) {
      if (decided[position] === undefined) continue;
      const found = typing.infer(operands[position]!, context);
      const end = found.kind === "sort" ? found : typing.open(found, context).conclusion;
      // What is no family of types is left to the rule App, which refuses it.
      if (end.kind !== "sort" || end.sort === SPROP || end.sort.variable !== undefined) continue;
      const place = inductive.age * decided.length + position;
      if (this.widenings.get(type.id, end.id, place) === 0) {
        this.insistOnBounds(inductive, decided[position]!, operands[position]!, end.sort, context);
        this.widenings.set(type.id, end.id, place, this.withParameterAt(type, position, end.sort).id);
      }
      type = typing.terms.all[this.widenings.get(type.id, end.id, place)]!;
    }
    return type;
  }

  /** The type of an inductive type applied to `operands`, which have been checked. `declared` is what the rule App gives. */
  typeOf(inductive: Inductive, operands: readonly Term[], declared: Term, context: Context): Term {
    const { typing } = this;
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
    if (declared.kind === "sort" && isImpredicative(declared.sort)) return declared;
    if (declared.range > 0) return withSort(typing, declared, context, shrink);
    const question = `${inductive.age} ${declared.id} ${sorts.map((sort) => sort?.text).join(";")}`;
    if (!this.types.has(question)) this.types.set(question, withSort(typing, declared, context, shrink));
    return this.types.get(question)!;
  }

  private insistOnBounds(inductive: Inductive, level: Level, operand: Term, sort: Sort, context: Context): void {
    const { universes, flags } = this.typing;
    for (const [, relation, upper] of flags.skipsUniverses ? [] : boundsOn(level, inductive)) {
      const gap = Number(relation === "<");
      const needed = sortOf([["Set", gap], ...sort.bounds.map(([inner, increment]): Bound => [inner, increment + gap])]);
      if (!universes.fits(needed, sortOf([[upper, 0]])))
        throw new Refusal("template-bound", context, operand, inductive.name, `${sort.text} ${relation} ${upper}`);
    }
  }

  private withParameterAt(type: Term, position: number, sort: Sort): Term {
    const { typing } = this;
    const { context, conclusion } = typing.open(type, typing.empty, position + 1);
    if (context.depth <= position) return type;
    const parameter = context.parent.extend(
      context.name,
      withSort(typing, context.type, context.parent, () => sort),
    );
    return typing.close(conclusion, parameter, typing.empty);
  }
}

/**
 * Verifies that the type may shrink and grow like that. Each deciding parameter is given a fresh level, of which nothing is known but that
 * it keeps to its bounds. The block must then be well typed, and the fields must fit in the sort that results.
 */
export function checkTemplate(outer: Typing, inductive: Inductive): void {
  const { block } = inductive;
  const refuse = (context: Context | undefined, reason: Term | string): Refusal =>
    new Refusal("template", context, inductive.name, reason);
  if (isPolymorphic(block)) throw refuse(undefined, "its universe polymorphism");
  const decided = decidedLevels(outer, inductive);
  const stray =
    block.template === "any" ? undefined : block.template.find((level, at) => level !== null && level !== decided[at]);
  if (stray) throw refuse(undefined, `the sort of the parameter for ${stray}`);
  if (decided.every((level) => level === undefined)) return;
  const bounds = decided.flatMap((level) => (level === undefined ? [] : boundsOn(level, inductive)));
  // A parameter that has no argument yet keeps its declared level.
  const unmet = bounds.find((bound) => !outer.universes.holds(bound));
  if (unmet !== undefined) throw refuse(undefined, `the bound ${unmet.join(" ")} on a declared level`);
  const constraints = bounds.map(([level, relation, upper]): Constraint => [freshLevel(level), relation, upper]);
  const typing = outer.under({ ...block, constraints });
  const fresh = (level: Level): Sort | undefined => (decided.includes(level) ? sortOf([[freshLevel(level), 0]]) : undefined);
  const general = parametersAt(typing, inductive, fresh);
  if (block.templateBounds !== undefined) checkAtParameters(typing, inductive, general);
  const declared = sortAtEnd(typing, inductive.type(), typing.empty)!;
  if (declared.variable !== undefined) throw refuse(undefined, "the variable quality of its sort");
  if (isImpredicative(declared)) return;

  const insistOnFit = (parameters: Context, sort: Sort): void => {
    for (const each of inductive.constructors) {
      const fields = typing.fieldsOf(each, [], typing.variables(parameters, typing.empty), parameters).context.since(parameters);
      for (const { type, parent } of fields)
        if (!typing.universes.fits(typing.sortOf(type, parent), sort)) throw refuse(parent, type);
    }
  };
  insistOnFit(general, substituteSorts(declared, fresh));
  // If propositions for parameters make the type a proposition, it keeps all its eliminations, and so it must be a singleton.
  const smallest = (level: Level): Sort | undefined =>
    decided.includes(level) && declared.bounds.some(([own]) => own === level) ? PROP : fresh(level);
  if (!isImpredicative(substituteSorts(declared, smallest))) return;
  if (inductive.constructors.length > 1) throw refuse(undefined, "its second constructor");
  insistOnFit(parametersAt(typing, inductive, smallest), PROP);
}

/** The parameters of a template, with the `image` of each level that one decides. */
function parametersAt(typing: Typing, inductive: Inductive, image: (level: Level) => Sort | undefined): Context {
  const decided = decidedLevels(typing, inductive);
  const declared = typing.open(inductive.type(), typing.empty, inductive.block.parameters).context.since(typing.empty);
  const moved = (sort: Sort): Sort => substituteSorts(sort, image);
  return declared.reduce(
    (inner, { name, type }, at) => inner.extend(name, decided[at] === undefined ? type : withSort(typing, type, inner, moved)),
    typing.empty,
  );
}

/** That the parameters in `context` are types, and so is what follows them in the type's arity and in each constructor's type. */
function checkAtParameters(typing: Typing, inductive: Inductive, context: Context): void {
  for (const { type, parent } of context.since(typing.empty)) typing.sortOf(type, parent);
  for (const member of [inductive, ...inductive.constructors]) {
    const rest = typing.applied(typing.terms.reference(member), member.type(), typing.variables(context, typing.empty), context);
    typing.sortOf(rest, context);
  }
}
