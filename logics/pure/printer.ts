/** Pure's types and terms as Isabelle's users read them: with infixes and symbols, and without type arguments or `Trueprop`. */
import { APPLICATION, BINDING, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { isFoundation, type SymbolName } from "../../graph/uri.ts";
import type { Declared } from "./signature.ts";
import { unicode } from "./symbols.ts";
import { entityOf, factOf, type Notation } from "./syntax.ts";

/** A stretch of text, and the symbol that it stands for, if any. */
export type Emit = (text: string, symbol?: SymbolName) => void;
type Describe = (symbol: SymbolName) => Declared;

const [APPLIED, ATOM] = [999, 1000];
/** Isabelle exports no binder notation but that of `⋀`. */
const BINDERS: Readonly<Record<string, string>> = { all: "⋀", All: "∀", Ex: "∃", Ex1: "∃!", The: "THE ", Eps: "SOME " };
const PREFIXES: Readonly<Record<string, string>> = { Not: "¬" };
const FULL = new Error("enough has been printed");

/** At most `limit` characters. `scope` has the names of the loose variables, the outermost first. */
export function showPure(terms: Terms, term: Term, scope: readonly string[], describe: Describe, limit: number): string {
  let text = "";
  try {
    printPure(terms, term, scope, describe, (part) => {
      text += part;
      if (text.length > limit) throw FULL;
    });
    return text;
  } catch (error) {
    if (error !== FULL) throw error;
    return `${text.slice(0, limit)} …`;
  }
}

export function printPure(terms: Terms, root: Term, outer: readonly string[], describe: Describe, emit: Emit): void {
  const scope: string[] = [];
  const enter = (wanted: string): string => {
    let name = unicode(wanted);
    for (let number = 1; scope.includes(name); number++) name = `${unicode(wanted)}${number}`;
    scope.push(name);
    return name;
  };
  for (const name of outer) enter(name);
  const within = (needed: boolean, print: () => void): void => {
    if (needed) emit("(");
    print();
    if (needed) emit(")");
  };
  const binding = (sign: string, term: Term, priority: number, symbol?: SymbolName): void => {
    const name = enter(terms.boundName(term));
    const silent = name.startsWith("?") || sign === "";
    within(!silent && priority > 0, () => {
      if (!silent) emit(sign, symbol);
      if (!silent) emit(`${name}. `);
      print(terms.body(term), silent ? priority : 0);
    });
    scope.pop();
  };
  const applied = (head: () => void, operands: readonly Term[], priority: number): void =>
    within(operands.length > 0 && priority > APPLIED, () => {
      head();
      for (const operand of operands) {
        emit(" ");
        print(operand, ATOM);
      }
    });
  const infix = (
    notation: Extract<Notation, { infix: string }>,
    symbol: SymbolName,
    [left, right]: readonly Term[],
    priority: number,
  ): void =>
    within(priority > notation.priority, () => {
      print(left!, notation.priority + Number(notation.associates !== "left"));
      emit(" ");
      emit(unicode(notation.infix), symbol);
      emit(" ");
      print(right!, notation.priority + Number(notation.associates !== "right"));
    });
  const constant = (symbol: SymbolName, all: readonly Term[], priority: number): void => {
    const { unit, constant: declared } = describe(symbol);
    const { kind, local } = entityOf(declared.name);
    const [name, notation] = [local.slice(local.lastIndexOf(".") + 1), factOf(unit.terms, declared, "notation")];
    let count = 0;
    for (let type = declared.type; kind !== "type" && unit.terms.shape(type) === BINDING; type = unit.terms.body(type)) count++;
    const operands = all.slice(count);
    const [only] = operands.length === 1 ? operands : [];
    if (notation !== undefined && "infix" in notation && operands.length === 2) infix(notation, symbol, operands, priority);
    else if (kind === "type") {
      within(operands.length > 1, () => {
        for (const [index, operand] of operands.entries()) {
          if (index > 0) emit(", ");
          print(operand, operands.length > 1 ? 0 : APPLIED);
        }
      });
      if (operands.length > 0) emit(" ");
      emit(unicode(name), symbol);
    } else if (only !== undefined && name === "Trueprop") print(only, priority);
    else if (only !== undefined && Object.hasOwn(BINDERS, name) && terms.shape(only) === BINDING)
      binding(BINDERS[name]!, only, priority, symbol);
    else if (only !== undefined && count === 1 && name.endsWith("_class")) {
      emit("OFCLASS(");
      print(all[0]!, 0);
      emit(", ");
      emit(name.slice(0, -"_class".length), symbol);
      emit(")");
    } else {
      const sign = notation === undefined ? undefined : "infix" in notation ? `(${notation.infix})` : notation.prefix;
      applied(() => emit(unicode(Object.hasOwn(PREFIXES, name) ? PREFIXES[name]! : (sign ?? name)), symbol), operands, priority);
    }
  };
  const print = (term: Term, priority: number): void => {
    const [head, operands] = [terms.head(term), terms.arguments(term)];
    if (terms.shape(term) === BINDING) binding(terms.symbolName(terms.binder(term)).name === "scheme" ? "" : "λ", term, priority);
    else if (terms.shape(term) === VARIABLE) emit(scope.at(-1 - terms.variableIndex(term)) ?? "_");
    else if (terms.shape(head) === SYMBOL && !isFoundation(terms.symbolName(head).module))
      constant(terms.symbolName(head), operands, priority);
    else if (terms.shape(term) === APPLICATION) applied(() => print(head, ATOM), operands, priority);
    else emit(terms.symbolName(term).name);
  };
  print(root, 0);
}
