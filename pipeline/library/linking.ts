/** Traces each symbol that a module mentions to its declaration, and finds what is undeclared, declared twice, or private. */

import { GUARDED_RULE, IMPLIED, SEES_UNEXPORTED, UNEXPORTED } from "../../graph/link-marks.ts";
import { readableName } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import type { Entry, Mention, Outline } from "../../graph/outline.ts";
import type { Place } from "../../graph/problem.ts";
import { type ModuleUri, moduleNameOf, openedCount, outermostModule } from "../../graph/uri.ts";
import { logicOf } from "../registry.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { ImportResult } from "../work/tasks.ts";
import type { DeclarationId, Links, Module, Opened } from "./module.ts";
import { Openings } from "./opening.ts";
import { followRefusals, noRefusals, type Traced } from "./refusals.ts";

/** Records an error of a declaration, unless it has one already. */
type Fail = (declaration: number, message: string, place?: Place) => void;

const SPACING_ADVICE = "; an arrow needs a blank on each side, unless the file is read with --narrow-names";

/** `find` gives the module that a relative URI means, or says why there is none. */
export function link(
  record: ModuleRecord,
  { entries, symbols }: Outline,
  offset: DeclarationId,
  imported: ImportResult,
  find: (module: ModuleUri) => Module | string,
): Links {
  const findings = [...imported.findings];
  const { modular } = logicOf(imported.meta);
  const faulty = new Set(findings.filter(({ severity }) => severity === "error").map(({ declaration }) => declaration));
  const severity = modular && imported.incomplete ? "warning" : "error";
  const fail: Fail = (declaration, message, place) => {
    if (!faulty.has(declaration)) findings.push({ declaration, severity, message, ...(place && { place }) });
    faulty.add(declaration);
  };
  const { includes, includePositions } = findIncludes(entries, find, fail);
  const constants = findConstants(entries, modular === true, fail);
  const openings = new Openings(entries, offset, includes);
  const bindings = { ...record.bindings };
  const common = { includes, reopened: openings.reopened, constants, bindings, parents: parentsOf(entries), findings };
  if (modular) {
    // Examining the module traces the symbols of those that are there.
    const targets = Int32Array.from(symbols, ({ module }) => {
      const include = includePositions.get(outermostModule(module));
      return include === undefined || includes.has(include) || imported.incomplete ? -1 : offset + include;
    });
    return { ...common, targets, ...noRefusals() };
  }

  const homes: (Module | undefined)[] = symbols.map(() => undefined);
  const objections = new Map<number, string>();
  const supplierOf = ({ module, name }: Mention): Opened | "own" | undefined => {
    const count = openedCount(module);
    if (count > 0) return openings.supplier(name, count, constants.get(name)) ?? openings.withholder(name, count);
    const include = includePositions.get(module);
    return include === undefined ? "own" : (includes.get(include) ?? offset + include);
  };
  const trace = (symbol: number): DeclarationId => {
    const { module, name } = symbols[symbol]!;
    const isBare = openedCount(module) > 0;
    const supplier = supplierOf(symbols[symbol]!);
    if (typeof supplier === "number") return supplier;
    const home = supplier === "own" ? undefined : supplier;
    // A bare name that nothing supplies may be declared further on, which is worth saying.
    const position = (home?.constants ?? constants).get(name);
    if (position === undefined) {
      const written = home === undefined ? readableName(name) : `${moduleNameOf(module)}.${readableName(name)}`;
      objections.set(symbol, `${written} is not declared${/.(->|=>)|(->|=>)./.test(name) ? SPACING_ADVICE : ""}`);
      return -1;
    }
    if (isBare) bindings[`${module} ${name}`] = (home?.record ?? record).uri;
    if (home === undefined) return offset + position;
    homes[symbol] = home;
    const { marks } = home.entries[position]!;
    if (marks.includes("private") || marks.includes(UNEXPORTED))
      objections.set(symbol, `${moduleNameOf(home.record.uri)}.${name} is private to its module`);
    return home.offset + position;
  };
  const targets = new Int32Array(symbols.length).map((_, symbol) => trace(symbol));
  const traced: Traced = { record, entries, symbols, offset, targets, includes, homes };
  checkMentions(traced, objections, fail);
  const followed = followRefusals(traced, faulty, (declaration, message) =>
    findings.push({ declaration, severity: "error", message, wanting: true }),
  );
  // What may be misread is not held to the rules of the source's tool, which would only give a misleading message.
  const isRestricted = entries.some(({ marks }) => marks.includes(GUARDED_RULE) || marks.includes(UNEXPORTED));
  for (const [position, entry] of isRestricted ? entries.entries() : []) {
    const objection = followed.lost.has(position) ? undefined : (againstHead(traced, entry) ?? againstExposure(traced, entry));
    if (objection !== undefined) fail(position, objection);
  }
  return { ...common, targets, ...followed };
}

function findIncludes(
  entries: readonly Entry[],
  find: (module: ModuleUri) => Module | string,
  fail: Fail,
): { includes: Map<number, Module>; includePositions: Map<ModuleUri, number> } {
  const includes = new Map<number, Module>();
  const includePositions = new Map<ModuleUri, number>();
  /** Whether an include has failed, whose module may have led to any other. */
  let isPartial = false;
  const isRequired = (module: Module): boolean =>
    isPartial || reachable([...includes.values()], (each) => each.includes.values()).has(module);
  for (const [position, { kind, name, marks }] of entries.entries()) {
    if (kind !== "include") continue;
    const found = name === "" ? "the module is not named" : find(name);
    if (!includePositions.has(name)) includePositions.set(name, position);
    if (typeof found === "string") {
      isPartial = true;
      fail(position, found);
    } else if (marks.includes(IMPLIED) && !isRequired(found)) {
      fail(position, `module ${moduleNameOf(name)} must be required before it is used`);
    } else includes.set(position, found);
  }
  return { includes, includePositions };
}

function findConstants(entries: readonly Entry[], modular: boolean, fail: Fail): Map<string, number> {
  const constants = new Map<string, number>();
  for (const [position, { kind, name }] of entries.entries()) {
    if (kind === "theory" && name === "") constants.set(name, position);
    if (kind !== "constant" || name === "" || modular) continue;
    const first = constants.get(name);
    if (first === undefined) constants.set(name, position);
    else fail(position, `it is declared twice; the first is on line ${entries[first]!.line}`);
  }
  return constants;
}

/** Fails each declaration that mentions a later one, or a symbol against which there is an objection. */
function checkMentions({ entries, symbols, offset, targets }: Traced, objections: ReadonlyMap<number, string>, fail: Fail): void {
  for (let position = 0; position < entries.length; position++) {
    const entry = entries[position]!;
    for (const use of entry.uses) {
      const early = targets[use]! >= offset + position;
      if (!early && (objections.size === 0 || !objections.has(use))) continue;
      const { name, line, column } = symbols[use]!;
      const within = line > entry.line || (line === entry.line && column >= entry.column);
      const message = early
        ? `${readableName(name)} is used before its declaration on line ${entries[targets[use]! - offset]!.line} is complete`
        : objections.get(use)!;
      fail(position, message, within ? { line, column } : undefined);
    }
  }
}

function declarationOf(module: Traced, symbol: number): Entry {
  const { entries, offset } = module.homes[symbol] ?? module;
  return entries[module.targets[symbol]! - offset]!;
}

/** A guarded rule may rewrite only a constant that is neither static nor defined. */
function againstHead(module: Traced, { marks, uses }: Entry): string | undefined {
  if (!marks.includes(GUARDED_RULE)) return undefined;
  const head = declarationOf(module, uses[0]!);
  if (head.marks.includes("definable")) return undefined;
  return `${readableName(head.name)} is constant or has a definition, so no rule may rewrite it`;
}

/** What other modules can see of a declaration may not mention a constant that they cannot see. */
function againstExposure(module: Traced, { kind, marks, uses }: Entry): string | undefined {
  const isUnexported = (symbol: number): boolean => declarationOf(module, symbol).marks.includes(UNEXPORTED);
  const isExported = kind === "rule" ? marks.includes(GUARDED_RULE) && !isUnexported(uses[0]!) : kind === "constant";
  const exposed = isExported && !marks.includes(SEES_UNEXPORTED) ? uses.find(isUnexported) : undefined;
  if (exposed === undefined) return undefined;
  return `${readableName(module.symbols[exposed]!.name)} is private, so only a private or opaque symbol may mention it`;
}

function parentsOf(entries: readonly Entry[]): number[] {
  if (entries.every(({ extent }) => extent === 0)) return [];
  const open: number[] = [];
  return entries.map(({ extent }, position) => {
    while (open.length > 0 && position > open.at(-1)! + entries[open.at(-1)!]!.extent) open.pop();
    const parent = open.at(-1) ?? -1;
    if (extent > 0) open.push(position);
    return parent;
  });
}
