/** Follows a field of a Coq module along the views that the importers make: behind a seal, and back into the functor. */

import { type Scope, scopesOf } from "../../graph/scopes.ts";
import type { Theory } from "../../graph/theory.ts";
import type { TheoryGraph } from "../../graph/theory-graph.ts";
import { available } from "../../graph/theory-graph.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { factOf } from "./declarations.ts";

interface Links {
  /** For a sealed module, the one that implements it. */
  readonly bodies: Map<ModuleUri, ModuleUri>;
  /** For a module that is defined by an expression, the functor or module at the head of that. */
  readonly heads: Map<ModuleUri, ModuleUri>;
}

export class ModuleLinks {
  private readonly graph: TheoryGraph;
  private readonly sealsBy: "views" | "facts";
  private readonly known = new Map<Theory, Links>();

  /**
   * A stage may be given no views, so it finds seals by the `facts` of their modules too. The ledger goes by `views` alone, since a
   * seal whose view is faulty vouches for nothing.
   */
  constructor(graph: TheoryGraph, sealsBy: "views" | "facts") {
    this.graph = graph;
    this.sealsBy = sealsBy;
  }

  /**
   * The outermost sealed module around `home`, which may be `home` itself. A module type can have a sealed module with a body of its
   * own, and a module of that type may implement it otherwise: the outer seal says how. A hidden body is under no seal around it.
   */
  outermostSeal(home: Scope): Scope | undefined {
    const { bodies } = this.linksOf(home.unit);
    let seal: Scope | undefined;
    for (let outer: Scope | undefined = home; outer?.header !== undefined; outer = outer.parent) {
      if (factOf(home.unit.terms, outer.header, "nests") === "implementation") break;
      if (bodies.has(outer.uri)) seal = outer;
    }
    return seal;
  }

  /** The module that holds what a module type hides of the field `name` of `home`, if it is at hand. */
  behindSeal(home: Scope, name: string): Scope | undefined {
    const seal = this.outermostSeal(home);
    return seal && this.counterpart(home, name, seal, this.linksOf(home.unit).bodies.get(seal.uri)!);
  }

  /** The module that holds the field of which that of `home` is a copy. A sealed functor has it in its hidden body. */
  inFunctor(home: Scope, name: string): Scope | undefined {
    return this.behindHead(home, name, ".impl") ?? this.behindHead(home, name, "");
  }

  /** The link may start at any module around `home`. The innermost counts. `suffix` is added to where it leads. */
  private behindHead(home: Scope, name: string, suffix: string): Scope | undefined {
    for (let outer: Scope | undefined = home; outer !== undefined; outer = outer.parent) {
      const linked = this.linksOf(home.unit).heads.get(outer.uri);
      const counterpart = linked === undefined ? undefined : this.counterpart(home, name, outer, linked + suffix);
      if (counterpart !== undefined) return counterpart;
    }
    return undefined;
  }

  /** The module that lies in `linked` as `home` does in `outer`, if it has a field `name`. */
  private counterpart(home: Scope, name: string, outer: Scope, linked: ModuleUri): Scope | undefined {
    const [found] = available(() => [this.graph.theory(linked + home.uri.slice(outer.uri.length))]);
    return found?.names.has(name) ? found : undefined;
  }

  private linksOf(unit: Theory): Links {
    if (!this.known.has(unit)) {
      const links: Links = { bodies: new Map(), heads: new Map() };
      for (const [uri, { kind, header }] of this.sealsBy === "facts" ? scopesOf(unit).modules : []) {
        const hidden = kind === "theory" && header !== undefined ? factOf(unit.terms, header, "hides") : undefined;
        if (hidden !== undefined) links.bodies.set(uri, hidden);
      }
      for (const view of unit.declarations) {
        if (view.kind !== "view") continue;
        const from = unit.terms.symbolName(view.from).module;
        const to = unit.terms.symbolName(view.to).module;
        if (view.name.endsWith(".seal")) links.bodies.set(from, to);
        else if (view.name.endsWith(".instance")) links.heads.set(to, from);
      }
      this.known.set(unit, links);
    }
    return this.known.get(unit)!;
  }
}
