/**
 * Classical proofs under a user's rule `Prf P ↪ R`, such as that for Leibniz's equality. The proofs of ¬¬P are fixed, so the image of that
 * rule cannot hold of them by conversion. It holds of P's own, and wherever a proof has relied on the rule, a coercion goes between the two.
 */
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { BINDING, NONE, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Kernel } from "../../logics/lambda-pi/kernel/kernel.ts";
import type { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import type { Embedding } from "./embedding.ts";

/** Types are the source's, and results are in the target. All are in the kernel's arena. */
export class Coercions {
  private readonly kernel: Kernel;
  private readonly embedding: Embedding;
  private readonly logic: LambdaPi;
  private readonly terms: Terms;
  private readonly substitution: Substitution;
  private readonly context: Term[] = [];

  constructor(kernel: Kernel, embedding: Embedding) {
    [this.kernel, this.embedding, this.logic, this.terms] = [kernel, embedding, kernel.logic, kernel.logic.terms];
    this.substitution = new Substitution(this.terms);
  }

  definiens(term: Term, type: Term): Term {
    this.context.length = 0;
    return this.check(term, type);
  }

  private check(term: Term, given: Term): Term {
    const { logic, terms } = this;
    if (!this.isOfProofs(given)) return this.embedding.image(term);
    if (!logic.isAbstraction(term)) return this.coerce(...this.infer(term), given);
    const [type, product] = [this.exposed(given), this.product(given)];
    const inner = this.under(terms.boundName(term), terms.domain(product), () =>
      this.check(terms.body(term), terms.body(product)),
    );
    return type === product ? inner : this.fold(type, inner);
  }

  private infer(term: Term): [image: Term, type: Term] {
    const { logic, terms, substitution } = this;
    const [head, operands] = [terms.head(term), terms.arguments(term)];
    this.kernel.reducer.spend();
    if (logic.isAbstraction(head) && operands.length > 0)
      return this.infer(terms.apply(substitution.instantiate(terms.body(head), [operands[0]!]), operands.slice(1)));
    let [image, type] = [this.embedding.image(head), NONE];
    if (terms.shape(head) === BINDING) {
      if (terms.domain(head) === NONE) throw new InputError("the type of an abstraction without a domain cannot be inferred");
      image = this.under(terms.boundName(head), terms.domain(head), () => {
        const [body, range] = this.infer(terms.body(head));
        type = logic.product(terms.boundName(head) || "x", terms.domain(head), range);
        return body;
      });
    } else if (terms.shape(head) === VARIABLE)
      type = substitution.shift(this.context.at(-1 - terms.variableIndex(head))!, terms.variableIndex(head) + 1);
    else type = this.kernel.typing.infer(head);
    for (const operand of operands) {
      const product = this.product(type);
      image = terms.application(
        this.exposed(type) === product ? image : this.unfold(type, image),
        this.check(operand, terms.domain(product)),
      );
      type = substitution.instantiate(terms.body(product), [operand]);
    }
    return [image, type];
  }

  private coerce(image: Term, actual: Term, expected: Term): Term {
    const { terms, substitution } = this;
    const [from, to] = [this.exposed(actual), this.exposed(expected)];
    if (this.haveOneShape(from, to)) return image;
    if (this.isProof(from)) return this.coerce(this.unfold(from, image), this.product(from), to);
    if (this.isProof(to)) return this.fold(to, this.coerce(image, from, this.product(to)));
    return this.under("x", terms.domain(to), () => {
      const argument = this.coerce(
        terms.variable(0),
        substitution.shift(terms.domain(to), 1),
        substitution.shift(terms.domain(from), 1),
      );
      return this.coerce(terms.application(substitution.shift(image, 1), argument), terms.body(from), terms.body(to));
    });
  }

  private haveOneShape(left: Term, right: Term): boolean {
    const { logic, terms } = this;
    this.kernel.reducer.spend();
    if (left === right || !this.isOfProofs(left)) return true;
    if (!logic.isProduct(left) || !logic.isProduct(right)) return logic.isProduct(left) === logic.isProduct(right);
    const alike = (one: Term, other: Term): boolean => this.haveOneShape(this.exposed(one), this.exposed(other));
    return alike(terms.domain(left), terms.domain(right)) && alike(terms.body(left), terms.body(right));
  }

  /** From R to ¬¬P. */
  private fold(type: Term, image: Term): Term {
    return this.embedding.own("unit", this.embedding.image(this.terms.argument(type)), image);
  }

  /** From ¬¬P to R, which ends in a classical proof and so is stable. */
  private unfold(given: Term, image: Term): Term {
    const { terms, embedding, substitution, logic } = this;
    const proposition = embedding.image(terms.argument(this.exposed(given)));
    const descend = (rest: Term, count: number): Term => {
      const type = this.exposed(rest);
      if (logic.isProduct(type))
        return this.under(terms.boundName(type), terms.domain(type), () => descend(terms.body(type), count + 1));
      if (!this.isProof(type)) throw new InputError("a rule for proofs gives something that is no proof");
      const own = substitution.shift(proposition, count);
      const use = logic.abstraction(
        "r",
        embedding.own("Prf", own),
        terms.apply(
          terms.variable(0),
          Array.from({ length: count }, (_, index) => terms.variable(count - index)),
        ),
      );
      return embedding.own("bind", own, embedding.image(terms.argument(type)), substitution.shift(image, count), use);
    };
    return descend(this.product(given), 0);
  }

  private under(name: string, domain: Term, body: () => Term): Term {
    this.context.push(domain);
    const inner = body();
    this.context.pop();
    return this.logic.abstraction(name || "x", this.embedding.image(domain), inner);
  }

  private isProof(type: Term): boolean {
    return this.embedding.targetOf(this.terms.head(type)) === "Prf_c";
  }

  private isOfProofs(given: Term): boolean {
    const type = this.exposed(given);
    return this.logic.isProduct(type) ? this.isOfProofs(this.terms.body(type)) : this.isProof(type);
  }

  /** A type, reduced until it is a product or a type of proofs. */
  private exposed(type: Term): Term {
    if (this.logic.isProduct(type) || this.isProof(type)) return type;
    this.kernel.reducer.spend();
    const next = this.kernel.reducer.step(type);
    return next === NONE ? type : this.exposed(next);
  }

  private product(type: Term): Term {
    const exposed = this.exposed(type);
    const product = this.isProof(exposed) ? this.kernel.reducer.weakHeadNormalForm(exposed) : exposed;
    if (!this.logic.isProduct(product)) throw new InputError("a term that is no function is used as one");
    return product;
  }
}
