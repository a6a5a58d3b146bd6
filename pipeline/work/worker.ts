/** What a worker thread does with a task. It reads the store and never writes it: blobs go back with the result. */

import { join } from "node:path";
import { Piscina } from "piscina";
import { Census } from "../../exporters/census.ts";
import { digestsOf } from "../../graph/digest.ts";
import { fingerprinter } from "../../graph/fingerprint.ts";
import { InputError, leaveFilesWhole } from "../../graph/problem.ts";
import { examine } from "../../graph/well-formedness.ts";
import type { Imported, Summary } from "../../importers/importer.ts";
import type { Standing } from "../../logics/logic.ts";
import { decodeTheory } from "../../stores/codec.ts";
import { StoreError } from "../../stores/format.ts";
import { decodeOutline } from "../../stores/outline-codec.ts";
import { type Blobs, type Hash, hashOf, Store } from "../../stores/store.ts";
import { postulateFindings } from "../../translators/postulates.ts";
import { openShelf, partsOf } from "../files/shelves.ts";
import { withSource } from "../files/source-bytes.ts";
import { filesUnder, hashTree } from "../files/tree-files.ts";
import { logicOf } from "../registry.ts";
import { exporterNamed, importerNamed, stageNamed } from "../validation.ts";
import { type ThreadData, through } from "./gate.ts";
import { Packer } from "./packing.ts";
import { preludeReader } from "./preludes.ts";
import { impliedUsesOf, statementsOf } from "./showing.ts";
import { stored } from "./storing.ts";
import type { Reply, SourceFile, Task, TaskKind, Tasks } from "./tasks.ts";
import { Theories } from "./theories.ts";

type Done<Kind extends TaskKind> = { readonly result: Tasks[Kind]["result"]; readonly blobs: Blobs };

const { store: directory, gate } = Piscina.workerData as ThreadData;
const attached = through(gate, () => Store.attach(directory, "write"));
const store = { blob: (hash: Hash): Buffer => through(gate, () => attached.blob(hash)) };
const theories = new Theories(store);

export default async function performTimed(task: Task): Promise<Reply> {
  const start = performance.now();
  const reply = await perform(task);
  return { ...reply, seconds: (performance.now() - start) / 1000 };
}

async function perform({ kind, task }: Task): Promise<Reply> {
  try {
    through(gate, () => attached.refresh());
    switch (kind) {
      case "import":
        return await importFile(task);
      case "locate":
        return await locate(task);
      case "digest":
        return digest(task);
      case "display":
        return await display(task);
      case "standings":
        return await standings(task);
      case "examine":
        return await examineTheory(task);
      case "survey":
        return await survey(task);
      case "translate":
        return await translate(task);
      case "check":
        return await check(task);
      case "export":
        return await exportTheory(task);
    }
  } catch (error) {
    if (error instanceof StoreError) return { storeError: error.message };
    if (error instanceof InputError) return { fault: { message: error.message, ...(error.place && { place: error.place }) } };
    const { message, stack, syscall } = error as NodeJS.ErrnoException;
    if (syscall !== undefined || /allocation failed/.test(message)) return { fault: { message, transient: true } };
    return { fault: { message: `internal error, please report it: ${stack}`, internal: true } };
  }
}

function asBlob(value: unknown): Done<"digest"> {
  const bytes = Buffer.from(JSON.stringify(value));
  const blob = hashOf(bytes);
  return { result: { blob }, blobs: new Map([[blob, bytes]]) };
}

function digest({ statements, proofs }: Tasks["digest"]["task"]): Done<"digest"> {
  return asBlob(digestsOf(decodeTheory(store.blob(statements), store.blob(proofs), (module) => module)));
}

async function display(task: Tasks["display"]["task"]): Promise<Done<"display">> {
  const { theory, find } = theories.open(task);
  const logic = await logicOf(theory.meta).load();
  const { result, blobs } = asBlob(statementsOf(logic, theory, find));
  return { result: { ...result, implied: impliedUsesOf(logic, theory, find) }, blobs };
}

async function standings(task: Tasks["standings"]["task"]): Promise<Done<"standings">> {
  const { theory, find } = theories.open(task, task.implicit);
  const logic = await logicOf(theory.meta).load();
  const all = logic.standingsOf!(theory, find);
  const withRole = (role: Standing["role"]): number[] =>
    all.filter((each) => each.role === role).map(({ declaration }) => declaration);
  const others = all.filter(({ assumes, relies, cites }) => (assumes ?? relies ?? cites) !== undefined);
  return { result: { theorems: withRole("theorem"), notions: withRole("notion"), others }, blobs: new Map() };
}

async function read(
  { importer: name, module, content, options, path, tree, bundle, shelves }: SourceFile,
  locate?: readonly number[],
): Promise<Imported[]> {
  const importer = await importerNamed(name).load();
  if (importer.bundles !== undefined) {
    const opened = shelves!.map((shelf) => openShelf(shelf, importer.bundles!));
    try {
      const parts = partsOf(module, opened);
      const imported = await importer.bundles.read(parts, JSON.parse(store.blob(bundle!).toString()) as Summary[]);
      if (parts.hash() !== content) throw new InputError("it changed while it was being read; run again");
      return [imported];
    } finally {
      for (const shelf of opened) shelf.close();
    }
  }
  const root = join(path, ...module.split("/").map(() => ".."));
  const surroundings = tree && { files: filesUnder(root), index: store.blob(tree.index).toString() };
  const imported = await withSource(path, content, (source) =>
    importer.read!(source, module, { ...options, ...(locate && { locate }) }, surroundings),
  );
  if (tree !== undefined && hashTree(root, module, importer) !== tree.content)
    throw new InputError("its folder changed while it was being read; run again");
  return imported;
}

async function importFile(task: SourceFile): Promise<Done<"import">> {
  const blobs = new Map<Hash, Uint8Array>();
  return { result: (await read(task)).map((imported) => stored(imported, blobs)), blobs };
}

async function examineTheory(task: Tasks["examine"]["task"]): Promise<Done<"examine">> {
  const { theory, find } = theories.open(task, task.implicit);
  const logic = await logicOf(theory.meta).load();
  const elaboration = logic.elaborate?.(theory, find);
  const result = examine(elaboration?.theory ?? theory, find, decodeOutline(store.blob(task.outline)).symbols);
  const stored = (position: number): number => elaboration?.origins[position] ?? position;
  const findings = result.findings.map((finding) => ({ ...finding, declaration: stored(finding.declaration) }));
  const origins = result.origins.map((origin) =>
    origin?.[0] === theory.uri ? ([origin[0], stored(origin[1])] as const) : origin,
  );
  return { result: { ...result, findings, origins }, blobs: new Map() };
}

async function survey(task: Tasks["survey"]["task"]): Promise<Done<"survey">> {
  const stage = await stageNamed(task.stage).load();
  const prelude = await preludeReader();
  return { result: { survey: stage.global!.survey(theories.open(task).theory, prelude) }, blobs: new Map() };
}

async function translate(task: Tasks["translate"]["task"]): Promise<Done<"translate">> {
  const parameter = task.parameter && theories.open(task.parameter).theory;
  const { theory, find } = theories.open(task, task.implicit);
  const stage = await stageNamed(task.stage).load();
  const translation = stage.translate(theory, {
    find,
    parameter,
    prelude: await preludeReader(),
    settings: task.settings,
    share: task.share,
  });
  const blobs = new Map<Hash, Uint8Array>();
  if (translation === undefined) return { result: null, blobs };
  const { entries } = decodeOutline(store.blob(task.outline));
  const { origins, notes } = translation;
  const sourceMap = { declarations: origins.map((origin) => entries[origin]!), mentions: new Map() };
  const findings = [...translation.findings, ...postulateFindings(theory, translation, stage)];
  return { result: { ...stored({ ...translation, findings, sourceMap }, blobs), origins, notes }, blobs };
}

async function locate(task: Tasks["locate"]["task"]): Promise<Done<"locate">> {
  const [imported] = await read(
    task,
    task.sites.map(([declaration]) => declaration),
  );
  const { theory, sites } = imported!;
  const fingerprint = fingerprinter(theory.terms);
  const result = task.sites.map(
    ([declaration, site]) => [...(sites.get(declaration) ?? [])].find(([term]) => fingerprint(term) === site)?.[1] ?? null,
  );
  return { result, blobs: new Map() };
}

async function check(task: Tasks["check"]["task"]): Promise<Done<"check">> {
  const { theory, lookup, find } = theories.open(task);
  const logic = await logicOf(theory.meta).load();
  const result = logic.check!(theory, lookup, task.options, (_, position) => position >= task.from && position < task.to, find);
  return { result, blobs: new Map() };
}

async function exportTheory(task: Tasks["export"]["task"]): Promise<Done<"export">> {
  const { theory, lookup, find, module } = theories.open(task);
  const { packageName, sharing, budget, translated, targetBudget, forProver } = task;
  const exporter = await exporterNamed(task.exporter).load();
  const census = new Census(exporter.postulates);
  const packer = new Packer((path, chunk) => census.read(path, chunk));
  const notes = new Set<string>();
  const context = {
    packageName,
    sharing,
    budget,
    translated,
    targetBudget,
    forProver,
    lookup,
    find,
    module,
    furtherRules: new Map(task.furtherRules),
    file: (path: string) => packer.file(path),
    note: (text: string) => notes.add(text),
  };
  const findings = exporter.write(theory, context);
  if (!leaveFilesWhole(findings)) return { result: { findings, files: [] }, blobs: new Map() };
  const { files, blobs } = await packer.finish();
  const excess = census.excess(theory, context, findings);
  if (excess !== undefined) throw new Error(`the exporter ${exporter.name} postulates what nothing accounts for: ${excess}`);
  return { result: { findings, files, notes: [...notes] }, blobs };
}
