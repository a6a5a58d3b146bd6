/**
 * Takes the OpenMath objects of a Coq archive back to Coq's terms: the inverse of the exporter's spelling. Auxiliary definitions are
 * put back in place, since Coq's guard condition and its template polymorphism look at the term itself.
 */
import { OpenMath } from "../../graph/openmath.ts";
import { InputError, MAXIMUM_DEPTH } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { decodeStep, isFoundation } from "../../graph/uri.ts";
import { Cic, type CicTerm, COQ_SYNTAX } from "../../logics/cic/syntax.ts";

/** Auxiliary definitions can make a short file stand for more terms than memory holds. */
const MOST_TERMS = 1 << 25;

interface Bound {
  readonly name: string;
  /** `NONE` if it is not given. */
  readonly type: Term;
  readonly body: Term;
}

export class CoqTermReader {
  readonly cic: Cic;
  /** Whether a sort has been a numeral, as it is after the stage `universes`. */
  isNumbered = false;
  /** Whether a term has had a form that only the XML export gives. */
  isFromXml = false;
  private readonly objects: OpenMath;
  private readonly symbol: (stored: Term) => Term;
  private readonly substitution: Substitution;
  /** By the symbol as it was read: each definition with its height, or why it cannot be read. */
  private readonly auxiliaries = new Map<Term, { readonly term: Term; readonly height: number } | InputError>();
  /** For each open binder, whether its variable has occurred. */
  private readonly occurs: boolean[] = [];
  private readonly namesInScope = new Set<string>();
  private depth = 0;
  private deepest = 0;

  /** The objects lie in `source`. `symbol` gives the counterpart in `target` of one of their symbols. */
  constructor(source: Terms, target: Terms, symbol: (stored: Term) => Term) {
    this.objects = new OpenMath(source);
    this.cic = new Cic(target);
    this.substitution = new Substitution(target);
    this.symbol = symbol;
  }

  read(object: Term): Term {
    this.occurs.length = 0;
    this.namesInScope.clear();
    this.depth = 0;
    this.deepest = 0;
    return object === NONE ? NONE : this.term(object);
  }

  /** A fault in an auxiliary definition is one of each declaration that uses it. */
  define(symbol: Term, object: Term): void {
    try {
      this.auxiliaries.set(symbol, { term: this.read(object), height: this.deepest });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.auxiliaries.set(symbol, error);
    }
  }

  /** The items of `list(…)`, as they were read. */
  items(object: Term): readonly Term[] {
    const { head, operands } = this.spine(object);
    if (this.keywordOf(head) !== "list") throw new InputError("a list is needed in this term");
    return operands;
  }

  private term(object: Term): Term {
    const { head, operands } = this.spine(object);
    const nesting = operands.length + 1;
    this.reach(this.depth + nesting);
    this.depth += nesting;
    const term = this.applied(head, operands);
    this.depth -= nesting;
    return term;
  }

  private reach(depth: number): void {
    this.deepest = Math.max(this.deepest, depth);
    if (depth > 2 * MAXIMUM_DEPTH) throw new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`);
    if (this.cic.terms.size > MOST_TERMS) throw new InputError(`the file has more than the limit of ${MOST_TERMS} subterms`);
  }

  /** An object as a head and its operands, of which it may have none. */
  private spine(object: Term): { readonly head: Term; readonly operands: readonly Term[] } {
    const bare = this.objects.bare(object);
    const construct = this.objects.terms.shape(bare) === APPLICATION ? this.objects.construct(bare) : undefined;
    return construct?.kind === "application"
      ? { ...construct, head: this.objects.bare(construct.head) }
      : { head: bare, operands: [] };
  }

  private keywordOf(object: Term): string | undefined {
    const { terms } = this.objects;
    return terms.shape(object) === SYMBOL && terms.symbolName(object).module === COQ_SYNTAX
      ? terms.symbolName(object).name
      : undefined;
  }

  private applied(head: Term, operands: readonly Term[]): Term {
    const { cic } = this;
    const keyword = this.keywordOf(head);
    const arity = keyword === undefined || keyword === "list" ? 0 : cic.arity(cic.terms.symbol(COQ_SYNTAX, keyword));
    if (operands.length < arity) throw new InputError(`${keyword} needs ${arity} parts, and has ${operands.length}`);
    const rest = operands.slice(arity).map((operand) => this.term(operand));
    if (keyword !== undefined) return cic.terms.apply(cic.build(this.construct(keyword, operands)), rest);
    return this.auxiliaries.has(head) ? this.expanded(head, rest) : cic.terms.apply(this.atom(head), rest);
  }

  /** An auxiliary definition is applied to the variables that it was abstracted over. */
  private expanded(symbol: Term, operands: readonly Term[]): Term {
    const { terms, fun } = this.cic;
    const auxiliary = this.auxiliaries.get(symbol)!;
    if (auxiliary instanceof InputError) throw auxiliary;
    this.reach(this.depth + auxiliary.height);
    let body = auxiliary.term;
    let count = 0;
    while (count < operands.length && terms.shape(operands[count]!) === VARIABLE) {
      if (terms.shape(body) !== BINDING || terms.binder(body) !== fun) break;
      body = terms.body(body);
      count++;
    }
    return terms.apply(this.substitution.instantiate(body, operands, 0, count), operands.slice(count));
  }

  /** What can be the head of an application, but for a symbol of Coq's syntax. */
  private atom(object: Term): Term {
    const { terms } = this.objects;
    if (terms.shape(object) === VARIABLE) {
      this.occurs[this.occurs.length - 1 - terms.variableIndex(object)] = true;
      return this.cic.terms.variable(terms.variableIndex(object));
    }
    if (terms.shape(object) === SYMBOL) return this.reference(object);
    const construct = terms.shape(object) === APPLICATION ? this.objects.construct(object) : undefined;
    if (construct?.kind === "application") return this.term(object);
    if (construct?.kind === "free") throw new InputError(`the variable ${construct.name} is not bound`);
    const binder = construct?.kind === "binding" ? this.keywordOf(construct.binder) : undefined;
    if (binder !== "forall" && binder !== "fun") throw new InputError("it holds an object that is no term of Coq");
    const { name, type, body } = this.bound(object, binder, (inner) => this.term(inner));
    if (type === NONE) throw new InputError(`the variable ${name} has no type`);
    return this.cic.build({ kind: binder === "fun" ? "abstraction" : "product", name, domain: type, body });
  }

  /** The name of a constant, an inductive type or a constructor. */
  reference(object: Term): Term {
    const { terms } = this.objects;
    const symbol = terms.shape(object) === SYMBOL && !this.auxiliaries.has(object) ? terms.symbolName(object) : undefined;
    if (symbol === undefined || symbol.name === "" || isFoundation(symbol.module))
      throw new InputError("the name of a declaration of Coq is needed in this term");
    return this.symbol(object);
  }

  /** A variable gets back the name that it had before it was numbered apart from an outer one, or was named at all. */
  private bound(object: Term, binder: string, readBody: (body: Term) => Term): Bound {
    const { objects, occurs, namesInScope } = this;
    const bare = objects.bare(object);
    const binding = objects.terms.shape(bare) === APPLICATION ? objects.construct(bare) : undefined;
    if (binding?.kind !== "binding" || this.keywordOf(binding.binder) !== binder)
      throw new InputError(`the binder ${binder} is needed in this term`);
    const [variable] = binding.variables;
    if (binding.variables.length !== 1 || binding.bodies.length !== 1 || variable!.definiens !== NONE)
      throw new InputError(`the binder ${binder} takes one variable without a value, and one body`);
    const type = variable!.type === NONE ? NONE : this.term(variable!.type);
    const written = decodeStep(variable!.name);
    const stem = written.replace(/_[1-9]\d*$/, "");
    const name = namesInScope.has(stem) ? stem : written;
    const isNew = !namesInScope.has(written);
    namesInScope.add(written);
    occurs.push(false);
    const body = readBody(binding.bodies[0]!);
    if (isNew) namesInScope.delete(written);
    return { name: !occurs.pop() && name === "x" ? "_" : name, type, body };
  }

  private label(object: Term): string {
    const construct = this.objects.terms.shape(object) === APPLICATION ? this.objects.construct(object) : undefined;
    if (construct?.kind !== "label") throw new InputError("a label is needed in this term");
    return decodeStep(construct.variable.name);
  }

  private numbers(object: Term): number[] {
    const label = this.label(object);
    if (!/^(-1|\d{1,7}( \d{1,7})*)$/.test(label)) throw new InputError(`numbers are needed in the place of "${label}"`);
    return label.split(" ").map(Number);
  }

  private terms(list: Term): Term[] {
    return this.items(list).map((item) => this.term(item));
  }

  /** The constructs of logics/cic/syntax.ts, in its order. */
  private construct(kind: string, [first = NONE, second = NONE, third = NONE, fourth = NONE]: readonly Term[]): CicTerm {
    switch (kind) {
      case "SProp":
      case "Prop":
      case "Set":
        return { kind: "sort", sort: kind };
      case "Type":
        this.isNumbered ||= /^\d+$/.test(this.label(first));
        return { kind: "sort", sort: this.label(first) };
      case "at":
        return { kind: "reference", symbol: this.reference(first), levels: this.label(second).split(" ").filter(Boolean) };
      case "let": {
        const bound = this.bound(second, "defined", (body) => this.term(body));
        this.isFromXml ||= bound.type === NONE;
        return { kind, value: this.term(first), ...bound };
      }
      case "cast":
      case "vmCast":
      case "nativeCast":
        return { kind, term: this.term(first), type: this.term(second) };
      case "match":
      case "invert":
        return {
          kind,
          family: this.term(first),
          motive: this.term(second),
          subject: this.term(third),
          branches: this.terms(fourth),
        };
      case "fix":
      case "cofix":
        return this.recursion(kind, this.numbers(first), this.terms(second), third);
      case "project":
        return { kind, record: this.term(first), field: this.numbers(second)[0]!, subject: this.term(third) };
      case "array":
        return {
          kind,
          family: this.term(first),
          elements: this.terms(second),
          default: this.term(third),
          type: this.term(fourth),
        };
      case "int":
      case "float":
      case "string":
        return { kind, value: this.label(first), type: this.term(second) };
      case "instantiate":
        this.isFromXml = true;
        return { kind, term: this.term(first), values: this.terms(second) };
      default:
        throw new InputError(`${kind} is no term of Coq`);
    }
  }

  private recursion(kind: "fix" | "cofix", [chosen, ...decreasing]: number[], types: Term[], group: Term): CicTerm {
    const names: string[] = [];
    let bodies: Term[] = [];
    const under = (index: number, object: Term): Term => {
      if (index === types.length) bodies = this.terms(object);
      else names[index] = this.bound(object, "recursive", (inner) => under(index + 1, inner)).name;
      return NONE;
    };
    under(0, group);
    const fits = bodies.length === types.length && decreasing.length === (kind === "fix" ? types.length : 0);
    if (!fits || chosen! < 0 || chosen! >= types.length) throw new InputError(`the lists of this ${kind} differ in length`);
    return { kind, names, types, bodies, chosen: chosen!, decreasing };
  }
}
