/** Decides which linked packages are converted in one run: those whose options agree in all that can change another's output. */

import { type Settings, settingsOf } from "../../graph/manifest.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { UsageError } from "../options.ts";
import { IMPORTER_OPTIONS, IMPORTERS, SOURCE_LOGICS, STAGES, VARIANT_OPTIONS } from "../registry.ts";
import { type Plan, planOf } from "../run/plan.ts";
import { goalOf, planRoute } from "../run/route.ts";
import type { Member } from "../sources/linkage.ts";
import { programsOf } from "../tools/checkers.ts";
import { kernelSettings } from "../validation.ts";
import { type Config, type Package, withNeeds } from "./config.ts";
import { filesOf, inputsOf, UNTRACED } from "./inputs.ts";

/** A linked package that has been traced, and whose inputs and routes are in order. */
export interface Prepared extends Member {
  readonly own: Package;
  /** Of converting it alone. */
  readonly plan: Plan;
  /** Its inputs, the folders to search, the files that its options name, and its checkers' programs. */
  readonly paths: readonly string[];
  /** Of all that the configuration and the environment decide about it. */
  readonly key: Hash;
  readonly logics: ReadonlySet<ModuleUri>;
  /** For each target, a text for the route from each of its logics. */
  readonly routes: ReadonlyMap<string, readonly string[]>;
  /** The options that hold for a run as a whole, with their defaults. */
  readonly settings: Settings;
}

/** `traces` are the files and folders that the package's prover has written. */
export function prepare(config: Config, own: Package, traces: readonly string[]): Prepared {
  const needed = withNeeds(config, own).slice(1);
  const { inputs, include } = inputsOf(config, own, traces);
  if (inputs.length === 0) throw new UsageError(UNTRACED);
  const files = filesOf(config, own);
  const options = { ...own.options, ...files, inputs, include, package: own.name, out: config.out };
  const plan = planOf(options, { read: options, check: options.check === true, write: options, map: options.map });
  const programs = programsOf(own.checkers);
  const importers = new Set(plan.sources!.inputs.map(({ importer }) => importer));
  const logics = new Set(
    [...importers].flatMap((each) => SOURCE_LOGICS.get(each) ?? []).flatMap(({ metaTheories }) => metaTheories),
  );
  const routes = new Map(
    plan.exporters.map((exporter) => [exporter.name, [...logics].flatMap((logic) => routeOf(logic, plan, exporter))]),
  );
  const homes = IMPORTERS.map(({ homeVariable }) => homeVariable && process.env[homeVariable]);
  const { name, checkers, checkerSeconds, axioms } = own;
  const needs = needed.map((other) => other.name);
  return {
    name,
    needs,
    sources: plan.sources!,
    targets: [...routes.keys()],
    sharing: options.sharing !== false,
    checkers,
    checkerSeconds,
    own,
    plan,
    paths: [...inputs, ...include, ...Object.values(files), ...programs],
    key: hashOf(JSON.stringify([options, needs, checkers, checkerSeconds, programs, axioms !== undefined, process.cwd(), homes])),
    logics,
    routes,
    settings: settingsFor(options, [...routes.values()].flat()),
  };
}

/** The logic and the names of the stages, with blanks between. There is none if the target cannot be reached from that logic. */
function routeOf(logic: ModuleUri, { via }: Plan, exporter: Plan["exporters"][number]): string[] {
  try {
    return [[logic, ...planRoute(STAGES, logic, via, goalOf(exporter)).map(({ name }) => name)].join(" ")];
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

/** Unless there is a check, which has a route of its own, a stage's option counts only if the stage is on one of `routes`. */
function settingsFor(options: Package["options"], routes: readonly string[]): Settings {
  const { via = [], map = "", parameters = "", check = false } = options;
  const stages = STAGES.filter(({ name }) => check || routes.some((route) => route.split(" ").includes(name)));
  const declared = [...IMPORTER_OPTIONS, ...VARIANT_OPTIONS, ...stages.flatMap((stage) => stage.options?.declarations ?? [])];
  return { check, via: via.join(), map, parameters, ...kernelSettings(options), ...settingsOf(declared, options) };
}

/** Why a package cannot be converted in the run that an earlier one has started, if it cannot. */
export function obstacle(earlier: Prepared, later: Prepared): string | undefined {
  const narrowed = [earlier, later].find(({ own }) => own.options.only !== undefined);
  if (narrowed !== undefined) return `${narrowed.name} has the option only`;
  if ([...later.logics].some((logic) => !earlier.logics.has(logic)))
    return `it has sources in a logic that ${earlier.name} has not`;
  const differing = Object.keys(later.settings).find(
    (key) => (earlier.settings[key] ?? later.settings[key]) !== later.settings[key],
  );
  if (differing !== undefined) return `it differs from ${earlier.name} in the option ${differing}`;
  // A further route could change what the run selects and checks for the earlier package's targets.
  const known = new Set([...earlier.routes.values()].flat());
  const [target] = [...later.routes].find(([, routes]) => routes.some((route) => !known.has(route))) ?? [];
  return target && `its target ${target} takes other stages than any target of ${earlier.name}`;
}

/** Whether `later` wants a further target for a file that both name. In one run that file would be written for `earlier` alone. */
function wantsMoreOf(earlier: Prepared, later: Prepared): boolean {
  if (later.targets.every((target) => earlier.targets.includes(target))) return false;
  const named = new Set(earlier.sources.inputs.map(({ identity }) => identity));
  return later.sources.inputs.some(({ identity }) => named.has(identity));
}

/**
 * A package joins the run that has most of what it needs, among those that it can join. Failing that, it joins one in the very same
 * logics, with which it may share a prelude and the modules that no package names.
 */
export function groupsOf(packages: readonly Prepared[]): Prepared[][] {
  const groups: Prepared[][] = [];
  for (const own of packages) {
    const neededIn = (group: readonly Prepared[]): number => group.filter(({ name }) => own.needs.includes(name)).length;
    const [best] = groups
      .filter((group) => obstacle(group[0]!, own) === undefined && !group.some((member) => wantsMoreOf(member, own)))
      .filter((group) => neededIn(group) > 0 || group[0]!.logics.size === own.logics.size)
      .sort((left, right) => neededIn(right) - neededIn(left));
    if (best === undefined) groups.push([own]);
    else best.push(own);
  }
  return groups;
}
