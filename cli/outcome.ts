/** Runs an operation for a command: shows its progress, prints its diagnostics and its summary, and sets the exit status. */
import { join } from "node:path";
import { exitStatus, type Problem, type Progress, type Report, type TargetOptions } from "../pipeline/api.ts";
import { progressDisplay } from "./progress.ts";

export interface Flags {
  readonly quiet?: boolean;
  readonly report?: string;
}

/** One failure may cost thousands of declarations. The report has them all. */
const MOST_SHOWN = { error: 200, warning: 20 };

/** Names and file names are the user's text, and must not steer the terminal. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function diagnostic({ file, line, column, severity, message, target }: Problem): string {
  return harmless(`${file}:${line}:${column}: ${severity}: ${target === undefined ? "" : `[${target}] `}${message}\n`);
}

export function counts(declarations: Report["declarations"]): string {
  const outcomes = (["ok", "axiomatised", "skipped", "failed"] as const).filter(
    (outcome) => outcome === "ok" || declarations[outcome] > 0,
  );
  const parts = outcomes.map((outcome) => `${declarations[outcome]} ${outcome}`).join(", ");
  const total = `${declarations.total} ${declarations.total === 1 ? "declaration" : "declarations"}`;
  return `${total}: ${parts}`;
}

export function summary({ declarations, units }: Report): string {
  return `${counts(declarations)} (units: ${units.built} built, ${units.cached} cached)\n`;
}

/** `whole` says where all of them are. */
export function printProblems(all: readonly Problem[], quiet: boolean, whole: string): void {
  for (const severity of quiet ? (["error"] as const) : (["warning", "error"] as const)) {
    const problems = all.filter((problem) => problem.severity === severity);
    process.stderr.write(problems.slice(0, MOST_SHOWN[severity]).map(diagnostic).join(""));
    const hidden = problems.length - MOST_SHOWN[severity];
    if (hidden > 0) process.stderr.write(`… and ${hidden} more ${severity}s; ${whole} lists them all\n`);
  }
}

export function writtenPackages({ to, out, quiet }: TargetOptions & Flags): string[] {
  return quiet ? [] : [...new Set(to)].map((target) => `wrote ${join(out, target)}`);
}

export interface Performed {
  readonly report: Report;
  /** Lines for stdout. */
  readonly results: readonly string[];
  /** Stdout, unless the results must stand alone there. */
  readonly summaryTo?: NodeJS.WriteStream;
}

export async function perform(
  flags: Flags,
  operation: (onProgress: (progress: Progress) => void) => Promise<Performed>,
): Promise<void> {
  const display = flags.quiet ? undefined : progressDisplay(process.stderr);
  const {
    report,
    results,
    summaryTo = process.stdout,
  } = await operation((progress) => display?.update(progress)).finally(() => display?.close());
  printProblems(report.problems, flags.quiet === true, flags.report ?? "--report <file>");
  if (!flags.quiet) process.stderr.write((report.trust ?? []).map((line) => `note: ${line}\n`).join(""));
  const fragments = Object.values(report.fragments ?? {});
  for (const fragment of flags.quiet ? [] : [...new Set(fragments)].sort())
    process.stdout.write(`theorems in the ${fragment} fragment: ${fragments.filter((each) => each === fragment).length}\n`);
  process.stdout.write(results.map((line) => `${line}\n`).join(""));
  if (!flags.quiet) summaryTo.write(summary(report));
  process.exitCode = exitStatus(report);
}
