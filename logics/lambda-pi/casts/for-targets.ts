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
const LARGEST_RESTORED = 2_000_000;

/** The part of the target's budget below which a proof is not tried in another form. */
const CHEAP_SHARE = 1 / 8;

/** The findings are about `original`, which `source` may be adapted from. */
export function forTargets(source: Theory, options: TargetOptions, original = source): { theory: Theory; findings: Finding[] } {
  const { sharing, targetBudget, byName = false } = options;
  if (targetBudget === undefined) return { theory: sharing ? withSharing(source) : source, findings: [] };
  const sizes = treeSizes(source.terms);
  const mayShare = ({ opaque, definiens }: Constant): boolean => opaque || sizes[definiens]! > LARGEST_UNSHARED_DEFINITION;
  const shared = sharing ? withSharing(source, mayShare) : source;
  const fitter = new Fitter(shared, { ...options, targetBudget, byName });
  const faults = fitAll(fitter, source, sizes);
  const declarations = withoutUnused(source, withCastsDeclared(shared, fitter));
  const findings = [...faults].map(
    ([name, fault]): Finding => ({
      declaration: constantPositions(original).get(name)!,
      severity: "error",
      ...fault,
      isWritten: fault.statementHolds === true,
    }),
  );
  return { theory: { ...shared, declarations }, findings };
}

/** Gives the faults of the source's constants, by name. */
function fitAll(fitter: Fitter, source: Theory, sizes: Float64Array): Map<string, Fault> {
  const { declarations } = fitter;
  const finder = new SymbolFinder(source.terms);
  const faults = new Map<string, Fault>();
  const unfit = new Set<Term>();
  for (const [position, constant] of declarations.entries()) {
    if (constant.kind !== "constant") continue;
    const own = source.declarations[constantPositions(source).get(constant.name) ?? -1] as Constant | undefined;
    const needsUnfit = unfit.size > 0 && finder.symbolsOf([constant.definiens]).some((symbol) => unfit.has(symbol));
    const result =
      own === undefined
        ? needsUnfit
          ? undefined
          : fitter.fit(constant, position)
        : fitEither(fitter, needsUnfit ? own : constant, own, sizes[own.definiens]!, position);
    if (result !== undefined && "kind" in result) declarations[position] = result;
    else if (own === undefined) unfit.add(source.terms.symbol(source.uri, constant.name));
    else {
      const fault = result!;
      // The statement may need casts of its own.
      const axiom = fault.statementHolds ? fitter.fit(withoutProof(own), position) : fault;
      faults.set(own.name, { ...fault, statementHolds: "kind" in axiom });
      declarations[position] = "kind" in axiom ? axiom : gapFor(own);
    }
  }
  return faults;
}

/**
 * An auxiliary definition differs from what it stands for, and that can make a conversion costly. So a proof that is not cheap with
 * those of sharing is written in full, unless that is too large or fails too.
 */
function fitEither(fitter: Fitter, shared: Constant, full: Constant, size: number, position: number): Constant | Fault {
  if (shared.definiens === full.definiens) return fitter.fit(full, position);
  const cheap = fitter.fit(shared, position, CHEAP_SHARE);
  if ("kind" in cheap) return cheap;
  const restored = size <= LARGEST_RESTORED ? fitter.fit(full, position) : undefined;
  return restored !== undefined && "kind" in restored ? restored : fitter.fit(shared, position);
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
