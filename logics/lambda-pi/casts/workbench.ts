/** What the parts of this folder share: a kernel, the model of the target, and facts about terms that are worth remembering. */
import { withRoom } from "../../../graph/integer-table.ts";
import { Occurrences } from "../../../graph/occurrences.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../../graph/terms.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Reducer } from "../kernel/reduction.ts";
import { EagerCost } from "../models/eager-cost.ts";
import type { LambdaPi } from "../syntax.ts";
import { Contexts } from "./contexts.ts";

const WRITABLE = 1;
const UNWRITABLE = 2;

/** The steps that our kernel may take over a question whose answer only guides the search. */
const GUIDING_STEPS = 300_000;

export class Workbench {
  readonly kernel: Kernel;
  readonly reducer: Reducer;
  readonly logic: LambdaPi;
  readonly terms: Terms;
  readonly costs: EagerCost;
  readonly contexts: Contexts;
  /** The closed abstractions that are to be declared by themselves, if they are used: casts, and the contents of packages. */
  readonly auxiliaries = new Set<Term>();
  private readonly occurrences: Needs;
  private writable: Int32Array = new Int32Array(0);

  constructor(kernel: Kernel, byName: boolean) {
    this.kernel = kernel;
    this.reducer = kernel.reducer;
    this.logic = kernel.logic;
    this.terms = kernel.logic.terms;
    this.costs = new EagerCost(kernel.reducer, byName);
    this.contexts = new Contexts(kernel.reducer);
    this.occurrences = new Needs(kernel.reducer);
  }

  /** Whether our kernel finds two terms convertible without much effort. */
  seemConvertible(left: Term, right: Term): boolean {
    return this.reducer.within(GUIDING_STEPS, () => this.reducer.convertible(left, right)) ?? false;
  }

  /** The weak head normal form of a term, if our kernel finds it without much effort; and otherwise the term. */
  weakHead(term: Term): Term {
    return this.reducer.within(GUIDING_STEPS, () => this.reducer.weakHeadNormalForm(term)) ?? term;
  }

  /** `λh : from. (λy : to. y) h` */
  identity(from: Term, to: Term): Term {
    const { terms, logic, reducer } = this;
    const inner = logic.abstraction("y", reducer.substitution.shift(to, 1), terms.variable(0));
    return logic.abstraction("h", from, terms.application(inner, terms.variable(0)));
  }

  /** The type of a symbol or of a closed abstraction. */
  typeOfHead(head: Term): Term {
    return this.kernel.typing.infer(head);
  }

  /** Whether a variable occurs in a term, other than as an argument that is thrown away. */
  needs(term: Term, index: number): boolean {
    return this.occurrences.needs(term, index);
  }

  isDependent(binding: Term): boolean {
    return this.needs(this.terms.body(binding), 0);
  }

  /** A reduct may have another module's private symbols, or an abstraction that matching has made without a domain. */
  isWritable(term: Term): boolean {
    const { terms } = this;
    const shape = terms.shape(term);
    if (shape === SYMBOL) return !this.reducer.signature.entry(term).hidden;
    if (shape !== APPLICATION && shape !== BINDING) return term !== NONE;
    this.writable = withRoom(this.writable, terms.size);
    if (this.writable[term] === 0) {
      const isWritable =
        shape === APPLICATION
          ? this.isWritable(terms.operator(term)) && this.isWritable(terms.argument(term))
          : this.isWritable(terms.domain(term)) && this.isWritable(terms.body(term));
      this.writable[term] = isWritable ? WRITABLE : UNWRITABLE;
    }
    return this.writable[term] === WRITABLE;
  }
}

/** The question whose answers `Needs` remembers, besides that of plain occurrence. */
const NEEDED = 1;

class Needs extends Occurrences {
  private readonly reducer: Reducer;

  constructor(reducer: Reducer) {
    super(reducer.terms);
    this.reducer = reducer;
  }

  /** Whether a variable occurs in the β-normal form of a term. */
  needs(term: Term, index: number): boolean {
    const { terms, reducer } = this;
    if (!this.occurs(term, index)) return false;
    const shape = terms.shape(term);
    if (shape === VARIABLE) return true;
    return this.remembered(term, index, NEEDED, () => {
      reducer.spend();
      if (shape === BINDING) return this.needs(terms.domain(term), index) || this.needs(terms.body(term), index + 1);
      if (reducer.logic.isAbstraction(terms.head(term))) return this.needs(reducer.step(term), index);
      return this.needs(terms.operator(term), index) || this.needs(terms.argument(term), index);
    });
  }
}
