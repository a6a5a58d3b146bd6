/** The variables that a term of the λΠ-calculus lies under. Judgements are remembered by the id of their context. */
import { Contexts as ContextIds, EMPTY_CONTEXT } from "../../../graph/contexts.ts";
import { NONE, type Term } from "../../../graph/terms.ts";
import { looseVariables, renameVariables } from "../../../graph/traversal.ts";
import type { Reducer } from "../kernel/reduction.ts";

export interface Context {
  readonly id: number;
  /** The innermost variable. Its type lies in `outer`. */
  readonly name: string;
  readonly domain: Term;
  readonly outer: Context | undefined;
}

export const EMPTY: Context = { id: EMPTY_CONTEXT, name: "", domain: NONE, outer: undefined };

export class Contexts {
  private readonly reducer: Reducer;
  private readonly ids: ContextIds;

  constructor(reducer: Reducer) {
    this.reducer = reducer;
    this.ids = new ContextIds(reducer.terms);
  }

  extend(outer: Context, name: string, domain: Term): Context {
    return { id: this.ids.extend(outer.id, domain), name: name || "x", domain, outer };
  }

  /** The same variables, under the id of all the contexts that two terms cannot tell from this one. */
  seenFrom(context: Context, term: Term, other: Term): Context {
    const id = this.ids.visibleTo(context.id, term, other);
    return id === EMPTY_CONTEXT ? EMPTY : { ...context, id };
  }

  /** The context in which a variable is the innermost. */
  at(context: Context, index: number): Context {
    let found = context;
    for (let left = index; left > 0; left--) found = found.outer!;
    return found;
  }

  typeOf(context: Context, index: number): Term {
    return this.reducer.substitution.shift(this.at(context, index).domain, index + 1);
  }

  /** The names of all the variables, the outermost first. */
  namesOf(context: Context): string[] {
    const names: string[] = [];
    for (let rest = context; rest.outer !== undefined; rest = rest.outer) names.push(rest.name);
    return names.reverse();
  }

  /** A closed function, and the variables that it must be applied to in order to give `open`. */
  close(open: Term, context: Context): { closed: Term; variables: Term[] } {
    const { terms, logic } = this.reducer;
    const needed = looseVariables(terms, open);
    for (const index of needed) for (const other of looseVariables(terms, this.typeOf(context, index))) needed.add(other);
    const indices = [...needed].sort((left, right) => right - left);
    const positions = new Map(indices.map((index, position) => [index, position]));
    const under = (count: number, term: Term): Term => renameVariables(terms, term, (index) => count - 1 - positions.get(index)!);
    const closed = indices.reduceRight<Term>(
      (body, index, position) =>
        logic.abstraction(this.at(context, index).name, under(position, this.typeOf(context, index)), body),
      under(indices.length, open),
    );
    return { closed, variables: indices.map((index) => terms.variable(index)) };
  }
}
