/** The constants of a flat library with numerals for its universes, loaded on demand into an arena of their own. */
import { Budget } from "../../graph/budget.ts";
import { readableSymbol, siblingName } from "../../graph/names.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, SYMBOL, type Term, Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant, findConstant, type Theory } from "../../graph/theory.ts";
import { type Finder, Wanting } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import { type Facts, factOf, type Inductive, WIDENED } from "./declarations.ts";
import { Cic, COQ_SYNTAX } from "./syntax.ts";

export interface Entry {
  readonly symbol: Term;
  readonly constant: Constant;
  readonly type: Term;
  /** What reduction may put for it, or `NONE`. */
  readonly body: () => Term;
  readonly inductive: Inductive | undefined;
  readonly template: Facts["template"] | undefined;
  readonly unbounded: Facts["unbounded"];
  readonly primitive: string | undefined;
  readonly constructs: Facts["constructs"] | undefined;
  /** The wide copy that it is read as, or `NONE`. If there is one, the facts of the inductive type are that copy's alone. */
  readonly wide: Term;
  /** It is an inductive type that may be a subtype of another copy of itself. */
  readonly isCovariant: boolean;
}

export class Environment {
  readonly terms = new Terms();
  readonly cic = new Cic(this.terms);
  readonly substitution = new Substitution(this.terms);
  readonly budget: Budget;
  private readonly home: Theory;
  private readonly find: Finder;
  private readonly widens: boolean;
  private readonly copiers = new Map<Theory, (term: Term) => Term>();
  private readonly entries = new Map<Term, Entry>();

  /** With `widens`, a narrow copy of a cumulative type is read as its wide one. Without, it is a type of its own. */
  constructor(home: Theory, find: Finder, budget: number, widens = false) {
    this.widens = widens;
    this.home = home;
    this.find = find;
    this.budget = new Budget(this.terms, budget);
  }

  copy(term: Term, from: Theory = this.home): Term {
    if (!this.copiers.has(from)) this.copiers.set(from, copier(from.terms, this.terms));
    return this.copiers.get(from)!(term);
  }

  /** The entry of the constant at the head of a term, if there is one. */
  atHead(term: Term): Entry | undefined {
    const head = this.terms.head(term);
    return (
      this.entries.get(head) ??
      (this.terms.shape(head) === SYMBOL && this.terms.symbolName(head).module !== COQ_SYNTAX ? this.entry(head) : undefined)
    );
  }

  entry(symbol: Term): Entry {
    let entry = this.entries.get(symbol);
    if (entry === undefined) {
      const { module, name } = this.terms.symbolName(symbol);
      const theory = module === this.home.uri ? this.home : this.find(module);
      const constant = theory && findConstant(theory, name);
      if (theory === undefined || constant === undefined)
        throw new Wanting(`it needs ${readableSymbol(module, name)}, which is left out`);
      const wide = this.widens ? this.copy(attributeOf(constant, WIDENED) ?? NONE, theory) : NONE;
      const inductive = wide === NONE ? factOf(theory.terms, constant, "inductive") : undefined;
      entry = {
        wide,
        isCovariant: this.widens && (inductive?.variance?.includes("covariant") ?? false),
        symbol,
        constant,
        type: this.copy(constant.type, theory),
        body: () => wide || (constant.opaque ? NONE : this.copy(constant.definiens, theory)),
        inductive,
        template: factOf(theory.terms, constant, "template"),
        unbounded: factOf(theory.terms, constant, "unbounded") ?? [],
        primitive: factOf(theory.terms, constant, "primitive"),
        constructs: wide === NONE ? factOf(theory.terms, constant, "constructs") : undefined,
      };
      this.entries.set(symbol, entry);
    }
    return entry;
  }

  /** The same, with a narrow copy read as its wide one. */
  wideAtHead(term: Term): Entry | undefined {
    const entry = this.atHead(term);
    return entry === undefined || entry.wide === NONE ? entry : this.entry(entry.wide);
  }

  /** Another member of an inductive block, by the name that the block's facts give it. */
  sibling({ symbol }: Entry, label: string): Entry {
    const { module, name } = this.terms.symbolName(symbol);
    return this.entry(this.terms.symbol(module, siblingName(name, label)));
  }
}
