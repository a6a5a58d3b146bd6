/** A package's policy: which axioms it may rest on, and which of its failures are known. */

import { dottedName } from "../../graph/names.ts";
import { compareText } from "../../graph/uri.ts";
import { readUserText, statOf } from "../files/file-system.ts";
import { assumptionsOf } from "../ledger/assumptions.ts";
import type { Problem } from "../ledger/report.ts";
import { patternMeans } from "../library/user-names.ts";
import { GRAVITY } from "../library/verdicts.ts";
import type { Level } from "../steps/levels.ts";
import { isFailure } from "./reports.ts";

/** An axiom or an oracle that the package's own files declare or rest on. */
export interface Assumed extends Pick<Problem, "file" | "line" | "column"> {
  readonly uri: string;
  readonly kind: string;
  readonly users: number;
  readonly firstUser?: string;
}

/** `inputs` are the identities of the package's own files. */
export async function assumedBy(source: Level, inputs: ReadonlySet<string>): Promise<Assumed[]> {
  const { level, kinds, setOf, sets } = await assumptionsOf(source);
  const { library, selected } = level.verdicts;
  const bySet = new Map<number, number[]>();
  for (const { record, offset, entries } of library.modules) {
    const isOwn = inputs.has(record.identity) || (record.origin !== undefined && record.origin !== record.uri);
    for (let id = offset; isOwn && id < offset + entries.length; id++)
      if (selected[id] === 1 && library.isCounted(id))
        (bySet.get(setOf[id]!) ?? bySet.set(setOf[id]!, []).get(setOf[id]!)!).push(id);
  }
  const uses = new Map<number, { users: number; first: number | undefined }>();
  for (const [set, ids] of bySet) {
    for (const axiom of sets[set]!) {
      const { users = 0, first } = uses.get(axiom) ?? {};
      uses.set(axiom, {
        users: users + ids.length - Number(setOf[axiom] === set && ids[0] === axiom),
        first: first ?? ids.find((id) => id !== axiom),
      });
    }
  }
  return [...uses].map(([id, { users, first }]) => {
    const [{ line, column }, { file }] = [library.entry(id), library.moduleOf(id).record];
    return {
      uri: library.uriOf(id),
      kind: kinds.get(id)!,
      file,
      line,
      column,
      users,
      ...(first !== undefined && { firstUser: library.uriOf(first) }),
    };
  });
}

export function violations(assumed: readonly Assumed[], allowed: readonly string[]): Problem[] {
  const isAllowed = (uri: string): boolean => allowed.some((pattern) => patternMeans(pattern, uri));
  return assumed
    .filter(({ uri }) => !isAllowed(uri))
    .map(({ uri, kind, users, firstUser, ...place }) => ({
      severity: "error",
      message: `the ${kind} ${dottedName(uri)} is not among the allowed axioms${firstUser === undefined ? "" : `; ${users} rest on it, such as ${dottedName(firstUser)}`}`,
      ...place,
      declaration: uri,
    }));
}

/** For each failure, how grave it is. */
export type Failures = ReadonlyMap<string, string>;
const RANKS: readonly string[] = [...GRAVITY, "error"];

/** A failure is known by its declaration. Without one, it is known by its file, as `name` spells that, and the start of its message. */
export function keyOf({ declaration, file, message }: Problem, name: (file: string) => string): string {
  return (
    declaration?.replace(/rule@\d+$/, "rule") ??
    `${name(file)}: ${message.split(/[;\n]|: (?=\S*[/\\])/)[0]!.replace(/line \d+/g, "line")}`.replace(/\s+/g, " ").trim()
  );
}

export function failuresOf(problems: readonly Problem[], name: (file: string) => string): Failures {
  const failures = new Map<string, string>();
  for (const problem of problems.filter(isFailure)) {
    const [key, rank] = [keyOf(problem, name), problem.outcome ?? "error"];
    if (RANKS.indexOf(rank) > RANKS.indexOf(failures.get(key) ?? "ok")) failures.set(key, rank);
  }
  return failures;
}

export function isKnown(baseline: Failures, problem: Problem, name: (file: string) => string): boolean {
  return (
    !problem.internal && RANKS.indexOf(problem.outcome ?? "error") <= RANKS.indexOf(baseline.get(keyOf(problem, name)) ?? "ok")
  );
}

/** A file that is not there yet is empty. A line without an outcome allows any. */
export function readBaseline(file: string): Failures {
  const lines =
    statOf(file) === undefined
      ? []
      : readUserText(file, 1 << 28)
          .split(/[\r\n]+/)
          .map((line) => line.trim());
  return new Map(
    lines
      .filter((line) => line !== "" && !line.startsWith("#"))
      .map((line) => {
        const [, rank = "error", key] = /^(?:(axiomatised|skipped|failed|error)\s+)?(.*)$/s.exec(line)!;
        return [key!, rank];
      }),
  );
}

export function baselineText(failures: Failures): string {
  const lines = [...failures].sort(([left], [right]) => compareText(left, right)).map(([key, rank]) => `${rank}\t${key}\n`);
  return `# Known failures. Only one that is not here, or is worse than here, fails the run.\n${lines.join("")}`;
}
