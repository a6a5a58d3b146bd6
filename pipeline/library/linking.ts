/** Traces each symbol that a module mentions to its declaration, and finds what is undeclared, declared twice, or private. */

import { readableName } from "../../graph/names.ts";
import type { Entry, Outline } from "../../graph/outline.ts";
import type { Place } from "../../graph/problem.ts";
import { type ModuleUri, moduleNameOf, openedCount, outermostModule } from "../../graph/uri.ts";
import { logicOf } from "../registry.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { ImportResult } from "../work/tasks.ts";
import type { DeclarationId, Links, Module } from "./module.ts";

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
  const fail = (declaration: number, message: string, place?: Place): void => {
    if (!faulty.has(declaration)) findings.push({ declaration, severity, message, ...(place && { place }) });
    faulty.add(declaration);
  };
  const includes = new Map<number, Module>();
  const includePositions = new Map<ModuleUri, number>();
  const opened: number[] = [];
  const constants = new Map<string, number>();
  for (let position = 0; position < entries.length; position++) {
    const { kind, name, marks } = entries[position]!;
    if (kind === "include") {
      const found = find(name);
      if (!includePositions.has(name)) includePositions.set(name, position);
      if (marks.includes("opened")) opened.push(position);
      if (typeof found === "string") fail(position, found);
      else includes.set(position, found);
    } else if (kind === "theory" && name === "") constants.set(name, position);
    else if (kind === "constant" && name !== "" && !modular) {
      if (constants.has(name))
        fail(position, `it is declared twice; the first is on line ${entries[constants.get(name)!]!.line}`);
      else constants.set(name, position);
    }
  }

  const bindings = { ...record.bindings };
  const parents = parentsOf(entries);
  if (modular) {
    // Examining the module traces the symbols of those that are there.
    const targets = Int32Array.from(symbols, ({ module }) => {
      const include = includePositions.get(outermostModule(module));
      return include === undefined || includes.has(include) || imported.incomplete ? -1 : offset + include;
    });
    return { includes, opened, constants, targets, bindings, parents, findings };
  }
  const objections = new Map<number, string>();
  const trace = (symbol: number): DeclarationId => {
    const { module, name } = symbols[symbol]!;
    const count = openedCount(module);
    const candidates =
      count > 0 ? opened.slice(0, count).reverse() : includePositions.has(module) ? [includePositions.get(module)!] : [];
    for (const include of candidates) {
      const included = includes.get(include);
      if (included === undefined) return offset + include;
      const home = count > 0 ? supplier(included, name, new Set()) : included;
      const position = home?.constants.get(name);
      if (home === undefined || position === undefined) continue;
      if (count > 0) bindings[`${module} ${name}`] = home.record.uri;
      if (home.entries[position]!.marks.includes("private"))
        objections.set(symbol, `${moduleNameOf(home.record.uri)}.${name} is private to its module`);
      return home.offset + position;
    }
    if (candidates.length === 0 && constants.has(name)) return offset + constants.get(name)!;
    const written = count === 0 && candidates.length > 0 ? `${moduleNameOf(module)}.${readableName(name)}` : readableName(name);
    objections.set(symbol, `${written} is not declared${/.(->|=>)|(->|=>)./.test(name) ? SPACING_ADVICE : ""}`);
    return -1;
  };
  const targets = new Int32Array(symbols.length).map((_, symbol) => trace(symbol));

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
  return { includes, opened, constants, targets, bindings, parents, findings };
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

/** Opening a module opens those that it has opened. The latest to declare the name supplies it. */
function supplier(module: Module, name: string, visited: Set<Module>): Module | undefined {
  if (module.constants.has(name)) return module;
  visited.add(module);
  for (const position of module.opened.toReversed()) {
    const included = module.includes.get(position);
    const found = included && !visited.has(included) ? supplier(included, name, visited) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}
