/** What the last run of a job has made of a library for one target, or in a check. The site reads these from the store. */

import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import type { Module } from "../library/module.ts";
import { GRAVITY } from "../library/verdicts.ts";
import type { Exported } from "../steps/exporting.ts";
import type { Outcome, Report } from "./report.ts";

export const CHECK = "check";

export interface Result {
  readonly package: string;
  readonly target: string;
  /** Each source module, with the hash of its content and the files that have come from it. */
  readonly modules: readonly (readonly [uri: string, content: string, paths: readonly string[]])[];
  readonly files: readonly (readonly [path: string, blobs: readonly Hash[]])[];
  /** The declarations that are not `ok`, each with its gravest problem; and those that have no counterpart. */
  readonly problems: readonly (readonly [uri: string, outcome: Outcome, message: string])[];
  readonly dropped: readonly (readonly [module: string, positions: readonly number[]])[];
}

export const contentOf = ({ imported }: Module): string => hashOf(imported.statements + imported.proofs).slice(0, 16);

export function resultOf(
  name: string,
  target: string,
  modules: readonly Module[],
  selected: Uint8Array,
  report: Report,
  exported?: Exported,
): Result {
  const problems = report.problems
    .filter((problem) => problem.outcome !== undefined && (problem.target ?? target) === target)
    .sort((left, right) => GRAVITY.indexOf(left.outcome!) - GRAVITY.indexOf(right.outcome!))
    .map(({ declaration, outcome, message }) => [declaration!, [declaration!, outcome!, message.slice(0, 300)]] as const);
  return {
    package: name,
    target,
    modules: modules.map((module) => [module.record.uri, contentOf(module), exported?.homes.get(module.record.uri) ?? []]),
    files: exported?.blobs ?? [],
    problems: [...new Map(problems).values()],
    dropped: modules
      .map(
        ({ record, entries, offset }) =>
          [record.uri, [...entries.keys()].filter((position) => selected[offset + position] === 0)] as const,
      )
      .filter(([, positions]) => positions.length > 0),
  };
}

interface ResultRecord {
  readonly kind: "result";
  readonly job: string;
  readonly blob: Hash;
}

export function saveResults(store: Store, job: string, results: readonly Result[]): Promise<void> {
  const blobs = new Map<Hash, Uint8Array>();
  const records = results.map((result) => {
    const bytes = Buffer.from(JSON.stringify(result));
    const value: ResultRecord = { kind: "result", job, blob: hashOf(bytes) };
    blobs.set(value.blob, bytes);
    return [
      `result ${job} ${result.target}`,
      { value, blobs: [value.blob, ...result.files.flatMap(([, parts]) => parts)] },
    ] as const;
  });
  return store.putRecords(new Map(records), blobs);
}

/** Those of `jobs`, or of all. */
export function savedResults(store: Store, jobs?: readonly string[]): Result[] {
  const records = store
    .keys("record")
    .map((key) => store.valueAt<ResultRecord>(key)!)
    .filter(({ kind, job }) => kind === "result" && (jobs?.includes(job) ?? true));
  return [...new Set(records.map(({ blob }) => blob))].sort().map((blob) => JSON.parse(store.blob(blob).toString()) as Result);
}
