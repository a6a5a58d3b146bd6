/**
 * The `includes` stage. TPTP's includes are textual: an axiom file may use what its includer has declared. So each problem gets a copy of
 * what it includes, and symbols of one name become one. A file that is included is no problem of its own.
 */
import { joinSteps, readableName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term, Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant, includesOf, mapTerms, type Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { copier, replacer } from "../../graph/traversal.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { Dhol, DIALECTS, dialectUri, fact, factOf, IMPLICIT, PARTIAL, PROBLEM, SELECTS, TPTP } from "../../logics/dhol/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";

export const includes: Stage = {
  name: "includes",
  description: "puts the files that a TPTP problem includes into it",
  logics: Object.fromEntries(DIALECTS.map((dialect) => [dialectUri(dialect), PROBLEM])),
  optional: false,
  needsCheck: false,
  global: {
    survey: includesOf,
    combine(surveys) {
      const included = new Set([...surveys.values()].flat());
      return new Map([...surveys.keys()].flatMap((uri) => (included.has(uri) ? [] : [[uri, null]])));
    },
  },
  translate: (theory, { find }) => new Inclusion(theory, find).translation(),
};

class Inclusion {
  private readonly source: Theory;
  private readonly find: Finder;
  private readonly terms = new Terms("ignore");
  private readonly dhol = new Dhol(this.terms);
  private readonly out: TranslationBuilder;
  private readonly symbols = new Map<string, Term>();
  private readonly names = new Set<string>();
  private readonly whole = new Set<ModuleUri>();
  private readonly copied = new Set<Constant>();
  private readonly adopt: (term: Term) => Term;
  private isPartial = false;

  constructor(source: Theory, find: Finder) {
    const { terms } = this;
    [this.source, this.find, this.out] = [source, find, new TranslationBuilder({ ...source, terms })];
    this.adopt = replacer(terms, (term) =>
      terms.shape(term) === SYMBOL && terms.symbolName(term).module !== TPTP
        ? terms.symbol(source.uri, terms.symbolName(term).name)
        : undefined,
    );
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

  /** `at` is the include that brings it in. A selection keeps every declaration of a symbol. */
  private walk(theory: Theory, at?: number, selections: readonly Set<string>[] = []): void {
    const copy = copier(theory.terms, this.terms);
    for (const [position, declaration] of theory.declarations.entries()) {
      const origin = at ?? position;
      this.isPartial ||= declaration.kind === "gap";
      if (declaration.kind === "include" && !this.whole.has(declaration.theory)) {
        const [next, included] = [theory.declarations[position + 1], this.find(declaration.theory)];
        const inner = next?.kind === "directive" && next.verb === SELECTS ? [...selections, new Set(next.options)] : selections;
        if (inner.length === 0) this.whole.add(declaration.theory);
        if (included !== undefined) this.walk(included, origin, inner);
      } else if (declaration.kind === "constant" && !this.copied.has(declaration)) {
        const constant = mapTerms(declaration, (term) => this.adopt(copy(term))) as Constant;
        const [label, isFormula] = [
          factOf(this.terms, constant, "label") ?? constant.name,
          this.dhol.formulaOf(constant) !== NONE,
        ];
        if (isFormula && !selections.every((selection) => selection.has(label))) continue;
        this.copied.add(declaration);
        if (isFormula) this.out.add(constant, origin);
        else this.out.attempt(origin, "constant", constant.name, () => this.declare(constant, origin, theory));
      }
    }
  }

  private declare(constant: Constant, origin: number, home: Theory): void {
    const [earlier, where] = [this.symbols.get(constant.name), home === this.source ? "" : `in ${moduleNameOf(home.uri)}, `];
    if (earlier === constant.type || (earlier !== undefined && attributeOf(constant, IMPLICIT) !== undefined)) return;
    if (earlier !== undefined)
      throw new InputError(`${where}${readableName(constant.name)} is declared again, with another type`);
    if (constant.type === NONE) throw new InputError(`${where}${readableName(constant.name)} is not declared`);
    this.symbols.set(constant.name, constant.type);
    this.out.add(constant, origin);
  }
}
