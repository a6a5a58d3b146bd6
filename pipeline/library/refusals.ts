/**
 * Follows each refused command to the declarations whose meaning it could change, in its own module and in all that include that
 * module. Those declarations are left out, since we may have read them otherwise than the source's tool does. What merely mentions
 * a refused declaration is not found here: the verdicts propagate that.
 */

import {
  GIVES_NOTATION,
  GUARDED_RULE,
  MAKES_OPAQUE,
  MAY_ALTER,
  NEEDS_ALL_RULES,
  ORDERED_RULES,
  withoutNotation,
} from "../../graph/link-marks.ts";
import { readableName } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import type { Entry } from "../../graph/outline.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import type { DeclarationId, Followed, Module, Refusals } from "./module.ts";

/** A module whose mentions have been traced. */
export interface Traced extends Pick<Module, "record" | "entries" | "symbols" | "offset" | "targets" | "includes"> {
  /** For each symbol, the other module that declares it, if one does. */
  readonly homes: readonly (Module | undefined)[];
}

export function noRefusals(): Followed {
  return { refusals: { notations: new Map(), opacities: new Map(), rules: new Map(), includes: new Map() }, lost: new Set() };
}

/** `faulty` are the positions that have an error already. `leaveOut` is told of each further one, with the reason. */
export function followRefusals(
  module: Traced,
  faulty: ReadonlySet<number>,
  leaveOut: (position: number, reason: string) => void,
): Followed {
  const isClean = ({ lost, refusals }: Module): boolean =>
    lost.size === 0 && Object.values(refusals).every(({ size }) => size === 0);
  if (faulty.size === 0 && [...module.includes.values()].every(isClean)) return noRefusals();
  const follower = new Follower(module);
  const { refusals, lost } = follower;
  for (const [position, entry] of module.entries.entries()) {
    const reason = faulty.has(position) ? undefined : follower.reasonAgainst(entry, position);
    if (reason !== undefined) leaveOut(position, reason);
    if (faulty.has(position) || reason !== undefined || entry.uses.some((use) => follower.isLost(use))) lost.add(position);
    follower.pass(entry, position);
  }
  return { refusals, lost };
}

/** Goes through a module from its start, and keeps the refusals that are in force. */
class Follower {
  readonly refusals = noRefusals().refusals;
  readonly lost = new Set<number>();
  private readonly module: Traced;
  /** The constants whose behaviour an opacity may change, each with that command's place; `undefined` if it is to be worked out. */
  private veiled: Map<DeclarationId, string> | undefined;

  constructor(module: Traced) {
    this.module = module;
  }

  isLost(symbol: number): boolean {
    const { targets, homes, offset } = this.module;
    const home = homes[symbol];
    const target = targets[symbol]!;
    if (home !== undefined) return home.lost.has(target - home.offset);
    // Without a home, a symbol from before this module has been traced to an include that has failed.
    return target < offset || this.lost.has(target - offset);
  }

  /** Why a declaration is left out, if it is. */
  reasonAgainst(entry: Entry, position: number): string | undefined {
    for (const symbol of entry.uses) {
      const reason = this.againstMention(entry, position, symbol);
      if (reason !== undefined) return reason;
    }
    const { rules } = this.refusals;
    if (entry.marks.includes(NEEDS_ALL_RULES) && rules.size > 0)
      return `its answer may depend on the rule on ${rules.values().next().value}, which is left out`;
    return entry.kind === "rule" && entry.triggers > 0 ? this.againstRuleFor(entry.uses[0]!) : undefined;
  }

  /** Takes note of what a declaration puts in force. */
  pass(entry: Entry, position: number): void {
    const { refusals, module } = this;
    const { kind, name, marks, uses, triggers } = entry;
    const included = module.includes.get(position);
    if (included !== undefined) this.inherit(included.refusals);
    if (!this.lost.has(position)) return;
    const place = `line ${entry.line} of ${moduleNameOf(module.record.uri)}`;
    const subject = triggers > 0 ? module.targets[uses[0]!]! : -1;
    if (kind === "include" && marks.includes(MAY_ALTER)) keepFirst(refusals.includes, name || place, place);
    if (marks.includes(GUARDED_RULE) && !uses.slice(0, triggers).some((use) => this.isLost(use)))
      keepFirst(refusals.rules, subject, place);
    if (marks.includes(GIVES_NOTATION) && subject >= 0) keepFirst(refusals.notations, subject, place);
    if (marks.includes(MAKES_OPAQUE) && subject >= 0) {
      keepFirst(refusals.opacities, subject, place);
      this.veiled = undefined;
    }
  }

  private inherit(inherited: Refusals): void {
    const { refusals } = this;
    for (const kind of ["notations", "opacities", "rules"] as const)
      for (const [subject, place] of inherited[kind]) keepFirst(refusals[kind], subject, place);
    for (const [name, place] of inherited.includes) keepFirst(refusals.includes, name, place);
    this.veiled = undefined;
  }

  private againstMention(entry: Entry, position: number, symbol: number): string | undefined {
    const { notations, opacities, includes } = this.refusals;
    const { symbols, targets, homes } = this.module;
    const { name } = symbols[symbol]!;
    const target = targets[symbol]!;
    if (notations.has(target) && !entry.marks.includes(withoutNotation(name)))
      return `it uses ${readableName(name)}, whose notation on ${notations.get(target)} is not read`;
    if (opacities.size > 0) {
      this.veiled ??= this.dependantsOfOpacities(position);
      if (this.veiled.has(target))
        return `it uses ${readableName(name)}, whose meaning the refused command on ${this.veiled.get(target)} may change`;
    }
    // A module cannot alter the constants of one that includes it.
    const home = homes[symbol];
    for (const [key, place] of home === undefined ? [] : includes) {
      if (!home!.refusals.includes.has(key))
        return `it uses ${readableName(name)}, whose meaning the module required on ${place} may change, and that is not available`;
    }
    return undefined;
  }

  /** Without an earlier rule, a later one for the same head would fire where it must not. */
  private againstRuleFor(head: number): string | undefined {
    const { rules, notations } = this.refusals;
    const { targets, homes, symbols } = this.module;
    const target = targets[head]!;
    const { entries, offset } = homes[head] ?? this.module;
    if (rules.size === 0 || !entries[target - offset]?.marks.includes(ORDERED_RULES)) return undefined;
    // A head with a notation need not be the first symbol of a left side, so any lost rule may be one of its own.
    const place = notations.has(target) ? rules.values().next().value : (rules.get(target) ?? rules.get(-1));
    if (place === undefined) return undefined;
    return `the rules for ${readableName(symbols[head]!.name)} are tried in order, and the one on ${place} is left out`;
  }

  /** The constants declared before `end`, here or in an included module, whose types, definientia or rules lead to an opaque one. */
  private dependantsOfOpacities(end: number): Map<DeclarationId, string> {
    const { module } = this;
    const direct = [...module.includes].filter(([position]) => position < end).map(([, included]) => included);
    const visible = [...reachable(direct, ({ includes }) => includes.values()).keys()];
    const users = new Map<DeclarationId, DeclarationId[]>();
    for (const { entries, targets, offset } of [...visible, { ...module, entries: module.entries.slice(0, end) }]) {
      for (const [position, { kind, uses, triggers }] of entries.entries()) {
        const user = kind === "rule" && triggers > 0 ? targets[uses[0]!]! : offset + position;
        for (const use of uses) {
          if (!users.has(targets[use]!)) users.set(targets[use]!, []);
          users.get(targets[use]!)!.push(user);
        }
      }
    }
    const veiled = new Map(this.refusals.opacities);
    for (const [id, place] of veiled) for (const user of users.get(id) ?? []) if (user >= 0) keepFirst(veiled, user, place);
    return veiled;
  }
}

function keepFirst<Key>(places: Map<Key, string>, key: Key, place: string): void {
  if (!places.has(key)) places.set(key, place);
}
