/** What running an article declares. Its external symbols come first, each with the most special type that covers all its occurrences. */
import type { Finding, Place } from "../../graph/problem.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { type Constant, type Declaration, PART } from "../../graph/theory.ts";
import { replacer, SymbolFinder } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { Development, marks, type Named } from "../../logics/hol/development.ts";
import { ascending, type Theorem } from "../../logics/hol/kernel.ts";
import { requireProves } from "../../logics/hol/replay.ts";
import {
  ARTICLE,
  HIDDEN,
  isDefined,
  PRIMITIVE_CONSTANTS,
  PRIMITIVE_TYPES,
  type Sequent,
  stepsOfSpelling,
} from "../../logics/hol/syntax.ts";
import { typeVariableName } from "../../logics/hol/variables.ts";
import type { Imported } from "../importer.ts";

interface Entry {
  declaration: Constant;
  readonly place: Place;
  /** An external symbol, or an assumption. It is kept only if something mentions it. */
  readonly isExternal: boolean;
  readonly findings: Omit<Finding, "declaration">[];
}

export class Declarations {
  readonly development = new Development();
  readonly kernel = this.development.kernel;
  place: Place = { line: 1, column: 1 };
  private readonly uri: ModuleUri;
  private readonly entries = new Map<Term, Entry>();
  private readonly externals = new Map<string, Term>();
  private readonly assumptions = new Map<Term, Theorem>();
  private readonly exported = new Set<Term>();
  private readonly taken = new Map<string, number>();

  constructor(uri: ModuleUri) {
    this.uri = uri;
    const { hol } = this.kernel;
    this.development.onDeclared = (symbol, declaration) => {
      this.entries.set(symbol, { declaration, place: this.place, isExternal: !isDefined(declaration), findings: [] });
    };
    for (const name of Object.keys(PRIMITIVE_TYPES)) this.externals.set(`type ${name}`, hol.own(name));
    for (const name of PRIMITIVE_CONSTANTS) this.externals.set(`constant ${name}`, hol.own(name));
  }

  /** A name that nothing else has. */
  named(wanted: string, spelling?: string, ...keys: string[]): Named {
    let name = wanted || "_";
    while (this.taken.has(name)) {
      this.taken.set(wanted, (this.taken.get(wanted) ?? 1) + 1);
      name = `${wanted}_${this.taken.get(wanted)}`;
    }
    this.taken.set(name, 1);
    return { module: this.uri, name, ...(spelling !== undefined && { spelling }), attributes: marks(...keys) };
  }

  symbolNamed(spelling: string): Named {
    return this.named(stepsOfSpelling(spelling).join("."), spelling);
  }

  /** Its arity is that of its first use. */
  externalType(spelling: string, arity: number): Term {
    const parameters = (): Term[] => Array.from({ length: arity }, (_, at) => this.kernel.hol.typeVariable(typeVariableName(at)));
    return this.external(`type ${spelling}`, () => this.development.declareType(this.symbolNamed(spelling), parameters()));
  }

  externalConstant(spelling: string, type: Term): Term {
    const symbol = this.external(`constant ${spelling}`, () => this.development.declare(this.symbolNamed(spelling), NONE));
    const entry = this.entries.get(symbol);
    // It is declared before the types that the article defines, so its own type cannot mention them.
    if (entry !== undefined) {
      const [known, own] = [entry.declaration.type, this.withoutDefinedTypes(type)];
      entry.declaration = { ...entry.declaration, type: known === NONE ? own : this.kernel.variables.generalise(known, own) };
    }
    return symbol;
  }

  assume({ hypotheses, conclusion }: Sequent): Theorem {
    const sequent = { hypotheses: ascending(hypotheses), conclusion };
    const statement = this.kernel.hol.statement(sequent);
    if (!this.assumptions.has(statement))
      this.assumptions.set(
        statement,
        this.development.state(this.named(`assumption${this.assumptions.size + 1}`, undefined, HIDDEN), sequent),
      );
    return this.assumptions.get(statement)!;
  }

  /** The citation of a theorem that a type is defined by. */
  witness(type: string, theorem: Theorem): Theorem {
    return this.development.state(this.named(`${type}_witness`, undefined, HIDDEN, PART), theorem);
  }

  /** A theorem whose proof has failed stays as an assumption. It says whether the statement is new. */
  export(name: string | undefined, { hypotheses, conclusion }: Sequent, theorem: Theorem | InputError): boolean {
    const statement = this.kernel.hol.statement({ hypotheses: ascending(hypotheses), conclusion });
    let fault = theorem instanceof InputError ? theorem : undefined;
    try {
      if (!(theorem instanceof InputError)) requireProves(this.kernel, theorem, statement);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = new InputError(`thm fails: ${error.message}`, this.place);
    }
    if (fault === undefined && this.exported.has(statement)) return false;
    this.exported.add(statement);
    const symbol = this.development.declare(
      this.named(name ?? `theorem${this.exported.size}`),
      statement,
      fault ? NONE : (theorem as Theorem).proof,
    );
    const findings = fault
      ? [{ severity: "error", message: fault.message, place: fault.place!, statementHolds: true, assumes: "unproved" } as const]
      : [];
    this.entries.set(symbol, { ...this.entries.get(symbol)!, isExternal: false, findings });
    return true;
  }

  /** `notes` are about the article as a whole. */
  finish(notes: readonly Omit<Finding, "declaration">[]): Imported {
    const { terms, hol } = this.kernel;
    const finder = new SymbolFinder(terms);
    const rootsOf = (entries: readonly Entry[]): Term[] =>
      entries.flatMap(({ declaration }) => [declaration.type, declaration.definiens]);
    const used = new Set(finder.symbolsOf(rootsOf([...this.entries.values()].filter(({ isExternal }) => !isExternal))));
    for (let size = 0; size < used.size; ) {
      size = used.size;
      for (const symbol of finder.symbolsOf(
        rootsOf([...used].flatMap((each) => (this.entries.get(each)?.isExternal ? this.entries.get(each)! : []))),
      ))
        used.add(symbol);
    }
    const rank = ({ declaration, isExternal }: Entry): number =>
      isExternal ? ["type", "constant", "theorem"].indexOf(hol.kindOf(declaration)) : 2;
    const kept = [...this.entries]
      .flatMap(([symbol, entry]) => (!entry.isExternal || used.has(symbol) ? entry : []))
      .sort((left, right) => rank(left) - rank(right));
    const declarations: Declaration[] = [
      ...kept.map(({ declaration }) => declaration),
      ...notes.map((): Declaration => ({ kind: "remark", markup: "" })),
    ];
    const findings = [...kept.map((entry) => entry.findings), ...notes.map((note) => [note])].flatMap((own, declaration) =>
      own.map((finding) => ({ ...finding, declaration })),
    );
    const places = [...kept.map(({ place }) => place), ...notes.map(({ place }) => place ?? this.place)];
    return {
      theory: { uri: this.uri, meta: ARTICLE, terms, declarations },
      sourceMap: { declarations: places, mentions: new Map() },
      findings,
      sites: new Map(),
    };
  }

  private external(key: string, declare: () => Term): Term {
    if (!this.externals.has(key)) this.externals.set(key, declare());
    return this.externals.get(key)!;
  }

  private withoutDefinedTypes(root: Term): Term {
    const { terms, hol } = this.kernel;
    const isOwn = (head: Term): boolean => terms.shape(head) === SYMBOL && this.entries.get(head)?.isExternal === false;
    return replacer(terms, (type) => (isOwn(terms.head(type)) ? hol.typeVariable(`T${type}`) : undefined))(root);
  }
}
