/** Which types and terms are well formed. A type operator has one arity, and a constant occurs only at instances of its type. */
import { IntegerTable } from "../../graph/integer-table.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { HOL, type Hol, PRIMITIVE_TYPES } from "./syntax.ts";
import type { Variables } from "./variables.ts";

/** The declaration of a symbol, in the arena at hand. A constant whose type is `NONE` may occur at any type. */
export type Signature = (symbol: Term) => Constant;

const [IS_TYPE, TYPE_OF, CONTEXT] = [0, 1, 2];

export class Typing {
  private readonly hol: Hol;
  private readonly variables: Variables;
  private readonly signature: Signature;
  private readonly known = new IntegerTable();
  private readonly contexts: (readonly [outer: number, type: Term])[] = [[0, NONE]];

  constructor(hol: Hol, variables: Variables, signature: Signature) {
    this.hol = hol;
    this.variables = variables;
    this.signature = signature;
  }

  checkType(type: Term): void {
    const { hol } = this;
    const { terms } = hol;
    if (hol.isTypeVariable(type) || this.known.get(type, 0, IS_TYPE) !== 0) return;
    const [head, operands] = [terms.head(type), terms.arguments(type)];
    if (terms.shape(head) !== SYMBOL) throw new InputError("what stands for a type is none");
    const { module, name } = terms.symbolName(head);
    const declared = module === HOL ? undefined : this.signature(head);
    const arity =
      declared === undefined
        ? PRIMITIVE_TYPES[name]
        : hol.kindOf(declared) === "type"
          ? terms.arguments(declared.type).length
          : undefined;
    if (arity === undefined) throw new InputError(`${name} is no type operator`);
    if (arity !== operands.length)
      throw new InputError(`the type operator ${name} has ${operands.length} arguments here, and its arity is ${arity}`);
    for (const operand of operands) this.checkType(operand);
    this.known.set(type, 0, IS_TYPE, 1);
  }

  /** The type that a constant is declared with. */
  generalType(symbol: Term): Term {
    const { hol } = this;
    const a = hol.typeVariable("A");
    if (symbol === hol.equals) return hol.fun(a, a, hol.bool);
    if (symbol === hol.select) return hol.fun(hol.fun(a, hol.bool), a);
    const { module, name } = hol.terms.symbolName(symbol);
    if (module === HOL || hol.kindOf(this.signature(symbol)) !== "constant") throw new InputError(`${name} is no constant`);
    return this.signature(symbol).type;
  }

  typeOf(term: Term, outer = 0): Term {
    const context = this.hol.terms.looseRange(term) === 0 ? 0 : outer;
    let type = this.known.get(term, context, TYPE_OF) as Term;
    if (type === NONE) {
      type = this.infer(term, context);
      this.known.set(term, context, TYPE_OF, type);
    }
    return type;
  }

  /** `λv. body`, whose type is known without a look at it. */
  abstraction(variable: Term, body: Term): Term {
    const type = this.hol.fun(this.typeOf(variable), this.typeOf(body));
    const term = this.variables.abstract(variable, body);
    this.known.set(term, 0, TYPE_OF, type);
    return term;
  }

  private infer(term: Term, context: number): Term {
    const { hol } = this;
    const { terms } = hol;
    if (hol.isApplication(term)) {
      const [operator, argument] = [this.typeOf(terms.operator(term), context), this.typeOf(terms.argument(term), context)];
      if (terms.head(operator) !== hol.arrow || hol.first(operator) !== argument)
        throw new InputError("a function and its argument do not fit in type");
      return terms.argument(operator);
    }
    if (hol.isLeaf(term)) {
      const [head, type] = [terms.operator(term), terms.argument(term)];
      this.checkType(type);
      const general = hol.isVariable(term) ? NONE : this.generalType(head);
      if (general !== NONE && this.variables.match(general, type) === undefined)
        throw new InputError(`the constant ${terms.symbolName(head).name} occurs at a type that is no instance of its own`);
      return type;
    }
    if (terms.shape(term) === BINDING) {
      const domain = terms.domain(term);
      this.checkType(domain);
      if (this.known.get(domain, context, CONTEXT) === 0)
        this.known.set(domain, context, CONTEXT, this.contexts.push([context, domain]) - 1);
      return hol.fun(domain, this.typeOf(terms.body(term), this.known.get(domain, context, CONTEXT)));
    }
    let found = terms.shape(term) === VARIABLE ? context : 0;
    for (let left = terms.variableIndex(term); left > 0 && found !== 0; left--) found = this.contexts[found]![0];
    if (found === 0) throw new InputError("what stands for a term is none");
    return this.contexts[found]![1];
  }
}
