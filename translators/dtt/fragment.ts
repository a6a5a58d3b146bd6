/**
 * Coq's types and terms in polymorphic DHOL: definition 2 of "From Dependent Type Theory to Dependently Typed Higher Order Logic". The
 * paper has no image for a function that takes a proof, and here that proof becomes a precondition. It has no `match` either, and here one
 * that stands under no binder of an atom becomes a split into cases.
 */
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { standardPathOf } from "../../logics/cic/declarations.ts";
import type { Entry, Environment } from "../../logics/cic/environment.ts";
import { type Binder, type Context, EMPTY_CONTEXT, Inference } from "../../logics/cic/inference.ts";
import { type Dhol, REQUIRES } from "../../logics/dhol/syntax.ts";

/** Whether a module is the one that defines the connectives, under any root that the standard library has had. */
export const isLogic = (module: ModuleUri): boolean => standardPathOf(module) === "Init?Logic";
/** With the number of their arguments. */
const LOGICAL = new Map<string, readonly [form: string, arity: number]>([
  ["True", ["$true", 0]],
  ["False", ["$false", 0]],
  ["not", ["~", 1]],
  ["and", ["&", 2]],
  ["or", ["|", 2]],
  ["iff", ["<=>", 2]],
  ["ex", ["?", 2]],
  ["eq", ["@=", 3]],
  ...["eq_rect", "eq_rec", "eq_rect_r", "eq_rec_r"].map((name) => [name, ["cast", 6]] as const),
]);

/** `clause` is what definition 1 of the paper says, or what its source language lacks. */
export class Outside extends InputError {
  constructor(clause: string) {
    super(`it is outside the simple fragment, as ${clause}`);
  }
}
const UNIVERSE = "it mentions a universe other than in a leading binder of a type variable";

/** Coq's variables, each with the level of its image. A proof has none. */
export interface Scope {
  readonly context: Context;
  readonly depth: number;
  readonly outer?: Scope;
}
export const TOP: Scope = { context: EMPTY_CONTEXT, depth: 0 };

/** A constructor, under its fields, of which there are `count`. */
export interface Case {
  readonly scope: Scope;
  readonly count: number;
  readonly fields: readonly Term[];
  /** The indices of its type, and then, unless it is a proof, itself. */
  readonly parts: readonly Term[];
}

/** A type or a formula in DHOL, with the level of the sort of each of its type variables, the outermost first. */
export interface Bounded {
  readonly image: Term;
  readonly bounds: readonly number[];
}

export class Fragment {
  readonly environment: Environment;
  readonly inference: Inference;
  readonly dhol: Dhol;
  private readonly symbolFor: (entry: Entry) => Term;
  /** The levels of the sorts of the type variables that the declaration at hand has bound so far. */
  private bounds: number[] = [];

  constructor(environment: Environment, dhol: Dhol, symbolFor: (entry: Entry) => Term) {
    this.environment = environment;
    this.dhol = dhol;
    this.symbolFor = symbolFor;
    this.inference = new Inference(environment, { hasTemplates: true });
  }

  /** Translates the type or the formula of one declaration. The declarations of its symbols may be translated meanwhile. */
  declaration(translate: () => Term): Bounded {
    const outer = this.bounds;
    this.bounds = [];
    try {
      return { image: translate(), bounds: this.bounds };
    } finally {
      this.bounds = outer;
    }
  }

  /** What the things of a type are. A proposition is a term. */
  roleOf(type: Term, { context }: Scope): "proof" | "type" | "family" | "term" {
    const { inference } = this;
    if (inference.sortOf(type, context) <= 0) return "proof";
    return inference.endOf(type, context) <= 0
      ? "term"
      : inference.isProduct(inference.reduction.weakHeadNormalForm(type))
        ? "family"
        : "type";
  }

  isProof(term: Term, scope: Scope): boolean {
    return this.roleOf(this.inference.typeOf(term, scope.context), scope) === "proof";
  }

  /** `binder` over a variable, which may be a type variable if `leading`. Over a proof, it is the connective that goes with it. */
  bind(binder: string, { name, domain }: Binder, scope: Scope, leading: boolean, body: (scope: Scope) => Term): Term {
    const { dhol } = this;
    const role = this.roleOf(domain, scope);
    if (role === "family") throw new Outside("it has a variable for a family of types");
    if (role === "type" && !leading) throw new Outside(UNIVERSE);
    if (role === "type") this.bounds.push(this.inference.endOf(domain, scope.context));
    const inner = {
      context: this.inference.extend(scope.context, domain),
      depth: scope.depth + Number(role !== "proof"),
      outer: scope,
    };
    if (role === "proof") return dhol.form({ "!": "=>", "?": "&" }[binder] ?? REQUIRES, this.term(domain, scope), body(inner));
    return dhol.bind(binder, name || "X", role === "type" ? dhol.kind : this.type(domain, scope), body(inner));
  }

  bindAll(binder: string, binders: readonly Binder[], scope: Scope, leading: boolean, body: (scope: Scope) => Term): Term {
    const [first, ...rest] = binders;
    return first === undefined
      ? body(scope)
      : this.bind(binder, first, scope, leading, (inner) => this.bindAll(binder, rest, inner, leading, body));
  }

  /** In a declaration, it may start with type variables and end in a sort. */
  type(given: Term, scope: Scope, declared: "leading" | "further" | false = false): Term {
    const { environment, dhol } = this;
    const type = this.inference.reduction.weakHeadNormalForm(given);
    const view = environment.cic.view(type);
    environment.budget.spend();
    if (view.kind === "sort") {
      if (this.roleOf(type, scope) === "type" && !declared) throw new Outside(UNIVERSE);
      return this.roleOf(type, scope) === "type" ? dhol.kind : dhol.bool;
    }
    if (this.roleOf(type, scope) === "proof") throw new Outside("it has a proposition where a type is needed");
    if (view.kind !== "product") return this.applied(type, scope);
    const next = declared && (this.roleOf(view.domain, scope) === "type" ? "leading" : "further");
    return this.bind("!>", view, scope, declared === "leading", (inner) => this.type(view.body, inner, next));
  }

  term(given: Term, scope: Scope, leading = false): Term {
    const { environment, inference, dhol } = this;
    const { terms, cic } = environment;
    const term = this.simplified(given);
    const view = cic.view(term);
    if (view.kind === "product") return this.bind("!", view, scope, leading, (inner) => this.term(view.body, inner, leading));
    if (view.kind === "abstraction") return this.bind("^", view, scope, false, (inner) => this.term(view.body, inner));
    const [form, arity] = this.logicalAt(term) ?? ["", 0];
    const operands = terms.arguments(term);
    const type = inference.reduction.weakHeadNormalForm(inference.typeOf(term, scope.context));
    if (operands.length < arity || (inference.isProduct(type) && this.roleOf(terms.domain(type), scope) === "proof"))
      return this.term(this.expanded(term, type), scope);
    if (form === "cast") return this.term(terms.apply(operands[3]!, operands.slice(arity)), scope);
    if (form === "?") {
      const body = terms.application(this.shift(operands[1]!, 1), terms.variable(0));
      const predicate = cic.view(operands[1]!);
      return this.bind("?", { name: "name" in predicate ? predicate.name : "", domain: operands[0]! }, scope, false, (inner) =>
        this.term(body, inner),
      );
    }
    if (form !== "" && form !== "@=") return dhol.form(form, ...operands.map((operand) => this.term(operand, scope)));
    const cases =
      cic.view(type).kind === "sort" ? this.split([term], scope, ([atom], inner) => this.term(atom!, inner)) : undefined;
    return cases ?? (form === "@=" ? this.equation(operands[1]!, operands[2]!, scope, operands[0]) : this.applied(term, scope));
  }

  equation(left: Term, right: Term, scope: Scope, type = this.inference.typeOf(left, scope.context)): Term {
    const { dhol } = this;
    const image = this.type(type, scope);
    return dhol.form(
      image === dhol.bool ? "<=>" : "@=",
      ...(image === dhol.bool ? [] : [image]),
      this.term(left, scope),
      this.term(right, scope),
    );
  }

  /** The conjunction of the equations between all but proofs. */
  equations(lefts: readonly Term[], rights: readonly Term[], scope: Scope): Term {
    return this.dhol.and(
      ...lefts.flatMap((left, index) =>
        left === rights[index] || this.isProof(left, scope) ? [] : this.equation(left, rights[index]!, scope),
      ),
    );
  }

  /** `binder` over the fields of a constructor of `family`. */
  overFields(
    binder: string,
    family: Entry,
    label: string,
    parameters: readonly Term[],
    scope: Scope,
    body: (built: Case) => Term,
  ): Term {
    const { environment, inference } = this;
    const { terms } = environment;
    const { symbol, type } = environment.sibling(family, label);
    const { binders, rest } = inference.telescope(inference.applied(type, parameters));
    const count = binders.length;
    const fields = binders.map((_, position) => terms.variable(count - 1 - position));
    const built = terms.apply(symbol, [...parameters.map((parameter) => this.shift(parameter, count)), ...fields]);
    return this.bindAll(binder, binders, scope, false, (inner) =>
      body({ scope: inner, count, fields, parts: [...terms.arguments(rest).slice(parameters.length), built] }),
    );
  }

  /** If some of the terms have a `match` under no binder: for each of its cases, `body` of the terms with that branch in its place. */
  split(roots: readonly Term[], scope: Scope, body: (roots: Term[], scope: Scope) => Term): Term | undefined {
    const { environment, inference, dhol } = this;
    const { terms, cic } = environment;
    let found = NONE;
    const walk = (given: Term, replace?: (head: Term) => Term): Term => {
      const term = this.simplified(given);
      const view = cic.view(term);
      if (view.kind === "application")
        return terms.apply(
          walk(view.head, replace),
          view.operands.map((operand) => walk(operand, replace)),
        );
      if (view.kind !== "match") return term;
      const inner = cic.build({ ...view, subject: walk(view.subject, replace) });
      if (replace === undefined && found === NONE && !this.isProof(view.subject, scope) && !this.isProof(term, scope))
        found = inner;
      return replace?.(inner) ?? inner;
    };
    const plain = roots.map((root) => walk(root));
    const match = found === NONE ? undefined : cic.view(found);
    if (match?.kind !== "match") return undefined;
    const { entry, parameters, indices } = inference.family(inference.typeOf(match.subject, scope.context));
    const inCase = (index: number, { scope: inner, count, fields, parts }: Case): Term => {
      const [here, branch] = [this.shift(found, count), terms.apply(this.shift(match.branches[index]!, count), fields)];
      const subject = [...indices, match.subject].map((part) => this.shift(part, count));
      return dhol.implies(
        this.equations(subject, parts, inner),
        body(
          plain.map((root) => walk(this.shift(root, count), (part) => (part === here ? branch : part))),
          inner,
        ),
      );
    };
    return dhol.and(
      ...entry.inductive!.constructors.map((label, index) =>
        this.overFields("!", entry, label, parameters, scope, (built) => inCase(index, built)),
      ),
    );
  }

  shift(term: Term, amount: number): Term {
    return this.environment.substitution.shift(term, amount);
  }

  /** Without a β-redex, a `let` or a cast at its head. */
  simplified(term: Term): Term {
    const { environment } = this;
    const { terms, cic, substitution } = environment;
    const view = cic.view(term);
    const [head, operands] = view.kind === "application" ? [cic.view(view.head), view.operands] : [view, []];
    environment.budget.spend();
    if (view.kind === "application" && head.kind === "abstraction")
      return this.simplified(this.inference.reduction.beta(view.head, operands));
    if (head.kind === "let") return this.simplified(terms.apply(substitution.instantiate(head.body, [head.value]), operands));
    if (head.kind === "match" && this.logicalAt(head.family)?.[0] === "@=")
      return this.simplified(terms.apply(head.branches[0]!, operands));
    return head.kind === "cast" || head.kind === "vmCast" || head.kind === "nativeCast"
      ? this.simplified(terms.apply(head.term, operands))
      : term;
  }

  private logicalAt(term: Term): readonly [string, number] | undefined {
    const entry = this.environment.atHead(term);
    const { module, name } = entry === undefined ? { module: "", name: "" } : this.environment.terms.symbolName(entry.symbol);
    return isLogic(module) ? LOGICAL.get(name) : undefined;
  }

  private expanded(term: Term, product: Term): Term {
    const { terms } = this.environment;
    return this.inference.bind(
      "abstraction",
      [{ name: terms.boundName(product), domain: terms.domain(product) }],
      terms.application(this.shift(term, 1), terms.variable(0)),
    );
  }

  /** A constant or a variable with its arguments, of which proofs are dropped. */
  private applied(term: Term, scope: Scope): Term {
    const { environment, inference, dhol } = this;
    const view = environment.cic.view(term);
    const [headTerm, operands] = view.kind === "application" ? [view.head, view.operands] : [term, []];
    const head = environment.cic.view(headTerm);
    let image: Term;
    if (head.kind === "reference") image = this.symbolFor(environment.entry(head.symbol));
    else if (head.kind === "variable") {
      let home = scope;
      for (let left = head.index; left > 0; left--) home = home.outer!;
      image = dhol.terms.variable(scope.depth - home.depth);
    } else if (head.kind === "sort" || head.kind === "product") throw new Outside(UNIVERSE);
    else
      throw new Outside(
        `it has ${{ match: "a match under a binder, or on a proof", project: "a primitive projection", fix: "a fixpoint", cofix: "a cofixpoint" }[head.kind as string] ?? "a primitive value"}`,
      );
    let type = inference.typeOf(headTerm, scope.context);
    for (const operand of operands) {
      const role = this.roleOf(environment.terms.domain(inference.product(type)), scope);
      if (role === "family") throw new Outside("it has a function that returns a type");
      if (role !== "proof")
        image = dhol.terms.application(image, role === "type" ? this.type(operand, scope) : this.term(operand, scope));
      type = inference.applied(type, [operand]);
    }
    const rest = inference.reduction.weakHeadNormalForm(type);
    if (inference.isProduct(rest) && this.roleOf(environment.terms.domain(rest), scope) === "type")
      throw new Outside("it has a constant without its type arguments");
    return image;
  }
}
