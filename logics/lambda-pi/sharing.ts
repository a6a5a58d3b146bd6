/** Auxiliary definitions for the λΠ-calculus. */
import type { Finding } from "../../graph/problem.ts";
import { share } from "../../graph/sharing.ts";
import { type Constant, constantPositions, type Declaration, type Lookup, type Theory } from "../../graph/theory.ts";
import { SymbolFinder, treeSizes } from "../../graph/traversal.ts";
import { checkTheory } from "./checker.ts";
import { unquoted } from "./identifiers.ts";
import { DEFAULT_KERNEL_OPTIONS } from "./kernel/options.ts";
import { LAMBDA_PI_ETA, LambdaPi } from "./syntax.ts";

export function withSharing(theory: Theory, mayShare: (constant: Constant) => boolean = () => true): Theory {
  const logic = new LambdaPi(theory.terms);
  return share(theory, {
    abstraction: (name, domain, body) => logic.abstraction(name, domain, body),
    // Kinds have no type.
    isDefinable: (term) => term !== logic.type,
    bindsValue: () => false,
    mayShare,
    spelling: unquoted,
  });
}

export interface SharingOptions {
  readonly sharing: boolean;
  readonly lookup: Lookup;
  readonly budget: number;
  /** Given if no target has ever seen the theory: the steps that one declaration may take `dk` or Lambdapi. */
  readonly targetBudget?: number | undefined;
  /** The target evaluates by name, so even a proof that has passed for Lambdapi may be too costly. */
  readonly byName?: boolean;
}

/** In names, as written out. Other modules are vetted against the definitions as they are, so only the largest are shared. */
const LARGEST_UNSHARED_DEFINITION = 200_000;
const LARGEST_WRITTEN = 10_000_000;

/**
 * An auxiliary constant differs from what it stands for, and `dk` and Lambdapi may unfold a tower of definitions to see through that.
 * So with a `targetBudget` the result is checked, and a proof that sharing makes too costly is written in full. The findings are
 * about `original`, which `source` may be adapted from.
 */
export function sharedForTargets(
  source: Theory,
  { sharing, lookup, budget, targetBudget, byName = false }: SharingOptions,
  original = source,
): { theory: Theory; findings: Finding[] } {
  if (targetBudget === undefined) return { theory: sharing ? withSharing(source) : source, findings: [] };
  const before = treeSizes(source.terms);
  const shared = sharing
    ? withSharing(source, ({ opaque, definiens }) => opaque || before[definiens]! > LARGEST_UNSHARED_DEFINITION)
    : source;
  const originals = new Map(
    source.declarations.flatMap((each) => (each.kind === "constant" ? [[each.name, each] as const] : [])),
  );
  const isChanged = (each: Declaration): boolean =>
    each.kind === "constant" && each.definiens !== originals.get(each.name)?.definiens;
  const options = { ...DEFAULT_KERNEL_OPTIONS, eta: source.meta === LAMBDA_PI_ETA, budget, targetBudget, byName };
  const costly = new Set(
    checkTheory(shared, lookup, options, (each) => isChanged(each) || (byName && each.kind === "constant")).findings.map(
      ({ declaration }) => declaration,
    ),
  );

  const positionOf = ({ name }: Constant): number => constantPositions(original).get(name)!;

  // From the end, so that it is known which auxiliary constants are still in use.
  const { terms } = source;
  const [sizes, finder, used] = [treeSizes(terms), new SymbolFinder(terms), new Set<number>()];
  const [declarations, findings]: [Declaration[], Finding[]] = [[], []];
  for (let position = shared.declarations.length - 1; position >= 0; position--) {
    const each = shared.declarations[position]!;
    if (each.kind !== "constant") {
      declarations.push(each);
      continue;
    }
    const isAdded = !originals.has(each.name);
    if (isAdded && !used.has(terms.symbol(source.uri, each.name))) continue;
    const written = costly.has(position) ? originals.get(each.name)! : each;
    if (isChanged(written)) for (const symbol of finder.symbolsOf([written.definiens])) used.add(symbol);
    declarations.push(written);
    if (isAdded || Math.max(sizes[written.type]!, sizes[written.definiens]!) <= LARGEST_WRITTEN) continue;
    const message = `written out, it has more than the limit of ${LARGEST_WRITTEN} names`;
    findings.push({
      declaration: positionOf(each),
      severity: "error",
      message,
      statementHolds: sizes[written.type]! <= LARGEST_WRITTEN,
    });
  }
  const theory = { ...shared, declarations: declarations.reverse() };
  const restored = new Set<Declaration | undefined>(
    [...costly].map((position) => originals.get((shared.declarations[position] as Constant).name)),
  );
  for (const finding of byName ? checkTheory(theory, lookup, options, (each) => restored.has(each)).findings : [])
    findings.push({ ...finding, declaration: positionOf(theory.declarations[finding.declaration] as Constant) });
  return { theory, findings };
}
