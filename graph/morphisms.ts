/**
 * Applies morphisms, and gives the type and the definiens of any constant, induced or not: "A Scalable Module System", figures 10
 * to 13. All terms are built in the arena of the unit at hand, and each link maps a shared subterm once.
 */
import { Assignments } from "./assignments.ts";
import type { Item, Lookups, Morphism } from "./lookup.ts";
import { readableSymbol, startsWithTheory } from "./names.ts";
import { MODULE_EXPRESSIONS, OpenMath } from "./openmath.ts";
import { InputError } from "./problem.ts";
import { copies, isRealization, type Scope, scopesOf } from "./scopes.ts";
import { APPLICATION, NONE, SYMBOL, type Term, type Terms } from "./terms.ts";
import type { Constant, Container, Theory } from "./theory.ts";
import { available, describeScope, type TheoryGraph, Wanting } from "./theory-graph.ts";
import { copier, replacer } from "./traversal.ts";
import { isFoundation } from "./uri.ts";

type Translation = (term: Term) => Term;

export function describeItem({ home, name }: Item): string {
  return readableSymbol(home.uri, name);
}

export class Morphisms {
  readonly lookups: Lookups;
  readonly graph: TheoryGraph;
  readonly terms: Terms;
  private readonly copiers = new Map<Theory, Translation>();
  private readonly readers = new Map<Scope, Translation>();
  private readonly translations = new Map<Scope, Translation>();
  private readonly tables = new Map<Scope, Assignments>();
  private readonly types = new Map<Item, Term>();
  private readonly definientia = new Map<Item, Term>();

  constructor(lookups: Lookups) {
    this.lookups = lookups;
    this.graph = lookups.graph;
    this.terms = this.graph.home.terms;
  }

  assignments(link: Scope): Assignments {
    if (!this.tables.has(link)) this.tables.set(link, new Assignments(this.lookups, link));
    return this.tables.get(link)!;
  }

  /** The constant that a term is, unless it is a foundation's or no constant at all. */
  itemOf(term: Term): Item | undefined {
    const symbol = this.terms.shape(term) === SYMBOL ? this.terms.symbolName(term) : undefined;
    return symbol === undefined || symbol.name === "" || isFoundation(symbol.module) ? undefined : this.lookups.item(term);
  }

  /**
   * A term that stands in a theory or a link, in normal form: each constant under its own name, and the morphisms in it applied,
   * implicit ones too. It fails if the term mentions what cannot be seen from there.
   */
  read(scope: Scope, term: Term): Term {
    if (!this.readers.has(scope))
      this.readers.set(scope, this.reader(scope.kind === "theory" ? [scope] : this.graph.codomain(scope)));
    return this.readers.get(scope)!(this.copy(scope.unit, term));
  }

  apply({ links, to }: Morphism, term: Term): Term {
    return this.into(to, this.along(links, term));
  }

  /** Applies one link to a term in normal form. */
  translate(link: Scope, term: Term): Term {
    if (!this.translations.has(link))
      this.translations.set(
        link,
        this.translation((item) => this.image(link, item)),
      );
    return this.translations.get(link)!(term);
  }

  /** Extends a map from constants to terms. */
  translation(image: (item: Item) => Term): Translation {
    const pending = new Set<Item>();
    return replacer(this.terms, (term) => {
      const item = this.itemOf(term);
      if (item === undefined) return undefined;
      if (pending.has(item))
        throw new InputError(`the image of ${describeItem(item)} is given in terms of itself, which makes a cycle`);
      pending.add(item);
      try {
        return image(item);
      } finally {
        pending.delete(item);
      }
    });
  }

  typeOf(item: Item): Term {
    if (!this.types.has(item)) {
      const { type } = this.present(item);
      const realized = type === NONE && item.induced === undefined ? this.realizedBy(item) : undefined;
      this.types.set(item, realized ?? this.carried(item, type, (original) => this.typeOf(original)));
    }
    return this.types.get(item)!;
  }

  /** A structure's assignment wins over the definiens that it would copy. */
  definiensOf(item: Item): Term {
    if (!this.definientia.has(item)) {
      const { definiens } = this.present(item);
      const assigned = item.induced === undefined ? NONE : this.assigned(item.induced.structure, item.induced.original);
      this.definientia.set(item, assigned || this.carried(item, definiens, (original) => this.definiensOf(original)));
    }
    return this.definientia.get(item)!;
  }

  /** Another term of a constant's declaration, as it stands in the constant's home. */
  partOf(item: Item, term: Term): Term {
    return this.carried(item, term, (original) => this.partOf(original, term));
  }

  /** The image that a link states for a constant, directly or by a morphism; `NONE` if it states none. */
  assigned(link: Scope, item: Item): Term {
    const assignments = this.assignments(link);
    const position = assignments.constants.get(item);
    if (position === undefined) {
      const cover = assignments.cover(item);
      return cover === undefined ? NONE : this.byMorphism(link, cover.assignment.position, cover.original.symbol);
    }
    if (isRealization(link)) return this.lookups.declared(link.parent!, position).symbol;
    return this.read(link, this.assignment(link, position).definiens);
  }

  /** Applies the morphism that a link's declaration at `position` gives. */
  byMorphism(link: Scope, position: number, term: Term): Term {
    const morphism = this.lookups.morphism(link.unit, this.assignment(link, position).definiens);
    return this.into(this.graph.codomain(link), this.apply(morphism, term));
  }

  /**
   * What a link does to a constant that it does not copy and states no image for. A definiens is translated. What the codomain sees
   * too, such as a shared meta-theory, is left as it is.
   */
  imageByDefault(link: Scope, item: Item, translate: Translation): Term {
    const route = this.sharedRoute(link, item.home);
    const definiens = this.definiensOf(item);
    const translated = translate(definiens);
    if (definiens !== NONE && (route === undefined || translated !== definiens)) return translated;
    if (route === undefined) throw new InputError(`${describeScope(link)} gives no image for ${describeItem(item)}`);
    return this.along(route, item.symbol);
  }

  /** How the codomain of a link sees a theory that the domain includes, if it does. */
  sharedRoute(link: Scope, theory: Scope): readonly Scope[] | undefined {
    if (this.graph.domain(link).includes(theory)) return undefined;
    const route = this.graph.route(theory, this.graph.codomain(link));
    return route?.includes(link) ? undefined : route;
  }

  /** Applies links one after the other. */
  along(links: readonly Scope[], term: Term): Term {
    return links.reduce((image, link) => this.translate(link, image), term);
  }

  private image(link: Scope, item: Item): Term {
    const route = this.graph.route(item.home, this.graph.domain(link));
    if (route === undefined) throw new InputError(`${describeItem(item)} is not in the domain of ${describeScope(link)}`);
    if (route.length > 0) return this.along([...route, link], item.symbol);
    if (copies(link) && this.graph.isCopied(link, item.home)) return this.lookups.induce(link, item).symbol;
    return this.assigned(link, item) || this.imageByDefault(link, item, (term) => this.translate(link, term));
  }

  private assignment(link: Scope, position: number): Constant | Container {
    const declaration = link.unit.declarations[position] as Constant | Container | { kind: "gap" };
    if (declaration.kind === "gap") throw new Wanting(`it needs an assignment of ${describeScope(link)} that is left out`);
    return declaration;
  }

  private present(item: Item): Constant {
    if (item.declaration.kind !== "gap") return item.declaration;
    let original = item;
    while (original.induced !== undefined) original = original.induced.original;
    throw new Wanting(`it needs ${describeItem(original)}, which is left out`);
  }

  private carried({ home, induced }: Item, declared: Term, ofOriginal: (original: Item) => Term): Term {
    return induced === undefined ? this.read(home, declared) : this.translate(induced.structure, ofOriginal(induced.original));
  }

  /** The type of a constant `[R]/c` is that of `c`, along the realization of `R`. */
  private realizedBy({ home, name, position }: Item): Term | undefined {
    for (const member of startsWithTheory(name) ? home.members : []) {
      const link = scopesOf(home.unit).opened.get(member);
      if (link === undefined || !isRealization(link)) continue;
      const [realized] = available(() => [...this.assignments(link).constants].filter(([, at]) => at === position));
      if (realized !== undefined) return this.translate(link, this.typeOf(realized[0]));
    }
    return undefined;
  }

  private copy(unit: Theory, term: Term): Term {
    if (unit.terms === this.terms) return term;
    if (!this.copiers.has(unit)) this.copiers.set(unit, copier(unit.terms, this.terms));
    return this.copiers.get(unit)!(term);
  }

  private into(theories: readonly Scope[], term: Term): Term {
    return this.reader(theories)(term);
  }

  private reader(theories: readonly Scope[]): Translation {
    const { terms, graph } = this;
    const objects = new OpenMath(terms);
    const applies = terms.symbol(MODULE_EXPRESSIONS, "morphismapplication");
    const read: Translation = replacer(terms, (term) => {
      if (terms.shape(term) === APPLICATION && terms.head(term) === applies) {
        const [operand = NONE, expression = NONE] = objects.moduleExpression(term)!.operands;
        const morphism = this.lookups.morphism(graph.home, expression);
        return read(this.apply(morphism, this.into(morphism.from, operand)));
      }
      const item = this.itemOf(term);
      if (item === undefined) return undefined;
      const route = graph.route(item.home, theories);
      if (route !== undefined) return this.along(route, item.symbol);
      const here = theories.map(describeScope).join(" + ");
      throw (
        graph.missingFrom(theories) ??
        new InputError(`${describeItem(item)} cannot be seen from ${here}, which does not include ${describeScope(item.home)}`)
      );
    });
    return read;
  }
}
