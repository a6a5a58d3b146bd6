/** OpenMath objects with the notations that their symbols have in MMT, and LF as Twelf writes it. */

import { readableName } from "../../graph/names.ts";
import { type Construct, OpenMath } from "../../graph/openmath.ts";
import { APPLICATION, LITERAL, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { attributeOf, type Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { moduleNameOf, type SymbolName } from "../../graph/uri.ts";
import { APPLIED, type Display, type Displayer, declarationFinder, type Found, type Shown } from "../display.ts";
import { lfName } from "./lf-names.ts";

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** The pieces of a symbol's first notation. A number is an argument, counted from 1, and is negative if that is not written. */
function notationOf({ unit, constant }: Found): { pieces: (string | number)[]; level: number; fixity: string } | undefined {
  const markup = attributeOf(constant, "notations");
  const tag = markup === undefined ? undefined : /<notation [^>]*>/.exec(unit.terms.literalValue(markup))?.[0];
  const field = (key: string): string =>
    (new RegExp(` ${key}="([^"]*)"`).exec(tag!)?.[1] ?? "").replace(/&(\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole);
  if (tag === undefined) return undefined;
  const [fixity, words] = [field("fixity"), field("arguments").split(" ").filter(Boolean)];
  const [level, own] = [
    1000 + Math.max(-900, Math.min(900, Number(field("precedence")) || 0)),
    readableName(constant.name).replace(/.*\//, ""),
  ];
  if (fixity === "mixfix") {
    if (words.some((word) => /^(%?[VL]\d|\d+\D)/.test(word))) return undefined;
    return {
      level,
      fixity,
      pieces: words
        .flatMap((word): (string | number)[] => [
          /^\d+$/.test(word)
            ? Number(word)
            : /^%I\d+$/.test(word)
              ? -Number(word.slice(2))
              : word === "%n"
                ? own
                : word.startsWith("%") && word.length > 1
                  ? ""
                  : word,
        ])
        .filter((piece) => piece !== ""),
    };
  }
  const [hidden = 0, count = 0] = words.map(Number);
  const operands = Array.from({ length: Math.min(count, 100) }, (_, index) => hidden + index + 1);
  const before = fixity.startsWith("infix") ? 1 : fixity === "postfix" ? count : 0;
  return {
    level,
    fixity,
    pieces: [
      ...(hidden > 0 ? [-hidden] : []),
      ...operands.slice(0, before),
      words[2]?.replace("%n", own) ?? own,
      ...operands.slice(before),
    ],
  };
}

export function displayMmt(theory: Theory, find: Finder, display: Display): Displayer {
  const { terms } = theory;
  const [math, found] = [new OpenMath(terms), declarationFinder(theory, find)];

  const notated = (
    symbol: SymbolName,
    { pieces, level, fixity }: NonNullable<ReturnType<typeof notationOf>>,
    operands: readonly Term[],
  ): Shown | undefined => {
    const arity = Math.max(0, ...pieces.map((piece) => (typeof piece === "number" ? Math.abs(piece) : 0)));
    if (operands.length < arity) return undefined;
    const written = pieces.filter((piece) => typeof piece === "string" || piece > 0);
    const isWord = typeof written[0] === "string" && written.slice(1).every((piece) => typeof piece === "number");
    const texts = written.map((piece, index) => {
      if (typeof piece === "string") return display.symbol(symbol, piece).text;
      const associates = fixity === (index === 0 ? "infix-left" : "infix-right");
      return display.at(show(operands[piece - 1]!), isWord ? APPLIED + 1 : level + Number(!associates));
    });
    const whole =
      texts.length === 1 ? { text: texts[0]!, level: APPLIED + 1 } : display.compound(isWord ? APPLIED : level, texts.join(" "));
    return display.applied(
      texts.length === 1 ? { ...whole, level: Number.POSITIVE_INFINITY } : whole,
      display.each(operands.slice(arity), show),
    );
  };
  const applied = (given: Term, operands: readonly Term[]): Shown => {
    const head = math.bare(given);
    const inner = terms.shape(head) === APPLICATION ? math.construct(head) : undefined;
    if (inner?.kind === "application" && lfName(math, inner.head) === "apply")
      return display.counted(() => applied(inner.head, [...inner.operands, ...operands]));
    if (lfName(math, head) === "apply" && operands.length > 0) return applied(operands[0]!, operands.slice(1));
    if (lfName(math, head) === "arrow" && operands.length > 0)
      return display
        .each(operands, show)
        .reduceRight((range, domain) => display.infix(display.word("⟶"), 1, "right", domain, range));
    if (terms.shape(head) !== SYMBOL) return display.applied(show(head), display.each(operands, show));
    const [symbol, declared] = [terms.symbolName(head), found(head)];
    const notation = declared && notationOf(declared);
    const name = symbol.name === "" ? moduleNameOf(symbol.module) : readableName(symbol.name).replace(/\[[^\]]*\]\//g, "");
    return (
      (notation && notated(symbol, notation, operands)) ??
      display.applied(display.symbol(symbol, name), display.each(operands, show))
    );
  };
  const binding = ({ binder, variables, bodies }: Extract<Construct, { kind: "binding" }>): Shown => {
    const [open, close] = lfName(math, binder) === "Pi" ? "{}" : "[]";
    const sign = ["Pi", "lambda"].includes(lfName(math, binder)) ? "" : `${show(binder).text} `;
    const enter = (at: number, declared: readonly string[]): Shown => {
      const variable = variables[at];
      if (variable === undefined)
        return display.compound(
          0,
          sign,
          open!,
          declared.join(", "),
          `${close} `,
          bodies.map((body) => show(body).text).join(", "),
        );
      const type = variable.type === NONE ? "" : `: ${show(variable.type).text}`;
      return display.under(variable.name, (name) => display.counted(() => enter(at + 1, [...declared, name + type])));
    };
    return enter(0, []);
  };
  const show = (given: Term): Shown =>
    display.counted(() => {
      const term = math.bare(given);
      if (terms.shape(term) === VARIABLE) return display.variable(terms.variableIndex(term));
      if (terms.shape(term) === LITERAL) return display.word(terms.literalValue(term));
      if (terms.shape(term) === SYMBOL) return applied(term, []);
      const construct = math.construct(term);
      if (construct.kind === "application") return applied(construct.head, construct.operands);
      if (construct.kind === "binding") return binding(construct);
      if (construct.kind === "annotated" || construct.kind === "attribution") return show(construct.term);
      return display.word(
        construct.kind === "label"
          ? construct.variable.name
          : construct.kind === "free"
            ? construct.name
            : construct.kind === "literal"
              ? construct.value
              : "…",
      );
    });
  return ({ type, definiens }) => [type === NONE ? undefined : show(type), definiens === NONE ? undefined : show(definiens)];
}
