/**
 * Eliminates Coq's modules. Coq has expanded every functor application and every `Include`, so each field of a module is a plain
 * constant already, and gets its path as its name. An alias is defined as its canonical constant, which takes its place in all terms.
 * Functors and module types go: they are translated through their instances.
 */
import { Lookups } from "../../graph/lookup.ts";
import { describeItem } from "../../graph/morphisms.ts";
import { symbolUri, theoryStep } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { isInclude, type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERIC, ORIGIN, type Theory } from "../../graph/theory.ts";
import { type Finder, TheoryGraph, Wanting } from "../../graph/theory-graph.ts";
import { replacer } from "../../graph/traversal.ts";
import { isFoundation, outermostModule } from "../../graph/uri.ts";
import { CANONICAL, factOf } from "../../logics/cic/declarations.ts";
import { ownInstance } from "../../logics/cic/instances.ts";
import { FLAT_CIC, SEALED } from "../../logics/cic/manifest.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { flatName } from "./flat-names.ts";

export function flattenCoq(source: Theory, root: Scope, find: Finder): Translation {
  const { terms } = source;
  const [cic, lookups, out] = [new Cic(terms), new Lookups(new TheoryGraph(source, find)), new TranslationBuilder(source)];

  const canonical = (symbol: Term, steps = 0): Term => {
    const item = lookups.item(symbol);
    if (item.declaration.kind === "gap") throw new Wanting(`it needs ${describeItem(item)}, which is left out`);
    const target = attributeOf(item.declaration, CANONICAL);
    if (target === undefined) return terms.symbol(outermostModule(item.home.uri), flatName(item.home.uri, item.name));
    if (steps > 1000) throw new InputError(`${describeItem(item)} is an alias of itself`);
    const { module, name } = item.home.unit.terms.symbolName(target);
    return canonical(terms.symbol(module, name), steps + 1);
  };
  const flat = replacer(terms, (term) =>
    terms.shape(term) === SYMBOL && !isFoundation(terms.symbolName(term).module) ? canonical(term) : undefined,
  );

  const constant = (home: Scope, declared: Constant, position: number): void => {
    const name = flatName(home.uri, declared.name);
    const origin = name === declared.name ? [] : [{ key: ORIGIN, value: cic.text(symbolUri(home.uri, declared.name)) }];
    out.attempt(position, "constant", name, () => {
      const type = flat(declared.type);
      if (attributeOf(declared, CANONICAL) === undefined) {
        const message = "the type of its module hides its definition";
        const sealed =
          attributeOf(declared, SEALED) === undefined
            ? undefined
            : ({ severity: "error", message, statementHolds: true, assumes: "sealed" } as const);
        out.add(
          { ...declared, name, type, definiens: flat(declared.definiens), attributes: [...declared.attributes, ...origin] },
          position,
          sealed,
        );
        return;
      }
      const symbol = flat(terms.symbol(home.uri, declared.name));
      const levels = ownInstance(factOf(terms, declared, "polymorphic") ?? { levels: 0 });
      const kept = declared.attributes.filter(({ key }) => key === "kind" || key === "polymorphic");
      const attributes = [...kept, { key: CANONICAL, value: symbol }, ...origin];
      out.add(
        { kind: "constant", name, type, definiens: cic.build({ kind: "reference", symbol, levels }), opaque: false, attributes },
        position,
      );
    });
  };

  const module = (scope: Scope): void => {
    for (const position of scope.members) {
      const [declaration, inner] = [source.declarations[position]!, scopesOf(source).opened.get(position)];
      if (declaration.kind === "constant") constant(scope, declaration, position);
      else if (inner?.kind === "theory" && attributeOf(inner.header!, GENERIC) === undefined) module(inner);
      else if (inner !== undefined && isInclude(inner) && scope === root) {
        const { module: file } = terms.symbolName(inner.header!.from);
        if (outermostModule(file) !== source.uri && find(file) !== undefined)
          out.add({ ...inner.header!, name: theoryStep(file) }, position);
      }
    }
  };
  out.add(root.header!, root.position);
  module(root);
  out.declarations[0] = { ...root.header!, definiens: NONE, extent: out.declarations.length - 1 };
  return out.finish(FLAT_CIC);
}
