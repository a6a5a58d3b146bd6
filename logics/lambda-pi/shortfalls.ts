/**
 * Words the failure of a translation whose source has passed a kernel of its own. The fault is then the encoding's, and not the
 * proof's. The two terms that do not convert are followed down to where they clash, and what stands there tells what is lacking.
 */
import { APPLICATION, BINDING, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Theory } from "../../graph/theory.ts";
import type { Reducer } from "./kernel/reduction.ts";
import type { Rejection } from "./kernel/rejection.ts";
import { show, withTerms } from "./messages.ts";
import { hasTrait, LACKS, type Lacking, VOUCHED } from "./syntax.ts";

/** The steps that may go into finding the clash. */
const SEARCH_STEPS = 2_000_000;

/** What the encoding of a theory lacks, if a kernel vouches for the theory's source. */
export function vouchingOf({ terms, declarations }: Theory): Lacking | undefined {
  for (const each of declarations) {
    const value = each.kind === "constant" ? attributeOf(each, VOUCHED) : undefined;
    if (value !== undefined) return JSON.parse(terms.literalValue(value)) as Lacking;
  }
  return undefined;
}

/**
 * What has been checked: a declaration as the stage has made it; a rule; or a declaration that has passed that check, and fails now
 * that the target has lost some definitions.
 */
export type Subject = "declaration" | "rule" | "bereft";

/** `undefined` if the rejection is not for want of a conversion. */
export function explainShortfall(
  reducer: Reducer,
  home: Theory,
  { reason, scope }: Rejection,
  subject: Subject,
): string | undefined {
  const lacking = vouchingOf(home);
  const isMismatch = reason.kind === "mismatch" || reason.kind === "wrong-domain";
  const isNoProduct = reason.kind === "not-a-function" || reason.kind === "unexpected-abstraction";
  if (lacking === undefined || !(isMismatch || isNoProduct)) return undefined;
  const rows = [
    ...("expected" in reason ? [["expected", reason.expected] as const] : []),
    ...("found" in reason ? [["found", reason.found] as const] : []),
  ];
  if (subject === "rule")
    return withTerms(reducer.logic, home, scope, "the target cannot tell that the rule for a match on it keeps types", rows);
  const [first, second = NONE] = rows.map(([, term]) => term);
  reducer.begin();
  const cause = reducer.within(SEARCH_STEPS, () => {
    const clash = clashOf(reducer, first!, second);
    return (
      lostDefinitionIn(reducer, home, clash) ?? (subject === "bereft" ? undefined : featureIn(reducer, home, clash, lacking))
    );
  });
  const unnamed =
    subject === "bereft" ? "it needs a definition that is written as an axiom" : "it needs a conversion that the target lacks";
  return withTerms(reducer.logic, home, scope, cause ?? unnamed, rows);
}

/** The innermost parts of two terms that are not convertible. With one term, it is the weak head normal form. */
function clashOf(reducer: Reducer, first: Term, second: Term): Term[] {
  const { terms, logic } = reducer;
  const left = reducer.weakHeadNormalForm(first);
  if (second === NONE) return [left];
  const right = reducer.weakHeadNormalForm(second);
  const opened = (term: Term): Term =>
    logic.isAbstraction(term) ? terms.body(term) : terms.application(reducer.substitution.shift(term, 1), terms.variable(0));
  if (logic.isAbstraction(left) || logic.isAbstraction(right)) return clashOf(reducer, opened(left), opened(right));
  const isProduct = terms.shape(left) === BINDING && terms.shape(right) === BINDING;
  const partsOf = (term: Term): Term[] => (isProduct ? [terms.domain(term), terms.body(term)] : terms.arguments(term));
  const others = partsOf(right);
  const isAlike = isProduct || (terms.head(left) === terms.head(right) && partsOf(left).length === others.length);
  const at = isAlike ? partsOf(left).findIndex((part, index) => !reducer.convertible(part, others[index]!)) : -1;
  return at < 0 ? [left, right] : clashOf(reducer, partsOf(left)[at]!, others[at]!);
}

function lostDefinitionIn(reducer: Reducer, home: Theory, clash: readonly Term[]): string | undefined {
  const hasLostBody = (symbol: Term): boolean => {
    const entry = reducer.signature.entry(symbol);
    const isImage = attributeOf(entry.constant, VOUCHED) !== undefined && attributeOf(entry.constant, LACKS) === undefined;
    return isImage && hasTrait(entry.constant, "definable") && reducer.rulesOf(entry).length === 0;
  };
  const lost = clash.flatMap((term) => blockers(reducer, term)).find(hasLostBody);
  return lost && `it needs the definition of ${show(reducer.logic, home, lost)}, which is written as an axiom`;
}

function featureIn(reducer: Reducer, home: Theory, clash: readonly Term[], { general, bySymbol = {} }: Lacking): string {
  const { terms, logic, signature } = reducer;
  const nameOf = (term: Term): string =>
    terms.shape(terms.head(term)) === SYMBOL
      ? show(logic, home, terms.head(term))
      : logic.isProduct(term)
        ? "a product"
        : "a variable";
  for (const symbol of clash.flatMap((term) => blockers(reducer, term))) {
    const entry = signature.entry(symbol);
    const feature = attributeOf(entry.constant, LACKS);
    if (feature !== undefined)
      return `it needs ${terms.literalValue(entry.copy(feature))}, which the target lacks: ${nameOf(symbol)}`;
    const { name } = entry.constant;
    const isImage = attributeOf(entry.constant, VOUCHED) !== undefined;
    if (!isImage && Object.hasOwn(bySymbol, name)) return `it needs ${bySymbol[name]}, which the target lacks`;
  }
  if (general !== undefined) return `it needs ${general}, which the target lacks`;
  const need = clash.length === 1 ? `${nameOf(clash[0]!)} to be a product` : clash.map(nameOf).join(" to convert with ");
  return `it needs ${need}, which the target lacks`;
}

/** The head of a weak head normal form; and if that has rules, the symbols on which these are stuck. */
function blockers(reducer: Reducer, term: Term): Term[] {
  const { terms } = reducer;
  const head = terms.head(term);
  if (terms.shape(head) !== SYMBOL) return [];
  const operands = terms.shape(term) === APPLICATION ? terms.arguments(term) : [];
  const rules = reducer.rulesOf(reducer.signature.entry(head));
  const examined = operands.filter((_, at) => rules.some(({ patterns }) => patterns[at]?.kind === "rigid"));
  return [head, ...examined.flatMap((operand) => blockers(reducer, reducer.weakHeadNormalForm(operand)))];
}
