/**
 * The structural level of well-formedness ("A Scalable Module System", section 5), which needs no logic: names are distinct, every
 * reference can be seen from where it stands, morphisms fit together, and views are total. Nothing is flattened.
 */
import { Flattening, MAXIMUM_FLAT_SIZE } from "./flattening.ts";
import { type Item, Lookups } from "./lookup.ts";
import { describeItem, Morphisms } from "./morphisms.ts";
import { joinSteps, readableName, readableSymbol, startsWithTheory, stepsOf } from "./names.ts";
import { MODULE_EXPRESSIONS } from "./openmath.ts";
import { reachable } from "./order.ts";
import { type Finding, InputError } from "./problem.ts";
import { copies, isInclude, isPlainInclude, isRealization, type Scope, scopesOf } from "./scopes.ts";
import { NONE, type Term } from "./terms.ts";
import {
  attributeOf,
  type Constant,
  type Container,
  interfaceTerms,
  LOCAL,
  proofOf,
  SEPARATE,
  type Theory,
  UNMAPPED,
} from "./theory.ts";
import { available, describeScope, type Finder, TheoryGraph, Wanting } from "./theory-graph.ts";
import { SymbolFinder } from "./traversal.ts";
import { isFoundation, type ModuleUri, type SymbolName } from "./uri.ts";

/** A declaration: its unit, and its position there. */
export type Origin = readonly [unit: ModuleUri, position: number];

export interface Examination {
  readonly findings: readonly Finding[];
  /** For each symbol asked about, the declaration that provides it. */
  readonly origins: readonly (Origin | null)[];
  /** The units whose implicit views it relies on. */
  readonly implicitViews: readonly ModuleUri[];
}

const NAMED_AS_MISSING = 5;

export function examine(unit: Theory, find: Finder, symbols: readonly SymbolName[] = []): Examination {
  const examiner = new Examiner(unit, find);
  const findings: Finding[] = [];
  for (const position of unit.declarations.keys()) {
    let statementHolds = false;
    try {
      examiner.declaration(position);
      // What a partial link does assign is of use all the same.
      statementHolds = true;
      examiner.totality(position);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message } = error;
      findings.push({ declaration: position, severity: "error", message, statementHolds, wanting: error instanceof Wanting });
    }
  }
  const origins = symbols.map((symbol) => available(() => [examiner.origin(symbol)])[0] ?? null);
  return { findings, origins, implicitViews: [...examiner.graph.implicitViews] };
}

class Examiner {
  readonly graph: TheoryGraph;
  private readonly unit: Theory;
  private readonly lookups: Lookups;
  private readonly morphisms: Morphisms;
  private readonly flattening: Flattening;
  private readonly finder: SymbolFinder;
  private readonly origins = new Map<SymbolName, Origin>();
  /** For each symbol, the last scope in which it was found to be declared and visible. It stays so for the rest of that scope. */
  private readonly admitted = new Map<Term, Scope>();
  private readonly morphismApplication: Term;

  constructor(unit: Theory, find: Finder) {
    this.morphismApplication = unit.terms.symbol(MODULE_EXPRESSIONS, "morphismapplication");
    this.unit = unit;
    this.graph = new TheoryGraph(unit, find);
    this.lookups = new Lookups(this.graph);
    this.morphisms = new Morphisms(this.lookups);
    this.flattening = new Flattening(this.lookups);
    this.finder = new SymbolFinder(unit.terms);
  }

  origin(symbol: SymbolName): Origin {
    if (!this.origins.has(symbol)) this.origins.set(symbol, this.declarationOf(symbol));
    return this.origins.get(symbol)!;
  }

  private declarationOf({ module, name }: SymbolName): Origin {
    const located = name === "" ? undefined : this.lookups.locate(module, name);
    const { unit, position } = located?.links.at(-1) ?? located?.theory ?? this.graph.module(module);
    return [unit.uri, located?.links.length === 0 ? (located.constant ?? position) : position];
  }

  declaration(position: number): void {
    const declaration = this.unit.declarations[position]!;
    if (declaration.kind !== "constant" && !("extent" in declaration)) return;
    const { homes, opened } = scopesOf(this.unit);
    const [home, scope] = [homes[position], opened.get(position)];
    if (declaration.kind === "section") return;
    if (home !== undefined) this.name(home, declaration.name, position);
    if (declaration.kind === "constant") this.constant(home!, declaration, position);
    else if (declaration.kind === "theory") this.theory(declaration, position);
    else this.link(scope!, declaration);
  }

  /** Fails for a view, a realization or a structure marked total that leaves a constant without an image. */
  totality(position: number): void {
    const link = scopesOf(this.unit).opened.get(position);
    if (link === undefined || link.kind === "theory" || (link.kind === "structure" && link.parent!.kind !== "theory")) return;
    if (isPlainInclude(link) || link.header!.definiens !== NONE) return;
    const mayCopy = copies(link) && attributeOf(link.header!, "total") === undefined;
    const missing: string[] = [];
    let steps = 0;
    const assignments = this.morphisms.assignments(link);
    const { terms } = this.unit;
    const unmapped = terms
      .arguments(attributeOf(link.header!, UNMAPPED) ?? NONE)
      .map((symbol) => terms.symbolName(symbol).module);
    const visit = (theory: Scope, path: readonly Scope[]): void => {
      if (assignments.covers(theory, path) || unmapped.includes(theory.uri)) return;
      for (const part of this.flattening.parts(theory)) {
        if (missing.length > NAMED_AS_MISSING) return;
        if (++steps > 4 * MAXIMUM_FLAT_SIZE) throw new InputError("its domain is too large to find out whether it is total");
        if (typeof part !== "number") for (const copied of this.flattening.copiedBy(part)) visit(copied, [part, ...path]);
        else {
          const item = path.reduce(
            (original, structure) => this.lookups.induce(structure, original),
            this.lookups.declared(theory, part),
          );
          if (!assignments.constants.has(item) && this.isUndefined(item)) missing.push(describeItem(item));
        }
      }
    };
    for (const theory of this.unshared(link)) {
      const provided = (mayCopy && this.graph.isCopied(link, theory)) || this.morphisms.sharedRoute(link, theory) !== undefined;
      if (!provided) visit(theory, []);
    }
    if (missing.length === 0) return;
    const names = [...missing.slice(0, NAMED_AS_MISSING), ...(missing.length > NAMED_AS_MISSING ? ["and others"] : [])];
    const what = link.kind === "view" ? "view" : isRealization(link) ? "realization" : "structure";
    throw new InputError(`the ${what} is partial: it gives no image for ${names.join(", ")}`);
  }

  /** The theories that a link's domain sees, but for those behind one that the codomain sees too: it sees them as well. */
  private unshared(link: Scope): Iterable<Scope> {
    const { graph } = this;
    const domain = graph.domain(link);
    const codomain = graph.codomain(link);
    const isShared = (theory: Scope): boolean => !domain.includes(theory) && codomain.some((own) => graph.includes(own, theory));
    return reachable(domain, (theory) => (isShared(theory) ? [] : graph.directlyIncluded(theory))).keys();
  }

  private isUndefined(item: Item): boolean {
    const { declaration } = item;
    if (declaration.kind === "gap" || attributeOf(declaration, LOCAL) !== undefined) return false;
    if (item.induced === undefined) return declaration.definiens === NONE && !declaration.opaque;
    const { structure, original } = item.induced;
    const assignments = this.morphisms.assignments(structure);
    return !assignments.constants.has(original) && assignments.cover(original) === undefined && this.isUndefined(original);
  }

  private name(home: Scope, name: string, position: number): void {
    const declaration = this.unit.declarations[position] as Constant | Container;
    // To include a theory again, or to give a constant a further alias, changes nothing.
    if (declaration.definiens === NONE && (home.kind !== "theory" || startsWithTheory(name))) return;
    if (attributeOf(declaration, SEPARATE) !== undefined) return;
    if (home.kind === "theory" && home.names.get(name) !== position) throw new InputError("it is declared twice");
    const steps = stepsOf(name);
    for (let count = 1; count < steps.length && home.kind === "theory" && !startsWithTheory(name); count++) {
      const prefix = joinSteps(steps.slice(0, count));
      const other = this.unit.declarations[home.names.get(prefix) ?? -1];
      if (other?.kind === "structure") throw new InputError(`its name lies inside that of the structure ${readableName(prefix)}`);
    }
  }

  private constant(home: Scope, constant: Constant, position: number): void {
    if (home.kind !== "theory") {
      const located = this.lookups.assigned(home, constant.name);
      if (constant.definiens === NONE) return;
      if (isPlainInclude(home)) throw new InputError("an include can give aliases, but no images");
      const item = this.lookups.itemAt(located, readableName(constant.name));
      if (this.morphisms.assignments(home).constants.get(item) !== position) throw new InputError("it is assigned twice");
    }
    const terms = [...interfaceTerms(constant), proofOf(constant)];
    const context = home.kind === "theory" ? [home] : this.graph.codomain(home);
    const symbols = this.finder.symbolsOf(terms);
    const isLocal = attributeOf(constant, LOCAL) !== undefined;
    const applies = symbols.includes(this.morphismApplication);
    if (applies) for (const term of terms) this.morphisms.read(home, term);
    for (const symbol of symbols) {
      if (this.admitted.get(symbol) === home) continue;
      const name = this.unit.terms.symbolName(symbol);
      if (isFoundation(name.module)) continue;
      if (!isLocal) this.precedes(name, position);
      if (applies || name.name === "") continue;
      const item = this.lookups.item(symbol);
      // Reading the symbol words the fault.
      if (this.graph.route(item.home, context) === undefined) this.morphisms.read(home, item.symbol);
      else if (!isLocal) this.admitted.set(symbol, home);
    }
  }

  private theory({ from, definiens }: Container, position: number): void {
    for (const expression of [from, definiens]) {
      this.mentionsEarlier(expression, position);
      try {
        this.graph.theoriesOf(this.unit, expression);
      } catch (error) {
        // A missing meta-theory costs only what mentions it.
        if (!(error instanceof Wanting)) throw error;
      }
    }
  }

  private link(link: Scope, { from, to, definiens, name }: Container): void {
    const { graph } = this;
    const domain = graph.domain(link);
    const codomain = graph.codomain(link);
    for (const expression of [from, to, definiens]) this.mentionsEarlier(expression, link.position);
    if (copies(link) && domain.length > 1) throw new InputError("the domain of a structure must be one theory");
    if (isInclude(link) && domain.some((theory) => theory === link.parent))
      throw new InputError(`${describeScope(link.parent!)} includes itself, which makes a cycle`);
    let mapped = domain;
    if (link.kind === "structure" && link.parent!.kind !== "theory" && domain.length > 0) {
      const { theory, constant, links } = this.lookups.assigned(link.parent!, name);
      if (constant !== undefined) throw new InputError("it is a constant, and is assigned a morphism");
      if (definiens === NONE && link.members.length > 0)
        throw new InputError("assignments cannot be nested; give each its whole name");
      const same = this.morphisms
        .assignments(link.parent!)
        .morphisms.find(
          ({ domain, path }) => domain === theory && path.length === links.length && path.every((step, at) => step === links[at]),
        );
      if (definiens !== NONE && same?.position !== link.position) throw new InputError("it is assigned twice");
      mapped = [theory];
    }
    if (definiens === NONE) return;
    const morphism = this.lookups.morphism(this.unit, definiens);
    const unmapped = mapped.find((theory) => graph.route(theory, morphism.from) === undefined);
    const names = (theories: readonly Scope[]): string => theories.map(describeScope).join(" + ");
    if (unmapped !== undefined)
      throw new InputError(`it needs a morphism from ${describeScope(unmapped)}, and is given one from ${names(morphism.from)}`);
    const stray = morphism.to.find((theory) => graph.route(theory, codomain) === undefined);
    if (stray !== undefined)
      throw new InputError(`it needs a morphism into ${names(codomain)}, and is given one into ${describeScope(stray)}`);
  }

  private mentionsEarlier(expression: Term, position: number): void {
    for (const symbol of this.finder.symbolsOf([expression]).map((term) => this.unit.terms.symbolName(term)))
      if (!isFoundation(symbol.module)) this.precedes(symbol, position);
  }

  private precedes(symbol: SymbolName, position: number): void {
    const [unit, declared] = this.origin(symbol);
    if (unit !== this.unit.uri || declared < position) return;
    const what = readableSymbol(symbol.module, symbol.name);
    throw new InputError(
      declared === position ? `${what} mentions itself, which makes a cycle` : `${what} is used before its declaration`,
    );
  }
}
