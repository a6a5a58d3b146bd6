/** λΠ as Dedukti writes it; but formulas of STT∀, and of Holide's encoding of HOL, as formulas. */
import { readableName } from "../../graph/names.ts";
import { BINDING, LITERAL, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { looseVariables } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import {
  type Bound,
  type Display,
  type Displayer,
  declarationFinder,
  type Found,
  type Operator,
  type Shown,
} from "../display.ts";
import { rolesIn } from "../sttfa/signature.ts";
import { unquoted } from "./identifiers.ts";
import { LambdaPi } from "./syntax.ts";

/** Holide's symbols, by the roles that STT∀'s have. */
const HOLIDE = new Map(
  Object.entries({ proof: "eps", term: "etap", arr: "arrow", imp: "impl", forall: "forall", eq: "equal", bool: "bool" }),
);
const DECODERS = ["eps", "etap", "eta", "p"];
const OPERATORS = new Map<string, Operator>([
  ["arrow", ["→", 1, "right"]],
  ["impl", ["⇒", 10, "right"]],
  ["or", ["∨", 15, "right"]],
  ["and", ["∧", 20, "right"]],
  ["not", ["¬", 25, "prefix"]],
  ["equal", ["=", 30, "none", 1]],
  ["eq", ["=", 30, "none", 1]],
]);

export function displayLambdaPi(theory: Theory, find: Finder, display: Display): Displayer {
  const { terms } = theory;
  display.avoid("λ", "Π", "->", "Type");
  const [logic, found] = [new LambdaPi(terms), declarationFinder(theory, find)];
  const roleIn = (declared: Pick<Found, "unit" | "name"> | undefined): string =>
    declared === undefined
      ? ""
      : (rolesIn(declared.unit).get(declared.name) ??
        (moduleNameOf(declared.unit.uri) === "hol" ? HOLIDE.get(declared.name) : undefined) ??
        "");
  const roleAt = (term: Term): string => (terms.shape(terms.head(term)) === SYMBOL ? roleIn(found(terms.head(term))) : "");
  let isEncoded = false;
  const bound = (term: Term | undefined, typed = true): Bound | undefined =>
    term === undefined || terms.shape(term) !== BINDING
      ? undefined
      : {
          name: unquoted(terms.boundName(term)),
          body: terms.body(term),
          type: typed && terms.domain(term) !== NONE ? () => show(terms.domain(term)) : undefined,
        };
  const isArrow = (term: Term): boolean =>
    logic.isProduct(term) && (terms.boundName(term) === "" || !looseVariables(terms, terms.body(term)).has(0));

  /** The number of type arguments of a polymorphic constant of STT∀. */
  const typeArguments = ({ unit, constant }: Found): number => {
    const last = (term: Term): Term => unit.terms.arguments(term).at(-1) ?? NONE;
    const isScheme = (term: Term): boolean =>
      term !== NONE &&
      unit.terms.shape(unit.terms.head(term)) === SYMBOL &&
      unit.terms.symbolName(unit.terms.head(term)).name === "forallK";
    let count = 0;
    for (
      let type = constant.type === NONE ? NONE : last(constant.type);
      isScheme(type) && unit.terms.shape(last(type)) === BINDING;
      type = unit.terms.body(last(type))
    )
      count++;
    return count;
  };

  const symbol = (term: Term, head: Term, operands: readonly Term[]): Shown => {
    const [name, role, declared] = [terms.symbolName(head), roleAt(term), found(head)];
    isEncoded ||= role !== "";
    if (DECODERS.includes(role) && operands.length === 1) return show(operands[0]!);
    const key = role || (isEncoded ? name.name.toLowerCase() : "");
    const arity = key === "forall" || key === "ex" ? 2 : role === "forallK" || role === "forallP" ? 1 : -1;
    const step = (rest: Term): Bound | undefined =>
      terms.head(rest) === head && terms.arguments(rest).length === arity ? bound(terms.argument(rest), arity === 2) : undefined;
    if (step(term) !== undefined)
      return display.binders(display.symbol(name, key === "ex" ? "∃" : "∀").text, ". ", term, step, show);
    const hidden = declared === undefined ? 0 : typeArguments(declared);
    const word = display.symbol(name, head === logic.type ? "Type" : unquoted(readableName(name.name)));
    return (
      display.operator(name, OPERATORS.get(key), operands, show) ??
      display.applied(word, display.each(operands.slice(operands.length > hidden ? hidden : 0), show))
    );
  };
  const show = (term: Term): Shown =>
    display.counted(() => {
      const [head, operands] = [terms.head(term), terms.arguments(term)];
      if (isArrow(term))
        return display.infix(display.word("->"), 1, "right", show(terms.domain(term)), {
          ...display.under("", () => show(terms.body(term))),
          level: 1,
        });
      if (logic.isProduct(term))
        return display.binders(
          "Π ",
          ", ",
          term,
          (rest) => (logic.isProduct(rest) && !isArrow(rest) ? bound(rest) : undefined),
          show,
        );
      if (terms.shape(term) === BINDING)
        return display.binders("λ", ". ", term, (rest) => (logic.isAbstraction(rest) ? bound(rest) : undefined), show);
      if (terms.shape(term) === VARIABLE) return display.variable(terms.variableIndex(term));
      if (terms.shape(term) === LITERAL) return display.word(terms.literalValue(term));
      return terms.shape(head) === SYMBOL
        ? symbol(term, head, operands)
        : display.applied(show(head), display.each(operands, show));
    });
  return (constant) => {
    isEncoded = false;
    const statement = constant.type === NONE ? undefined : show(constant.type);
    const isProof = constant.opaque || (constant.type !== NONE && roleAt(constant.type) === "eps");
    return [statement, isProof || constant.definiens === NONE ? undefined : show(constant.definiens)];
  };
}
