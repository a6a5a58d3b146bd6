/** A package's policy: which axioms it may rest on, and which of its failures are known. */

import type { AssumptionKind } from "../../graph/assumptions.ts";
import { dottedName } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import { compareText } from "../../graph/uri.ts";
import { readUserText, statOf } from "../files/file-system.ts";
import type { Assumption, Problem } from "../ledger/report.ts";
import type { RunLedger } from "../ledger/reporting.ts";
import { accountsOf, countedIn, placeOf } from "../ledger/reporting.ts";
import type { Reliance } from "../ledger/summary.ts";
import { groupsOf } from "../ledger/summary.ts";
import type { DeclarationId } from "../library/module.ts";
import { patternMeans } from "../library/user-names.ts";
import { GRAVITY } from "../library/verdicts.ts";
import { logicOf } from "../registry.ts";
import { isFailure } from "./reports.ts";

/** An assumption that the package's own files declare or rest on, in the source or in one of its outputs. */
export interface Assumed extends Assumption {
  /** How many others of the package's declarations rest on it, and the first of those. */
  readonly users: number;
  readonly firstUser?: string;
  /** Some rest on more assumptions than a summary names, so `users` may be too low. */
  readonly mayHaveMore: boolean;
}

/** `inputs` are the identities of the package's own files. */
export function assumedBy(run: RunLedger, inputs: ReadonlySet<string>): Assumed[] {
  const { library } = run;
  const inputModules = library.modules.filter(({ record }) => inputs.has(record.identity));
  const ownModules = reachable(inputModules, ({ imported, includes }) =>
    logicOf(imported.meta).assembles ? includes.values() : [],
  );
  const own = countedIn(run).filter((id) => ownModules.has(library.moduleOf(id)));
  return accountsOf(run).flatMap(({ account, target }) => {
    const { users, mayHaveMore } = usesIn(groupsOf(account.summary(), own));
    // Unless a summary is cut short, the summaries name them all, and the library below need not be walked.
    const ids = mayHaveMore ? run.ledger.behind(own).filter((id) => account.introduces(id)) : [...users.keys()];
    return ids
      .sort((left, right) => left - right)
      .map((id) => {
        const { count = 0, first } = users.get(id) ?? {};
        const firstUser = first === undefined ? {} : { firstUser: library.uriOf(first) };
        const kind = account.kindOf(id)!;
        return { ...placeOf(library, id), kind, ...(target && { target }), users: count, ...firstUser, mayHaveMore };
      });
  });
}

interface Users {
  readonly count: number;
  readonly first: DeclarationId | undefined;
}

function usesIn(groups: ReadonlyMap<Reliance, readonly DeclarationId[]>): {
  users: Map<DeclarationId, Users>;
  mayHaveMore: boolean;
} {
  const users = new Map<DeclarationId, Users>();
  for (const [{ assumptions }, ids] of groups) {
    const members = new Set(ids);
    for (const assumption of assumptions) {
      const { count = 0, first } = users.get(assumption) ?? {};
      const others = ids.length - Number(members.has(assumption));
      users.set(assumption, { count: count + others, first: first ?? ids.find((id) => id !== assumption) });
    }
  }
  return { users, mayHaveMore: [...groups.keys()].some(({ isCut }) => isCut) };
}

const NOUNS: Readonly<Record<AssumptionKind, string>> = {
  unchecked: "unchecked declaration",
  admitted: "admitted statement",
  oracle: "oracle",
  axiom: "axiom",
  unproved: "unproved statement",
  sealed: "sealed constant",
  primitive: "primitive",
};

/** An error for each assumption, of whatever kind, that none of the names `allowed` means. */
export function violations(assumed: readonly Assumed[], allowed: readonly string[]): Problem[] {
  const forbidden = assumed.filter(({ declaration }) => !allowed.some((pattern) => patternMeans(pattern, declaration)));
  return forbidden.map(({ kind, users, firstUser, mayHaveMore, ...rest }) => {
    const use =
      firstUser === undefined ? "" : `; ${mayHaveMore ? "at least " : ""}${users} rest on it, such as ${dottedName(firstUser)}`;
    const message = `the ${NOUNS[kind]} ${dottedName(rest.declaration)} is not among the allowed axioms${use}`;
    return { severity: "error", message, ...rest, assumption: kind };
  });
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
    const key = keyOf(problem, name);
    const rank = problem.outcome ?? "error";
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
