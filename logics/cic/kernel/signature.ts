/** Reads the globals and modules of a file, and of the files that it requires, from the theory graph. Each is read when it is asked for. */

import { readableSymbol, siblingName, stepsOf } from "../../../graph/names.ts";
import { headerPosition, type Scope, scopesOf } from "../../../graph/scopes.ts";
import type { Term as Stored } from "../../../graph/terms.ts";
import { attributeOf, type Constant as Declaration, includesOf, type Theory } from "../../../graph/theory.ts";
import { available, type Finder, Wanting } from "../../../graph/theory-graph.ts";
import { isFoundation, type ModuleUri, moduleNameOf, outermostModule, type SymbolName } from "../../../graph/uri.ts";
import { CANONICAL, factOf, hasEta } from "../declarations.ts";
import type { Block, Constructor, Field, Global, Inductive, Module, Variance } from "./globals.ts";
import { isInScope } from "./horizon.ts";
import { parseConstraints, premisesOf } from "./premises.ts";
import { type Reader, readerOf } from "./reading.ts";
import { Refusal } from "./refusal.ts";
import type { Constraint } from "./sorts.ts";
import type { Term, Terms } from "./terms.ts";

/** Where a declaration stands. */
export interface Site {
  readonly unit: Theory;
  readonly position: number;
}

interface File {
  readonly unit: Theory;
  /** The age of its first declaration. */
  readonly age: number;
  readonly globals: Map<number, Global>;
  readonly fields: Map<number, Field>;
  reader: Reader | undefined;
}

const VARIANCES: readonly string[] = ["irrelevant", "covariant", "invariant"] satisfies Variance[];
/** An age that no declaration has. */
const NEVER = (1 << 30) - 1;

interface Header {
  readonly requires: readonly ModuleUri[];
  readonly constraints: readonly Constraint[];
}

const headers = new WeakMap<Theory, Header>();

function headerOf(unit: Theory): Header {
  if (!headers.has(unit)) {
    const header = unit.declarations[headerPosition(unit)];
    const stated = (header?.kind === "theory" && factOf(unit.terms, header, "constraints")) || [];
    // The Coq of the XML export has `Prop` among its levels, below all others.
    const between = stated.filter(([left]) => left !== "Prop");
    const eliminations = (header?.kind === "theory" && factOf(unit.terms, header, "eliminations")) || [];
    const constraints = [...between, ...eliminations.map(([from, to]): Constraint => [from, "->", to])];
    headers.set(unit, { requires: includesOf(unit).filter((uri) => !isFoundation(uri)), constraints });
  }
  return headers.get(unit)!;
}

export class Signature {
  private readonly terms: Terms;
  private readonly unsealed: ReadonlyMap<ModuleUri, ModuleUri>;
  /** The file at hand and all that it requires, each after those that it requires. */
  private readonly files = new Map<ModuleUri, File>();
  private readonly modules = new Map<Scope, Module>();
  /** Whether some file's constraints name a level. */
  isConstrained: (level: string) => boolean = () => false;

  /** The fields of each sealed module in `unsealed` mean those of the module that it is mapped to. */
  constructor(home: Theory, find: Finder, terms: Terms, unsealed: ReadonlyMap<ModuleUri, ModuleUri>) {
    this.terms = terms;
    this.unsealed = unsealed;
    let age = 1;
    const add = (unit: Theory): void => {
      for (const uri of headerOf(unit).requires) {
        const required = this.files.has(uri) ? undefined : find(uri);
        if (required !== undefined) add(required);
      }
      this.files.set(unit.uri, { unit, age, globals: new Map(), fields: new Map(), reader: undefined });
      age += unit.declarations.length;
    };
    add(home);
  }

  /** What all the files add to the graph of universes. */
  constraints(): Constraint[] {
    return [...this.files.values()].flatMap(({ unit }) => headerOf(unit).constraints);
  }

  read(unit: Theory, stored: Stored): Term {
    const file = this.files.get(unit.uri)!;
    file.reader ??= readerOf(unit, this.terms, (name) => this.field(this.siteOf(name)).meant);
    const term = file.reader(stored);
    if (term.range > 0) throw new Refusal("unreadable", undefined, "a variable is not bound");
    return term;
  }

  siteOf({ module, name }: SymbolName): Site {
    const scope = this.scopeOf(module);
    const position = scope.names.get(name);
    if (position === undefined || scope.unit.declarations[position]!.kind !== "constant")
      throw new Wanting(`it needs ${readableSymbol(module, name)}, which is not available`);
    return { unit: scope.unit, position };
  }

  /** The declaration that one claims to be another name for. */
  canonicalOf(site: Site): Site | undefined {
    const canonical = attributeOf(declarationAt(site), CANONICAL);
    return canonical === undefined ? undefined : this.siteOf(site.unit.terms.symbolName(canonical));
  }

  /** The field that one stands for behind the outermost seal that has been taken away, if it is at hand. */
  private hiddenOf(site: Site): Site | undefined {
    const home = scopesOf(site.unit).homes[site.position]!;
    let module: ModuleUri | undefined;
    for (let outer: Scope | undefined = home; outer !== undefined && this.unsealed.size > 0; outer = outer.parent)
      if (this.unsealed.has(outer.uri)) module = this.unsealed.get(outer.uri) + home.uri.slice(outer.uri.length);
    return module === undefined ? undefined : available(() => [this.siteOf({ module, name: declarationAt(site).name })])[0];
  }

  /** A canonical name counts only if it is in scope. The check of the alias verifies that the two agree. */
  field(site: Site): Field {
    const { fields } = this.files.get(site.unit.uri)!;
    if (!fields.has(site.position)) {
      const canonical = this.canonicalOf(site) ?? this.hiddenOf(site);
      const declared = this.declared(site);
      const isAlias = canonical !== undefined && isInScope(this.declared(canonical), declared.age);
      fields.set(site.position, { declared, meant: isAlias ? this.field(canonical).meant : declared });
    }
    return fields.get(site.position)!;
  }

  module(uri: ModuleUri): Module {
    const scope = this.scopeOf(uri);
    if (!this.modules.has(scope)) {
      const { unit, names } = scope;
      const inner = (...roles: string[]): Module[] => nestedIn(scope, roles).map((nested) => this.module(nested.uri));
      const isConstant = (position: number): boolean => unit.declarations[position]!.kind === "constant";
      this.modules.set(scope, {
        name: moduleNameOf(uri).replaceAll("/", "."),
        isType: roleOf(scope) === "module type",
        age: this.ageAt(scope),
        end: this.ageAt({ unit, position: scope.end }),
        until: this.untilOf(scope.parent ?? scope),
        parameters: inner("parameter"),
        modules: new Map(nestedIn(scope, ["module", "module type"]).map(({ header, uri }) => [header!.name, this.module(uri)])),
        labels: [...names].flatMap(([label, position]) => (isConstant(position) ? [label] : [])),
        lostLabels: new Set(
          [...names].flatMap(([label, position]) => (unit.declarations[position]!.kind === "gap" ? [label] : [])),
        ),
        field: (label) => (names.has(label) ? this.field(this.siteOf({ module: uri, name: label })) : undefined),
      });
    }
    return this.modules.get(scope)!;
  }

  private scopeOf(uri: ModuleUri): Scope {
    const unit = this.files.get(outermostModule(uri))?.unit;
    const scope = unit && scopesOf(unit).modules.get(uri);
    if (scope === undefined) throw new Wanting(`it needs module ${moduleNameOf(uri)}, which is not available`);
    return scope;
  }

  private untilOf(home: Scope): number {
    const position = endOfScope(home);
    return position === undefined ? NEVER : this.ageAt({ unit: home.unit, position });
  }

  ageAt({ unit, position }: Site): number {
    return this.files.get(unit.uri)!.age + position;
  }

  private declared(site: Site): Global {
    const { unit, position } = site;
    const { globals } = this.files.get(unit.uri)!;
    if (globals.has(position)) return globals.get(position)!;
    const declaration = declarationAt(site);
    if (attributeOf(declaration, "inductive") !== undefined || attributeOf(declaration, "constructs") !== undefined) {
      this.readBlock(site, globals);
      if (!globals.has(position)) throw new Refusal("block", undefined, declaration.name);
    } else {
      const { definiens, opaque } = declaration;
      const body = opaque || definiens === 0 ? undefined : () => this.read(unit, definiens);
      const primitive = factOf(unit.terms, declaration, "primitive");
      globals.set(position, Object.assign(this.common("constant", site, site), { body, primitive }));
    }
    return globals.get(position)!;
  }

  /** What all kinds of globals have. `speaker` is the declaration that has the premises. */
  private common<Kind extends Global["kind"]>(
    kind: Kind,
    site: Site,
    speaker: Site,
  ): Omit<Global, "kind"> & { readonly kind: Kind } {
    const { unit, position } = site;
    const { name, type } = declarationAt(site);
    const home = scopesOf(unit).homes[position]!;
    const { levels, qualities, constraints, flags } = premisesOf(unit, declarationAt(speaker), this.isConstrained);
    const age = this.ageAt(site);
    const until = this.untilOf(home);
    return { kind, levels, qualities, constraints, flags, module: home.uri, name, age, until, type: () => this.read(unit, type) };
  }

  /** A block is its types, with nothing between them, and then their constructors. Its first type speaks for all of it. */
  private readBlock({ unit, position }: Site, globals: Map<number, Global>): void {
    const home = scopesOf(unit).homes[position]!;
    // Once modules are eliminated, a name has its path in front. The facts have only labels.
    const siteOf = (label: string): Site =>
      this.siteOf({ module: home.uri, name: siblingName(declarationAt({ unit, position }).name, stepsOf(label).at(-1) ?? "") });
    const malformed = (): Refusal => new Refusal("block", undefined, declarationAt({ unit, position }).name);
    const factAt = (site: Site) => {
      const fact = factOf(unit.terms, declarationAt(site), "inductive");
      if (fact === undefined) throw malformed();
      return fact;
    };
    const owner = factOf(unit.terms, declarationAt({ unit, position }), "constructs")?.type;
    const first = siteOf(factAt(owner === undefined ? { unit, position } : siteOf(owner)).block[0] ?? "");
    if (globals.has(first.position)) return;
    const { block: names, parameters, uniform, recursion, template, templateBounds, variance } = factAt(first);
    if (variance?.some((each) => !VARIANCES.includes(each))) throw malformed();
    const premises = premisesOf(unit, declarationAt(first), this.isConstrained);
    const types: Inductive[] = [];
    const block: Block = {
      ...premises,
      types,
      parameters,
      recursion,
      template:
        uniform === undefined && premises.levels === 0 ? "any" : template?.some((level) => level !== null) ? template : [],
      templateBounds: templateBounds && parseConstraints(templateBounds),
      variance: variance as Variance[] | undefined,
    };
    const constructors = names.map((name): Constructor[] => {
      const own: Constructor[] = [];
      const stated = factAt(siteOf(name));
      const record = { hasProjections: stated.projections !== undefined, hasEta: hasEta({ ...stated, recursion }) };
      types.push(
        Object.assign(this.common("inductive", siteOf(name), first), { block, constructors: own, ...record }) as Inductive,
      );
      return own;
    });
    for (const [at, inductive] of types.entries())
      for (const [index, name] of factAt(siteOf(inductive.name)).constructors.entries())
        constructors[at]!.push(
          Object.assign(this.common("constructor", siteOf(name), first), { inductive, index }) as Constructor,
        );
    const members = [...types, ...constructors.flat()];
    const isInOrder = members.every(({ age }, at) =>
      at < types.length ? age === this.ageAt(first) + at : age > members[at - 1]!.age,
    );
    if (!isInOrder) throw malformed();
    for (const member of members) globals.set(siteOf(member.name).position, member);
  }
}

export const declarationAt = ({ unit, position }: Site): Declaration => unit.declarations[position] as Declaration;

export function roleOf({ unit, header }: Scope): string | undefined {
  return header && factOf(unit.terms, header, "nests");
}

function nestedIn({ unit, members }: Scope, roles: readonly string[]): Scope[] {
  const inner = members.flatMap((position) => scopesOf(unit).opened.get(position) ?? []);
  return inner.filter((scope) => scope.kind === "theory" && roles.includes(roleOf(scope) ?? ""));
}

const ends = new WeakMap<Scope, number | undefined>();

/** The position at which the assumptions end that a scope's declarations are made under, if there are any. A file has no parameters. */
function endOfScope(scope: Scope): number | undefined {
  const { parent } = scope;
  if (parent === undefined) return undefined;
  if (!ends.has(scope)) {
    const role = roleOf(scope);
    const isStray = role === "parameter" && parent.parent === undefined;
    const isClosed = isStray || role === "module type" || role === "section" || nestedIn(scope, ["parameter"]).length > 0;
    ends.set(scope, isClosed ? scope.end : endOfScope(parent));
  }
  return ends.get(scope);
}
