/** Isabelle's types, terms and proofs, hash-consed as they are read. Where releases differ, the data tell which layout they have. */
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, type Term, type Terms } from "../../graph/terms.ts";
import { type Notation, Pure } from "../../logics/pure/syntax.ts";
import { CLASS_REASONING, graverOf, type Hole, HYPOTHESIS, OMITTED, oracleHole } from "./holes.ts";
import type { Names } from "./names.ts";
import type { Yxml } from "./yxml.ts";

/** The symbol for a free variable that is a parameter of the locale or class at hand. */
export type Parameters = (kind: "type" | "const", name: string) => Term | undefined;

/** A variable of the record at hand. A type variable has `Pure.type` as its type. */
interface Free {
  readonly name: string;
  readonly type: Term;
  /** The parameters of a type or a constant have no sort: what their occurrences say of one constrains no statement. */
  readonly sort: readonly string[] | undefined;
  readonly level: number;
}

export class TermReader {
  readonly pure: Pure;
  /** The theorems and boxes that the proof at hand cites. */
  cited = new Set<Term>();
  /** The axioms that the proof at hand cites. */
  axioms = new Set<Term>();
  /** The gravest hole in the proof at hand. */
  hole: Hole | undefined;
  private readonly terms: Terms;
  private readonly yxml: Yxml;
  private readonly names: Names;
  private readonly substitution: Substitution;
  private parameters: Parameters | undefined;
  private frees: Free[] = [];
  private readonly typeVariables = new Map<string, Free[]>();
  private readonly variables = new Map<string, Free[]>();
  /** Isabelle counts the two kinds of bound variables apart. These are their levels in our one count. */
  private readonly bound: number[] = [];
  private readonly hypotheses: number[] = [];
  private depth = 0;

  constructor(terms: Terms, yxml: Yxml, names: Names) {
    this.terms = terms;
    this.pure = new Pure(terms);
    this.substitution = new Substitution(terms);
    this.yxml = yxml;
    this.names = names;
  }

  /** Starts a record, with no variable in scope. */
  begin(parameters?: Parameters): void {
    this.parameters = parameters;
    this.frees = [];
    this.cited = new Set();
    this.axioms = new Set();
    this.hole = undefined;
    this.typeVariables.clear();
    this.variables.clear();
    this.depth = this.bound.length = this.hypotheses.length = 0;
  }

  addTypeVariable(name: string, sort?: readonly string[]): void {
    if (this.parameters?.("type", name) !== undefined) return;
    this.typeVariables.set(name, [...(this.typeVariables.get(name) ?? []), this.add(name, this.pure.type, sort)]);
  }

  /** The two lists of a statement's variables. `next` reads each, since records pack them in different ways. */
  readVariables(next: (read: () => void) => void): void {
    const { yxml } = this;
    next(() =>
      yxml.list(() =>
        this.addTypeVariable(
          this.name(),
          yxml.part(() => this.sort()),
        ),
      ),
    );
    next(() =>
      yxml.list(() => {
        const name = this.name();
        const type = yxml.part(() => this.type());
        if (this.parameters?.("const", name) === undefined)
          this.variables.set(name, [...(this.variables.get(name) ?? []), this.add(name, type, undefined)]);
      }),
    );
  }

  /** `(type variables, variables, term)`, closed. */
  statement(parameters?: Parameters): Term {
    this.begin(parameters);
    this.readVariables((read) => this.yxml.part(read));
    return this.generalise(this.yxml.part(() => this.term()));
  }

  /** Binds the variables of the record around a type or a proposition. A sort that is not empty becomes premises. */
  generalise(body: Term): Term {
    const { pure } = this;
    const premises = this.frees.flatMap(({ sort = [], level }) => sort.map((name) => this.ofClass(this.variableAt(level), name)));
    return this.frees.reduceRight(
      (inner, { name, type }) =>
        type === pure.type
          ? pure.bind("scheme", name, type, inner)
          : pure.binary(pure.all, type, pure.bind("lambda", `?${name}`, type, inner)),
      premises.reduceRight((rest, premise) => pure.binary(pure.imp, premise, rest), body),
    );
  }

  abstract(binder: "lambda" | "fix", body: Term): Term {
    return this.frees.reduceRight((inner, { name, type }) => this.pure.bind(binder, name, type, inner), body);
  }

  /** What a proof does nothing but apply to the variables of the record, in their order; or `NONE`. */
  forwardedTo(proof: Term): Term {
    const head = this.terms.head(proof);
    const same = this.terms.apply(
      head,
      this.frees.map(({ level }) => this.variableAt(level)),
    );
    return same === proof && this.cited.has(head) ? head : NONE;
  }

  ofClass(type: Term, name: string): Term {
    return this.pure.binary(
      this.names.symbol("const", `${name}_class`),
      type,
      this.terms.application(this.pure.builtIn("const", "type"), type),
    );
  }

  /** A part that is a string. */
  name(): string {
    return this.yxml.part(() => this.yxml.text());
  }

  sort(): string[] {
    return this.yxml.list(() => this.yxml.text());
  }

  notation(): Notation | undefined {
    const { yxml } = this;
    const tag = yxml.variant();
    let notation: Notation | undefined = tag === 1 ? { prefix: yxml.attributes[0]! } : undefined;
    if (tag === 2) {
      const associates = (["none", "left", "right"] as const)[Number(this.name())] ?? "none";
      notation = { associates, infix: this.name(), priority: Number(this.name()) };
    }
    yxml.close();
    return notation;
  }

  type(): Term {
    const { yxml } = this;
    const tag = yxml.variant();
    const name = yxml.attributes[0]!;
    let type: Term | undefined;
    if (tag === 0) type = this.withTypes(this.names.symbol("type", name));
    else if (tag === 1) type = this.typeVariable(name);
    if (type === undefined) throw yxml.fail(tag > 2 ? `no type has the tag ${tag}` : `the type variable ${name} is not bound`);
    yxml.close();
    return type;
  }

  term(): Term {
    const { yxml, terms } = this;
    const tag = yxml.variant();
    const name = yxml.attributes[0]!;
    let term: Term;
    if (tag === 5) term = terms.application(this.termPart(), this.termPart());
    else if (tag === 0) term = this.withTypes(this.names.symbol("const", name));
    else if (tag === 1) term = this.free(name);
    else if (tag === 3) term = this.boundIn(this.bound);
    else if (tag === 4) term = this.binding("lambda", name, this.typePart(), this.bound);
    else if (tag === 6) term = this.ofClass(this.type(), name);
    else throw yxml.fail(tag === 2 ? `the variable ?${name} is not bound` : `no term has the tag ${tag}`);
    yxml.close();
    return term;
  }

  proof(): Term {
    const { yxml, terms } = this;
    const tag = yxml.variant();
    const name = yxml.attributes[0]!;
    let proof = this.pure.unrecorded;
    if (tag === 4) proof = terms.application(this.proofPart(), this.termPart());
    else if (tag === 5) proof = terms.application(this.proofPart(), this.proofPart());
    else if (tag === 10) proof = this.withTypes(this.theorem());
    else if (tag === 7) proof = this.withTypes(this.axiom(name));
    else if (tag === 1) proof = this.boundIn(this.hypotheses);
    else if (tag === 2) proof = this.binding("fix", name, this.typePart(), this.bound);
    else if (tag === 3) proof = this.binding("assume", name, this.termPart(), this.hypotheses);
    else if (tag > 10) throw yxml.fail(`no proof has the tag ${tag}`);
    else {
      this.hole = graverOf(this.hole, holeOf(tag, name));
      yxml.skip();
    }
    yxml.close();
    return proof;
  }

  private axiom(name: string): Term {
    const symbol = this.names.symbol("axiom", name);
    this.axioms.add(symbol);
    return symbol;
  }

  private theorem(): Term {
    const [serial, theory, name, index] = this.yxml.attributes as [string, string, string, string];
    const symbol = name === "" ? this.names.serial(theory, serial) : this.names.inTheory("thm", factName(name, index), theory);
    this.cited.add(symbol);
    return symbol;
  }

  /**
   * Reads the sort of an occurrence, and gives its variable. To Isabelle, one name at two sorts is two variables. A class that the
   * record does not list for the variable would be no premise, and so would leave the statement stronger than it is.
   */
  private typeVariable(name: string): Term | undefined {
    const homonyms = this.typeVariables.get(name);
    if (homonyms === undefined) {
      this.yxml.skip();
      return this.parameters?.("type", name);
    }
    if (homonyms.length === 1 && !this.yxml.more()) return this.variableAt(homonyms[0]!.level);
    const classes = this.sort();
    const covering = homonyms.filter(({ sort }) => sort === undefined || classes.every((each) => sort.includes(each)));
    const free = homonyms.length === 1 ? covering[0] : covering.find(({ sort }) => sort?.length === classes.length);
    if (free === undefined) throw this.yxml.fail(`the type variable ${name} is not bound at the sort {${classes.join(", ")}}`);
    return this.variableAt(free.level);
  }

  private free(name: string): Term {
    const homonyms = this.variables.get(name);
    const type = this.yxml.more() ? this.type() : NONE;
    const free =
      type === NONE
        ? homonyms?.[0]
        : homonyms?.find((each) => this.substitution.shift(each.type, this.depth - each.level) === type);
    const term = free === undefined ? this.parameters?.("const", name) : this.variableAt(free.level);
    if (term === undefined) throw this.yxml.fail(`the variable ${name} is not bound${homonyms ? " at that type" : ""}`);
    return term;
  }

  private binding(binder: "lambda" | "fix" | "assume", name: string, domain: Term, levels: number[]): Term {
    levels.push(this.depth++);
    const body = binder === "lambda" ? this.termPart() : this.proofPart();
    levels.pop();
    this.depth--;
    return this.pure.bind(binder, name, domain, body);
  }

  private boundIn(levels: readonly number[]): Term {
    if (!this.yxml.more())
      throw new InputError(
        "it is in the layout of Isabelle2019 or earlier, which cannot be read; export it with a later release",
      );
    const level = levels[levels.length - 1 - this.yxml.natural()];
    if (level === undefined) throw this.yxml.fail("a de Bruijn index is not bound");
    return this.variableAt(level);
  }

  private withTypes(head: Term): Term {
    let term = head;
    while (this.yxml.more()) term = this.terms.application(term, this.typePart());
    return term;
  }

  // These three spell `Yxml.part` out, to spare a closure for each node.
  private typePart(): Term {
    this.yxml.open();
    const type = this.type();
    this.yxml.close();
    return type;
  }

  private termPart(): Term {
    this.yxml.open();
    const term = this.term();
    this.yxml.close();
    return term;
  }

  private proofPart(): Term {
    this.yxml.open();
    const proof = this.proof();
    this.yxml.close();
    return proof;
  }

  private add(name: string, type: Term, sort: Free["sort"]): Free {
    return this.frees[this.frees.push({ name, type, sort, level: this.depth++ }) - 1]!;
  }

  private variableAt(level: number): Term {
    return this.terms.variable(this.depth - 1 - level);
  }
}

/** The hole that a step of a proof is, by its tag: `Oracle`, `Hyp`, `PClass` or `MinProof`. */
function holeOf(tag: number, name: string): Hole {
  if (tag === 9) return oracleHole(name);
  if (tag === 6) return HYPOTHESIS;
  return tag === 8 ? CLASS_REASONING : OMITTED;
}

/** Earlier releases write the index into the name. */
export function factName(name: string, index: string): string {
  return index === "" || index === "0" ? name : `${name}(${index})`;
}
