/** Substitution of terms for variables and of levels for levels. A subterm that has none of them is returned unvisited. */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { type Level, levelIn, renameSort } from "./sorts.ts";
import { type Reference, somePart, type Term, type Terms } from "./terms.ts";

/** Most substitutions touch a handful of nodes, where a memo costs more than it saves. It starts after this many. */
const UNMEMOISED_VISITS = 24;

/** How deep `isInstance` goes without a memo. */
const UNMEMOISED_DEPTH = 3;

/** One substitution in progress: `values[last]` stands for variable 0, and those before it for the next `count - 1`. */
interface Assignment {
  readonly number: number;
  readonly values: readonly Term[];
  readonly last: number;
  readonly count: number;
  /** Whether a function that lands at the head of an application is applied at once. */
  readonly reduces: boolean;
  visits: number;
}

export class Substitution {
  private readonly terms: Terms;
  private readonly shifted = new IntegerTable();
  private readonly replaced = new IntegerTable();
  private readonly occurrences = new IntegerTable();
  private readonly types = new Map<Reference, Term>();
  private readonly bodies = new Map<Reference, Term>();
  private assignments = 0;

  constructor(terms: Terms) {
    this.terms = terms;
  }

  /** Adds `amount` to the index of every loose variable from `cutoff` on. */
  shift(term: Term, amount: number, cutoff = 0): Term {
    if (amount === 0 || term.range <= cutoff) return term;
    const { terms } = this;
    if (term.kind === "variable") return terms.variable(term.index + amount);
    const known = this.shifted.get(term.id, amount, cutoff);
    if (known !== 0) return terms.all[known]!;
    const result = this.shiftParts(term, amount, cutoff);
    this.shifted.set(term.id, amount, cutoff, result.id);
    return result;
  }

  /** Removes the binders above `body`, with `values[from]` for the outermost variable and `values[to - 1]` for the innermost. */
  instantiate(body: Term, values: readonly Term[], from = 0, to = values.length): Term {
    if (from === to || body.range === 0) return body;
    this.replaced.clear();
    return this.replace(body, 0, this.assignment(values, from, to, true));
  }

  /** Whether `instantiate(body, values, from, to)` is `term`. It mostly is, and this finds so without building anything. */
  isInstance(term: Term, body: Term, values: readonly Term[], from: number, to: number, depth = UNMEMOISED_DEPTH): boolean {
    if (body.range === 0 || from === to) return term === body;
    if (body.kind === "variable" && body.index < to - from) return term === values[to - 1 - body.index];
    if (body.kind !== "application" || body.head.range > 0 || depth === 0)
      return term === this.instantiate(body, values, from, to);
    if (term.kind !== "application" || term.head !== body.head || term.operands.length !== body.operands.length) return false;
    for (let position = 0; position < body.operands.length; position++)
      if (!this.isInstance(term.operands[position]!, body.operands[position]!, values, from, to, depth - 1)) return false;
    return true;
  }

  /** `head` applied to `operands`, with the β-steps that this makes possible at once. */
  beta(head: Term, operands: readonly Term[]): Term {
    this.replaced.clear();
    return this.reduce(head, operands);
  }

  /** Whether one of the `count` variables from the index `first` on occurs in a term. */
  mentions(term: Term, first: number, count: number): boolean {
    if (term.range <= first) return false;
    if (term.kind === "variable") return term.index < first + count;
    let answer = this.occurrences.get(term.id, first, count);
    if (answer === 0) {
      this.terms.steps.spend();
      answer = somePart(term, (part, binders) => this.mentions(part, first + binders, count)) ? 1 : 2;
      this.occurrences.set(term.id, first, count, answer);
    }
    return answer === 1;
  }

  renameLevels(root: Term, image: (level: Level) => Level): Term {
    const { terms } = this;
    const renamed = new Map<Term, Term>();
    const rename = (term: Term): Term => {
      if (!term.hasLevels) return term;
      if (!renamed.has(term)) renamed.set(term, renameParts(term));
      return renamed.get(term)!;
    };
    const renameParts = (term: Term): Term => {
      terms.steps.spend();
      if (term.kind === "reference") return terms.reference(term.global, term.levels.map(image));
      if (term.kind !== "sort") return terms.map(term, rename);
      return terms.sort(renameSort(term.sort, image));
    };
    return rename(root);
  }

  /** The type of a global, in the instance that the reference gives. */
  typeOf(reference: Reference): Term {
    return this.inInstance(reference, reference.global.type, this.types);
  }

  /** What the rule δ puts for a reference, if anything. */
  bodyOf(reference: Reference): Term | undefined {
    const { global } = reference;
    return global.kind === "constant" && global.body !== undefined
      ? this.inInstance(reference, global.body, this.bodies)
      : undefined;
  }

  private inInstance(reference: Reference, generic: () => Term, known: Map<Reference, Term>): Term {
    const { levels } = reference;
    if (!known.has(reference))
      known.set(reference, levels.length === 0 ? generic() : this.renameLevels(generic(), (level) => levelIn(levels, level)));
    return known.get(reference)!;
  }

  private assignment(values: readonly Term[], from: number, to: number, reduces: boolean): Assignment {
    return { number: ++this.assignments, values, last: to - 1, count: to - from, reduces, visits: 0 };
  }

  private reduce(head: Term, operands: readonly Term[]): Term {
    let body = head;
    let taken = 0;
    for (; body.kind === "lambda" && taken < operands.length; taken++) body = body.body;
    if (taken === 0) return this.terms.apply(head, operands);
    return this.terms.apply(this.replace(body, 0, this.assignment(operands, 0, taken, false)), operands.slice(taken));
  }

  private replace(term: Term, depth: number, assignment: Assignment): Term {
    if (term.range <= depth) return term;
    const { terms } = this;
    if (term.kind === "variable") {
      const index = term.index - depth;
      if (index >= assignment.count) return terms.variable(term.index - assignment.count);
      return this.shift(assignment.values[assignment.last - index]!, depth);
    }
    const isMemoised = ++assignment.visits > UNMEMOISED_VISITS;
    const known = isMemoised ? this.replaced.get(term.id, depth, assignment.number) : 0;
    if (known !== 0) return terms.all[known]!;
    let result: Term;
    if (term.kind === "application") {
      const head = this.replace(term.head, depth, assignment);
      const operands = term.operands.slice();
      for (let position = 0; position < operands.length; position++)
        operands[position] = this.replace(operands[position]!, depth, assignment);
      // A motive that is applied here makes types equal as terms, which would otherwise be only convertible.
      const isNewRedex = assignment.reduces && head.kind === "lambda" && term.head.kind === "variable";
      result = isNewRedex ? this.reduce(head, operands) : terms.apply(head, operands);
    } else if (term.kind === "product" || term.kind === "lambda") {
      const domain = this.replace(term.domain, depth, assignment);
      result = terms.binding(term.kind, term.name, domain, this.replace(term.body, depth + 1, assignment));
    } else result = this.replaceParts(term, depth, assignment);
    if (isMemoised) {
      terms.steps.spend();
      this.replaced.set(term.id, depth, assignment.number, result.id);
    }
    return result;
  }

  /** It is apart from `replace`, since a function that holds a closure pays for that on every call. */
  private replaceParts(term: Term, depth: number, assignment: Assignment): Term {
    return this.terms.map(term, (part, binders) => this.replace(part, depth + binders, assignment));
  }

  private shiftParts(term: Term, amount: number, cutoff: number): Term {
    return this.terms.map(term, (part, binders) => this.shift(part, amount, cutoff + binders));
  }
}
