/** Sorts, and the arithmetic on them that needs no constraints. */
import { Refusal } from "./refusal.ts";

/** `Set`, the name of a global level, a declaration's own level `Var(n)`, or one that the kernel has made with `freshLevel`. */
export type Level = string;

export type Constraint = readonly [left: Level, relation: "<" | "<=" | "=", right: Level];

/** A level, raised by a number. */
export type Bound = readonly [level: Level, increment: number];

export interface Sort {
  /** As Coq prints it. Equal sorts have equal texts. */
  readonly text: string;
  /** The sort is the greatest of these. `Prop` and `SProp` have none. */
  readonly bounds: readonly Bound[];
}

export const SPROP: Sort = { text: "SProp", bounds: [] };
export const PROP: Sort = { text: "Prop", bounds: [] };
export const SET: Sort = { text: "Set", bounds: [["Set", 0]] };

export const boundLevel = (index: number): Level => `Var(${index})`;
/** A level that stands in for `level`. No source can spell its name. */
export const freshLevel = (level: Level): Level => `Fresh(${level})`;
export const isGlobalLevel = (level: Level): boolean => level !== "Set" && !level.endsWith(")");
/** The `n` of `Var(n)`, and -1 for any other level. */
export const indexOfLevel = (level: Level): number => (level.startsWith("Var(") ? Number(level.slice(4, -1)) : -1);

/** The levels that a declaration with so many of its own has within itself. */
export const ownLevels = (count: number): Level[] => Array.from({ length: count }, (_, index) => boundLevel(index));

/** What `level` of a polymorphic declaration becomes in the instance `levels`. */
export const levelIn = (levels: readonly Level[], level: Level): Level => levels[indexOfLevel(level)] ?? level;

export function isImpredicative(sort: Sort): boolean {
  return sort.bounds.length === 0;
}

/** The greatest of some bounds, which is `Prop` if there are none. */
export function sortOf(bounds: readonly Bound[]): Sort {
  const greatest = new Map<Level, number>();
  for (const [level, increment] of bounds) greatest.set(level, Math.max(increment, greatest.get(level) ?? 0));
  if (greatest.size === 0) return PROP;
  const sorted = [...greatest].sort(([left], [right]) => (left < right ? -1 : 1));
  const texts = sorted.map(([level, increment]) => (increment === 0 ? level : `${level}+${increment}`));
  const text = texts.length === 1 ? texts[0]! : `max(${texts.join(", ")})`;
  return text === SET.text ? SET : { text, bounds: sorted };
}

/** The rules Ax-SProp, Ax-Prop, Ax-Set and Ax-Type. */
export function successor(sort: Sort): Sort {
  return sortOf((isImpredicative(sort) ? SET : sort).bounds.map(([level, increment]) => [level, increment + 1]));
}

/** The rules Prod-SProp, Prod-Prop, Prod-Set and Prod-Type. */
export function productSort(domain: Sort, codomain: Sort, isSetImpredicative: boolean): Sort {
  if (isImpredicative(codomain) || (isSetImpredicative && codomain === SET)) return codomain;
  return isImpredicative(domain) || domain === codomain ? codomain : sortOf([...domain.bounds, ...codomain.bounds]);
}

/** Puts a sort for each level that `image` has one for. */
export function substituteSorts(sort: Sort, image: (level: Level) => Sort | undefined): Sort {
  if (isImpredicative(sort)) return sort;
  const bounds = sort.bounds.flatMap(([level, increment]): readonly Bound[] => {
    const given = image(level);
    if (given === undefined) return [[level, increment]];
    const raised = increment > 0 && isImpredicative(given) ? SET : given;
    return raised.bounds.map(([inner, more]) => [inner, increment + more]);
  });
  return sortOf(bounds);
}

export function parseLevel(text: string): Level {
  if (!/^(Var\((0|[1-9]\d{0,6})\)|[^\s,()+]+)$/.test(text) || text === "Prop" || text === "SProp")
    throw new Refusal("unreadable", undefined, `${text} is no universe level`);
  return text;
}

export function parseSort(text: string): Sort {
  if (text === SPROP.text) return SPROP;
  const parts = /^max\((.*)\)$/.exec(text)?.[1]?.split(/,\s*/) ?? [text];
  const bounds = parts.flatMap((part): Bound[] => {
    const [, level = part, increment = "0"] = /^(.*)\+(\d{1,3})$/.exec(part) ?? [];
    if (level === PROP.text) return increment === "0" ? [] : [["Set", Number(increment)]];
    return [[parseLevel(level), Number(increment)]];
  });
  return sortOf(bounds);
}
