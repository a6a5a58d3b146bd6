/** The modules of a run, linked: in dependency order, with every declaration numbered and every mention traced to one. */

import { nestedModule, readableName, startsWithTheory, symbolUri } from "../../graph/names.ts";
import { components, shortestPath } from "../../graph/order.ts";
import type { Entry } from "../../graph/outline.ts";
import { PART } from "../../graph/theory.ts";
import { compareText, type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { decodeOutline } from "../../stores/outline-codec.ts";
import type { Store } from "../../stores/store.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { link } from "./linking.ts";
import type { DeclarationId, Module } from "./module.ts";
import { indexAtOffset } from "./module.ts";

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
      complete && module in record.unresolved ? undefined : known.get(record.bindings[module] ?? module);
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
        const links = link(record, outline, this.size, imported, (module) => {
          const found = target(record, module);
          if (found === undefined)
            return record.unresolved[module] ?? `module ${moduleNameOf(module)} is not in the store; import it`;
          if (!members.has(found)) return this.byUri.get(found.uri) ?? `module ${moduleNameOf(module)} could not be read`;
          const cycle = [record, ...shortestPath(found, record, (node) => successors(node).filter((next) => members.has(next)))];
          const names = cycle.map(({ uri }) => moduleNameOf(uri));
          if (names.length > 20) names.splice(10, names.length - 20, "…");
          return `modules depend on each other in a cycle: ${names.join(" -> ")}`;
        });
        const weight = outline.entries.reduce((sum, entry) => sum + entry.weight, 0);
        const module: Module = { ...outline, ...links, record, source, imported, offset: this.size, weight, reliesOn: [] };
        this.modules.push(module);
        this.byUri.set(record.uri, module);
        this.size += outline.entries.length;
      }
    }
  }

  module(uri: ModuleUri): Module | undefined {
    return this.byUri.get(uri);
  }

  moduleOf(id: DeclarationId): Module {
    return this.modules[indexAtOffset(this.modules, id)]!;
  }

  entry(id: DeclarationId): Entry {
    const module = this.moduleOf(id);
    return module.entries[id - module.offset]!;
  }

  /** The container that a declaration lies in, if any. */
  parent(id: DeclarationId): DeclarationId | undefined {
    const { parents, offset } = this.moduleOf(id);
    const position = parents[id - offset] ?? -1;
    return position < 0 ? undefined : offset + position;
  }

  /** The declarations that one mentions. A rule's start with its head. */
  mentions(id: DeclarationId): DeclarationId[] {
    const { entries, offset, targets } = this.moduleOf(id);
    return entries[id - offset]!.uses.map((use) => targets[use]!).filter((target) => target >= 0 && target < id);
  }

  /** What a declaration cannot be without: its container, and what it mentions. A theory can be without its meta-theory. */
  uses(id: DeclarationId): DeclarationId[] {
    const parent = this.parent(id);
    const mentions = this.entry(id).kind === "theory" ? [] : this.mentions(id);
    return parent === undefined ? mentions : [parent, ...mentions];
  }

  /** Whether the report counts a declaration: constants and assignments, rules, views, and structures other than includes. */
  isCounted(id: DeclarationId): boolean {
    const { kind, name, marks } = this.entry(id);
    if (kind !== "structure") return (kind === "constant" && !marks.includes(PART)) || kind === "rule" || kind === "view";
    const home = this.home(id);
    return !startsWithTheory(name) || (home !== undefined && this.entry(home).kind !== "theory");
  }

  uriOf(id: DeclarationId): string {
    const { kind, name, line } = this.entry(id);
    const home = this.moduleUriOf(this.home(id), id);
    return kind === "theory" || kind === "view" ? nestedModule(home, name) : symbolUri(home, name || `${kind}@${line}`);
  }

  /** What a message calls a declaration, seen from the module `from`. */
  describe(id: DeclarationId, from: Module = this.moduleOf(id)): string {
    const module = this.moduleOf(id);
    const { kind, name, line, uses, triggers } = this.entry(id);
    const home = moduleNameOf(module.record.uri);
    if (kind === "include") return `module ${moduleNameOf(name)}`;
    if (kind === "theory" || kind === "view") return `${kind} ${moduleNameOf(this.uriOf(id))}`;
    if ((kind === "constant" || kind === "structure") && name !== "") {
      const path = [name];
      for (let outer = this.home(id); outer !== undefined; outer = this.home(outer)) path.unshift(this.entry(outer).name);
      const local = path.filter(Boolean).map(readableName).join("/");
      return module === from ? local : `${home}.${local}`;
    }
    const about = kind === "rule" && triggers > 0 ? ` for ${module.symbols[uses[0]!]!.name}` : "";
    const what = kind === "rule" && name !== "" ? `rule ${name}` : `the ${kind === "constant" ? "declaration" : kind}${about}`;
    return `${what} on line ${line}${module === from ? "" : ` of ${home}`}`;
  }

  /** The nearest container that is not a section. */
  private home(id: DeclarationId): DeclarationId | undefined {
    let parent = this.parent(id);
    while (parent !== undefined && this.entry(parent).kind === "section") parent = this.parent(parent);
    return parent;
  }

  private moduleUriOf(container: DeclarationId | undefined, member: DeclarationId): ModuleUri {
    const names: string[] = [];
    for (let outer = container; outer !== undefined; outer = this.home(outer)) names.push(this.entry(outer).name);
    return names.reduceRight((uri, name) => nestedModule(uri, name), this.moduleOf(member).record.uri);
  }
}
