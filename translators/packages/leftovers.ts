/** What a package leaves open, in the words of `opentheory info`: unsatisfied assumptions, and ungrounded external symbols. */
import type { Term } from "../../graph/terms.ts";
import { standardAxioms } from "../../logics/hol/axioms.ts";
import { Development } from "../../logics/hol/development.ts";
import { PRIMITIVES, shapeOf } from "./shapes.ts";

/** An assumption or an external symbol of an article that nothing is bound to. */
export interface Leftover {
  /** Its name in the article. */
  readonly name: string;
  /** The same for all that the tool counts as one: a symbol's key, or what `identityOf` gives for an assumption. */
  readonly identity: string;
}

/** One use of an article, with what it leaves open. */
export interface Part {
  readonly assumptions: readonly Leftover[];
  readonly symbols: readonly Leftover[];
  /** The keys of the symbols that it defines. */
  readonly defines: readonly string[];
  warn(name: string, message: string): void;
}

/** `keys` are those of the symbols of a sequent with that shape. */
export function identityOf(shape: string, keys: readonly string[]): string {
  return JSON.stringify([shape, keys]);
}

let standard: ReadonlySet<string> | undefined;

function isStandardAxiom({ identity }: Leftover): boolean {
  if (standard === undefined) {
    const { kernel } = new Development();
    const keys = new Map([...PRIMITIVES].map(([key, { name }]) => [kernel.hol.own(name), key]));
    const keyOf = (symbol: Term): string => keys.get(symbol)!;
    const identities = standardAxioms(kernel).map((conclusion) => {
      const { shape, symbols } = shapeOf(kernel.terms, { hypotheses: [], conclusion }, keyOf);
      return identityOf(shape, symbols.map(keyOf));
    });
    standard = new Set(identities);
  }
  return standard.has(identity);
}

export function countOf(leftovers: readonly Leftover[]): number {
  return new Set(leftovers.map(({ identity }) => identity)).size;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Warns of each leftover of the package `name`, other than OpenTheory's three axioms. If packages that it requires are `absent`, we
 * cannot tell which leftovers they would settle, and one warning stands for all.
 */
export function warnOfLeftovers(name: string, parts: readonly Part[], absent: readonly string[]): void {
  const unsatisfied = (part: Part): Leftover[] => part.assumptions.filter((each) => !isStandardAxiom(each));
  if (absent.length > 0) {
    const first = parts.find((part) => unsatisfied(part).length + part.symbols.length > 0);
    const assumptions = counted(countOf(parts.flatMap(unsatisfied)), "assumption");
    const symbols = counted(countOf(parts.flatMap((part) => part.symbols)), "external symbol");
    first?.warn(
      (unsatisfied(first)[0] ?? first.symbols[0])!.name,
      `the package ${name} leaves ${assumptions} and ${symbols} open, this among them. ` +
        `It requires ${absent.join(", ")}, which is not at hand; give that as an input or with -I`,
    );
    return;
  }
  const defined = new Set(parts.flatMap(({ defines }) => defines));
  for (const part of parts) {
    for (const { name: symbol, identity: key } of part.symbols) {
      const cause = defined.has(key)
        ? `the package ${name} defines one of this name, but the block does not import that`
        : `neither the package ${name} nor its requirements define it`;
      part.warn(symbol, `ungrounded external ${key.replace(/^type /, "type operator ")}: ${cause}`);
    }
    for (const assumption of unsatisfied(part))
      part.warn(
        assumption.name,
        `unsatisfied assumption: neither the blocks that it imports nor the requirements of ${name} prove it`,
      );
  }
}
