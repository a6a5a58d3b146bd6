/** Finds the compiled file of each library that is to be traced and of all that it needs, without loading any. */

import { components } from "../../../graph/order.ts";
import { compareText } from "../../../graph/uri.ts";
import { hashOf } from "../../../stores/store.ts";
import { hashFile } from "../../files/file-hash.ts";
import { statOf } from "../../files/file-system.ts";
import { giveOrders, type Setting } from "./tracer-process.ts";

export interface Compiled {
  /** The path of its `.vo` file, without that ending. */
  readonly stem: string;
  readonly bytes: number;
  /** Itself, and all that it requires, directly or not. */
  readonly closure: ReadonlySet<string>;
  /** Those that it requires and that no other of them brings along. */
  readonly requires: readonly string[];
  /** That of its compiled file and of all that it requires. */
  readonly hash: string;
}

export interface Survey {
  /** Each comes after those that it requires. */
  readonly compiled: ReadonlyMap<string, Compiled>;
  /** Why each of the others cannot be loaded. */
  readonly failures: Map<string, string>;
}

export const forWantOf = (library: string, cause: string): string => `it requires ${library}, which cannot be loaded: ${cause}`;

export async function surveyLibraries(setting: Setting, wanted: readonly string[]): Promise<Survey> {
  const found = new Map<string, { readonly file: string; readonly requires: readonly string[] }>();
  const failures = new Map<string, string>();
  const named = (): string[] => [...new Set([...wanted, ...[...found.values()].flatMap(({ requires }) => requires)])];
  const isOpen = (library: string): boolean => !found.has(library) && !failures.has(library);
  // A damaged file may kill the process, which is then started again for the rest.
  for (let open = named(); open.length > 0; open = named().filter(isOpen)) {
    await giveOrders(
      setting,
      open.map((library) => `survey ${library}`),
      (answer) => {
        if ("library" in answer) found.set(answer.library, answer);
        else if ("failed" in answer) failures.set(answer.failed, answer.cause);
      },
    );
  }

  const compiled = new Map<string, Compiled>();
  const causes = new Map([...failures].map(([library, cause]) => [library, forWantOf(library, cause)]));
  for (const group of components(named().sort(compareText), (library) => found.get(library)?.requires ?? [])) {
    for (const library of group.filter((each) => !failures.has(each))) {
      const { file, requires: all } = found.get(library)!;
      const lacking = all.find((needed) => !compiled.has(needed));
      if (lacking === undefined) compiled.set(library, await described(library, file, all, compiled));
      else {
        const cause = causes.get(lacking) ?? `it and ${lacking} require each other, so one of them is out of date`;
        failures.set(library, cause);
        causes.set(library, cause);
      }
    }
  }
  return { compiled, failures };
}

async function described(library: string, file: string, all: readonly string[], known: Survey["compiled"]): Promise<Compiled> {
  const closure = new Set([library]);
  const requires: string[] = [];
  for (const needed of all.toSorted((left, right) => known.get(right)!.closure.size - known.get(left)!.closure.size)) {
    if (closure.has(needed)) continue;
    requires.push(needed);
    for (const inner of known.get(needed)!.closure) closure.add(inner);
  }
  requires.sort(compareText);
  const hash = hashOf([await hashFile(file), ...requires.map((needed) => known.get(needed)!.hash)].join(" "));
  return { stem: file.replace(/\.vo$/, ""), bytes: statOf(file)?.size ?? 0, closure, requires, hash };
}
