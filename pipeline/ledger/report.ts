/** The report: each source declaration counted once, by its worst outcome over all targets, and every problem with its place. */

import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { AssumptionKind } from "../../graph/assumptions.ts";
import type { Outcome } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";

export interface Report {
  readonly version: 1;
  /** Units of work that were run, and that the store had already. */
  readonly units: { readonly built: number; readonly cached: number };
  /** Constants, rules, views, structures and assignments. The four outcomes add up to `total`. */
  readonly declarations: { readonly total: number } & Readonly<Record<Outcome, number>>;
  readonly problems: readonly Problem[];
  /** All that the declarations rest on, and which of them rest on what. */
  readonly assumptions: readonly Assumption[];
  readonly dependants: readonly Dependants[];
  /** What the stages of this run take on trust, if anything. */
  readonly trust?: readonly string[];
  /** With the stage `ecumenical`: for the URI of each theorem, the fragment that it needs. */
  readonly fragments?: Readonly<Record<string, string>>;
  /** With a prover, one for each TPTP problem. */
  readonly statuses?: readonly ProblemStatus[];
}

export interface Assumption extends Pick<Problem, "file" | "line" | "column"> {
  readonly declaration: string;
  readonly kind: AssumptionKind;
  /** It is an assumption only in the output for this format. */
  readonly target?: string;
}

/** Declarations that rest on the same assumptions. An assumption rests on itself. */
export interface Dependants {
  readonly declarations: readonly string[];
  readonly restOn: readonly string[];
  /** They rest on more than a summary names. */
  readonly more?: true;
  /** They rest on these in the output for this format, besides what they rest on in the source. */
  readonly target?: string;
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
  /** The kind of assumption that the problem has made of that declaration. */
  readonly assumption?: AssumptionKind;
  /** The URI of an assumption that is not `ok`, and on which this declaration rests. */
  readonly restsOn?: string;
  /** The cause is a bug in proofmill. */
  readonly internal?: true;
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
