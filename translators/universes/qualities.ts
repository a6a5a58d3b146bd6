/**
 * Qualities as ranks. A copy of a sort-polymorphic declaration has a rank for each of its own qualities. A global quality, and one
 * of a declaration that nothing uses, is read as `Type`, unless constraints put it below `Prop` or `SProp`.
 */
import { reachable } from "../../graph/order.ts";
import { type Elimination, PROP_QUALITY, type Quality, STRICT_QUALITY, TYPE_QUALITY } from "../../logics/cic/instances.ts";

/** By rank. Each eliminates into those before it. */
const CONSTANT_QUALITIES = [STRICT_QUALITY, PROP_QUALITY, TYPE_QUALITY];
export const TYPE_RANK = CONSTANT_QUALITIES.indexOf(TYPE_QUALITY);

export const nameOfRank = (rank: number): string => CONSTANT_QUALITIES[rank]!.slice(1);

export function rankOf(quality: Quality, known: (quality: Quality) => number | undefined): number {
  return CONSTANT_QUALITIES.includes(quality) ? CONSTANT_QUALITIES.indexOf(quality) : (known(quality) ?? TYPE_RANK);
}

/** The greatest ranks that the `free` qualities can have. The others are `known`. */
export function greatestRanks(
  eliminations: readonly Elimination[],
  free: readonly Quality[],
  known: (quality: Quality) => number | undefined,
): Map<Quality, number> {
  const ranks = new Map(free.map((quality) => [quality, TYPE_RANK]));
  const targets = new Map<Quality, Quality[]>();
  for (const [from, to] of eliminations) targets.set(from, [...(targets.get(from) ?? []), to]);
  for (let rank = TYPE_RANK - 1; rank >= 0; rank--) {
    const roots = [...targets.keys()].filter((quality) => !ranks.has(quality) && rankOf(quality, known) === rank);
    for (const quality of reachable(roots, (from) => targets.get(from) ?? []).keys())
      if (ranks.has(quality)) ranks.set(quality, rank);
  }
  return ranks;
}

/** The global qualities that some constraints name. */
export function globalQualitiesIn(eliminations: readonly Elimination[]): Quality[] {
  return eliminations.flat().filter((quality) => !CONSTANT_QUALITIES.includes(quality));
}
