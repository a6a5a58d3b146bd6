/**
 * The graph of theories around one unit: which modules there are, and which theory sees which. It follows "A Scalable Module System",
 * section 5, with the includes and implicit morphisms that MMT has added since. Other units are loaded only as far as a question needs.
 */
import { readableName, readableSymbol } from "./names.ts";
import { OpenMath } from "./openmath.ts";
import { InputError } from "./problem.ts";
import { isInclude, isPlainInclude, type Scope, scopesOf } from "./scopes.ts";
import { NONE, SYMBOL, type Term } from "./terms.ts";
import { attributeOf, type Theory } from "./theory.ts";
import { isFoundation, type ModuleUri, moduleNameOf, outermostModule } from "./uri.ts";

export interface Finder {
  /** Gives a unit that the one at hand depends on, or nothing if it is missing. */
  (uri: ModuleUri): Theory | undefined;
  /** Those of these units that hold an implicit view. */
  readonly implicitViews?: readonly ModuleUri[];
}

/** What is asked for was left out, or is not at hand. The cause is reported where it lies. */
export class Wanting extends InputError {}

export function describeScope({ kind, uri, header }: Scope): string {
  return kind === "structure" ? readableSymbol(uri, header!.name) : moduleNameOf(uri);
}

export class TheoryGraph {
  readonly home: Theory;
  /** The units whose implicit views have been of use. */
  readonly implicitViews = new Set<ModuleUri>();
  private readonly find: Finder;
  private readonly direct = new Map<Scope, readonly Scope[]>();
  private readonly missing = new Map<Scope, Wanting>();
  private readonly searches = new Map<Scope, { readonly found: Set<Scope>; readonly frontier: Iterator<Scope> }>();
  private readonly routes = new Map<Scope, Map<Scope, readonly Scope[] | undefined>>();
  private readonly copied = new Map<Scope, readonly Scope[]>();
  private readonly domains = new Map<Scope, readonly Scope[]>();

  constructor(home: Theory, find: Finder) {
    this.home = home;
    this.find = find;
  }

  module(uri: ModuleUri): Scope {
    const outermost = outermostModule(uri);
    const unit = outermost === this.home.uri ? this.home : this.find(outermost);
    const modules = unit && scopesOf(unit).modules;
    const scope = modules?.get(uri);
    if (scope !== undefined) return scope;
    const parent = modules?.get(uri.slice(0, uri.lastIndexOf("/")));
    const lost = parent?.names.has(moduleNameOf(uri).split("/").at(-1)!) ?? true;
    if (lost) throw new Wanting(`it needs module ${moduleNameOf(uri)}, which is not available`);
    throw new InputError(`module ${moduleNameOf(uri)} is not declared`);
  }

  theory(uri: ModuleUri): Scope {
    const scope = this.module(uri);
    if (scope.kind !== "theory") throw new InputError(`${moduleNameOf(uri)} is a view, where a theory is needed`);
    return scope;
  }

  /** The theories that an expression in a unit is the union of, foundations apart. */
  theoriesOf(unit: Theory, expression: Term): Scope[] {
    const objects = new OpenMath(unit.terms);
    const term = objects.bare(expression);
    if (term === NONE) return [];
    if (unit.terms.shape(term) === SYMBOL) {
      const { module, name } = unit.terms.symbolName(term);
      if (name !== "") throw new InputError(`${readableSymbol(module, name)} stands where a theory is needed`);
      return isFoundation(module) ? [] : [this.theory(module)];
    }
    const union = objects.moduleExpression(term);
    if (union?.operator !== "theory-union")
      throw new InputError("of the theory expressions, only names and unions are understood");
    return union.operands.flatMap((operand) => this.theoriesOf(unit, operand));
  }

  /** The domain of a view or structure. It must be complete before a structure copies it, which rules out cycles. */
  domain(link: Scope): readonly Scope[] {
    let domain = this.domains.get(link);
    if (domain === undefined) {
      domain = this.theoriesOf(link.unit, link.header!.from);
      const copying = link.kind === "structure" && link.parent!.kind === "theory" && !isPlainInclude(link);
      const unfinished = domain.find(({ unit, end }) => copying && unit === link.unit && end > link.position);
      if (unfinished !== undefined) {
        const what = `${readableName(link.header!.name)} copies ${describeScope(unfinished)}`;
        throw new InputError(`${what} before that theory is complete, which makes a cycle`);
      }
      this.domains.set(link, domain);
    }
    return domain;
  }

  codomain(link: Scope): readonly Scope[] {
    if (link.kind === "view") return this.theoriesOf(link.unit, link.header!.to);
    return link.parent!.kind === "theory" ? [link.parent!] : this.codomain(link.parent!);
  }

  /** What a theory sees without including it: its meta-theory, and the theory that it is nested in. */
  surroundings(theory: Scope): Scope[] {
    const meta = this.seenFrom(theory, () => this.theoriesOf(theory.unit, theory.header?.from ?? NONE));
    return theory.parent?.kind === "theory" ? [theory.parent, ...meta] : meta;
  }

  /** The theories that one sees directly, along the identity. Those that are missing are passed over. */
  directlyIncluded(theory: Scope): readonly Scope[] {
    let found = this.direct.get(theory);
    if (found === undefined) {
      const { unit, members, header } = theory;
      const { opened } = scopesOf(unit);
      const included = members.flatMap((position) => {
        const [declaration, link] = [unit.declarations[position]!, opened.get(position)];
        if (declaration.kind === "include") return this.seenFrom(theory, () => [this.theory(declaration.theory)]);
        return link !== undefined && isPlainInclude(link) ? this.seenFrom(theory, () => this.domain(link)) : [];
      });
      found = [...this.surroundings(theory), ...available(() => this.theoriesOf(unit, header?.definiens ?? NONE)), ...included];
      this.direct.set(theory, found);
    }
    return found;
  }

  /** Whether `theory` is `other` or sees it along the identity. */
  includes(theory: Scope, other: Scope | undefined): boolean {
    // The theories nested in one share its search, which finds nearly all that they see.
    if (other === theory || (other !== undefined && theory.parent?.kind === "theory" && this.includes(theory.parent, other)))
      return true;
    let search = this.searches.get(theory);
    if (search === undefined) {
      const found = new Set([theory]);
      search = { found, frontier: found.values() };
      this.searches.set(theory, search);
    }
    while (other === undefined || !search.found.has(other)) {
      const next = search.frontier.next();
      if (next.done) return false;
      for (const included of this.directlyIncluded(next.value)) search.found.add(included);
    }
    return true;
  }

  /** A theory and all that it sees along the identity, the nearest first. */
  allIncluded(theory: Scope): ReadonlySet<Scope> {
    this.includes(theory, undefined);
    return this.searches.get(theory)!.found;
  }

  /** A module that one of the theories would see if it were available. */
  missingFrom(theories: readonly Scope[]): Wanting | undefined {
    return theories.flatMap((theory) => [...this.allIncluded(theory)].flatMap((seen) => this.missing.get(seen) ?? []))[0];
  }

  /**
   * The links that make up the implicit morphism from a theory into a union: none for the identity. `undefined` if there is no
   * such morphism.
   */
  route(from: Scope, to: readonly Scope[]): readonly Scope[] | undefined {
    if (to.some((theory) => this.includes(theory, from))) return [];
    for (const theory of to) {
      const links = this.implicitRoute(from, theory);
      if (links !== undefined) return links;
    }
    return undefined;
  }

  /** The theories whose constants a structure over `domain` copies, each after those that it includes: all but its surroundings. */
  copiedTheories(domain: Scope): readonly Scope[] {
    if (!this.copied.has(domain)) {
      const seen = new Set(this.surroundings(domain).flatMap((theory) => [...this.allIncluded(theory)]));
      const order: Scope[] = [];
      const visit = (theory: Scope): void => {
        seen.add(theory);
        for (const included of this.directlyIncluded(theory)) if (!seen.has(included)) visit(included);
        order.push(theory);
      };
      visit(domain);
      this.copied.set(domain, order);
    }
    return this.copied.get(domain)!;
  }

  isCopied(structure: Scope, theory: Scope): boolean {
    const [domain] = this.domain(structure);
    if (domain === undefined || domain === theory) return domain === theory;
    return this.includes(domain, theory) && !this.surroundings(domain).some((outer) => this.includes(outer, theory));
  }

  private seenFrom(theory: Scope, ask: () => readonly Scope[]): Scope[] {
    return available(ask, (error) => error instanceof Wanting && this.missing.set(theory, error));
  }

  private implicitRoute(from: Scope, to: Scope): readonly Scope[] | undefined {
    if (!this.routes.has(to)) this.routes.set(to, new Map());
    const routes = this.routes.get(to)!;
    if (routes.has(from)) return routes.get(from);
    routes.set(from, undefined);
    for (const link of this.implicitLinksInto(to)) {
      const before = this.route(
        from,
        available(() => this.domain(link)),
      );
      if (before === undefined) continue;
      routes.set(from, [...before, link]);
      if (link.kind === "view") this.implicitViews.add(link.unit.uri);
      break;
    }
    return routes.get(from);
  }

  /** Implicit structures, defined includes and realizations; then the implicit views that the unit at hand has been given. */
  private *implicitLinksInto(to: Scope): Generator<Scope> {
    const isImplicit = (link: Scope): boolean => isInclude(link) || attributeOf(link.header!, "implicit") !== undefined;
    for (const { unit, members } of this.allIncluded(to)) {
      for (const position of members) {
        const link = scopesOf(unit).opened.get(position);
        if (link?.kind === "structure" && isImplicit(link) && !isPlainInclude(link)) yield link;
      }
    }
    for (const unit of [this.home, ...(this.find.implicitViews ?? []).flatMap((uri) => this.find(uri) ?? [])]) {
      for (const view of scopesOf(unit).modules.values()) {
        if (view.kind !== "view" || !isImplicit(view)) continue;
        const codomain = available(() => this.codomain(view));
        if (codomain.length > 0 && codomain.every((theory) => this.includes(to, theory))) yield view;
      }
    }
  }
}

/** What a question gives, or nothing if a declaration that it meets is faulty. That declaration's own check reports the fault. */
export function available<Value>(ask: () => readonly Value[], onFault?: (error: InputError) => void): Value[] {
  try {
    return [...ask()];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onFault?.(error);
    return [];
  }
}
