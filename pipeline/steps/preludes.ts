/** The module that a stage's results are written over, as a record of the level that the stage makes. */

import type { Theory } from "../../graph/theory.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import type { PreludeFile } from "../../translators/stage.ts";
import { preludeUri } from "../../translators/stage.ts";
import { PRELUDE_IMPORTER } from "../registry.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { importFile } from "../sources/importing.ts";
import { preludePath } from "../work/preludes.ts";
import type { Scheduler } from "../work/scheduler.ts";
import { stored } from "../work/storing.ts";

export function preludeRecord(scheduler: Scheduler, prelude: PreludeFile | Theory, packageName: string): Promise<ModuleRecord> {
  return "uri" in prelude ? builtRecord(scheduler, prelude, packageName) : fileRecord(scheduler, prelude, packageName);
}

/** The extensions of a prelude that `records` need, directly or through each other, and do not have yet. */
export async function extensionRecords(
  scheduler: Scheduler,
  names: readonly string[],
  prelude: ModuleRecord,
  records: readonly ModuleRecord[],
): Promise<ModuleRecord[]> {
  if (names.length === 0 || "fault" in prelude.content) return [];
  const { meta } = prelude.content.imported;
  const present = new Set(records.map(({ uri }) => uri));
  const all = [...records];
  for (const { content, bindings } of all) {
    const required = "fault" in content ? [] : content.imported.requires.map((uri) => bindings[uri] ?? uri);
    for (const name of names.filter((each) => required.includes(preludeUri(each)) && !present.has(preludeUri(each)))) {
      present.add(preludeUri(name));
      all.push(await fileRecord(scheduler, { name, meta }, prelude.package));
    }
  }
  return all.slice(records.length);
}

async function builtRecord(scheduler: Scheduler, theory: Theory, packageName: string): Promise<ModuleRecord> {
  const { uri } = theory;
  const blobs = new Map<Hash, Uint8Array>();
  const sourceMap = { declarations: theory.declarations.map(() => ({ line: 1, column: 1 })), mentions: new Map() };
  const imported = stored({ theory, sourceMap, findings: [] }, blobs);
  await scheduler.store.putBlobs(blobs);
  const source = { importer: "", module: uri, content: "", options: {}, path: uri };
  return { uri, package: packageName, file: uri, identity: uri, content: { source, imported }, bindings: {}, unresolved: {} };
}

async function fileRecord(scheduler: Scheduler, { name, meta }: PreludeFile, packageName: string): Promise<ModuleRecord> {
  const path = preludePath(name);
  const [content] = await importFile(scheduler, { path, identity: path, module: name, importer: PRELUDE_IMPORTER }, {});
  if (content === undefined || "fault" in content) throw new Error(`the prelude ${path} cannot be read`);
  const uri = preludeUri(name);
  const imported = { ...content.imported, meta };
  return {
    uri,
    package: packageName,
    file: path,
    identity: path,
    content: { ...content, imported },
    bindings: Object.fromEntries([`?${name}`, ...imported.requires].map((module) => [module, preludeUri(moduleNameOf(module))])),
    unresolved: {},
  };
}
