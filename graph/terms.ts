/**
 * Terms, shaped as in OpenMath, with de Bruijn indices. They live hash-consed in a typed-array arena, so equal terms are equal
 * integers, a tree never exists, and the garbage collector has nothing to trace. An arena lasts for one unit of work.
 */
import { mix, withRoom } from "./integer-table.ts";
import { InputError } from "./problem.ts";
import type { ModuleUri, SymbolName } from "./uri.ts";

/** A handle into one `Terms` arena. A term is always greater than its parts. */
export type Term = number & { readonly brand: "term" };

/** A binder symbol with a hint for the name of its variable. An empty name promises that the variable does not occur. */
export type Label = number & { readonly brand: "label" };

/** The absent term: no type given, no definiens, no domain. */
export const NONE = 0 as Term;

export const SYMBOL = 1;
export const VARIABLE = 2;
export const APPLICATION = 3;
export const BINDING = 4;
export const LITERAL = 5;
export type Shape = typeof SYMBOL | typeof VARIABLE | typeof APPLICATION | typeof BINDING | typeof LITERAL;

export const MAXIMUM_TERMS = 1 << 26;

/** Whether terms that differ only in the names of bound variables are kept apart (to be printed) or merged (to be compared). */
export type Names = "distinguish" | "ignore";

export class Terms {
  /** Four integers a term: `looseRange << 3 | shape`, two parts, and the head of an application or the label of a binding. */
  private nodes: Int32Array = new Int32Array(1 << 12);
  private count = 1;
  private slots: Int32Array = new Int32Array(1 << 11);
  /** Terms below this one are in `slots`. Restored terms are indexed only if something is built on top of them. */
  private indexed = 1;
  private readonly symbols: SymbolName[] = [];
  private readonly symbolTerms = new Map<ModuleUri, Map<string, Term>>();
  private readonly variables: Term[] = [];
  private readonly literalValues: string[] = [];
  private readonly literalTerms = new Map<string, Term>();
  private readonly labelBinders: Term[] = [];
  private readonly labelNames: string[] = [];
  /** What of a label counts towards a term's identity. */
  private readonly labelKeys: number[] = [];
  private readonly labels = new Map<Term, Map<string, Label>>();
  private readonly names: Names;

  constructor(names: Names = "distinguish") {
    this.names = names;
  }

  /** One more than the greatest term. */
  get size(): number {
    return this.count;
  }

  symbol(module: ModuleUri, name: string): Term {
    let members = this.symbolTerms.get(module);
    if (members === undefined) {
      members = new Map();
      this.symbolTerms.set(module, members);
    }
    let term = members.get(name);
    if (term === undefined) {
      term = this.leaf(SYMBOL, this.symbols.push({ module, name }) - 1, 0);
      members.set(name, term);
    }
    return term;
  }

  variable(index: number): Term {
    const variables = this.variables;
    while (variables.length <= index) variables.push(this.leaf(((variables.length + 1) << 3) | VARIABLE, variables.length, 0));
    return variables[index]!;
  }

  /** A literal of the type that the symbol `type` names. */
  literal(type: Term, value: string): Term {
    const key = `${type} ${value}`;
    let term = this.literalTerms.get(key);
    if (term === undefined) {
      term = this.leaf(LITERAL, type, this.literalValues.push(value) - 1);
      this.literalTerms.set(key, term);
    }
    return term;
  }

  label(binder: Term, name: string): Label {
    let named = this.labels.get(binder);
    if (named === undefined) {
      named = new Map();
      this.labels.set(binder, named);
    }
    let label = named.get(name);
    if (label === undefined) {
      label = (this.labelBinders.push(binder) - 1) as Label;
      this.labelNames.push(name);
      this.labelKeys.push(this.names === "ignore" ? binder : label + 1);
      named.set(name, label);
    }
    return label;
  }

  application(operator: Term, argument: Term): Term {
    if (this.indexed !== this.count) this.index();
    const { nodes, slots } = this;
    const mask = slots.length - 1;
    let slot = mix(operator, argument, 0) & mask;
    // Nothing is built on the newest term yet, so the search need not look at other terms, each of which is a cache miss.
    if (operator === this.count - 1 || argument === this.count - 1) while (slots[slot] !== 0) slot = (slot + 1) & mask;
    for (let term = slots[slot]!; term !== 0; term = slots[slot]!) {
      const at = term << 2;
      if (nodes[at + 1] === operator && nodes[at + 2] === argument && (nodes[at]! & 7) === APPLICATION) return term as Term;
      slot = (slot + 1) & mask;
    }
    return this.enter(slot, this.restoreApplication(operator, argument));
  }

  /** Binds variable 0 of `body`. The domain may be `NONE`. */
  binding(label: Label, domain: Term, body: Term): Term {
    if (this.indexed !== this.count) this.index();
    const { nodes, slots, labelKeys } = this;
    const key = labelKeys[label]!;
    const mask = slots.length - 1;
    let slot = mix(domain, body, key) & mask;
    for (let term = slots[slot]!; term !== 0; term = slots[slot]!) {
      const at = term << 2;
      if (
        nodes[at + 1] === domain &&
        nodes[at + 2] === body &&
        (nodes[at]! & 7) === BINDING &&
        labelKeys[nodes[at + 3]!] === key
      ) {
        return term as Term;
      }
      slot = (slot + 1) & mask;
    }
    return this.enter(slot, this.restoreBinding(label, domain, body));
  }

  /** `application` without the search, for a decoder that knows the term to be new. */
  restoreApplication(operator: Term, argument: Term): Term {
    const range = Math.max(this.looseRange(operator), this.looseRange(argument));
    return this.append((range << 3) | APPLICATION, operator, argument, this.head(operator));
  }

  /** `binding` without the search, for a decoder that knows the term to be new. */
  restoreBinding(label: Label, domain: Term, body: Term): Term {
    const range = Math.max(this.looseRange(domain), this.looseRange(body) - 1);
    return this.append((range << 3) | BINDING, domain, body, label);
  }

  shape(term: Term): Shape {
    return (this.nodes[term << 2]! & 7) as Shape;
  }

  /** One more than the highest loose variable; 0 for a closed term and for `NONE`. */
  looseRange(term: Term): number {
    return this.nodes[term << 2]! >> 3;
  }

  /** Symbols are numbered from 0 in order of creation, for tables that are indexed by symbol. */
  symbolNumber(symbol: Term): number {
    return this.nodes[(symbol << 2) + 1]!;
  }

  symbolName(symbol: Term): SymbolName {
    return this.symbols[this.symbolNumber(symbol)]!;
  }

  variableIndex(variable: Term): number {
    return this.nodes[(variable << 2) + 1]!;
  }

  operator(application: Term): Term {
    return this.nodes[(application << 2) + 1] as Term;
  }

  argument(application: Term): Term {
    return this.nodes[(application << 2) + 2] as Term;
  }

  /** `f` of `f a b`, in constant time; any other term is its own head. */
  head(term: Term): Term {
    return (this.nodes[term << 2]! & 7) === APPLICATION ? (this.nodes[(term << 2) + 3] as Term) : term;
  }

  domain(binding: Term): Term {
    return this.nodes[(binding << 2) + 1] as Term;
  }

  body(binding: Term): Term {
    return this.nodes[(binding << 2) + 2] as Term;
  }

  labelOf(binding: Term): Label {
    return this.nodes[(binding << 2) + 3] as Label;
  }

  binder(binding: Term): Term {
    return this.labelBinders[this.labelOf(binding)]!;
  }

  boundName(binding: Term): string {
    return this.labelNames[this.labelOf(binding)]!;
  }

  literalType(literal: Term): Term {
    return this.nodes[(literal << 2) + 1] as Term;
  }

  literalValue(literal: Term): string {
    return this.literalValues[this.nodes[(literal << 2) + 2]!]!;
  }

  /** `[a, b]` of `f a b`. */
  arguments(term: Term): Term[] {
    const found: Term[] = [];
    for (let rest = term; this.shape(rest) === APPLICATION; rest = this.operator(rest)) found.push(this.argument(rest));
    return found.reverse();
  }

  apply(head: Term, operands: readonly Term[]): Term {
    let term = head;
    for (const operand of operands) term = this.application(term, operand);
    return term;
  }

  private append(header: number, first: number, second: number, third: number): Term {
    const term = this.count++;
    const at = term << 2;
    if (at === this.nodes.length) {
      if (term >= MAXIMUM_TERMS) {
        this.count--;
        throw new InputError(`more than ${MAXIMUM_TERMS} distinct subterms in one unit of work`);
      }
      this.nodes = withRoom(this.nodes, at + 4);
    }
    const nodes = this.nodes;
    nodes[at] = header;
    nodes[at + 1] = first;
    nodes[at + 2] = second;
    nodes[at + 3] = third;
    return term as Term;
  }

  private leaf(header: number, first: number, second: number): Term {
    const term = this.append(header, first, second, 0);
    if (this.indexed === term) this.indexed++;
    return term;
  }

  private enter(slot: number, term: Term): Term {
    this.slots[slot] = term;
    this.indexed = term + 1;
    if (term * 2 >= this.slots.length) this.index();
    return term;
  }

  private index(): void {
    const { nodes, count } = this;
    if (count * 2 >= this.slots.length) {
      this.slots = new Int32Array(1 << (33 - Math.clz32(count)));
      this.indexed = 1;
    }
    const slots = this.slots;
    const mask = slots.length - 1;
    for (let term = this.indexed; term < count; term++) {
      const at = term << 2;
      const shape = nodes[at]! & 7;
      if (shape !== APPLICATION && shape !== BINDING) continue;
      let slot = mix(nodes[at + 1]!, nodes[at + 2]!, shape === BINDING ? this.labelKeys[nodes[at + 3]!]! : 0) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = term;
    }
    this.indexed = count;
  }
}
