/**
 * A theory as Lambdapi will see it, and what of it Lambdapi would refuse. Lambdapi has no guards, no matching modulo AC and no
 * neutral elements, and it types rules differently. Our kernel, set to behave as Lambdapi does, finds what that costs.
 */
import type { Finding } from "../../graph/problem.ts";
import { APPLICATION, BINDING, NONE, type Term } from "../../graph/terms.ts";
import {
  type Constant,
  type Declaration,
  findConstant,
  gapFor,
  includesOf,
  interfaceTerms,
  type Lookup,
  proofOf,
  type Rule,
  type Theory,
} from "../../graph/theory.ts";
import { checkTheory, exhaustion } from "../../logics/lambda-pi/checker.ts";
import { Kernel } from "../../logics/lambda-pi/kernel/kernel.ts";
import { DEFAULT_KERNEL_OPTIONS, type KernelOptions } from "../../logics/lambda-pi/kernel/options.ts";
import { Rejection } from "../../logics/lambda-pi/kernel/rejection.ts";
import { NO_INSTANCE } from "../../logics/lambda-pi/messages.ts";
import { LAMBDAPI_STRATEGY } from "../../logics/lambda-pi/models/lambdapi.ts";
import { type Command, commandOf, LAMBDA_PI_ETA, LambdaPi, neutralOf } from "../../logics/lambda-pi/syntax.ts";
import { MOST_ORDERS, RuleForms, rulesByHead } from "./rules.ts";

export interface Restatement {
  /** Declaration for declaration the source, with rules that have no guards. */
  readonly theory: Theory;
  readonly forms: RuleForms;
  /** What Lambdapi lacks that makes some rule in force fire less often than in Dedukti. Then any declaration may be affected. */
  readonly weakenedBy: ReadonlySet<string>;
  readonly findings: readonly Finding[];
}

/** An evaluation is passed on only if it takes us no more steps than this. */
const DIRECTIVE_STEPS = 2000;

const MIXED_ARITIES = "overlapping rules of different arities";

const restatements = new WeakMap<Theory, Restatement>();

export class Restater {
  private readonly lookup: Lookup;
  private readonly budget: number;
  private readonly restatedLookup: Lookup = (uri) => this.restate(this.lookup(uri)).theory;

  constructor(lookup: Lookup, budget: number) {
    this.lookup = lookup;
    this.budget = budget;
  }

  restate(source: Theory): Restatement {
    let restatement = restatements.get(source);
    if (restatement === undefined) {
      restatement = this.restateRules(source);
      restatements.set(source, restatement);
    }
    return restatement;
  }

  /**
   * Errors for what Lambdapi would refuse, and warnings for the directives that are left out. It also checks each constant whose
   * type must be inferred.
   */
  vet(source: Theory, needsType: (constant: Constant) => boolean): Finding[] {
    const { theory, forms, weakenedBy, findings: restated } = this.restate(source);
    const findings = [...restated, ...missingConstructs(forms.logic, theory)];
    if (findings.some(({ severity }) => severity === "error")) return findings;
    findings.push(...this.doubtfulDirectives(source, weakenedBy));
    const needsCheck = (declaration: Declaration): boolean =>
      declaration.kind === "constant" ? weakenedBy.size > 0 || needsType(declaration) : declaration.kind === "rule";
    const refused = checkTheory(theory, this.restatedLookup, this.options(source, "lambdapi"), needsCheck).findings;
    if (refused.length === 0) return findings;
    const positions = new Set(refused.map(({ declaration }) => declaration));
    const faults = checkTheory(source, this.lookup, this.options(source, "dedukti"), (_, position) =>
      positions.has(position),
    ).findings;
    const faulty = new Map(faults.filter(({ severity }) => severity === "error").map((fault) => [fault.declaration, fault]));
    const isVacuous = ({ message }: Finding): boolean => message.startsWith(NO_INSTANCE);
    const strict = { ...this.options(source, "dedukti"), typeLhs: true };
    const vacuous = refused.some(isVacuous)
      ? checkTheory(
          source,
          this.lookup,
          strict,
          (each, position) => each.kind === "rule" && positions.has(position),
        ).findings.filter(isVacuous)
      : [];
    for (const finding of refused) {
      if (!faulty.has(finding.declaration) && vacuous.some(({ declaration }) => declaration === finding.declaration)) {
        findings.push({
          declaration: finding.declaration,
          severity: "warning",
          message: `${NO_INSTANCE}, so it never fires. Lambdapi would refuse it, and it is not written`,
        });
        continue;
      }
      const { kind } = source.declarations[finding.declaration]!;
      const lacks = [...(kind === "rule" ? ["Dedukti's way of typing rules"] : []), ...weakenedBy].join(" and ");
      const message = `Lambdapi lacks ${lacks}, and would refuse this: ${finding.message}`;
      findings.push(faulty.get(finding.declaration) ?? { ...finding, message });
    }
    return findings;
  }

  /** Directives declare nothing, so one that might stop Lambdapi, or keep it busy for ever, is better left out. */
  private doubtfulDirectives(source: Theory, weakenedBy: ReadonlySet<string>): Finding[] {
    let kernel: Kernel | undefined;
    let refuted: Set<number> | undefined;
    /** Without η, which Lambdapi's unification does not know. */
    const holdsCheaply = (position: number, test: (kernel: Kernel) => boolean): boolean => {
      kernel ??= new Kernel(
        source,
        this.lookup,
        { ...this.options(source, "dedukti"), eta: false, budget: DIRECTIVE_STEPS },
        "ignore",
      );
      try {
        kernel.seek(position);
        return test(kernel);
      } catch (error) {
        if (!(error instanceof Rejection)) exhaustion(error);
        return false;
      }
    };
    /** Of what weakens rules, our kernel imitates only this closely enough to vouch for an assertion. */
    const holdsThere = (position: number): boolean => {
      if (weakenedBy.size > 1 || !weakenedBy.has(MIXED_ARITIES)) return false;
      refuted ??= new Set(
        checkTheory(
          this.restate(source).theory,
          this.restatedLookup,
          this.options(source, "lambdapi"),
          (each) => each.kind === "directive" && each.verb === "assert",
        ).findings.map(({ declaration }) => declaration),
      );
      return !refuted.has(position);
    };
    const objection = (command: Command, position: number): string | false => {
      switch (command.verb) {
        case "assert": {
          if (weakenedBy.size > 0 && !holdsThere(position)) return `Lambdapi lacks ${[...weakenedBy].join(" and ")}`;
          const alike = ({ typing, reducer, copy }: Kernel): boolean =>
            reducer.convertible(typing.infer(copy(command.left)), typing.infer(copy(command.right)));
          return (
            command.relation === "convertible" &&
            !holdsCheaply(position, alike) &&
            "Lambdapi lacks assertions whose sides differ in type, even by η"
          );
        }
        case "evaluate":
        case "infer": {
          if (command.options.some((option) => option !== "SNF"))
            return "Lambdapi lacks strategies and step counts for evaluation";
          const normalises = ({ typing, reducer, copy }: Kernel): boolean => {
            const type = typing.infer(copy(command.term));
            return reducer.normalForm(command.verb === "infer" ? type : copy(command.term)) !== NONE;
          };
          return (
            (weakenedBy.size > 0 || !holdsCheaply(position, normalises)) &&
            "Lambdapi evaluates by another strategy, and may not finish"
          );
        }
        default:
          return `Lambdapi lacks ${{ check: "#CHECK", print: "#PRINT", pragma: "pragmas", rules: "#GDT" }[command.verb]}`;
      }
    };
    return source.declarations.flatMap((declaration, position): Finding[] => {
      const reason = declaration.kind === "directive" && objection(commandOf(declaration), position);
      return reason
        ? [{ declaration: position, severity: "warning", message: `${reason}, so this directive is not written` }]
        : [];
    });
  }

  /** The options under which our kernel behaves as one of the two checkers. */
  options(theory: Theory, checker: "dedukti" | "lambdapi"): KernelOptions {
    const options = { ...DEFAULT_KERNEL_OPTIONS, budget: this.budget, eta: theory.meta === LAMBDA_PI_ETA, srCheck: 16 };
    return checker === "lambdapi" ? { ...options, strategy: LAMBDAPI_STRATEGY, typeLhs: true } : { ...options, coc: true };
  }

  private restateRules(source: Theory): Restatement {
    const { terms } = source;
    const logic = new LambdaPi(terms);
    const homeOf = (symbol: Term): Theory => {
      const { module } = terms.symbolName(symbol);
      return module === source.uri ? source : this.lookup(module);
    };
    const forms = new RuleForms(logic, (symbol) =>
      symbol === logic.type || symbol === logic.guard ? undefined : findConstant(homeOf(symbol), terms.symbolName(symbol).name),
    );
    const weakenedBy = new Set(includesOf(source).flatMap((uri) => [...this.restate(this.lookup(uri)).weakenedBy]));
    const declarations = [...source.declarations];
    const theory = { ...source, declarations };
    const findings: Finding[] = [];
    let kernel: Kernel | undefined;
    let groupStart = 0;
    /** Under the rules before the group at hand, and so under more. */
    const preservesTyping = (rule: Rule, position: number): boolean => {
      kernel ??= new Kernel(theory, this.restatedLookup, this.options(source, "lambdapi"), "ignore");
      try {
        kernel.seek(groupStart);
        for (const between of declarations.slice(groupStart, position))
          if (between.kind === "include") kernel.include(between.theory);
        kernel.checkRule(rule);
        return true;
      } catch (error) {
        if (!(error instanceof Rejection)) exhaustion(error);
        return false;
      }
    };
    for (const [position, declaration] of source.declarations.entries()) {
      if (declaration.kind !== "rule") continue;
      const refuse = (message: string): void => {
        findings.push({ declaration: position, severity: "error", message });
        declarations[position] = gapFor(declaration);
      };
      let before = position - 1;
      while (declarations[before]?.kind === "include") before--;
      const previous = declarations[before];
      const follows = previous?.kind === "rule" && terms.head(previous.left) === terms.head(declaration.left);
      if (!follows) groupStart = position;
      let rule: Rule | undefined = forms.fullyApplied(declaration);
      const guards = forms.guardsOf(rule);
      if (guards.length > 0) {
        // A wildcard fires whenever the guard would. A pattern tells the typing more, but with a defined symbol it may not match.
        const lenient = forms.withoutGuards(rule, (guard) => forms.isRigid(guard));
        const exact =
          lenient !== undefined && (guards.every((guard) => forms.isRigid(guard)) || preservesTyping(lenient, position));
        const inexact = (guarded: Rule): Rule | undefined =>
          forms.withoutGuards(guarded, () => true) ??
          forms.withVariablesForGuards(guarded).find((each) => preservesTyping(each, position));
        rule = exact ? lenient : inexact(rule);
        if (!exact && rule !== undefined) weakenedBy.add("guards");
      }
      if (rule === undefined) refuse("Lambdapi lacks guards, and this rule's is no pattern and is needed to type the rule");
      else if (
        forms.usesAc(rule) &&
        hasDependentType(homeOf(terms.head(rule.left)), terms.symbolName(terms.head(rule.left)).name)
      ) {
        refuse("Lambdapi lacks matching modulo AC, and cannot type a rule that needs it on a symbol with a dependent type");
      } else if (forms.inEveryOrder(rule) === undefined) {
        refuse(`Lambdapi lacks matching modulo AC, and this rule has more than ${MOST_ORDERS} orders of operands`);
      } else {
        // Lambdapi looks for critical pairs between commands even for a sequential symbol, so rules are grouped where they can be.
        const joined = follows && (rule.joined || preservesTyping(rule, position));
        if (!joined) groupStart = position;
        declarations[position] = { ...rule, joined };
        if (forms.usesAc(rule)) weakenedBy.add("matching modulo AC");
        if (forms.repeatsFunction(rule)) weakenedBy.add("patterns with a function variable twice");
      }
    }
    for (const rules of rulesByHead(theory).values()) {
      const mixed = new Set(rules.map((rule) => forms.arity(rule))).size > 1;
      if (mixed && forms.anyOverlap(rules)) weakenedBy.add(MIXED_ARITIES);
    }
    return { theory, forms, weakenedBy, findings };
  }
}

function hasDependentType(home: Theory, name: string): boolean {
  const { terms } = home;
  for (let type = findConstant(home, name)!.type; terms.shape(type) === BINDING; type = terms.body(type)) {
    if (terms.looseRange(terms.body(type)) > 0) return true;
  }
  return false;
}

/** What is plain from the syntax. */
function missingConstructs(logic: LambdaPi, theory: Theory): Finding[] {
  const findings: Finding[] = [];
  const overKinds = bindingsOverKinds(logic);
  for (const [position, declaration] of theory.declarations.entries()) {
    const add = (severity: Finding["severity"], message: string): void =>
      void findings.push({ declaration: position, severity, message });
    if (overKinds !== undefined && [...interfaceTerms(declaration), proofOf(declaration)].some((term) => overKinds[term] === 1)) {
      add("error", "Lambdapi lacks variables whose type is a kind (--coc)");
    } else if (declaration.kind === "constant" && neutralOf(declaration) !== NONE) {
      add("error", "Lambdapi lacks AC symbols with a neutral element (defacu)");
    }
  }
  return findings;
}

/** Marks each term that holds a binding whose domain is a kind; `undefined` if none does. */
function bindingsOverKinds({ terms, type }: LambdaPi): Uint8Array | undefined {
  const [HOLDS, IS_KIND] = [1, 2];
  const marks = new Uint8Array(terms.size);
  marks[type] = IS_KIND;
  let found = false;
  for (let term = 1 as Term; term < marks.length; term++) {
    const shape = terms.shape(term);
    if (shape === BINDING) {
      const domain = marks[terms.domain(term)]!;
      found ||= domain !== 0;
      marks[term] = domain !== 0 ? HOLDS : marks[terms.body(term)]!;
    } else if (found && shape === APPLICATION)
      marks[term] = (marks[terms.operator(term)]! | marks[terms.argument(term)]!) & HOLDS;
  }
  return found ? marks : undefined;
}
