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
import type { Module } from "../library/module.ts";
import { logicOf } from "../registry.ts";
import { exportLibrary, moduleNames } from "../steps/exporting.ts";
import type { Level } from "../steps/levels.ts";
import { exporterNamed } from "../validation.ts";
import { isProved, isRefuted, type Prover, statusOf } from "./provers.ts";

export interface Proving {
  readonly provers: readonly Prover[];
  readonly seconds: number;
  readonly jobs: number;
}

/** An obligation that is proved loses its warning, and one that is refuted fails. */
export async function proveLibrary(level: Level, { provers, seconds, jobs }: Proving): Promise<ProblemStatus[]> {
  const { checking, verdicts } = level;
  const exporter = await exporterNamed("tptp").load();
  const { files } = await exportLibrary(level, verdicts, exporter, {
    packageName: "",
    sharing: false,
    translated: true,
    forProver: true,
  });
  const names = moduleNames(checking.modules, exporter);
  const paths = new Set(files.map(({ path }) => path));
  const limit = pLimit(jobs);
  const folder = await mkdtemp(join(tmpdir(), "proofmill-problems-"));
  const settled = new Set<number>();

  const tryProvers = async (path: string, isPartial: boolean, hasConjecture: boolean): Promise<string> => {
    let status = "";
    for (const prover of provers) {
      status = await statusOf(prover, join(folder, path), seconds, hasConjecture);
      if (isRefuted(status) && isPartial) status = "GaveUp";
      if (isProved(status) || isRefuted(status)) break;
    }
    return status;
  };
  const ask = async (path: string, isPartial: boolean, hasConjecture = true): Promise<string> => {
    const work = [{ subject: path, weight: 0 }];
    return (await checking.scheduler.runAll("prove", work, () => limit(tryProvers, path, isPartial, hasConjecture)))[0]!;
  };

  const judge = async (module: Module): Promise<ProblemStatus> => {
    const { entries, offset, record } = module;
    const name = names.get(module)!;
    const isPartial = entries.some((entry) => entry.kind === "directive" && entry.name === PARTIAL);
    const goals = entries.flatMap(({ marks }, position) =>
      marks.includes(OBLIGATION) && verdicts.isWritten(offset + position) ? offset + position : [],
    );
    const obligations = await Promise.all(
      goals.map(async (id, index) => {
        const [stem, { message }] = [
          `${name}.obligations/${index + 1}`,
          verdicts.warnings.find(({ declaration }) => declaration === id)!,
        ];
        const status = await ask(`${stem}.p`, isPartial);
        const later = isProved(status) || !paths.has(`${stem}.later.p`) ? status : await ask(`${stem}.later.p`, isPartial);
        const isFalse = isRefuted(status) && isRefuted(later);
        if (isProved(status) || isFalse) settled.add(id);
        if (isFalse)
          verdicts.given.set(id, {
            outcome: "failed",
            message: `ill-typed: ${message.replace("is open", "has a countermodel")}`,
            kept: false,
          });
        return {
          status: isFalse || !isRefuted(status) ? status : "GaveUp",
          discharged: isProved(status),
          ...(!isProved(status) && isProved(later) && { needsLaterAxiom: true as const }),
          id,
        };
      }),
    );
    for (const [at, warning] of verdicts.warnings.entries())
      if (obligations.some(({ id, needsLaterAxiom }) => id === warning.declaration && needsLaterAxiom))
        verdicts.warnings[at] = {
          ...warning,
          message: warning.message.replace("is open", "is open, though a later axiom would close it"),
        };
    const sources = sourcesOf(level, module);
    // A declaration that was not read may be what the types lack.
    const isIllTyped =
      !sources.some(hasFault) &&
      entries.some((_, position) => verdicts.given.get(offset + position)?.message.startsWith("ill-typed"));
    const isFaulty = [{ level, module }, ...sources].some(hasFault);
    const typing = isIllTyped
      ? "ill-typed"
      : !isFaulty && obligations.every(({ status }) => isProved(status))
        ? "well-typed"
        : "open";
    const hasConjecture = entries.some(({ marks }) => marks.includes(CONJECTURE) && !marks.includes(OBLIGATION));
    const erasure = isFaulty || !paths.has(`${name}.p`) ? undefined : await ask(`${name}.p`, isPartial, hasConjecture);
    const isSettled = typing === "well-typed" && !sources.some(lacksConjecture);
    const status = isIllTyped ? "TypeError" : erasure === undefined ? "InputError" : isSettled ? erasure : "Unknown";
    const problem = moduleNameOf(record.uri);
    return {
      problem,
      file: record.file,
      typing,
      status,
      ...(erasure && { erasure }),
      obligations: obligations.map(({ id, ...rest }) => rest),
    };
  };

  try {
    await writePackage(folder, files);
    const statuses = await Promise.all(checking.modules.map(judge));
    verdicts.warnings.splice(
      0,
      verdicts.warnings.length,
      ...verdicts.warnings.filter(({ declaration }) => !settled.has(declaration)),
    );
    return statuses;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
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
