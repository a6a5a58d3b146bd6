/**
 * Coq's terms as Coq prints them, with the notations of its standard library. A trace does not say which arguments are implicit,
 * so types that later arguments decide are left out.
 */

import { readableName } from "../../graph/names.ts";
import { BINDING, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { looseVariables } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import {
  ATOM,
  type Bound,
  type Display,
  type Displayer,
  declarationFinder,
  type Found,
  type Operator,
  type Shown,
} from "../display.ts";
import { factOf, standardPathOf } from "./declarations.ts";
import { isQuality, type Quality, splitSort } from "./instances.ts";
import { fieldName } from "./projections.ts";
import { bytesOfString } from "./strings.ts";
import { Cic, type CicTerm } from "./syntax.ts";

const ARITHMETIC: Readonly<Record<string, Operator>> = {
  add: ["+", 50, "left"],
  sub: ["-", 50, "left"],
  mul: ["*", 60, "left"],
  div: ["/", 60, "left"],
  modulo: ["mod", 60, "none"],
  pow: ["^", 70, "right"],
  opp: ["- ", 65, "prefix"],
  le: ["<=", 30, "none"],
  lt: ["<", 30, "none"],
  ge: [">=", 30, "none"],
  gt: [">", 30, "none"],
  eqb: ["=?", 30, "none"],
  leb: ["<=?", 30, "none"],
  ltb: ["<?", 30, "none"],
  compare: ["?=", 30, "none"],
};
const REALS = { Rplus: "add", Rminus: "sub", Rmult: "mul", Rdiv: "div", Ropp: "opp", Rle: "le", Rlt: "lt", Rge: "ge", Rgt: "gt" };

/** By the last step of the module, and the name. */
const OPERATORS = new Map<string, Operator>([
  ["Logic.iff", ["<->", 5, "none"]],
  ["Logic.or", ["\\/", 15, "right"]],
  ["Logic.and", ["/\\", 20, "right"]],
  ["Logic.not", ["~ ", 25, "prefix"]],
  ["Logic.eq", ["=", 30, "none", 1]],
  ["Datatypes.cons", ["::", 40, "right", 1]],
  ["Datatypes.app", ["++", 40, "right", 1]],
  ["Datatypes.orb", ["||", 50, "left"]],
  ["Datatypes.andb", ["&&", 60, "left"]],
  ["Datatypes.sum", ["+", 50, "left"]],
  ["Datatypes.prod", ["*", 60, "left"]],
  ...["Nat", "Peano", "N", "Z", "Pos"].flatMap((module) =>
    Object.entries(ARITHMETIC).map(([name, operator]) => [`${module}.${name}`, operator] as const),
  ),
  ...Object.entries(REALS).flatMap(([name, like]) =>
    ["Rdefinitions", "RbaseSymbolsImpl"].map((module) => [`${module}.${name}`, ARITHMETIC[like]!] as const),
  ),
]);
const NUMERALS = new Map<string, (operand: bigint) => bigint>([
  ["Datatypes.S", (n) => n + 1n],
  ["BinNums.xO", (n) => 2n * n],
  ["BinNums.xI", (n) => 2n * n + 1n],
  ["BinNums.Zpos", (n) => n],
  ["BinNums.Npos", (n) => n],
  ["BinNums.Zneg", (n) => -n],
]);
const DIGITS = new Map([
  ["Datatypes.O", 0n],
  ["BinNums.Z0", 0n],
  ["BinNums.N0", 0n],
  ["BinNums.xH", 1n],
]);

export function displayCic(theory: Theory, find: Finder, display: Display): Displayer {
  const show = cicPrinter(theory, find, display);
  return ({ type, definiens, opaque }) => [
    type === NONE ? undefined : show(type),
    opaque || definiens === NONE ? undefined : show(definiens),
  ];
}

/** A function that shows any term of the theory's arena. With `isExplicit` it shows universes, whole paths and all arguments. */
export function cicPrinter(theory: Theory, find: Finder, display: Display, isExplicit = false): (term: Term) => Shown {
  display.avoid("forall", "exists", "fun", "let", "in", "match", "with", "end", "fix", "cofix");
  return new Printer(theory, find, display, isExplicit).show;
}

class Printer {
  private readonly cic: Cic;
  private readonly display: Display;
  private readonly found: (symbol: Term) => Found | undefined;
  private readonly isExplicit: boolean;

  constructor(theory: Theory, find: Finder, display: Display, isExplicit: boolean) {
    this.cic = new Cic(theory.terms);
    this.display = display;
    this.found = declarationFinder(theory, find);
    this.isExplicit = isExplicit;
  }

  readonly show = (term: Term): Shown => this.display.counted(() => this.construct(term, this.cic.view(term)));

  private construct(term: Term, view: CicTerm): Shown {
    const { display, show } = this;
    switch (view.kind) {
      case "variable":
        return display.variable(view.index);
      case "sort":
        return display.word(this.sort(view.sort));
      case "reference":
        return this.isExplicit ? this.explicitReference(view.symbol, view.levels) : this.reference(view.symbol, []);
      case "application": {
        const head = this.cic.view(view.head);
        return head.kind === "reference" && !this.isExplicit
          ? this.reference(head.symbol, view.operands)
          : display.applied(show(view.head), display.each(view.operands, show));
      }
      case "product":
        if (this.isArrow(term))
          return display.infix(display.word("->"), 1, "right", show(view.domain), {
            ...display.under("", () => show(view.body)),
            level: 1,
          });
        return display.binders(
          "forall ",
          ", ",
          term,
          (rest) => (this.isArrow(rest) ? undefined : this.bound(rest, "product")),
          show,
        );
      case "abstraction":
        return display.binders("fun ", " => ", term, (rest) => this.bound(rest, "abstraction"), show);
      case "let": {
        const value = show(view.value).text;
        return display.under(view.name || "x", (name) =>
          display.compound(0, `let ${name} := ${value} in `, show(view.body).text),
        );
      }
      case "match":
      case "invert":
        return this.match(view);
      case "fix":
      case "cofix": {
        const enter = (at: number, chosen: string): Shown =>
          at === view.names.length
            ? display.compound(0, `${view.kind} ${chosen} := `, show(view.bodies[view.chosen]!).text)
            : display.under(view.names[at]!, (name) => enter(at + 1, at === view.chosen ? name : chosen));
        return enter(0, "");
      }
      case "project": {
        const record = this.cic.terms.shape(view.record) === SYMBOL ? this.found(view.record) : undefined;
        const field = (record && fieldName(record.unit, record.constant, view.field)) ?? view.field + 1;
        return display.compound(ATOM, display.at(show(view.subject), ATOM), `.(${field})`);
      }
      case "int":
      case "float":
        return display.word(view.value);
      case "string":
        return display.word(`${shownString(view.value)}%pstring`);
      case "array":
        return display.compound(
          ATOM,
          "[| ",
          display
            .each(view.elements, show)
            .map(({ text }) => text)
            .join("; "),
          " |]",
        );
      default:
        return show(view.term);
    }
  }

  /** A variable quality is always shown, as it decides whether the sort is one of propositions. */
  private sort(text: string): string {
    if (/^(SProp|Prop|Set)$/.test(text)) return text;
    const { quality, level } = splitSort(text);
    if (quality !== undefined) return `Type@{${shownQuality(quality)};${this.isExplicit ? level : "_"}}`;
    return this.isExplicit ? `Type@{${text}}` : "Type";
  }

  private isArrow(term: Term): boolean {
    const { terms } = this.cic;
    return (
      terms.shape(term) === BINDING &&
      terms.binder(term) === this.cic.forall &&
      (terms.boundName(term) === "" || !looseVariables(terms, terms.body(term)).has(0))
    );
  }

  private bound(term: Term, kind: "product" | "abstraction"): Bound | undefined {
    const view = this.cic.view(term);
    return view.kind === kind ? { ...view, type: () => this.show(view.domain) } : undefined;
  }

  private match({ family, subject, branches }: Extract<CicTerm, { kind: "match" | "invert" }>): Shown {
    const { display, cic } = this;
    const whole = cic.view(family);
    const head = whole.kind === "application" ? cic.view(whole.head) : whole;
    const found = head.kind === "reference" ? this.found(head.symbol) : undefined;
    const labels = (found && factOf(found.unit.terms, found.constant, "inductive")?.constructors) ?? [];
    const clause = (branch: Term, pattern: string): string => {
      const view = cic.view(branch);
      return view.kind === "abstraction"
        ? display.under(
            view.name,
            (name) => display.counted(() => ({ text: clause(view.body, `${pattern} ${name}`), level: 0 })).text,
          )
        : `${pattern} => ${this.show(branch).text}`;
    };
    const shown = this.show(subject).text;
    return display.compound(
      ATOM,
      `match ${shown} with`,
      ...branches.slice(0, 40).map((branch, index) => clause(branch, ` | ${display.word(labels[index] ?? "_").text}`)),
      branches.length > 40 ? " | … end" : " end",
    );
  }

  private keyOf(symbol: Term): string {
    const { module, name } = this.found(symbol) ?? this.cic.terms.symbolName(symbol);
    return standardPathOf(module) !== undefined ? `${moduleNameOf(module).split("/").at(-1)}.${name}` : "";
  }

  private numeral(head: Term, operands: readonly Term[], room = 200): bigint | undefined {
    const { terms } = this.cic;
    const key = terms.shape(head) === SYMBOL && operands.length <= 1 && room > 0 ? this.keyOf(head) : "";
    if (operands.length === 0) return DIGITS.get(key);
    const inner = NUMERALS.has(key) ? this.numeral(terms.head(operands[0]!), terms.arguments(operands[0]!), room - 1) : undefined;
    return inner === undefined ? undefined : NUMERALS.get(key)!(inner);
  }

  private explicitReference(symbol: Term, levels: readonly string[]): Shown {
    const name = this.cic.terms.symbolName(symbol);
    const path = [...moduleNameOf(name.module).split("/").slice(1), readableName(name.name)].join(".");
    const qualities = levels.filter(isQuality).map(shownQuality);
    const sizes = levels.filter((level) => !isQuality(level)).join(" ");
    const instance = qualities.length === 0 ? sizes : `${qualities.join(" ")};${sizes}`;
    return this.display.symbol(name, levels.length === 0 ? path : `${path}@{${instance}}`);
  }

  private reference(symbol: Term, operands: readonly Term[]): Shown {
    const { display, cic, show } = this;
    const { terms } = cic;
    const [name, key, found] = [terms.symbolName(symbol), this.keyOf(symbol), this.found(symbol)];
    const sign = (text: string): string => display.symbol(name, text).text;
    const number = this.numeral(symbol, operands);
    if (number !== undefined) return { ...display.symbol(name, `${number}`), level: number < 0 ? 50 : ATOM };
    const [first = NONE, last = NONE] = [operands[0], operands.at(-1)];
    const equation =
      key === "Logic.not" &&
      operands.length === 1 &&
      terms.shape(terms.head(first)) === SYMBOL &&
      this.keyOf(terms.head(first)) === "Logic.eq";
    const notated = equation
      ? display.operator(name, ["<>", 30, "none", 1], terms.arguments(first), show)
      : display.operator(name, OPERATORS.get(key), operands, show);
    if (notated !== undefined) return notated;
    if (key === "Datatypes.nil" && operands.length === 1) return display.symbol(name, "nil");
    if (key === "Datatypes.is_true" && operands.length === 1) return show(first);
    if (key === "Datatypes.pair" && operands.length === 4)
      return display.compound(ATOM, "(", show(operands[2]!).text, sign(","), " ", show(last).text, ")");
    if (key === "Specif.sumbool" && operands.length === 2)
      return display.compound(50, `{${show(first).text}} `, sign("+"), ` {${show(last).text}}`);
    if ((key === "Logic.ex" || key === "Specif.sig") && operands.length === 2 && this.bound(last, "abstraction") !== undefined) {
      const once = (rest: Term): Bound | undefined => (rest === last ? this.bound(rest, "abstraction") : undefined);
      return key === "Logic.ex"
        ? display.binders(`${sign("exists")} `, ", ", last, once, show)
        : display.compound(ATOM, sign("{"), display.binders("", " | ", last, once, show).text, "}");
    }
    const [, ...nested] = moduleNameOf((found ?? name).module).split("/");
    const text = [...nested.slice(-1), readableName((found ?? name).name)].join(".");
    return display.applied(
      display.symbol(name, text),
      display.each(operands.slice(found === undefined ? 0 : implicitCount(found, operands.length)), show),
    );
  }
}

/** A trace does not have the names of a declaration's own qualities, so they are `s0`, `s1` and so on. */
function shownQuality(quality: Quality): string {
  return quality.replace(/^@Var\((\d+)\)$/, "s$1").replace(/^@/, "");
}

const LONGEST_SHOWN_STRING = 1000;

/** As in Coq's source, where a quote is doubled. Bytes that are no printable text keep their escapes. */
function shownString(spelling: string): string {
  if (spelling.length > LONGEST_SHOWN_STRING) return `${spelling.slice(0, LONGEST_SHOWN_STRING)}…"`;
  const text = Buffer.from(bytesOfString(spelling) ?? "\0", "latin1").toString("utf8");
  return /[\p{C}\ufffd\\]/u.test(text) ? spelling : `"${text.replaceAll('"', '""')}"`;
}

/** How many leading arguments are types that the type of one of the `given` mentions. */
function implicitCount({ unit: { terms }, constant }: Found, given: number): number {
  const domains: Term[] = [];
  for (
    let type = constant.type;
    type !== NONE && terms.shape(type) === BINDING && domains.length < given;
    type = terms.body(type)
  )
    domains.push(terms.domain(type));
  const isSort = (type: Term): boolean =>
    terms.shape(terms.head(type)) === SYMBOL && /^(Type|Set)$/.test(terms.symbolName(terms.head(type)).name);
  return Math.max(
    0,
    domains.findIndex(
      (domain, at) =>
        !isSort(domain) ||
        !domains.some((later, position) => position > at && looseVariables(terms, later).has(position - at - 1)),
    ),
  );
}
