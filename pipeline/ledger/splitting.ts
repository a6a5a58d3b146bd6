/** Splits the ledger of a linked run by package, so that each declaration is counted and reported once. */

import type { DeclarationId, Module } from "../library/module.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Linked } from "../sources/linkage.ts";
import { countedIn, type RunLedger } from "./reporting.ts";

/** For each member, the ledger as far as it is about the modules that the member counts, and about its own targets. */
export function splitLedger(run: RunLedger, { members, copies }: Linked): Map<string, RunLedger> {
  const { library, ledger } = run;
  const counterOf = (record: ModuleRecord): string => (copies.has(record.uri) ? "" : record.package);
  const parts = new Map(members.map(({ name }) => [name, { modules: [] as Module[], reached: [] as DeclarationId[] }]));
  for (const module of library.modules) parts.get(counterOf(module.record))?.modules.push(module);
  for (const id of ledger.behind(countedIn(run))) parts.get(counterOf(library.moduleOf(id).record))?.reached.push(id);
  return new Map(
    members.map(({ name, targets }) => [
      name,
      {
        ...run,
        scope: { ...parts.get(name)!, name, counts: (record) => counterOf(record) === name },
        targets: run.targets.filter(({ target }) => targets.includes(target!)),
        complaints: run.complaints.filter((complaint) => complaint.package === name),
      },
    ]),
  );
}
