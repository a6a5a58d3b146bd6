/** The end of a run: makes the indexes and the site, if the plan asks for them. */

import type { OutputFile } from "../files/output.ts";
import { earlierSheets } from "../ledger/earlier-results.ts";
import { Ledger } from "../ledger/ledger.ts";
import { SOURCE, savedSheets } from "../ledger/sheets.ts";
import { Verdicts } from "../library/verdicts.ts";
import { SITE } from "../registry.ts";
import type { Written } from "./accounting.ts";
import type { Loaded } from "./loading.ts";
import type { Plan } from "./plan.ts";

/** Gives the files of the site, if there is to be one. */
export async function publish(loaded: Loaded, { steps, sources }: Plan, written: Written): Promise<OutputFile[] | undefined> {
  const hasSite = steps.write?.to.includes(SITE.name) === true;
  if (!steps.index && !hasSite) return undefined;
  const { source, records, asked, stamp } = loaded;
  const { store } = source.checking.scheduler;
  const { library, ledger } = written;
  const { indexLibrary, saveIndex } = await import("../encyclopedia/indexing.ts");
  const indexed = await indexLibrary({ ...source, verdicts: new Verdicts(library, asked, source.verdicts) }, ledger.basis);
  const isCatalogue = source.named === undefined && records.length === store.keys("module").length;
  if (isCatalogue) await saveIndex(store, indexed, stamp);
  if (!hasSite) return undefined;

  // A site that is made from files shows only this run, so that its bytes do not depend on what else the store has seen.
  const earlier =
    sources === undefined ? [...savedSheets(store, steps.from?.jobs), ...earlierSheets(store, library, ledger.basis)] : [];
  const shown = earlier.filter(({ target, isPartial }) => target === SOURCE || !isPartial);
  const { siteFiles } = await import("../encyclopedia/site.ts");
  return siteFiles(store, library, indexed, new Ledger(ledger.basis, [...written.sheets, ...shown]));
}
