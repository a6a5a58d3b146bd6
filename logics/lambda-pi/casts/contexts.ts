/** The variables that a term of the λΠ-calculus lies under. Contexts are hash-consed, so that judgements can be remembered by them. */
import { IntegerTable } from "../../../graph/integer-table.ts";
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

export const EMPTY: Context = { id: 0, name: "", domain: NONE, outer: undefined };

export class Contexts {
  private readonly reducer: Reducer;
  private readonly all = [EMPTY];
  private readonly ids = new IntegerTable();

  constructor(reducer: Reducer) {
    this.reducer = reducer;
  }

  extend(outer: Context, name: string, domain: Term): Context {
    if (this.ids.get(outer.id, domain, 0) === 0) {
      this.ids.set(outer.id, domain, 0, this.all.length);
      this.all.push({ id: this.all.length, name: name || "x", domain, outer });
    }
    return this.all[this.ids.get(outer.id, domain, 0)]!;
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
