/**
 * A cast for a conversion that needs the η-rule of a record where rewriting does not find it, as `C (λy. f₁ x y) (f₂ x) ≡ x` does.
 * In the cast, `C z₁ z₂` stands for the variable `x`. There the projections compute, and η for functions does the rest. The cast is
 * applied to `f₁ x` and `f₂ x`, on which the rule fires.
 */
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import { type Pairing, pairingOf } from "../kernel/pairing.ts";
import type { Context } from "./contexts.ts";
import type { Workbench } from "./workbench.ts";

/** The steps in which the target must give up on two parts, for the search to go into them. */
const REFUSAL_STEPS = 2_000_000;
const MOST_SPLITS = 32;

/** A variable of the context whose values, or whose results, are records with this constructor. */
interface Culprit {
  readonly index: number;
  readonly builder: Term;
}

/** A closed function that ends in `λh : A. (λy : B. y) h`, with what it is applied to before `h`. */
export interface Split {
  readonly definition: Term;
  readonly operands: readonly Term[];
}

/** Splits one variable after another, as long as the target would give up on a record. */
export function splitting(bench: Workbench, found: Term, expected: Term, context: Context): Split | undefined {
  if (!bench.costs.isRefused(found, expected)) return undefined;
  const { closed, variables } = bench.contexts.close(bench.identity(found, expected), context);
  let split: Split = { definition: closed, operands: variables };
  for (let count = 0; count < MOST_SPLITS; count++) {
    const next = splitOnce(bench, split);
    if (next === undefined) break;
    split = next;
  }
  return split.definition === closed ? undefined : split;
}

function splitOnce(bench: Workbench, { definition, operands }: Split): Split | undefined {
  const { terms, reducer } = bench;
  const { substitution } = reducer;
  const binders: Term[] = [];
  let identity = definition;
  for (; binders.length < operands.length; identity = terms.body(identity)) binders.push(identity);
  const expected = substitution.shift(terms.domain(terms.operator(terms.body(identity))), -1);
  const culprit = culpritIn(bench, terms.domain(identity), expected, 0);
  if (culprit === undefined) return undefined;
  const position = operands.length - 1 - culprit.index;
  const inner = withFields(bench, binders[position]!, culprit.builder);
  const record = recordOf(
    bench,
    substitution.instantiate(terms.domain(binders[position]!), operands, 0, position),
    culprit.builder,
  );
  if (inner === undefined || record === undefined) return undefined;
  const value = record.variables.reduce(
    (applied, variable) =>
      bench.logic.isAbstraction(applied)
        ? substitution.instantiate(terms.body(applied), [variable])
        : terms.application(applied, variable),
    substitution.shift(operands[position]!, record.binders.length),
  );
  const fields = record.pairing.projections.map((projection) =>
    record.bind("abstraction", terms.apply(projection, [...record.parameters, value])),
  );
  return {
    definition: binders
      .slice(0, position)
      .reduceRight((body, each) => terms.binding(terms.labelOf(each), terms.domain(each), body), inner),
    operands: operands.toSpliced(position, 1, ...fields),
  };
}

/** Follows the target down to a record that it cannot tell from a stuck term, and gives the variable that this is stuck on. */
function culpritIn(bench: Workbench, first: Term, second: Term, depth: number): Culprit | undefined {
  const { terms, logic, reducer, costs } = bench;
  if (Number.isFinite(costs.of(first, second, REFUSAL_STEPS)) || !costs.isRefused(first, second)) return undefined;
  const left = bench.weakHead(first);
  const right = bench.weakHead(second);
  if (terms.shape(left) === BINDING || terms.shape(right) === BINDING) {
    const opened = (term: Term): Term =>
      terms.shape(term) === BINDING
        ? terms.body(term)
        : terms.application(reducer.substitution.shift(term, 1), terms.variable(0));
    const inDomains =
      logic.isProduct(left) && logic.isProduct(right)
        ? culpritIn(bench, terms.domain(left), terms.domain(right), depth)
        : undefined;
    return inDomains ?? culpritIn(bench, opened(left), opened(right), depth + 1);
  }
  if (terms.head(left) !== terms.head(right)) {
    const isLeftBuilt = pairingOf(reducer, terms.head(left)) !== undefined;
    return stuckOn(bench, isLeftBuilt ? right : left, terms.head(isLeftBuilt ? left : right), depth);
  }
  const others = terms.arguments(right);
  for (const [at, operand] of terms.arguments(left).entries()) {
    const culprit = others[at] && culpritIn(bench, operand, others[at], depth);
    if (culprit) return culprit;
  }
  return undefined;
}

/** The variable under the projections of a weak head normal form, which is a record that `builder` makes. */
function stuckOn(bench: Workbench, term: Term, builder: Term, depth: number): Culprit | undefined {
  const { terms, reducer } = bench;
  const head = terms.head(term);
  if (terms.shape(head) === VARIABLE)
    return terms.variableIndex(head) < depth ? undefined : { index: terms.variableIndex(head) - depth, builder };
  if (terms.shape(head) !== SYMBOL) return undefined;
  const [rule] = reducer.rulesOf(reducer.signature.entry(head));
  const matched = rule?.patterns.at(-1)?.head ?? NONE;
  const subject = rule && terms.arguments(term)[rule.arity - 1];
  const isProjection = matched !== NONE && pairingOf(reducer, matched)?.projections.includes(head);
  return isProjection && subject ? stuckOn(bench, bench.weakHead(subject), matched, depth) : undefined;
}

/** A type `Πy…. I p…`, where `I` is a record. */
interface RecordType {
  readonly pairing: Pairing;
  readonly binders: readonly Term[];
  /** These lie under the binders. */
  readonly variables: readonly Term[];
  readonly parameters: readonly Term[];
  bind(kind: "product" | "abstraction", body: Term): Term;
}

function recordOf(bench: Workbench, type: Term, builder: Term): RecordType | undefined {
  const { terms, logic, reducer } = bench;
  const pairing = pairingOf(reducer, builder);
  if (pairing === undefined || pairing.projections.includes(NONE)) return undefined;
  const binders: Term[] = [];
  let end = bench.weakHead(type);
  for (; logic.isProduct(end); end = bench.weakHead(terms.body(end))) binders.push(end);
  let conclusion = bench.typeOfHead(builder);
  while (logic.isProduct(conclusion)) conclusion = terms.body(conclusion);
  const count = pairing.parameters + pairing.projections.length;
  const parameters = new Array<Term>(pairing.parameters).fill(NONE);
  const match = (pattern: Term, term: Term): void => {
    if (terms.shape(pattern) === VARIABLE) parameters[count - 1 - terms.variableIndex(pattern)] = term;
    else if (terms.head(bench.weakHead(term)) === terms.head(pattern))
      for (const [at, operand] of terms.arguments(bench.weakHead(term)).entries()) match(terms.arguments(pattern)[at]!, operand);
  };
  match(conclusion, end);
  if (parameters.includes(NONE)) return undefined;
  return {
    pairing,
    binders,
    variables: binders.map((_, at) => terms.variable(binders.length - 1 - at)),
    parameters,
    bind: (kind, body) =>
      binders.reduceRight((inner, each) => logic[kind](terms.boundName(each) || "y", terms.domain(each), inner), body),
  };
}

/** `λx : Πy…. I p…. t` becomes `λz₁ … zₙ. t[x := λy…. C p… (z₁ y…) … (zₙ y…)]`. */
function withFields(bench: Workbench, abstraction: Term, builder: Term): Term | undefined {
  const { terms, logic, reducer } = bench;
  const { substitution } = reducer;
  const under = (count: number): Term | undefined => {
    const record = recordOf(bench, substitution.shift(terms.domain(abstraction), count), builder);
    if (record === undefined) return undefined;
    const fields = Array.from({ length: count }, (_, at) =>
      terms.apply(terms.variable(record.binders.length + count - 1 - at), record.variables),
    );
    const operands = [...record.parameters, ...fields];
    if (count === record.pairing.projections.length)
      return substitution.instantiate(substitution.shift(terms.body(abstraction), count, 1), [
        record.bind("abstraction", terms.apply(builder, operands)),
      ]);
    const rest = operands.reduce(
      (type, operand) => substitution.instantiate(terms.body(type), [operand]),
      bench.typeOfHead(builder),
    );
    const body = under(count + 1);
    return body && logic.abstraction("z", record.bind("product", terms.domain(rest)), body);
  };
  return under(0);
}
