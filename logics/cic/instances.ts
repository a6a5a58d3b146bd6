/**
 * How the sorts and the instances of polymorphic declarations are spelled. A quality is the kind of a sort without its level:
 * `@SProp`, `@Prop`, `@Type`, a declaration's own `@Var(n)`, or `@` before the name of a global one. An instance lists levels, and
 * then qualities. A sort whose quality is a variable is written `@Var(0)|u`.
 */

export type Quality = string;

export const STRICT_QUALITY: Quality = "@SProp";
export const PROP_QUALITY: Quality = "@Prop";
export const TYPE_QUALITY: Quality = "@Type";

/** Values of the first quality may be taken apart into the second. */
export type Elimination = readonly [from: Quality, to: Quality];

/** How many levels and qualities a declaration binds. */
export interface Arity {
  readonly levels: number;
  readonly qualities?: number;
}

export const isQuality = (word: string): boolean => word.startsWith("@");

export const isPolymorphic = ({ levels, qualities = 0 }: Arity): boolean => levels + qualities > 0;

/** The instance that a declaration has within itself. */
export function ownInstance({ levels, qualities = 0 }: Arity): string[] {
  const bound = (prefix: string, length: number): string[] => Array.from({ length }, (_, index) => `${prefix}Var(${index})`);
  return [...bound("", levels), ...bound("@", qualities)];
}

/** A sort's variable quality, if it has one, and the rest of its text. */
export function splitSort(sort: string): { readonly quality: Quality | undefined; readonly level: string } {
  const bar = isQuality(sort) ? sort.indexOf("|") : -1;
  return { quality: bar < 0 ? undefined : sort.slice(0, bar), level: sort.slice(bar + 1) };
}

/** The numeral of `SProp`, once levels are numerals. `Prop` is 0 and `Set` is 1. */
export const STRICT_SORT = -1;
