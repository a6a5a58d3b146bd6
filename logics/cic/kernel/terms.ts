/**
 * The kernel's terms. They are hash-consed, so equal terms are one object and most conversions end at a comparison of pointers.
 * There are just three layouts in memory (leaves, bindings and compounds), which keeps the engine's property lookups fast.
 */
import { mix } from "../../../graph/integer-table.ts";
import type { Scalar } from "./arithmetic.ts";
import type { Context } from "./context.ts";
import type { Global } from "./globals.ts";
import type { Steps } from "./refusal.ts";
import { isImpredicative, type Level, SET, type Sort, SPROP } from "./sorts.ts";
import type { Thunk } from "./values.ts";

/** How many of the innermost variables `mask` tells apart. */
export const MASKED = 30;

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly id: number;
  /** One more than the highest loose variable; 0 for a closed term. */
  readonly range: number;
  /** Bit `i` is set if variable `i` may occur, for `i < MASKED`. */
  readonly mask: number;
  /** Whether a quality, or a universe level other than `Set`, occurs in it. */
  readonly hasLevels: boolean;
  /**
   * The memos of typing and of the machine, each for the last context that the term was met in. They lie in the term because
   * a table costs a cache miss for every look.
   */
  typedIn: Context | undefined;
  type: Term | undefined;
  thunk: Thunk | undefined;
}

export type Variable = Node<"variable"> & { readonly index: number };
export type SortTerm = Node<"sort"> & { readonly sort: Sort };
export type Reference = Node<"reference"> & { readonly global: Global; readonly levels: readonly Level[] };
/** A machine integer, a float or a string, with the global that is its type. */
export type Literal = Node<"literal"> & { readonly global: Global; readonly value: Scalar };
/** Not a term by itself: the names of a group of fixpoints, and the position of each one's decreasing argument. */
export type Group = Node<"group"> & { readonly names: readonly string[]; readonly decreasing: readonly number[] };

interface Binder<Kind extends string, Value> extends Node<Kind> {
  readonly name: string;
  readonly domain: Term;
  readonly body: Term;
  readonly value: Value;
}
export type Product = Binder<"product", undefined>;
export type Lambda = Binder<"lambda", undefined>;
export type Let = Binder<"let", Term>;
export type Binding = Product | Lambda | Let;

interface Parts<Kind extends string, Head extends Term, Operands extends readonly Term[]> extends Node<Kind> {
  readonly head: Head;
  readonly operands: Operands;
  readonly index: number;
}
/** Its head is no application. */
export type Application = Parts<"application", Term, readonly Term[]>;
/** A `computation` is a cast that Coq has checked with its virtual machine or with native code. */
export type Cast = Parts<"cast" | "computation", Term, readonly [type: Term]>;
/** The head is the subject. The family is the inductive type with its parameters, and for `invert` with its indices too. */
export type Match = Parts<"match" | "invert", Term, readonly [family: Term, motive: Term, ...branches: Term[]]>;
/** The field at `index` of the head. */
export type Projection = Parts<"projection", Term, readonly [record: Term]>;
/** The function at `index` of a group. The operands are all the types, and then all the bodies, which see the functions. */
export type Recursion = Parts<"fix" | "cofix", Group, readonly Term[]>;
/** The head is the primitive type of arrays. */
export type ArrayTerm = Parts<"array", Term, readonly [type: Term, fallback: Term, ...elements: Term[]]>;
export type Compound = Application | Cast | Match | Projection | Recursion | ArrayTerm;

export type Term = Variable | SortTerm | Reference | Literal | Group | Binding | Compound;

export const isBinding = (term: Term): term is Binding => (term as Binding).body !== undefined;
export const isCompound = (term: Term): term is Compound => (term as Compound).head !== undefined;
export const headOf = (term: Term): Term => (term.kind === "application" ? term.head : term);
export const operandsOf = (term: Term): readonly Term[] => (term.kind === "application" ? term.operands : []);
export const typesOf = ({ head, operands }: Recursion): readonly Term[] => operands.slice(0, head.names.length);
export const bodiesOf = ({ head, operands }: Recursion): readonly Term[] => operands.slice(head.names.length);

/** The global at the head of a term, if there is one. */
export function globalOf(term: Term): Global | undefined {
  const head = headOf(term);
  return head.kind === "reference" ? head.global : undefined;
}

/** How many variables a compound with this head binds in its operand at `position`. */
export function bindersAt(head: Term, position: number): number {
  return head.kind === "group" && position >= head.names.length ? head.names.length : 0;
}

type LeafDetails = Partial<Pick<Variable, "index"> & Pick<SortTerm, "sort"> & Pick<Reference, "global" | "levels">> &
  Partial<Pick<Literal, "value"> & Pick<Group, "names" | "decreasing">>;

const FULL_MASK = (1 << MASKED) - 1;

export class Terms {
  readonly steps: Steps;
  /** Whether terms that differ only in the names of variables are kept apart. That is slower, and serves error messages. */
  readonly keepsNames: boolean;
  /** In the place of the type of a `let`, which the XML export does not have. No real term has its id, 0. */
  readonly absent: Term;
  /** By id. */
  readonly all: Term[] = [];
  /** Whether `SProp` has occurred in a term so far. */
  hasStrictSort = false;
  private readonly leaves = new Map<string | number, Term>();
  private readonly variables: Variable[] = [];
  /** Pairs of a hash and an id, by open addressing. */
  private slots = new Int32Array(1 << 16);

  constructor(steps: Steps, keepsNames: boolean) {
    this.steps = steps;
    this.keepsNames = keepsNames;
    this.absent = this.leaf("group", "absent", {});
  }

  variable(index: number): Variable {
    const { variables } = this;
    while (variables.length <= index)
      variables.push(this.leaf("variable", `variable ${variables.length}`, { index: variables.length }));
    return variables[index]!;
  }

  sort(sort: Sort): SortTerm {
    this.hasStrictSort ||= sort === SPROP;
    return this.leaf("sort", `sort ${sort.text}`, { sort });
  }

  reference(global: Global, levels: readonly Level[] = []): Reference {
    return this.leaf("reference", levels.length === 0 ? global.age : `${global.age} ${levels.join(" ")}`, { global, levels });
  }

  literal(global: Global, value: Scalar): Literal {
    return this.leaf("literal", `${typeof value} ${global.age} ${Object.is(value, -0) ? "-0" : value}`, { global, value });
  }

  group(names: readonly string[], decreasing: readonly number[]): Group {
    return this.leaf("group", JSON.stringify([this.keepsNames ? names : names.length, decreasing]), { names, decreasing });
  }

  binding(kind: Binding["kind"], name: string, domain: Term, body: Term, value?: Term): Binding {
    const hash = mix(domain.id, body.id, value === undefined ? kind.length : value.id);
    let slot = this.firstSlot(hash);
    for (; this.slots[slot + 1] !== 0; slot = this.nextSlot(slot)) {
      if (this.slots[slot] !== hash) continue;
      const other = this.all[this.slots[slot + 1]!] as Binding;
      const isSame = other.kind === kind && other.domain === domain && other.body === body && other.value === value;
      if (isSame && (!this.keepsNames || other.name === name)) return other;
    }
    const range = Math.max(domain.range, body.range - 1, value?.range ?? 0);
    const mask = domain.mask | maskUnder(body, 1) | (value?.mask ?? 0);
    const hasLevels = domain.hasLevels || body.hasLevels || value?.hasLevels === true;
    const made = {
      kind,
      id: this.all.length,
      range,
      mask,
      hasLevels,
      typedIn: undefined,
      type: undefined,
      thunk: undefined,
      name,
      domain,
      body,
      value,
    };
    return this.enter(slot, hash, made as Binding);
  }

  apply(head: Term, operands: readonly Term[]): Term {
    if (operands.length === 0) return head;
    if (head.kind === "application") return this.compound("application", head.head, head.operands.concat(operands));
    return this.compound("application", head, operands);
  }

  compound(kind: Compound["kind"], head: Term, operands: readonly Term[], index = 0): Compound {
    let sum = head.id;
    for (let position = 0; position < operands.length; position++)
      sum = (Math.imul(sum, 0x01000193) + operands[position]!.id) | 0;
    const hash = mix(sum, kind.length, index);
    let slot = this.firstSlot(hash);
    for (; this.slots[slot + 1] !== 0; slot = this.nextSlot(slot)) {
      if (this.slots[slot] !== hash) continue;
      const other = this.all[this.slots[slot + 1]!] as Compound;
      if (other.kind === kind && other.head === head && other.index === index && areSame(other.operands, operands)) return other;
    }
    let { range, mask, hasLevels } = head;
    for (let position = 0; position < operands.length; position++) {
      const operand = operands[position]!;
      const binders = bindersAt(head, position);
      range = Math.max(range, operand.range - binders);
      mask |= maskUnder(operand, binders);
      hasLevels ||= operand.hasLevels;
    }
    const made = {
      kind,
      id: this.all.length,
      range,
      mask,
      hasLevels,
      typedIn: undefined,
      type: undefined,
      thunk: undefined,
      head,
      operands,
      index,
    };
    return this.enter(slot, hash, made as Compound);
  }

  /** The term with the image of each of its direct parts. `image` is told how many variables the term binds in the part. */
  map(term: Term, image: (part: Term, binders: number) => Term): Term {
    if (isBinding(term))
      return this.binding(term.kind, term.name, image(term.domain, 0), image(term.body, 1), term.value && image(term.value, 0));
    if (!isCompound(term)) return term;
    const head = image(term.head, 0);
    const operands = term.operands.slice();
    for (let position = 0; position < operands.length; position++)
      operands[position] = image(operands[position]!, bindersAt(term.head, position));
    return term.kind === "application" ? this.apply(head, operands) : this.compound(term.kind, head, operands, term.index);
  }

  private leaf<Made extends Term>(kind: Made["kind"], key: string | number, details: LeafDetails): Made {
    const known = this.leaves.get(key);
    if (known !== undefined) return known as Made;
    const { index = -1, sort, global, levels, value, names, decreasing } = details;
    const mask = index >= 0 && index < MASKED ? 1 << index : 0;
    const hasLevels = sort === undefined ? levels !== undefined && levels.length > 0 : !isImpredicative(sort) && sort !== SET;
    const made = {
      kind,
      id: this.all.length,
      range: index + 1,
      mask,
      hasLevels,
      typedIn: undefined,
      type: undefined,
      thunk: undefined,
      index,
      sort,
      global,
      levels,
      value,
      names,
      decreasing,
    } as Term;
    this.all.push(made);
    this.leaves.set(key, made);
    return made as Made;
  }

  private firstSlot(hash: number): number {
    return (hash << 1) & (this.slots.length - 1);
  }

  private nextSlot(slot: number): number {
    return (slot + 2) & (this.slots.length - 1);
  }

  private enter<Made extends Term>(slot: number, hash: number, term: Made): Made {
    this.all.push(term);
    this.slots[slot] = hash;
    this.slots[slot + 1] = term.id;
    if (term.id * 3 > this.slots.length) this.grow();
    this.steps.spend();
    return term;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(1 << (34 - Math.clz32(this.all.length)));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & (slots.length - 1);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
  }
}

/** The mask of a term as seen from outside `binders` of its variables. Those that come into view may all occur. */
function maskUnder({ mask, range }: Term, binders: number): number {
  if (binders === 0) return mask;
  if (binders >= MASKED) return range > binders ? FULL_MASK : 0;
  return (mask >> binders) | (range > MASKED ? FULL_MASK ^ (FULL_MASK >> binders) : 0);
}

function areSame(left: readonly Term[], right: readonly Term[]): boolean {
  if (left.length !== right.length) return false;
  for (let position = 0; position < left.length; position++) if (left[position] !== right[position]) return false;
  return true;
}

/** Whether `test` holds of a direct part of the term. It is told how many variables the term binds in the part. */
export function somePart(term: Term, test: (part: Term, binders: number) => boolean): boolean {
  if (isBinding(term)) return test(term.domain, 0) || test(term.body, 1) || (term.value !== undefined && test(term.value, 0));
  if (!isCompound(term)) return false;
  return test(term.head, 0) || term.operands.some((operand, position) => test(operand, bindersAt(term.head, position)));
}
