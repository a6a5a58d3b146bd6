/** The theories, views and structures of a unit as a tree, with each one's declarations by name. */
import { nestedModule, parseName, startsWithTheory } from "./names.ts";
import { NONE } from "./terms.ts";
import { attributeOf, type Container, SEPARATE, type Theory } from "./theory.ts";
import type { ModuleUri } from "./uri.ts";

export interface Scope {
  readonly kind: "theory" | "view" | "structure";
  readonly unit: Theory;
  /** A structure has that of the module which it lies in. */
  readonly uri: ModuleUri;
  /** A unit that is one plain theory has no header, and the position -1. */
  readonly header: Container | undefined;
  readonly position: number;
  /** The position after its last declaration. */
  readonly end: number;
  readonly parent: Scope | undefined;
  /** The positions of its own declarations, those in its sections among them. */
  readonly members: number[];
  /** Of two declarations with one name, the first counts. */
  readonly names: Map<string, number>;
  /** A theory's further names, each with the constant that it is for, or the assignment that gives it and that one's link. */
  readonly aliases: Map<string, { readonly position: number; readonly scope: Scope }>;
}

export interface Scopes {
  readonly modules: ReadonlyMap<ModuleUri, Scope>;
  /** By the position of the header. */
  readonly opened: ReadonlyMap<number, Scope>;
  /** For each declaration, the scope that it is a member of. The unit's own header is of none. */
  readonly homes: readonly (Scope | undefined)[];
}

const known = new WeakMap<Theory, Scopes>();

export function scopesOf(unit: Theory): Scopes {
  if (!known.has(unit)) known.set(unit, index(unit));
  return known.get(unit)!;
}

/** The position of the declaration that describes the unit's own module, or -1 if the unit is one plain theory. */
export function headerPosition({ declarations }: Theory): number {
  const position = declarations.findIndex(
    (declaration) => (declaration.kind === "gap" ? declaration.standsFor : declaration.kind) !== "include",
  );
  const first = declarations[position];
  const kind = first?.kind === "gap" ? first.standsFor : first?.kind;
  return (kind === "theory" || kind === "view") && (first as Container).name === "" ? position : -1;
}

/** A structure that copies its domain, as opposed to an include of any kind and to an assignment of a morphism. */
export function copies({ kind, header, parent }: Scope): boolean {
  return kind === "structure" && parent!.kind === "theory" && !startsWithTheory(header!.name);
}

/** An include that promises definitions for all of a theory. They are the constants named `[theory]/c` that follow it. */
export function isRealization(scope: Scope): boolean {
  return isInclude(scope) && scope.header!.definiens === NONE && attributeOf(scope.header!, "total") !== undefined;
}

export function isInclude({ kind, header, parent }: Scope): boolean {
  return kind === "structure" && parent!.kind === "theory" && startsWithTheory(header!.name);
}

/** An include along the identity. */
export function isPlainInclude(scope: Scope): boolean {
  return isInclude(scope) && scope.header!.definiens === NONE && !isRealization(scope);
}

function index(unit: Theory): Scopes {
  const { declarations, terms } = unit;
  const modules = new Map<ModuleUri, Scope>();
  const opened = new Map<number, Scope>();
  const homes: (Scope | undefined)[] = [];
  const open = (kind: Scope["kind"], uri: ModuleUri, position: number, parent?: Scope): Scope => {
    const header = declarations[position] as Container | undefined;
    const end = header === undefined ? declarations.length : position + 1 + header.extent;
    const scope: Scope = { kind, unit, uri, header, position, end, parent, members: [], names: new Map(), aliases: new Map() };
    if (kind !== "structure" && !modules.has(uri)) modules.set(uri, scope);
    opened.set(position, scope);
    return scope;
  };
  let scope = headerPosition(unit) < 0 ? open("theory", unit.uri, -1) : undefined;
  for (const [position, declaration] of declarations.entries()) {
    while (scope !== undefined && position >= scope.end) scope = scope.parent;
    homes.push(scope);
    const { kind } = declaration;
    if (kind === "section" || kind === "remark") continue;
    scope?.members.push(position);
    const name = "name" in declaration && kind !== "rule" ? declaration.name : "";
    const separate = kind === "theory" && attributeOf(declaration, SEPARATE) !== undefined;
    if (name !== "" && !separate && scope?.names.has(name) === false) scope.names.set(name, position);
    const aliases = kind === "constant" && scope !== undefined ? attributeOf(declaration, "alias") : undefined;
    for (const alias of aliases === undefined ? [] : terms.literalValue(aliases).split(/\s+/).filter(Boolean)) {
      const theory = scope!.kind === "structure" ? scope!.parent! : scope!;
      if (!theory.aliases.has(parseName(alias))) theory.aliases.set(parseName(alias), { position, scope: scope! });
    }
    if (kind === "theory" || kind === "view") scope = open(kind, nestedModule(scope?.uri ?? unit.uri, name), position, scope);
    else if (kind === "structure" && scope !== undefined) scope = open(kind, scope.uri, position, scope);
  }
  return { modules, opened, homes };
}
