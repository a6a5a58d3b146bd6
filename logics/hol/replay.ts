/** Takes the stored proofs of a theory through the kernel again. */
import { readableSymbol } from "../../graph/names.ts";
import { type Finding, InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, findConstant, type Lookup, mapTerms, PART, type Theory } from "../../graph/theory.ts";
import { type Finder, Wanting } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import type { CheckOptions, CheckResult, Selection } from "../logic.ts";
import { Kernel, type Theorem } from "./kernel.ts";
import { Hol } from "./syntax.ts";

export class Replay {
  readonly kernel = new Kernel((symbol) => this.declarationOf(symbol));
  private readonly home: Theory;
  private readonly find: Finder;
  private readonly copiers = new Map<Theory, (term: Term) => Term>();
  private readonly declared = new Map<Term, Constant>();
  private readonly theorems = new Map<Term, Theorem>();

  constructor(home: Theory, find: Finder) {
    this.home = home;
    this.find = find;
  }

  copy(term: Term, from = this.home): Term {
    if (!this.copiers.has(from)) this.copiers.set(from, copier(from.terms, this.kernel.terms));
    return this.copiers.get(from)!(term);
  }

  /** In the kernel's arena, and without a theorem's proof. */
  declarationOf(symbol: Term): Constant {
    let declared = this.declared.get(symbol);
    if (declared === undefined) {
      const { module, name } = this.kernel.terms.symbolName(symbol);
      const theory = module === this.home.uri ? this.home : this.find(module);
      const constant = theory && findConstant(theory, name);
      if (constant === undefined) throw new Wanting(`it needs ${readableSymbol(module, name)}, which is left out`);
      declared = mapTerms({ ...constant, definiens: constant.opaque ? NONE : constant.definiens }, (term) =>
        this.copy(term, theory),
      ) as Constant;
      this.declared.set(symbol, declared);
    }
    return declared;
  }

  /** `proof` is in the kernel's arena. */
  theoremOf(proof: Term): Theorem {
    let theorem = this.theorems.get(proof);
    if (theorem === undefined) {
      theorem = this.infer(proof);
      this.theorems.set(proof, theorem);
    }
    return theorem;
  }

  private infer(proof: Term): Theorem {
    const { kernel } = this;
    const [rule, [first = NONE, second = NONE]] = [kernel.hol.ruleOf(proof), kernel.terms.arguments(proof)];
    switch (rule) {
      case undefined:
        if (kernel.terms.shape(proof) !== SYMBOL) throw new InputError("what stands for a proof is none");
        return kernel.cite(proof);
      case "refl":
      case "assume":
      case "betaConv":
      case "definition":
        return kernel[rule](first);
      case "absThm":
        return kernel.absThm(first, this.theoremOf(second));
      case "subst":
        return kernel.subst(kernel.hol.pairsOf(first), this.theoremOf(second));
      case "sym":
        return kernel.sym(this.theoremOf(first));
      case "absRep":
      case "repAbs":
        return kernel.typeDefinition(first, second)[Number(rule === "repAbs")]!;
      default:
        return kernel[rule](this.theoremOf(first), this.theoremOf(second));
    }
  }
}

/** It fails unless a theorem proves a statement, with no further hypotheses. */
export function requireProves({ hol }: Kernel, theorem: Theorem, statement: Term): void {
  const { hypotheses, conclusion } = hol.sequentOf(statement);
  if (theorem.conclusion !== conclusion) throw new InputError("its proof has another conclusion");
  if (!theorem.hypotheses.every((each) => hypotheses.includes(each))) throw new InputError("its proof has a further hypothesis");
}

export function checkHol(theory: Theory, lookup: Lookup, _options: CheckOptions, selected: Selection): CheckResult {
  const [replay, findings] = [new Replay(theory, lookup), [] as Finding[]];
  const { kernel } = replay;
  for (const [position, constant] of theory.declarations.entries()) {
    if (constant.kind !== "constant" || !selected(constant, position)) continue;
    let statementHolds = false;
    try {
      const symbol = kernel.terms.symbol(theory.uri, constant.name);
      const declared = replay.declarationOf(symbol);
      kernel.checkDeclaration(symbol, declared);
      statementHolds = true;
      if (constant.opaque) requireProves(kernel, replay.theoremOf(replay.copy(constant.definiens)), declared.type);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.push({ declaration: position, severity: "error", message: error.message, statementHolds });
    }
  }
  const syntax = new Hol(theory.terms);
  const sequents = theory.declarations
    .filter((each) => each.kind === "constant")
    .filter((each) => syntax.kindOf(each) === "theorem" && attributeOf(each, PART) === undefined);
  const proved = sequents.filter(({ opaque }) => opaque).length;
  const text = `${moduleNameOf(theory.uri)}: assumptions ${sequents.length - proved}, theorems ${proved}`;
  return {
    findings,
    answers: theory.declarations.length > 0 && selected(theory.declarations[0]!, 0) ? [{ declaration: 0, text }] : [],
  };
}
