/** Follows a field of a Coq module along the views that the importers make: behind a seal, and back into the functor. */

import type { Scope } from "../../graph/scopes.ts";
import type { Theory } from "../../graph/theory.ts";
import type { TheoryGraph } from "../../graph/theory-graph.ts";
import { available } from "../../graph/theory-graph.ts";
import type { ModuleUri } from "../../graph/uri.ts";

interface Links {
  /** For a sealed module, the one that implements it. */
  readonly bodies: Map<ModuleUri, ModuleUri>;
  /** For a module that is defined by an expression, the functor or module at the head of that. */
  readonly heads: Map<ModuleUri, ModuleUri>;
}

export class ModuleLinks {
  private readonly graph: TheoryGraph;
  private readonly known = new Map<Theory, Links>();

  constructor(graph: TheoryGraph) {
    this.graph = graph;
  }

  /** The module that holds what a module type hides of the field `name` of `home`, if it is at hand. */
  behindSeal(home: Scope, name: string): Scope | undefined {
    return this.follow(home, name, this.linksOf(home.unit).bodies);
  }

  /** The module that holds the field of which that of `home` is a copy. A sealed functor has it in its hidden body. */
  inFunctor(home: Scope, name: string): Scope | undefined {
    const { heads } = this.linksOf(home.unit);
    return this.follow(home, name, heads, ".impl") ?? this.follow(home, name, heads);
  }

  /** The link may start at any module around `home`. The innermost counts. `suffix` is added to where it leads. */
  private follow(home: Scope, name: string, links: ReadonlyMap<ModuleUri, ModuleUri>, suffix = ""): Scope | undefined {
    for (let outer: Scope | undefined = home; outer !== undefined; outer = outer.parent) {
      const linked = links.get(outer.uri);
      if (linked === undefined) continue;
      const path = home.uri.slice(outer.uri.length);
      const [counterpart] = available(() => [this.graph.theory(linked + suffix + path)]);
      if (counterpart?.names.has(name)) return counterpart;
    }
    return undefined;
  }

  private linksOf(unit: Theory): Links {
    if (!this.known.has(unit)) {
      const links: Links = { bodies: new Map(), heads: new Map() };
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
