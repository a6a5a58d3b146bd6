/** The report: each source declaration counted once, by its worst outcome over all targets, and every problem with its place. */

import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Place } from "../../graph/problem.ts";
import { PART } from "../../graph/theory.ts";
import { compareText } from "../../graph/uri.ts";
import type { DeclarationId } from "../library/module.ts";
import { GRAVITY, type Verdict, type Verdicts } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";

export interface Report {
  readonly version: 1;
  /** Units of work that were run, and that the store had already. */
  readonly units: { readonly built: number; readonly cached: number };
  /** Constants, rules, views, structures and assignments. The four outcomes add up to `total`. */
  readonly declarations: { readonly total: number } & Readonly<Record<Outcome, number>>;
  readonly problems: readonly Problem[];
  /** What the stages of this run take on trust, if anything. */
  readonly trust?: readonly string[];
  /** With the stage `ecumenical`: for the URI of each theorem, the fragment that it needs. */
  readonly fragments?: Readonly<Record<string, string>>;
  /** With a prover, one for each TPTP problem. */
  readonly statuses?: readonly ProblemStatus[];
}

export interface ProblemStatus {
  readonly problem: string;
  readonly file: string;
  readonly typing: "well-typed" | "ill-typed" | "open";
  /** In the words of SZS. It is that of the erasure only if the problem is well typed. */
  readonly status: string;
  /** What the prover has said of the erased conjecture, if it was asked. */
  readonly erasure?: string;
  readonly obligations: readonly { readonly status: string; readonly discharged: boolean; readonly needsLaterAxiom?: true }[];
}

/** `axiomatised`: the statement was written but its proof was not. `skipped`: it needs something that failed. */
export type Outcome = "ok" | "axiomatised" | "skipped" | "failed";

export interface Problem {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The URI of a counted declaration, if the problem is with one. */
  readonly declaration?: string;
  /** What the problem has made of that declaration, unless it is still `ok`. */
  readonly outcome?: Exclude<Outcome, "ok">;
  /** The target format, if the problem concerns only that. */
  readonly target?: string;
  /** The URI of a constant whose proof failed, and on which this declaration rests. */
  readonly restsOn?: string;
  /** The cause is a bug in proofmill. */
  readonly internal?: true;
}

/** `common` holds the verdicts that all targets share, and each of `targets` a fork of it. */
export function buildReport(units: Report["units"], common: Verdicts, targets: ReadonlyMap<string, Verdicts>): Report {
  const { library, selected } = common;
  const problems: Problem[] = [];
  const add = (
    id: DeclarationId,
    severity: Problem["severity"],
    text: string,
    place: Place | undefined,
    more: Partial<Problem>,
  ): void => {
    const entry = library.entry(id);
    const { line, column } = place ?? entry;
    const counted = library.isCounted(id);
    const subject =
      entry.kind === "rule" || entry.kind === "view" || entry.name !== ""
        ? `${library.describe(id).replace(/ on line \d+$/, "")}: `
        : "";
    const { file } = library.moduleOf(id).record;
    problems.push({
      severity,
      message: (counted || entry.kind === "structure" || entry.kind === "constant" ? subject : "") + text,
      file,
      line,
      column,
      ...(counted && { declaration: library.uriOf(id) }),
      ...more,
    });
  };
  for (const { file, content } of library.unreadable) {
    if (!("fault" in content)) continue;
    const { message, place, internal } = content.fault;
    problems.push({
      severity: "error",
      message,
      file,
      line: place?.line ?? 1,
      column: place?.column ?? 1,
      ...(internal && { internal }),
    });
  }

  const given = withParts(common);
  const shared = new Set<string>();
  const worst = new Map<DeclarationId, number>();
  for (const [target, verdicts] of [[undefined, common] as const, ...targets]) {
    const scope = target === undefined ? {} : { target };
    for (const [id, verdict] of target === undefined ? given : withParts(verdicts)) {
      if (target !== undefined && given.get(id)?.message === verdict.message) continue;
      const { outcome, place, internal } = verdict;
      const counted = library.isCounted(id);
      if (counted) worst.set(id, Math.max(worst.get(id) ?? 0, GRAVITY.indexOf(outcome)));
      const more = { ...(counted && { outcome }), ...scope, ...(internal && { internal }) };
      add(id, outcome === "skipped" ? "warning" : "error", wording(verdict), place, more);
    }
    for (const { declaration, message, place } of verdicts.warnings) {
      const key = `${declaration} ${message}`;
      if (verdicts.isWritten(declaration) && !shared.has(key)) add(declaration, "warning", message, place, scope);
      if (target === undefined) shared.add(key);
    }
  }
  for (const [id, proof] of dependantsOfFailedProofs(common, given)) {
    if (!library.isCounted(id)) continue;
    const message = `it rests on ${library.describe(proof, library.moduleOf(id))}, which is kept without its proof`;
    add(id, "warning", message, undefined, { restsOn: library.uriOf(proof) });
  }

  let total = 0;
  for (let id = 0; id < library.size; id++) if (selected[id] === 1 && library.isCounted(id)) total++;
  const counts = { ok: total - worst.size, axiomatised: 0, skipped: 0, failed: 0 };
  for (const gravity of worst.values()) counts[GRAVITY[gravity]!]++;
  problems.sort((left, right) => compareText(left.file, right.file) || left.line - right.line || left.column - right.column);
  return { version: 1, units: { ...units }, declarations: { total, ...counts }, problems };
}

/** The verdicts, with that of each part of a proof passed on to what mentions it. A part that some proof answers for is left out. */
function withParts(verdicts: Verdicts): Verdicts["given"] {
  const { library } = verdicts;
  const given = new Map(verdicts.given);
  const isFaultyPart = (id: DeclarationId): boolean => given.get(id)?.kept === true && library.entry(id).marks.includes(PART);
  const first = [...given.keys()].filter(isFaultyPart).reduce((least, id) => Math.min(least, id), library.size);
  const answered = new Set<DeclarationId>();
  for (let id = first + 1; id < library.size; id++) {
    const part = given.has(id) || !verdicts.isWritten(id) ? undefined : library.mentions(id).find(isFaultyPart);
    if (part === undefined) continue;
    const verdict = given.get(part)!;
    const place = verdicts.given.has(part) ? `in ${library.describe(part, library.moduleOf(id))}, a part of its proof, ` : "";
    given.set(id, { ...verdict, message: place + verdict.message });
    answered.add(part);
  }
  for (const part of answered) given.delete(part);
  return given;
}

function wording({ outcome, message }: Verdict): string {
  return outcome === "skipped"
    ? `skipped, as ${message}`
    : outcome === "axiomatised"
      ? `written as an axiom, as ${message}`
      : message;
}

/** Each declaration that is `ok` but mentions, directly or not, one that is kept without its proof; and the first such one. */
function dependantsOfFailedProofs(verdicts: Verdicts, given: Verdicts["given"]): Map<DeclarationId, DeclarationId> {
  const { library } = verdicts;
  const dependants = new Map<DeclarationId, DeclarationId>();
  let first = library.size;
  for (const [id, { kept }] of given) if (kept) first = Math.min(first, id);
  for (let id = first + 1; id < library.size; id++) {
    if (given.has(id) || !verdicts.isWritten(id) || !(library.isCounted(id) || library.entry(id).kind === "constant")) continue;
    const proof = library
      .uses(id)
      .map((use) => (given.get(use)?.kept && library.entry(use).kind === "constant" ? use : dependants.get(use)))
      .find((use) => use !== undefined);
    if (proof !== undefined) dependants.set(id, proof);
  }
  return dependants;
}

/** The command line's exit status for a report: 0 if all is `ok`, 1 if something is not, 3 if the cause is a bug of ours. */
export function exitStatus({ declarations, problems }: Report): 0 | 1 | 3 {
  if (problems.some(({ internal }) => internal)) return 3;
  return declarations.ok < declarations.total || problems.some(({ severity }) => severity === "error") ? 1 : 0;
}

export async function saveReport(report: Report, path: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, `${JSON.stringify(report, undefined, 2)}\n`);
  } catch (error) {
    throw new UsageError(`the report cannot be written to ${path}: ${(error as Error).message}`);
  }
}
