/**
 * Finds what a name means, whether it is declared or induced by structures ("A Scalable Module System", section 8.4). The cost
 * follows the length of the name: nothing is flattened.
 */
import { joinSteps, readableName, readableSymbol, startsWithTheory, stepsOf, theoryOfStep, theoryStep } from "./names.ts";
import { MODULE_EXPRESSIONS, OpenMath } from "./openmath.ts";
import { InputError } from "./problem.ts";
import { copies, isInclude, type Scope, scopesOf } from "./scopes.ts";
import { SYMBOL, type Term } from "./terms.ts";
import type { Constant, Gap, Theory } from "./theory.ts";
import { available, describeScope, type TheoryGraph, Wanting } from "./theory-graph.ts";
import type { ModuleUri } from "./uri.ts";

/** A constant of a theory's flat form. There is one object for each, however it was named. */
export interface Item {
  /** Under MMT's name for it, in the arena of the unit at hand. */
  readonly symbol: Term;
  readonly home: Scope;
  readonly name: string;
  /** In the home's unit: of the constant, or of the structure that induces it. */
  readonly position: number;
  /** The declaration that it is, or is a copy of. */
  readonly declaration: Constant | Gap;
  readonly induced?: { readonly structure: Scope; readonly original: Item };
}

/** Links in the order in which they apply. The identity has none. */
export interface Morphism {
  readonly links: readonly Scope[];
  readonly from: readonly Scope[];
  readonly to: readonly Scope[];
}

/** A theory, or one of its constants, and the links that lead from there to where the name was looked up. */
export interface Located {
  readonly theory: Scope;
  readonly constant?: number;
  readonly links: readonly Scope[];
}

export class Lookups {
  readonly graph: TheoryGraph;
  private readonly items = new Map<Term, Item>();
  /** The assignments whose alias is being followed. */
  private readonly following = new Set<object>();

  constructor(graph: TheoryGraph) {
    this.graph = graph;
  }

  /** The constant that a symbol in the arena of the unit at hand means. */
  item(symbol: Term): Item {
    let item = this.items.get(symbol);
    if (item === undefined) {
      const { module, name } = this.graph.home.terms.symbolName(symbol);
      item = this.itemAt(this.locate(module, name), readableSymbol(module, name));
      this.items.set(symbol, item);
    }
    return item;
  }

  locate(module: ModuleUri, name: string): Located {
    const located = this.within(this.graph.theory(module), stepsOf(name), false);
    if (located === undefined) throw new InputError(`${readableSymbol(module, name)} is not declared`);
    return located;
  }

  /** What the assignment `name` of a link is for. Its links lead into the domain. */
  assigned(link: Scope, name: string): Located {
    const steps = stepsOf(name);
    const domain = this.graph.domain(link);
    const start = startsWithTheory(name) ? this.graph.theory(theoryOfStep(steps[0]!)) : undefined;
    for (const theory of domain) {
      if (start !== undefined && this.graph.route(start, [theory]) === undefined) continue;
      const located = this.within(theory, steps, true);
      if (located !== undefined) return located;
    }
    throw new InputError(`${readableName(name)} is not in the domain, ${domain.map(describeScope).join(" + ")}`);
  }

  /** `written` is what a message calls it. */
  itemAt({ theory, constant, links }: Located, written: string): Item {
    if (constant === undefined) throw new InputError(`${written} is a structure, where a constant is needed`);
    let item = this.declared(theory, constant);
    for (const link of links) {
      if (!copies(link) || !this.graph.isCopied(link, item.home))
        throw new InputError(`${written} is not declared: ${describeScope(link)} makes no copy of ${describeScope(item.home)}`);
      item = this.induce(link, item);
    }
    return item;
  }

  declared(home: Scope, position: number): Item {
    const declaration = home.unit.declarations[position] as Constant | Gap;
    return this.enter({ home, name: declaration.name, position, declaration });
  }

  /** The copy `s/c` of a constant that the domain declares, or `s/[R]/c` of one that it includes from `R`. */
  induce(structure: Scope, original: Item): Item {
    const included = original.home === this.graph.domain(structure)[0] ? "" : theoryStep(original.home.uri);
    const name = joinSteps([structure.header!.name, included, original.name]);
    const { parent, position } = structure;
    return this.enter({ home: parent!, name, position, declaration: original.declaration, induced: { structure, original } });
  }

  /** Reads a morphism expression of a unit. It fails unless each part starts where the one before it ends. */
  morphism(unit: Theory, expression: Term): Morphism {
    const { graph } = this;
    const objects = new OpenMath(unit.terms);
    const term = objects.bare(expression);
    if (unit.terms.shape(term) === SYMBOL && unit.terms.symbolName(term).module !== MODULE_EXPRESSIONS) {
      const { module, name } = unit.terms.symbolName(term);
      if (name === "") {
        const view = graph.module(module);
        if (view.kind !== "view") throw new InputError(`${describeScope(view)} is a theory, where a morphism is needed`);
        return { links: [view], from: graph.domain(view), to: graph.codomain(view) };
      }
      const { theory, constant, links } = this.locate(module, name);
      if (constant !== undefined)
        throw new InputError(`${readableSymbol(module, name)} is a constant, where a morphism is needed`);
      return { links, from: [theory], to: [graph.theory(module)] };
    }
    const { operator, operands = [] } = objects.moduleExpression(term) ?? {};
    if (operator === "identity") {
      const theories = operands.flatMap((operand) => graph.theoriesOf(unit, operand));
      return { links: [], from: theories, to: theories };
    }
    if (operator !== "composition" || operands.length === 0)
      throw new InputError("of the morphism expressions, only links, identities and compositions are understood");
    return operands.map((operand) => this.morphism(unit, operand)).reduce((first, second) => this.compose(first, second));
  }

  /** In diagram order: `first` applies first. */
  compose(first: Morphism, second: Morphism): Morphism {
    const stray = first.to.find((theory) => this.graph.route(theory, second.from) === undefined);
    if (stray !== undefined) {
      const next = second.from.map(describeScope).join(" + ");
      throw new InputError(`a morphism into ${describeScope(stray)} cannot be followed by one from ${next}`);
    }
    return { links: [...first.links, ...second.links], from: first.from, to: second.to };
  }

  private enter(item: Omit<Item, "symbol">): Item {
    const symbol = this.graph.home.terms.symbol(item.home.uri, item.name);
    if (!this.items.has(symbol)) this.items.set(symbol, { ...item, symbol });
    return this.items.get(symbol)!;
  }

  /** If `lenient`, the step for an included theory may be left out, as files of 2016 do in assignments and behind a structure. */
  private within(theory: Scope, steps: readonly string[], lenient: boolean): Located | undefined {
    if (steps.length === 0) return { theory, links: [] };
    const own = this.own(theory, steps);
    if (own !== undefined) return own;
    if (startsWithTheory(steps[0]!)) {
      const other = this.graph.theory(theoryOfStep(steps[0]!));
      const links = this.graph.route(other, [theory]);
      return links && followedBy(this.within(other, steps.slice(1), lenient), links);
    }
    for (const included of lenient ? this.graph.allIncluded(theory) : []) {
      const located = included === theory ? undefined : this.own(included, steps);
      if (located !== undefined) return located;
    }
    return undefined;
  }

  private own(theory: Scope, steps: readonly string[]): Located | undefined {
    const { unit } = theory;
    for (let count = 1; count <= steps.length; count++) {
      const name = joinSteps(steps.slice(0, count));
      const alias = theory.aliases.get(name);
      const position = theory.names.get(name) ?? (alias?.scope === theory ? alias.position : undefined);
      if (position === undefined && alias === undefined) continue;
      const rest = steps.slice(count);
      if (position === undefined) return this.behindAlias(alias!, rest);
      const declaration = unit.declarations[position]!;
      const kind = declaration.kind === "gap" ? declaration.standsFor : declaration.kind;
      if (kind === "constant" && rest.length === 0) return { theory, constant: position, links: [] };
      if (kind !== "structure") continue;
      const structure = scopesOf(unit).opened.get(position);
      if (structure === undefined) throw new Wanting(`it needs ${readableSymbol(theory.uri, name)}, which is left out`);
      const [domain] = isInclude(structure) ? [] : this.graph.domain(structure);
      if (domain !== undefined) return followedBy(this.within(domain, rest, true), [structure]);
    }
    return undefined;
  }

  private behindAlias(alias: { readonly position: number; readonly scope: Scope }, rest: readonly string[]): Located | undefined {
    const { position, scope: link } = alias;
    if (this.following.has(alias)) return undefined;
    this.following.add(alias);
    try {
      const [start] = available(() => [this.assigned(link, (link.unit.declarations[position] as Constant).name)]);
      if (start === undefined || (start.constant !== undefined && rest.length > 0)) return undefined;
      const located = rest.length === 0 ? start : followedBy(this.within(start.theory, rest, true), start.links);
      return copies(link) ? followedBy(located, [link]) : located;
    } finally {
      this.following.delete(alias);
    }
  }
}

function followedBy(located: Located | undefined, links: readonly Scope[]): Located | undefined {
  return located && { ...located, links: [...located.links, ...links] };
}
