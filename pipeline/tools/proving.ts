/** `--prover`: gives the obligations and the conjecture of each erased problem to provers, and says what follows of the source. */

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pLimit from "p-limit";
import { reachable } from "../../graph/order.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { dholManifest } from "../../logics/dhol/manifest.ts";
import { CONJECTURE, OBLIGATION, PARTIAL } from "../../logics/dhol/syntax.ts";
import { writePackage } from "../files/output.ts";
import type { ProblemStatus } from "../ledger/report.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import { logicOf } from "../registry.ts";
import { exportLibrary } from "../steps/exporting.ts";
import type { Level } from "../steps/levels.ts";
import { moduleNames } from "../steps/module-names.ts";
import { exporterNamed } from "../validation.ts";
import { isProved, isRefuted, type Prover, statusOf } from "./provers.ts";

export interface Proving {
  readonly provers: readonly Prover[];
  readonly seconds: number;
  readonly jobs: number;
}

/** An obligation that is proved loses its warning, and one that is refuted fails. */
export async function proveLibrary(level: Level, proving: Proving): Promise<ProblemStatus[]> {
  const { checking, verdicts } = level;
  const exporter = await exporterNamed("tptp").load();
  const { files } = await exportLibrary(level, verdicts, exporter, {
    packageName: "",
    sharing: false,
    translated: true,
    forProver: true,
  });
  const folder = await mkdtemp(join(tmpdir(), "proofmill-problems-"));
  try {
    await writePackage(folder, files);
    const paths = new Set(files.map(({ path }) => path));
    const attempts = { level, paths, ask: askerFor(level, folder, proving), settled: new Set<DeclarationId>() };
    const names = moduleNames(checking.modules, exporter);
    const statuses = await Promise.all(checking.modules.map((module) => judgeProblem(attempts, module, names.get(module)!)));
    const open = verdicts.warnings.filter(({ declaration }) => !attempts.settled.has(declaration));
    verdicts.warnings.splice(0, verdicts.warnings.length, ...open);
    return statuses;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** A file for the provers. A countermodel of one that `isPartial` refutes nothing, since the file lacks some of the problem. */
interface Goal {
  readonly path: string;
  readonly isPartial: boolean;
  readonly hasConjecture: boolean;
}

/** What the work on all problems of a library shares. */
interface Attempts {
  readonly level: Level;
  /** Of the files that the exporter has written. */
  readonly paths: ReadonlySet<string>;
  /** Gives the SZS status of a goal. */
  ask(goal: Goal): Promise<string>;
  /** The obligations that have been proved or refuted so far. */
  readonly settled: Set<DeclarationId>;
}

type Obligation = ProblemStatus["obligations"][number];

/** The provers are tried in turn, until one proves or refutes the goal. */
function askerFor({ checking }: Level, folder: string, { provers, seconds, jobs }: Proving): Attempts["ask"] {
  const limit = pLimit(jobs);
  const tryProvers = async ({ path, isPartial, hasConjecture }: Goal): Promise<string> => {
    let status = "";
    for (const prover of provers) {
      status = await statusOf(prover, join(folder, path), seconds, hasConjecture);
      if (isRefuted(status) && isPartial) status = "GaveUp";
      if (isProved(status) || isRefuted(status)) break;
    }
    return status;
  };
  return async (goal) => {
    const [status] = await checking.scheduler.runAll("prove", [{ subject: goal.path, weight: 0 }], () => limit(tryProvers, goal));
    return status!;
  };
}

/** `name` is that of the problem's file, without its extension. */
async function judgeProblem(attempts: Attempts, module: Module, name: string): Promise<ProblemStatus> {
  const { level, paths, ask } = attempts;
  const { verdicts } = level;
  const { entries, offset, record } = module;
  const isPartial = entries.some((entry) => entry.kind === "directive" && entry.name === PARTIAL);
  const ids = entries.flatMap(({ marks }, position) =>
    marks.includes(OBLIGATION) && verdicts.isWritten(offset + position) ? offset + position : [],
  );
  const obligations = await Promise.all(
    ids.map((id, index) => judgeObligation(attempts, id, `${name}.obligations/${index + 1}`, isPartial)),
  );
  const sources = sourcesOf(level, module);
  // A declaration that was not read may be what the types lack.
  const isIllTyped =
    !sources.some(hasFault) &&
    entries.some((_, position) => verdicts.given.get(offset + position)?.message.startsWith("ill-typed"));
  const isFaulty = [{ level, module }, ...sources].some(hasFault);
  const isWellTyped = !isFaulty && obligations.every(({ discharged }) => discharged);
  const typing = isIllTyped ? "ill-typed" : isWellTyped ? "well-typed" : "open";
  const hasConjecture = entries.some(({ marks }) => marks.includes(CONJECTURE) && !marks.includes(OBLIGATION));
  const path = `${name}.p`;
  const erasure = isFaulty || !paths.has(path) ? undefined : await ask({ path, isPartial, hasConjecture });
  const isSettled = typing === "well-typed" && !sources.some(lacksConjecture);
  const status = isIllTyped ? "TypeError" : erasure === undefined ? "InputError" : isSettled ? erasure : "Unknown";
  return { problem: moduleNameOf(record.uri), file: record.file, typing, status, ...(erasure && { erasure }), obligations };
}

/** The file `<stem>.p` has the axioms that come before the obligation. `<stem>.later.p`, if there is one, has the later ones too. */
async function judgeObligation(
  { level, paths, ask, settled }: Attempts,
  id: DeclarationId,
  stem: string,
  isPartial: boolean,
): Promise<Obligation> {
  const { given, warnings } = level.verdicts;
  const { message } = warnings.find(({ declaration }) => declaration === id)!;
  const status = await ask({ path: `${stem}.p`, isPartial, hasConjecture: true });
  const laterGoal = { path: `${stem}.later.p`, isPartial, hasConjecture: true };
  const later = isProved(status) || !paths.has(laterGoal.path) ? status : await ask(laterGoal);
  const isFalse = isRefuted(status) && isRefuted(later);
  const needsLaterAxiom = !isProved(status) && isProved(later);
  if (isProved(status) || isFalse) settled.add(id);
  if (isFalse)
    given.set(id, { outcome: "failed", message: `ill-typed: ${message.replace("is open", "has a countermodel")}`, kept: false });
  if (needsLaterAxiom) {
    for (const [at, warning] of warnings.entries())
      if (warning.declaration === id)
        warnings[at] = {
          ...warning,
          message: warning.message.replace("is open", "is open, though a later axiom would close it"),
        };
  }
  return {
    status: isFalse || !isRefuted(status) ? status : "GaveUp",
    discharged: isProved(status),
    ...(needsLaterAxiom && { needsLaterAxiom }),
  };
}

interface Located {
  readonly level: Level;
  readonly module: Module;
}

/** What a problem has been made of, at each earlier stage in TPTP or DHOL: its file, and all that this includes at any depth. */
function sourcesOf({ below }: Level, { record }: Module): Located[] {
  const lower = below?.level.verdicts.library.module(record.origin ?? record.uri);
  if (below === undefined || lower === undefined || logicOf(lower.imported.meta) !== dholManifest) return [];
  const modules = [...reachable([lower], ({ includes }) => includes.values()).keys()];
  return modules.flatMap((module) => [{ level: below.level, module }, ...sourcesOf(below.level, module)]);
}

function hasFault({ level, module }: Located): boolean {
  return module.entries.some((_, position) => level.verdicts.given.has(module.offset + position));
}

/** Whether `--only` has left out a conjecture. What holds of the others does not hold of the problem. */
function lacksConjecture({ level, module }: Located): boolean {
  return module.entries.some(
    ({ marks }, position) => marks.includes(CONJECTURE) && !level.verdicts.isWritten(module.offset + position),
  );
}
