/** The modules of a run, linked: in dependency order, with every declaration numbered and every mention traced to one. */
import { components, shortestPath } from "../graph/order.ts";
import type { Entry, Outline } from "../graph/outline.ts";
import type { Finding, Place } from "../graph/problem.ts";
import { compareText, type ModuleUri, moduleNameOf } from "../graph/uri.ts";
import { decodeOutline } from "../stores/outline-codec.ts";
import type { Store } from "../stores/store.ts";
import type { ModuleRecord } from "./importing.ts";
import type { ImportResult, SourceFile } from "./work/tasks.ts";

/** The declarations of a library are numbered from 0, module after module. A declaration needs only those with lower numbers. */
export type DeclarationId = number;

export interface Module extends Outline {
  readonly record: ModuleRecord;
  readonly source: SourceFile;
  readonly imported: ImportResult;
  /** The number of its first declaration. */
  readonly offset: DeclarationId;
  /** The modules that it includes, by the position of the include. One that is missing or on a cycle is not here. */
  readonly includes: ReadonlyMap<number, Module>;
  /** For each of `symbols`, its declaration; the include that failed, if its module is not there; or -1. */
  readonly targets: Int32Array;
  /** What the importer and the linker have found wrong. */
  readonly findings: readonly Finding[];
}

export class Library {
  readonly modules: Module[] = [];
  /** Files that gave no theory. */
  readonly unreadable: ModuleRecord[] = [];
  size = 0;
  private readonly byUri = new Map<ModuleUri, Module>();
  private readonly positions = new Map<Module, Map<string, number>>();

  /** If `complete`, a module that its importer did not find is missing even if the records have one of that name. */
  constructor(store: Store, records: readonly ModuleRecord[], complete: boolean) {
    const known = new Map(
      records.toSorted((left, right) => compareText(left.uri, right.uri)).map((record) => [record.uri, record]),
    );
    const target = (record: ModuleRecord, module: ModuleUri): ModuleRecord | undefined =>
      complete && module in record.unresolved ? undefined : known.get(record.bindings[module]!);
    const successors = (record: ModuleRecord): ModuleRecord[] =>
      "fault" in record.content ? [] : record.content.imported.requires.flatMap((module) => target(record, module) ?? []);
    for (const component of components(known.values(), successors)) {
      const members = new Set(component);
      for (const record of component.sort((left, right) => compareText(left.uri, right.uri))) {
        if ("fault" in record.content) {
          this.unreadable.push(record);
          continue;
        }
        this.link(record, record.content, decodeOutline(store.blob(record.content.imported.outline)), (module) => {
          const found = target(record, module);
          if (found === undefined)
            return record.unresolved[module] ?? `module ${moduleNameOf(module)} is not in the store; import it`;
          if (!members.has(found)) return this.byUri.get(found.uri) ?? `module ${moduleNameOf(module)} could not be read`;
          const cycle = [record, ...shortestPath(found, record, (node) => successors(node).filter((next) => members.has(next)))];
          return `modules depend on each other in a cycle: ${cycle.map(({ uri }) => moduleNameOf(uri)).join(" -> ")}`;
        });
      }
    }
  }

  moduleOf(id: DeclarationId): Module {
    let [low, high] = [0, this.modules.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.modules[middle]!.offset <= id) low = middle;
      else high = middle - 1;
    }
    return this.modules[low]!;
  }

  entry(id: DeclarationId): Entry {
    const module = this.moduleOf(id);
    return module.entries[id - module.offset]!;
  }

  /** The declarations that one mentions. A rule's start with its head. */
  uses(id: DeclarationId): DeclarationId[] {
    const { entries, offset, targets } = this.moduleOf(id);
    return entries[id - offset]!.uses.map((use) => targets[use]!).filter((target) => target >= 0 && target < id);
  }

  /** What a message calls a declaration, seen from the module `from`. */
  describe(id: DeclarationId, from: Module = this.moduleOf(id)): string {
    const module = this.moduleOf(id);
    const { kind, name, line, uses, triggers } = this.entry(id);
    const home = moduleNameOf(module.record.uri);
    if (kind === "include") return `module ${moduleNameOf(name)}`;
    if (kind === "constant" && name !== "") return module === from ? name : `${home}.${name}`;
    const about = kind === "rule" && triggers > 0 ? ` for ${module.symbols[uses[0]!]!.name}` : "";
    const what = kind === "rule" && name !== "" ? `rule ${name}` : `the ${kind === "constant" ? "declaration" : kind}${about}`;
    return `${what} on line ${line}${module === from ? "" : ` of ${home}`}`;
  }

  private link(
    record: ModuleRecord,
    content: Pick<Module, "source" | "imported">,
    outline: Outline,
    find: (module: ModuleUri) => Module | string,
  ): void {
    const { entries, symbols } = outline;
    const offset = this.size;
    const findings = [...content.imported.findings];
    const faulty = new Set(findings.filter(({ severity }) => severity === "error").map(({ declaration }) => declaration));
    const fail = (declaration: number, message: string, place?: Place): void => {
      if (!faulty.has(declaration)) findings.push({ declaration, severity: "error", message, ...(place && { place }) });
      faulty.add(declaration);
    };
    const includes = new Map<number, Module>();
    const includePositions = new Map<ModuleUri, number>();
    const positions = new Map<string, number>();
    for (const [position, { kind, name }] of entries.entries()) {
      if (kind === "include") {
        const found = find(name);
        includePositions.set(name, position);
        if (typeof found === "string") fail(position, found);
        else includes.set(position, found);
      } else if (kind === "constant" && name !== "") {
        if (positions.has(name))
          fail(position, `it is declared twice; the first is on line ${entries[positions.get(name)!]!.line}`);
        else positions.set(name, position);
      }
    }

    const objections = new Map<number, string>();
    const targets = Int32Array.from(symbols, ({ module, name }, symbol) => {
      const include = includePositions.get(module);
      const home = include === undefined ? undefined : includes.get(include);
      if (include !== undefined && home === undefined) return offset + include;
      const position = (home === undefined ? positions : this.positions.get(home)!).get(name);
      const written = home === undefined ? name : `${moduleNameOf(module)}.${name}`;
      if (position === undefined)
        objections.set(symbol, `${written} is not declared${/.(->|=>)|(->|=>)./.test(name) ? SPACING_ADVICE : ""}`);
      else if (home?.entries[position]?.marks.includes("private")) objections.set(symbol, `${written} is private to its module`);
      return position === undefined ? -1 : (home?.offset ?? offset) + position;
    });
    for (let position = 0; position < entries.length; position++) {
      const entry = entries[position]!;
      for (const use of entry.uses) {
        const early = targets[use]! >= offset + position;
        if (!early && (objections.size === 0 || !objections.has(use))) continue;
        const { name, line, column } = symbols[use]!;
        const within = line > entry.line || (line === entry.line && column >= entry.column);
        const message = early
          ? `${name} is used before its declaration on line ${entries[targets[use]! - offset]!.line} is complete`
          : objections.get(use)!;
        fail(position, message, within ? { line, column } : undefined);
      }
    }

    const module: Module = { ...outline, ...content, record, offset, includes, targets, findings };
    this.modules.push(module);
    this.byUri.set(record.uri, module);
    this.positions.set(module, positions);
    this.size += entries.length;
  }
}

const SPACING_ADVICE = "; an arrow needs a blank on each side, unless the file is read with --narrow-names";
