/** Pure's types, terms and proofs in HOL, with the meta level merged into the object level. */
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Conversion } from "../../logics/hol/conversion.ts";
import { Deduction, EMPTY, type Operand, type Rule, type Scope, type Step } from "../../logics/hol/deduction.ts";
import type { Theorem } from "../../logics/hol/kernel.ts";
import type { Sequent } from "../../logics/hol/syntax.ts";
import { typeVariableName } from "../../logics/hol/variables.ts";
import { entityOf } from "../../logics/pure/syntax.ts";
import type { Library } from "./library.ts";
import { isErased } from "./primitives.ts";

const [TYPE, TERM] = [1, 2];

/** A statement with its outer quantifiers and implications opened. */
export interface Opened {
  readonly types: readonly Term[];
  readonly dictionaries: readonly Term[];
  readonly steps: readonly Step[];
  readonly conclusion: Term;
}

export class Reader extends Deduction {
  protected readonly conversion: Conversion;
  private readonly library: Library;
  private readonly unit: Theory;
  private readonly rules = new Map<Term, Rule & Opened>();
  private readonly occurrences = new Map<string, Term>();

  constructor(library: Library, unit: Theory) {
    super(library.source, library.logic);
    [this.library, this.unit, this.conversion] = [library, unit, library.conversion];
  }

  underTypes(statement: Term): { types: Term[]; scope: Scope; body: Term } {
    const { pure, kernel } = this.library;
    const types: Term[] = [];
    let [scope, body] = [EMPTY, statement];
    for (; pure.binds(body, pure.scheme); body = this.source.body(body)) {
      types.push(kernel.hol.typeVariable(typeVariableName(types.length)));
      scope = this.extend(scope, types.at(-1)!);
    }
    return { types, scope, body };
  }

  opened(statement: Term): Opened {
    const { types, steps, scope, body } = this.underSteps(statement);
    const conclusion = this.term(body, scope);
    const premises = steps.flatMap((step) => ("premise" in step ? step.premise : []));
    return { types, steps, conclusion, dictionaries: this.library.constants.dictionariesOf(...premises, conclusion) };
  }

  /** What is exported has its dictionaries quantified, and lacks the premises that say a type is one of HOL's. */
  closure({ dictionaries, steps }: Opened): Step[] {
    return [
      ...dictionaries.map((variable) => ({ variable })),
      ...steps.filter((step) => !("premise" in step && step.premise === this.logic.truth)),
    ];
  }

  /** A box is exported as a rule, and anything else as a closed formula. */
  sequentOf(name: string, opened: Opened): Sequent {
    const [steps, { conclusion }] = [this.closure(opened), opened];
    if (entityOf(name).kind !== "box") return { hypotheses: [], conclusion: this.closedStatement(conclusion, steps) };
    return { hypotheses: [...new Set(steps.flatMap((step) => ("premise" in step ? step.premise : [])))], conclusion };
  }

  /** `c x₁ … xₙ ≡ t`: the type of `c`, and `λx₁ … xₙ. t`. An argument that is no variable is `TYPE('a)`. */
  definition(statement: Term): { operators: Term[]; pattern(): Term; value(): Term } {
    const { source, library, kernel, logic } = this;
    const { pure } = library;
    let equation = pure.open(statement).body;
    while (
      pure.isBinary(equation, pure.imp) ||
      (pure.isBinary(equation, pure.all) && source.shape(source.argument(equation)) === BINDING)
    )
      equation = pure.isBinary(equation, pure.imp) ? source.argument(equation) : source.body(source.argument(equation));
    const [, left = NONE, right = NONE] = source.arguments(equation);
    if (source.head(equation) !== pure.builtIn("const", "eq") || source.shape(source.head(left)) !== SYMBOL)
      throw new InputError("a definition is no equation about a constant");
    const { count, body: generic } = pure.open(library.declarationOf(source.head(left)).constant.type);
    const [types, operands] = [source.arguments(left).slice(0, count), source.arguments(left).slice(count)];
    const parameter = (term: Term): Term =>
      kernel.hol.isVariable(term) ? term : kernel.hol.variable("_", kernel.typing.typeOf(term));
    const scope = (): Scope => this.underSteps(statement, true).scope;
    return {
      operators: library.finder.symbolsOf(types),
      pattern: () =>
        this.type(
          generic,
          types.reduce((inner, each) => this.extend(inner, this.type(each, scope())), EMPTY),
        ),
      value: () =>
        logic.lambda(
          operands.map((each) => parameter(this.term(each, scope()))),
          this.term(right, scope()),
        ),
    };
  }

  /** The premise `∃x. x ∈ A` of a typedef's axiom, with the type variables in the order that the type constructor has them. */
  nonEmptiness(statement: Term, operator: Term): Term {
    const { source, kernel } = this;
    const { pure } = this.library;
    let [{ scope, body }, premise] = [this.underTypes(statement), NONE];
    for (; pure.isBinary(body, pure.imp); body = source.argument(body)) premise = pure.first(body);
    // The conclusion is `Trueprop (type_definition new old Rep Abs A)`, with its two type arguments in some order.
    const defined = source.arguments(source.argument(body)).find((each) => source.head(each) === operator);
    if (defined === undefined || premise === NONE) throw new InputError("its axiom is not of the form that a typedef has");
    const parameters = source
      .arguments(defined)
      .map((each, at) => [this.type(each, scope), kernel.hol.typeVariable(typeVariableName(at))] as const);
    return kernel.variables.substituter(parameters)(this.term(premise, scope));
  }

  type(type: Term, outer: Scope): Term {
    const { source, kernel } = this;
    if (source.shape(type) === VARIABLE) return this.valueOf(type, outer);
    return this.remembered(type, outer, TYPE, (scope) => {
      const { types, term } = this.library.constants.imageOf(source.head(type));
      return kernel.variables.substituter(source.arguments(type).map((each, at) => [types[at]!, this.type(each, scope)]))(term);
    });
  }

  override term(term: Term, outer: Scope): Term {
    const { source, kernel, library } = this;
    if (source.shape(term) === VARIABLE) return this.valueOf(term, outer);
    return this.remembered(term, outer, TERM, (scope) => {
      if (source.shape(term) === BINDING) {
        const variable = this.freshIn(scope, source.boundName(term).replace(/^\?/, ""), this.type(source.domain(term), scope));
        return this.logic.lambda([variable], this.term(source.body(term), this.extend(scope, variable)));
      }
      const [head, operands] = [source.head(term), source.arguments(term)];
      const image = source.shape(head) === SYMBOL ? library.constants.imageOf(head) : undefined;
      if (image !== undefined && operands.length === image.types.length) {
        const types = operands.map((each) => this.type(each, scope));
        const key = `${head} ${types}`;
        if (!this.occurrences.has(key))
          this.occurrences.set(
            key,
            library.constants.instantiate(
              this.unit,
              image.term,
              types.map((each, at) => [image.types[at]!, each]),
            ),
          );
        return this.occurrences.get(key)!;
      }
      if (source.shape(term) === SYMBOL) throw new InputError("a constant lacks type arguments");
      const [operator, argument] = [this.term(source.operator(term), scope), this.term(source.argument(term), scope)];
      const vanishes =
        image !== undefined && kernel.terms.shape(operator) === BINDING && isErased(library.recognition.wordOf(head));
      return vanishes ? kernel.variables.open(operator, argument) : kernel.terms.application(operator, argument);
    });
  }

  proveAsStated(proof: Term, { types, steps, conclusion }: Opened): Theorem {
    return this.proveOpen(proof, EMPTY, [...types.map((variable) => ({ variable })), ...steps], conclusion);
  }

  protected override domainOf(binding: Term, scope: Scope): { type: Term } | { premise: Term } {
    const domain = this.source.domain(binding);
    return this.source.binder(binding) === this.library.pure.assume
      ? { premise: this.term(domain, scope) }
      : { type: this.type(domain, scope) };
  }

  protected override cite(symbol: Term, operands: readonly Operand[]): Theorem {
    const { library } = this;
    const rule = this.ruleOf(symbol);
    if (rule.conclusion === this.logic.truth && operands.length === rule.types.length + rule.steps.length)
      return this.logic.lemma("truth");
    const direct =
      operands.length >= rule.types.length + rule.steps.length
        ? this.equality(symbol, operands.slice(rule.types.length, rule.types.length + rule.steps.length))
        : undefined;
    if (direct !== undefined) return this.eliminate(direct, operands.slice(rule.types.length + rule.steps.length));
    const types = rule.types.map((variable, at) => {
      const operand = operands[at];
      if (operand === undefined) throw new InputError("a theorem lacks type arguments");
      return [variable, "value" in operand ? operand.value : this.type(operand.source, operand.scope)] as const;
    });
    return this.applyRule(rule, library.constants.resolving(this.unit, rule.dictionaries, types), operands.slice(types.length));
  }

  /** Pure's rules for equality are primitive in HOL. Most steps of the simplifier are these. */
  private equality(symbol: Term, operands: readonly Operand[]): Theorem | undefined {
    const { kernel, conversion } = this;
    const { hol, terms } = kernel;
    const operand = (at: number): Operand => {
      const found = operands.at(at);
      if (found === undefined) throw new InputError(`${this.library.keyOf(symbol)} is not stated as it is in Pure`);
      return found;
    };
    const equation = (from: number): Theorem => {
      const theorem = this.prove(operand(from));
      return conversion.rewrite(
        conversion.reduce(theorem.conclusion, (each) => hol.isBinary(each, hol.equals)).equation,
        theorem,
      );
    };
    const isTrivial = ({ conclusion }: Theorem): boolean => hol.first(conclusion) === terms.argument(conclusion);
    switch (this.library.keyOf(symbol)) {
      case "Pure.reflexive|axiom":
        return kernel.refl(this.termOf(operand(0)));
      case "Pure.symmetric|axiom":
        return isTrivial(equation(-1)) ? equation(-1) : kernel.sym(equation(-1));
      case "Pure.transitive|axiom": {
        const [first, second] = [equation(-2), equation(-1)];
        const start = conversion.chain(
          isTrivial(first) ? null : first,
          conversion.bridge(terms.argument(first.conclusion), hol.first(second.conclusion)),
        );
        return conversion.chain(start, isTrivial(second) ? null : second) ?? first;
      }
      case "Pure.combination|axiom":
        return kernel.appThm(equation(-2), equation(-1));
      case "Pure.equal_elim|axiom":
        return conversion.rewrite(
          isTrivial(equation(-2)) ? null : equation(-2),
          this.proveAs(operand(-1), hol.first(equation(-2).conclusion)),
        );
      default:
        return undefined;
    }
  }

  private ruleOf(symbol: Term): Rule & Opened {
    if (!this.rules.has(symbol)) {
      const { library, kernel } = this;
      const { unit, constant } = library.declarationOf(symbol);
      const opened = library.readerFor(unit).opened(constant.type);
      const cited = library.development.cite({ module: unit.uri, name: constant.name }, this.sequentOf(constant.name, opened));
      const isPremise = opened.steps.some((step) => "premise" in step && step.premise === opened.conclusion);
      const theorem = isPremise
        ? kernel.assume(opened.conclusion)
        : entityOf(constant.name).kind === "box"
          ? cited
          : this.open(cited, this.closure(opened));
      this.rules.set(symbol, { ...opened, theorem });
    }
    return this.rules.get(symbol)!;
  }

  /** With `skipping`, the premises are not read. */
  private underSteps(statement: Term, skipping = false): { types: Term[]; steps: Step[]; scope: Scope; body: Term } {
    const { source } = this;
    const { pure } = this.library;
    const steps: Step[] = [];
    let { types, scope, body } = this.underTypes(statement);
    for (;;) {
      const rest = pure.isBinary(body, pure.imp) || pure.isBinary(body, pure.all) ? source.argument(body) : NONE;
      if (pure.isBinary(body, pure.imp)) {
        if (!skipping) steps.push({ premise: this.term(pure.first(body), scope) });
        body = rest;
      } else if (source.shape(rest) === BINDING) {
        const variable = this.freshIn(scope, source.boundName(rest).replace(/^\?/, ""), this.type(source.domain(rest), scope));
        steps.push({ variable });
        [scope, body] = [this.extend(scope, variable), source.body(rest)];
      } else return { types, steps, scope, body };
    }
  }
}
