/**
 * Takes a goal and its premises to a problem without type variables. The goal's become new base types, and each axiom is copied for the
 * instances of its symbols that occur, as far as its universes allow. That is sound, and not complete. It comes before erasure, so that
 * T4 holds at every type.
 */
import type { Budget } from "../../graph/budget.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, type Term } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { looseVariables, renameVariables, rewrite, SymbolFinder } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { type Dhol, fact } from "../../logics/dhol/syntax.ts";
import { boundOf, levelOf } from "../../logics/dhol/universes.ts";
import { MADE } from "./declarations.ts";
import { Instances, matches } from "./instances.ts";
import type { Names } from "./names.ts";

/** A copy of an axiom may bring new instances, for which there are further copies. */
const ROUNDS = 3;
/** Of one axiom, for one goal. */
const MOST_COPIES = 12;

/** A polymorphic axiom: its type variables in front, and the shapes of its polymorphic symbols under them. */
interface Scheme {
  readonly formula: Term;
  readonly count: number;
  /** For each type variable, by its de Bruijn index, the highest level of a type that may stand for it. */
  readonly bounds: readonly number[];
  readonly patterns: readonly Term[];
  readonly copies: Map<Term, Constant>;
}

export class Monomorphisation {
  /** The source's declaration of each one that is made here. */
  readonly sources = new Map<Constant, Constant>();
  /** Some axiom or constant has only copies. */
  isPolymorphic = false;
  private readonly dhol: Dhol;
  private readonly uri: ModuleUri;
  private readonly declared: ReadonlyMap<Term, Constant>;
  private readonly budget: Budget;
  private readonly instances: Instances;
  private readonly substitution: Substitution;
  private readonly finder: SymbolFinder;
  private readonly images = new Map<Constant, Constant | Scheme | undefined>();
  private readonly symbols = new Map<Term, Constant>();
  private readonly mentions = new Map<Constant, Term[]>();
  private readonly names: Names;
  /** The _unknowns_: the base types that stand for the type variables of goals. */
  private readonly unknowns = new Map<Term, Constant>();
  /** Goals share an unknown if their variables have one number and one bound. */
  private readonly unknownsByKey = new Map<string, Term>();

  constructor(dhol: Dhol, uri: ModuleUri, declared: ReadonlyMap<Term, Constant>, names: Names, budget: Budget) {
    this.dhol = dhol;
    this.uri = uri;
    this.declared = declared;
    this.names = names;
    this.budget = budget;
    this.substitution = new Substitution(dhol.terms);
    this.finder = new SymbolFinder(dhol.terms);
    this.instances = new Instances(
      dhol,
      (symbol) => declared.get(symbol)?.type ?? dhol.kind,
      (name) => dhol.terms.symbol(uri, names.fresh(name)),
      budget,
    );
  }

  /** Works out what it can of a declaration alone. It fails if the declaration can have no instances. */
  prepare(constant: Constant, isGoal: boolean): void {
    const { dhol } = this;
    const { terms } = dhol;
    this.budget.begin();
    const formula = dhol.formulaOf(constant);
    if (formula === NONE && dhol.typeParameters(constant.type) > 0) {
      this.patternsOf(constant.type, 0);
      this.isPolymorphic ||= !dhol.isKind(constant.type);
      return;
    }
    const [general, count] = formula === NONE ? [constant.type, 0] : this.prenex(formula);
    const bounds = Array.from({ length: count }, (_, index) => boundOf(dhol, constant, count - 1 - index));
    if (count > 0 && !isGoal) {
      this.images.set(constant, {
        formula: general,
        count,
        bounds,
        patterns: this.patternsOf(general, count),
        copies: new Map(),
      });
      this.isPolymorphic = true;
      return;
    }
    const closed = bounds.reduceRight(
      (rest: Term, bound, index) => this.substitution.instantiate(terms.body(rest), [this.unknown(index + 1, bound)]),
      general,
    );
    const type = this.instances.monomorphic(closed);
    const image = { ...constant, type: formula === NONE ? type : dhol.form("$istrue", type) };
    this.images.set(constant, image);
    this.sources.set(image, constant);
    if (formula === NONE) this.symbols.set(terms.symbol(this.uri, constant.name), image);
  }

  /** Each declaration comes after those of its symbols. The goals are among `prepared`. */
  problem(prepared: readonly Constant[]): Constant[] {
    const { terms } = this.dhol;
    const [listed, occurring] = [new Set<Constant>(), new Map<Term, Term[]>()];
    const add = (constant: Constant): void => {
      if (listed.has(constant)) return;
      if (!this.mentions.has(constant))
        this.mentions.set(
          constant,
          this.finder.symbolsOf([constant.type]).filter((symbol) => this.dhol.formOf(symbol) === ""),
        );
      for (const symbol of this.mentions.get(constant)!) add(this.declarationOf(symbol));
      listed.add(constant);
      const instance = this.instances.bySymbol.get(terms.symbol(this.uri, constant.name));
      if (instance !== undefined) occurring.set(instance.general, [...(occurring.get(instance.general) ?? []), instance.key]);
    };
    const schemes: [Constant, Scheme][] = [];
    for (const constant of prepared) {
      const image = this.images.get(constant);
      this.budget.begin();
      if (image !== undefined && "patterns" in image) schemes.push([constant, image]);
      else if (image !== undefined) add(image);
    }
    for (let [round, before] = [0, -1]; round < ROUNDS && listed.size > before; round++) {
      before = listed.size;
      const known = new Map(occurring);
      for (const [constant, scheme] of schemes) {
        this.budget.begin();
        for (const shapes of this.assignments(scheme, known)) add(this.copy(constant, scheme, shapes));
      }
    }
    const isLast = (constant: Constant): boolean => schemes.length > 0 && this.dhol.roleOf(constant) === "conjecture";
    return [...listed].sort((left, right) => Number(isLast(left)) - Number(isLast(right)));
  }

  /** Whether a base type is an unknown, or an instance at one. Nothing is known of its elements then. */
  isUnknown(type: Term): boolean {
    const key = this.instances.bySymbol.get(type)?.key ?? type;
    return this.finder.symbolsOf([key]).some((symbol) => this.unknowns.has(symbol));
  }

  private unknown(number: number, bound: number): Term {
    const { dhol } = this;
    const key = `${number} ${bound}`;
    if (!this.unknownsByKey.has(key)) {
      const name = this.names.fresh("type", `${number}`);
      const symbol = dhol.terms.symbol(this.uri, name);
      const universe = fact(dhol.terms, "universe", Number.isFinite(bound) ? { least: bound, deciding: [] } : undefined);
      this.unknownsByKey.set(key, symbol);
      this.unknowns.set(symbol, dhol.symbolDeclaration(name, dhol.kind, [...MADE, ...universe]));
    }
    return this.unknownsByKey.get(key)!;
  }

  private declarationOf(symbol: Term): Constant {
    let constant = this.symbols.get(symbol) ?? this.unknowns.get(symbol);
    if (constant === undefined) {
      const instance = this.instances.bySymbol.get(symbol)!;
      constant = this.dhol.symbolDeclaration(
        this.dhol.terms.symbolName(symbol).name,
        this.instances.typeOfInstance(instance),
        MADE,
      );
      this.symbols.set(symbol, constant);
      this.sources.set(constant, this.declared.get(instance.general)!);
    }
    return constant;
  }

  private copy(constant: Constant, scheme: Scheme, shapes: readonly Term[]): Constant {
    const { dhol } = this;
    const key = dhol.form("list", ...shapes);
    if (!scheme.copies.has(key)) {
      const name = this.names.fresh(constant.name, "instance");
      scheme.copies.set(
        key,
        dhol.formulaDeclaration(name, dhol.roleOf(constant), this.instances.specialised("!", scheme.formula, shapes), MADE),
      );
      this.sources.set(scheme.copies.get(key)!, constant);
    }
    return scheme.copies.get(key)!;
  }

  /** Moves the universals over types to the front, past other universals and premises, and counts them. */
  private prenex(formula: Term): [Term, number] {
    const { dhol, substitution } = this;
    const { terms } = dhol;
    const isUniversal = dhol.binderOf(formula) === "!";
    if (!isUniversal && dhol.formOf(formula) !== "=>") return [formula, 0];
    const [inner, count] = this.prenex(isUniversal ? terms.body(formula) : terms.argument(formula));
    if (isUniversal && terms.domain(formula) === dhol.kind) return [dhol.rebind(formula, dhol.kind, inner), count + 1];
    if (count === 0) return [formula, 0];
    const under = (rest: Term, left: number): Term => {
      if (left > 0) return dhol.rebind(rest, dhol.kind, under(terms.body(rest), left - 1));
      if (!isUniversal) return dhol.form("=>", substitution.shift(dhol.operands(formula)[0], count), rest);
      const swapped = renameVariables(terms, rest, (index) => (index < count ? index + 1 : index === count ? 0 : index));
      return dhol.rebind(formula, substitution.shift(terms.domain(formula), count), swapped);
    };
    return [under(inner, count), count];
  }

  /** Under the `count` leading variables. Those with the most variables come first, and of these, constants before types. */
  private patternsOf(general: Term, count: number): Term[] {
    const { dhol, instances } = this;
    const { terms } = dhol;
    let body = general;
    for (let left = count; left > 0; left--) body = terms.body(body);
    const patterns = new Set<Term>();
    rewrite(terms, body, (term, depth) => {
      if (count > 0 && terms.shape(term) === BINDING) instances.requireTermBinder(term);
      const arity = terms.shape(term) === APPLICATION ? instances.parameters(terms.head(term)) : 0;
      if (arity === 0 || terms.arguments(term).length !== arity) return undefined;
      const pattern = terms.apply(
        terms.head(term),
        terms.arguments(term).map((type) => instances.shapeOf(type)),
      );
      if (count > 0 && terms.looseRange(pattern) > 0) patterns.add(this.substitution.shift(pattern, -depth));
      return undefined;
    });
    const rank = (pattern: Term): number =>
      2 * looseVariables(terms, pattern).size - Number(dhol.isKind(this.declared.get(terms.head(pattern))!.type));
    return [...patterns].sort((left, right) => rank(right) - rank(left));
  }

  /** Any one occurrence starts an assignment, and others complete it. A variable that no symbol decides ranges over the base types. */
  private assignments({ count, bounds, patterns }: Scheme, known: ReadonlyMap<Term, readonly Term[]>): Term[][] {
    const { dhol } = this;
    const { terms } = dhol;
    const declarationOf = (symbol: Term): Constant | undefined => this.declared.get(symbol) ?? this.unknowns.get(symbol);
    const fits = ([index, shape]: [number, Term]): boolean =>
      bounds[index] === Number.POSITIVE_INFINITY || levelOf(dhol, shape, declarationOf) <= bounds[index]!;
    const extended = (
      partial: ReadonlyMap<number, Term>,
      pattern: Term,
      keys = known.get(terms.head(pattern)) ?? [],
    ): Map<number, Term>[] =>
      keys.flatMap((key) => {
        const found = new Map(partial);
        this.budget.spend();
        return matches(dhol, pattern, key, found) && [...found].every(fits) ? [found] : [];
      });
    const decided = new Set(patterns.flatMap((pattern) => [...looseVariables(terms, pattern)]));
    let partials =
      patterns.length === 0 ? [new Map<number, Term>()] : patterns.flatMap((pattern) => extended(new Map(), pattern));
    const bases = (): Term[] => [
      ...this.unknowns.keys(),
      ...[...this.declared].flatMap(([symbol, { type }]) => (type === dhol.kind ? symbol : [])),
      dhol.own("$i"),
      dhol.bool,
    ];
    for (let index = 0; index < count; index++) {
      const deciders = patterns.filter((pattern) => looseVariables(terms, pattern).has(index));
      const completed = partials.flatMap((partial) =>
        partial.has(index)
          ? [partial]
          : decided.has(index)
            ? deciders.flatMap((pattern) => extended(partial, pattern))
            : extended(partial, terms.variable(index), bases()),
      );
      const distinct = new Map(
        completed.map((partial) => [[...partial].sort(([left], [right]) => left - right).join(), partial]),
      );
      partials = [...distinct.values()].slice(0, 4 * MOST_COPIES);
    }
    const size = (shape: Term): number => terms.arguments(shape).reduce((sum, part) => sum + size(part), 1);
    return partials
      .map((partial) => Array.from({ length: count }, (_, position) => partial.get(count - 1 - position)!))
      .sort((left, right) => size(dhol.form("list", ...left)) - size(dhol.form("list", ...right)))
      .slice(0, MOST_COPIES);
  }
}
