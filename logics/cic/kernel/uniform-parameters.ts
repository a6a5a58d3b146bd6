/**
 * A leading parameter of a fixpoint is uniform if every recursive call hands it on as it is. Such a fixpoint computes just as one
 * that lies under an abstraction of that parameter, and since Coq 8.20 the guard condition takes an inner fixpoint for that one.
 */
import type { Context } from "./context.ts";
import { bodiesOf, headOf, type Lambda, operandsOf, type Recursion, somePart, type Term, typesOf } from "./terms.ts";
import type { Typing } from "./typing.ts";

/** `fix f x y := … f x t …` as `fun x => fix f y := … f t …`; or nothing, if no parameter is uniform. */
export function withUniformParametersOutside(typing: Typing, group: Recursion, context: Context): Term | undefined {
  const { terms, substitution } = typing;
  const { names, decreasing } = group.head;
  const count = Math.min(...bodiesOf(group).map((body) => uniformIn(typing, body, names.length, Math.min(...decreasing))));
  if (count === 0) return undefined;
  const types = typesOf(group).map((type) => typing.open(type, context, count));
  if (types.some((opened) => opened.context.depth < context.depth + count)) return undefined;

  const moved = new Map<string, Term>();
  /** Beyond `depth` binders come the parameters and then the functions, and those two change places. */
  const move = (term: Term, depth: number): Term => {
    if (term.range <= depth) return term;
    const key = `${term.id} ${depth}`;
    if (!moved.has(key)) moved.set(key, moveParts(term, depth));
    return moved.get(key)!;
  };
  const moveParts = (term: Term, depth: number): Term => {
    terms.steps.spend();
    const head = headOf(term);
    const place = head.kind === "variable" ? head.index - depth : -1;
    if (place >= count && place < count + names.length) {
      const rest = operandsOf(term).slice(count);
      return terms.apply(
        terms.variable(depth + place - count),
        rest.map((operand) => move(operand, depth)),
      );
    }
    if (term.kind === "variable") return place < count ? terms.variable(term.index + names.length) : term;
    return terms.map(term, (part, binders) => move(part, depth + binders));
  };
  const bodies = bodiesOf(group).map((body) => move(leadingLambdas(body)[count - 1]!.body, 0));
  const head = terms.group(
    names,
    decreasing.map((position) => position - count),
  );
  const inner = terms.compound("fix", head, [...types.map(({ conclusion }) => conclusion), ...bodies], group.index);
  const parameters = types[group.index]!.context.since(context);
  // The abstractions that are dropped must hide no call.
  const hidesCall = (body: Term): boolean =>
    leadingLambdas(body)
      .slice(0, count)
      .some(({ domain }, at) => substitution.mentions(domain, at, names.length));
  if (bodiesOf(group).some(hidesCall)) return undefined;
  return parameters.reduceRight<Term>((body, { name, type }) => terms.binding("lambda", name, type, body), inner);
}

function leadingLambdas(body: Term): Lambda[] {
  const lambdas: Lambda[] = [];
  for (let rest = body; rest.kind === "lambda"; rest = rest.body) lambdas.push(rest);
  return lambdas;
}

/** How many of a body's own parameters, up to `most`, it gives first to each occurrence of one of the `functions` around it. */
function uniformIn({ terms, substitution }: Typing, body: Term, functions: number, most: number): number {
  let count = Math.min(most, leadingLambdas(body).length);
  const seen = new Set<string>();
  /** It says whether the search is over. */
  const visit = (term: Term, depth: number): boolean => {
    const key = `${term.id} ${depth}`;
    if (seen.has(key) || !substitution.mentions(term, depth, functions)) return false;
    seen.add(key);
    terms.steps.spend();
    const head = headOf(term);
    if (head.kind !== "variable") return somePart(term, (part, binders) => visit(part, depth + binders));
    const operands = operandsOf(term);
    if (head.index >= depth && head.index < depth + functions) {
      let same = 0;
      while (same < Math.min(count, depth) && operands[same] === terms.variable(depth - 1 - same)) same++;
      count = same;
    }
    return count === 0 || operands.some((operand) => visit(operand, depth));
  };
  visit(body, 0);
  return count;
}
