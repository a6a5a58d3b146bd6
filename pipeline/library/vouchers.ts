/**
 * A voucher is a view that stands beside a nested theory and says something of it: that it conforms to a type, or that a hidden
 * body implements it. No declaration mentions its vouchers, so a kernel that checks them has them selected here.
 */

import { GENERIC } from "../../graph/theory.ts";
import { logicOf } from "../registry.ts";
import { sealsOver } from "./hidden-bodies.ts";
import type { Library } from "./library.ts";
import type { DeclarationId, Module } from "./module.ts";
import { type Selection, selectMore } from "./selection.ts";

export const isCheckedFirst = ({ imported }: Module): boolean => logicOf(imported.meta).checkedFirst !== undefined;

/**
 * A selection with the vouchers of the theories around `named`, and around each selected constant of a sealed module.
 * It is the given one, if that has them all.
 */
export function withVouchers(library: Library, given: Selection, named: readonly DeclarationId[]): Selection {
  const vouchers = new Map<DeclarationId, DeclarationId[]>();
  const vouched: DeclarationId[] = [];
  for (const { imported, entries, offset } of library.modules.filter(isCheckedFirst)) {
    const mark = logicOf(imported.meta).checkedFirst!.vouched;
    for (const [position, { kind, marks }] of entries.entries()) {
      const id = offset + position;
      // Any constant under a seal may give way to the hidden one, an inductive type too.
      if (marks.includes(mark) || (kind === "constant" && sealsOver(library, id).length > 0)) vouched.push(id);
      const theories = kind === "view" ? library.mentions(id).filter((end) => library.parent(end) === library.parent(id)) : [];
      // A view follows the theory that it is about, which is the last of those that it mentions.
      const about = Math.max(...theories);
      if (theories.length > 0) vouchers.set(about, [...(vouchers.get(about) ?? []), id]);
    }
  }
  const around = (id: DeclarationId): DeclarationId[] => {
    const parent = library.parent(id);
    return parent === undefined ? [] : [...(vouchers.get(parent) ?? []), ...around(parent)];
  };
  // Of a sealed module's vouchers, only the one that leads to no module type or functor is needed for its constants.
  const isSeal = (view: DeclarationId): boolean =>
    library
      .mentions(view)
      .slice(0, 2)
      .every((end) => !library.entry(end).marks.includes(GENERIC));
  let selection = given;
  for (;;) {
    const { declarations } = selection;
    const seals = vouched.flatMap((id) => (declarations[id] === 1 ? around(id).filter(isSeal) : []));
    const missing = [...new Set([...named.flatMap(around), ...seals])].filter((view) => declarations[view] === 0);
    if (missing.length === 0) return selection;
    selection = selectMore(library, selection, missing);
  }
}
