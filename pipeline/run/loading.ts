/** The start of a run: reads the library, plans its routes, and selects what the run is about. */

import { NEEDS_CHECK } from "../../graph/link-marks.ts";
import { LOCAL } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { examineLibrary } from "../library/examining.ts";
import { Library } from "../library/library.ts";
import type { Module } from "../library/module.ts";
import type { Selection } from "../library/selection.ts";
import { deselect, select, signaturesOf, withoutHollowModules } from "../library/selection.ts";
import type { ProofFault } from "../library/verdicts.ts";
import { Verdicts } from "../library/verdicts.ts";
import { isCheckedFirst, withVouchers } from "../library/vouchers.ts";
import { DEFAULT_PACKAGE } from "../options.ts";
import { catalogued, replacePackages, updateCatalogue } from "../sources/catalogue.ts";
import { importLinked } from "../sources/homes.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { importSources } from "../sources/importing.ts";
import type { Linked } from "../sources/linkage.ts";
import type { Level } from "../steps/levels.ts";
import { mapRecord, mentionedBy, namedModules, readMap } from "../steps/mapping.ts";
import { kernelSettings, stageSettings } from "../validation.ts";
import type { Scheduler } from "../work/scheduler.ts";
import { refuseOneWayModules } from "./dead-routes.ts";
import { phasesOf } from "./phases.ts";
import type { Plan } from "./plan.ts";
import { commonStart } from "./route.ts";
import { allRoutes, expectedKinds, kindOf, type ModuleKind, planRoutes, type Routes } from "./routes.ts";

export interface Loaded {
  readonly records: readonly ModuleRecord[];
  /** The identities of the inputs. */
  readonly inputs: ReadonlySet<string>;
  /** The user's view, as a module. */
  readonly map: ModuleRecord | undefined;
  readonly routes: Routes;
  readonly source: Level;
  /** The source as those kernels must see it. It is `source` itself, unless they need declarations that no target has. */
  readonly vouched: Level;
  /** 1 for each declaration that the user has asked for, even if every route leaves it out. */
  readonly asked: Uint8Array;
  /** That of the catalogue, when the records were those of the catalogue. */
  readonly stamp: string;
  readonly packageName: string;
  readonly proofFault: ProofFault;
}

export async function loadLibrary(scheduler: Scheduler, plan: Plan): Promise<Loaded> {
  const { options, steps, sources } = plan;
  const { store } = scheduler;
  const allSources = plan.linkage?.members.map((member) => member.sources) ?? (sources === undefined ? [] : [sources]);
  if (sources !== undefined) await foresee(scheduler, plan, expectedKinds(allSources.flatMap((each) => each.inputs)));
  const userMap = steps.map === undefined ? undefined : await readMap(scheduler, steps.map);
  if (userMap !== undefined) for (const each of allSources) each.addInputs(userMap.path, namedModules(userMap));
  const earlierStamp = store.catalogueStamp();
  const { records, linked } = await readRecords(scheduler, plan);
  const inputs = new Set(sources?.inputs.map(({ identity }) => identity));
  const map = userMap && mapRecord(userMap, records);

  const library = new Library(store, records, sources !== undefined);
  refuseOneWayModules(library.modules, plan.exporters, steps.check);
  const routes = await foresee(scheduler, plan, library.modules.map(kindOf));
  await examineLibrary(scheduler, library);
  const signatures = plan.via.some(({ needsSignature }) => needsSignature) ? signaturesOf(library, plan.parameters) : [];
  const selected = select(library, options.only, map && mentionedBy(scheduler, map), signatures);
  const isCheckOnly = steps.check && routes.targets.length === 0;
  const selection = withoutHollowModules(
    library,
    isCheckOnly ? withVouchers(library, selected, [...(selected.named?.keys() ?? [])]) : selected,
  );
  const asked = selection.declarations.slice();
  leaveOutUnused(library, selection, routes, isCheckOnly);
  let stamp = earlierStamp;
  if (linked !== undefined) stamp = await replacePackages(store, records, linked);
  else if (sources !== undefined) stamp = await updateCatalogue(store, records, sources.folders, inputs);

  const proofFault = steps.write === undefined ? "failed" : "axiomatised";
  // A run that only copies its source writes no axiom in the place of a proof that cannot be read.
  const isCopy = !steps.check && routes.targets.every((route) => route.length === 0);
  const source = { ...sourceLevel(scheduler, plan, library, selection, isCopy ? "failed" : proofFault), linked };
  const needed = routes.firstCheck?.length === 0 ? withVouchers(library, selection, []) : selection;
  const vouched =
    needed === selection ? source : sourceLevel(scheduler, plan, library, withoutHollowModules(library, needed), proofFault);
  const packageName = options.package ?? solePackage(records);
  return { records, inputs, map, routes, source, vouched, asked, stamp, packageName, proofFault };
}

/** Plans the routes, and tells the scheduler which phases they lead to. */
async function foresee(scheduler: Scheduler, plan: Plan, kinds: readonly ModuleKind[]): Promise<Routes> {
  const routes = await planRoutes(kinds, plan);
  scheduler.outlook.expect(phasesOf(plan, routes, kinds));
  return routes;
}

/** Deselects what no route has a counterpart for. A check by itself keeps all that a kernel which comes first can check. */
function leaveOutUnused(library: Library, selection: Selection, routes: Routes, isCheckOnly: boolean): void {
  const own = isCheckOnly ? library.modules.filter(isCheckedFirst) : [];
  const others = library.modules.filter((module) => !own.includes(module));
  // A check that ends with such a kernel does not decide what the targets count.
  const isCheckApart = !isCheckOnly && library.modules.every(isCheckedFirst);
  for (const { drops } of commonStart(isCheckApart ? routes.targets : allRoutes(routes)))
    if (drops !== undefined) deselect(library, selection, drops, others);
  if (routes.firstCheck?.length === 0) deselect(library, selection, LOCAL, own);
}

async function readRecords(
  scheduler: Scheduler,
  { options, steps, sources, linkage, via }: Plan,
): Promise<{ readonly records: readonly ModuleRecord[]; readonly linked?: Linked }> {
  const [target, ...others] = new Set(steps.write?.to);
  const isCopy = others.length === 0 && via.length === 0 && !steps.check && (options.only ?? []).length === 0;
  const reading = { ...steps.read!, ...(isCopy && target !== undefined && { copiesTo: target }) };
  if (linkage !== undefined) {
    const { records, homes } = await importLinked(scheduler, linkage, reading);
    return { records, linked: { members: linkage.members, copies: homes.copies, uses: homes.uses } };
  }
  if (sources !== undefined) return { records: await importSources(scheduler, sources, { ...options, ...reading }) };
  const packages = steps.from?.packages ?? (options.package === undefined ? undefined : [options.package]);
  return { records: catalogued(scheduler.store, packages) };
}

function sourceLevel(scheduler: Scheduler, { options }: Plan, library: Library, selection: Selection, fault: ProofFault): Level {
  const verdicts = new Verdicts(library, selection.declarations);
  verdicts.recordAll(library.modules, fault);
  verdicts.propagate();
  const modules = library.modules.filter((module) => selection.modules.has(module));
  const checking = { scheduler, options: kernelSettings(options), modules, seen: new Set<Module>() };
  return {
    settings: stageSettings(options),
    checking,
    verdicts,
    unchecked: underMark(modules, NEEDS_CHECK),
    named: selection.named,
  };
}

/** The modules that have a mark on some declaration, and those that include one. Each of `modules` comes after those that it includes. */
export function underMark(modules: readonly Module[], mark: string): Set<ModuleUri> {
  const uris = new Set<ModuleUri>();
  for (const { record, entries, includes } of modules) {
    const isInherited = [...includes.values()].some((included) => uris.has(included.record.uri));
    if (isInherited || entries.some(({ marks }) => marks.includes(mark))) uris.add(record.uri);
  }
  return uris;
}

function solePackage(records: readonly ModuleRecord[]): string {
  const [name, ...others] = new Set(records.map((record) => record.package));
  return name === undefined || others.length > 0 ? DEFAULT_PACKAGE : name;
}
