/**
 * Terms with named, typed variables, as in HOL. With de Bruijn indices a subterm that recurs under more binders, or in another
 * proof, is another term. Here it is the same node, which is what sharing needs in order to see it.
 */
import { IntegerTable } from "./integer-table.ts";
import { APPLICATION, BINDING, NONE, type Term, type Terms, VARIABLE } from "./terms.ts";

/** A node is greater than its parts, and a variable is greater than its type. 0 is the absent node. */
export type Node = number;

const [LEAF, BOUND, APPLIED, BOUND_IN] = [1, 2, 3, 4];

export class NamedTerms {
  /** For each node, a term that it stands for. It gives the shape, and the symbol or the label. */
  readonly origin: Term[] = [NONE];
  /** An application's operator; a binding's variable; a variable's type. */
  readonly first: Node[] = [0];
  /** An application's argument; a binding's body. */
  readonly second: Node[] = [0];
  /** How many other nodes have it as a part. A variable's type counts as a part of the binding. */
  readonly parents: number[] = [0];
  /** The source's name for each variable. */
  readonly names = new Map<Node, string>();
  /** The variables that stand for a value. */
  readonly defined = new Set<Node>();
  private readonly terms: Terms;
  private readonly bindsValue: (binding: Term) => boolean;
  private readonly nodes = new IntegerTable();
  private readonly known = new IntegerTable();
  private readonly contexts = new IntegerTable();
  private readonly variables: Node[] = [];
  /** For each name, the levels of the enclosing binders that have it. */
  private readonly homonyms = new Map<string, { readonly number: number; readonly levels: number[]; readonly ranks: number[] }>();

  constructor(terms: Terms, bindsValue: (binding: Term) => boolean) {
    this.terms = terms;
    this.bindsValue = bindsValue;
  }

  /** The node of a closed term. */
  add(term: Term): Node {
    const node = this.convert(term, 0, 0);
    this.parents[node]!++;
    return node;
  }

  /** `context` identifies the variables in scope, of which only those from the level `floor` on can occur. */
  private convert(term: Term, outerContext: number, outerFloor: number): Node {
    const { terms } = this;
    if (term === NONE) return 0;
    const shape = terms.shape(term);
    if (shape === VARIABLE) return this.variables[this.variables.length - 1 - terms.variableIndex(term)]!;
    const closed = terms.looseRange(term) === 0;
    const context = closed ? 0 : outerContext;
    let node = this.known.get(term, context, 0);
    if (node !== 0) return node;
    const floor = closed ? this.variables.length : outerFloor;
    if (shape === APPLICATION) {
      const operator = this.convert(terms.operator(term), context, floor);
      const argument = this.convert(terms.argument(term), context, floor);
      node = this.node(APPLIED, operator, argument, term, operator, argument);
    } else if (shape === BINDING) node = this.convertBinding(term, context, floor);
    else node = this.node(LEAF, term, 0, term, 0, 0);
    this.known.set(term, context, 0, node);
    return node;
  }

  /** A variable is its type, its name, and its rank among the homonyms that it could otherwise capture. */
  private convertBinding(term: Term, context: number, floor: number): Node {
    const { terms, variables } = this;
    const type = this.convert(terms.domain(term), context, floor);
    const name = terms.boundName(term);
    let homonyms = this.homonyms.get(name);
    if (homonyms === undefined) {
      homonyms = { number: this.homonyms.size, levels: [], ranks: [] };
      this.homonyms.set(name, homonyms);
    }
    const { number, levels, ranks } = homonyms;
    const rank = name !== "" && levels.length > 0 && levels.at(-1)! >= floor ? ranks.at(-1)! + 1 : 0;
    const defined = this.bindsValue(term);
    const variable = this.node(BOUND + (number << 3), type, 2 * rank + Number(defined), terms.variable(0), type, 0);
    if (defined) this.defined.add(variable);
    let inner = this.contexts.get(context, variable, 0);
    if (inner === 0) {
      inner = this.contexts.size + 1;
      this.contexts.set(context, variable, 0, inner);
    }
    levels.push(variables.length);
    ranks.push(rank);
    variables.push(variable);
    const body = this.convert(terms.body(term), inner, floor);
    variables.pop();
    ranks.pop();
    levels.pop();
    const count = this.origin.length;
    const node = this.node(BOUND_IN + (terms.binder(term) << 3), variable, body, term, variable, body);
    if (node === count) {
      this.parents[type]!++;
      this.names.set(variable, name);
    }
    return node;
  }

  private node(tag: number, key: number, otherKey: number, origin: Term, first: Node, second: Node): Node {
    let node = this.nodes.get(tag, key, otherKey);
    if (node !== 0) return node;
    node = this.origin.push(origin) - 1;
    this.first.push(first);
    this.second.push(second);
    this.parents.push(0);
    if ((tag & 7) !== BOUND) {
      this.parents[first]!++;
      this.parents[second]!++;
    }
    this.nodes.set(tag, key, otherKey, node);
    return node;
  }
}
