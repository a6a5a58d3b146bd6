/** The axioms of one theory, reduced to the instances that each defines and mentions. */
import { IntegerTable } from "../../graph/integer-table.ts";
import { InputError } from "../../graph/problem.ts";
import { scopesOf } from "../../graph/scopes.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, Terms, VARIABLE } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { Forms, shortName } from "./forms.ts";
import { entityOf } from "./syntax.ts";

/** An axiom of a theory. The variables of its instances are numbered as in its conclusion. */
export interface Specification {
  readonly position: number;
  readonly name: string;
  /** The instances that it defines. It has none unless it is listed as a definition and has the form of one. */
  readonly subjects: readonly Term[];
  /** The instances that its subjects depend on; or without subjects, those that it constrains. */
  readonly mentions: readonly Term[];
  /** Why it has not the form of a definition, if it is listed as one. */
  readonly fault?: string;
}

export interface Specifications {
  /** The arena of the instances. */
  readonly terms: Terms;
  /** In the order of their declaration. */
  readonly axioms: readonly Specification[];
}

const known = new WeakMap<Theory, Specifications>();

export function specificationsOf(theory: Theory, find: Finder): Specifications {
  if (!known.has(theory)) known.set(theory, new Extractor(theory, find).specifications());
  return known.get(theory)!;
}

class Extractor {
  private readonly theory: Theory;
  private readonly forms: Forms;
  private readonly instances = new Terms();
  /** The images of types, by the number of binders above them. */
  private readonly images = new IntegerTable();

  constructor(theory: Theory, find: Finder) {
    this.theory = theory;
    this.forms = new Forms(theory, find);
  }

  specifications(): Specifications {
    const { declarations, uri } = this.theory;
    const members = scopesOf(this.theory).modules.get(uri)?.members ?? [];
    const axioms = members.flatMap((position) => {
      const axiom = declarations[position]!;
      if (axiom.kind !== "constant" || entityOf(axiom.name).kind !== "axiom") return [];
      return [{ position, name: axiom.name, ...this.read(axiom) }];
    });
    return { terms: this.instances, axioms };
  }

  private read(axiom: Constant): Omit<Specification, "position" | "name"> {
    try {
      const form = this.forms.formOf(axiom);
      if (form === undefined) return { subjects: [], mentions: this.forms.isArity(axiom) ? [] : this.constrainedBy(axiom) };
      const mentions = new Set<Term>();
      this.visit(form.sources, (symbol, instance) => {
        if (this.forms.isAbbreviation(symbol))
          throw new InputError(`it mentions the abbreviation ${shortName(this.theory.terms, symbol)}`);
        mentions.add(instance);
      });
      return { subjects: form.subjects.map((subject) => this.imageOf(subject, 0)), mentions: [...mentions] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { subjects: [], mentions: [], fault: error.message };
    }
  }

  private constrainedBy({ type }: Constant): Term[] {
    const mentions = new Set<Term>();
    try {
      this.visit([this.forms.pure.open(type).body], (_, instance) => mentions.add(instance));
    } catch (error) {
      // An axiom that is not well formed is reported by the kernel, and is an axiom in any case.
      if (!(error instanceof InputError)) throw error;
    }
    return [...mentions];
  }

  /** Tells `found` of each constant and each type in some terms. */
  private visit(roots: readonly Term[], found: (symbol: Term, instance: Term) => void): void {
    const { terms } = this.theory;
    const seen = new IntegerTable();
    const walk = (term: Term, outer: number): void => {
      const depth = terms.looseRange(term) === 0 ? 0 : outer;
      if (term === NONE || seen.get(term, depth, 0) !== 0) return;
      seen.set(term, depth, 0, 1);
      if (terms.shape(term) === BINDING) {
        walk(terms.domain(term), depth);
        walk(terms.body(term), depth + 1);
        return;
      }
      const head = terms.head(term);
      const operands = terms.arguments(term);
      if (terms.shape(head) === SYMBOL) {
        const arity = this.forms.arityOf(head);
        if (arity === undefined) throw new InputError(`it mentions ${shortName(terms, head)}, which is not declared`);
        if (operands.length < arity) throw new InputError(`${shortName(terms, head)} lacks type arguments in it`);
        const types = operands.slice(0, arity).map((type) => this.imageOf(type, depth));
        found(head, this.instances.apply(this.imageOf(head, 0), types));
      } else if (head !== term) walk(head, depth);
      for (const operand of operands) walk(operand, depth);
    };
    for (const root of roots) walk(root, 0);
  }

  /** A type or an instance that lies under `depth` binders of terms. */
  private imageOf(type: Term, depth: number): Term {
    const { instances } = this;
    const { terms } = this.theory;
    let image = this.images.get(type, depth, 0) as Term;
    if (image !== NONE) return image;
    const shape = terms.shape(type);
    if (shape === SYMBOL) image = instances.symbol(terms.symbolName(type).module, terms.symbolName(type).name);
    else if (shape === VARIABLE && terms.variableIndex(type) >= depth)
      image = instances.variable(terms.variableIndex(type) - depth);
    else if (shape === APPLICATION && terms.shape(terms.head(type)) === SYMBOL)
      image = instances.application(this.imageOf(terms.operator(type), depth), this.imageOf(terms.argument(type), depth));
    else throw new InputError("a type in it is not well formed");
    this.images.set(type, depth, 0, image);
    return image;
  }
}
