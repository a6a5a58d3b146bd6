/** A *stand-in* is a symbol of the same type as a defined one, and without its definition. In a cast it becomes a variable. */
import { SYMBOL, type Term } from "../../../graph/terms.ts";
import { replacer, rewrite, SymbolFinder } from "../../../graph/traversal.ts";
import type { Workbench } from "./workbench.ts";

export class StandIns {
  private readonly bench: Workbench;
  private readonly finder: SymbolFinder;
  private readonly made = new Map<Term, Term>();
  private readonly originals = new Map<Term, Term>();

  constructor(bench: Workbench) {
    this.bench = bench;
    this.finder = new SymbolFinder(bench.terms);
  }

  /** The stand-in of a symbol or of a closed abstraction; or that itself, if no variable can take its place. */
  of(head: Term): Term {
    if (!this.made.has(head)) this.made.set(head, this.canBeVariable(head) ? this.assumeLike(head) : head);
    return this.made.get(head)!;
  }

  /** Puts stand-ins for all the occurrences of some symbols. */
  throughout(symbols: ReadonlySet<Term>): (term: Term) => Term {
    const { terms } = this.bench;
    if (symbols.size === 0) return (term) => term;
    return replacer(terms, (term) => (symbols.has(term) ? this.of(term) : this.bench.auxiliaries.has(term) ? term : undefined));
  }

  /**
   * Abstracts a closed term over its stand-ins, and gives what they stand for. Each of `everywhere` gets one wherever it occurs, and
   * so does any symbol whose type mentions one of these.
   */
  abstract(closed: Term, everywhere: ReadonlySet<Term>): { definition: Term; originals: Term[] } {
    const { terms, logic } = this.bench;
    const hide = this.throughout(this.withDependants(closed, everywhere));
    const types = new Map<Term, Term>();
    const addThoseOf = (term: Term): void => {
      for (const symbol of this.finder.symbolsOf([term]).filter((each) => this.originals.has(each))) {
        if (types.has(symbol)) continue;
        const type = hide(this.bench.typeOfHead(this.originals.get(symbol)!));
        addThoseOf(type);
        types.set(symbol, type);
      }
    };
    addThoseOf(hide(closed));
    const standIns = [...types.keys()];
    const under = (count: number, term: Term): Term =>
      rewrite(terms, term, (part, depth) =>
        types.has(part) ? terms.variable(depth + count - 1 - standIns.indexOf(part)) : undefined,
      );
    return {
      definition: standIns.reduceRight<Term>(
        (body, each, at) => logic.abstraction("f", under(at, types.get(each)!), body),
        under(standIns.length, hide(closed)),
      ),
      originals: standIns.map((each) => this.originals.get(each)!),
    };
  }

  private withDependants(closed: Term, given: ReadonlySet<Term>): Set<Term> {
    const all = new Set(given);
    const symbols = given.size === 0 ? [] : this.finder.symbolsOf([closed]).filter((each) => !this.originals.has(each));
    const { signature } = this.bench.reducer;
    for (const symbol of symbols.sort((left, right) => signature.entry(left).rank - signature.entry(right).rank))
      if (this.finder.symbolsOf([this.bench.typeOfHead(symbol)]).some((other) => all.has(other))) all.add(symbol);
    return all;
  }

  /** No variable may be a family of types. */
  private canBeVariable(head: Term): boolean {
    const { terms, logic } = this.bench;
    const type = this.bench.typeOfHead(head);
    let end = type;
    while (logic.isProduct(end)) end = terms.body(end);
    return end !== logic.type && end !== logic.kind && this.bench.isWritable(type);
  }

  private assumeLike(head: Term): Term {
    const { terms, reducer } = this.bench;
    const standIn = reducer.signature.freshSymbol(terms.shape(head) === SYMBOL ? terms.symbolName(head).name : "contents");
    reducer.signature.assume(standIn).type = this.bench.typeOfHead(head);
    this.originals.set(standIn, head);
    return standIn;
  }
}
