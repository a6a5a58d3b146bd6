/** Sorts, and the arithmetic on them that needs no constraints. */
import { isQuality, PROP_QUALITY, type Quality, STRICT_QUALITY, splitSort, TYPE_QUALITY } from "../instances.ts";
import { Refusal } from "./refusal.ts";

/**
 * `Set`, the name of a global level, a declaration's own level `Var(n)`, or one that the kernel has made with `freshLevel`. An
 * instance is a list of these with its qualities at the end, so what serves instances takes a quality for a level too.
 */
export type Level = string;

/** `->` is between qualities: the left one eliminates into the right one. */
export type Constraint = readonly [left: Level, relation: "<" | "<=" | "=" | "->", right: Level];

/** A level, raised by a number. */
export type Bound = readonly [level: Level, increment: number];

export interface Sort {
  /** As Coq prints it. Equal sorts have equal texts. */
  readonly text: string;
  /** The sort is the greatest of these. `Prop` and `SProp` have none. */
  readonly bounds: readonly Bound[];
  /** Its quality, if that is a variable. */
  readonly variable: Quality | undefined;
}

export const SPROP: Sort = { text: "SProp", bounds: [], variable: undefined };
export const PROP: Sort = { text: "Prop", bounds: [], variable: undefined };
export const SET: Sort = { text: "Set", bounds: [["Set", 0]], variable: undefined };

export const boundLevel = (index: number): Level => `Var(${index})`;
/** A level that stands in for `level`. No source can spell its name. */
export const freshLevel = (level: Level): Level => `Fresh(${level})`;
export const isGlobalLevel = (level: Level): boolean => level !== "Set" && !level.endsWith(")") && !isQuality(level);
/** The `n` of `Var(n)`, and -1 for any other level. */
export const indexOfLevel = (level: Level): number => (level.startsWith("Var(") ? Number(level.slice(4, -1)) : -1);

/** The `n` of `@Var(n)`, and -1 for any other quality. */
export const indexOfQuality = (quality: Quality): number => (isQuality(quality) ? indexOfLevel(quality.slice(1)) : -1);

/** What `level` of a polymorphic declaration becomes in the instance `levels`. */
export function levelIn(levels: readonly Level[], level: Level): Level {
  return (isQuality(level) ? levels.filter(isQuality)[indexOfQuality(level)] : levels[indexOfLevel(level)]) ?? level;
}

export function qualityOf(sort: Sort): Quality {
  return sort.variable ?? (sort === SPROP ? STRICT_QUALITY : sort === PROP ? PROP_QUALITY : TYPE_QUALITY);
}

/** The sort of a quality, at the level of `sort`. That must not be `Prop` or `SProp`, which have no level. */
export function withQuality(quality: Quality, sort: Sort): Sort {
  if (quality === STRICT_QUALITY || quality === PROP_QUALITY) return quality === PROP_QUALITY ? PROP : SPROP;
  const { text, bounds } = sortOf(sort.bounds);
  return quality === TYPE_QUALITY ? sortOf(bounds) : { text: `${quality}|${text}`, bounds, variable: quality };
}

export function renameSort(sort: Sort, image: (level: Level) => Level): Sort {
  const renamed = sortOf(sort.bounds.map(([level, increment]) => [image(level), increment]));
  return sort.variable === undefined ? renamed : withQuality(image(sort.variable), renamed);
}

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
  return text === SET.text ? SET : { text, bounds: sorted, variable: undefined };
}

/** The rules Ax-SProp, Ax-Prop, Ax-Set and Ax-Type. */
export function successor(sort: Sort): Sort {
  return sortOf((isImpredicative(sort) ? SET : sort).bounds.map(([level, increment]) => [level, increment + 1]));
}

/** The rules Prod-SProp, Prod-Prop, Prod-Set and Prod-Type. */
export function productSort(domain: Sort, codomain: Sort, isSetImpredicative: boolean): Sort {
  if (isImpredicative(codomain) || (isSetImpredicative && codomain === SET)) return codomain;
  if (isImpredicative(domain) || domain === codomain) return codomain;
  return withQuality(qualityOf(codomain), sortOf([...domain.bounds, ...codomain.bounds]));
}

/** Puts a sort for each level that `image` has one for. A sort with a variable quality stays as it is. */
export function substituteSorts(sort: Sort, image: (level: Level) => Sort | undefined): Sort {
  if (isImpredicative(sort) || sort.variable !== undefined) return sort;
  const bounds = sort.bounds.flatMap(([level, increment]): readonly Bound[] => {
    const given = image(level);
    if (given === undefined) return [[level, increment]];
    const raised = increment > 0 && isImpredicative(given) ? SET : given;
    return raised.bounds.map(([inner, more]) => [inner, increment + more]);
  });
  return sortOf(bounds);
}

export function parseLevel(text: string): Level {
  if (!/^(Var\((0|[1-9]\d{0,6})\)|[^\s,()+|@]+)$/.test(text) || text === "Prop" || text === "SProp")
    throw new Refusal("unreadable", undefined, `${text} is no universe level`);
  return text;
}

export function parseQuality(text: string): Quality {
  if (!/^@(Var\((0|[1-9]\d{0,6})\)|[^\s,()+|@]+)$/.test(text))
    throw new Refusal("unreadable", undefined, `${text} is no quality`);
  return text;
}

export function parseSort(text: string): Sort {
  if (text === SPROP.text) return SPROP;
  const { quality, level: rest } = splitSort(text);
  if (quality !== undefined) {
    const size = isQuality(rest) ? PROP : parseSort(rest);
    if (isImpredicative(size)) throw new Refusal("unreadable", undefined, `${text} is no sort`);
    return withQuality(parseQuality(quality), size);
  }
  const parts = /^max\((.*)\)$/.exec(text)?.[1]?.split(/,\s*/) ?? [text];
  const bounds = parts.flatMap((part): Bound[] => {
    const [, level = part, increment = "0"] = /^(.*)\+(\d{1,3})$/.exec(part) ?? [];
    if (level === PROP.text) return increment === "0" ? [] : [["Set", Number(increment)]];
    return [[parseLevel(level), Number(increment)]];
  });
  return sortOf(bounds);
}
