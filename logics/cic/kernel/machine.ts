/**
 * Reduction to weak head normal form, by need: the rules β, δ, ζ and ι, the unfolding of fixpoints and cofixpoints, projections,
 * primitives, and the inversion of strict proofs. It runs in two modes. The lazy one leaves definitions folded, so that conversion
 * can compare them by name; the eager one unfolds whatever is in the way. The machine is total: an ill-typed term gets stuck.
 */
import { Context } from "./context.ts";
import type { Global } from "./globals.ts";
import { PersistentArray } from "./persistent-array.ts";
import { computePrimitive } from "./primitives.ts";
import type { Steps } from "./refusal.ts";
import type { Substitution } from "./substitution.ts";
import type { ArrayTerm, Match, Projection, Recursion, Reference, Term, Terms } from "./terms.ts";
import {
  Cell,
  type Closure,
  type Environment,
  evaluated,
  isConstructed,
  makeValue,
  NO_OPERANDS,
  type RecursiveValue,
  Thunk,
  type Value,
} from "./values.ts";

/** A local definition counts as younger than every global one. */
const LOCAL_AGE = 1 << 30;

/** What one turn of the machine counts as. It takes much less time and memory than a step that makes a term. */
const TRANSITION = 1 / 6;

/** What the machine needs of the rest of the kernel. */
export interface Surroundings {
  readonly terms: Terms;
  readonly substitution: Substitution;
  /** While modules are compared: the global that takes the place of another. */
  readonly replacement: ((global: Global) => Global | undefined) | undefined;
  /** Whether the indices of an inverted match are those of its one constructor. */
  inverts(family: Value): boolean;
}

export class Machine {
  readonly terms: Terms;
  readonly substitution: Substitution;
  readonly empty: Context;
  /** How often a folded value has been taken up again. */
  resumptions = 0;
  private readonly surroundings: Surroundings;
  private readonly steps: Steps;
  /** The arguments that wait for the term being evaluated, the first one on top. Each call owns those above its `base`. */
  private readonly stack: Thunk[] = [];

  constructor(surroundings: Surroundings) {
    this.terms = surroundings.terms;
    this.substitution = surroundings.substitution;
    this.empty = Context.empty(this.terms.variable(0), this.terms.keepsNames);
    this.surroundings = surroundings;
    this.steps = this.terms.steps;
  }

  /** A term in a context keeps its thunk, so the sharing in a term is kept in its evaluation. */
  delay(term: Term, environment: Environment): Thunk {
    if (term.kind === "variable") return this.lookUp(environment, term.index);
    const home = term.range === 0 ? this.empty : environment;
    if (home instanceof Cell) return new Thunk(term, home, undefined);
    if (term.thunk?.environment !== home) term.thunk = new Thunk(term, home, undefined);
    return term.thunk;
  }

  lookUp(environment: Environment, index: number): Thunk {
    let rest = environment;
    let left = index;
    for (; rest instanceof Cell; rest = rest.rest) if (left-- === 0) return rest.first;
    const entry = rest.entry(left);
    if (entry.variable === undefined) {
      // These two do not go through `delay`, which would visit a whole chain of variables at once.
      const type = new Thunk(entry.type, entry.parent, undefined);
      const definition = entry.value && new Thunk(entry.value, entry.parent, undefined);
      const unknown = { depth: entry.depth, type, definition };
      const folded = definition === undefined ? 0 : LOCAL_AGE + entry.depth;
      entry.variable = evaluated(makeValue("variable", undefined, this.empty, unknown, NO_OPERANDS, folded));
    }
    return entry.variable;
  }

  /** A variable that occurs nowhere yet. */
  fresh(type: Thunk): Thunk {
    return evaluated(makeValue("variable", undefined, this.empty, { depth: 0, type, definition: undefined }));
  }

  /** The value of a thunk, which may be folded. */
  lazily(thunk: Thunk): Value {
    const term = thunk.term!;
    thunk.value ??= term.kind === "reference" ? this.global(term) : this.run(term, thunk.environment!, this.stack.length, false);
    return thunk.value;
  }

  /** The value of a thunk, not folded. */
  eagerly(thunk: Thunk): Value {
    if (thunk.value !== undefined) return this.force(thunk.value);
    if (!(thunk.environment instanceof Cell)) return this.force(this.lazily(thunk));
    const value = this.run(thunk.term!, thunk.environment, this.stack.length, true);
    // A long computation would otherwise keep every environment that it has been through.
    thunk.term = undefined;
    thunk.environment = undefined;
    thunk.value = value;
    return value;
  }

  force(value: Value): Value {
    if (value.folded === 0) return value;
    value.forced ??= this.resume(value, true);
    return value.forced;
  }

  /** Unfolds the one definition that a folded value waits for. */
  unfold(value: Value): Value {
    value.unfolded ??= this.resume(value, false);
    return value.unfolded;
  }

  apply(head: Value, operands: readonly Thunk[]): Value {
    return this.run(undefined, this.empty, this.push(operands), false, head);
  }

  /** The field of a record, by its projection. */
  project(record: Value, projection: Projection): Value {
    return this.run(projection, this.empty, this.stack.length, false, record);
  }

  /** What is left of a function's type after these operands. */
  applied(type: Thunk | undefined, operands: readonly Thunk[]): Thunk | undefined {
    let rest = type;
    for (const operand of operands) {
      const product = rest && this.eagerly(rest);
      if (product?.kind !== "product") return undefined;
      rest = this.delay(product.term.body, new Cell(operand, product.environment));
    }
    return rest;
  }

  domain(type: Thunk | undefined): Thunk | undefined {
    const product = type && this.eagerly(type);
    return product?.kind === "product" ? this.delay(product.term.domain, product.environment) : undefined;
  }

  /** The body of a product, at a fresh variable. */
  codomain({ term, environment }: Closure): Thunk {
    return this.delay(term.body, new Cell(this.fresh(this.delay(term.domain, environment)), environment));
  }

  private global(reference: Reference): Value {
    const replacement = this.surroundings.replacement?.(reference.global);
    this.steps.spend();
    if (replacement !== undefined)
      return this.lazily(this.delay(this.terms.reference(replacement, reference.levels), this.empty));
    const { global } = reference;
    const folded = global.kind === "constant" && global.body !== undefined ? global.age : 0;
    return makeValue("reference", reference, this.empty, undefined, NO_OPERANDS, folded);
  }

  private resume(value: Value, eager: boolean): Value {
    this.resumptions++;
    switch (value.kind) {
      case "match":
      case "projection": {
        const subject = this.further(value.detail, eager);
        return this.run(value.term, value.environment, this.push(value.operands), eager, subject);
      }
      case "fix": {
        const position = value.term.head.decreasing[value.term.index]!;
        const operands = value.operands.with(position, evaluated(this.further(this.lazily(value.operands[position]!), eager)));
        const head = makeValue("fix", value.term, value.environment, value.detail);
        return this.run(undefined, this.empty, this.push(operands), eager, head);
      }
      default: {
        const definition =
          value.kind === "variable"
            ? value.detail.definition!
            : this.delay(this.substitution.bodyOf(value.term as Reference)!, this.empty);
        const head = eager ? this.eagerly(definition) : this.lazily(definition);
        return this.run(undefined, this.empty, this.push(value.operands), eager, head);
      }
    }
  }

  private further(value: Value, eager: boolean): Value {
    return eager ? this.force(value) : this.unfold(value);
  }

  /** Pushes the operands from the position `from` on, and gives the height that the stack had. */
  private push(operands: readonly Thunk[], from = 0): number {
    const { stack } = this;
    const base = stack.length;
    for (let position = operands.length - 1; position >= from; position--) stack.push(operands[position]!);
    return base;
  }

  /**
   * The machine's loop. It evaluates `start`, applied to the stack above `base`. `given` is the value of the subject, if `start` is
   * a match or a projection that is taken up again; and the value to apply, if there is no `start`.
   */
  private run(start: Term | undefined, outer: Environment, base: number, eager: boolean, given?: Value): Value {
    const { stack } = this;
    let term = start;
    let environment = outer;
    let value = given;
    for (;;) {
      this.steps.spend(TRANSITION);
      switch (term?.kind) {
        case undefined:
          break;
        case "application":
          for (let position = term.operands.length - 1; position >= 0; position--)
            stack.push(this.delay(term.operands[position]!, environment));
          term = term.head;
          continue;
        case "lambda":
          if (stack.length === base) return makeValue("lambda", term, environment, undefined);
          do {
            environment = new Cell(stack.pop()!, environment);
            term = term.body as Term;
          } while (term.kind === "lambda" && stack.length > base);
          continue;
        case "let":
          environment = new Cell(this.delay(term.value, environment), environment);
          term = term.body;
          continue;
        case "cast":
        case "computation":
          term = term.head;
          continue;
        case "match":
        case "projection": {
          const subject = this.subjectOf(term, environment, eager, value);
          value = undefined;
          const global = subject.kind === "reference" ? subject.term.global : undefined;
          if (global?.kind === "constructor") {
            const { parameters } = global.inductive.block;
            if (term.kind === "projection") {
              const field = subject.operands[parameters + term.index];
              value = field && (eager ? this.eagerly(field) : this.lazily(field));
            } else if (global.index + 2 < term.operands.length) {
              this.push(subject.operands, parameters);
              term = term.operands[global.index + 2]!;
              continue;
            }
          }
          value ??= makeValue(term.kind as "match", term as Match, environment, subject, NO_OPERANDS, subject.folded);
          break;
        }
        case "invert":
          if (term.operands.length === 3 && this.surroundings.inverts(this.eagerly(this.delay(term.operands[0], environment)))) {
            term = term.operands[2]!;
            continue;
          }
          value = makeValue("invert", term, environment, undefined);
          break;
        case "variable":
        case "reference":
          value = eager ? this.eagerly(this.delay(term, environment)) : this.lazily(this.delay(term, environment));
          break;
        default:
          value = this.canonical(term!, environment);
      }

      const head = value!;
      value = undefined;
      if (stack.length === base) return head;
      if (head.kind === "lambda") {
        term = head.term;
        environment = head.environment;
        continue;
      }
      let { folded } = head;
      if (head.kind === "fix") {
        const position = head.term.head.decreasing[head.term.index]! - head.operands.length;
        if (position >= 0 && position < stack.length - base) {
          const thunk = stack[stack.length - 1 - position]!;
          const decreasing = eager ? this.eagerly(thunk) : this.lazily(thunk);
          if (isConstructed(decreasing)) {
            this.push(head.operands);
            term = bodyOf(head);
            environment = head.detail;
            continue;
          }
          folded = decreasing.folded;
        }
      }
      const operands = this.collect(head.operands, base);
      const result = head.kind === "reference" ? computePrimitive(this, head.term, operands) : undefined;
      if (result === undefined) return makeValue(head.kind, head.term, head.environment, head.detail, operands, folded);
      this.push(operands, result.arity);
      term = undefined;
      value = eager ? this.eagerly(result.thunk) : this.lazily(result.thunk);
    }
  }

  /** `earlier`, and then the stack above `base`, which is taken off. */
  private collect(earlier: readonly Thunk[], base: number): Thunk[] {
    const { stack } = this;
    const operands = new Array<Thunk>(earlier.length + stack.length - base);
    for (let position = 0; position < operands.length; position++)
      operands[position] = position < earlier.length ? earlier[position]! : stack.pop()!;
    return operands;
  }

  /** The value that a match or a projection looks at. A cofixpoint unfolds only here. */
  private subjectOf({ head }: Match | Projection, environment: Environment, eager: boolean, given: Value | undefined): Value {
    let subject = given;
    if (subject === undefined) {
      const thunk = this.delay(head, environment);
      subject = eager ? this.eagerly(thunk) : this.lazily(thunk);
    }
    while (subject.kind === "cofix") subject = this.run(bodyOf(subject), subject.detail, this.push(subject.operands), eager);
    return subject;
  }

  /** The value of a term that is no redex, whatever its parts are. */
  private canonical(term: Term, environment: Environment): Value {
    switch (term.kind) {
      case "literal":
        return makeValue("literal", this.terms.reference(term.global), environment, term.value);
      case "array":
        return this.array(term, environment);
      case "fix":
      case "cofix":
        return this.recursion(term, environment);
      default:
        return makeValue(term.kind as "sort", term as Term & { kind: "sort" }, environment, undefined);
    }
  }

  private array({ head, operands }: ArrayTerm, environment: Environment): Value {
    const [type, fallback, ...elements] = operands.map((operand) => this.delay(operand, environment));
    this.steps.spend(elements.length);
    const items = elements.reduce(
      (array, element, index) => array.set(index, element),
      new PersistentArray(elements.length, fallback!),
    );
    return makeValue("array", head, environment, items, [type!, fallback!]);
  }

  private recursion(term: Recursion, environment: Environment): Value {
    const thunks = term.head.names.map(() => new Thunk(undefined, undefined, undefined));
    const inner = thunks.reduce<Environment>((rest, thunk) => new Cell(thunk, rest), environment);
    for (const [index, thunk] of thunks.entries()) {
      const member = index === term.index ? term : this.terms.compound(term.kind, term.head, term.operands, index);
      thunk.value = makeValue<RecursiveValue>(term.kind, member as Recursion, environment, inner);
    }
    return thunks[term.index]!.value!;
  }
}

function bodyOf({ term }: RecursiveValue): Term {
  return term.operands[term.head.names.length + term.index]!;
}
