/** Works out the basis of the ledger for a library: asks each module's logic for its standings, and adds what the importers have found. */
import type { AssumptionKind } from "../../graph/assumptions.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { hashOf } from "../../stores/store.ts";
import { implicitViews } from "../library/examining.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import { workOn } from "../library/module.ts";
import { describeAll } from "../library/snapshots.ts";
import { Verdicts } from "../library/verdicts.ts";
import { logicOf } from "../registry.ts";
import type { Level } from "../steps/levels.ts";
import { sourceIdOf } from "../steps/levels.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Fault, Standings } from "../work/tasks.ts";
import type { Basis, BasisModule } from "./basis.ts";
import { codeOfKind, ROLES } from "./basis.ts";
import { Dependencies } from "./dependencies.ts";
import { lossesOf } from "./losses.ts";

/** A declaration that is an assumption of one of these kinds by its source's own word is not `ok`. */
const NOT_OK: readonly AssumptionKind[] = ["unchecked", "admitted", "oracle"];

/** `bound` is what the stages that discharge assumptions have made of `source`, if any is for its logics. */
export async function basisOf(source: Level, bound: Level | undefined): Promise<Basis> {
  const { library } = source.verdicts;
  const imported = Verdicts.allOk(library);
  imported.recordAll(library.modules, "failed");
  imported.propagate();
  const standings = await standingsOf(source.checking.scheduler, imported);

  const dependencies = new Dependencies(library);
  dependencies.addStandings(standings);
  if (bound !== undefined) dependencies.follow(bound);
  const isDischarged = bound === undefined ? () => false : dischargedBy(bound, source);

  const losses = lossesOf(imported);
  const remarks = new Map<DeclarationId, string>();
  const kinds = new Uint8Array(library.size);
  for (const id of dependencies.dangling) if (!imported.given.has(id)) kinds[id] = codeOfKind("unproved");
  for (const [{ offset }, { others }] of standings) {
    for (const { declaration, assumes, reason } of others) {
      const id = offset + declaration;
      // A logic sees a theorem whose proof could not be read without that proof, and may have taken it for an axiom.
      const hasVerdict = imported.given.has(id) && library.entry(id).kind === "constant";
      if (assumes === undefined || hasVerdict || isDischarged(id)) continue;
      kinds[id] = codeOfKind(assumes);
      if (NOT_OK.includes(assumes))
        losses.set(id, { outcome: "axiomatised", message: reason ?? `it is ${assumes}`, kept: true, assumes, isWhole: true });
      else if (reason !== undefined) remarks.set(id, reason);
    }
  }
  const modules = basisModules(library, bound);
  return { modules, dependencies: dependencies.packed(), roles: rolesOf(library, standings), kinds, losses, remarks };
}

async function standingsOf(scheduler: Scheduler, verdicts: Verdicts): Promise<Map<Module, Standings>> {
  const { modules } = verdicts.library;
  const described = describeAll(scheduler, verdicts, modules);
  const implicit = implicitViews(modules, described);
  const work = modules
    .filter(({ imported, entries }) => logicOf(imported.meta).hasStandings && entries.some(({ kind }) => kind === "constant"))
    .map((module) => workOn(module, module.entries.length));
  const found = await scheduler.runAll("assumptions", work, async ({ module }) => {
    const { snapshot } = described.get(module)!.subject;
    const outcome = await scheduler.run("standings", { snapshot, implicit: implicit(module) });
    return [module, "result" in outcome ? outcome.result : notKnown(module, outcome.fault)] as const;
  });
  return new Map(found);
}

/** What a unit has given no answer on is not clean: each constant of its module counts as an assumption. */
function notKnown({ entries }: Module, { message }: Fault): Standings {
  const reason = `what it assumes could not be worked out: ${message}`;
  const constants = [...entries.keys()].filter((position) => entries[position]!.kind === "constant");
  return { theorems: [], notions: [], others: constants.map((declaration) => ({ declaration, assumes: "unchecked", reason })) };
}

/** An assumption is discharged if the stage has seen it, has translated its module, and has given it no counterpart there. */
function dischargedBy(bound: Level, source: Level): (id: DeclarationId) => boolean {
  const { library } = bound.verdicts;
  const translated = new Set(library.modules.map(({ record }) => record.origin));
  const kept = new Set(Array.from({ length: library.size }, (_, id) => sourceIdOf(bound, id)));
  const { verdicts } = source;
  return (id) => !kept.has(id) && verdicts.isWritten(id) && translated.has(verdicts.library.moduleOf(id).record.uri);
}

function rolesOf(library: Library, standings: ReadonlyMap<Module, Standings>): Uint8Array {
  const roles = new Uint8Array(library.size);
  for (const [{ offset }, { theorems, notions }] of standings) {
    for (const position of theorems) roles[offset + position] = ROLES.indexOf("theorem");
    for (const position of notions) roles[offset + position] = ROLES.indexOf("notion");
  }
  for (const { offset, entries } of library.modules)
    for (const [position, { kind }] of entries.entries()) if (kind === "rule") roles[offset + position] = ROLES.indexOf("rule");
  return roles;
}

function basisModules(library: Library, bound: Level | undefined): BasisModule[] {
  const keys = deepKeys(library);
  // What is found of a module whose assumptions are bound depends on the modules that they are bound to.
  const boundKeys = new Map<ModuleUri | undefined, string>();
  for (const [{ record }, key] of bound === undefined
    ? []
    : deepKeys(bound.verdicts.library, (uri) => keys.get(library.module(uri)!)!))
    boundKeys.set(record.origin, (boundKeys.get(record.origin) ?? "") + key);
  const outdated = new Set<Module>();
  return library.modules.map((module) => {
    const { record, imported, offset, entries, includes } = module;
    if (!record.statesAssumptions || [...includes.values()].some((included) => outdated.has(included))) outdated.add(module);
    return {
      uri: record.uri,
      package: record.package,
      key: hashOf(keys.get(module) + (boundKeys.get(record.uri) ?? "")),
      offset,
      size: entries.length,
      guessesAxioms: logicOf(imported.meta).guessesAxioms === true,
      isOutdated: outdated.has(module),
    };
  });
}

/** For each module, a hash of its content and of the same hash of each module that it includes. */
function deepKeys(library: Library, keyOfSource?: (uri: ModuleUri) => string): Map<Module, string> {
  const keys = new Map<Module, string>();
  for (const module of library.modules) {
    const { record, imported, entries, includes, reliesOn } = module;
    const marks = entries.map((entry) => entry.marks.join()).join(";");
    const own = keyOfSource?.(record.origin ?? record.uri) ?? [imported.meta, imported.statements, imported.proofs, marks];
    // An implicit view may come later than the module that it serves.
    const views = reliesOn.map((uri) => library.module(uri)!.imported.statements);
    const below = [...includes].map(([position, included]) => [position, keys.get(included)]);
    keys.set(module, hashOf(JSON.stringify([record.uri, own, below, views])));
  }
  return keys;
}
