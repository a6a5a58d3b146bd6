/** The module that a stage's results are written over, as a record of the level that the stage makes. */

import type { Theory } from "../../graph/theory.ts";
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
    bindings: { [`?${name}`]: uri },
    unresolved: {},
  };
}
