/** Higher-order logic as the HOL family writes it, with the operators of OpenTheory's standard library. */
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import {
  APPLIED,
  ATOM,
  type Bound,
  type Display,
  type Displayer,
  declarationFinder,
  type Operator,
  type Shown,
} from "../display.ts";
import { factOf, Hol, stepsOfSpelling } from "./syntax.ts";

const operators = (names: string, level: number, fixity: Operator[2]) =>
  names.split(" ").map((name) => [name, [name, level, fixity]] as const);
const OPERATORS = new Map<string, Operator>([
  ["==>", ["⇒", 10, "right"]],
  ["\\/", ["∨", 15, "right"]],
  ["/\\", ["∧", 20, "right"]],
  ["~", ["¬", 25, "prefix"]],
  ["<=", ["≤", 30, "none"]],
  [">=", ["≥", 30, "none"]],
  ["o", ["∘", 80, "left"]],
  ...operators("= < >", 30, "none"),
  ...operators(":: @", 40, "right"),
  ...operators("+ -", 50, "left"),
  ...operators("* / div mod", 60, "left"),
  ...operators("^", 70, "right"),
]);
const BINDERS = new Map(Object.entries({ "!": "∀", "?": "∃", "?!": "∃!", select: "ε" }));
const WORDS = new Map(Object.entries({ T: "⊤", F: "⊥" }));

export function displayHol(theory: Theory, find: Finder, display: Display): Displayer {
  const { terms } = theory;
  display.avoid("λ", "if", "then", "else");
  const [hol, found] = [new Hol(terms), declarationFinder(theory, find)];
  const nameOf = (symbol: Term): string => {
    const declared = terms.shape(symbol) === SYMBOL ? found(symbol) : undefined;
    const spelling = declared && factOf(declared.unit.terms, declared.constant, "spelling");
    return spelling !== undefined
      ? stepsOfSpelling(spelling).at(-1)!
      : terms.shape(symbol) === SYMBOL
        ? terms.symbolName(symbol).name
        : "";
  };
  const type = (term: Term): Shown =>
    display.counted(() => {
      if (hol.isTypeVariable(term)) return display.word(terms.literalValue(term));
      const [head, operands] = [terms.head(term), display.each(terms.arguments(term), type)];
      const [name, sign] = [nameOf(head), display.symbol(terms.symbolName(head), head === hol.arrow ? "→" : nameOf(head))];
      if (operands.length === 2 && !/\w/.test(name))
        return display.infix(sign, head === hol.arrow ? 1 : 2, "right", operands[0]!, operands[1]!);
      if (operands.length === 0) return sign;
      return display.compound(
        APPLIED,
        operands.length > 1 ? `(${operands.map(({ text }) => text).join(", ")})` : display.at(operands[0]!, APPLIED),
        " ",
        sign.text,
      );
    });
  const numeral = (term: Term, room = 200): bigint | undefined => {
    const [name, [, rest]] = [nameOf(terms.head(term)), hol.spine(term)];
    const half = room > 0 && /^bit[01]$/.test(name) && rest !== undefined ? numeral(rest, room - 1) : undefined;
    return name === "zero" && rest === undefined ? 0n : half === undefined ? undefined : 2n * half + BigInt(name.slice(-1));
  };
  const bound = (term: Term | undefined): Bound | undefined =>
    term !== undefined && terms.shape(term) === BINDING ? { name: terms.boundName(term), body: terms.body(term) } : undefined;
  const constant = (term: Term, leaf: Term, operands: readonly Term[]): Shown => {
    const head = terms.head(leaf);
    const [symbol, name] = [terms.symbolName(head), nameOf(head)];
    if (numeral(term) !== undefined) return display.symbol(symbol, `${numeral(term)}`);
    const step = (rest: Term): Bound | undefined =>
      terms.head(rest) === head && hol.spine(rest).length === 2 ? bound(terms.argument(rest)) : undefined;
    if (BINDERS.has(name) && step(term) !== undefined)
      return display.binders(display.symbol(symbol, BINDERS.get(name)!).text, ". ", term, step, show);
    const isIff = head === hol.equals && hol.first(terms.argument(leaf)) === hol.bool;
    const notated = display.operator(symbol, isIff ? ["⇔", 5, "right"] : OPERATORS.get(name), operands, show);
    if (notated !== undefined) return notated;
    if (name === "," && operands.length === 2)
      return display.compound(
        ATOM,
        "(",
        show(operands[0]!).text,
        display.symbol(symbol, name).text,
        " ",
        show(operands[1]!).text,
        ")",
      );
    if (name === "cond" && operands.length === 3)
      return display.compound(
        1,
        display.symbol(symbol, "if").text,
        ...operands.map((operand, index) => [" ", " then ", " else "][index] + show(operand).text),
      );
    const word =
      WORDS.get(name) ?? (OPERATORS.has(name) || BINDERS.has(name) ? `(${BINDERS.get(name) ?? OPERATORS.get(name)![0]})` : name);
    return display.applied(display.symbol(symbol, word), display.each(operands, show));
  };
  const show = (term: Term): Shown =>
    display.counted(() => {
      if (terms.shape(term) === BINDING) return display.binders("λ", ". ", term, bound, show);
      if (terms.shape(term) === VARIABLE) return display.variable(terms.variableIndex(term));
      if (hol.isVariable(term)) return display.word(hol.nameOf(term));
      const [head, ...operands] = hol.spine(term) as [Term, ...Term[]];
      return hol.isLeaf(head) && !hol.isVariable(head)
        ? constant(term, head, operands)
        : display.applied(show(head), display.each(operands, show));
    });
  return (declared) => {
    if (declared.type === NONE) return [undefined];
    if (hol.kindOf(declared) !== "theorem")
      return [type(declared.type), declared.definiens === NONE ? undefined : show(declared.definiens)];
    const { hypotheses, conclusion } = hol.sequentOf(declared.type);
    return [
      display.compound(
        0,
        ...hypotheses.map((each, index) => `${show(each).text}${index + 1 < hypotheses.length ? "," : ""} `),
        "⊢ ",
        show(conclusion).text,
      ),
    ];
  };
}
