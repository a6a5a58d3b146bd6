/** What the symbols of an Isabelle theory mean. Proofs cite boxes by their serials, which are aliases of the stable names. */
import { readableSymbol } from "../../graph/names.ts";
import { scopesOf } from "../../graph/scopes.ts";
import { SYMBOL, type Term } from "../../graph/terms.ts";
import { type Attribute, type Constant, mapTerms, type Theory } from "../../graph/theory.ts";
import { available, type Finder, Wanting } from "../../graph/theory-graph.ts";
import { replacer } from "../../graph/traversal.ts";
import { isFoundation, outermostModule, type SymbolName } from "../../graph/uri.ts";
import { unicode } from "./symbols.ts";
import { entityOf, type Kind } from "./syntax.ts";

export interface Declared {
  readonly unit: Theory;
  readonly constant: Constant;
}

export function declarationOf(home: Theory, find: Finder, { module, name }: SymbolName): Declared {
  const unit = outermostModule(module) === home.uri ? home : find(outermostModule(module));
  const scope = unit && scopesOf(unit).modules.get(module);
  const constant = unit?.declarations[scope?.names.get(name) ?? scope?.aliases.get(name)?.position ?? -1];
  if (unit === undefined || constant?.kind !== "constant")
    throw new Wanting(`it needs ${readableSymbol(module, name)}, which is left out`);
  return { unit, constant };
}

const tables = new WeakMap<Theory, ReadonlyMap<string, string>>();
const PRECEDENCE: readonly Kind[] = ["const", "type", "thm", "axiom", "box"];

/** For a target with one name space: each constant's name without its kind, unless one of another kind has it. `_` stands for a dot. */
export function plainNames(unit: Theory): ReadonlyMap<string, string> {
  if (!tables.has(unit)) {
    const names = [...(scopesOf(unit).modules.get(unit.uri)?.names.keys() ?? [])].map((name) => ({ name, ...entityOf(name) }));
    const [table, taken] = [new Map<string, string>(), new Set<string>()];
    for (const { name, kind, local } of PRECEDENCE.flatMap((wanted) => names.filter(({ kind }) => kind === wanted))) {
      let plain = kind === "box" ? `box_${local}` : unicode(local).replace(/[.(]/g, "_").replace(/\)$/, "");
      if (taken.has(plain)) plain += `_${kind}`;
      while (taken.has(plain)) plain += "'";
      taken.add(plain);
      table.set(name, plain);
    }
    tables.set(unit, table);
  }
  return tables.get(unit)!;
}

/** The theory with stable names in place of serials. */
export function withoutSerials(theory: Theory, find: Finder): Theory {
  const { terms } = theory;
  const stable = replacer(terms, (term): Term | undefined => {
    const symbol = terms.shape(term) === SYMBOL ? terms.symbolName(term) : undefined;
    if (symbol === undefined || isFoundation(symbol.module) || symbol.name === "") return undefined;
    return available(() => [terms.symbol(symbol.module, declarationOf(theory, find, symbol).constant.name)])[0];
  });
  const hasNoSerials = ({ key }: Attribute): boolean => key !== "alias" && key !== "citations";
  const declarations = theory.declarations.map((declaration) =>
    declaration.kind === "constant"
      ? mapTerms({ ...declaration, attributes: declaration.attributes.filter(hasNoSerials) }, stable)
      : declaration,
  );
  return { ...theory, declarations };
}
