/**
 * The encoding `codes`, over data/preludes/codes.dk. A type has two translations. As an annotation, a motive or a statement it is a
 * `Code`, which has no sort. Only as a value is it in some `U s`, and that is a code with a certificate which conversion throws away.
 */
import { InputError } from "../../graph/problem.ts";
import type { Term } from "../../graph/terms.ts";
import type { Entry, Environment } from "../../logics/cic/environment.ts";
import { type Context, levelOfSort } from "../../logics/cic/inference.ts";
import type { CicTerm } from "../../logics/cic/syntax.ts";
import { Encoding, type Special, type Target } from "./encoding.ts";
import { Inductives } from "./inductives.ts";
import { CODE_SORT, lacksWideArgument } from "./open-templates.ts";
import { declarePrimitive, primitiveValue } from "./primitives.ts";
import { recursion } from "./recursion.ts";

const CODE = 3;
/** The prelude has names for the numerals up to this one. */
const LAST_NAMED_SORT = 6;

export class Codes extends Encoding {
  readonly inductives = new Inductives(this);

  constructor(environment: Environment, target: Target) {
    super(environment, target, true);
  }

  numeral(level: number): Term {
    return level <= LAST_NAMED_SORT ? this.prelude(`s${level}`) : this.prelude("next", this.numeral(level - 1));
  }

  override declare(entry: Entry): boolean {
    return this.inductives.declare(entry) || declarePrimitive(this, entry);
  }

  code(type: Term, outer: Context): Term {
    return this.remembered(type, outer, CODE, (context) => {
      const { environment, inference } = this;
      const [view, entry] = [environment.cic.view(type), environment.atHead(type)];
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

  protected override application(head: Term, operands: readonly Term[], context: Context): Term {
    const { environment, inference } = this;
    const { terms, substitution } = environment;
    const entry = environment.atHead(head);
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
    const { inference } = this;
    switch (view.kind) {
      case "sort":
        return this.prelude("univ", this.numeral(levelOfSort(view.sort)));
      case "product": {
        const sorts = [
          inference.sortOf(view.domain, context),
          inference.sortOf(view.body, inference.extend(context, view.domain)),
        ];
        const family = this.bind("abstraction", [view], context, (inner) => this.value(view.body, inner));
        if (sorts[0] === CODE_SORT) return this.prelude("all", this.code(view.domain, context), family);
        return this.prelude("prod", ...sorts.map((sort) => this.numeral(sort)), this.value(view.domain, context), family);
      }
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
    if (view.kind === "abstraction")
      return this.bind("abstraction", [view], context, (inner) => this.checkFamily(view.body, to, inner));
    if (view.kind === "let" && to === CODE_SORT)
      return this.checkFamily(this.environment.substitution.instantiate(view.body, [view.value]), to, context);
    // An inductive type over a parameter that is a `Code` has no sort to be lifted from.
    if (to === CODE_SORT && this.environment.atHead(term)?.inductive !== undefined) return this.lift(term, to, to, context);
    return to === CODE_SORT && (view.kind === "product" || view.kind === "sort")
      ? this.code(term, context)
      : super.checkFamily(term, to, context);
  }

  /** A family is η-expanded, and lifted under its binders. */
  protected override lift(term: Term, from: number, to: number, context: Context): Term {
    const { inference, environment } = this;
    const { terms, substitution } = environment;
    const [binder] = inference.telescope(inference.typeOf(term, context), 1).binders;
    if (binder === undefined)
      return to === CODE_SORT
        ? this.code(term, context)
        : this.prelude("lift", this.numeral(from), this.numeral(to), this.value(term, context));
    const expanded = terms.application(substitution.shift(term, 1), terms.variable(0));
    return this.bind("abstraction", [binder], context, (inner) => this.checkFamily(expanded, to, inner));
  }
}
