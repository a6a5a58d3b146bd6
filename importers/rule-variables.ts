/** A rule's variables are numbered only when its left side has been read. Until then, literals hold their places. */
import { LITERAL, type Term } from "../graph/terms.ts";
import { rewrite } from "../graph/traversal.ts";
import type { LambdaPi } from "../logics/lambda-pi/syntax.ts";

/** A variable's key is its word, or a negative number for a wildcard. */
export class RuleVariables {
  private readonly logic: LambdaPi;
  private readonly positions = new Map<number, number>();

  constructor(logic: LambdaPi) {
    this.logic = logic;
  }

  /** In order of first occurrence. */
  get keys(): number[] {
    return [...this.positions.keys()];
  }

  placeholder(key: number): Term {
    return this.logic.terms.literal(this.logic.guard, String(key));
  }

  /** Notes an occurrence in the left side, of a wildcard if no key is given. */
  occur(key = -1 - this.positions.size): Term {
    if (!this.positions.has(key)) this.positions.set(key, this.positions.size);
    return this.placeholder(key);
  }

  /** Turns the placeholders of the first `visible` variables into those variables, and leaves all others to `otherwise`. */
  resolve(root: Term, otherwise: (key: number) => Term, visible = this.positions.size): Term {
    const { terms } = this.logic;
    return rewrite(terms, root, (term, depth) => {
      if (terms.shape(term) !== LITERAL) return undefined;
      const key = Number(terms.literalValue(term));
      const position = this.positions.get(key) ?? visible;
      return position < visible ? terms.variable(depth + this.positions.size - 1 - position) : otherwise(key);
    });
  }
}
