/**
 * What every logic's display of a statement shares: brackets by binding strength, names of variables, and a limit. The result is
 * marked text, in which control characters enclose each compound subterm and each symbol. The site links by these marks, and
 * patterns match by them.
 */
import { Lookups } from "../graph/lookup.ts";
import { InputError } from "../graph/problem.ts";
import type { Term } from "../graph/terms.ts";
import type { Constant, Theory } from "../graph/theory.ts";
import { type Finder, TheoryGraph } from "../graph/theory-graph.ts";
import { isFoundation, type SymbolName } from "../graph/uri.ts";
import { FROM_ZERO, VariableScope } from "../graph/variable-scope.ts";

/** A symbol is `LINK`, its number, `LABEL`, its text, and `END`. */
export const [OPEN, CLOSE, LINK, LABEL, END] = ["\x01", "\x02", "\x03", "\x04", "\x05"];

export function withLinks(
  marked: string,
  link: (symbol: number, text: string) => string,
  between: (text: string) => string = (text) => text,
): string {
  const [first = "", ...rest] = marked.replaceAll(OPEN, "").replaceAll(CLOSE, "").split(LINK);
  return (
    between(first) +
    rest
      .map((piece) => {
        const [label, end] = [piece.indexOf(LABEL), piece.indexOf(END)];
        return link(Number(piece.slice(0, label)), piece.slice(label + 1, end)) + between(piece.slice(end + 1));
      })
      .join("")
  );
}

export const unmarked = (marked: string): string => withLinks(marked, (_, text) => text);

export interface Shown {
  readonly text: string;
  /** How strongly it binds. A binder has 0. */
  readonly level: number;
}
export const [APPLIED, ATOM] = [9000, 10_000];

/** `hidden` leading arguments are not written. */
export type Operator = readonly [sign: string, level: number, fixity: "left" | "right" | "none" | "prefix", hidden?: number];

export interface Bound {
  readonly name: string;
  readonly body: Term;
  readonly type?: (() => Shown) | undefined;
}

/** The statement of a declaration, and the body of a definition. */
export type Displayer = (constant: Constant) => readonly [statement: Shown | undefined, body?: Shown | undefined];

/** Control characters would be taken for marks. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\ufffd");

export class Display {
  /** By their numbers. */
  readonly symbols: SymbolName[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly keywords = new Set<string>();
  /** The words of the statement at hand that a bound variable would capture if it kept its name. */
  private readonly endangered = new Set<string>();
  private scope = this.emptyScope();
  private left = 0;

  /** Keeps bound variables from being named like these words of a logic's syntax. */
  avoid(...keywords: string[]): void {
    for (const keyword of keywords) this.keywords.add(keyword);
  }

  /**
   * Runs `show` with room for so many subterms. What is past these is written as an ellipsis. How a constant is written is known only
   * once it has been shown, so if a variable turns out to capture one, `show` is run again with another name for that variable.
   */
  within<Result>(limit: number, show: () => Result): Result {
    this.endangered.clear();
    for (;;) {
      const known = this.endangered.size;
      this.left = limit;
      this.scope = this.emptyScope();
      const result = show();
      if (this.endangered.size === known) return result;
    }
  }

  private emptyScope(): VariableScope {
    return new VariableScope({
      variable: (name, suffix) => printable(name) + suffix,
      isTaken: (text) => this.keywords.has(text) || this.endangered.has(text),
      numbering: FROM_ZERO,
      keepsUnderscore: true,
    });
  }

  /** Each logic's recursion goes through here. */
  counted(show: () => Shown): Shown {
    return --this.left < 0 ? this.word("…") : show();
  }

  /** Any word but a bound variable: a constant, a free variable, a literal or a sign. */
  word(given: string): Shown {
    const text = printable(given);
    if (this.scope.binds(text)) this.endangered.add(text);
    return { text, level: ATOM };
  }

  symbol(symbol: SymbolName, text: string): Shown {
    if (isFoundation(symbol.module)) return this.word(text);
    const key = `${symbol.module} ${symbol.name}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.symbols.push(symbol) - 1);
    return { text: `${LINK}${this.numbers.get(key)}${LABEL}${this.word(text).text}${END}`, level: ATOM };
  }

  /** In brackets, unless it binds at least as strongly as `level`. */
  at(shown: Shown, level: number): string {
    return shown.level < level ? `${OPEN}(${shown.text})${CLOSE}` : shown.text;
  }

  compound(level: number, ...pieces: string[]): Shown {
    return { text: OPEN + pieces.join("") + CLOSE, level };
  }

  /** Each operand is shown in turn, as long as there is room. */
  each(operands: readonly Term[], show: (term: Term) => Shown): Shown[] {
    return operands.slice(0, Math.max(1, this.left)).map(show);
  }

  applied(head: Shown, operands: readonly Shown[]): Shown {
    return operands.length === 0
      ? head
      : this.compound(APPLIED, this.at(head, APPLIED), ...operands.map((operand) => ` ${this.at(operand, ATOM)}`));
  }

  infix(sign: Shown, level: number, fixity: Operator[2], left: Shown, right: Shown): Shown {
    return this.compound(
      level,
      this.at(left, level + Number(fixity !== "left")),
      ` ${sign.text} `,
      this.at(right, level + Number(fixity !== "right")),
    );
  }

  /** `undefined` unless the operator has just its arguments. */
  operator(
    symbol: SymbolName,
    operator: Operator | undefined,
    operands: readonly Term[],
    show: (term: Term) => Shown,
  ): Shown | undefined {
    if (operator === undefined) return undefined;
    const [text, level, fixity, hidden = 0] = operator;
    if (operands.length !== hidden + (fixity === "prefix" ? 1 : 2)) return undefined;
    const sign = this.symbol(symbol, text);
    const [first, second] = operands.slice(hidden).map(show);
    return second === undefined
      ? this.compound(level, sign.text, this.at(first!, level))
      : this.infix(sign, level, fixity, first!, second);
  }

  variable(index: number): Shown {
    return { text: this.scope.at(index)?.text ?? "_", level: ATOM };
  }

  /** Shows something under a binder. An empty name is for a variable that does not occur. */
  under<Result>(wanted: string, inner: (name: string) => Result): Result {
    const { scope } = this;
    scope.enter(wanted === "" ? undefined : scope.reserve(wanted));
    const result = inner(this.variable(0).text);
    scope.leave();
    return result;
  }

  /** A run of one binder, as far as `step` takes it apart: `sign x y : A, body`, or with several types `sign (x : A) (y : B), body`. */
  binders(
    sign: string,
    separator: string,
    term: Term,
    step: (term: Term) => Bound | undefined,
    show: (term: Term) => Shown,
  ): Shown {
    const groups: { names: string[]; type: string | undefined }[] = [];
    const descend = (rest: Term): Shown => {
      const bound = groups.length > 0 && --this.left < 0 ? undefined : step(rest);
      if (bound === undefined) return show(rest);
      const type = bound.type?.().text;
      return this.under(bound.name || "x", (name) => {
        if (groups.length === 0 || groups.at(-1)!.type !== type) groups.push({ names: [], type });
        groups.at(-1)!.names.push(name);
        return descend(bound.body);
      });
    };
    const body = descend(term);
    const typed = groups.map(({ names, type }) =>
      type === undefined
        ? names.join(" ")
        : groups.length > 1
          ? `(${names.join(" ")} : ${type})`
          : `${names.join(" ")} : ${type}`,
    );
    return this.compound(0, sign, typed.join(" "), separator, body.text);
  }
}

export interface Found extends SymbolName {
  readonly unit: Theory;
  readonly constant: Constant;
}

/** A function that gives the declaration that a symbol of `theory` means or is a copy of, if that is at hand. */
export function declarationFinder(theory: Theory, find: Finder): (symbol: Term) => Found | undefined {
  const [lookups, known] = [new Lookups(new TheoryGraph(theory, find)), new Map<Term, Found | undefined>()];
  const seek = (symbol: Term): Found | undefined => {
    let item = lookups.item(symbol);
    const { home, name } = item;
    while (item.induced !== undefined) item = item.induced.original;
    return item.declaration.kind === "constant"
      ? { module: home.uri, name, unit: item.home.unit, constant: item.declaration }
      : undefined;
  };
  return (symbol) => {
    try {
      if (!known.has(symbol)) known.set(symbol, isFoundation(theory.terms.symbolName(symbol).module) ? undefined : seek(symbol));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      known.set(symbol, undefined);
    }
    return known.get(symbol);
  };
}
