/** Universe levels as numerals: 0 is Prop, 1 is Set, and each global level is the least number that its constraints allow. */
import { components, shortestPath } from "../../graph/order.ts";
import type { Constraint } from "../../logics/cic/declarations.ts";
import { isQuality, splitSort } from "../../logics/cic/instances.ts";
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
  ["SProp", 0],
  ["Prop", 0],
  ["Set", 1],
]);
/** Coq puts every global level above Set without saying so. */
const LEAST_GLOBAL = 2;

export function numeralOf(sort: string, known: Levels): number {
  const { quality } = splitSort(sort);
  if (quality !== undefined && rankOf(quality, known) !== TYPE_RANK) return 0;
  return Math.max(
    ...partsOf(sort).map(([level, plus]) => (plus > 0 ? Math.max(1, levelOf(level, known)) + plus : levelOf(level, known))),
  );
}

/** The numeral or the rank of a word in an instance. */
export const valueIn = (word: string, known: Levels): number => (isQuality(word) ? rankOf(word, known) : numeralOf(word, known));

function levelOf(level: string, known: Levels): number {
  return FIXED.get(level) ?? known(level) ?? LEAST_GLOBAL;
}

interface Edge<Source> {
  readonly to: string;
  readonly strict: boolean;
  readonly source: Source | undefined;
}

/** A cycle through a strict constraint is given with the source of that one, which is then passed over. */
export function solve<Source>(given: Iterable<readonly [Constraint, Source]>): {
  levels: Map<string, number>;
  cycles: [Source, string][];
} {
  const edges = new Map<string, Edge<Source>[]>([["Set", []]]);
  const add = (from: string, edge: Edge<Source>): void => {
    for (const level of [from, edge.to]) {
      if (edges.has(level)) continue;
      edges.set(level, []);
      edges.get("Set")!.push({ to: level, strict: false, source: undefined });
    }
    edges.get(from)!.push(edge);
  };
  for (const [[left, relation, right], source] of given) {
    if (FIXED.get(left) === 0 || FIXED.get(right) === 0) continue;
    add(left, { to: right, strict: relation === "<", source });
    if (relation === "=") add(right, { to: left, strict: false, source });
  }
  const successors = (level: string): string[] => edges.get(level)!.map(({ to }) => to);
  const [levels, cycles]: [Map<string, number>, [Source, string][]] = [new Map(), []];
  for (const component of components(edges.keys(), successors).reverse()) {
    const members = new Set(component);
    const value = members.has("Set")
      ? 1
      : component.reduce((most, level) => Math.max(most, levels.get(level) ?? 0), LEAST_GLOBAL);
    let reported = false;
    for (const level of component) {
      levels.set(level, value);
      for (const { to, strict, source } of edges.get(level)!) {
        if (!members.has(to)) levels.set(to, Math.max(levels.get(to) ?? 0, value + Number(strict)));
        else if (strict && !reported) {
          const back = shortestPath(to, level, (other) => successors(other).filter((next) => members.has(next)));
          cycles.push([source!, `${level} < ${back.join(" <= ")}`]);
          reported = true;
        }
      }
    }
  }
  return { levels, cycles };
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
