/**
 * The encoding `codes`, over data/preludes/codes.dk. A type has two translations. As an annotation, a motive or a statement it is a
 * `Code`, which has no sort. Only as a value is it in some `U s`, and that is a code with a certificate which conversion throws away.
 */
import { InputError } from "../../graph/problem.ts";
import { APPLICATION, NONE, type Term } from "../../graph/terms.ts";
import type { Entry, Environment } from "../../logics/cic/environment.ts";
import { type Context, levelOfSort } from "../../logics/cic/inference.ts";
import { STRICT_SORT } from "../../logics/cic/instances.ts";
import type { CicTerm } from "../../logics/cic/syntax.ts";
import { preludeUri } from "../stage.ts";
import { Coercions } from "./coercions.ts";
import { Encoding, type Special, type Target } from "./encoding.ts";
import { Inductives } from "./inductives.ts";
import { CODE_SORT, lacksWideArgument } from "./open-templates.ts";
import { declarePrimitive, primitiveValue } from "./primitives.ts";
import { recursion } from "./recursion.ts";
import { Relevance } from "./relevance.ts";

const CODE = 3;
/** The prelude has names for the numerals up to this one. */
const LAST_NAMED_SORT = 9;

/** The extensions of the prelude for the typing flags of Coq's that change the rules for sorts. */
export const FLAG_PRELUDES = { "type-in-type": "type_in_type", "impredicative-set": "impredicative_set" };

export class Codes extends Encoding {
  readonly inductives = new Inductives(this);
  readonly relevance = new Relevance(this.inference);
  private readonly coercions = new Coercions(this.inference);

  /** `flags` are those of the declarations that it is for. */
  constructor(environment: Environment, target: Target, flags: readonly string[]) {
    super(environment, target, {
      hasTemplates: true,
      isSetImpredicative: flags.includes("impredicative-set"),
      isTypeInType: flags.includes("type-in-type"),
    });
  }

  numeral(level: number): Term {
    if (level === STRICT_SORT) return this.prelude("strict");
    return level <= LAST_NAMED_SORT ? this.prelude(`s${level}`) : this.prelude("next", this.numeral(level - 1));
  }

  override declare(entry: Entry): boolean {
    return this.inductives.declare(entry) || declarePrimitive(this, entry);
  }

  /** A value of a covariant type is taken to the copy that is expected. */
  override check(term: Term, expected: Term, context: Context): Term {
    return super.check(this.coercions.towards(expected, term, context), expected, context);
  }

  code(type: Term, outer: Context): Term {
    return this.remembered(type, outer, CODE, (context) => {
      const { environment, inference } = this;
      const view = environment.cic.view(type);
      const entry = environment.wideAtHead(type);
      switch (view.kind) {
        case "sort":
          return this.prelude("sort", this.numeral(levelOfSort(view.sort)));
        case "product":
          return this.prelude(
            "pi",
            this.code(view.domain, context),
            this.bind("abstraction", [view], context, (inner) => this.code(view.body, inner)),
          );
        case "let":
          return this.code(environment.substitution.instantiate(view.body, [view.value]), context);
        case "cast":
        case "vmCast":
        case "nativeCast":
          return this.code(view.term, context);
        default: {
          if (entry?.inductive !== undefined)
            return this.applied(this.symbol(entry), this.inductives.wideType(entry), environment.terms.arguments(type), context);
          const sort = inference.sortOf(type, context);
          return sort === CODE_SORT
            ? this.value(type, context)
            : this.prelude("dn", this.numeral(sort), this.value(type, context));
        }
      }
    });
  }

  protected override elementsOf(type: Term, view: CicTerm, context: Context): Term {
    if (view.kind !== "sort") return this.prelude("T", this.code(type, context));
    const level = levelOfSort(view.sort);
    return level === CODE_SORT ? this.prelude("Code") : this.prelude("U", this.numeral(level));
  }

  protected override operand(term: Term, expected: Term, context: Context): Term {
    const value = super.operand(term, expected, context);
    if (!this.relevance.isStrictProof(term, context)) return value;
    return this.prelude("irrelevant", this.value(this.inference.typeOf(term, context), context), value);
  }

  /** `λp. f p` is written as `f` if `p` is a strict proof. The target's η would not see through the `irrelevant` around `p`. */
  protected override abstraction(view: Extract<CicTerm, { domain: Term }>, context: Context): Term {
    const contracted = this.contracted(view, context);
    return contracted === NONE ? super.abstraction(view, context) : this.value(contracted, context);
  }

  protected override application(head: Term, operands: readonly Term[], context: Context): Term {
    const { environment, inference } = this;
    const { terms, substitution } = environment;
    const entry = this.inductives.entryFor(head, operands.length);
    const family = entry?.constructs === undefined ? entry : environment.sibling(entry, entry.constructs.type);
    if (entry === undefined || family?.inductive === undefined) return super.application(head, operands, context);
    if (lacksWideArgument(family, operands.length, entry.template?.deciding)) {
      // Coq gives the missing parameter its declared sort, and the symbol takes a larger one.
      const term = terms.apply(head, operands);
      const { binders } = inference.telescope(inference.typeOf(term, context), 1);
      const expanded = terms.application(substitution.shift(term, 1), terms.variable(0));
      return this.bind("abstraction", binders, context, (inner) => this.value(expanded, inner));
    }
    if (entry !== family) return this.applied(this.symbol(entry), this.inductives.wideType(entry), operands, context);
    const { symbol, arity } = this.inductives.asValue(entry, operands, context);
    return this.applied(symbol, arity, operands, context);
  }

  protected override special(view: Special, context: Context): Term {
    switch (view.kind) {
      case "sort": {
        const level = levelOfSort(view.sort);
        if (level < 2 || !this.inference.rules.isTypeInType) return this.prelude("univ", this.numeral(level));
        return this.extension("type-in-type", "resized", this.numeral(level), this.prelude("sort", this.numeral(level)));
      }
      case "product":
        return this.product(view, context);
      case "match":
      case "invert":
        return this.inductives.match(view, context);
      case "project":
        return this.inductives.project(view, context);
      case "fix":
      case "cofix":
        return recursion(this, view, context);
      case "int":
      case "float":
      case "string":
      case "array":
        return primitiveValue(this, view, context);
      default:
        throw new InputError("a section is still open");
    }
  }

  /** The abstractions of a family stay as they are, and a motive needs no sort at all. */
  protected override checkFamily(term: Term, to: number, context: Context): Term {
    const view = this.environment.cic.view(term);
    const contracted = view.kind === "abstraction" ? this.contracted(view, context) : NONE;
    if (contracted !== NONE && this.inference.endOf(this.inference.typeOf(contracted, context), context) === to)
      return this.value(contracted, context);
    if (view.kind === "abstraction")
      return this.bind("abstraction", [view], context, (inner) => this.checkFamily(view.body, to, inner));
    if (view.kind === "let" && to === CODE_SORT)
      return this.checkFamily(this.environment.substitution.instantiate(view.body, [view.value]), to, context);
    // An inductive type over a parameter that is a `Code` has no sort to be lifted from.
    if (to === CODE_SORT && this.environment.wideAtHead(term)?.inductive !== undefined) return this.lift(term, to, to, context);
    return to === CODE_SORT && (view.kind === "product" || view.kind === "sort")
      ? this.code(term, context)
      : super.checkFamily(term, to, context);
  }

  /** A family is η-expanded, and lifted under its binders. */
  protected override lift(term: Term, from: number, to: number, context: Context): Term {
    const { inference, environment } = this;
    const { terms, substitution } = environment;
    const [binder] = inference.telescope(inference.typeOf(term, context), 1).binders;
    if (binder === undefined) {
      if (to === CODE_SORT) return this.code(term, context);
      if (from > to) return this.extension("type-in-type", "resized", this.numeral(to), this.code(term, context));
      return this.prelude("lift", this.numeral(from), this.numeral(to), this.value(term, context));
    }
    const expanded = terms.application(substitution.shift(term, 1), terms.variable(0));
    return this.bind("abstraction", [binder], context, (inner) => this.checkFamily(expanded, to, inner));
  }

  private contracted({ domain, body }: Extract<CicTerm, { domain: Term }>, context: Context): Term {
    const { terms, cic, substitution } = this.environment;
    const isRedex =
      terms.shape(body) === APPLICATION &&
      terms.argument(body) === terms.variable(0) &&
      cic.view(body).kind === "application" &&
      !this.inSource.occurs(terms.operator(body), 0) &&
      this.relevance.isStrictProposition(domain, context);
    return isRedex ? substitution.shift(terms.operator(body), -1) : NONE;
  }

  private product(view: Extract<CicTerm, { domain: Term }>, context: Context): Term {
    const { inference } = this;
    const domain = inference.sortOf(view.domain, context);
    const codomain = inference.sortOf(view.body, inference.extend(context, view.domain));
    const family = this.bind("abstraction", [view], context, (inner) => this.value(view.body, inner));
    if (codomain === STRICT_SORT) return this.prelude("strictly", this.code(view.domain, context), family);
    if (codomain === 1 && domain > 1 && inference.rules.isSetImpredicative)
      return this.extension("impredicative-set", "all", this.code(view.domain, context), family);
    if (domain === CODE_SORT) return this.prelude("all", this.code(view.domain, context), family);
    return this.prelude("prod", this.numeral(domain), this.numeral(codomain), this.value(view.domain, context), family);
  }

  private extension(flag: keyof typeof FLAG_PRELUDES, name: string, ...operands: Term[]): Term {
    const { terms } = this.target;
    return terms.apply(terms.symbol(preludeUri(FLAG_PRELUDES[flag]), name), operands);
  }
}
