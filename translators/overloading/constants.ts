/**
 * Isabelle's types and constants in HOL. An overloaded constant is replaced by its instance where its type decides one. Anywhere else it
 * is a free variable, a dictionary, which a definition takes as a further parameter.
 */
import { readableSymbol } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, includesOf, type Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { marks } from "../../logics/hol/development.ts";
import type { Theorem } from "../../logics/hol/kernel.ts";
import { HIDDEN, type Pairs } from "../../logics/hol/syntax.ts";
import { DEFINES, entityOf } from "../../logics/pure/syntax.ts";
import type { Library } from "./library.ts";
import { primitive } from "./primitives.ts";
import { typedefOf } from "./typedefs.ts";

/** A type or a term, which may have dictionaries, for type variables. */
export interface Image {
  readonly types: readonly Term[];
  readonly term: Term;
}

interface Instance {
  /** Those in the type arguments of its constant. */
  readonly operators: readonly Term[];
  /** The type at which the constant is defined. */
  pattern(): Term;
  value(): Term;
}

/** The types that HOL has before any is defined. */
const BUILT_IN_TYPES: ReadonlySet<string | undefined> = new Set(["Pure.fun|type", "Pure.prop|type", "HOL.bool|type"]);

function once(make: () => Term): () => Term {
  let made = NONE;
  return () => {
    made ||= make();
    return made;
  };
}

export class Constants {
  /** The theorem `⊢ c = t` of each constant that has been defined. */
  readonly definitions = new Map<Term, Theorem>();
  private readonly library: Library;
  private readonly images = new Map<Term, Image | InputError>();
  /** The overloaded constant of each dictionary, by the name of the variable. */
  private readonly overloaded = new Map<string, Term>();
  private readonly instances = new Map<Theory, Map<Term, Instance[]>>();
  private readonly ancestors = new Map<Theory, Theory[]>();

  constructor(library: Library) {
    this.library = library;
  }

  imageOf(symbol: Term): Image {
    const image = this.outcomeOf(symbol);
    if (!(image instanceof InputError)) return image;
    const { module, name } = this.library.source.symbolName(symbol);
    throw new Wanting(`it needs ${readableSymbol(module, name)}, which has no counterpart in HOL`);
  }

  /** A symbol is declared when it is first needed, which may be before its turn. */
  outcomeOf(symbol: Term): Image | InputError {
    if (!this.images.has(symbol)) {
      this.images.set(symbol, new InputError("its definition depends on itself"));
      try {
        this.images.set(
          symbol,
          this.library.declaring(symbol, () => this.declare(symbol)),
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.images.set(symbol, error);
      }
    }
    return this.images.get(symbol)!;
  }

  /** Those that occur in some terms, in the order of their first occurrence. */
  dictionariesOf(...roots: readonly Term[]): Term[] {
    const { variables, hol } = this.library.kernel;
    return variables.of(...roots).variables.filter((variable) => this.overloaded.has(hol.nameOf(variable)));
  }

  /** The substitution for `types`, and for the dictionaries that the instances which `home` sees then decide. */
  resolving(home: Theory, dictionaries: readonly Term[], types: Pairs): Pairs {
    const typed = this.library.kernel.variables.substituter(types);
    return [...types, ...dictionaries.map(typed).map((variable) => [variable, this.resolve(home, variable)] as const)];
  }

  instantiate(home: Theory, term: Term, types: Pairs): Term {
    return this.library.kernel.variables.substituter(this.resolving(home, this.dictionariesOf(term), types))(term);
  }

  /** Defines a constant as a term with dictionaries, and gives it applied to those. */
  define(module: string, name: string, value: Term): Term {
    const { development, logic, kernel } = this.library;
    const dictionaries = this.dictionariesOf(value);
    const definiens = logic.lambda(dictionaries, value);
    const symbol = development.define(this.library.named(module, name), definiens);
    const theorem = development.state(
      { module, name: `${name}|definition`, attributes: marks(GENERATED, HIDDEN) },
      kernel.definition(symbol),
    );
    this.definitions.set(symbol, theorem);
    return kernel.terms.apply(kernel.hol.first(theorem.conclusion), dictionaries);
  }

  private declare(symbol: Term): Image {
    const { library } = this;
    const { development, kernel } = library;
    const { unit, constant } = library.declarationOf(symbol);
    const reader = library.readerFor(unit);
    const { types, scope, body } = reader.underTypes(constant.type);
    const special = primitive(library, symbol, types) ?? typedefOf(library, symbol, types);
    if (special !== undefined) return { types, term: special };
    const { kind, local } = entityOf(constant.name);
    const named = library.named(unit.uri, constant.name);
    if (kind === "type") return { types, term: kernel.terms.apply(development.declareType(named, types), types) };
    const type = reader.type(body, scope);
    // HOL tells the instances of a constant apart by its type alone.
    if (kernel.variables.of(type).types.length < types.length)
      throw new InputError("it has a type parameter that its type has not");
    const own = this.instancesIn(unit, symbol);
    const general =
      own.length === 1 && own[0]!.operators.length === 0 ? kernel.variables.match(own[0]!.pattern(), type) : undefined;
    // The name of a class operation only tells that other theories may define instances. Either way, no statement becomes stronger.
    const isOperation = /_class\.[^.]+$/.test(local);
    if (general !== undefined)
      return { types, term: this.define(unit.uri, constant.name, this.instantiate(unit, own[0]!.value(), general)) };
    if (own.length === 0 && !isOperation) return { types, term: kernel.hol.constant(development.declare(named, type), type) };
    const name = `${moduleNameOf(unit.uri)}.${local}`;
    this.overloaded.set(name, symbol);
    return { types, term: kernel.hol.variable(name, type) };
  }

  private resolve(home: Theory, dictionary: Term): Term {
    const { kernel, find } = this.library;
    const [symbol, type] = [this.overloaded.get(kernel.hol.nameOf(dictionary))!, kernel.terms.argument(dictionary)];
    if (!this.ancestors.has(home))
      this.ancestors.set(home, [...reachable([home], (each) => includesOf(each).flatMap((uri) => find(uri) ?? [])).keys()]);
    for (const instance of this.ancestors.get(home)!.flatMap((unit) => this.instancesIn(unit, symbol))) {
      const types = this.isAtHand(instance) ? kernel.variables.match(instance.pattern(), type) : undefined;
      if (types !== undefined) return this.instantiate(home, instance.value(), types);
    }
    return dictionary;
  }

  /** The definitional axioms that a theory has for a constant. */
  private instancesIn(unit: Theory, symbol: Term): Instance[] {
    const { library } = this;
    if (!this.instances.has(unit)) {
      const table = new Map<Term, Instance[]>();
      for (const axiom of library.definitionsIn(unit, DEFINES)) {
        const defined = library.copy(attributeOf(axiom, DEFINES)!, unit);
        table.set(defined, [...(table.get(defined) ?? []), this.instanceOf(unit, axiom)]);
      }
      this.instances.set(unit, table);
    }
    return this.instances.get(unit)!.get(symbol) ?? [];
  }

  private instanceOf(unit: Theory, axiom: Constant): Instance {
    const { operators, pattern, value } = this.library.readerFor(unit).definition(this.library.copy(axiom.type, unit));
    return { operators, pattern: once(pattern), value: once(value) };
  }

  /** An instance cannot be meant while one of its types has not been defined. To ask for that type might make a cycle. */
  private isAtHand({ operators }: Instance): boolean {
    const isDefined = (image: Image | InputError | undefined): boolean => image !== undefined && !(image instanceof InputError);
    const isBuiltIn = (operator: Term): boolean => BUILT_IN_TYPES.has(this.library.recognition.wordOf(operator));
    return operators.every((operator) => isBuiltIn(operator) || isDefined(this.images.get(operator)));
  }
}
