/**
 * Reads the records that a store may have in place of sheets, from a release without the ledger. They say what was written for a
 * target, but not who has checked it, so their checks are passed over.
 */
import type { Hash, Store } from "../../stores/store.ts";
import { hashOf } from "../../stores/store.ts";
import type { Library } from "../library/library.ts";
import type { Module } from "../library/module.ts";
import type { Outcome } from "../library/verdicts.ts";
import type { Basis, Loss } from "./basis.ts";
import type { Sheet, SheetModule } from "./sheets.ts";
import { NOT_COVERED, SOURCE } from "./sheets.ts";

interface Result extends Pick<Sheet, "package" | "target" | "files"> {
  readonly modules: readonly (readonly [uri: string, content: string, paths: readonly string[]])[];
  readonly problems: readonly (readonly [uri: string, outcome: Exclude<Outcome, "ok">, message: string])[];
  readonly dropped: readonly (readonly [module: string, positions: readonly number[]])[];
}

export function earlierSheets(store: Store, library: Library, basis: Basis): Sheet[] {
  if (!basis.modules.some(({ isOutdated }) => isOutdated)) return [];
  const records = store.keys("record").map((key) => store.valueAt<{ readonly kind?: string; readonly blob: Hash }>(key)!);
  const blobs = new Set(records.filter(({ kind }) => kind === "result").map(({ blob }) => blob));
  const results = [...blobs].sort().map((blob) => JSON.parse(store.blob(blob).toString()) as Result);
  return results.filter(({ target }) => target !== SOURCE).map((result) => asSheet(result, library, basis));
}

function asSheet(result: Result, library: Library, basis: Basis): Sheet {
  const written = new Map(result.modules.map(([uri, content, paths]) => [uri, { content, paths }]));
  const problems = new Map(result.problems.map(([uri, outcome, message]) => [uri, { outcome, message }]));
  const dropped = new Map(result.dropped);
  const current = new Set<Module>();
  const modules = library.modules.flatMap((module, index): SheetModule[] => {
    const { record, imported, entries, offset, includes } = module;
    const { content, paths = [] } = written.get(record.uri) ?? {};
    // A result holds only while the module, and all that it depends on, are as they were.
    const isUnchanged = content === hashOf(imported.statements + imported.proofs).slice(0, 16);
    if (!isUnchanged || ![...includes.values()].every((included) => current.has(included))) return [];
    current.add(module);
    if (!basis.modules[index]!.isOutdated) return [];
    const coverage = entries.map(() => 0);
    for (const position of dropped.get(record.uri) ?? []) coverage[position] = NOT_COVERED;
    const losses = [...entries.keys()].flatMap((position): [number, Loss][] => {
      const problem = problems.size === 0 ? undefined : problems.get(library.uriOf(offset + position));
      return problem === undefined
        ? []
        : [[position, { ...problem, kept: problem.outcome === "axiomatised", assumes: "unproved" }]];
    });
    return [{ key: basis.modules[index]!.key, coverage, losses, obliged: [], paths }];
  });
  return {
    target: result.target,
    package: result.package,
    via: [],
    isPartial: false,
    checkers: [],
    modules,
    files: result.files,
  };
}
