/** What the translation of one theory shares between its parts: the declarations of all theories, in one arena, and their images. */

import { Budget } from "../../graph/budget.ts";
import { NONE, type Term, type Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant, mapTerms, type Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { copier, SymbolFinder } from "../../graph/traversal.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { overBase } from "../../logics/hol/base.ts";
import { Connectives } from "../../logics/hol/connectives.ts";
import { Conversion, type Equalities } from "../../logics/hol/conversion.ts";
import type { Named } from "../../logics/hol/development.ts";
import { escapeStep } from "../../logics/hol/syntax.ts";
import { judgeDefinitions } from "../../logics/pure/definitions.ts";
import { type Declared, declarationOf } from "../../logics/pure/signature.ts";
import { entityOf, Pure } from "../../logics/pure/syntax.ts";
import { keyOf } from "../../logics/pure/vocabulary.ts";
import { Constants } from "./constants.ts";
import { Reader } from "./reader.ts";
import { Recognition } from "./recognition.ts";

export class Library {
  readonly development = overBase();
  readonly kernel = this.development.kernel;
  readonly logic = new Connectives(this.kernel);
  readonly constants = new Constants(this);
  readonly recognition = new Recognition(this);
  readonly home: Theory;
  readonly find: Finder;
  readonly source: Terms;
  readonly pure: Pure;
  readonly finder: SymbolFinder;
  readonly budget: Budget;
  /** Up to β and η, as in Pure. */
  readonly conversion: Conversion;
  /** The name of the source's declaration that is being translated. */
  current = "";
  private readonly copiers = new Map<Theory, (term: Term) => Term>();
  private readonly declared = new Map<Term, Declared>();
  private readonly readers = new Map<Theory, Reader>();

  constructor(home: Theory, find: Finder, budget: number) {
    this.home = home;
    this.find = find;
    this.source = home.terms;
    this.pure = new Pure(home.terms);
    this.finder = new SymbolFinder(home.terms);
    this.budget = new Budget(this.kernel.terms, budget);
    this.conversion = this.unfolding(() => undefined);
  }

  /** A conversion that also unfolds the constants for which there is a definition. */
  unfolding(definitionOf: NonNullable<Equalities["definitionOf"]>): Conversion {
    return new Conversion(this.kernel, { definitionOf, eta: (f) => this.logic.eta(f), spend: () => this.budget.spend() });
  }

  /** One that unfolds these constants of ours. */
  unfoldingOnly(...constants: readonly Term[]): Conversion {
    const symbols = constants.map((constant) => this.kernel.terms.head(constant));
    return this.unfolding((symbol) => {
      const theorem = symbols.includes(symbol) ? this.constants.definitions.get(symbol) : undefined;
      return theorem && { rank: symbols.indexOf(symbol), theorem: () => theorem };
    });
  }

  copy(term: Term, from: Theory): Term {
    if (from === this.home) return term;
    if (!this.copiers.has(from)) this.copiers.set(from, copier(from.terms, this.source));
    return this.copiers.get(from)!(term);
  }

  declarationOf(symbol: Term): Declared {
    if (!this.declared.has(symbol)) {
      const { unit, constant } = declarationOf(this.home, this.find, this.source.symbolName(symbol));
      this.declared.set(symbol, {
        unit,
        constant: mapTerms({ ...constant, definiens: NONE }, (term) => this.copy(term, unit)) as Constant,
      });
    }
    return this.declared.get(symbol)!;
  }

  /** `Set.insert` as its name in the graph, whatever the session. */
  keyOf(symbol: Term): string {
    return keyOf(this.source.symbolName(symbol));
  }

  /** The axioms of a theory that have the attribute `key`, `DEFINES` or `TYPEDEF`, and are what it says. */
  definitionsIn(unit: Theory, key: string): Constant[] {
    const { refused } = judgeDefinitions(unit, this.find);
    return unit.declarations.filter(
      (each, position): each is Constant =>
        each.kind === "constant" && attributeOf(each, key) !== undefined && !refused.has(position),
    );
  }

  /** A statement is read with the instances that its own theory sees. */
  readerFor(unit: Theory): Reader {
    if (!this.readers.has(unit)) this.readers.set(unit, new Reader(this, unit));
    return this.readers.get(unit)!;
  }

  /** In OpenTheory, Isabelle's long name lies in the namespace `Isabelle`. */
  named(module: ModuleUri, name: string): Named {
    return {
      module,
      name,
      spelling: ["Isabelle", moduleNameOf(module), ...entityOf(name).local.split(".")].map(escapeStep).join("."),
    };
  }

  /** Runs `declare`, whose declarations come from that of `symbol`. */
  declaring<Result>(symbol: Term, declare: () => Result): Result {
    const outer = this.current;
    this.current = this.source.symbolName(symbol).name;
    try {
      return declare();
    } finally {
      this.current = outer;
    }
  }
}
