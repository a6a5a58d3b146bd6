/**
 * STT∀ in HOL, as in section 3 of "Sharing a Library between Proof Assistants: Reaching out to the HOL Family". Type quantifiers are
 * dropped, and each use of conversion becomes an equation. The paper normalises both sides; we stop where they agree.
 */
import { readableSymbol } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { GENERATED } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { Connectives } from "../../logics/hol/connectives.ts";
import { Conversion, type Unfolding } from "../../logics/hol/conversion.ts";
import { Deduction, EMPTY, type Operand, type Rule, type Scope, type Step } from "../../logics/hol/deduction.ts";
import { type Development, marks, type Named } from "../../logics/hol/development.ts";
import type { Theorem } from "../../logics/hol/kernel.ts";
import { escapeStep } from "../../logics/hol/syntax.ts";
import type { Declared, Sttfa } from "../../logics/sttfa/signature.ts";

const [TYPE, TERM] = [1, 2];
/** Holide and our own exporters name repeated subterms so. They are put back, since an article has its own sharing. */
export const ABBREVIATION = /^(term_|_+s)\d+$/;

/** A statement with its outer quantifiers and implications opened. */
export interface Opened {
  readonly types: readonly Term[];
  readonly steps: readonly Step[];
  readonly conclusion: Term;
}

interface Constant {
  readonly types: readonly Term[];
  /** The constant at its own type, or `NONE` if its definition stands in for it. */
  readonly term: Term;
}

export class Translator extends Deduction {
  protected readonly conversion: Conversion;
  private readonly signature: Sttfa;
  private readonly development: Development;
  private readonly constants = new Map<Term, Constant | InputError>();
  private readonly rules = new Map<Term, Rule & Opened>();
  private readonly unfoldings = new Map<Term, Unfolding>();

  constructor(signature: Sttfa, development: Development, spend: () => void) {
    super(signature.terms, new Connectives(development.kernel));
    this.signature = signature;
    this.development = development;
    this.conversion = new Conversion(this.kernel, {
      definitionOf: (symbol) => this.unfoldings.get(symbol),
      eta: (f) => this.logic.eta(f),
      spend,
    });
  }

  /** Declares a type operator or a constant in HOL, unless it is an abbreviation. */
  constantOf(symbol: Term): Constant {
    if (!this.constants.has(symbol)) {
      const declared = this.signature.declarationOf(symbol);
      try {
        this.constants.set(symbol, this.declare(declared));
      } catch (error) {
        if (error instanceof InputError)
          this.constants.set(symbol, new Wanting(`it needs ${readableSymbol(declared.module, declared.name)}, which fails`));
        throw error;
      }
    }
    const constant = this.constants.get(symbol)!;
    if (constant instanceof InputError) throw constant;
    return constant;
  }

  opened(statement: Term): Opened {
    const { types, scope, body } = this.underTypes(statement);
    const { logic, kernel } = this;
    const steps: Step[] = [];
    let [conclusion, names] = [this.term(body, scope), scope];
    for (;;) {
      const predicate = logic.isUniversal(conclusion) ? kernel.terms.argument(conclusion) : NONE;
      if (logic.isImplication(conclusion)) steps.push({ premise: logic.hol.first(conclusion) });
      else if (kernel.terms.shape(predicate) === BINDING)
        steps.push({ variable: this.freshIn(names, kernel.terms.boundName(predicate), kernel.terms.domain(predicate)) });
      else return { types, steps, conclusion };
      const step = steps.at(-1)!;
      if ("variable" in step) names = this.extend(names, step.variable);
      conclusion = "variable" in step ? logic.instanceOf(conclusion, step.variable) : kernel.terms.argument(conclusion);
    }
  }

  /** The closed theorem that a proof gives. */
  theorem(proof: Term, { types, steps, conclusion }: Opened): Theorem {
    return this.close(this.proveOpen(proof, EMPTY, [...types.map((variable) => ({ variable })), ...steps], conclusion), steps);
  }

  override term(term: Term, outer: Scope): Term {
    return this.remembered(term, outer, TERM, (scope) => this.translate(term, scope));
  }

  protected override domainOf(binding: Term, scope: Scope): { type: Term } | { premise: Term } {
    const domain = this.source.domain(binding);
    if (domain === NONE) throw new InputError("an abstraction has no domain");
    return this.signature.sortOf(domain, "a variable") === "proof"
      ? { premise: this.term(domain, scope) }
      : { type: this.type(domain, scope) };
  }

  protected override cite(symbol: Term, operands: readonly Operand[]): Theorem {
    const declared = this.signature.declarationOf(symbol);
    if (declared.sort !== "proof") throw new InputError(`${declared.name} is no proof`);
    if (declared.constant.type === NONE)
      return this.apply(declared.constant.definiens, EMPTY, this.withTypes(declared.constant.definiens, operands));
    if (!this.rules.has(symbol)) {
      const opened = this.opened(declared.constant.type);
      const closed = this.development.cite(declared, {
        hypotheses: [],
        conclusion: this.closedStatement(opened.conclusion, opened.steps),
      });
      this.rules.set(symbol, { ...opened, theorem: this.open(closed, opened.steps) });
    }
    const rule = this.rules.get(symbol)!;
    if (operands.length < rule.types.length) throw new InputError(`${declared.name} lacks type arguments`);
    return this.applyRule(
      rule,
      rule.types.map((variable, at) => [variable, this.typeOf(operands[at]!)]),
      operands.slice(rule.types.length),
    );
  }

  private typeOf(operand: Operand): Term {
    return "value" in operand ? operand.value : this.type(operand.source, operand.scope);
  }

  /** The operands of an abstraction, with those for its type variables as values. */
  private withTypes(abstraction: Term, operands: readonly Operand[]): Operand[] {
    let rest = abstraction;
    return operands.map((operand) => {
      const isType = this.source.shape(rest) === BINDING && this.signature.roleOf(this.source.domain(rest)) === "type";
      rest = this.source.shape(rest) === BINDING ? this.source.body(rest) : NONE;
      return isType ? { value: this.typeOf(operand) } : operand;
    });
  }

  private declare({ module, name, constant, sort, rank }: Declared): Constant {
    const { development, kernel } = this;
    const named: Named = { module, name, spelling: `${escapeStep(moduleNameOf(module))}.${escapeStep(name)}` };
    const { definiens } = constant;
    const isInlined =
      definiens !== NONE && !constant.opaque && (sort === "type" || constant.type === NONE || ABBREVIATION.test(name));
    if (isInlined) return { types: [], term: NONE };
    const { types, scope, body } = this.underTypes(constant.type);
    if (sort === "type") {
      if (this.signature.roleOf(body) !== "type")
        throw new InputError(`${name} is outside STT∀, whose type operators take only types`);
      return { types, term: kernel.terms.apply(development.declareType(named, types), types) };
    }
    const type = this.type(body, scope);
    const isUnfoldable = definiens !== NONE && !constant.opaque;
    if (kernel.variables.of(type).types.length < types.length) {
      if (isUnfoldable) return { types, term: NONE };
      throw new InputError("its type lacks one of its type variables, which HOL does not allow");
    }
    const value = isUnfoldable
      ? this.instantiated(
          definiens,
          types.map((each) => ({ value: each })),
          TERM,
        )
      : NONE;
    const symbol = development.declare(named, type, value);
    if (isUnfoldable) {
      const theorem = development.state(
        { module, name: `${name}.definition`, attributes: marks(GENERATED) },
        kernel.definition(symbol),
      );
      this.unfoldings.set(symbol, { rank, theorem: () => theorem });
    }
    return { types, term: kernel.hol.constant(symbol, type) };
  }

  /** Opens the type quantifiers of a λΠ type, be they products or the signature's. */
  private underTypes(type: Term): { types: Term[]; scope: Scope; body: Term } {
    const { source, signature, kernel } = this;
    const types: Term[] = [];
    let [scope, body] = [EMPTY, type];
    for (;;) {
      const role = signature.roleOf(body);
      if ((role === "etap" || role === "eps" || role === "forallK" || role === "forallP") && source.head(body) !== body)
        body = source.argument(body);
      else if (
        source.shape(body) === BINDING &&
        (signature.roleOf(source.domain(body)) === "type" || source.domain(body) === NONE)
      ) {
        let name = source.boundName(body) || "A";
        while (types.includes(kernel.hol.typeVariable(name))) name += "'";
        types.push(kernel.hol.typeVariable(name));
        [scope, body] = [this.extend(scope, types.at(-1)!), source.body(body)];
      } else return { types, scope, body };
    }
  }

  /** A monotype; or the λΠ type of its terms. */
  private type(type: Term, outer: Scope): Term {
    const { source, kernel } = this;
    return this.remembered(type, outer, TYPE, (scope) => {
      const [head, operands, role] = [source.head(type), source.arguments(type), this.signature.roleOf(type)];
      if (this.signature.logic.isProduct(type))
        return kernel.hol.fun(
          this.type(source.domain(type), scope),
          this.type(source.body(type), this.extend(scope, this.logic.truth)),
        );
      if (source.shape(type) === VARIABLE) return this.valueOf(type, scope);
      if (role === "bool") return kernel.hol.bool;
      if (role === "arrow" && operands.length === 2) return kernel.hol.fun(...operands.map((each) => this.type(each, scope)));
      if ((role === "p" || role === "eta" || role === "etap") && operands.length === 1) return this.type(operands[0]!, scope);
      if (role !== undefined)
        throw new InputError(`it is outside STT∀, in which ${source.symbolName(head).name} cannot stand in a monotype`);
      return this.applied(
        head,
        operands.map((each) => ({ source: each, scope })),
        scope,
        TYPE,
      );
    });
  }

  /** A term; or the proposition whose proofs a λΠ type has. */
  private translate(term: Term, scope: Scope): Term {
    const { source, kernel, logic } = this;
    if (source.shape(term) === BINDING) {
      const domain = this.domainOf(term, scope);
      if ("premise" in domain) return logic.imp(domain.premise, this.term(source.body(term), this.extend(scope, domain.premise)));
      const variable = this.freshIn(scope, source.boundName(term) || "x", domain.type);
      const body = this.term(source.body(term), this.extend(scope, variable));
      return this.signature.logic.isProduct(term) ? logic.forall([variable], body) : logic.lambda([variable], body);
    }
    const [head, operands, role] = [source.head(term), source.arguments(term), this.signature.roleOf(term)];
    const values = (from: number): Term[] => operands.slice(from).map((each) => this.term(each, scope));
    if (role === "eps" && operands.length === 1) return this.term(operands[0]!, scope);
    if (role === "impl")
      return kernel.terms.apply(kernel.terms.operator(kernel.terms.operator(logic.imp(logic.p, logic.q))), values(0));
    if (role === "forall" && operands.length > 0)
      return kernel.terms.apply(
        kernel.terms.operator(logic.quantified("all", this.type(operands[0]!, scope), logic.p)),
        values(1),
      );
    if (role !== undefined)
      throw new InputError(`it is outside STT∀, in which ${source.symbolName(head).name} cannot stand inside a term`);
    return this.applied(
      head,
      operands.map((each) => ({ source: each, scope })),
      scope,
      TERM,
    );
  }

  private applied(head: Term, operands: readonly Operand[], scope: Scope, purpose: number): Term {
    const { source, kernel } = this;
    const rest = (from: number): Term[] => operands.slice(from).map((each) => this.termOf(each));
    if (source.shape(head) === VARIABLE) return kernel.terms.apply(this.valueOf(head, scope), rest(0));
    if (source.shape(head) !== SYMBOL) return this.instantiated(head, operands, purpose, scope);
    const [{ types, term }, { constant, name, sort }] = [this.constantOf(head), this.signature.declarationOf(head)];
    if (sort !== (purpose === TYPE ? "type" : "term"))
      throw new InputError(`it is outside STT∀, in which ${name} cannot stand there`);
    if (term === NONE) return this.instantiated(constant.definiens, operands, purpose);
    if (operands.length < types.length) throw new InputError(`${name} lacks type arguments`);
    return kernel.terms.apply(
      kernel.variables.substituter(types.map((each, at) => [each, this.typeOf(operands[at]!)]))(term),
      rest(types.length),
    );
  }

  /** An abstraction of the source, with operands for its variables. */
  private instantiated(abstraction: Term, operands: readonly Operand[], purpose: number, outer = EMPTY): Term {
    const { source } = this;
    const values = this.withTypes(abstraction, operands);
    let [body, scope, taken] = [abstraction, outer, 0];
    for (; taken < values.length && source.shape(body) === BINDING; taken++)
      [body, scope] = [source.body(body), this.extend(scope, this.termOf(values[taken]!))];
    if (taken === values.length) return purpose === TYPE ? this.type(body, scope) : this.term(body, scope);
    const own = source.arguments(body).map((each) => ({ source: each, scope }));
    if (this.signature.roleOf(body) === undefined)
      return this.applied(source.head(body), [...own, ...values.slice(taken)], scope, purpose);
    return this.kernel.terms.apply(
      this.term(body, scope),
      values.slice(taken).map((each) => this.termOf(each)),
    );
  }
}
