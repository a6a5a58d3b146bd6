/**
 * Whether an axiom that an export lists as a definition or a `typedef` has the form of one. This looks at one axiom at a time;
 * definitions.ts looks at them together. Premises are passed over, since an axiom with one says less than it would without.
 */
import { readableSymbol } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, Terms, VARIABLE } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Theory } from "../../graph/theory.ts";
import { available, type Finder } from "../../graph/theory-graph.ts";
import { copier, looseVariables } from "../../graph/traversal.ts";
import { isFoundation, type ModuleUri } from "../../graph/uri.ts";
import { type Declared, declarationOf } from "./signature.ts";
import { DEFINES, entityOf, Pure, TYPEDEF } from "./syntax.ts";
import { keyOf, textOf, VOCABULARY } from "./vocabulary.ts";

/** What a definition says. Its terms lie under the variables of its statement. */
export interface Form {
  /** What it defines, each applied to its type arguments: a constant; or a type, and its Rep and Abs. */
  readonly subjects: readonly Term[];
  /** The terms and types by which it defines them. */
  readonly sources: readonly Term[];
}

/** A statement with its variables and premises taken off. */
interface Stripped {
  /** These have the lowest indices, and the type variables all others. */
  readonly termVariables: number;
  /** Those that follow the last variable. */
  readonly premises: readonly Term[];
  readonly conclusion: Term;
}

/** The words that a library may define only as Isabelle does. Any other definition could contradict a definition or a `typedef`. */
const RESERVED = new Set([
  ...["Pure.fun|type", "Pure.prop|type", "Pure.imp|const", "Pure.all|const", "Pure.eq|const"],
  ...["HOL.bool|type", "HOL.eq|const", "HOL.implies|const", "HOL.True|const", "HOL.All|const", "HOL.conj|const"],
  ...["HOL.Trueprop|const", "HOL.Ex|const", "Typedef.type_definition|const"],
]);

/** `Set.insert`, as a message has it. */
export function shortName(terms: Terms, symbol: Term): string {
  const { module, name } = terms.symbolName(symbol);
  return readableSymbol(module, entityOf(name).local).replace("?", ".");
}

function demand(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new InputError(fault);
}

export class Forms {
  readonly pure: Pure;
  private readonly theory: Theory;
  private readonly terms: Terms;
  private readonly find: Finder;
  /** Copies a term to where the names of bound variables do not count. */
  private readonly anonymous: (term: Term) => Term;
  private readonly declared = new Map<Term, Declared | undefined>();
  private readonly arities = new Map<Term, number | undefined>();

  constructor(theory: Theory, find: Finder) {
    this.theory = theory;
    this.terms = theory.terms;
    this.find = find;
    this.anonymous = copier(theory.terms, new Terms("ignore"));
    this.pure = new Pure(theory.terms);
  }

  /** `undefined` for an axiom that is not listed as a definition. An `InputError` says why one that is listed is none. */
  formOf(axiom: Constant): Form | undefined {
    const defined = attributeOf(axiom, DEFINES);
    if (defined !== undefined) return this.definition(defined, this.strip(axiom.type));
    const carved = attributeOf(axiom, TYPEDEF);
    return carved === undefined ? undefined : this.typedef(carved, this.strip(axiom.type));
  }

  /** The number of a symbol's type arguments, if it is declared. */
  arityOf(symbol: Term): number | undefined {
    if (!this.arities.has(symbol)) {
      const declared = this.declarationOf(symbol);
      let arity = 0;
      if (declared !== undefined) {
        const { terms } = declared.unit;
        for (let type = declared.constant.type; terms.shape(type) === BINDING; type = terms.body(type)) arity++;
      }
      this.arities.set(symbol, declared && arity);
    }
    return this.arities.get(symbol);
  }

  /** Whether a symbol is an abbreviation or a type synonym. Isabelle expands these in every statement. */
  isAbbreviation(symbol: Term): boolean {
    return (this.declarationOf(symbol)?.constant.definiens ?? NONE) !== NONE;
  }

  /** Whether an axiom only says that a type is one of HOL's, as the one that `typedef` puts before its own does. */
  isArity(axiom: Constant): boolean {
    return this.isWord(this.terms.head(this.strip(axiom.type).conclusion), "HOL.type_class|const");
  }

  /** `c x₁ … xₙ ≡ t`, where each argument is a variable of its own or `TYPE('a)`. */
  private definition(constant: Term, { termVariables, conclusion }: Stripped): Form {
    const { terms, pure } = this;
    const sides = terms.arguments(conclusion);
    demand(terms.head(conclusion) === pure.builtIn("const", "eq") && sides.length === 3, "it is no equation");
    const [type, left, right] = sides as [Term, Term, Term];
    demand(terms.head(left) === constant, "its left side is not about the constant that it is listed for");
    const arity = this.definable(constant, conclusion);
    const operands = terms.arguments(left);
    demand(operands.length >= arity, "its constant lacks type arguments");
    const subject = terms.apply(constant, operands.slice(0, arity));
    const isTypeToken = (term: Term): boolean =>
      terms.shape(term) === APPLICATION && terms.operator(term) === pure.builtIn("const", "type");
    const parameters = operands.slice(arity).filter((operand) => !isTypeToken(operand));
    const isParameter = (term: Term): boolean => terms.shape(term) === VARIABLE && terms.variableIndex(term) < termVariables;
    demand(
      parameters.every(isParameter) && new Set(parameters).size === parameters.length,
      "the arguments on its left side are not distinct variables",
    );
    const given = looseVariables(terms, terms.apply(subject, parameters));
    const further = [...looseVariables(terms, right)].filter((index) => !given.has(index));
    demand(!further.some((index) => index < termVariables), "its right side has a variable that its left side has not");
    demand(further.length === 0, "its right side has a type variable that its constant has not");
    return { subjects: [subject], sources: [type, right] };
  }

  /** `(∃x. x ∈ A) ⟹ type_definition Rep Abs A` */
  private typedef(listed: Term, { termVariables, premises, conclusion }: Stripped): Form {
    const { terms } = this;
    const [judgement] = this.operandsOf(conclusion, "HOL.Trueprop|const", 1);
    const operands = judgement === undefined ? [] : this.operandsOf(judgement, "Typedef.type_definition|const", 5);
    demand(operands.length > 0 && termVariables === 0, "it does not conclude type_definition Rep Abs A");
    const [type, old, rep, abs, set] = operands as [Term, Term, Term, Term, Term];
    const nonEmpty = premises.find((premise) => this.saysNonEmpty(premise, set));
    demand(nonEmpty !== undefined, "it lacks the premise that its set is not empty");
    const subjects = [type, rep, abs];
    const symbols = [terms.head(listed), ...terms.arguments(listed)];
    demand(
      subjects.every((subject, at) => terms.head(subject) === symbols[at]) && new Set(symbols).size === 3,
      "it is not about the type, Rep and Abs that it is listed for",
    );
    const parameters = looseVariables(terms, type);
    for (const subject of subjects) {
      const symbol = terms.head(subject);
      const own = terms.arguments(subject);
      const isParameter = (term: Term): boolean => terms.shape(term) === VARIABLE && parameters.has(terms.variableIndex(term));
      const isGeneral = own.every(isParameter) && new Set(own).size === own.length && own.length === parameters.size;
      demand(
        this.definable(symbol, NONE) === own.length && isGeneral,
        `it is about an instance of ${shortName(terms, symbol)}, and not about all of them`,
      );
      demand(this.homeOf(symbol) === this.theory.uri, `${shortName(terms, symbol)} belongs to another theory`);
    }
    demand(
      [old, set].every((term) => [...looseVariables(terms, term)].every((index) => parameters.has(index))),
      "its set has a type variable that its type has not",
    );
    // The premise has the set, and also the `∈` by which the type depends on it.
    return { subjects, sources: [old, nonEmpty] };
  }

  /** Whether a premise is `∃x. x ∈ set`. */
  private saysNonEmpty(premise: Term, set: Term): boolean {
    const { terms, pure } = this;
    const [existence] = this.operandsOf(premise, "HOL.Trueprop|const", 1);
    const predicate = existence === undefined ? undefined : this.operandsOf(existence, "HOL.Ex|const", 2)[1];
    if (predicate === undefined || !pure.binds(predicate, pure.lambda)) return false;
    const [, element, collection] = this.operandsOf(terms.body(predicate), "Set.member|const", 3);
    if (element !== terms.variable(0)) return false;
    return this.anonymous(collection!) === this.anonymous(new Substitution(terms).shift(set, 1));
  }

  /** Gives the arity of a symbol that `equation` may define. */
  private definable(symbol: Term, equation: Term): number {
    const { terms } = this;
    const arity = this.arityOf(symbol);
    demand(arity !== undefined, "what it defines is not declared");
    const name = shortName(terms, symbol);
    demand(!this.isAbbreviation(symbol), `${name} is an abbreviation`);
    const key = keyOf(terms.symbolName(symbol));
    demand(
      !RESERVED.has(key) || VOCABULARY.get(key)?.definition === textOf(terms, equation),
      `${name} belongs to the logic, which gives it another meaning`,
    );
    return arity;
  }

  /** The arguments of a term that is the word `key` with `count` of them. Any other term has none. */
  private operandsOf(term: Term, key: string, count: number): Term[] {
    const operands = this.terms.arguments(term);
    return operands.length === count && this.isWord(this.terms.head(term), key) ? operands : [];
  }

  /** Whether a term is the word `key`, declared as Isabelle declares it. */
  private isWord(term: Term, key: string): boolean {
    const declared = this.declarationOf(term);
    if (declared === undefined || keyOf(this.terms.symbolName(term)) !== key || this.isAbbreviation(term)) return false;
    return textOf(declared.unit.terms, declared.constant.type) === VOCABULARY.get(key)?.type;
  }

  private homeOf(symbol: Term): ModuleUri | undefined {
    return this.declarationOf(symbol)?.unit.uri;
  }

  private declarationOf(term: Term): Declared | undefined {
    if (this.terms.shape(term) !== SYMBOL) return undefined;
    if (!this.declared.has(term)) {
      const name = this.terms.symbolName(term);
      const found = isFoundation(name.module) ? [] : available(() => [declarationOf(this.theory, this.find, name)]);
      this.declared.set(term, found[0]);
    }
    return this.declared.get(term);
  }

  private strip(statement: Term): Stripped {
    const { terms, pure } = this;
    let termVariables = 0;
    let premises: Term[] = [];
    let conclusion = pure.open(statement).body;
    for (;;) {
      if (pure.isBinary(conclusion, pure.imp)) {
        premises.push(pure.first(conclusion));
        conclusion = terms.argument(conclusion);
      } else if (pure.isBinary(conclusion, pure.all) && pure.binds(terms.argument(conclusion), pure.lambda)) {
        termVariables++;
        premises = [];
        conclusion = terms.body(terms.argument(conclusion));
      } else return { termVariables, premises, conclusion };
    }
  }
}
