/**
 * Matching modulo associativity, commutativity and a neutral element, by backtracking. Rigid operands are placed first, since they
 * bind variables; what is left of each sum is then shared out among its variables.
 */
import { NONE, type Term } from "../../../graph/terms.ts";
import { solve } from "./matching.ts";
import type { CompiledRule, Occurrence, Pattern } from "./patterns.ts";
import type { Reducer } from "./reduction.ts";

/** A sum whose rigid operands are placed: the variables must make up `operands`. */
interface Sum {
  readonly operator: Term;
  readonly variables: readonly Occurrence[];
  readonly operands: readonly Term[];
}

/** The rest of the search. */
type Continuation = (sums: readonly Sum[]) => boolean;

/** The value of each slot of the rule, or `undefined` if the terms do not match its patterns. */
export function matchModuloAc(reducer: Reducer, rule: CompiledRule, subjects: readonly (Term | Term[])[]): Term[] | undefined {
  const search = new Search(reducer, rule);
  const finish: Continuation = (sums) => search.shareOut(sums);
  const [first] = subjects;
  const found = Array.isArray(first)
    ? search.sum(rule.patterns[0]!, first, [], finish)
    : search.all(rule.patterns, subjects as Term[], 0, [], finish);
  return found ? search.values : undefined;
}

/** `terms` without one that is convertible with `term`, or `undefined` if there is none. */
export function without(reducer: Reducer, terms: readonly Term[], term: Term): Term[] | undefined {
  let index = terms.indexOf(term);
  if (index < 0) index = terms.findIndex((other) => reducer.convertible(other, term));
  return index < 0 ? undefined : terms.toSpliced(index, 1);
}

class Search {
  readonly values: Term[];
  private readonly reducer: Reducer;
  private readonly rule: CompiledRule;

  constructor(reducer: Reducer, rule: CompiledRule) {
    this.reducer = reducer;
    this.rule = rule;
    this.values = new Array(rule.variables + rule.guards.length).fill(NONE);
  }

  all(patterns: readonly Pattern[], terms: readonly Term[], index: number, sums: readonly Sum[], next: Continuation): boolean {
    if (index === patterns.length) return next(sums);
    return this.one(patterns[index]!, terms[index]!, sums, (more) => this.all(patterns, terms, index + 1, more, next));
  }

  sum(pattern: Pattern, operands: readonly Term[], sums: readonly Sum[], next: Continuation): boolean {
    const rigid = pattern.parts.filter(({ kind }) => kind !== "variable");
    const variables = pattern.parts.flatMap((part) =>
      part.kind === "variable" ? [this.rule.occurrences[part.occurrence]!] : [],
    );
    if (!this.reducer.strategy.triesSum(this.rule, pattern, operands.length)) return false;
    const place = (index: number, left: readonly Term[], open: readonly Sum[]): boolean => {
      if (index === rigid.length) {
        return variables.length === 0
          ? left.length === 0 && next(open)
          : next([...open, { operator: pattern.head, variables, operands: left }]);
      }
      return left.some(
        (operand, at) =>
          left.indexOf(operand) === at &&
          this.one(rigid[index]!, operand, open, (more) => place(index + 1, left.toSpliced(at, 1), more)),
      );
    };
    return place(0, operands, sums);
  }

  shareOut(sums: readonly Sum[]): boolean {
    const { reducer, values } = this;
    reducer.spend();
    const isBound = ({ slot }: Occurrence): boolean => values[slot] !== NONE;
    const sum = sums.find(({ variables }) => variables.length === 0 || variables.some(isBound)) ?? sums[0];
    if (sum === undefined) return true;
    const others = sums.filter((other) => other !== sum);
    const { operator, variables, operands } = sum;
    if (variables.length === 0) return operands.length === 0 && this.shareOut(others);

    const bound = variables.find(isBound);
    if (bound !== undefined) {
      let left: readonly Term[] | undefined = operands;
      for (const operand of reducer.operands(operator, this.instance(bound))) left = left && without(reducer, left, operand);
      const rest = variables.filter((other) => other !== bound);
      return left !== undefined && this.shareOut([{ operator, variables: rest, operands: left }, ...others]);
    }

    const count = ({ slot }: Occurrence): number => variables.filter((other) => other.slot === slot).length;
    const variable = variables.reduce((most, other) => (count(other) > count(most) ? other : most));
    const neutral = reducer.signature.entry(operator).neutral;
    const take = (share: readonly Term[]): boolean =>
      (share.length > 0 || neutral !== NONE) && this.bind(variable, reducer.sum(operator, share), () => this.shareOut(sums));
    if (variables.length === 1) return take(operands);
    const pool = variable.parameters.length === 0 ? this.repeated(operands, count(variable)) : operands;
    for (let size = 1; size <= pool.length; size++) if (someSubset(pool, size, 0, [], take)) return true;
    return take([]);
  }

  private one(pattern: Pattern, term: Term, sums: readonly Sum[], next: Continuation): boolean {
    const { reducer } = this;
    const { terms } = reducer;
    reducer.spend();
    if (pattern.kind === "variable") return this.bind(this.rule.occurrences[pattern.occurrence]!, term, () => next(sums));
    if (pattern.kind === "ac") return this.sum(pattern, reducer.operands(pattern.head, term), sums, next);
    const normal = reducer.weakHeadNormalForm(term);
    if (pattern.kind === "abstraction") {
      return reducer.logic.isAbstraction(normal) && this.one(pattern.parts[0]!, terms.body(normal), sums, next);
    }
    if (terms.head(normal) !== pattern.head) return false;
    const operands = terms.arguments(normal);
    return operands.length === pattern.parts.length && this.all(pattern.parts, operands, 0, sums, next);
  }

  private bind(occurrence: Occurrence, term: Term, next: () => boolean): boolean {
    const { reducer, values } = this;
    reducer.spend();
    const value = solve(reducer, occurrence, term);
    if (value === NONE) return false;
    if (values[occurrence.slot] !== NONE) return reducer.convertible(values[occurrence.slot]!, value) && next();
    values[occurrence.slot] = value;
    if (next()) return true;
    values[occurrence.slot] = NONE;
    return false;
  }

  /** A bound variable's value as it stands at one of its occurrences. */
  private instance({ slot, depth, parameters }: Occurrence): Term {
    const { terms, substitution } = this.reducer;
    return terms.apply(
      substitution.shift(this.values[slot]!, depth),
      parameters.map((index) => terms.variable(index)),
    );
  }

  /** One operand for each `times` copies of it: all that a variable with as many occurrences can hold. */
  private repeated(operands: readonly Term[], times: number): Term[] {
    const pool: Term[] = [];
    for (let left = operands; left.length > 0; ) {
      const first = left[0]!;
      let rest: readonly Term[] | undefined = left.slice(1);
      for (let copies = 1; copies < times; copies++) rest = rest && without(this.reducer, rest, first);
      if (rest !== undefined) pool.push(first);
      left = rest ?? left.slice(1);
    }
    return pool;
  }
}

function someSubset(
  pool: readonly Term[],
  size: number,
  from: number,
  chosen: readonly Term[],
  test: (subset: readonly Term[]) => boolean,
): boolean {
  if (chosen.length === size) return test(chosen);
  for (let index = from; index + size - chosen.length <= pool.length; index++) {
    if (pool.indexOf(pool[index]!, from) === index && someSubset(pool, size, index + 1, [...chosen, pool[index]!], test))
      return true;
  }
  return false;
}
