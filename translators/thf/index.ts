/**
 * The `thf` stage: an erased problem as statements of higher-order logic. An axiom is an assumption. A conjecture or an obligation F has no
 * proof and must not be assumed, so it is stated as the theorem `F ⊢ F`.
 */

import { joinSteps, readableName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { attributeOf, type Constant, findConstant, GENERATED, type Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { ASIDE, Dhol } from "../../logics/dhol/syntax.ts";
import { baseTheory, overBase } from "../../logics/hol/base.ts";
import { Connectives } from "../../logics/hol/connectives.ts";
import { marks, type Named } from "../../logics/hol/development.ts";
import { escapeStep, HOL } from "../../logics/hol/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { HOL_SYMBOL } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";

export const thf: Stage = {
  ...manifest,
  prelude: baseTheory,
  trust: () => ["A TPTP problem has no proofs. Its axioms are assumed, and each conjecture or obligation F is stated as F ⊢ F."],
  certificates: { symbol: HOL_SYMBOL, description: "TPTP's operator `@-` has its law, which choice implies." },
  translate: (theory) => new Statements(theory).translation(),
};

const DESCRIPTION_LAW = joinSteps(["description", "law"]);

class Statements {
  private readonly source: Theory;
  private readonly dhol: Dhol;
  private readonly development = overBase();
  private readonly logic = new Connectives(this.development.kernel);
  /** For each symbol, its type variables and its image at these. */
  private readonly images = new Map<Term, { readonly variables: readonly Term[]; readonly image: Term }>();
  /** For each variable in scope, a type variable or a free variable. */
  private readonly scope: Term[] = [];
  private readonly spellings = new Set<string>();
  /** The constant for `@-`, once it is needed. */
  private description = NONE;

  constructor(source: Theory) {
    this.source = source;
    this.dhol = new Dhol(source.terms);
  }

  translation(): Translation {
    const { source, development } = this;
    const out = new TranslationBuilder({ ...source, terms: development.kernel.terms });
    for (const [position, constant] of source.declarations.entries()) {
      if (constant.kind !== "constant") continue;
      development.onDeclared = (symbol, declared) => {
        out.add(declared, position);
        if (development.kernel.hol.kindOf(declared) !== "theorem") out.certify("symbol");
        else if (development.kernel.terms.symbolName(symbol).name.startsWith(DESCRIPTION_LAW)) out.certify("description");
      };
      this.scope.length = 0;
      out.attempt(position, "constant", constant.name, () => this.declare(constant));
    }
    return out.finish(HOL);
  }

  private named(name: string, isGenerated: boolean): Named {
    let spelling = `${escapeStep(moduleNameOf(this.source.uri))}.${escapeStep(readableName(name))}`;
    while (this.spellings.has(spelling)) spelling += "'";
    this.spellings.add(spelling);
    return { module: this.source.uri, name, spelling, attributes: isGenerated ? marks(GENERATED) : [] };
  }

  /** For a declaration that the problem lacks. A quoted name of the problem may be any text, `'$i'` too. */
  private generated(wanted: string): Named {
    let name = wanted;
    while (findConstant(this.source, name) !== undefined) name += "'";
    return this.named(name, true);
  }

  private declare(constant: Constant): void {
    const { dhol, development, scope } = this;
    const [{ terms }, { hol }] = [dhol, this.logic];
    const [formula, named] = [
      dhol.formulaOf(constant),
      this.named(constant.name, attributeOf(constant, GENERATED) !== undefined),
    ];
    let rest = formula === NONE ? constant.type : formula;
    for (; ["!", "!>"].includes(dhol.binderOf(rest)) && terms.domain(rest) === dhol.kind; rest = terms.body(rest))
      scope.push(hol.typeVariable(`A${scope.length}`));
    if (formula === NONE) {
      const type = rest === dhol.kind ? NONE : this.type(rest);
      // HOL tells the instances of a constant apart by their types alone.
      if (type !== NONE && development.kernel.variables.of(type).types.length < scope.length)
        throw new InputError("its type lacks one of its type variables, so higher-order logic would identify its instances");
      const image =
        type === NONE
          ? hol.terms.apply(development.declareType(named, scope), scope)
          : hol.constant(development.declare(named, type), type);
      this.images.set(terms.symbol(this.source.uri, constant.name), { variables: [...scope], image });
    } else if (dhol.roleOf(constant) === "conjecture") development.state(named, development.kernel.assume(this.term(rest)));
    else if (attributeOf(constant, ASIDE) === undefined)
      development.state(named, { hypotheses: [], conclusion: this.term(rest) });
  }

  private under(image: Term, inner: () => Term): Term {
    this.scope.push(image);
    const result = inner();
    this.scope.pop();
    return result;
  }

  private type(type: Term): Term {
    const { terms } = this.dhol;
    const { hol } = this.logic;
    if (terms.shape(type) === BINDING)
      return hol.fun(
        this.type(terms.domain(type)),
        this.under(NONE, () => this.type(terms.body(type))),
      );
    if (this.dhol.formOf(type) === "$i" && !this.images.has(type))
      this.images.set(type, { variables: [], image: this.development.declareType(this.generated("$i"), []) });
    return type === this.dhol.bool ? hol.bool : this.term(type);
  }

  private term(term: Term): Term {
    const { dhol, logic } = this;
    const [{ terms }, { hol }] = [dhol, logic];
    if (terms.shape(term) === BINDING) return this.binding(term);
    const [form, head, operands] = [dhol.formOf(term), terms.head(term), terms.arguments(term)];
    const known = this.images.get(head);
    if (known !== undefined || terms.shape(head) === VARIABLE || terms.shape(head) === BINDING) {
      const pairs = (known?.variables ?? []).map((variable, index) => [variable, this.type(operands[index]!)] as const);
      const image =
        known !== undefined
          ? logic.kernel.variables.substituter(pairs)(known.image)
          : terms.shape(head) === BINDING
            ? this.binding(head)
            : this.scope.at(-1 - terms.variableIndex(head))!;
      return hol.terms.apply(
        image,
        operands.slice(pairs.length).map((operand) => this.term(operand)),
      );
    }
    if (form === "" && terms.shape(head) === SYMBOL)
      throw new Wanting(`it needs ${readableName(terms.symbolName(head).name)}, which failed`);
    const [p = NONE, q = NONE] = operands.slice(form === "@=" ? 1 : 0).map((operand) => this.term(operand));
    const not = (formula: Term): Term =>
      hol.terms.application(hol.constant(logic.symbol("not"), hol.fun(hol.bool, hol.bool)), formula);
    switch (form) {
      case "$true":
      case "$false":
        return hol.constant(logic.symbol(form.slice(1)), hol.bool);
      case "~":
        return not(p);
      case "&":
      case "|":
      case "~&":
      case "~|": {
        const joined = logic.binary(form.endsWith("&") ? "and" : "or", p, q);
        return form.startsWith("~") ? not(joined) : joined;
      }
      case "=>":
        return logic.imp(p, q);
      case "<=":
        return logic.imp(q, p);
      case "@=":
      case "<=>":
        return logic.equal(p, q);
      case "<~>":
        return not(logic.equal(p, q));
      default:
        throw new InputError(
          `higher-order logic has none of TPTP's arithmetic and distinct objects, such as ${form || terms.literalValue(head)}`,
        );
    }
  }

  private binding(term: Term): Term {
    const { dhol, logic } = this;
    const { terms } = dhol;
    if (terms.domain(term) === dhol.kind)
      throw new InputError("higher-order logic has no quantifier over types but an outermost universal");
    const binder = dhol.binderOf(term);
    const type = this.type(terms.domain(term));
    const variable = logic.hol.variable(variableName(terms.boundName(term), this.scope.length), type);
    const abstraction = this.under(variable, () => logic.lambda([variable], this.term(terms.body(term))));
    if (binder === "^") return abstraction;
    if (binder === "@+") return logic.choice(abstraction);
    if (binder === "@-") return this.described(type, abstraction);
    return logic.quantified(binder === "!" ? "all" : "exists", type, abstraction);
  }

  /** `@-` gets a constant of its own. HOL's choice would say more of it than TPTP does, where the predicate has several witnesses. */
  private described(type: Term, predicate: Term): Term {
    const { development, logic } = this;
    const { hol } = logic;
    const typeAt = (range: Term): Term => hol.fun(hol.fun(range, hol.bool), range);
    const applied = (range: Term, operand: Term): Term =>
      hol.terms.application(hol.constant(this.description, typeAt(range)), operand);
    if (this.description === NONE) {
      this.description = development.declare(this.generated(joinSteps(["description", "operator"])), typeAt(logic.A));
      const x = hol.variable("x", logic.A);
      const y = hol.variable("y", logic.A);
      const law = logic.forall([x], logic.equal(applied(logic.A, logic.lambda([y], logic.equal(y, x))), x));
      development.state(this.generated(DESCRIPTION_LAW), { hypotheses: [], conclusion: law });
    }
    return applied(type, predicate);
  }
}

/** HOL binds variables by name. The digits that end this name are the depth of its binder, so no two in scope are alike. */
function variableName(hint: string, depth: number): string {
  return /\d$/.test(hint) ? `${hint}_${depth}` : `${hint}${depth}`;
}
