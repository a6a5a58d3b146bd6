/**
 * The `dhol` stage: it checks a problem, and erases it and its obligations to simple types. All that these need is one theory, in which
 * each obligation lists its own premises.
 */

import { Budget } from "../../graph/budget.ts";
import { readableName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term, Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, mapTerms, type Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { copier, SymbolFinder } from "../../graph/traversal.ts";
import { Checker } from "../../logics/dhol/checker.ts";
import { show } from "../../logics/dhol/printer.ts";
import {
  ASIDE,
  CONJECTURE,
  DHOL,
  Dhol,
  fact,
  factOf,
  LATER,
  OBLIGATION,
  PARTIAL,
  PREMISES,
  THF,
} from "../../logics/dhol/syntax.ts";
import { holdsOfAllTypes, ONLY_SMALL_TYPES, withoutUniverses } from "../../logics/dhol/universes.ts";
import type { Stage, StageSettings, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { ChoiceConstants } from "./choice.ts";
import { eraseDeclaration, MADE } from "./declarations.ts";
import { Erasure, type Signature } from "./erasure.ts";
import type { ErasureOptions } from "./manifest.ts";
import { manifest } from "./manifest.ts";
import { Monomorphisation } from "./monomorphisation.ts";
import { Names } from "./names.ts";
import { Scope } from "./scope.ts";

export const dhol: Stage = {
  ...manifest,
  certificates: {
    erasure: "The erasure says in simple types what a dependent type, an instance or a choice has said by itself.",
    obligation: "It is written as a conjecture, and has a warning until a prover has discharged it.",
  },
  translate: (theory, { settings }) => new ProblemTranslation(theory, settings).translation(),
};

/** Each obligation is a file with all its premises. */
const MOST_OBLIGATIONS = 2000;

class ProblemTranslation {
  private readonly source: Theory;
  private readonly settings: Required<ErasureOptions>;
  private readonly terms = new Terms("ignore");
  private readonly dhol = new Dhol(this.terms);
  private readonly budget: Budget;
  private readonly out: TranslationBuilder;
  private readonly isDependent: boolean;
  private readonly declared = new Map<Term, Constant>();
  private readonly instances: Monomorphisation | undefined;
  /** What has passed the checker, and where it stands in the source. An obligation comes just before what owes it. */
  private readonly checked = new Map<Constant, number>();
  /** Each obligation so far, with the bounds of its type variables. */
  private readonly owed = new Set<string>();
  private readonly names: Names;
  /** Whether a declaration holds at every type that its type variables may stand for in the result. */
  private readonly isGeneral: (constant: Constant) => boolean;
  private readonly obligations = new Set<Constant>();

  constructor(source: Theory, settings: StageSettings) {
    const { terms, dhol } = this;
    const copy = copier(source.terms, terms);
    this.source = { ...source, terms, declarations: source.declarations.map((declaration) => mapTerms(declaration, copy)) };
    this.settings = manifest.options.valuesIn(settings);
    this.budget = new Budget(terms, settings.budget);
    this.out = new TranslationBuilder(this.source);
    this.names = new Names(source.declarations.flatMap((declaration) => ("name" in declaration ? declaration.name : [])));
    const constants = this.source.declarations.filter((declaration) => declaration.kind === "constant");
    const types = constants.map(({ type }) => type);
    this.isDependent =
      source.meta === DHOL ||
      types.some((type) => dhol.isIndexed(type)) ||
      new SymbolFinder(terms).symbolsOf(types).some((symbol) => dhol.formOf(symbol).startsWith("$$"));
    this.instances =
      this.settings.dialect === "th1"
        ? undefined
        : new Monomorphisation(dhol, source.uri, this.declared, this.names, this.budget);
    // Monomorphisation looks at the universe of each instance.
    this.isGeneral = this.instances === undefined ? holdsOfAllTypes(dhol, constants) : () => true;
  }

  translation(): Translation {
    const { dhol, out, obligations } = this;
    this.check();
    const all = [...this.checked.keys()];
    const premises = (some: readonly Constant[]): Constant[] =>
      some.filter((each) => !obligations.has(each) && !dhol.roleOf(each).endsWith("conjecture"));
    const problems = [
      all.filter((constant) => !obligations.has(constant)),
      ...all.flatMap((goal, at) => {
        if (!obligations.has(goal)) return [];
        const others = all.filter((each) => this.checked.get(each) !== this.checked.get(goal) || dhol.formulaOf(each) === NONE);
        return [premises(all.slice(0, at)), premises(others)].map((some) => [...some, goal]);
      }),
    ].map((problem) => this.instances?.problem(problem) ?? problem);
    this.write(problems);
    const isPolymorphic = this.instances?.isPolymorphic === true;
    // TPTP has no empty types where it has no dependent ones, but the relations of the paper allow for them.
    const lacksInhabitants = !this.isDependent && !this.settings.shortcut;
    const isPartial =
      this.source.meta === DHOL ||
      isPolymorphic ||
      lacksInhabitants ||
      [...this.source.declarations, ...out.declarations].some(({ kind }) => kind !== "constant");
    if (isPartial && out.declarations.length > 0) out.add({ kind: "directive", verb: PARTIAL, options: [], operands: [] }, 0);
    return out.finish(THF);
  }

  private check(): void {
    const { dhol, terms, declared, source } = this;
    const signature = (symbol: Term): Term => {
      if (!declared.has(symbol)) throw new Wanting(`it needs ${readableName(terms.symbolName(symbol).name)}, which failed`);
      return declared.get(symbol)!.type;
    };
    const checker = new Checker(dhol, signature, this.isDependent ? this.settings.choice : "total", this.budget);
    for (const [position, declaration] of source.declarations.entries()) {
      if (declaration.kind !== "constant") continue;
      if (!this.isKept(declaration, position)) continue;
      this.out.attempt(position, "constant", declaration.name, () => {
        const { type, obligations } = checker.declaration(declaration.type);
        // The type variables of an obligation are the first of its declaration's.
        const bounds = factOf(terms, declaration, "bounds");
        const keyOf = (formula: Term): string => `${formula} ${this.hasTypeVariables(formula) ? bounds : ""}`;
        const fresh = [...new Set(obligations)].filter((formula) => !this.owed.has(keyOf(formula)));
        if (this.owed.size + fresh.length > MOST_OBLIGATIONS)
          throw new InputError(`the problem has more than the limit of ${MOST_OBLIGATIONS} obligations`);
        const goals = fresh.map((formula, index) =>
          dhol.formulaDeclaration(this.names.fresh(declaration.name, OBLIGATION, `${index + 1}`), CONJECTURE, formula, [
            ...MADE,
            ...fact(terms, "bounds", bounds),
          ]),
        );
        const constant = { ...declaration, type };
        for (const each of [...goals, constant]) this.instances?.prepare(each, dhol.roleOf(each) === "conjecture");
        for (const each of [...goals, constant]) this.checked.set(each, position);
        for (const goal of goals) this.obligations.add(goal);
        for (const formula of fresh) this.owed.add(keyOf(formula));
        if (dhol.formulaOf(constant) === NONE) declared.set(terms.symbol(source.uri, constant.name), constant);
      });
    }
  }

  /**
   * TH1 has no universes. An axiom about small types would say too much there, so it is left out. A conjecture about them says more than
   * its source, so a proof of it still counts. Either gets a warning.
   */
  private isKept(constant: Constant, position: number): boolean {
    const { dhol } = this;
    if (dhol.formulaOf(constant) === NONE || this.isGeneral(constant)) return true;
    const isGoal = dhol.roleOf(constant) === CONJECTURE;
    const fate = isGoal ? "is claimed of all types in TH1" : "is left out of TH1";
    const message = `${readableName(constant.name)} ${fate}: ${ONLY_SMALL_TYPES}`;
    this.out.add({ kind: "directive", verb: PARTIAL, options: [], operands: [] }, position, { severity: "warning", message });
    return isGoal;
  }

  private hasTypeVariables(formula: Term): boolean {
    return new SymbolFinder(this.terms).symbolsOf([formula]).includes(this.dhol.kind);
  }

  /** The problem itself comes first, and then each obligation twice: in order, and with the later axioms. */
  private write(problems: readonly (readonly Constant[])[]): void {
    const { dhol, terms, out, instances } = this;
    const symbolOf = ({ name }: Constant): Term => terms.symbol(this.source.uri, name);
    const erase = this.eraser([...new Set(problems.flat())]);
    const sourceOf = (constant: Constant): Constant => instances?.sources.get(constant) ?? constant;
    const written = new Set<Constant>();
    const listOf = (problem: readonly Constant[], marks: Constant["attributes"]): Term => {
      const listed = new Set<Constant>();
      for (const constant of problem) {
        for (const part of erase(constant).slice(0, this.obligations.has(sourceOf(constant)) ? -1 : undefined)) {
          if (!written.has(part)) {
            out.add({ ...part, attributes: [...part.attributes, ...marks] }, this.checked.get(sourceOf(constant)) ?? 0);
            if (attributeOf(part, GENERATED) !== undefined) out.certify("erasure");
          }
          written.add(part);
          listed.add(part);
        }
      }
      return terms.apply(dhol.own("list"), [...listed].map(symbolOf));
    };
    listOf(problems[0]!, []);
    const aside = [{ key: ASIDE, value: NONE }];
    for (const [index, goal] of [...this.obligations].entries()) {
      const [inOrder, withLater] = [problems[2 * index + 1]!, problems[2 * index + 2]!];
      const lists = [
        { key: PREMISES, value: listOf(inOrder, aside) },
        { key: LATER, value: listOf(withLater, aside) },
      ];
      const erased = erase(inOrder.find((constant) => sourceOf(constant) === goal)!).at(-1)!;
      const message = `obligation ${index + 1} is open: ${show(dhol, dhol.formulaOf(goal), [], 400)}`;
      out.add(
        { ...erased, attributes: [...erased.attributes, ...lists, ...aside, { key: OBLIGATION, value: NONE }] },
        this.checked.get(goal)!,
        { severity: "warning", message, assumes: "unproved" },
      );
      out.certify("obligation");
    }
  }

  /** A function that gives what a declaration becomes, itself last if it is a formula. */
  private eraser(all: readonly Constant[]): (constant: Constant) => readonly Constant[] {
    const { dhol, terms, settings, source } = this;
    const types = new Map(all.map(({ name, type }) => [terms.symbol(source.uri, name), type]));
    const witnessed = new Set(all.flatMap(({ type }) => (terms.shape(type) === SYMBOL ? type : [])));
    // A type variable may stand for an empty type, if there are any. A type that is made of that one may be empty too.
    const mayBeEmpty = (symbol: Term): boolean => source.meta === DHOL || this.instances?.isUnknown(symbol) === true;
    const choice = new ChoiceConstants(dhol, source.uri, this.names);
    const signature: Signature = {
      holdsOfAllTypes: this.isGeneral,
      shortcut: settings.shortcut,
      isSimplyTyped: !this.isDependent,
      weakChoice: settings.choice === "weak",
      typeOf: (symbol) => types.get(symbol)!,
      isInhabited: (symbol) => types.get(symbol) === dhol.kind && (witnessed.has(symbol) || !mayBeEmpty(symbol)),
      choose: (binder, type, predicate) =>
        this.instances === undefined
          ? dhol.bind(binder, terms.boundName(predicate), type, terms.body(predicate))
          : choice.applied(binder, type, predicate),
    };
    const erasure = new Erasure(new Scope(dhol, this.budget), signature, this.names);
    const images = new Map<Constant, readonly Constant[]>();
    return (constant) => {
      if (!images.has(constant)) {
        const erased = eraseDeclaration(erasure, terms.symbol(source.uri, constant.name), constant).map(withoutUniverses);
        images.set(constant, [...choice.take(), ...erased]);
      }
      return images.get(constant)!;
    };
  }
}
