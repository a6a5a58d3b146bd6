/** Into which sorts an inductive type may be eliminated. That is worked out from its declaration wherever it is needed. */
import { ownInstance, PROP_QUALITY, type Quality, STRICT_QUALITY, TYPE_QUALITY } from "../instances.ts";
import type { Inductive } from "./globals.ts";
import { type Constraint, isImpredicative, type Level, levelIn, qualityOf, SET, type Sort, SPROP } from "./sorts.ts";
import type { Typing } from "./typing.ts";

/** A motive may end in any sort whose quality this one eliminates into. `Set` is for a large type in an impredicative `Set`. */
export type Limit = Quality | "Set";

/** What a value gives away when it is taken apart. If `own` eliminates into each of `needs`, any motive is allowed. */
interface Squashing {
  readonly own: Limit;
  readonly needs: readonly Quality[];
}

const UNSQUASHED: Squashing = { own: TYPE_QUALITY, needs: [] };

export function admits(typing: Typing, limit: Limit, sort: Sort): boolean {
  return limit === "Set" ? isImpredicative(sort) || sort === SET : typing.universes.qualities.eliminates(limit, qualityOf(sort));
}

export function isAtMost(typing: Typing, left: Limit, right: Limit): boolean {
  if (left === "Set") return right === "Set" || typing.universes.qualities.eliminates(right, TYPE_QUALITY);
  return typing.universes.qualities.eliminates(right === "Set" ? PROP_QUALITY : right, left);
}

/** The limit at an instance, which by default is the one that the type has within itself. */
export function largestMotive(typing: Typing, inductive: Inductive, levels: readonly Level[] = ownInstance(inductive)): Limit {
  const { own, needs } = squashingOf(typing, inductive);
  if (own === "Set") return own;
  const quality = levelIn(levels, own);
  return needs.every((need) => typing.universes.qualities.eliminates(quality, levelIn(levels, need))) ? TYPE_QUALITY : quality;
}

/** Whether any motive is allowed at every instance where the type's quality eliminates into each of `assumed`. */
export function isUnsquashedGiven(typing: Typing, inductive: Inductive, assumed: readonly Quality[]): boolean {
  const { own } = squashingOf(typing, inductive);
  const more = own === "Set" ? [] : assumed.map((quality): Constraint => [own, "->", quality]);
  const inner = typing.under({ ...inductive.block, constraints: [...inductive.constraints, ...more] });
  return isAtMost(inner, TYPE_QUALITY, largestMotive(inner, inductive));
}

/** Whether every motive that `wanted` allows at some instance is one that `found` allows there. `typing` has the premises of `wanted`. */
export function eliminatesAsFreely(typing: Typing, found: Inductive, wanted: Inductive): boolean {
  const { own, needs } = squashingOf(typing, wanted);
  const isAsFree = isAtMost(typing, largestMotive(typing, wanted), largestMotive(typing, found));
  return isAsFree && (own === "Set" || isUnsquashedGiven(typing, found, needs));
}

const known = new WeakMap<Inductive, Squashing>();

function squashingOf(typing: Typing, inductive: Inductive): Squashing {
  if (!known.has(inductive)) known.set(inductive, workOut(typing.under(inductive.block), inductive));
  return known.get(inductive)!;
}

function workOut(typing: Typing, inductive: Inductive): Squashing {
  const { flags, constructors, block } = inductive;
  const { conclusion } = typing.open(inductive.type(), typing.empty);
  const sort = conclusion.kind === "sort" ? conclusion.sort : SPROP;
  const own = qualityOf(sort);
  if (flags.skipsUniverses || (own === TYPE_QUALITY && !(sort === SET && flags.isSetImpredicative))) return UNSQUASHED;
  if (sort !== SET && constructors.length > 1) return { own, needs: [TYPE_QUALITY] };

  const { context } = typing.open(inductive.type(), typing.empty, block.parameters);
  const parameters = typing.variables(context, typing.empty);
  const fieldSorts = constructors
    .flatMap((each) => typing.fieldsOf(each, ownInstance(block), parameters, context).context.since(context))
    .map(({ type, parent }) => typing.sortOf(type, parent));
  if (sort === SET)
    return fieldSorts.every((field) => typing.universes.fits(field, SET)) ? UNSQUASHED : { own: "Set", needs: [] };
  // Singleton elimination: a proof with one constructor and only proofs in it gives nothing away. But a match must see that
  // constructor, which a strict proof need not show. A record has its projections for that, and with UIP the indices decide.
  const needsNoConstructor = inductive.hasProjections || (sort === SPROP && flags.allowsUip && fieldSorts.length === 0);
  const shown = constructors.length === 0 ? [STRICT_QUALITY] : needsNoConstructor ? [] : [PROP_QUALITY];
  return { own, needs: [...new Set([...shown, ...fieldSorts.map(qualityOf)])] };
}
