/** One run, from the sources or the catalogue to the report. Each operation of the API is a choice of its steps. */
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import type { CheckOptions } from "../logics/logic.ts";
import { Store } from "../stores/store.ts";
import { type Checking, checkLibrary, followUpLosses } from "./checking.ts";
import { exportLibrary } from "./exporting.ts";
import { importSources, type ModuleRecord } from "./importing.ts";
import { Library } from "./library.ts";
import {
  DEFAULT_KERNEL_OPTIONS,
  DEFAULT_PACKAGE,
  DEFAULT_STORE,
  type KernelFlags,
  type RunOptions,
  type SourceOptions,
  type TargetOptions,
  UsageError,
  validate,
} from "./options.ts";
import { type OutputFile, writePackage } from "./output.ts";
import { exporterNamed, named, STAGES } from "./registry.ts";
import { buildReport, type Report, saveReport } from "./report.ts";
import { planRoute } from "./route.ts";
import { select } from "./selection.ts";
import { Sources } from "./sources.ts";
import { Verdicts } from "./verdicts.ts";
import { Scheduler } from "./work/scheduler.ts";
import { threadPool } from "./work/thread-pool.ts";

export interface Steps {
  /** Without it, the library is what the store's catalogue holds. */
  readonly read?: SourceOptions;
  readonly check: boolean;
  readonly write?: TargetOptions;
  readonly onAnswer?: ((answer: string) => void) | undefined;
}

export async function run(options: RunOptions & KernelFlags, steps: Steps): Promise<Report> {
  validate(options);
  const exporters = [...new Set(steps.write?.to)].map(exporterNamed);
  if (steps.write !== undefined && exporters.length === 0) throw new UsageError("name at least one target format with --to");
  const via = (steps.write?.via ?? []).map((name) => named("stage", STAGES, name));
  const sources = steps.read && new Sources(steps.read);
  const store = await Store.open(options.store ?? DEFAULT_STORE, sources === undefined ? "refuse" : "create");
  const scheduler = new Scheduler(store, threadPool(store.directory, options.jobs ?? availableParallelism()), options.onProgress);
  try {
    const records =
      sources === undefined
        ? catalogued(store, options)
        : await importSources(scheduler, sources, { ...options, ...steps.read! });
    const library = new Library(store, records, sources !== undefined);
    for (const logic of new Set(library.modules.map(({ imported }) => imported.meta))) {
      for (const exporter of exporters) planRoute(STAGES, logic, via, exporter);
    }
    const selection = select(library, options.only);
    if (sources !== undefined) await updateCatalogue(store, records, sources.folders);
    const checking: Checking = {
      scheduler,
      options: kernelOptions(options),
      modules: library.modules.filter((module) => selection.modules.has(module)),
    };
    const verdicts = Verdicts.of(library, selection.declarations);
    if (steps.check) {
      const answers = await checkLibrary(checking, verdicts, steps.write === undefined ? "failed" : "axiomatised");
      const inputs = new Set(sources?.inputs.map(({ identity }) => identity));
      for (const [{ record }, texts] of answers)
        if (inputs.has(record.identity)) for (const text of texts) steps.onAnswer?.(text);
    } else await followUpLosses(checking, verdicts);

    const targets = new Map<string, Verdicts>();
    const packages = new Map<string, OutputFile[]>();
    const settings = { packageName: options.package ?? solePackage(records), sharing: steps.write?.sharing !== false };
    for (const exporter of exporters) {
      targets.set(exporter.name, verdicts.fork());
      packages.set(exporter.name, await exportLibrary(checking, targets.get(exporter.name)!, exporter, settings));
    }
    const inputs = new Set(records.map(({ identity }) => identity));
    for (const [name, files] of packages) await writePackage(join(steps.write!.out, name), files, inputs);
    const report = buildReport(scheduler.units, verdicts, targets);
    if (options.report !== undefined) await saveReport(report, options.report);
    return report;
  } finally {
    await scheduler.close();
    await store.close();
  }
}

function kernelOptions(flags: KernelFlags): CheckOptions {
  const defaults = DEFAULT_KERNEL_OPTIONS;
  return {
    coc: flags.coc ?? defaults.coc,
    typeLhs: flags.typeLhs ?? defaults.typeLhs,
    srCheck: flags.srCheck ?? defaults.srCheck,
    leftLinear: flags.leftLinear ?? defaults.leftLinear,
    budget: flags.budget ?? defaults.budget,
  };
}

function solePackage(records: readonly ModuleRecord[]): string {
  const [name, ...others] = new Set(records.map((record) => record.package));
  return name === undefined || others.length > 0 ? DEFAULT_PACKAGE : name;
}

function catalogued(store: Store, options: RunOptions): ModuleRecord[] {
  const records = store
    .modules<ModuleRecord>()
    .filter((record) => options.package === undefined || record.package === options.package);
  if (records.length > 0) return records;
  const what = options.package === undefined ? "module" : `package ${options.package}`;
  throw new UsageError(`the store ${store.directory} holds no ${what}; fill it with "proofmill import"`);
}

/** Enters the modules just read. An older entry goes if its file has a new URI, or has vanished from a folder that was searched. */
function updateCatalogue(store: Store, records: readonly ModuleRecord[], folders: readonly string[]): Promise<void> {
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
