/** Pure's types and terms as Isabelle's users read them: with infixes and symbols, and without type arguments or `Trueprop`. */
import { BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import { available, type Finder } from "../../graph/theory-graph.ts";
import { isFoundation, type SymbolName } from "../../graph/uri.ts";
import { APPLIED, ATOM, type Bound, Display, type Displayer, type Shown, unmarked } from "../display.ts";
import { type Declared, declarationOf } from "./signature.ts";
import { unicode } from "./symbols.ts";
import { entityOf, factOf } from "./syntax.ts";

/** Isabelle exports no notation but prefixes and infixes, so the rest of HOL's is here. */
const BINDERS = new Map(Object.entries({ all: "⋀", All: "∀", Ex: "∃", Ex1: "∃!", The: "THE ", Eps: "SOME ", Least: "LEAST " }));
const BOUNDED = new Map(Object.entries({ Ball: "∀", Bex: "∃" }));
const WORDS = new Map(Object.entries({ zero: "0", one: "1", Nil: "[]" }));
const MIXFIXES = new Map<string, readonly [level: number, ...pieces: (string | number)[]]>([
  ["Not", [40, "¬ ", 40]],
  ["uminus", [80, "- ", 81]],
  ["less_eq", [50, 51, " ≤ ", 51]],
  ["less", [50, 51, " < ", 51]],
  ["member", [50, 51, " ∈ ", 51]],
  ["Pair", [ATOM, "(", 0, ", ", 0, ")"]],
  ["If", [10, "if ", 0, " then ", 0, " else ", 10]],
]);

/** At most `limit` characters. `scope` has the names of the loose variables, the outermost first. */
export function showPure(
  terms: Terms,
  term: Term,
  scope: readonly string[],
  describe: (symbol: SymbolName) => Declared,
  limit: number,
): string {
  const display = new Display();
  const show = printer(terms, describe, display);
  const enter = (at: number): Shown =>
    at === scope.length ? show(term) : display.under(unicode(scope[at]!), () => enter(at + 1));
  const text = unmarked(display.within(limit, () => enter(0)).text);
  return text.length > limit ? `${text.slice(0, limit)} …` : text;
}

export function displayPure(theory: Theory, find: Finder, display: Display): Displayer {
  const show = printer(theory.terms, (symbol) => available(() => [declarationOf(theory, find, symbol)])[0], display);
  return ({ type, definiens, opaque }) => [
    type === NONE ? undefined : show(type),
    opaque || definiens === NONE ? undefined : show(definiens),
  ];
}

function printer(terms: Terms, describe: (symbol: SymbolName) => Declared | undefined, display: Display): (term: Term) => Shown {
  display.avoid("λ", "if", "then", "else", "THE", "SOME", "LEAST", "OFCLASS");
  const nameAt = (term: Term): string =>
    terms.shape(terms.head(term)) === SYMBOL ? entityOf(terms.symbolName(terms.head(term)).name).local.replace(/.*\./, "") : "";
  const bound = (term: Term): Bound | undefined =>
    terms.shape(term) === BINDING ? { name: unicode(terms.boundName(term)), body: terms.body(term) } : undefined;
  /** Type variables and schematic variables are bound in the graph, and free for a reader. */
  const isSilent = (term: Term): boolean =>
    terms.shape(term) === BINDING &&
    (terms.boundName(term).startsWith("?") || terms.symbolName(terms.binder(term)).name === "scheme");
  const silently = (term: Term): Shown => display.under(unicode(terms.boundName(term)), () => show(terms.body(term)));
  const numeral = (term: Term, room = 200): bigint | undefined => {
    const [name, rest] = [nameAt(term), room > 0 && /^Bit[01]$/.test(nameAt(term)) ? terms.arguments(term)[0] : undefined];
    const half = rest === undefined ? undefined : numeral(rest, room - 1);
    return name === "One" ? 1n : half === undefined ? undefined : 2n * half + BigInt(name.slice(-1));
  };

  const constant = (symbol: SymbolName, all: readonly Term[]): Shown => {
    const found = describe(symbol);
    const { kind, local } = entityOf(found?.constant.name ?? symbol.name);
    const [name, notation] = [
      local.slice(local.lastIndexOf(".") + 1),
      found && factOf(found.unit.terms, found.constant, "notation"),
    ];
    let count = 0;
    for (
      let type = found?.constant.type ?? NONE;
      kind !== "type" && type !== NONE && found!.unit.terms.shape(type) === BINDING;
      type = found!.unit.terms.body(type)
    )
      count++;
    const operands = all.slice(count);
    const [only, last = NONE] = [operands.length === 1 ? operands[0] : undefined, operands.at(-1)];
    const sign = (text: string): string => display.symbol(symbol, text).text;
    // Every type of HOL is in the class `type`.
    if (name === "imp" && operands.length === 2 && nameAt(operands[0]!) === "type_class") return show(last);
    if (notation !== undefined && "infix" in notation && operands.length === 2)
      return display.operator(symbol, [unicode(notation.infix), notation.priority, notation.associates], operands, show)!;
    if (kind === "type") {
      const shown = display.each(operands, show);
      const before =
        shown.length > 1
          ? `(${shown.map(({ text }) => text).join(", ")}) `
          : shown.map((each) => `${display.at(each, APPLIED)} `).join("");
      return shown.length === 0 ? display.symbol(symbol, unicode(name)) : display.compound(APPLIED, before, sign(unicode(name)));
    }
    if (only !== undefined && name === "Trueprop") return show(only);
    if (only !== undefined && name === "numeral" && numeral(only) !== undefined)
      return display.symbol(symbol, `${numeral(only)}`);
    if (only !== undefined && name === "Not" && nameAt(only) === "eq" && terms.arguments(only).length === 3)
      return display.operator(symbol, ["≠", 50, "none", 1], terms.arguments(only), show)!;
    if (only !== undefined && BINDERS.has(name) && bound(only) !== undefined) {
      const step = (rest: Term): Bound | undefined =>
        rest === only
          ? bound(rest)
          : nameAt(rest) === name && terms.arguments(rest).length === all.length
            ? bound(terms.argument(rest))
            : undefined;
      return isSilent(only) ? silently(only) : display.binders(sign(BINDERS.get(name)!), ". ", only, step, show);
    }
    if (
      operands.length === (name === "Collect" ? 1 : 2) &&
      (name === "Collect" || BOUNDED.has(name)) &&
      bound(last) !== undefined
    ) {
      const range = operands.length === 2 ? display.at(show(operands[0]!), 51) : "";
      return display.under(bound(last)!.name, (x) =>
        name === "Collect"
          ? display.compound(ATOM, sign("{"), `${x}. `, show(terms.body(last)).text, "}")
          : display.compound(0, sign(BOUNDED.get(name)!), `${x}∈${range}. `, show(terms.body(last)).text),
      );
    }
    if (only !== undefined && count === 1 && name.endsWith("_class"))
      return display.compound(ATOM, "OFCLASS(", show(all[0]!).text, ", ", sign(name.slice(0, -"_class".length)), ")");
    const [level = 0, ...pieces] = MIXFIXES.get(name) ?? [];
    if (operands.length > 0 && pieces.filter((piece) => typeof piece === "number").length === operands.length) {
      const shown = operands.map(show);
      return display.compound(
        level,
        ...pieces.map((piece) =>
          typeof piece === "number" ? display.at(shown.shift()!, piece) : piece.replace(/\S+/, (word) => sign(word)),
        ),
      );
    }
    const word =
      WORDS.get(name) ?? (notation === undefined ? name : "infix" in notation ? `(${notation.infix})` : notation.prefix);
    return display.applied(display.symbol(symbol, unicode(word)), display.each(operands, show));
  };

  const show = (term: Term): Shown =>
    display.counted(() => {
      const [head, operands] = [terms.head(term), terms.arguments(term)];
      if (terms.shape(term) === BINDING) return isSilent(term) ? silently(term) : display.binders("λ", ". ", term, bound, show);
      if (terms.shape(term) === VARIABLE) return display.variable(terms.variableIndex(term));
      if (terms.shape(head) === SYMBOL && !isFoundation(terms.symbolName(head).module))
        return constant(terms.symbolName(head), operands);
      if (operands.length > 0) return display.applied(show(head), display.each(operands, show));
      return display.word(terms.shape(term) === SYMBOL ? terms.symbolName(term).name : terms.literalValue(term));
    });
  return show;
}
