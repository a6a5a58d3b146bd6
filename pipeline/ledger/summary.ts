/** The assumptions that each declaration of a library rests on, for all of them at once and in time that grows only with the library. */

import { components } from "../../graph/order.ts";
import type { DeclarationId } from "../library/module.ts";
import type { Basis } from "./basis.ts";
import { rowOf } from "./rows.ts";

/** A summary names at most so many assumptions for a declaration: the gravest, and of those the first. A query lists them all. */
export const MOST_SUMMARISED = 100;

export interface Reliance {
  readonly assumptions: readonly DeclarationId[];
  /** There are more. */
  readonly isCut: boolean;
}

/** Few declarations differ in what they rest on, and those that do not share one object. */
export type Summary = (id: DeclarationId) => Reliance;

export const NOTHING: Reliance = { assumptions: [], isCut: false };

const orders = new WeakMap<Basis, DeclarationId[][]>();

/** Declarations that rest on each other form a group. Each group comes after those that it rests on. */
function circlesOf(basis: Basis): DeclarationId[][] {
  if (!orders.has(basis))
    orders.set(
      basis,
      components(basis.kinds.keys(), (id) => rowOf(basis.dependencies, id)),
    );
  return orders.get(basis)!;
}

/** `kinds` has the code of the kind of each assumption that counts, and else 0. */
export function summarise(basis: Basis, kinds: Uint8Array, most = MOST_SUMMARISED): Summary {
  if (kinds.every((code) => code === 0)) return () => NOTHING;
  const byGravity = (left: DeclarationId, right: DeclarationId): number => kinds[left]! - kinds[right]! || left - right;
  const found = new Array<Reliance>(kinds.length).fill(NOTHING);
  const distinct = new Map<string, Reliance>();
  const union = (parts: ReadonlySet<Reliance>, own: readonly DeclarationId[]): Reliance => {
    const members = new Set(own);
    let largest = NOTHING;
    let isCut = false;
    for (const part of parts) {
      for (const id of part.assumptions) members.add(id);
      if (part.assumptions.length > largest.assumptions.length) largest = part;
      isCut ||= part.isCut;
    }
    if (members.size === largest.assumptions.length && isCut === largest.isCut) return largest;
    const reliance = { assumptions: [...members].sort(byGravity).slice(0, most), isCut: isCut || members.size > most };
    const key = `${reliance.assumptions} ${reliance.isCut}`;
    if (!distinct.has(key)) distinct.set(key, reliance);
    return distinct.get(key)!;
  };
  for (const group of circlesOf(basis)) {
    const parts = new Set<Reliance>();
    for (const id of group) for (const other of rowOf(basis.dependencies, id)) parts.add(found[other]!);
    parts.delete(NOTHING);
    const own = group.filter((id) => kinds[id] !== 0);
    const [first = NOTHING] = parts;
    const reliance = own.length === 0 && parts.size <= 1 ? first : union(parts, own);
    for (const id of group) found[id] = reliance;
  }
  return (id) => found[id] ?? NOTHING;
}

/** Those of `ids` that rest on anything, by what that is. */
export function groupsOf(summary: Summary, ids: readonly DeclarationId[]): Map<Reliance, DeclarationId[]> {
  const groups = new Map<Reliance, DeclarationId[]>();
  for (const id of ids) {
    const reliance = summary(id);
    if (reliance === NOTHING) continue;
    if (!groups.has(reliance)) groups.set(reliance, []);
    groups.get(reliance)!.push(id);
  }
  return groups;
}
