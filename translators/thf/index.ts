/**
 * The `thf` stage: an erased problem as statements of higher-order logic. An axiom is an assumption. A conjecture or an obligation F has no
 * proof and must not be assumed, so it is stated as the theorem `F ⊢ F`.
 */
import { readableName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, type Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { ASIDE, Dhol, OBLIGATION, THF } from "../../logics/dhol/syntax.ts";
import { baseTheory, overBase } from "../../logics/hol/base.ts";
import { Connectives } from "../../logics/hol/connectives.ts";
import { marks, type Named } from "../../logics/hol/development.ts";
import { escapeStep, HOL } from "../../logics/hol/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";

export const thf: Stage = {
  name: "thf",
  description: "states an erased TPTP problem in higher-order logic",
  logics: { [THF]: HOL },
  optional: false,
  needsCheck: false,
  prelude: baseTheory,
  trust: () => ["A TPTP problem has no proofs. Its axioms are assumed, and each conjecture or obligation F is stated as F ⊢ F."],
  translate: (theory) => new Statements(theory).translation(),
};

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

  constructor(source: Theory) {
    [this.source, this.dhol] = [source, new Dhol(source.terms)];
  }

  translation(): Translation {
    const { source, development } = this;
    const out = new TranslationBuilder({ ...source, terms: development.kernel.terms });
    for (const [position, constant] of source.declarations.entries()) {
      if (constant.kind !== "constant") continue;
      development.onDeclared = (_, declared) => out.add(declared, position);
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
      const image =
        type === NONE
          ? hol.terms.apply(development.declareType(named, scope), scope)
          : hol.constant(development.declare(named, type), type);
      this.images.set(terms.symbol(this.source.uri, constant.name), { variables: [...scope], image });
    } else if (dhol.roleOf(constant) === "conjecture") development.state(named, development.kernel.assume(this.term(rest)));
    else if (attributeOf(constant, ASIDE) === undefined || attributeOf(constant, OBLIGATION) !== undefined)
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
      this.images.set(type, { variables: [], image: this.development.declareType(this.named("$i", true), []) });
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
    const [binder, type] = [dhol.binderOf(term), this.type(terms.domain(term))];
    const body = this.under(logic.hol.variable(`${terms.boundName(term)}${this.scope.length}`, type), () =>
      logic.lambda([this.scope.at(-1)!], this.term(terms.body(term))),
    );
    return binder === "^"
      ? body
      : binder.startsWith("@")
        ? logic.choice(body)
        : logic.quantified(binder === "!" ? "all" : "exists", type, body);
  }
}
