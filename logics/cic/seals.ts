/**
 * What the fields of a sealed module become once the seal is taken away. That only adds conversions, so every term stays well typed.
 * A seal is often there to stop a checker from unfolding a constant, so no more conversions are added than the signature needs.
 */

import { reachable } from "../../graph/order.ts";
import { type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE } from "../../graph/terms.ts";
import { attributeOf, type Constant, interfaceTerms, LOCAL } from "../../graph/theory.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { CANONICAL, factOf } from "./declarations.ts";
import { UNPROVED } from "./manifest.ts";
import type { ModuleLinks } from "./module-links.ts";

/** How a field of a signature is given by its namesake in the module `hidden`. */
export interface Unsealing {
  readonly hidden: Scope;
  /**
   * An `opaque` or `transparent` field is defined as the hidden one. An `alias` is replaced by it everywhere, since no definition
   * can stand for an inductive type, a constructor or a primitive.
   */
  readonly as: "opaque" | "transparent" | "alias";
}

/**
 * The fields of a sealed module that must be convertible with the hidden ones: those that the type of an undefined field mentions,
 * directly or through the types and definitions of others. For each, by its position, it has those of them that mention it.
 */
type Exposure = ReadonlyMap<number, readonly number[]>;

export class Seals {
  private readonly links: ModuleLinks;
  private readonly exposed = new Map<Scope, Exposure>();

  constructor(links: ModuleLinks) {
    this.links = links;
  }

  /** Nothing for a field that stays as it is: no seal hides it, the signature defines it, or its hidden body is not at hand. */
  unsealing(home: Scope, field: Constant): Unsealing | undefined {
    const seal = this.links.outermostSeal(home);
    if (seal === undefined || attributeOf(field, CANONICAL) !== undefined || hasBody(field)) return undefined;
    const hidden = this.links.behindSeal(home, field.name);
    if (hidden === undefined || !blockOf(home, field).every((name) => isImplemented(home, hidden, name))) return undefined;
    if (isRigid(field)) return { hidden, as: "alias" };
    if (this.exposedIn(seal).has(home.names.get(field.name)!)) return { hidden, as: "transparent" };
    if (field.opaque) return undefined;
    return { hidden, as: factOf(home.unit.terms, seal.header!, "offersFunctor") ? "transparent" : "opaque" };
  }

  /** The laws of a field, if nothing else needs its value: the fields that mention it, where each of those is opaque. */
  lawsOf(home: Scope, field: Constant): Constant[] {
    const seal = this.links.outermostSeal(home);
    const users = (seal && this.exposedIn(seal).get(home.names.get(field.name)!)) ?? [];
    const { homes } = scopesOf(home.unit);
    const fields = users.map((position) => home.unit.declarations[position] as Constant);
    return fields.every((user, index) => this.unsealing(homes[users[index]!]!, user)?.as === "opaque") ? fields : [];
  }

  private exposedIn(seal: Scope): Exposure {
    if (!this.exposed.has(seal)) {
      const { unit } = seal;
      const { modules } = scopesOf(unit);
      const finder = new SymbolFinder(unit.terms);
      const mentionedBy = (position: number): number[] =>
        finder.symbolsOf(interfaceTerms(unit.declarations[position]!)).flatMap((symbol) => {
          const { module, name } = unit.terms.symbolName(symbol);
          const other = modules.get(module)?.names.get(name);
          return other !== undefined && other > seal.position ? [other] : [];
        });
      const undefinedFields = unit.declarations
        .slice(seal.position, seal.end)
        .flatMap((field, index) => (field.kind === "constant" && isUndefinedField(field) ? [seal.position + index] : []));
      const exposure = new Map<number, number[]>();
      for (const user of reachable(undefinedFields, mentionedBy).keys())
        for (const used of mentionedBy(user)) (exposure.get(used) ?? exposure.set(used, []).get(used)!).push(user);
      this.exposed.set(seal, exposure);
    }
    return this.exposed.get(seal)!;
  }
}

const has = (constant: Constant, key: string): boolean => attributeOf(constant, key) !== undefined;

/** Whether conversion can unfold a constant. */
const hasBody = (constant: Constant): boolean => constant.definiens !== NONE && !constant.opaque;

const isUndefinedField = (field: Constant): boolean =>
  field.definiens === NONE && !field.opaque && !has(field, CANONICAL) && !has(field, LOCAL);

const RIGID_KINDS = ["inductive", "constructs", "primitive"];

const isRigid = (field: Constant): boolean => RIGID_KINDS.some((key) => has(field, key));

function constantIn({ unit, names }: Scope, name: string): Constant | undefined {
  const declaration = unit.declarations[names.get(name) ?? -1];
  return declaration?.kind === "constant" ? declaration : undefined;
}

/** The names of the fields that are unsealed together or not at all: a field's own, and those of its block of inductive types. */
function blockOf(home: Scope, field: Constant): string[] {
  const { terms } = home.unit;
  const factsOf = (name: string) => {
    const type = constantIn(home, name);
    return type && factOf(terms, type, "inductive");
  };
  const types = factsOf(factOf(terms, field, "constructs")?.type ?? field.name)?.block ?? [];
  return [field.name, ...types, ...types.flatMap((name) => factsOf(name)?.constructors ?? [])];
}

/** A field that the kernel has refused to take for the hidden one is marked as unproved. */
function isImplemented(home: Scope, hidden: Scope, name: string): boolean {
  const field = constantIn(home, name);
  const body = constantIn(hidden, name);
  if (field === undefined || body === undefined || has(field, UNPROVED)) return false;
  const isEarlier = hidden.unit.uri !== home.unit.uri || hidden.names.get(name)! < home.names.get(name)!;
  const isAlike = RIGID_KINDS.every((key) => !has(field, key) || (has(body, key) && !has(body, UNPROVED)));
  return isEarlier && isAlike;
}
