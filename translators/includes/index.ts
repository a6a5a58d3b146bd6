/**
 * The `includes` stage. TPTP's includes are textual: an axiom file may use what its includer has declared. So each problem gets a copy of
 * what it includes, and symbols of one name become one. A file that is included is no problem of its own.
 */

import { joinSteps, readableName, stepsOf } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term, Terms } from "../../graph/terms.ts";
import {
  attributeOf,
  type Constant,
  type Declaration,
  type Include,
  includesOf,
  mapTerms,
  type Theory,
} from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { copier, replacer } from "../../graph/traversal.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { Dhol, fact, factOf, IMPLICIT, nameAtArity, PARTIAL, PROBLEM, REFUSES, SELECTS, TPTP } from "../../logics/dhol/syntax.ts";
import { linkedShares, type Stage, type Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";

export const includes: Stage = {
  ...manifest,
  certificates: { included: "It is a formula or a symbol of a file that the problem includes." },
  global: {
    survey: includesOf,
    combine: (surveys) => problemsAmong(surveys, () => true),
    // A file stays a problem of its own package though another package includes it.
    link: (surveys, { homes }) => linkedShares(problemsAmong(surveys, (user, file) => homes.get(user) === homes.get(file))),
  },
  translate: (theory, { find }) => new Inclusion(theory, find).translation(),
};

/** A share for each file that no other includes, going by the includes that `counts` tells. */
function problemsAmong(
  surveys: ReadonlyMap<ModuleUri, unknown>,
  counts: (user: ModuleUri, file: ModuleUri) => boolean,
): Map<ModuleUri, null> {
  const included = new Set([...surveys].flatMap(([user, files]) => (files as ModuleUri[]).filter((file) => counts(user, file))));
  return new Map([...surveys.keys()].flatMap((uri) => (included.has(uri) ? [] : [[uri, null]])));
}

/** The labels of the formulas that an include takes, and those of them that have been met so far. */
interface Selection {
  readonly wanted: ReadonlySet<string>;
  readonly found: Set<string>;
}

class Inclusion {
  private readonly source: Theory;
  private readonly find: Finder;
  private readonly terms = new Terms("ignore");
  private readonly dhol = new Dhol(this.terms);
  private readonly out: TranslationBuilder;
  /** The type of each symbol of the problem. */
  private readonly symbols = new Map<string, Term>();
  /** The symbols that have a default type. */
  private readonly implicit = new Set<string>();
  /** The symbols whose declarations could not be read. */
  private readonly refused = new Set<string>();
  private readonly names = new Set<string>();
  /** The files that have been included without a selection. */
  private readonly whole = new Set<ModuleUri>();
  private readonly copied = new Set<Constant>();
  /** For each file, the problem's names for those of its symbols that the file does not declare. */
  private readonly renamings = new Map<ModuleUri, Map<string, string>>();
  private isPartial = false;

  constructor(source: Theory, find: Finder) {
    this.source = source;
    this.find = find;
    this.out = new TranslationBuilder({ ...source, terms: this.terms });
  }

  translation(): Translation {
    const { out, dhol } = this;
    this.walk(this.source);
    // A formula gives way to a symbol, which may come later.
    for (const [position, formula] of out.declarations.entries()) {
      if (formula.kind !== "gap" && (formula.kind !== "constant" || dhol.formulaOf(formula) === NONE)) continue;
      if (this.symbols.has(formula.name) || this.names.has(formula.name)) {
        const labelled = formula.kind === "constant" && {
          attributes: [...formula.attributes, ...fact(this.terms, "label", formula.name)],
        };
        out.declarations[position] = { ...formula, ...labelled, name: joinSteps([formula.name, "formula", `${position}`]) };
      }
      this.names.add(formula.name);
    }
    if (this.isPartial && out.declarations.length > 0)
      out.add({ kind: "directive", verb: PARTIAL, options: [], operands: [] }, 0);
    return out.finish(PROBLEM);
  }

  /** `at` is the include that brings the file in. A selection keeps every declaration of a symbol. */
  private walk(theory: Theory, at?: number, selections: readonly Selection[] = []): void {
    const renaming = this.renamings.get(theory.uri) ?? new Map<string, string>();
    this.renamings.set(theory.uri, renaming);
    const adopt = this.adopter(theory, renaming);
    for (const [position, declaration] of theory.declarations.entries()) {
      const origin = at ?? position;
      if (declaration.kind === "include") this.include(declaration, theory.declarations[position + 1], origin, selections);
      else if (declaration.kind === "directive" && declaration.verb === REFUSES) this.refused.add(declaration.options[0]!);
      else if (declaration.kind === "gap") {
        this.isPartial = true;
        for (const { found } of selections) found.add(stepsOf(declaration.name)[0] ?? "");
      } else if (declaration.kind === "constant") {
        const constant = mapTerms(declaration, adopt) as Constant;
        const label = factOf(this.terms, constant, "label") ?? constant.name;
        const isFormula = this.dhol.formulaOf(constant) !== NONE;
        if (attributeOf(constant, IMPLICIT) === undefined) for (const { found } of selections) found.add(label);
        if (this.copied.has(declaration) || (isFormula && !selections.every(({ wanted }) => wanted.has(label)))) continue;
        this.copied.add(declaration);
        if (isFormula) this.add(constant, origin);
        else {
          const name = this.nameInProblem(constant);
          renaming.set(constant.name, name);
          this.out.attempt(origin, "constant", name, () => this.declare({ ...constant, name }, origin, theory));
        }
      }
    }
  }

  /** `next` is the declaration after the include, which may select from it. */
  private include({ theory }: Include, next: Declaration | undefined, origin: number, outer: readonly Selection[]): void {
    const included = this.find(theory);
    if (included === undefined) return;
    // `--only` leaves a gap for the selection. None of the formulas is then known to belong to the problem.
    if (next?.kind === "gap" && next.standsFor === "directive") {
      this.walk(included, origin, [...outer, { wanted: new Set(), found: new Set() }]);
      return;
    }
    if (next?.kind !== "directive" || next.verb !== SELECTS) {
      if (outer.length === 0 && this.whole.has(theory)) return;
      if (outer.length === 0) this.whole.add(theory);
      this.walk(included, origin, outer);
      return;
    }
    const selection = { wanted: new Set(next.options), found: new Set<string>() };
    this.walk(included, origin, [...outer, selection]);
    const absent = next.options.filter((label) => !selection.found.has(label));
    if (absent.length === 0) return;
    this.isPartial = true;
    this.out.add({ kind: "gap", standsFor: "include", name: "", subject: NONE }, origin, {
      severity: "error",
      message: `${moduleNameOf(theory)} has no formula ${absent.join(", ")}, which the include selects`,
    });
  }

  /** A function that copies the terms of a file, with the problem's symbols for the file's. */
  private adopter(file: Theory, renaming: ReadonlyMap<string, string>): (term: Term) => Term {
    const { terms } = this;
    const copy = copier(file.terms, terms);
    const rename = replacer(terms, (term) => {
      if (terms.shape(term) !== SYMBOL || terms.symbolName(term).module === TPTP) return undefined;
      const { name } = terms.symbolName(term);
      return terms.symbol(this.source.uri, renaming.get(name) ?? name);
    });
    return (term) => rename(copy(term));
  }

  /** Each file has given a word to the first of its arities, and the files need not agree on which that is. */
  private nameInProblem(symbol: Constant): string {
    if (attributeOf(symbol, IMPLICIT) === undefined || symbol.type === NONE) return symbol.name;
    const word = stepsOf(symbol.name)[0]!;
    const earlier = this.symbols.get(word);
    const arity = this.arityOf(symbol.type);
    if (earlier === undefined || this.arityOf(earlier) === arity) return word;
    return this.implicit.has(word) ? nameAtArity(word, arity) : symbol.name;
  }

  private arityOf(type: Term): number {
    return this.dhol.binderOf(type) === "!>" ? 1 + this.arityOf(this.terms.body(type)) : 0;
  }

  private declare(constant: Constant, origin: number, home: Theory): void {
    const { name, type } = constant;
    const earlier = this.symbols.get(name);
    const isImplicit = attributeOf(constant, IMPLICIT) !== undefined;
    const subject = `${home === this.source ? "" : `in ${moduleNameOf(home.uri)}, `}${readableName(name)}`;
    if (earlier === type || (earlier !== undefined && isImplicit)) return;
    if (earlier !== undefined) throw new InputError(`${subject} is declared again, with another type`);
    if (isImplicit && this.refused.has(name)) throw new InputError(`${subject} has a declaration that cannot be read`);
    if (type === NONE) throw new InputError(`${subject} is not declared`);
    this.symbols.set(name, type);
    if (isImplicit) this.implicit.add(name);
    this.add(constant, origin);
  }

  private add(constant: Constant, origin: number): void {
    this.out.add(constant, origin);
    if (this.source.declarations[origin]!.kind === "include") this.out.certify("included");
  }
}
