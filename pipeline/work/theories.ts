/** Loads the theories that a task names, on demand, and keeps the interfaces that were used last. */
import type { ModuleInfo } from "../../exporters/exporter.ts";
import { NONE } from "../../graph/terms.ts";
import { attributeOf, type Declaration, gapFor, type Lookup, type Theory, UNREADABLE } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { compareText, type ModuleUri, openedCount, outermostModule } from "../../graph/uri.ts";
import { decodeTheory } from "../../stores/codec.ts";
import type { Hash, Store } from "../../stores/store.ts";
import { logicOf } from "../registry.ts";
import type { Snapshot, Subject } from "./tasks.ts";

/** How many terms a worker keeps between tasks. */
const KEPT_TERMS = 1 << 22;
const KEPT_SNAPSHOTS = 1 << 14;

export interface Surroundings {
  readonly theory: Theory;
  readonly lookup: Lookup;
  readonly find: Finder;
  module(uri: ModuleUri): ModuleInfo;
}

export class Theories {
  private readonly store: Pick<Store, "blob">;
  private readonly snapshots = new Map<Hash, Snapshot>();
  /** The least recently used comes first. */
  private readonly interfaces = new Map<Hash, Theory>();

  constructor(store: Pick<Store, "blob">) {
    this.store = store;
  }

  /** `implicit` are the snapshots of views that the subject does not depend on, and may use. A bare snapshot has no proofs. */
  open(subject: Subject | Pick<Subject, "snapshot">, implicit: readonly Hash[] = []): Surroundings {
    this.trim();
    // Dependencies are discovered breadth first, and only as far as a request needs.
    const hashes = new Map([subject.snapshot, ...implicit].map((hash) => [this.snapshot(hash).uri, hash]));
    const frontier = hashes.values();
    const search = (uri: ModuleUri): Hash | undefined => {
      while (!hashes.has(uri)) {
        const next = frontier.next();
        if (next.done) break;
        for (const hash of this.snapshot(next.value).includes) hashes.set(this.snapshot(hash).uri, hash);
      }
      return hashes.get(uri);
    };
    const dependency = (uri: ModuleUri): Hash => {
      if (search(uri) === undefined) throw new Error(`${uri} is not among the dependencies`);
      return hashes.get(uri)!;
    };
    const find = (uri: ModuleUri): Theory | undefined =>
      search(uri) === undefined ? undefined : this.interface(hashes.get(uri)!);
    return {
      theory: this.load(this.snapshot(subject.snapshot), "proofs" in subject ? subject : undefined),
      lookup: (uri) => this.interface(dependency(uri)),
      find: Object.assign(find, { implicitViews: implicit.map((hash) => this.snapshot(hash).uri) }),
      module: (uri) => moduleInfo(this.snapshot(dependency(uri)), (hash) => this.snapshot(hash)),
    };
  }

  private snapshot(hash: Hash): Snapshot {
    if (!this.snapshots.has(hash)) this.snapshots.set(hash, JSON.parse(this.store.blob(hash).toString()) as Snapshot);
    return this.snapshots.get(hash)!;
  }

  private interface(hash: Hash): Theory {
    const theory = this.interfaces.get(hash) ?? this.load(this.snapshot(hash));
    this.interfaces.delete(hash);
    this.interfaces.set(hash, theory);
    return theory;
  }

  /** Forgets the least recently used interfaces, until those that are left fit. An interface is a theory without its proofs. */
  private trim(): void {
    if (this.snapshots.size > KEPT_SNAPSHOTS) this.snapshots.clear();
    let size = 0;
    for (const { terms } of this.interfaces.values()) size += terms.size;
    for (const [hash, { terms }] of this.interfaces) {
      if (size <= KEPT_TERMS) return;
      this.interfaces.delete(hash);
      size -= terms.size;
    }
  }

  /** Decodes the theory of a snapshot. A gap takes the place of each declaration that is left out, so positions stay as stored. */
  private load(snapshot: Snapshot, subject?: Subject): Theory {
    const proofs = subject && this.store.blob(subject.proofs);
    const stored = decodeTheory(this.store.blob(snapshot.statements), proofs, (module, name) => {
      const unit = openedCount(module) > 0 ? module : outermostModule(module);
      return (snapshot.bindings[openedCount(module) > 0 ? `${module} ${name}` : unit] ?? unit) + module.slice(unit.length);
    });
    const declarations: Declaration[] = [...stored.declarations];
    const omitted = new Set(snapshot.omitted);
    for (const [position, declaration] of declarations.entries()) {
      const extent = "extent" in declaration ? declaration.extent : 0;
      if (
        declaration.kind === "gap" ||
        !(omitted.has(position) || ("extent" in declaration && attributeOf(declaration, UNREADABLE) !== undefined))
      )
        continue;
      declarations[position] = gapFor(declaration);
      // What lay in it must not be taken for a part of what lies around it.
      if (declaration.kind !== "section")
        declarations.fill({ kind: "gap", standsFor: "remark", name: "", subject: NONE }, position + 1, position + 1 + extent);
    }
    for (const position of [...snapshot.axioms, ...(subject?.unproved ?? [])]) {
      const declaration = declarations[position]!;
      if (declaration.kind === "constant") declarations[position] = logicOf(snapshot.meta).withoutProof(declaration);
    }
    return { ...stored, meta: snapshot.meta, declarations };
  }
}

export function moduleInfo(snapshot: Snapshot, snapshotOf: (hash: Hash) => Snapshot): ModuleInfo {
  const includes = snapshot.includes
    .map(snapshotOf)
    .sort((left, right) => left.depth - right.depth || compareText(left.uri, right.uri));
  const { uri, meta, name } = snapshot;
  return { uri, meta, name, package: snapshot.package, includes: includes.map((included) => included.uri) };
}
