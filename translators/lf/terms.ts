/** LF's terms, as MMT writes them in OpenMath, read as terms of the λΠ-calculus. Both lie in one arena. */
import { readableSymbol } from "../../graph/names.ts";
import type { BoundVariable, Construct, OpenMath } from "../../graph/openmath.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, LITERAL, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Rule } from "../../graph/theory.ts";
import { decodeStep, isFoundation, URTHEORIES } from "../../graph/uri.ts";
import { LAMBDA_PI, LambdaPi } from "../../logics/lambda-pi/syntax.ts";

export class LfTerms {
  private readonly objects: OpenMath;
  private readonly logic: LambdaPi;
  private readonly substitution: Substitution;
  private readonly apply: Term;
  private readonly arrow: Term;
  private readonly known = new Map<Term, Term>([[NONE, NONE]]);

  constructor(objects: OpenMath) {
    this.objects = objects;
    this.logic = new LambdaPi(objects.terms);
    this.substitution = new Substitution(objects.terms);
    this.apply = objects.terms.symbol(`${URTHEORIES}?LambdaPi`, "apply");
    this.arrow = objects.terms.symbol(`${URTHEORIES}?LambdaPi`, "arrow");
  }

  term(object: Term): Term {
    if (!this.known.has(object)) this.known.set(object, this.read(this.objects.bare(object)));
    return this.known.get(object)!;
  }

  /** The rule that a type states, if it is `rule` binding the variables around `rewrites(left, right)`. */
  rule(type: Term): Pick<Rule, "variables" | "left" | "right"> | undefined {
    const { terms } = this.objects;
    const outer = this.constructOf(type);
    const binds = outer?.kind === "binding" && this.objects.bare(outer.binder) === terms.symbol(LAMBDA_PI, "rule");
    const sides = this.operandsOf(terms.symbol(LAMBDA_PI, "rewrites"), binds ? (outer.bodies[0] ?? NONE) : type);
    if (sides === undefined) return undefined;
    if (sides.length !== 2 || (binds && outer.bodies.length !== 1))
      throw new InputError("a rule must have two sides, and nothing else");
    if (binds && outer.variables.some(({ definiens }) => definiens !== NONE)) throw outside("variables with a definition");
    const [left, right] = sides as [Term, Term];
    const variables = (binds ? outer.variables : []).map(({ name, type }, position, all) => ({
      name: decodeStep(name),
      type: this.substitution.shift(this.term(type), all.length - position),
    }));
    const rule = { variables, left: this.term(left), right: this.term(right) };
    const head = terms.head(rule.left);
    if (terms.shape(head) !== SYMBOL || isFoundation(terms.symbolName(head).module))
      throw new InputError("the left side of a rule must start with a constant");
    return rule;
  }

  private constructOf(object: Term): Construct | undefined {
    const bare = this.objects.bare(object);
    return this.objects.terms.shape(bare) === APPLICATION ? this.objects.construct(bare) : undefined;
  }

  private operandsOf(operator: Term, object: Term): readonly Term[] | undefined {
    const construct = this.constructOf(object);
    return construct?.kind === "application" && this.objects.bare(construct.head) === operator ? construct.operands : undefined;
  }

  private read(object: Term): Term {
    const { logic, objects } = this;
    const { terms } = objects;
    if (terms.shape(object) === LITERAL) throw outside("literals");
    if (terms.shape(object) === SYMBOL && object !== logic.type && object !== logic.guard) {
      const { module, name } = terms.symbolName(object);
      if (name === "" || isFoundation(module)) throw outside(`term ${readableSymbol(module, name)}`);
    }
    const construct = this.constructOf(object);
    switch (construct?.kind) {
      case undefined:
        return object;
      case "application": {
        const head = objects.bare(construct.head);
        if (construct.operands.length > 0 && head === this.arrow) return this.arrows(construct.operands);
        if (construct.operands.length === 0 || head !== this.apply) throw outside(`operator ${this.describe(head)}`);
        return construct.operands.map((operand) => this.term(operand)).reduce((left, right) => terms.application(left, right));
      }
      case "binding": {
        const binder = objects.bare(construct.binder);
        if ((binder !== logic.pi && binder !== logic.lambda) || construct.bodies.length !== 1)
          throw outside(`binder ${this.describe(binder)}`);
        return construct.variables.reduceRight(
          (body, variable) => this.binding(binder, variable, body),
          this.term(construct.bodies[0]!),
        );
      }
      case "attribution":
        return this.term(construct.term);
      case "free":
        throw new InputError(`it mentions the parameter ${construct.name}, and theories with parameters cannot be flattened`);
      default:
        throw outside(construct?.kind === "label" ? "labels" : "literals");
    }
  }

  private binding(binder: Term, { name, type, definiens }: BoundVariable, body: Term): Term {
    const { terms } = this.objects;
    if (definiens !== NONE) throw outside("variables with a definition");
    if (type === NONE && binder === this.logic.pi) throw new InputError(`the variable ${name} has no type`);
    return terms.binding(terms.label(binder, decodeStep(name)), this.term(type), body);
  }

  /**
   * An arrow binds a variable, so each part goes under the binders of those before it. Nested arrows are one chain, to shift each
   * part once.
   */
  private arrows(operands: readonly Term[]): Term {
    const parts = [...operands];
    for (
      let inner = this.operandsOf(this.arrow, parts.at(-1)!);
      inner?.length;
      inner = this.operandsOf(this.arrow, parts.at(-1)!)
    ) {
      parts.pop();
      for (const part of inner) parts.push(part);
    }
    const shifted = parts.map((part, depth) => this.substitution.shift(this.term(part), depth));
    return shifted.reduceRight((body, domain) => this.logic.arrow(domain, body));
  }

  private describe(term: Term): string {
    const { terms } = this.objects;
    return terms.shape(term) === SYMBOL
      ? readableSymbol(terms.symbolName(term).module, terms.symbolName(term).name)
      : "of this form";
  }
}

function outside(what: string): InputError {
  return new InputError(`it is not in LF, which has no ${what}`);
}
