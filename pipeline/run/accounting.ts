/** Writes the ledger of a run, once the last judge has spoken. */

import type { Basis } from "../ledger/basis.ts";
import { basisOf } from "../ledger/founding.ts";
import { Ledger } from "../ledger/ledger.ts";
import { sheetOf } from "../ledger/recording.ts";
import type { RunLedger } from "../ledger/reporting.ts";
import type { Sheet } from "../ledger/sheets.ts";
import { SOURCE, saveSheets } from "../ledger/sheets.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { isCheckedFirst } from "../library/vouchers.ts";
import { STAGES } from "../registry.ts";
import type { Level } from "../steps/levels.ts";
import { traceBack } from "../steps/levels.ts";
import type { Judged } from "./judging.ts";
import type { Loaded } from "./loading.ts";
import type { Plan } from "./plan.ts";
import { loadRoute } from "./route.ts";
import type { Router } from "./routing.ts";
import type { Target } from "./targets.ts";

/** It follows the stages that discharge assumptions, whether or not they are on a route. */
export async function foundLedger({ source }: Loaded, router: Router): Promise<Basis> {
  const logics = source.checking.modules.map(({ imported }) => imported.meta);
  const stages = STAGES.filter((stage) => stage.discharges && logics.some((logic) => logic in stage.logics));
  return basisOf(source, stages.length === 0 ? undefined : await router.reach(await loadRoute(stages)));
}

export interface Happened {
  readonly basis: Basis;
  /** The level on which the kernels that come first have run, if any has. */
  readonly first: Level | undefined;
  /** The level that was checked, or else the last one that all routes go through. */
  readonly common: Level;
  readonly targets: readonly Target[];
  readonly judged: Judged;
}

export interface Written extends RunLedger {
  readonly sheets: readonly Sheet[];
}

export async function writeLedger(
  loaded: Loaded,
  plan: Plan,
  { basis, first, common, targets, judged }: Happened,
): Promise<Written> {
  const { source, packageName } = loaded;
  const { library, selected } = source.verdicts;
  const run = { package: packageName, via: plan.via.map(({ name }) => name) };
  const commonVerdicts = traceBack(common, common.verdicts, source);
  const isTranslation = loaded.routes.check?.some(({ discharges, settles }) => !discharges && !settles) ?? false;
  const commonSheet = sheetOf(basis, source, { ...run, target: SOURCE, verdicts: commonVerdicts, level: common, isTranslation });
  const targetSheets = targets.map((target) => {
    const { exporter, level, exported } = target;
    const verdicts = worstOf(target.verdicts, commonVerdicts);
    return sheetOf(basis, source, {
      ...run,
      target: exporter.name,
      verdicts,
      level,
      exported,
      acceptances: judged.acceptances.get(target) ?? [],
    });
  });
  // That a translation of the library checks does not show that the library does.
  const isCheckOfSource = plan.steps.check && plan.via.every(({ optional }) => !optional);
  const firstSheets = first === undefined || isCheckOfSource ? [] : [firstSheet(basis, source, first, run)];
  const sheets = [...(isCheckOfSource ? [commonSheet] : firstSheets), ...targetSheets];
  await saveSheets(source.checking.scheduler.store, plan.job, sheets);

  const ledger = new Ledger(basis, sheets);
  const shared = { account: ledger.accountOf(commonSheet), warnings: commonVerdicts.warnings };
  const columns = targets.map(({ exporter, verdicts }, index) => ({
    target: exporter.name,
    account: ledger.accountOf(targetSheets[index]!),
    warnings: verdicts.warnings,
  }));
  return { ledger, sheets, library, selected, shared, targets: columns, complaints: judged.complaints };
}

/** What the kernels that come first have found is true of the source, whatever the run has gone on to. */
function firstSheet(basis: Basis, source: Level, level: Level, run: Pick<Sheet, "package" | "via">): Sheet {
  const sheet = sheetOf(basis, source, {
    ...run,
    via: [],
    target: SOURCE,
    verdicts: traceBack(level, level.verdicts, source),
    level,
  });
  return { ...sheet, modules: sheet.modules.filter((_, index) => isCheckedFirst(source.checking.modules[index]!)) };
}

/** A target may have written what is faulty as it was read. It is faulty there all the same. */
function worstOf(own: Verdicts, common: Verdicts): Verdicts {
  const worst = own.fork();
  for (const [id, verdict] of common.given) if (!worst.given.has(id)) worst.given.set(id, verdict);
  return worst;
}
