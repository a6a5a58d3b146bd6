/**
 * DHOL's terms in PVS-Cert, by figures 7 to 9 of "Encoding of Predicate Subtyping with Proof Irrelevance in the λΠ-calculus Modulo Theory".
 * That paper starts from explicit coercions. DHOL's are implicit, so they are put in here, and the proof in each pair is assumed.
 */
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Context } from "../../logics/dhol/context.ts";
import { type Dhol, REFINEMENT } from "../../logics/dhol/syntax.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { preludeUri } from "../stage.ts";

export interface Surroundings {
  /** The checked type of a symbol. */
  typeOf(symbol: Term): Term;
  /** A constant of this closed type. */
  assume(type: Term): Term;
  /** The sort of `$i`. */
  individuals(): Term;
}

/** Source and target share an arena. The target has a further variable for each hypothesis. */
export class Elaboration {
  private readonly context: Context;
  private readonly dhol: Dhol;
  private readonly logic: LambdaPi;
  private readonly surroundings: Surroundings;
  private readonly binders: { readonly name: string; readonly type: Term }[] = [];
  /** For each variable of the source, how many binders of the target there are with its own. */
  private readonly levels: number[] = [];

  constructor(context: Context, surroundings: Surroundings) {
    [this.context, this.dhol, this.logic, this.surroundings] = [
      context,
      context.dhol,
      new LambdaPi(context.dhol.terms),
      surroundings,
    ];
  }

  /** The type in λΠ of a symbol, or of the proofs of a formula. For a conjecture, it is its proposition over its type variables. */
  declaration(type: Term, as: "symbol" | "axiom" | "proposition"): Term {
    this.context.begin();
    this.binders.length = this.levels.length = 0;
    return this.scheme(type, as);
  }

  own(name: string, ...operands: Term[]): Term {
    return this.dhol.terms.apply(this.dhol.terms.symbol(preludeUri("pvs"), name), operands);
  }

  private scheme(type: Term, as: "symbol" | "axiom" | "proposition"): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const isOuter =
      dhol.binderOf(type) === (as === "symbol" ? "!>" : "!") && (terms.domain(type) === dhol.kind || dhol.isKind(type));
    if (isOuter)
      return this.over(as === "proposition" ? "abstraction" : "product", type, () => this.scheme(terms.body(type), as));
    if (as === "symbol") return type === dhol.kind ? this.own("Set") : this.own("El", this.type(type));
    return as === "axiom" ? this.own("Prf", this.check(type, dhol.bool)) : this.check(type, dhol.bool);
  }

  private bind(binder: "abstraction" | "product", name: string, type: Term, body: () => Term): Term {
    this.binders.push({ name, type });
    const inner = body();
    this.binders.pop();
    return this.logic[binder](name, type, inner);
  }

  /** Under the variable of a binding of the source. */
  private over(binder: "abstraction" | "product", binding: Term, body: () => Term): Term {
    const { terms } = this.dhol;
    const [name, domain] = [terms.boundName(binding) || "x", terms.domain(binding)];
    return this.bind(binder, name, domain === this.dhol.kind ? this.own("Set") : this.own("El", this.type(domain)), () => {
      this.levels.push(this.binders.length);
      const inner = this.context.under(name, domain, body);
      this.levels.pop();
      return inner;
    });
  }

  private type(type: Term): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const [form, [base, predicate]] = [dhol.formOf(type), dhol.operands(type)];
    if (form === "!>")
      return this.own(
        "arrow",
        this.type(terms.domain(type)),
        this.over("abstraction", type, () => this.type(terms.body(type))),
      );
    if (form === REFINEMENT)
      return this.own("psub", this.type(base), this.check(predicate, dhol.bind("!>", "", base, dhol.bool)));
    return form === "$o" ? this.own("prop") : form === "$i" ? this.surroundings.individuals() : this.infer(type)[0];
  }

  private check(term: Term, expected: Term): Term {
    const { dhol } = this;
    const isDirect =
      dhol.binderOf(term) === "^" && dhol.binderOf(expected) === "!>" && dhol.terms.domain(term) === dhol.terms.domain(expected);
    return isDirect
      ? this.over("abstraction", term, () => this.check(dhol.terms.body(term), dhol.terms.body(expected)))
      : this.coerce(...this.infer(term), expected);
  }

  private coerce(image: Term, actual: Term, expected: Term): Term {
    const { dhol, context } = this;
    const { terms } = dhol;
    if (context.normalForm(actual) === context.normalForm(expected)) return image;
    if (dhol.formOf(expected) === REFINEMENT) {
      const [[sort, predicate], value] = [
        dhol.operands(this.type(expected)),
        this.coerce(image, actual, dhol.operands(expected)[0]),
      ];
      const claim = this.logic.isAbstraction(predicate)
        ? context.substitution.instantiate(terms.body(predicate), [value])
        : terms.application(predicate, value);
      const closed = this.binders.reduceRight(
        (body, { name, type }) => this.logic.product(name, type, body),
        this.own("Prf", claim),
      );
      const proof = terms.apply(
        this.surroundings.assume(closed),
        this.binders.map((_, at) => terms.variable(this.binders.length - 1 - at)),
      );
      return this.own("pair", sort, predicate, value, proof);
    }
    if (dhol.formOf(actual) === REFINEMENT) return this.coerce(...this.projected(image, actual), expected);
    if (dhol.binderOf(actual) !== "!>" || dhol.binderOf(expected) !== "!>")
      throw new InputError(
        context.illTyped`PVS-Cert has no conversion from ${actual} to ${expected}, which needs a proof that their indices are equal`.message.replace(
          "ill-typed: ",
          "",
        ),
      );
    return this.over("abstraction", expected, () => {
      const argument = this.coerce(terms.variable(0), context.shift(terms.domain(expected)), context.shift(terms.domain(actual)));
      return this.coerce(terms.application(context.shift(image), argument), terms.body(actual), terms.body(expected));
    });
  }

  private projected(image: Term, refinement: Term): [Term, Term] {
    return [this.own("fst", ...this.dhol.terms.arguments(this.type(refinement)), image), this.dhol.operands(refinement)[0]];
  }

  private infer(term: Term): [image: Term, type: Term] {
    const { dhol, context } = this;
    const { terms } = dhol;
    context.budget.spend();
    const head = terms.head(term);
    if (dhol.formOf(term) !== "" && dhol.binderOf(head) !== "^") return [this.formula(term), dhol.bool];
    let [image, type] = [head, NONE];
    if (terms.shape(head) === SYMBOL) type = this.surroundings.typeOf(head);
    else if (terms.shape(head) === VARIABLE)
      [image, type] = [
        terms.variable(this.binders.length - this.levels.at(-1 - terms.variableIndex(head))!),
        context.typeOf(terms.variableIndex(head)),
      ];
    else if (terms.shape(head) === BINDING)
      image = this.over("abstraction", head, () => {
        const [body, range] = this.infer(terms.body(head));
        type = dhol.bind("!>", terms.boundName(head), terms.domain(head), range);
        return body;
      });
    else throw new InputError("PVS-Cert has no numbers and no distinct objects");
    for (const operand of terms.arguments(term)) {
      while (dhol.formOf(type) === REFINEMENT) [image, type] = this.projected(image, type);
      image = terms.application(
        image,
        terms.domain(type) === dhol.kind ? this.type(operand) : this.check(operand, terms.domain(type)),
      );
      type = context.substitution.instantiate(terms.body(type), [operand]);
    }
    return [image, type];
  }

  private formula(term: Term): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const [form, [first, second, third]] = [dhol.formOf(term), dhol.operands(term)];
    const of = (part: Term): Term => this.check(part, dhol.bool);
    const dependent = (name: string, left: Term, right: Term): Term => {
      const image = of(left);
      return this.own(
        name,
        image,
        this.bind("abstraction", "h", this.own("Prf", name === "or" ? this.own("not", image) : image), () => of(right)),
      );
    };
    switch (form) {
      case "$true":
      case "$false":
        return this.own(form.slice(1));
      case "~":
        return this.own("not", of(first));
      case "=>":
      case "&":
      case "|":
        return dependent({ "=>": "implies", "&": "and", "|": "or" }[form], first, second);
      case "<=":
        return dependent("implies", second, first);
      case "~&":
      case "~|":
      case "<~>":
        return this.own("not", of(dhol.form(form === "<~>" ? "<=>" : form.slice(1), first, second)));
      case "<=>":
        return this.own("equal", this.own("prop"), of(first), of(second));
      case "@=":
        return this.own("equal", this.type(first), this.check(second, first), this.check(third, first));
      case "!":
      case "?":
        if (terms.domain(term) === dhol.kind)
          throw new InputError("PVS-Cert has no quantifier over types but an outermost universal");
        return this.own(
          form === "!" ? "forall" : "exists",
          this.type(terms.domain(term)),
          this.over("abstraction", term, () => of(terms.body(term))),
        );
      default:
        throw new InputError(`PVS-Cert has no counterpart for ${form}`);
    }
  }
}
