/** HOL's types, terms and sequents over data/preludes/hol.dk. A constant takes the types for its type variables first. */
import { IntegerTable } from "../../graph/integer-table.ts";
import { BINDING, NONE, type Term, Terms, VARIABLE } from "../../graph/terms.ts";
import type { Replay } from "../../logics/hol/replay.ts";
import { HOL, type Sequent } from "../../logics/hol/syntax.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { preludeUri } from "../stage.ts";

/** The levels at which type variables and free variables are bound. Any other is `bool`, or some element of its type. */
export interface Frame {
  readonly number: number;
  readonly levels: ReadonlyMap<Term, number>;
}

/** What a sequent is closed over, in order. */
export interface Closure {
  readonly types: readonly Term[];
  readonly variables: readonly Term[];
  readonly hypotheses: readonly Term[];
}

const PRIMITIVES: Readonly<Record<string, string>> = { "->": "fun", "=": "eq" };

export class Encoder {
  readonly terms = new Terms();
  readonly logic = new LambdaPi(this.terms);
  private readonly replay: Replay;
  /** The target's symbol for one that is not primitive. */
  private readonly symbolFor: (symbol: Term) => Term;
  private readonly known = { type: new IntegerTable(), term: new IntegerTable() };
  private frames = 0;

  constructor(replay: Replay, symbolFor: (symbol: Term) => Term) {
    this.replay = replay;
    this.symbolFor = symbolFor;
  }

  prelude(name: string, ...operands: Term[]): Term {
    return this.terms.apply(this.terms.symbol(preludeUri("hol"), name), operands);
  }

  frame(levels: Iterable<readonly [Term, number]>): Frame {
    return { number: this.frames++, levels: new Map(levels) };
  }

  type(type: Term, frame: Frame, depth: number): Term {
    const { terms, hol } = this.replay.kernel;
    if (hol.isTypeVariable(type))
      return frame.levels.has(type) ? this.terms.variable(depth - 1 - frame.levels.get(type)!) : this.prelude("bool");
    return this.remembered("type", type, frame, depth, () =>
      this.terms.apply(
        this.symbol(terms.head(type)),
        terms.arguments(type).map((each) => this.type(each, frame, depth)),
      ),
    );
  }

  term(term: Term, frame: Frame, depth: number): Term {
    const { terms, hol, typing, variables } = this.replay.kernel;
    if (terms.shape(term) === VARIABLE) return this.terms.variable(terms.variableIndex(term));
    if (frame.levels.has(term)) return this.terms.variable(depth - 1 - frame.levels.get(term)!);
    return this.remembered("term", term, frame, depth, () => {
      if (terms.shape(term) === BINDING)
        return this.logic.abstraction(
          terms.boundName(term),
          this.prelude("El", this.type(terms.domain(term), frame, depth)),
          this.term(terms.body(term), frame, depth + 1),
        );
      const [operator, argument] = [terms.operator(term), terms.argument(term)];
      if (hol.isApplication(term))
        return this.terms.application(this.term(operator, frame, depth), this.term(argument, frame, depth));
      if (hol.isVariable(term)) return this.prelude("any", this.type(argument, frame, depth));
      return this.terms.apply(
        this.symbol(operator),
        variables.match(typing.generalType(operator), argument)!.map(([, type]) => this.type(type, frame, depth)),
      );
    });
  }

  closureOf({ hypotheses, conclusion }: Sequent): Closure {
    return { ...this.replay.kernel.variables.of(...hypotheses, conclusion), hypotheses };
  }

  /** Binds a closure around what `body` gives in its frame. */
  close(
    kind: "product" | "abstraction",
    { types, variables, hypotheses }: Closure,
    body: (frame: Frame, depth: number) => Term,
  ): Term {
    const { terms, hol } = this.replay.kernel;
    const bound = [...types, ...variables];
    const frame = this.frame(bound.map((each, level) => [each, level]));
    const inner = hypotheses.reduceRight(
      (rest, each, at) =>
        this.logic[kind](kind === "product" ? "" : "h", this.prelude("Prf", this.term(each, frame, bound.length + at)), rest),
      body(frame, bound.length + hypotheses.length),
    );
    const domain = (each: Term, level: number): Term =>
      level < types.length ? this.prelude("Set") : this.prelude("El", this.type(terms.argument(each), frame, level));
    return bound.reduceRight((rest, each, level) => this.logic[kind](hol.nameOf(each) || "x", domain(each, level), rest), inner);
  }

  private symbol(symbol: Term): Term {
    const { module, name } = this.replay.kernel.terms.symbolName(symbol);
    return module === HOL ? this.prelude(PRIMITIVES[name] ?? name) : this.symbolFor(symbol);
  }

  private remembered(table: "type" | "term", term: Term, { number }: Frame, depth: number, make: () => Term): Term {
    let result = this.known[table].get(term, number, depth) as Term;
    if (result === NONE) {
      result = make();
      this.known[table].set(term, number, depth, result);
    }
    return result;
  }
}
