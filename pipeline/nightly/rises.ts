/**
 * A stage may choose numbers for all linked packages together, as Coq's universes are. A later package can then raise one that an
 * earlier package's files hold. The manifest keeps the numbers, so that the next report can say which have risen.
 */

import { dottedName } from "../../graph/names.ts";
import { compareText, moduleNameOf } from "../../graph/uri.ts";
import type { Level } from "../steps/levels.ts";
import { entryOf, type Manifest } from "./manifest.ts";

export interface Rise {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** The module whose constraint has decided the new value, and its package. */
  readonly module: string;
  readonly package: string;
}

/** Those of one run. One that is not listed has the value `least`. */
export interface Numbers {
  readonly least: number;
  readonly raised: readonly (Omit<Rise, "from"> & {
    /** The manifest's name for the source that has the number, if its name tells. */
    readonly input?: string;
  })[];
}

/** Of the first stage on the way to one of `levels` that has any. `nameOf` gives the manifest's name for a file. */
export function numbersOf(levels: readonly Level[], nameOf: (file: string) => string): Numbers | undefined {
  const lineage = (level: Level): Level[] => (level.below === undefined ? [] : [...lineage(level.below.level), level]);
  const { numbers, below } = levels.flatMap(lineage).find((level) => (level.numbers?.raised.size ?? 0) > 0) ?? {};
  if (numbers === undefined) return undefined;
  const { library } = below!.level.verdicts;
  const files = new Map(library.modules.map(({ record }) => [dottedName(record.uri), record.file]));
  const raised = [...numbers.raised].map(([name, [to, by]]) => {
    const prefixes = [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index));
    const file = files.get(prefixes.findLast((prefix) => files.has(prefix)) ?? "");
    return { name, to, module: by, package: library.module(by)?.record.package ?? "", ...(file && { input: nameOf(file) }) };
  });
  return { least: numbers.least, raised: raised.sort((left, right) => compareText(left.name, right.name)) };
}

/** As the manifest has them. */
export const valuesOf = ({ raised }: Numbers): Record<string, number> =>
  Object.fromEntries(raised.map(({ name, to }) => [name, to]));

/** `runs` has the numbers of each run by its first package. A number of a source that the night before has not read is new, and no rise. */
export function risesSince(previous: Manifest | undefined, runs: ReadonlyMap<string, Numbers>): Rise[] {
  const inputs = new Set(Object.values(previous?.packages ?? {}).flatMap((entry) => Object.keys(entry.inputs)));
  const earlier = new Map(Object.entries(previous?.numbers ?? {}));
  return [...runs].flatMap(([first, { least, raised }]) => {
    if (!previous?.linked || entryOf(previous, first) === undefined) return [];
    const values = new Map(Object.entries(earlier.get(first) ?? {}));
    return raised.flatMap(({ name, input, ...rest }) => {
      const from = values.get(name) ?? least;
      return from < rest.to && (input === undefined || inputs.has(input)) ? [{ name, from, ...rest }] : [];
    });
  });
}

export function riseText({ name, from, to, module, package: home }: Rise): string {
  return `the universe ${name} has risen from ${from} to ${to}, because of the module ${moduleNameOf(module)} of ${home}`;
}
