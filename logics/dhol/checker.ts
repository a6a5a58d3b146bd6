/**
 * Bidirectional checking, as in section 7 of "Dependently-Typed Higher-Order Logic". It decides the simple types, leaves the rest as
 * obligations, and gives each term back with the types of its equations and with every logical constant fully applied.
 */
import type { Budget } from "../../graph/budget.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, LITERAL, NONE, type Term, VARIABLE } from "../../graph/terms.ts";
import { Context } from "./context.ts";
import { isEquivalence, Subtyping } from "./subtyping.ts";
import {
  ARITHMETIC,
  BASE_TYPES,
  BINDER_CONSTANTS,
  CONNECTIVES,
  type Dhol,
  NUMBER_TYPES,
  QUOTIENT,
  REFINEMENT,
  REQUIRES,
} from "./syntax.ts";

/** Of "Experiments with Choice in Dependently-Typed Higher-Order Logic". Without dependent types, choice is total and owes nothing. */
export type Choice = "strong" | "weak" | "total";
type Typed = readonly [term: Term, type: Term];

export class Checker {
  readonly context: Context;
  private readonly dhol: Dhol;
  private readonly subtyping: Subtyping;
  private readonly signature: (symbol: Term) => Term;
  private readonly choice: Choice;

  /** `signature` gives the checked type of a symbol. */
  constructor(dhol: Dhol, signature: (symbol: Term) => Term, choice: Choice, budget: Budget) {
    [this.dhol, this.signature, this.choice] = [dhol, signature, choice];
    this.context = new Context(dhol, budget);
    this.subtyping = new Subtyping(this.context, signature);
  }

  /** The type of a symbol, or `$istrue` of a formula. */
  declaration(type: Term): { readonly type: Term; readonly obligations: readonly Term[] } {
    const { dhol, context } = this;
    context.begin();
    const checked =
      dhol.formOf(type) === "$istrue" ? dhol.form("$istrue", this.formula(dhol.terms.argument(type))) : this.scheme(type);
    return { type: checked, obligations: context.obligations };
  }

  /** Rank 1: the type variables come first. */
  private scheme(type: Term): Term {
    const { dhol, context } = this;
    const { terms } = dhol;
    if (dhol.typeParameters(type) === 0) return this.type(type, "or kind");
    return dhol.rebind(
      type,
      dhol.kind,
      context.under(terms.boundName(type), dhol.kind, () => this.scheme(terms.body(type))),
    );
  }

  private type(type: Term, end: "or kind" | "only" = "only"): Term {
    const { dhol, context } = this;
    const { terms } = dhol;
    const [form, operands] = [dhol.formOf(type), dhol.operands(type)];
    if (type === dhol.kind) {
      if (end === "only") throw new InputError("ill-typed: $tType stands where a type is needed; type variables must come first");
      return type;
    }
    if (form === "!>") {
      const domain = this.type(terms.domain(type));
      return dhol.rebind(
        type,
        domain,
        context.under(terms.boundName(type), domain, () => this.type(terms.body(type), end)),
      );
    }
    if (form.startsWith("$$") && operands.length !== (2 as number))
      throw new InputError(`ill-typed: ${form} takes two arguments`);
    if (form === REQUIRES) {
      const condition = this.formula(operands[0]);
      return dhol.form(
        form,
        condition,
        context.assuming(condition, () => this.type(operands[1], end)),
      );
    }
    if (form === REFINEMENT || form === QUOTIENT) {
      const base = this.type(operands[0]);
      const predicate = dhol.bind("!>", "", form === QUOTIENT ? context.shift(base) : base, dhol.bool);
      const condition = this.check(operands[1], form === QUOTIENT ? dhol.bind("!>", "", base, predicate) : predicate);
      if (form === QUOTIENT) context.owe(isEquivalence(dhol, context.substitution, base, condition), "anywhere");
      return dhol.form(form, base, condition);
    }
    const [checked, kind] = this.spine(type, NONE);
    if (kind !== dhol.kind)
      throw dhol.isKind(kind) ? context.illTyped`the type ${type} lacks arguments` : context.illTyped`${type} is no type`;
    return checked;
  }

  private formula(term: Term): Term {
    return this.check(term, this.dhol.bool);
  }

  private check(term: Term, expected: Term): Term {
    const { dhol, context } = this;
    const { terms } = dhol;
    if (dhol.formOf(expected) === REQUIRES)
      return context.assuming(dhol.operands(expected)[0], () =>
        this.check(
          dhol.formOf(term) === REQUIRES && dhol.operands(term)[0] === dhol.operands(expected)[0] ? terms.argument(term) : term,
          terms.argument(expected),
        ),
      );
    if (dhol.binderOf(expected) === "!>") {
      const abstraction = this.missing(term) > 0 ? this.expanded(term, terms.domain(expected)) : term;
      const domain = dhol.binderOf(abstraction) === "^" ? this.type(terms.domain(abstraction)) : NONE;
      if (domain === terms.domain(expected)) {
        const body = context.under(terms.boundName(abstraction), domain, () =>
          this.check(terms.body(abstraction), terms.body(expected)),
        );
        return dhol.rebind(abstraction, domain, body);
      }
    }
    const [checked, actual] = this.infer(term, expected);
    this.fit(checked, actual, expected);
    return checked;
  }

  private fit(term: Term, actual: Term, expected: Term): void {
    if (!this.subtyping.fits(term, actual, expected))
      throw this.context.illTyped`${term} has the type ${actual}, where ${expected} is needed`;
  }

  /** `expected`, if it is given, is the type at which uses of quotients must be well defined. */
  private infer(term: Term, expected = NONE): Typed {
    const [checked, type] = this.spine(term, expected);
    if (this.dhol.isKind(type)) throw this.context.illTyped`the type ${term} stands where a term is needed`;
    if (this.dhol.typeParameters(type) > 0) throw this.context.illTyped`${term} lacks type arguments`;
    return [checked, type];
  }

  private spine(term: Term, expected: Term): Typed {
    const { dhol, context } = this;
    const { terms } = dhol;
    context.budget.spend();
    const all = terms.arguments(term);
    const [head, headType, taken] = this.head(terms.head(term), all);
    let [checked, type] = [head, headType];
    const classes: { readonly index: number; readonly quotient: Term }[] = [];
    const operands = all.slice(taken).map((operand, index) => {
      const product = this.usable(type, [REQUIRES, REFINEMENT]);
      if (dhol.binderOf(product) !== "!>") throw context.illTyped`${checked} has the type ${type}, and takes no argument`;
      const domain = terms.domain(product);
      let argument: Term;
      if (domain === dhol.kind) argument = this.type(operand);
      else if (dhol.binderOf(domain) === "!>" || dhol.formOf(domain) === REQUIRES) argument = this.check(operand, domain);
      else {
        const [value, actual] = this.infer(operand, domain);
        const isClass = this.subtyping.needsRepresentative(actual, domain);
        if (isClass) classes.push({ index, quotient: actual });
        this.fit(value, isClass ? dhol.operands(actual)[0] : actual, domain);
        argument = value;
      }
      [checked, type] = [terms.application(checked, argument), context.substitution.instantiate(terms.body(product), [argument])];
      return argument;
    });
    type = this.usable(type, [REQUIRES]);
    // Section 5 of the paper on subtyping: the result must not depend on the representative.
    for (const { index, quotient } of classes) {
      const [base, relation] = dhol.operands(quotient);
      const result = context.shift(expected === NONE ? type : expected);
      context.under("Y", base, () => {
        const [y, shifted] = [terms.variable(0), operands.map((operand) => context.shift(operand))];
        const other = terms.apply(context.shift(head), shifted.with(index, y));
        context.assuming(context.applied(context.shift(relation), y, shifted[index]!), () =>
          context.oweEqual(result, other, context.shift(checked)),
        );
      });
    }
    return [checked, type];
  }

  /** A type without its outer `forms`. A precondition is owed. */
  private usable(type: Term, forms: readonly string[]): Term {
    const { dhol } = this;
    const form = dhol.formOf(type);
    if (!forms.includes(form)) return type;
    const [first, second] = dhol.operands(type);
    if (form === REQUIRES) this.context.owe(first);
    return this.usable(form === REQUIRES ? second : first, forms);
  }

  /** How many arguments a logical constant still lacks. */
  private missing(term: Term): number {
    const form = this.dhol.terms.shape(term) === BINDING ? "" : this.dhol.formOf(term);
    const operands = this.dhol.terms.arguments(term);
    const arity =
      CONNECTIVES.includes(form) || form === "=" || form === REQUIRES
        ? 2
        : form === "~"
          ? 1
          : form === "@="
            ? 3
            : (ARITHMETIC.get(form)?.[0] ?? 0);
    return (Object.hasOwn(BINDER_CONSTANTS, form) ? (this.isType(operands[0]) ? 2 : 1) : arity) - operands.length;
  }

  private isType(term: Term | undefined): boolean {
    const { dhol } = this;
    const { terms } = dhol;
    if (term === undefined) return false;
    const [form, head] = [dhol.formOf(term), terms.head(term)];
    if (form !== "") return ["!>", REFINEMENT, QUOTIENT, ...BASE_TYPES].includes(form);
    return terms.shape(head) !== LITERAL && terms.shape(head) !== BINDING && dhol.isKind(this.head(head, [])[1]);
  }

  private expanded(term: Term, domain: Term): Term {
    const { terms } = this.dhol;
    return this.dhol.bind("^", "X", domain, terms.application(this.context.shift(term), terms.variable(0)));
  }

  /** The head with those of its operands that a rule of its own types, and the number of these. */
  private head(head: Term, operands: readonly Term[]): readonly [...Typed, taken: number] {
    const { dhol, context } = this;
    const { terms } = dhol;
    if (terms.shape(head) === VARIABLE) return [head, context.typeOf(terms.variableIndex(head)), 0];
    if (terms.shape(head) === LITERAL) return [head, terms.literalType(head), 0];
    if (terms.shape(head) === BINDING) return [...this.binding(head), 0];
    const form = dhol.formOf(head);
    if (form === "") return [head, this.signature(head), 0];
    if (form === "$true" || form === "$false") return [head, dhol.bool, 0];
    if (form === "$tType" || form === REFINEMENT || form === QUOTIENT || BASE_TYPES.includes(form))
      return [head, dhol.kind, operands.length];
    const [first = NONE, second = NONE, third = NONE] = operands;
    const whole = terms.apply(head, operands);
    if (this.missing(whole) > 0) {
      const isBoolean = form === "~" || CONNECTIVES.includes(form);
      if (!isBoolean && first === NONE)
        throw new InputError(`ill-typed: the type of ${form} cannot be told here; give it its arguments`);
      const own = isBoolean ? dhol.bool : form === "=" || ARITHMETIC.has(form) ? this.infer(first)[1] : first;
      const domain = Object.hasOwn(BINDER_CONSTANTS, form) ? dhol.bind("!>", "", own, dhol.bool) : own;
      return [...this.binding(this.expanded(whole, domain)), operands.length];
    }
    if (form === "list") throw new InputError("ill-typed: a product stands where it is not the domain of a function");
    if (form === "~") return [dhol.form(form, this.formula(first)), dhol.bool, 1];
    if (form === "=") return [this.equation(first, second), dhol.bool, 2];
    if (form === "@=") {
      const type = this.type(first);
      return [dhol.form(form, type, this.check(second, type), this.check(third, type)), dhol.bool, 3];
    }
    if (form === REQUIRES) {
      const condition = this.formula(first);
      context.owe(condition);
      return [...context.assuming(condition, () => this.infer(second)), 2];
    }
    if (ARITHMETIC.has(form)) return this.arithmetic(form, operands);
    if (CONNECTIVES.includes(form)) {
      const left = this.formula(first);
      const assumed = ["=>", "&", "~&"].includes(form) ? left : form === "|" || form === "~|" ? dhol.form("~", left) : NONE;
      const right = assumed === NONE ? this.formula(second) : context.assuming(assumed, () => this.formula(second));
      return [dhol.form(form, left, right), dhol.bool, 2];
    }
    const typed = this.isType(first);
    const predicate = typed ? second : first;
    const product = typed ? NONE : this.infer(predicate)[1];
    if (!typed && dhol.binderOf(product) !== "!>") throw context.illTyped`${predicate} is no predicate`;
    const body = context.applied(context.shift(predicate), terms.variable(0));
    return [...this.binding(dhol.bind(BINDER_CONSTANTS[form]!, "X", typed ? first : terms.domain(product), body)), typed ? 2 : 1];
  }

  /** It is at the type of its left side, without refinements; or at that of the right, if only that is a quotient. */
  private equation(first: Term, second: Term): Term {
    const { dhol } = this;
    if (this.missing(first) > 0 && this.missing(second) <= 0) {
      const [right, type] = this.infer(second);
      return dhol.form("@=", type, this.check(first, type), right);
    }
    const [left, own] = this.infer(first);
    const type = this.usable(own, [REFINEMENT]);
    if (dhol.binderOf(type) === "!>") return dhol.form("@=", type, left, this.check(second, type));
    const [right, other] = this.infer(second, type);
    const common = this.subtyping.needsRepresentative(other, type) ? other : type;
    if (common !== type) this.fit(left, own, common);
    this.fit(right, other, common);
    return dhol.form("@=", common, left, right);
  }

  private arithmetic(form: string, operands: readonly Term[]): readonly [...Typed, number] {
    const { dhol } = this;
    const [arity, result] = ARITHMETIC.get(form)!;
    const [first, own] = this.infer(operands[0]!);
    const type = this.usable(own, [REFINEMENT]);
    if (!NUMBER_TYPES.includes(dhol.formOf(type))) throw this.context.illTyped`${first} has the type ${type}, and is no number`;
    const rest = operands.slice(1, arity).map((operand) => this.check(operand, type));
    const quotient = form === "$quotient" && dhol.formOf(type) === "$int" ? "$rat" : "";
    return [dhol.form(form, first, ...rest), result + quotient === "" ? type : dhol.own(result + quotient), arity];
  }

  private binding(term: Term): Typed {
    const { dhol, context } = this;
    const { terms } = dhol;
    const [binder, name] = [dhol.binderOf(term), terms.boundName(term)];
    if (binder === "!>") return [term, dhol.kind];
    const overTypes = terms.domain(term) === dhol.kind && (binder === "!" || binder === "?");
    const domain = overTypes ? dhol.kind : this.type(terms.domain(term));
    if (binder === "^") {
      const [body, type] = context.under(name, domain, () => this.guarded(terms.body(term)));
      return [dhol.rebind(term, domain, body), dhol.bind("!>", name, domain, type)];
    }
    const body = context.under(name, domain, () => this.formula(terms.body(term)));
    if (binder === "!" || binder === "?") return [dhol.rebind(term, domain, body), dhol.bool];
    if (this.choice !== "total") {
      const [x, y] = [terms.variable(1), terms.variable(0)];
      const alone = dhol.implies(context.substitution.shift(body, 1, 1), dhol.form("@=", context.shift(domain, 2), y, x));
      const unique = binder === "@-" ? dhol.bind("!", "Y", context.shift(domain), alone) : dhol.truth;
      context.owe(dhol.bind("?", name, domain, binder === "@+" && this.choice === "weak" ? dhol.truth : dhol.and(body, unique)));
    }
    return [dhol.rebind(term, domain, body), domain];
  }

  /** The body of a function, whose precondition goes into its type. */
  private guarded(term: Term): Typed {
    const { dhol } = this;
    if (dhol.formOf(term) !== REQUIRES || this.missing(term) !== 0) return this.infer(term);
    const condition = this.formula(dhol.operands(term)[0]);
    const [body, type] = this.context.assuming(condition, () => this.guarded(dhol.terms.argument(term)));
    return [body, dhol.form(REQUIRES, condition, type)];
  }
}
