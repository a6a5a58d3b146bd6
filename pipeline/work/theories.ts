/** Loads the theories that a task names, on demand, and keeps the interfaces that were used last. */
import type { ModuleInfo } from "../../exporters/exporter.ts";
import { type Declaration, gapFor, type Lookup, type Theory } from "../../graph/theory.ts";
import { compareText, type ModuleUri, openedCount } from "../../graph/uri.ts";
import { decodeTheory } from "../../stores/codec.ts";
import type { Hash, Store } from "../../stores/store.ts";
import { logicOf } from "../registry.ts";
import type { Subject, View } from "./tasks.ts";

/** How many terms a worker keeps between tasks. */
const KEPT_TERMS = 1 << 22;
const KEPT_VIEWS = 1 << 14;

export interface Surroundings {
  readonly theory: Theory;
  readonly lookup: Lookup;
  module(uri: ModuleUri): ModuleInfo;
}

export class Theories {
  private readonly store: Store;
  private readonly views = new Map<Hash, View>();
  /** The least recently used comes first. */
  private readonly interfaces = new Map<Hash, Theory>();

  constructor(store: Store) {
    this.store = store;
  }

  open(subject: Subject): Surroundings {
    this.trim();
    // Dependencies are discovered breadth first, and only as far as a request needs.
    const hashes = new Map<ModuleUri, Hash>([[this.view(subject.view).uri, subject.view]]);
    const frontier = hashes.values();
    const hashOfView = (uri: ModuleUri): Hash => {
      while (!hashes.has(uri)) {
        const next = frontier.next();
        if (next.done) throw new Error(`${uri} is not among the dependencies`);
        for (const hash of this.view(next.value).includes) hashes.set(this.view(hash).uri, hash);
      }
      return hashes.get(uri)!;
    };
    return {
      theory: this.load(this.view(subject.view), subject),
      lookup: (uri) => this.interface(hashOfView(uri)),
      module: (uri) => moduleInfo(this.view(hashOfView(uri)), (hash) => this.view(hash)),
    };
  }

  private view(hash: Hash): View {
    if (!this.views.has(hash)) this.views.set(hash, JSON.parse(this.store.blob(hash).toString()) as View);
    return this.views.get(hash)!;
  }

  private interface(hash: Hash): Theory {
    const theory = this.interfaces.get(hash) ?? this.load(this.view(hash));
    this.interfaces.delete(hash);
    this.interfaces.set(hash, theory);
    return theory;
  }

  private trim(): void {
    if (this.views.size > KEPT_VIEWS) this.views.clear();
    let size = 0;
    for (const { terms } of this.interfaces.values()) size += terms.size;
    for (const [hash, { terms }] of this.interfaces) {
      if (size <= KEPT_TERMS) return;
      this.interfaces.delete(hash);
      size -= terms.size;
    }
  }

  /** Positions stay as they are in the store: a gap stands for what is left out. */
  private load(view: View, subject?: Subject): Theory {
    const proofs = subject && this.store.blob(subject.proofs);
    const stored = decodeTheory(
      this.store.blob(view.statements),
      proofs,
      (module, name) => view.bindings[openedCount(module) > 0 ? `${module} ${name}` : module] ?? module,
    );
    const declarations: Declaration[] = [...stored.declarations];
    for (const position of view.omitted) {
      const declaration = declarations[position]!;
      if (declaration.kind !== "gap") declarations[position] = gapFor(declaration);
    }
    for (const position of [...view.axioms, ...(subject?.unproved ?? [])]) {
      const declaration = declarations[position]!;
      if (declaration.kind === "constant") declarations[position] = logicOf(view.meta).withoutProof(declaration);
    }
    return { ...stored, meta: view.meta, declarations };
  }
}

export function moduleInfo(view: View, viewOf: (hash: Hash) => View): ModuleInfo {
  const includes = view.includes.map(viewOf).sort((left, right) => left.depth - right.depth || compareText(left.uri, right.uri));
  return { uri: view.uri, meta: view.meta, name: view.name, includes: includes.map(({ uri }) => uri) };
}
