/** The ordered context of DHOL, with variables and assumptions, and the obligations that have arisen in it. */
import type { Budget } from "../../graph/budget.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, type Term } from "../../graph/terms.ts";
import { looseVariables } from "../../graph/traversal.ts";
import { show } from "./printer.ts";
import type { Dhol } from "./syntax.ts";

interface Variable {
  readonly name: string;
  readonly type: Term;
}

export class Context {
  readonly dhol: Dhol;
  readonly budget: Budget;
  readonly substitution: Substitution;
  /** Closed formulas, each well typed if those before it hold. */
  obligations: Term[] = [];
  private readonly entries: (Variable | Term)[] = [];
  private readonly variables: Variable[] = [];
  private readonly normal = new Map<Term, Term>();

  /** The arena must ignore names. */
  constructor(dhol: Dhol, budget: Budget) {
    [this.dhol, this.budget, this.substitution] = [dhol, budget, new Substitution(dhol.terms)];
  }

  /** Starts on a declaration. */
  begin(): void {
    this.budget.begin();
    this.obligations = [];
    this.entries.length = this.variables.length = 0;
  }

  typeOf(index: number): Term {
    return this.shift(this.variables[this.variables.length - 1 - index]!.type, index + 1);
  }

  shift(term: Term, amount = 1): Term {
    return this.substitution.shift(term, amount);
  }

  under<Result>(name: string, type: Term, inner: () => Result): Result {
    const variable = { name: name || "X", type };
    this.entries.push(variable);
    this.variables.push(variable);
    const result = inner();
    this.variables.pop();
    this.entries.pop();
    return result;
  }

  assuming<Result>(formula: Term, inner: () => Result): Result {
    this.entries.push(formula);
    const result = inner();
    this.entries.pop();
    return result;
  }

  /** What mentions no variable, and stands under no assumption, is owed once and for all. */
  owe(goal: Term, scope: "here" | "anywhere" = "here"): void {
    const { dhol } = this;
    if (this.normalForm(goal) === dhol.truth) return;
    const isFree = scope === "anywhere" && dhol.terms.looseRange(goal) === 0 && this.entries.length === this.variables.length;
    this.obligations.push(
      (isFree ? [] : this.entries).reduceRight((inner: Term, entry) => {
        this.budget.spend();
        return typeof entry === "number" ? dhol.form("=>", entry, inner) : dhol.bind("!", entry.name, entry.type, inner);
      }, goal),
    );
  }

  oweEqual(type: Term, left: Term, right: Term): void {
    if (left !== right && this.normalForm(left) !== this.normalForm(right)) this.owe(this.dhol.form("@=", type, left, right));
  }

  /** `f a…`, with as many β-steps at the head as there are. */
  applied(head: Term, ...operands: Term[]): Term {
    const { terms } = this.dhol;
    return operands.reduce(
      (term, operand) =>
        this.dhol.binderOf(term) === "^"
          ? this.substitution.instantiate(terms.body(term), [operand])
          : terms.application(term, operand),
      head,
    );
  }

  /** An error whose terms, which may have the variables in scope, are shown. */
  illTyped(texts: TemplateStringsArray, ...terms: Term[]): InputError {
    const names = this.variables.map(({ name }) => name);
    return new InputError(
      `ill-typed: ${texts.map((text, at) => text + (at < terms.length ? show(this.dhol, terms[at]!, names) : "")).join("")}`,
    );
  }

  /** By β and η. */
  normalForm(term: Term): Term {
    const { dhol } = this;
    const { terms } = dhol;
    let normal = this.normal.get(term) ?? term;
    if (this.normal.has(term)) return normal;
    this.budget.spend();
    if (terms.shape(term) === APPLICATION) {
      const [operator, argument] = [this.normalForm(terms.operator(term)), this.normalForm(terms.argument(term))];
      normal =
        dhol.binderOf(operator) === "^"
          ? this.normalForm(this.applied(operator, argument))
          : terms.application(operator, argument);
    } else if (terms.shape(term) === BINDING) {
      const body = this.normalForm(terms.body(term));
      const isEta =
        dhol.binderOf(term) === "^" &&
        terms.shape(body) === APPLICATION &&
        terms.argument(body) === terms.variable(0) &&
        !looseVariables(terms, terms.operator(body)).has(0);
      normal = isEta ? this.shift(terms.operator(body), -1) : dhol.rebind(term, this.normalForm(terms.domain(term)), body);
    }
    this.normal.set(term, normal);
    return normal;
  }
}
