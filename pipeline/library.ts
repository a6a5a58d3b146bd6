/** The modules of a run, linked: in dependency order, with every declaration numbered and every mention traced to one. */
import { components, shortestPath } from "../graph/order.ts";
import type { Entry, Outline } from "../graph/outline.ts";
import { compareText, type ModuleUri, moduleNameOf } from "../graph/uri.ts";
import { decodeOutline } from "../stores/outline-codec.ts";
import type { Store } from "../stores/store.ts";
import type { ModuleRecord } from "./importing.ts";
import { type Links, link } from "./linking.ts";
import type { ImportResult, SourceFile } from "./work/tasks.ts";

/** The declarations of a library are numbered from 0, module after module. A declaration needs only those with lower numbers. */
export type DeclarationId = number;

export interface Module extends Outline, Links {
  readonly record: ModuleRecord;
  readonly source: SourceFile;
  readonly imported: ImportResult;
  /** The number of its first declaration. */
  readonly offset: DeclarationId;
}

export class Library {
  readonly modules: Module[] = [];
  /** Files that gave no theory. */
  readonly unreadable: ModuleRecord[] = [];
  size = 0;
  private readonly byUri = new Map<ModuleUri, Module>();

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
        const { source, imported } = record.content;
        const outline = decodeOutline(store.blob(imported.outline));
        const links = link(record, outline, this.size, imported.findings, (module) => {
          const found = target(record, module);
          if (found === undefined)
            return record.unresolved[module] ?? `module ${moduleNameOf(module)} is not in the store; import it`;
          if (!members.has(found)) return this.byUri.get(found.uri) ?? `module ${moduleNameOf(module)} could not be read`;
          const cycle = [record, ...shortestPath(found, record, (node) => successors(node).filter((next) => members.has(next)))];
          const names = cycle.map(({ uri }) => moduleNameOf(uri));
          if (names.length > 20) names.splice(10, names.length - 20, "…");
          return `modules depend on each other in a cycle: ${names.join(" -> ")}`;
        });
        const module: Module = { ...outline, ...links, record, source, imported, offset: this.size };
        this.modules.push(module);
        this.byUri.set(record.uri, module);
        this.size += outline.entries.length;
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
}
