/**
 * A *package* is a record that hides a field on which the later ones depend, such as a carrier with its operations. The types around
 * a definition that builds one need its carrier, so no stand-in can take its place. But they seldom need its *contents*, the later
 * fields. Each of those becomes a closed function of the definition's arguments, and that can have a stand-in.
 */
import { APPLICATION, NONE, SYMBOL, type Term } from "../../../graph/terms.ts";
import { pairingOf } from "../kernel/pairing.ts";
import type { Workbench } from "./workbench.ts";

export class Packages {
  private readonly bench: Workbench;
  private readonly contents = new Map<Term, ReadonlySet<number>>();
  /** By a definition and the number of its arguments: its package under so many binders, or `NONE`. */
  private readonly bodies = new Map<string, Term>();

  constructor(bench: Workbench) {
    this.bench = bench;
  }

  /** The positions of the arguments of a symbol that are contents. There are none unless it makes a package. */
  contentsOf(symbol: Term): ReadonlySet<number> {
    if (!this.contents.has(symbol))
      this.contents.set(symbol, new Set(this.isConstructor(symbol) ? this.findContents(symbol) : []));
    return this.contents.get(symbol)!;
  }

  /** The package that a definition gives for its arguments, or `NONE`. */
  opened(term: Term): Term {
    const { terms, reducer } = this.bench;
    const head = terms.head(term);
    if (terms.shape(head) !== SYMBOL || !reducer.signature.entry(head).transparent) return NONE;
    const operands = terms.arguments(term);
    const key = `${head} ${operands.length}`;
    if (!this.bodies.has(key)) this.bodies.set(key, this.bodyOf(head, operands.length));
    return reducer.substitution.instantiate(this.bodies.get(key)!, operands);
  }

  private isConstructor(symbol: Term): boolean {
    const { terms, reducer } = this.bench;
    return (
      terms.shape(symbol) === SYMBOL && (!reducer.signature.entry(symbol).definable || pairingOf(reducer, symbol) !== undefined)
    );
  }

  private findContents(symbol: Term): number[] {
    const { terms, logic, kernel } = this.bench;
    const dependent: boolean[] = [];
    let end = kernel.typing.typeOfSymbol(symbol);
    for (; logic.isProduct(end); end = terms.body(end)) dependent.push(this.bench.isDependent(end));
    // A symbol that ends in a bare type, such as that of all codes, makes no record.
    if (terms.shape(end) !== APPLICATION) return [];
    const hidden = dependent.findIndex((isDependent, at) => isDependent && !this.bench.needs(end, dependent.length - 1 - at));
    return hidden < 0 ? [] : [...dependent.keys()].filter((at) => at > hidden && !dependent[at]);
  }

  private bodyOf(definition: Term, count: number): Term {
    const { terms, logic, reducer } = this.bench;
    const binders: Term[] = [];
    let body = this.bench.weakHead(definition);
    for (; binders.length < count && logic.isAbstraction(body); body = this.bench.weakHead(terms.body(body))) binders.push(body);
    const contents = this.contentsOf(terms.head(body));
    const abstracted = (inner: Term): Term =>
      binders.reduceRight((rest, each) => logic.abstraction(terms.boundName(each) || "x", terms.domain(each), rest), inner);
    if (binders.length < count || contents.size === 0 || !this.bench.isWritable(abstracted(body))) return NONE;
    const variables = binders.map((_, at) => terms.variable(count - 1 - at));
    const fields = terms.arguments(body).map((field, at) => {
      if (!contents.has(at)) return field;
      this.bench.auxiliaries.add(abstracted(field));
      return terms.apply(abstracted(field), variables);
    });
    reducer.spend();
    return count === 0 ? NONE : terms.apply(terms.head(body), fields);
  }
}
