/**
 * Eliminates Coq's modules. Coq has expanded every functor application and every `Include`, so each field of a module is a plain
 * constant already, and gets its path as its name. An alias is defined as its canonical constant, which takes its place in all terms.
 * A field of a sealed module is given by the hidden one, as logics/cic/seals.ts says. Functors and module types go: they are
 * translated through their instances.
 */
import { Lookups } from "../../graph/lookup.ts";
import { describeItem } from "../../graph/morphisms.ts";
import { symbolUri, theoryStep } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { isInclude, type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, GENERATED, GENERIC, ORIGIN, PART, type Theory } from "../../graph/theory.ts";
import { type Finder, TheoryGraph, Wanting } from "../../graph/theory-graph.ts";
import { replacer } from "../../graph/traversal.ts";
import { isFoundation, outermostModule, type SymbolName } from "../../graph/uri.ts";
import { CANONICAL, fact, factOf } from "../../logics/cic/declarations.ts";
import { ownInstance } from "../../logics/cic/instances.ts";
import { FLAT_CIC, SEALED } from "../../logics/cic/manifest.ts";
import { ModuleLinks } from "../../logics/cic/module-links.ts";
import { Seals } from "../../logics/cic/seals.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { Locks } from "./coq-locks.ts";
import { flatName } from "./flat-names.ts";

/** All of a flat constant but its name and its type. */
type Content = Pick<Constant, "definiens" | "opaque" | "attributes">;

const LONGEST_CHAIN_OF_ALIASES = 1000;

const STILL_SEALED = {
  severity: "error",
  message: "the type of its module hides its definition, which is not at hand",
  statementHolds: true,
  assumes: "sealed",
} as const;

export function flattenCoq(source: Theory, root: Scope, find: Finder): Translation {
  return new CoqFlattener(source, find).flatten(root);
}

class CoqFlattener {
  private readonly source: Theory;
  private readonly find: Finder;
  private readonly cic: Cic;
  private readonly lookups: Lookups;
  private readonly seals: Seals;
  private readonly locks: Locks;
  private readonly out: TranslationBuilder;
  /** Puts for each symbol of a term the flat name of the constant that it means. */
  private readonly flat: (term: Term) => Term;

  constructor(source: Theory, find: Finder) {
    const { terms } = source;
    const graph = new TheoryGraph(source, find);
    this.source = source;
    this.find = find;
    this.cic = new Cic(terms);
    this.lookups = new Lookups(graph);
    this.seals = new Seals(new ModuleLinks(graph, "facts"));
    this.out = new TranslationBuilder(source);
    this.flat = replacer(terms, (term) =>
      terms.shape(term) === SYMBOL && !isFoundation(terms.symbolName(term).module) ? this.canonical(term, 0) : undefined,
    );
    this.locks = new Locks(this.cic, this.lookups, this.seals, this.flat);
  }

  flatten(root: Scope): Translation {
    const { out } = this;
    out.add(root.header!, root.position);
    this.module(root);
    out.declarations[0] = { ...root.header!, definiens: NONE, extent: out.declarations.length - 1 };
    return out.finish(FLAT_CIC);
  }

  private module(scope: Scope): void {
    const { source, out } = this;
    for (const position of scope.members) {
      const declaration = source.declarations[position]!;
      const inner = scopesOf(source).opened.get(position);
      if (declaration.kind === "constant") this.constant(scope, declaration, position);
      else if (inner?.kind === "theory" && attributeOf(inner.header!, GENERIC) === undefined) this.module(inner);
      else if (inner !== undefined && isInclude(inner) && scope.parent === undefined) {
        const { module: file } = source.terms.symbolName(inner.header!.from);
        if (outermostModule(file) !== source.uri && this.find(file) !== undefined)
          out.add({ ...inner.header!, name: theoryStep(file) }, position);
      }
    }
  }

  private constant(home: Scope, declared: Constant, position: number): void {
    const name = flatName(home.uri, declared.name);
    const origin = name === declared.name ? [] : [{ key: ORIGIN, value: this.cic.text(symbolUri(home.uri, declared.name)) }];
    this.out.attempt(position, "constant", name, () => {
      const type = this.flat(declared.type);
      const { definiens, opaque, attributes } = this.contentOf(home, declared, position);
      const isSealed = attributes.some(({ key }) => key === SEALED);
      const flat: Constant = { kind: "constant", name, type, definiens, opaque, attributes: [...attributes, ...origin] };
      this.out.add(flat, position, isSealed ? STILL_SEALED : undefined);
    });
  }

  private contentOf(home: Scope, declared: Constant, position: number): Content {
    const { terms } = this.source;
    const polymorphic = factOf(terms, declared, "polymorphic");
    const atOwnInstance = (symbol: Term): Term =>
      this.cic.build({ kind: "reference", symbol, levels: ownInstance(polymorphic ?? { levels: 0 }) });
    if (this.aliased(home, declared) !== undefined) {
      const symbol = this.flat(terms.symbol(home.uri, declared.name));
      const kept = declared.attributes.filter(({ key }) => key === "kind" || key === "polymorphic");
      return { definiens: atOwnInstance(symbol), opaque: false, attributes: [...kept, { key: CANONICAL, value: symbol }] };
    }
    const unsealing = this.seals.unsealing(home, declared);
    if (unsealing === undefined) return { ...declared, definiens: this.flat(declared.definiens) };
    const attributes: Attribute[] = [
      ...declared.attributes.filter(({ key }) => key !== SEALED && key !== "polymorphic"),
      // The new body is one name, and has no levels of its own.
      ...fact(terms, "polymorphic", polymorphic && { privateLevels: [], ...polymorphic }),
    ];
    const hidden = atOwnInstance(this.flat(terms.symbol(unsealing.hidden.uri, declared.name)));
    if (unsealing.as === "transparent")
      return { definiens: this.lockedValue(home, declared, hidden, position) ?? hidden, opaque: false, attributes };
    return {
      definiens: this.locks.about(declared)?.proofOf(this.flat(declared.type), hidden) ?? hidden,
      opaque: true,
      attributes,
    };
  }

  /** If a field can be locked, adds its key and gives its value. */
  private lockedValue(home: Scope, field: Constant, hidden: Term, position: number): Term | undefined {
    const lock = this.locks.lock(home, field, hidden);
    if (lock === undefined) return undefined;
    const { name, type, proof } = lock.key;
    const attributes = [GENERATED, PART].map((key) => ({ key, value: NONE }));
    this.out.add({ kind: "constant", name, type, definiens: proof, opaque: true, attributes }, position);
    return lock.value;
  }

  /** The constant that takes the place of a field everywhere, if one does. */
  private aliased(home: Scope, field: Constant): SymbolName | undefined {
    const canonical = attributeOf(field, CANONICAL);
    if (canonical !== undefined) return home.unit.terms.symbolName(canonical);
    const unsealing = this.seals.unsealing(home, field);
    return unsealing?.as === "alias" ? { module: unsealing.hidden.uri, name: field.name } : undefined;
  }

  private canonical(symbol: Term, steps: number): Term {
    const { terms } = this.source;
    const item = this.lookups.item(symbol);
    if (item.declaration.kind === "gap") throw new Wanting(`it needs ${describeItem(item)}, which is left out`);
    const target = this.aliased(item.home, item.declaration);
    if (target === undefined) return terms.symbol(outermostModule(item.home.uri), flatName(item.home.uri, item.name));
    if (steps > LONGEST_CHAIN_OF_ALIASES) throw new InputError(`${describeItem(item)} is an alias of itself`);
    return this.canonical(terms.symbol(target.module, target.name), steps + 1);
  }
}
