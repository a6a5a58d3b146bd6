/**
 * The `dtt` stage: a lemma of Coq's becomes a problem of its own in DHOL. Its statement is the conjecture. The axioms are the statements
 * that its proof cites, and the laws of every symbol in all of these.
 */

import { joinSteps, readableName, readableSymbol, stepsOf, symbolUri } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term, Terms } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, GENERATED, ORIGIN, type Theory } from "../../graph/theory.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { type ModuleUri, moduleNameOf, moduleUri, namespaceOf } from "../../graph/uri.ts";
import { standardPathOf } from "../../logics/cic/declarations.ts";
import { type Entry, Environment } from "../../logics/cic/environment.ts";
import { DHOL, Dhol, fact } from "../../logics/dhol/syntax.ts";
import type { Stage, StageContext, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { equationOf, type Laws, lawsOfInductive } from "./axioms.ts";
import { type Bounded, Fragment, isLogic, TOP } from "./fragment.ts";
import { manifest } from "./manifest.ts";

type Survey = readonly (readonly [position: number, name: string, isOpaque: boolean])[];

interface Share {
  readonly source: ModuleUri;
  readonly uri: ModuleUri;
  readonly position: number;
  /** The user has named this very declaration. */
  readonly isNamed: boolean;
}

export const dtt: Stage = {
  ...manifest,
  certificates: {
    goal: "The lemma is written as the conjecture.",
    symbol: "A symbol that the problem mentions. Its definition, if it has one, is a premise.",
    premise: "A lemma that the proof cites, a definition, or a law of an inductive type: all hold in Coq.",
  },
  global: {
    survey: ({ declarations }): Survey =>
      declarations.flatMap((each, position) => (each.kind === "constant" ? [[position, each.name, each.opaque]] : [])),
    combine(surveys, named) {
      const shares = [...(surveys as ReadonlyMap<ModuleUri, Survey>)].flatMap(([source, constants]) =>
        constants.flatMap(([position, name, isOpaque]): Share[] => {
          const naming = named === undefined ? false : named.get(source)?.get(position);
          const uri = moduleUri(namespaceOf(source), [moduleNameOf(source), ...stepsOf(name)].join("."));
          return naming === true || (naming === false && isOpaque) ? [{ source, uri, position, isNamed: naming }] : [];
        }),
      );
      return new Map(shares.map((share) => [share.uri, share]));
    },
    sourceOf: (share) => (share as Share).source,
  },
  trust: () => [
    "A TPTP problem has no proofs: the lemma is its conjecture, and what the lemma's proof cites are axioms.",
    "A prover's proof stands for one in Coq only with excluded middle, and with functional and propositional extensionality.",
  ],
  translate: (theory, context) => new Problem(theory, context).translation(),
};

/** Statements are written out in full, so they get less than other stages. */
const MOST_STEPS = 500_000;
/** What a proof cites of these holds in higher-order logic anyway, and would only distract a prover. */
const isLogical = (module: ModuleUri): boolean => isLogic(module) || standardPathOf(module)?.startsWith("Classes?") === true;

class Problem {
  private readonly source: Theory;
  private readonly share: Share;
  private readonly environment: Environment;
  private readonly dhol = new Dhol(new Terms("ignore"));
  private readonly fragment: Fragment;
  private readonly out: TranslationBuilder;
  private readonly symbols = new Map<Entry, Term | InputError>();
  private readonly names = new Set<string>();
  /** Laws are worked out one after another, since each may bring further symbols. */
  private readonly pending: (readonly [Entry, Laws])[] = [];
  private readonly omissions: string[] = [];

  constructor(source: Theory, { find, settings, share }: StageContext) {
    [this.source, this.share] = [source, share as Share];
    this.environment = new Environment(source, find, Math.min(settings.budget, MOST_STEPS));
    this.fragment = new Fragment(this.environment, this.dhol, (entry) => this.symbolFor(entry));
    this.out = new TranslationBuilder({ ...source, uri: this.share.uri, terms: this.dhol.terms });
  }

  translation(): Translation | undefined {
    const { environment, fragment, out, share } = this;
    const { name } = this.source.declarations[share.position] as Constant;
    const entry = environment.entry(environment.terms.symbol(this.source.uri, name));
    let isLemma = true;
    const isWhole = out.attempt(share.position, "constant", name, () => {
      isLemma = fragment.roleOf(entry.type, TOP) === "proof";
      if (!isLemma) throw new InputError("it states no proposition, so it is no problem for a prover");
      const conjecture = fragment.declaration(() => fragment.term(entry.type, TOP, true));
      this.stateLaws();
      this.cite(entry, new Set([entry]));
      const [first] = this.omissions;
      const count = this.omissions.length;
      const message = `its problem lacks ${first}${count > 1 ? ` (the first of ${count} such axioms)` : ""}`;
      out.add(
        this.dhol.formulaDeclaration(this.nameOf(entry), "conjecture", conjecture.image, [
          ...this.originOf(entry),
          ...this.boundsOf(conjecture),
        ]),
        share.position,
        first === undefined ? undefined : { severity: "warning", message },
      );
      out.certify("goal");
    });
    if (!isLemma && !share.isNamed) return undefined;
    const translation = out.finish(DHOL);
    if (isWhole) return translation;
    const findings = translation.findings.map((finding) => ({ ...finding, declaration: 0 }));
    return { theory: { ...translation.theory, declarations: out.declarations.slice(-1) }, origins: [share.position], findings };
  }

  private nameOf({ symbol }: Entry, step = ""): string {
    const { module, name } = this.environment.terms.symbolName(symbol);
    let candidate = joinSteps([moduleNameOf(module), name, step]);
    while (this.names.has(candidate)) candidate += "'";
    this.names.add(candidate);
    return candidate;
  }

  private originOf({ symbol, constant }: Entry): Attribute[] {
    const { dhol } = this;
    const { module, name } = this.environment.terms.symbolName(symbol);
    const home = attributeOf(constant, ORIGIN) === undefined ? module : [module, ...stepsOf(name).slice(0, -1)].join("/");
    const label = home === module ? name : stepsOf(name).at(-1)!;
    // A copy of a polymorphic declaration has its instance behind its name.
    const uri = symbolUri(home, label.replace(/(!(\d+|SProp|Prop|Type))+$/, ""));
    return [{ key: ORIGIN, value: dhol.terms.literal(dhol.own("text"), uri) }];
  }

  private boundsOf({ bounds }: Bounded): Attribute[] {
    return fact(this.dhol.terms, "bounds", bounds.length === 0 ? undefined : bounds);
  }

  /** The sort of a template polymorphic type follows those of its parameters. Any other type has the sort that it is declared in. */
  private universeOf({ template, type }: Entry): Attribute[] {
    const universe = template ?? { least: this.fragment.inference.endOf(type, TOP.context), deciding: [] };
    return fact(this.dhol.terms, "universe", universe);
  }

  private symbolFor(entry: Entry): Term {
    const { fragment, dhol } = this;
    if (!this.symbols.has(entry)) {
      try {
        const type = fragment.declaration(() => fragment.type(entry.type, TOP, "leading"));
        const name = this.nameOf(entry);
        const universe = dhol.isKind(type.image) ? this.universeOf(entry) : [];
        const attributes = [...this.originOf(entry), ...this.boundsOf(type), ...universe];
        this.out.add(dhol.symbolDeclaration(name, type.image, attributes), this.share.position);
        this.out.certify("symbol");
        this.symbols.set(entry, dhol.terms.symbol(this.share.uri, name));
        if (entry.inductive !== undefined) this.pending.push([entry, lawsOfInductive(fragment, entry)]);
        else if (entry.body() !== NONE)
          this.pending.push([entry, [["def", () => equationOf(fragment, entry.symbol, entry.body())]]]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.symbols.set(
          entry,
          error.message.includes(" (in ")
            ? error
            : new InputError(`${error.message} (in the type of ${readableName(entry.constant.name)})`),
        );
      }
    }
    const symbol = this.symbols.get(entry)!;
    if (symbol instanceof InputError) throw symbol;
    return symbol;
  }

  /** It says why, if it cannot. */
  private state(entry: Entry, step: string, formula: () => Term): string | undefined {
    const { module, name } = this.environment.terms.symbolName(entry.symbol);
    this.environment.budget.begin();
    try {
      const statement = this.fragment.declaration(formula);
      // What makes a statement well typed comes before it.
      if (step === "") this.stateLaws();
      const source = step === "" ? this.originOf(entry) : [{ key: GENERATED, value: NONE }];
      const attributes = [...source, ...this.boundsOf(statement)];
      this.out.add(
        this.dhol.formulaDeclaration(this.nameOf(entry, step), "axiom", statement.image, attributes),
        this.share.position,
      );
      this.out.certify("premise");
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return `${step === "" ? "the statement" : step === "def" ? "the definition" : `the law ${step}`} of ${readableSymbol(module, name)}: ${error.message}`;
    }
  }

  private stateLaws(): void {
    for (let next = this.pending.shift(); next !== undefined; next = this.pending.shift())
      for (const [step, formula] of next[1]) this.omissions.push(...[this.state(next[0], step, formula) ?? []].flat());
  }

  /** In place of a statement that is outside the fragment, it takes those that its proof cites, if that proof is at hand. */
  private cite(citer: Entry, seen: Set<Entry>): void {
    const { environment, fragment } = this;
    const { terms } = environment;
    const proofOf = (entry: Entry): Term =>
      terms.symbolName(entry.symbol).module === this.source.uri ? environment.copy(entry.constant.definiens) : entry.body();
    for (const symbol of new SymbolFinder(terms).symbolsOf([proofOf(citer)])) {
      const entry =
        isLogical(terms.symbolName(symbol).module) && !isLogical(this.source.uri) ? undefined : environment.atHead(symbol);
      environment.budget.begin();
      if (
        entry === undefined ||
        seen.has(entry) ||
        entry.constructs !== undefined ||
        fragment.roleOf(entry.type, TOP) !== "proof"
      )
        continue;
      seen.add(entry);
      const omission = this.state(entry, "", () => fragment.term(entry.type, TOP, true));
      if (omission === undefined) continue;
      this.omissions.push(omission);
      this.cite(entry, seen);
    }
    this.stateLaws();
  }
}
