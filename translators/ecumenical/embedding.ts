/** The morphisms into Ecumenical STT: figures 11 and 12 of "Expressing Ecumenical Systems in the λΠ-Calculus Modulo Theory". */
import { NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { deductionRoles, type Roles, roleFinder } from "../../logics/lambda-pi/recognition.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { rolesIn } from "../../logics/sttfa/roles.ts";
import { preludeUri } from "../stage.ts";

/** Each logic's module, with the name in the prelude that each of its symbols goes to. */
export type Images = readonly (readonly [ModuleUri, Roles])[];

const STTFA: Readonly<Record<string, string>> = {
  type: "Set",
  ptype: "Scheme",
  p: "mono",
  arrow: "arrow",
  bool: "o",
  etap: "Els",
  eta: "El",
  forallK: "scheme",
  eps: "Prf",
  impl: "imp",
  forall: "all",
  forallP: "all_sets",
};
/** What the two families of connectives share. */
const SHARED = ["Set", "Prop", "El", "o", "arrow", "top", "bot", "not"];

/** Whether `type` is `El a -> El b`, for two different variables. */
function isFunctionSpace(logic: LambdaPi, elements: Term, a: Term, b: Term, type: Term): boolean {
  const { terms } = logic;
  return (
    terms.shape(a) === VARIABLE &&
    terms.shape(b) === VARIABLE &&
    a !== b &&
    logic.isProduct(type) &&
    terms.domain(type) === terms.application(elements, a) &&
    terms.body(type) === terms.application(elements, terms.variable(terms.variableIndex(b) + 1))
  );
}

/** A logic is classical if it has excluded middle. */
export function imagesIn(theory: Theory, deduction: Theory): Roles {
  const sttfa = [...rolesIn(theory)].map(([name, role]) => [STTFA[role]!, name] as const);
  const roles = new Map(sttfa.length > 0 ? [] : deductionRoles(deduction, theory));
  const { terms, uri } = theory;
  const logic = new LambdaPi(terms);
  const own = (role: string): Term => (roles.has(role) ? terms.symbol(uri, roles.get(role)!) : NONE);
  // The sort of propositions and that of functions are known by their rules.
  for (const rule of theory.declarations) {
    if (rule.kind !== "rule" || terms.head(rule.left) !== own("El") || rule.left === own("El")) continue;
    const head = terms.head(terms.argument(rule.left));
    const operands = terms.arguments(terms.argument(rule.left));
    const isArrow = operands.length === 2 && isFunctionSpace(logic, own("El"), operands[0]!, operands[1]!, rule.right);
    const role = rule.right === own("Prop") && operands.length === 0 ? "o" : isArrow ? "arrow" : undefined;
    if (role !== undefined && !roles.has(role) && terms.shape(head) === SYMBOL && terms.symbolName(head).module === uri)
      roles.set(role, terms.symbolName(head).name);
  }
  return [
    ...sttfa,
    ...[...roles].map(([role, name]) => [roles.has("middle") && !SHARED.includes(role) ? `${role}_c` : role, name] as const),
  ];
}

export class Embedding {
  readonly logic: LambdaPi;
  /** The name in the prelude that a symbol goes to, if it is a logic's. */
  readonly targetOf: (term: Term) => string | undefined;
  readonly image: (term: Term) => Term;

  constructor(terms: Terms, images: Images) {
    [this.logic, this.targetOf] = [new LambdaPi(terms), roleFinder(terms, images)];
    this.image = replacer(terms, (term) => {
      const target = this.targetOf(terms.head(term));
      return target === undefined ? undefined : terms.head(term) === term ? this.own(target) : this.prenex(target, term);
    });
  }

  own(name: string, ...operands: Term[]): Term {
    return this.logic.terms.apply(this.logic.terms.symbol(preludeUri("ecumenical"), name), operands);
  }

  /** Outermost polymorphism is a product of the framework, and needs nothing that the paper lacks. */
  private prenex(decoder: string, term: Term): Term | undefined {
    const { logic } = this;
    const { terms } = logic;
    const code = terms.argument(term);
    if (
      (decoder !== "Els" && decoder !== "Prf") ||
      terms.operator(term) !== terms.head(term) ||
      terms.arguments(code).length !== 1
    )
      return undefined;
    const [former, operand] = [this.targetOf(terms.head(code)), terms.argument(code)];
    if (former === "mono") return this.own("El", this.image(operand));
    if ((former !== "scheme" && former !== "all_sets") || !logic.isAbstraction(operand)) return undefined;
    return logic.product(
      terms.boundName(operand),
      this.own("Set"),
      this.image(terms.application(terms.head(term), terms.body(operand))),
    );
  }
}
