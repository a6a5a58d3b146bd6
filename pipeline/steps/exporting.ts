/** Exports a library to one target. What the target cannot express is taken out, with all that needs it, until the rest fits. */
import type { Exporter } from "../../exporters/exporter.ts";
import { assignNames } from "../../exporters/naming.ts";
import { compareText, type ModuleUri, moduleNameOf, namespaceOf } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import type { OutputFile } from "../files/output.ts";
import type { Module } from "../library/library.ts";
import { describeAll } from "../library/snapshots.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { Packer } from "../work/packing.ts";
import type { PackedFile } from "../work/tasks.ts";
import { moduleInfo } from "../work/theories.ts";
import { type Checked, faultFindings, followUpLosses, located } from "./checking.ts";
import type { Level } from "./levels.ts";

export interface ExportSettings {
  readonly packageName: string;
  readonly sharing: boolean;
  readonly translated: boolean;
  readonly targetBudget?: number;
  readonly forProver?: boolean;
}

export interface Exported {
  readonly files: readonly OutputFile[];
  /** The same, as blobs of the store. */
  readonly blobs: readonly (readonly [path: string, blobs: readonly Hash[]])[];
  /** For each module of the source, the files that only it has written to. */
  readonly homes: ReadonlyMap<ModuleUri, readonly string[]>;
}

/** Adds the target's own losses to `verdicts`, and returns the files of its package. */
export async function exportLibrary(
  level: Level,
  verdicts: Verdicts,
  exporter: Exporter,
  settings: ExportSettings,
): Promise<Exported> {
  const { checking } = level;
  const { scheduler, modules } = checking;
  const names = moduleNames(modules, exporter);
  for (let round = 0; ; round++) {
    const snapshots = describeAll(scheduler, verdicts, modules, names);
    const further = foreignRules(verdicts, modules);
    const results = new Map<
      Module,
      { findings: Readonly<Checked["findings"]>; files: readonly PackedFile[]; notes?: readonly string[] }
    >();
    const work = modules.map((module) => ({
      module,
      subject: names.get(module)!,
      weight: module.weight,
    }));
    await Promise.all(
      scheduler.plan(`export ${exporter.name}`, work).map(async (item) => {
        const { module } = item;
        const task = { ...snapshots.get(module)!.subject, ...settings, exporter: exporter.name, budget: checking.options.budget };
        const outcome = await scheduler.run("export", { ...task, furtherRules: [...further.get(module)!] });
        scheduler.finished(item);
        if ("result" in outcome)
          results.set(module, { ...outcome.result, findings: await located(scheduler, module, outcome.result.findings) });
        else {
          const findings = faultFindings(outcome.fault, 0, module.entries.length, module);
          // A module that fails with nothing left in it has nothing more to lose.
          if (!findings.some(({ declaration }) => verdicts.isWritten(module.offset + declaration)))
            throw new Error(outcome.fault.message);
          results.set(module, { findings, files: [] });
        }
      }),
    );
    const refused = [...results.values()].some(({ findings }) => findings.some(({ severity }) => severity === "error"));
    for (const module of modules) {
      for (const finding of results.get(module)!.findings) {
        const id = module.offset + finding.declaration;
        if (finding.severity === "warning" ? refused : verdicts.skipIfWanting(id)) continue;
        const knockOn = round > 0 && finding.severity === "error" ? "it does not check without what this target has lost: " : "";
        verdicts.record(module, { ...finding, message: knockOn + finding.message }, "axiomatised");
      }
    }
    if (refused) {
      await followUpLosses(checking, verdicts);
      continue;
    }
    const byHash = new Map([...snapshots.values()].map(({ snapshot, subject }) => [subject.snapshot, snapshot]));
    const packer = new Packer();
    exporter.finish(
      settings.packageName,
      [...snapshots].map(([module, { snapshot }]) => ({
        ...moduleInfo(snapshot, (hash) => byHash.get(hash)!),
        notes: results.get(module)!.notes,
      })),
      packer,
    );
    packer.file("names.tsv");
    const own = await packer.finish();
    const byUri = modules.toSorted((left, right) => compareText(left.record.uri, right.record.uri));
    const parts = [...own.files, ...byUri.flatMap((module) => results.get(module)!.files)];
    await scheduler.store.putBlobs(own.blobs);
    const blobs = joined(parts);
    const homes = new Map<ModuleUri, string[]>();
    for (const module of byUri) {
      const paths = results
        .get(module)!
        .files.map(({ path }) => path)
        .filter((path) => blobs.get(path)!.length === 1 && !/\.(tsv|rel)$|\.obligations\//.test(path));
      const uri = sourceUri(level, module.record.uri);
      homes.set(uri, [...(homes.get(uri) ?? []), ...paths]);
    }
    return {
      files: [...blobs].map(([path, hashes]) => ({ path, pieces: hashes.map((hash) => () => scheduler.store.blob(hash)) })),
      blobs: [...blobs],
      homes,
    };
  }
}

function joined(parts: readonly PackedFile[]): Map<string, Hash[]> {
  const files = new Map<string, Hash[]>();
  for (const { path, blob } of parts) {
    if (!files.has(path)) files.set(path, []);
    files.get(path)!.push(blob);
  }
  return files;
}

function sourceUri({ verdicts, below }: Level, uri: ModuleUri): ModuleUri {
  return below === undefined ? uri : sourceUri(below.level, verdicts.library.module(uri)?.record.origin ?? uri);
}

/** Packages are flat. A module whose name is shared gets the rest of its namespace in front. */
export function moduleNames(modules: readonly Module[], exporter: Exporter): Map<Module, string> {
  const counts = new Map<string, number>();
  const plain = modules.map(({ record }) => moduleNameOf(record.uri));
  for (const name of plain) counts.set(name, (counts.get(name) ?? 0) + 1);
  const onePackage = modules.every(({ record }) => record.package === modules[0]!.record.package);
  const wanted = modules.map(({ record }, index) => {
    // The first step is the scheme, and the second the package or the host.
    const path = namespaceOf(record.uri).split("/").filter(Boolean);
    const steps = counts.get(plain[index]!)! > 1 ? path.slice(onePackage && record.uri.includes("://") ? 2 : 1) : [];
    return [...steps, plain[index]].join("/");
  });
  const names = assignNames(wanted, {
    spell: (name, suffix) => exporter.moduleName(name) + suffix,
    isExact: (name) => exporter.moduleName(name) === name,
  });
  return new Map(modules.map((module, index) => [module, names[index]!]));
}

/** For each module, the constants that other modules have rules for, with the arities of those rules. */
function foreignRules(verdicts: Verdicts, modules: readonly Module[]): Map<Module, Map<string, number[]>> {
  const { library } = verdicts;
  const found = new Map(modules.map((module) => [module, new Map<string, number[]>()]));
  for (const { entries, offset, targets } of modules) {
    for (const [position, { kind, uses, arity }] of entries.entries()) {
      const head = kind === "rule" && verdicts.isWritten(offset + position) ? targets[uses[0]!]! : offset;
      if (head >= offset) continue;
      const [constants, { name }] = [found.get(library.moduleOf(head))!, library.entry(head)];
      constants.set(name, [...new Set(constants.get(name)).add(arity)]);
    }
  }
  return found;
}
