/**
 * Hash-consed contexts, so that a judgement can be remembered by its term and a number. One subterm of a DAG may stand under
 * exponentially many chains of binders, which mostly differ in variables that it does not mention. So it is remembered by the
 * *visible* part of its context: the variables that it mentions, and those that their types need.
 */
import { IntegerTable, withRoom } from "./integer-table.ts";
import { APPLICATION, NONE, type Term, type Terms, VARIABLE } from "./terms.ts";

export type Context = number;
export const EMPTY_CONTEXT: Context = 0;

/** A set of variables, with a bit for each index. The last bit stands for all from its own on, so a set may have too many. */
type Variables = number;
const LAST_BIT = 31;

/** What `known` holds for a context: the longer one, by a domain; and the visible part, by a set of variables. */
const EXTENDED = 0;
const VISIBLE = 1;

export class Contexts {
  private readonly terms: Terms;
  private readonly outers: Context[] = [EMPTY_CONTEXT];
  private readonly domains: Term[] = [NONE];
  private readonly known = new IntegerTable();
  private variables: Int32Array = new Int32Array(0);

  constructor(terms: Terms) {
    this.terms = terms;
  }

  extend(context: Context, domain: Term): Context {
    let longer = this.known.get(context, domain, EXTENDED);
    if (longer === 0) {
      longer = this.outers.push(context) - 1;
      this.domains.push(domain);
      this.known.set(context, domain, EXTENDED, longer);
    }
    return longer;
  }

  /** The context without its innermost variable. */
  outerOf(context: Context): Context {
    return this.outers[context]!;
  }

  /** The type of the innermost variable, in the context without it. It is `NONE` for one that is not visible. */
  domainOf(context: Context): Term {
    return this.domains[context]!;
  }

  /** The part of a context that one or two terms can see. Its variables keep their indices. */
  visibleTo(context: Context, term: Term, other: Term = NONE): Context {
    return this.narrowed(context, this.variablesOf(term) | this.variablesOf(other));
  }

  private narrowed(context: Context, wanted: Variables): Context {
    if (wanted === 0 || context === EMPTY_CONTEXT) return EMPTY_CONTEXT;
    let result = this.known.get(context, wanted, VISIBLE);
    if (result === 0) {
      const domain = wanted & 1 ? this.domains[context]! : NONE;
      result = this.extend(this.narrowed(this.outers[context]!, (wanted >> 1) | this.variablesOf(domain)), domain);
      this.known.set(context, wanted, VISIBLE, result);
    }
    return result;
  }

  private variablesOf(term: Term): Variables {
    const { terms } = this;
    const range = terms.looseRange(term);
    if (range === 0) return 0;
    const shape = terms.shape(term);
    if (shape === VARIABLE) return 1 << Math.min(range - 1, LAST_BIT);
    this.variables = withRoom(this.variables, terms.size);
    if (this.variables[term] === 0) {
      // The shift copies the last bit, as it should.
      const all =
        shape === APPLICATION
          ? this.variablesOf(terms.operator(term)) | this.variablesOf(terms.argument(term))
          : this.variablesOf(terms.domain(term)) | (this.variablesOf(terms.body(term)) >> 1);
      this.variables[term] = range > LAST_BIT ? all : all & ~(-1 << range);
    }
    return this.variables[term]!;
  }
}
