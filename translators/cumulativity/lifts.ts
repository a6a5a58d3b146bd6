/**
 * The encoding `lifts`, over data/preludes/lifts.dk: "Impredicativity, Cumulativity and Product Covariance in the Logical Framework
 * Dedukti". The paper defines the way back, in section 6. The way there is that of the proof of its theorem 31: where `Δ ⇒ m` is used
 * at `Δ ⇒ n`, there are n - m lifts over the telescope `Δ`.
 */
import { InputError } from "../../graph/problem.ts";
import { APPLICATION, BINDING, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Environment } from "../../logics/cic/environment.ts";
import { type Context, levelOfSort } from "../../logics/cic/inference.ts";
import type { Cic, CicTerm } from "../../logics/cic/syntax.ts";
import { Encoding, type Special, type Target } from "./encoding.ts";

export class Lifts extends Encoding {
  constructor(environment: Environment, target: Target) {
    super(environment, target, { hasTemplates: false });
  }

  /** Inductive types and their constructors are axioms like any other. */
  override declare(): boolean {
    return false;
  }

  protected override elementsOf(type: Term, view: CicTerm, context: Context): Term {
    if (view.kind === "sort") return this.prelude("U", this.numeral(levelOfSort(view.sort)));
    return this.prelude("El", this.numeral(this.inference.sortOf(type, context)), this.value(type, context));
  }

  protected override special(view: Special, context: Context): Term {
    const { inference } = this;
    if (view.kind === "sort") return this.prelude("univ", this.numeral(levelOfSort(view.sort)));
    if (view.kind !== "product") throw new InputError(`it is outside the calculus of constructions, which has no ${view.kind}`);
    const sorts = [
      0,
      inference.sortOf(view.domain, context),
      inference.sortOf(view.body, inference.extend(context, view.domain)),
    ];
    const family = this.bind("abstraction", [view], context, (inner) => this.value(view.body, inner));
    return this.prelude("pi", ...sorts.map((sort) => this.numeral(sort)), this.value(view.domain, context), family);
  }

  protected override lift(term: Term, from: number, to: number, context: Context): Term {
    const telescope = this.telescope(this.inference.typeOf(term, context), context);
    let lifted = this.value(term, context);
    for (let level = Math.max(0, from); level < to; level++) lifted = this.prelude("up", this.numeral(level), telescope, lifted);
    return lifted;
  }

  private telescope(type: Term, context: Context): Term {
    const { binders, rest } = this.inference.telescope(type, 1);
    const [first] = binders;
    if (first === undefined) return this.prelude("empty");
    const later = this.bind("abstraction", binders, context, (inner) => this.telescope(rest, inner));
    return this.prelude(
      "extend",
      this.numeral(this.inference.sortOf(first.domain, context)),
      this.value(first.domain, context),
      later,
    );
  }

  /** SProp is Prop here. */
  private numeral(level: number): Term {
    return level <= 0 ? this.prelude("s0") : this.prelude("next", this.numeral(level - 1));
  }
}

/** The paper's translation: it drops the lifts and the levels of annotations. The result is built with `cic`. */
export function erase(terms: Terms, prelude: ModuleUri, cic: Cic, term: Term): Term {
  const back = (part: Term): Term => erase(terms, prelude, cic, part);
  const sort = (numeral: Term): Term => {
    let level = 0;
    for (let rest = numeral; terms.shape(rest) === APPLICATION; rest = terms.argument(rest)) level++;
    return cic.build({ kind: "sort", sort: ["Prop", "Set"][level] ?? `${level}` });
  };
  const [head, operands] = [terms.head(term), terms.arguments(term)];
  if (terms.shape(head) === SYMBOL && terms.symbolName(head).module === prelude) {
    const { name } = terms.symbolName(head);
    if (name === "U" || name === "univ") return sort(operands[0]!);
    if (name === "El") return back(operands[1]!);
    if (name === "up") return cic.terms.apply(back(operands[2]!), operands.slice(3).map(back));
    if (name !== "pi") throw new InputError(`${name} is no object term`);
    return cic.build({
      kind: "product",
      name: terms.boundName(operands[4]!),
      domain: back(operands[3]!),
      body: back(terms.body(operands[4]!)),
    });
  }
  if (head !== term) return cic.terms.apply(back(head), operands.map(back));
  if (terms.shape(term) === VARIABLE) return cic.terms.variable(terms.variableIndex(term));
  if (terms.shape(term) !== BINDING) return cic.terms.symbol(terms.symbolName(term).module, terms.symbolName(term).name);
  const kind = terms.symbolName(terms.binder(term)).name === "Pi" ? "product" : "abstraction";
  return cic.build({ kind, name: terms.boundName(term) || "_", domain: back(terms.domain(term)), body: back(terms.body(term)) });
}
