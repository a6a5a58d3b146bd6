/**
 * The `modules` stage. It eliminates structures as "A Scalable Module System" does (section 6.4), and nesting with them. A view becomes
 * one definition for each assignment, as in "Interpreting Heterogeneous Theory Graphs in a Logical Framework" (section 3), so the graph
 * is valid exactly if the flat theories are. Each top-level module stays one theory.
 */

import { Flattening, MAXIMUM_FLAT_SIZE, tooLarge } from "../../graph/flattening.ts";
import { type Item, Lookups } from "../../graph/lookup.ts";
import { Morphisms } from "../../graph/morphisms.ts";
import { joinSteps, symbolUri, theoryStep } from "../../graph/names.ts";
import { obligationsOf } from "../../graph/obligations.ts";
import { OpenMath } from "../../graph/openmath.ts";
import { copies, headerPosition, isPlainInclude, isRealization, type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import {
  type Attribute,
  attributeOf,
  type Constant,
  type Container,
  isUndefined,
  ORIGIN,
  type Theory,
} from "../../graph/theory.ts";
import { available, type Finder, TheoryGraph } from "../../graph/theory-graph.ts";
import { isFoundation, type ModuleUri, outermostModule } from "../../graph/uri.ts";
import { CLOSED_CIC } from "../../logics/cic/manifest.ts";
import { FLAT_MMT, OBLIGATION, UNPROVED } from "../../logics/mmt/manifest.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { flattenCoq } from "./coq.ts";
import { flatName, flatTerms } from "./flat-names.ts";
import { manifest } from "./manifest.ts";

export const modules: Stage = {
  ...manifest,
  certificates: { copy: "A structure copies a constant that has no definition, and assigns nothing to it." },
  translate(theory, { find }) {
    const root = scopesOf(theory).opened.get(headerPosition(theory));
    if (root?.header === undefined) return undefined;
    return theory.meta === CLOSED_CIC ? flattenCoq(theory, root, find) : new Flattener(theory, find).flatten(root);
  },
};

/** A copy is another declaration than its original, with another place in the source and without its further names. */
const NOT_COPIED = new Set(["metadata", "alias"]);

class Flattener {
  private readonly source: Theory;
  private readonly graph: TheoryGraph;
  private readonly lookups: Lookups;
  private readonly morphisms: Morphisms;
  private readonly flattening: Flattening;
  private readonly out: TranslationBuilder;
  private readonly flat: (term: Term) => Term;
  private readonly included = new Set<ModuleUri>();
  private inducedCount = 0;

  constructor(source: Theory, find: Finder) {
    this.source = source;
    this.graph = new TheoryGraph(source, find);
    this.lookups = new Lookups(this.graph);
    this.morphisms = new Morphisms(this.lookups);
    this.flattening = new Flattening(this.lookups);
    this.out = new TranslationBuilder(source);
    this.flat = flatTerms(source.terms);
  }

  flatten(root: Scope): Translation {
    const { source, out } = this;
    const header = root.header!;
    const named =
      root.kind === "theory" && source.terms.shape(header.from) === SYMBOL
        ? source.terms.symbolName(header.from).module
        : undefined;
    const kept = named !== undefined && (isFoundation(named) || this.graph.surroundings(root).length > 0);
    const from = kept ? source.terms.symbol(outermostModule(named), "") : NONE;
    if (kept) this.included.add(outermostModule(named));
    const attributes = header.attributes.filter(({ key }) => key === "metadata");
    const flatHeader: Container = { kind: "theory", name: "", from, to: NONE, definiens: NONE, attributes, extent: 0 };
    out.add(flatHeader, root.position);
    this.module(root);
    out.declarations[0] = { ...flatHeader, extent: out.declarations.length - 1 };
    return out.finish(FLAT_MMT);
  }

  private module(scope: Scope): void {
    const seen = scope.kind === "view" ? available(() => this.graph.codomain(scope)) : this.graph.directlyIncluded(scope);
    for (const theory of seen) this.include(outermostModule(theory.uri), scope.position);
    if (scope.kind === "view") this.view(scope);
    const { homes, opened } = scopesOf(this.source);
    for (let position = scope.position + 1; position < scope.end; position++) {
      const [declaration, inner] = [this.source.declarations[position]!, opened.get(position)];
      if (homes[position] !== scope) continue;
      if (inner !== undefined && inner.kind !== "structure") this.module(inner);
      else if (scope.kind === "view") continue;
      else if (inner !== undefined) this.structure(inner);
      else if (declaration.kind === "constant") this.constant(this.lookups.declared(scope, position), position);
      else if (declaration.kind === "remark") this.out.add(declaration, position);
    }
  }

  private include(uri: ModuleUri, origin: number): void {
    if (uri === this.source.uri || this.included.has(uri)) return;
    this.included.add(uri);
    const from = this.source.terms.symbol(uri, "");
    this.out.add(
      { kind: "structure", name: theoryStep(uri), from, to: NONE, definiens: NONE, attributes: [], extent: 0 },
      origin,
    );
  }

  /** s/c : s(A) = σ(c), or else = s(d) */
  private structure(structure: Scope): void {
    const { position, header } = structure;
    if (isPlainInclude(structure)) {
      const { terms } = this.source;
      const module = terms.shape(header!.from) === SYMBOL ? terms.symbolName(header!.from).module : "";
      if (isFoundation(module)) this.include(module, position);
      return;
    }
    this.out.attempt(position, "structure", header!.name, () => {
      if (copies(structure)) {
        const count = this.flattening.inducedCount(structure);
        if (this.inducedCount + count > MAXIMUM_FLAT_SIZE) throw tooLarge(structure);
        this.inducedCount += count;
        const { constants } = this.morphisms.assignments(structure);
        for (const item of this.flattening.induced(structure))
          this.constant(item, constants.get(item.induced!.original) ?? position);
      }
      // The definitions of a realization follow it, and are checked where they stand.
      if (!isRealization(structure)) this.obligations(structure);
    });
  }

  private constant(item: Item, origin: number): void {
    const { morphisms, flat } = this;
    const name = flatName(item.home.uri, item.name);
    this.out.attempt(origin, "constant", name, () => {
      const [type, definiens] = [flat(morphisms.typeOf(item)), flat(morphisms.definiensOf(item))];
      const declared = item.declaration as Constant;
      const attributes = declared.attributes
        .filter(({ key }) => item.induced === undefined || !(NOT_COPIED.has(key) || (key === UNPROVED && definiens !== NONE)))
        .map(({ key, value }): Attribute => ({ key, value: flat(morphisms.partOf(item, value)) }));
      if (name !== item.name) attributes.push(this.origin(item.home.uri, item.name));
      const constant: Constant = { kind: "constant", name, type, definiens, opaque: false, attributes };
      const unproved = item.induced !== undefined && attributeOf(constant, UNPROVED) !== undefined;
      const message = "it copies a constant that has lost its definition";
      this.out.add(constant, origin, unproved ? { severity: "error", message, statementHolds: true } : undefined);
      if (item.induced !== undefined && isUndefined(declared)) this.out.certify("copy");
    });
  }

  /** v/c : v(A) = t for each c ↦ t. In the types, an assigned constant stands for its definition, which is written first. */
  private view(view: Scope): void {
    const { morphisms, graph, flat, out } = this;
    const { terms } = this.source;
    const assignments = morphisms.assignments(view);
    const defined = new Map<Item, Term>();
    const define = (item: Item): Term => {
      if (defined.has(item)) return defined.get(item)!;
      const position = assignments.constants.get(item)!;
      const local = joinSteps([graph.domain(view)[0] === item.home ? "" : theoryStep(item.home.uri), item.name]);
      const name = flatName(view.uri, local);
      const symbol = terms.symbol(this.source.uri, name);
      defined.set(item, symbol);
      out.attempt(position, "constant", name, () => {
        const [type, definiens] = [flat(named(morphisms.typeOf(item))), flat(morphisms.assigned(view, item))];
        const attributes = [this.origin(view.uri, (this.source.declarations[position] as Constant).name)];
        out.add({ kind: "constant", name, type, definiens, opaque: false, attributes }, position);
      });
      return symbol;
    };
    const isPresent = (item: Item): boolean =>
      this.source.declarations[assignments.constants.get(item) ?? -1]?.kind === "constant";
    const named: (term: Term) => Term = morphisms.translation((item) => {
      if (isPresent(item)) return define(item);
      const stated = assignments.constants.has(item) || assignments.cover(item) !== undefined;
      return stated ? morphisms.translate(view, item.symbol) : morphisms.imageByDefault(view, item, named);
    });
    for (const item of assignments.constants.keys()) if (isPresent(item)) define(item);
    out.attempt(view.position, "view", view.header!.name, () => this.obligations(view));
  }

  private origin(module: ModuleUri, name: string): Attribute {
    return { key: ORIGIN, value: new OpenMath(this.source.terms).text(symbolUri(module, name)) };
  }

  private obligations(link: Scope): void {
    for (const { position, relation, left, right } of obligationsOf(link, this.morphisms, this.flattening))
      this.out.add(
        { kind: "directive", verb: OBLIGATION, options: [relation], operands: [this.flat(left), this.flat(right)] },
        position,
      );
  }
}
