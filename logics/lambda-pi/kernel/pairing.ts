/**
 * The η-rule of a record has the shape `C p… (f₁ p… x) … (fₙ p… x) ↪ x`. Rewriting finds too little with it, since it does not fire
 * on a field such as `λy. f₁ p… x y`. Read from right to left, it says that any value of the record is a `C` of its fields.
 */
import { NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import type { CompiledRule, Pattern } from "./patterns.ts";
import type { Reducer } from "./reduction.ts";

export interface Pairing {
  readonly parameters: number;
  /** The projection of each field, or `NONE` where the rule takes any term. */
  readonly projections: readonly Term[];
}

const pairings = new WeakMap<CompiledRule, Pairing | undefined>();

/** What the η-rule of a constructor says, if the symbol has one. */
export function pairingOf(reducer: Reducer, symbol: Term): Pairing | undefined {
  if (reducer.terms.shape(symbol) !== SYMBOL) return undefined;
  const [rule, other] = reducer.rulesOf(reducer.signature.entry(symbol));
  if (rule === undefined || other !== undefined) return undefined;
  if (!pairings.has(rule)) pairings.set(rule, readPairing(reducer, rule));
  return pairings.get(rule);
}

/** If `record` is `C p… a₁ … aₙ`, this is `C p… (f₁ p… value) … (fₙ p… value)`, which rewrites to `value`; and otherwise `NONE`. */
export function asPairLike(reducer: Reducer, record: Term, value: Term): Term {
  const { terms } = reducer;
  const pairing = pairingOf(reducer, terms.head(record));
  const operands = terms.arguments(record);
  if (pairing === undefined || operands.length !== pairing.parameters + pairing.projections.length) return NONE;
  const parameters = operands.slice(0, pairing.parameters);
  const fields = pairing.projections.map((projection, field) =>
    projection === NONE ? operands[pairing.parameters + field]! : terms.apply(projection, [...parameters, value]),
  );
  return terms.apply(terms.head(record), [...parameters, ...fields]);
}

function readPairing({ terms }: Reducer, rule: CompiledRule): Pairing | undefined {
  const first = rule.patterns.find(({ kind }) => kind === "rigid");
  if (first === undefined || terms.shape(rule.right) !== VARIABLE || rule.guards.length > 0) return undefined;
  const slotOf = ({ kind, occurrence }: Pattern): number => (kind === "variable" ? rule.occurrences[occurrence]!.slot : -1);
  const parameters = first.parts.length - 1;
  const wanted = [...rule.patterns.slice(0, parameters).map(slotOf), rule.variables - 1 - terms.variableIndex(rule.right)];
  const isProjection = ({ kind, parts }: Pattern): boolean => kind === "rigid" && `${parts.map(slotOf)}` === `${wanted}`;
  const isWildcard = (pattern: Pattern): boolean => rule.occurrences.filter(({ slot }) => slot === slotOf(pattern)).length === 1;
  const fields = rule.patterns.slice(parameters);
  const isPairing =
    parameters >= 0 &&
    !wanted.includes(-1) &&
    new Set(wanted).size === wanted.length &&
    fields.every((field) => isProjection(field) || isWildcard(field));
  return isPairing ? { parameters, projections: fields.map(({ head }) => head) } : undefined;
}
