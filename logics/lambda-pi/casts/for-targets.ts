/**
 * A theory as `dk` and Lambdapi are given it. Its large repeated subterms are shared. If a stage has made it, no target has ever seen
 * it, and it is made fit for one: it gets casts, and what the target would still not finish is reported.
 */
import type { Finding } from "../../../graph/problem.ts";
import { NONE, type Term } from "../../../graph/terms.ts";
import { type Constant, constantPositions, type Declaration, gapFor, type Lookup, type Theory } from "../../../graph/theory.ts";
import { replacer, SymbolFinder, treeSizes } from "../../../graph/traversal.ts";
import { withSharing } from "../sharing.ts";
import { trait, withoutProof } from "../syntax.ts";
import { type Fault, Fitter } from "./fitting.ts";

export interface TargetOptions {
  readonly sharing: boolean;
  readonly lookup: Lookup;
  readonly budget: number;
  /** Given if no target has ever seen the theory: the steps that one declaration may take `dk` or Lambdapi. */
  readonly targetBudget?: number | undefined;
  /** The target evaluates by name. */
  readonly byName?: boolean;
}

/** In names, as written out. Other modules are fitted to the definitions as they are, so only the largest are shared. */
const LARGEST_UNSHARED_DEFINITION = 200_000;
const LARGEST_WRITTEN = 10_000_000;

/** The findings are about `original`, which `source` may be adapted from. */
export function forTargets(source: Theory, options: TargetOptions, original = source): { theory: Theory; findings: Finding[] } {
  const { sharing, targetBudget, byName = false } = options;
  if (targetBudget === undefined) return { theory: sharing ? withSharing(source) : source, findings: [] };
  const sizes = treeSizes(source.terms);
  const mayShare = ({ opaque, definiens }: Constant): boolean => opaque || sizes[definiens]! > LARGEST_UNSHARED_DEFINITION;
  const shared = sharing ? withSharing(source, mayShare) : source;
  const fitter = new Fitter(shared, { ...options, targetBudget, byName });
  const faults = fitAll(fitter, source);
  const declarations = withoutUnused(source, withCastsDeclared(shared, fitter));
  const faultsOfSize = tooLarge(source, declarations);
  const findings = [...faultsOfSize, ...faults].map(
    ([name, fault]): Finding => ({ declaration: constantPositions(original).get(name)!, severity: "error", ...fault }),
  );
  return { theory: { ...shared, declarations }, findings };
}

/** A proof that fails with its auxiliary definitions is tried in full. Gives the faults of the source's constants, by name. */
function fitAll(fitter: Fitter, source: Theory): Map<string, Fault> {
  const { declarations } = fitter;
  const finder = new SymbolFinder(source.terms);
  const faults = new Map<string, Fault>();
  const unfit = new Set<Term>();
  for (const [position, constant] of declarations.entries()) {
    if (constant.kind !== "constant") continue;
    const own = source.declarations[constantPositions(source).get(constant.name) ?? -1] as Constant | undefined;
    const needsUnfit = unfit.size > 0 && finder.symbolsOf([constant.definiens]).some((symbol) => unfit.has(symbol));
    let result = needsUnfit ? undefined : fitter.fit(constant, position);
    const isWorthRetry = result === undefined || ("message" in result && own?.definiens !== constant.definiens);
    if (own !== undefined && isWorthRetry) result = fitter.fit(own, position);
    if (result !== undefined && "kind" in result) declarations[position] = result;
    else if (own === undefined) unfit.add(source.terms.symbol(source.uri, constant.name));
    else {
      faults.set(own.name, result!);
      declarations[position] = result!.statementHolds ? withoutProof(own) : gapFor(own);
    }
  }
  return faults;
}

/** Each cast becomes an auxiliary definition, under the name of the first declaration that has it. */
function withCastsDeclared(theory: Theory, { declarations, auxiliaries, changed }: Fitter): Declaration[] {
  if (auxiliaries.size === 0) return declarations;
  const { terms, uri } = theory;
  const taken = new Set(constantPositions(theory).keys());
  const result: Declaration[] = [];
  let owner = "";
  let owned = 0;
  const declare = (cast: Term): Term => {
    const definiens = terms.binding(terms.labelOf(cast), named(terms.domain(cast)), named(terms.body(cast)));
    while (taken.has(`${owner}!cast${++owned}`));
    const name = `${owner}!cast${owned}`;
    result.push({ kind: "constant", name, type: NONE, definiens, opaque: false, attributes: [trait("auxiliary")] });
    return terms.symbol(uri, name);
  };
  const named = replacer(terms, (term) => (auxiliaries.has(term) ? declare(term) : undefined));
  for (const each of declarations) {
    if (each.kind !== "constant" || !changed.has(each)) {
      result.push(each);
      continue;
    }
    owner = each.name;
    owned = 0;
    const withNames = { ...each, type: named(each.type), definiens: named(each.definiens) };
    result.push(withNames);
  }
  return result;
}

/** Leaves out the auxiliary definitions that no constant of the source has kept. */
function withoutUnused(source: Theory, declarations: readonly Declaration[]): Declaration[] {
  const { terms, uri } = source;
  const finder = new SymbolFinder(terms);
  const used = new Set<Term>();
  const kept: Declaration[] = [];
  for (const each of declarations.toReversed()) {
    const isAdded = each.kind === "constant" && !constantPositions(source).has(each.name);
    if (isAdded && !used.has(terms.symbol(uri, each.name))) continue;
    if (each.kind === "constant") for (const symbol of finder.symbolsOf([each.type, each.definiens])) used.add(symbol);
    kept.push(each);
  }
  return kept.reverse();
}

function tooLarge(source: Theory, declarations: readonly Declaration[]): [string, Fault][] {
  const sizes = treeSizes(source.terms);
  const message = `written out, it has more than the limit of ${LARGEST_WRITTEN} names`;
  return declarations.flatMap((each): [string, Fault][] => {
    if (each.kind !== "constant" || !constantPositions(source).has(each.name)) return [];
    const statementHolds = sizes[each.type]! <= LARGEST_WRITTEN;
    return statementHolds && sizes[each.definiens]! <= LARGEST_WRITTEN ? [] : [[each.name, { message, statementHolds }]];
  });
}
