/** The store's catalogue: the modules that have been imported, from which `export` works. */
import { existsSync } from "node:fs";
import { sep } from "node:path";
import type { Store } from "../stores/store.ts";
import type { ModuleRecord } from "./importing.ts";
import { type RunOptions, UsageError } from "./options.ts";

export function catalogued(store: Store, options: RunOptions): ModuleRecord[] {
  const records = store
    .modules<ModuleRecord>()
    .filter((record) => options.package === undefined || record.package === options.package);
  if (records.length > 0) return records;
  const what = options.package === undefined ? "module" : `package ${options.package}`;
  throw new UsageError(`the store ${store.directory} holds no ${what}; fill it with "proofmill import"`);
}

/** Enters the modules just read. An older entry goes if its file has a new URI, or has vanished from a folder that was searched. */
export function updateCatalogue(store: Store, records: readonly ModuleRecord[], folders: readonly string[]): Promise<void> {
  const entries = new Map<string, { value: ModuleRecord; blobs: string[] } | undefined>();
  const identities = new Set(records.map(({ identity }) => identity));
  for (const old of store.modules<ModuleRecord>()) {
    const vanished = folders.some((folder) => old.identity.startsWith(folder + sep)) && !existsSync(old.identity);
    if (old.package === records[0]!.package && (vanished || identities.has(old.identity))) entries.set(old.uri, undefined);
  }
  for (const record of records) {
    const imported = "imported" in record.content ? record.content.imported : undefined;
    entries.set(record.uri, {
      value: record,
      blobs: imported === undefined ? [] : [imported.statements, imported.proofs, imported.outline],
    });
  }
  return store.putModules(entries);
}
