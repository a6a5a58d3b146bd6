/** Universe levels as numerals: -1 is SProp, 0 is Prop, 1 is Set, and each global level is the least number that its constraints allow. */
import { components, shortestPath } from "../../graph/order.ts";
import type { Constraint } from "../../logics/cic/declarations.ts";
import { isQuality, STRICT_SORT, splitSort } from "../../logics/cic/instances.ts";
import { rankOf, TYPE_RANK } from "./qualities.ts";

/** The numerals of the global levels and of the bound ones of the instance at hand; and likewise the ranks of qualities. */
export type Levels = (word: string) => number | undefined;

/** The levels of a sort, each with what is added to it. */
export function partsOf(sort: string): [level: string, plus: number][] {
  return splitSort(sort)
    .level.replace(/^max\((.*)\)$/, "$1")
    .split(", ")
    .map((part) => [part.replace(/\+\d+$/, ""), Number(/\+(\d+)$/.exec(part)?.[1] ?? 0)]);
}

const FIXED = new Map([
  ["SProp", STRICT_SORT],
  ["Prop", 0],
  ["Set", 1],
]);
/** Coq puts every global level above Set without saying so. */
export const LEAST_GLOBAL = 2;
/** What the name of a level starts with that stands for a bound or a private one. Such a level may be Set. */
export const LOCAL = "local ";

export function numeralOf(sort: string, known: Levels): number {
  const { quality } = splitSort(sort);
  if (quality !== undefined && rankOf(quality, known) !== TYPE_RANK) return rankOf(quality, known) === 0 ? STRICT_SORT : 0;
  return Math.max(
    ...partsOf(sort).map(([level, plus]) => (plus > 0 ? Math.max(1, levelOf(level, known)) + plus : levelOf(level, known))),
  );
}

/** The numeral or the rank of a word in an instance. */
export const valueIn = (word: string, known: Levels): number => (isQuality(word) ? rankOf(word, known) : numeralOf(word, known));

export const isPropositional = (level: string): boolean => level === "Prop" || level === "SProp";

export function levelOf(level: string, known: Levels): number {
  return FIXED.get(level) ?? known(level) ?? LEAST_GLOBAL;
}

interface Edge<Source> {
  readonly to: string;
  readonly strict: boolean;
  /** The position of its constraint among those given, or -1 for an edge from Set. */
  readonly position: number;
  readonly source: Source | undefined;
}

export interface Solution<Source> {
  readonly levels: Map<string, number>;
  /** Each cycle through a strict constraint, with the source of that one, which is then passed over. */
  readonly cycles: [Source, string][];
  /** For a level that lies higher than it would alone: the source of the last constraint that it takes to get it so high. */
  readonly causes: Map<string, Source>;
}

export function solve<Source>(given: Iterable<readonly [Constraint, Source]>): Solution<Source> {
  const edges = edgesOf(given);
  const successors = (level: string): string[] => edges.get(level)!.map(({ to }) => to);
  const { levels, cycles, causes }: Solution<Source> = { levels: new Map(), cycles: [], causes: new Map() };
  /** The greatest lower bound of each level so far, with the last edge of the earliest path that gives it. */
  const bounds = new Map<string, { readonly value: number; readonly last?: Edge<Source> | undefined }>();
  const raise = (level: string, value: number, last: Edge<Source> | undefined): void => {
    const known = bounds.get(level) ?? { value: 0 };
    if (value > known.value || (value === known.value && positionOf(last) < positionOf(known.last)))
      bounds.set(level, { value, last });
  };
  for (const component of components(edges.keys(), successors).reverse()) {
    const members = new Set(component);
    for (const level of component) raise(level, level.startsWith(LOCAL) ? 1 : LEAST_GLOBAL, undefined);
    const highest = component.map((level) => bounds.get(level)!).reduce((best, next) => (next.value > best.value ? next : best));
    const value = members.has("Set") ? 1 : highest.value;
    // A level that is only as high as its equals owes that to the constraints between them too.
    const joining = component
      .flatMap((level) => edges.get(level)!.filter(({ to }) => members.has(to)))
      .reduce<Edge<Source> | undefined>(later, highest.last);
    let isReported = false;
    for (const level of component) {
      const last = bounds.get(level)!.value === value ? bounds.get(level)!.last : joining;
      levels.set(level, value);
      if (last?.source !== undefined) causes.set(level, last.source);
      for (const edge of edges.get(level)!) {
        if (!members.has(edge.to)) raise(edge.to, value + Number(edge.strict), later(last, edge));
        else if (edge.strict && !isReported) {
          const back = shortestPath(edge.to, level, (other) => successors(other).filter((next) => members.has(next)));
          cycles.push([edge.source!, `${level} < ${back.join(" <= ")}`]);
          isReported = true;
        }
      }
    }
  }
  return { levels, cycles, causes };
}

const positionOf = (edge: Edge<unknown> | undefined): number => edge?.position ?? -1;

function later<Source>(first: Edge<Source> | undefined, second: Edge<Source> | undefined): Edge<Source> | undefined {
  return positionOf(second) > positionOf(first) ? second : first;
}

function edgesOf<Source>(given: Iterable<readonly [Constraint, Source]>): Map<string, Edge<Source>[]> {
  const edges = new Map<string, Edge<Source>[]>([["Set", []]]);
  const add = (from: string, edge: Edge<Source>): void => {
    for (const level of [from, edge.to]) {
      if (edges.has(level)) continue;
      edges.set(level, []);
      edges.get("Set")!.push({ to: level, strict: false, position: -1, source: undefined });
    }
    edges.get(from)!.push(edge);
  };
  let position = 0;
  for (const [[left, relation, right], source] of given) {
    if (isPropositional(left) || isPropositional(right)) continue;
    add(left, { to: right, strict: relation === "<", position, source });
    if (relation === "=") add(right, { to: left, strict: false, position, source });
    position++;
  }
  return edges;
}

/** Raises the levels that `free` names, from Set, until they meet their lower bounds. The others are `known`. */
export function leastAbove(constraints: readonly Constraint[], free: readonly string[], known: Levels): Map<string, number> {
  const values = new Map(free.map((level) => [level, 1]));
  const value = (level: string): number => values.get(level) ?? levelOf(level, known);
  const raise = (level: string, least: number): boolean =>
    values.has(level) && value(level) < least && values.set(level, least).size > 0;
  for (let [rounds, changed] = [0, true]; changed && rounds <= free.length; rounds++) {
    changed = false;
    for (const [left, relation, right] of constraints) {
      if (raise(right, value(left) + Number(relation === "<"))) changed = true;
      if (relation === "=" && raise(left, value(right))) changed = true;
    }
  }
  return values;
}
