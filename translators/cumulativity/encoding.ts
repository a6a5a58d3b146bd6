/**
 * What both encodings share: the walk over a term that finds where Coq has used cumulativity. A type that ends in the sort m is a
 * subtype of the same one ending in n > m, and likewise for two copies of a covariant inductive type. There are no other subtypes,
 * so it is enough to compare the ends.
 */
import { IntegerTable } from "../../graph/integer-table.ts";
import { Occurrences } from "../../graph/occurrences.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { BINDING, NONE, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Declaration } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Entry, Environment } from "../../logics/cic/environment.ts";
import { type Binder, type Context, Inference, levelOfSort, NO_SORT, type SortRules } from "../../logics/cic/inference.ts";
import type { CicTerm } from "../../logics/cic/syntax.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import type { CertifiedFixpoints } from "./certified-fixpoints.ts";
import { SourceOccurrences } from "./occurrences.ts";

/** What an encoding postulates besides the source's own axioms and inductive types. */
export const CERTIFICATES = {
  sort: "An inductive type lies in the sort that Coq gives it.",
  elimination: "A match, a guard, a projection or the unfolding of a cofixpoint, with its rules, is as Coq's kernel has it.",
  guard: "A fixpoint or a cofixpoint meets Coq's guard condition, whatever values its free variables have.",
  uniqueness: "A strict proposition that Coq lets be taken apart into any sort has no proof but its constructor.",
  literal: "A primitive type has a value for each literal.",
  primitive: "A primitive operation computes on literals as it does in Coq's kernel.",
};
export type Certificate = keyof typeof CERTIFICATES;

/** Where the translation of a theory goes. It outlives the encodings, which are renewed to keep their arenas small. */
export interface Target {
  readonly uri: ModuleUri;
  readonly terms: Terms;
  readonly prelude: ModuleUri;
  /** Adds a declaration before the one at hand. */
  emit(declaration: Declaration, certificate?: Certificate): void;
  /** The symbols that have been declared on demand, by what they are for. */
  readonly made: Map<string, Term>;
  readonly fixpoints: CertifiedFixpoints;
}

/** The constructs that each encoding treats in its own way. */
export type Special = Exclude<
  CicTerm,
  { kind: "variable" | "reference" | "abstraction" | "application" | "let" | "cast" | "vmCast" | "nativeCast" }
>;

const [VALUE, PROOF_VALUE, TYPE] = [0, 1, 2];

export abstract class Encoding {
  readonly environment: Environment;
  readonly inference: Inference;
  readonly target: Target;
  readonly logic: LambdaPi;
  /** On the target's terms. */
  readonly substitution: Substitution;
  /** Only inside an opaque proof may a `let` become a β-redex. */
  inProof = false;
  protected readonly known = new IntegerTable();
  protected readonly inSource: SourceOccurrences;
  private readonly inTarget: Occurrences;
  private readonly plainDomains = new Map<Term, boolean>();

  constructor(environment: Environment, target: Target, rules: SortRules) {
    this.environment = environment;
    this.inference = new Inference(environment, rules);
    this.target = target;
    this.logic = new LambdaPi(target.terms);
    this.substitution = new Substitution(target.terms);
    this.inSource = new SourceOccurrences(this.inference);
    this.inTarget = new Occurrences(target.terms);
  }

  /** Declares an inductive type or a constructor, or the extras of a primitive type. It says whether the constant is done with that. */
  abstract declare(entry: Entry): boolean;
  /** The λΠ type of the elements of a type that is no product. */
  protected abstract elementsOf(type: Term, view: CicTerm, context: Context): Term;
  protected abstract special(view: Special, context: Context): Term;
  /** A term whose type ends in the sort `from`, for where it should end in `to`. */
  protected abstract lift(term: Term, from: number, to: number, context: Context): Term;

  /** A symbol of the prelude, applied. */
  prelude(name: string, ...operands: Term[]): Term {
    return this.target.terms.apply(this.target.terms.symbol(this.target.prelude, name), operands);
  }

  /** A constant in the target, or what has been declared for it under a suffix. */
  symbol({ symbol }: Entry, suffix = ""): Term {
    const { module, name } = this.environment.terms.symbolName(symbol);
    return this.target.terms.symbol(module, name + suffix);
  }

  type(type: Term, context: Context): Term {
    return this.remembered(type, context, TYPE, (inner) => {
      const view = this.environment.cic.view(type);
      if (view.kind === "let") return this.type(this.environment.substitution.instantiate(view.body, [view.value]), inner);
      if (view.kind !== "product") return this.elementsOf(type, view, inner);
      const [domain, body] = [this.type(view.domain, inner), this.type(view.body, this.inference.extend(inner, view.domain))];
      return view.name === "_" && !this.inTarget.occurs(body, 0)
        ? this.logic.arrow(domain, body)
        : this.logic.product(view.name, domain, body);
    });
  }

  /** A term, at the type that inference gives it. */
  value(term: Term, context: Context): Term {
    if (this.environment.terms.shape(term) === VARIABLE)
      return this.target.terms.variable(this.environment.terms.variableIndex(term));
    return this.remembered(term, context, this.inProof ? PROOF_VALUE : VALUE, (inner) => this.translate(term, inner));
  }

  /** A term, at a type that its own is a subtype of. */
  check(term: Term, expected: Term, context: Context): Term {
    const to = this.environment.wideAtHead(term)?.constructs === undefined ? this.inference.endOf(expected, context) : NO_SORT;
    return to === NO_SORT ? this.value(term, context) : this.checkFamily(term, to, context);
  }

  /** `λx₁:A₁…xₙ:Aₙ. t` or `Πx₁:A₁…xₙ:Aₙ. t`, where `body` gives `t` in the longer context. */
  bind(kind: "abstraction" | "product", binders: readonly Binder[], context: Context, body: (context: Context) => Term): Term {
    const [first, ...rest] = binders;
    if (first === undefined) return body(context);
    const domain = this.type(first.domain, context);
    return this.logic[kind](first.name, domain, this.bind(kind, rest, this.inference.extend(context, first.domain), body));
  }

  /** Applies the translation of a function to arguments. Those from `plainFrom` on are known to need no lift. */
  applied(head: Term, headType: Term, operands: readonly Term[], context: Context, plainFrom = operands.length): Term {
    const { inference } = this;
    const { terms, substitution } = this.environment;
    let [result, type, pending] = [head, headType, 0];
    for (const [at, operand] of operands.entries()) {
      let expected = NONE;
      if (at < plainFrom) {
        if (!inference.isProduct(type))
          [type, pending] = [inference.product(substitution.instantiate(type, operands, pending, at)), at];
        if (!this.isPlain(terms.domain(type))) expected = substitution.instantiate(terms.domain(type), operands, pending, at);
        type = terms.body(type);
      }
      result = this.target.terms.application(result, this.operand(operand, expected, context));
    }
    return result;
  }

  /** An argument. Without `expected`, it is known to need no lift. */
  protected operand(term: Term, expected: Term, context: Context): Term {
    return expected === NONE ? this.value(term, context) : this.check(term, expected, context);
  }

  protected abstraction(view: Extract<CicTerm, { domain: Term }>, context: Context): Term {
    return this.bind("abstraction", [view], context, (inner) => this.value(view.body, inner));
  }

  protected checkFamily(term: Term, to: number, context: Context): Term {
    const { inference } = this;
    const from = inference.endOf(inference.typeOf(term, context), context);
    if (from > to && !inference.rules.isTypeInType)
      throw new InputError(`a type of the universe ${from} stands where one of ${to} is needed`);
    // What is no family at all is ill typed, which the kernel will say.
    return from === to || from === NO_SORT ? this.value(term, context) : this.lift(term, from, to, context);
  }

  /** A constant, or any other term that is no application, applied. */
  protected application(head: Term, operands: readonly Term[], context: Context): Term {
    const view = this.environment.cic.view(head);
    const value = view.kind === "reference" ? this.symbol(this.environment.entry(view.symbol)) : this.value(head, context);
    return operands.length === 0 ? value : this.applied(value, this.inference.typeOf(head, context), operands, context);
  }

  protected remembered(term: Term, outer: Context, purpose: number, translate: (context: Context) => Term): Term {
    const context = this.inference.relevant(term, outer);
    let result = this.known.get(term, context, purpose) as Term;
    if (result === NONE) {
      this.environment.budget.spend();
      result = translate(context);
      this.known.set(term, context, purpose, result);
    }
    return result;
  }

  private translate(term: Term, context: Context): Term {
    const { inference, environment } = this;
    const view = environment.cic.view(term);
    switch (view.kind) {
      case "variable":
        return this.target.terms.variable(view.index);
      case "reference":
        return this.application(term, [], context);
      case "application":
        return this.application(view.head, view.operands, context);
      case "abstraction":
        return this.abstraction(view, context);
      case "let": {
        const domain = view.type || inference.typeOf(view.value, context);
        // The body may need the value, unless that is a proof which gets into no type. Coq's guard condition looks at values
        // too, and the certificate of a fixpoint would claim it for any other value of the variable.
        const isRedex =
          this.inProof &&
          !this.isSmall(view.value) &&
          inference.sortOf(domain, context) === 0 &&
          !this.inSource.occursInRecursion(view.body, 0) &&
          !this.inSource.reachesType(view.body, 0, inference.extend(context, domain));
        if (!isRedex) return this.value(environment.substitution.instantiate(view.body, [view.value]), context);
        const body = this.bind("abstraction", [{ name: view.name, domain }], context, (inner) => this.value(view.body, inner));
        return this.target.terms.application(body, this.value(view.value, context));
      }
      case "cast":
      case "vmCast":
      case "nativeCast":
        return this.check(view.term, view.type, context);
      default:
        return this.special(view as Special, context);
    }
  }

  /** Whether no instance of a domain can have subtypes, as far as its syntax shows. */
  private isPlain(domain: Term): boolean {
    let plain = this.plainDomains.get(domain);
    if (plain === undefined) {
      const { terms, cic } = this.environment;
      const end = (type: Term): Term => (terms.shape(type) === BINDING ? end(terms.body(type)) : type);
      const entry = this.environment.wideAtHead(end(domain));
      const sort = entry && cic.view(end(entry.type));
      const isSmall = sort?.kind === "sort" && levelOfSort(sort.sort) <= 1 && !this.inference.rules.isTypeInType;
      plain = entry?.inductive === undefined ? isSmall : !entry.isCovariant;
      this.plainDomains.set(domain, plain);
    }
    return plain;
  }

  private isSmall(value: Term): boolean {
    const { terms } = this.environment;
    return (
      terms.shape(terms.head(value)) !== BINDING &&
      terms.arguments(value).every((operand) => terms.head(operand) === operand && terms.shape(operand) !== BINDING)
    );
  }
}
