/** The symbols of MMT's own LF. */
import type { OpenMath } from "../../graph/openmath.ts";
import type { Term } from "../../graph/terms.ts";
import { SYMBOL } from "../../graph/terms.ts";
import { URTHEORIES } from "../../graph/uri.ts";

/** The name of a symbol of LF, or nothing. */
export function lfName(math: OpenMath, term: Term): string {
  const bare = math.bare(term);
  const symbol = math.terms.shape(bare) === SYMBOL ? math.terms.symbolName(bare) : undefined;
  return symbol?.module.startsWith(URTHEORIES) ? symbol.name : "";
}
