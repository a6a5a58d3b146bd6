/** Lambdapi's concrete syntax. What is written here has been made fit for Lambdapi already. */
import { APPLICATION, BINDING, NONE, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Constant, Rule, Theory } from "../../graph/theory.ts";
import { looseVariables } from "../../graph/traversal.ts";
import { type Signs, TermPrinter } from "../../logics/lambda-pi/printer.ts";
import { aritiesOf } from "../../logics/lambda-pi/rule-variables.ts";
import { type Command, commandOf, hasTrait, LAMBDA_PI_ETA, LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import type { ExportContext, ModuleInfo } from "../exporter.ts";
import { Naming, writeNames } from "../naming.ts";
import { itemsOf } from "../rule-groups.ts";
import { moduleName, SYMBOL_NAMES } from "./names.ts";

/** The signs are legal inside names, so each has blanks around it. */
const SIGNS: Signs = { type: "TYPE", colon: " : ", arrow: " → ", product: ["Π ", ", "], abstraction: ["λ ", ", "] };

/** `$1` is refused, and `$_` is a wildcard however it is quoted. */
function patternVariableName(name: string): string {
  return /^\d/.test(name) ? `v${name}` : SYMBOL_NAMES.spell(name, "") === "{|_|}" ? "x" : name;
}

/** Linked packages may each have a module of one name. Of several such includes, only that of the own package gets the alias. */
function aliasedBy(own: ModuleInfo, context: ExportContext): Set<string> {
  const included = own.includes.map(context.module);
  const counts = new Map<string, number>();
  for (const { name } of included) counts.set(name, (counts.get(name) ?? 0) + 1);
  return new Set(included.filter((each) => each.package === own.package || counts.get(each.name) === 1).map(({ uri }) => uri));
}

export class FileWriter {
  private readonly theory: Theory;
  private readonly context: ExportContext;
  private readonly logic: LambdaPi;
  private readonly naming: Naming;
  private readonly printer: TermPrinter;
  /** The included modules that go by their names alone. Any other needs the root of its package in front. */
  private readonly aliased: ReadonlySet<string>;

  constructor(theory: Theory, context: ExportContext) {
    this.theory = theory;
    this.context = context;
    this.logic = new LambdaPi(theory.terms);
    this.naming = new Naming(theory, context.lookup, SYMBOL_NAMES);
    this.aliased = aliasedBy(context.module(theory.uri), context);
    const qualifier = (module: string): string =>
      module === theory.uri ? "" : `${this.aliased.has(module) ? context.module(module).name : this.pathOf(module)}.`;
    this.printer = new TermPrinter(this.logic, context.file(`${context.module(theory.uri).name}.lp`), SIGNS, {
      symbol: (symbol) => qualifier(symbol.module) + this.naming.identifier(symbol),
      variable: SYMBOL_NAMES.spell,
      isTaken: (identifier) => this.naming.isTaken(identifier),
    });
  }

  /** `source` is the theory without what was added for Lambdapi's sake. */
  write(source: Theory): void {
    const { theory, context } = this;
    const { out } = this.printer;
    const own = context.module(theory.uri);
    // Release 3.0.0 ignores the alias of a module that an earlier one has loaded, so dependencies come first.
    for (const { uri, name } of own.includes.map(context.module))
      out.text(`require ${this.pathOf(uri)}${this.aliased.has(uri) ? ` as ${name}` : ""};\n`);
    if (theory.meta === LAMBDA_PI_ETA) out.text('flag "eta_equality" on;\n');
    for (const { declaration, continues, continued } of itemsOf(theory)) {
      if (declaration.kind === "constant") this.constant(declaration);
      else if (declaration.kind === "rule") this.rule(continues ? "with " : "rule ", declaration);
      else this.command(commandOf(declaration));
      out.text(continued ? "\n" : ";\n");
    }
    const path = this.pathOf(theory.uri);
    writeNames(source, context, (name) => `${path}.${this.naming.identifier({ module: theory.uri, name })}`);
  }

  private pathOf(module: string): string {
    const { name, package: home = this.context.packageName } = this.context.module(module);
    return `${moduleName(home)}.${name}`;
  }

  private part(before: string, term: Term): void {
    if (term === NONE) return;
    this.printer.out.text(before);
    this.printer.term(term);
  }

  private constant(constant: Constant): void {
    // Lambdapi's `private` is stricter than Dedukti's: it bars a symbol from public types and definitions.
    let modifiers = hasTrait(constant, "private") || hasTrait(constant, "auxiliary") ? "protected " : "";
    if (constant.definiens !== NONE) modifiers += constant.opaque ? "opaque " : "";
    else if (hasTrait(constant, "ac")) modifiers += "associative commutative ";
    else if (hasTrait(constant, "injective")) modifiers += "injective ";
    else if (!hasTrait(constant, "definable")) modifiers += "constant ";
    if (hasTrait(constant, "sequential")) modifiers += "sequential ";
    this.printer.out.text(`${modifiers}symbol ${this.naming.identifier({ module: this.theory.uri, name: constant.name })}`);
    this.part(" : ", constant.type);
    this.part(constant.type === NONE ? " ≔ " : "\n  ≔ ", constant.definiens);
  }

  /** A variable is `$x.[a; b]` with its arguments in the left side; under a binder, `$x.[]` says that it has none. */
  private rule(keyword: string, rule: Rule): void {
    const { printer } = this;
    const { out, scope } = printer;
    const { terms } = this.logic;
    const count = rule.variables.length;
    const arities = aritiesOf(this.logic, rule);
    const needed = looseVariables(terms, rule.right);
    const occurrences = rule.variables.map(() => 0);
    const countIn = (pattern: Term, depth: number): void => {
      if (terms.shape(pattern) === VARIABLE && terms.variableIndex(pattern) >= depth)
        occurrences[count - 1 + depth - terms.variableIndex(pattern)]!++;
      else if (terms.shape(pattern) === BINDING) countIn(terms.body(pattern), depth + 1);
      else if (terms.shape(pattern) === APPLICATION)
        for (const part of [terms.operator(pattern), terms.argument(pattern)]) countIn(part, depth);
    };
    countIn(rule.left, 0);
    const names = rule.variables.map(({ name }, position) => {
      if (needed.has(count - 1 - position) || occurrences[position]! > 1) return `$${scope.bind(patternVariableName(name))}`;
      scope.enter(undefined);
      return "$_";
    });
    let inLeftSide = true;
    printer.special = (term) => {
      const head = terms.head(term);
      const position = terms.shape(head) === VARIABLE ? scope.depth - 1 - terms.variableIndex(head) : count;
      if (position >= count) return false;
      const operands = terms.shape(term) === APPLICATION ? terms.arguments(term) : [];
      if (operands.length > arities[position]!) return false;
      const bare = operands.length === 0 && (!inLeftSide || scope.depth === count);
      out.text(bare && names[position] === "$_" ? "_" : names[position]!);
      if (bare) return true;
      out.text(".[");
      for (const [index, operand] of operands.entries()) this.part(index === 0 ? "" : "; ", operand);
      out.text("]");
      return true;
    };
    this.part(keyword, rule.left);
    inLeftSide = false;
    this.part(" ↪ ", rule.right);
    printer.special = undefined;
    for (const _ of names) scope.leave();
  }

  private command(command: Command): void {
    if (command.verb === "assert") {
      this.printer.out.text(command.negated ? "assertnot ⊢ " : "assert ⊢ ");
      this.printer.application(command.left);
      this.part(command.relation === "has-type" ? " : " : " ≡ ", command.right);
    } else if (command.verb === "evaluate" || command.verb === "infer") {
      this.part(command.verb === "infer" ? "type " : "compute ", command.term);
    } else throw new Error(`Lambdapi has nothing for the directive "${command.verb}"`);
  }
}
