/** The term nodes of a trace, put into the arena as they come. A faulty node costs only the declarations that use it. */
import { InputError, MAXIMUM_DEPTH, type Place } from "../../graph/problem.ts";
import { SYMBOL, type Term } from "../../graph/terms.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { coqModule } from "../../logics/cic/declarations.ts";
import { spellString } from "../../logics/cic/strings.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import { list, natural, oneOf, text } from "../coq-shapes.ts";
import type { TheoryBuilder } from "../theory-builder.ts";

export function moduleOf(path: unknown): ModuleUri {
  const [library, ...modules] = list(path, text);
  return coqModule(text(library).split("."), modules);
}

const CASTS = { default: "cast", vm: "vmCast", native: "nativeCast" } as const;

export class TraceNodes {
  readonly cic: Cic;
  /** The canonical name of each alias that a node has named. */
  readonly canonical = new Map<Term, Term>();
  private readonly builder: TheoryBuilder;
  private readonly nodes: (Term | InputError)[] = [];
  private readonly heights: number[] = [];
  /** Of the node being read. */
  private height = 0;

  constructor(builder: TheoryBuilder) {
    this.builder = builder;
    this.cic = new Cic(builder.terms);
  }

  add(nodes: unknown, place: Place): void {
    for (const node of list(nodes, (each) => each)) {
      this.height = 0;
      try {
        const term = this.read(Array.isArray(node) ? node : [node], place);
        if (this.height >= MAXIMUM_DEPTH)
          throw new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`);
        this.nodes.push(term);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.nodes.push(error.place === undefined ? new InputError(`node ${this.nodes.length}: ${error.message}`, place) : error);
      }
      this.heights.push(this.height + 1);
    }
  }

  /** A whole term, in which every variable is bound. */
  closed(number: unknown): Term {
    const term = this.part(number);
    if (this.cic.terms.looseRange(term) > 0) throw new InputError("a variable in its term is not bound");
    return term;
  }

  readonly symbol = (number: unknown): Term => {
    const term = this.part(number);
    if (this.cic.view(term).kind !== "reference" || this.cic.terms.shape(term) !== SYMBOL)
      throw new InputError(`node ${number} is not a name`);
    return term;
  };

  private readonly part = (number: unknown): Term => {
    const node = this.nodes[natural(number, this.nodes.length)]!;
    if (node instanceof InputError) throw node;
    this.height = Math.max(this.height, this.heights[number as number]!);
    return node;
  };

  private parts(numbers: unknown): Term[] {
    const parts = list(numbers, this.part);
    this.height += parts.length;
    return parts;
  }

  private read([tag, first, second, third, fourth, fifth]: readonly unknown[], place: Place): Term {
    const { cic, part } = this;
    switch (tag) {
      case "app":
        return cic.terms.apply(part(first), this.parts(second));
      case "rel":
        return cic.terms.variable(natural(typeof first === "number" ? first - 1 : first, MAXIMUM_DEPTH));
      case "forall":
      case "fun":
        return cic.build({
          kind: tag === "fun" ? "abstraction" : "product",
          name: text(first),
          domain: part(second),
          body: part(third),
        });
      case "name": {
        const symbol = this.builder.symbol(moduleOf(first), text(second), place);
        if (third !== undefined && this.symbol(third) !== symbol) this.canonical.set(symbol, this.symbol(third));
        return symbol;
      }
      case "instance":
        return cic.build({ kind: "reference", symbol: this.symbol(first), levels: list(second, text) });
      case "sort":
        return cic.build({ kind: "sort", sort: text(first) });
      case "cast":
        return cic.build({ kind: CASTS[oneOf(third, ["default", "vm", "native"])], term: part(first), type: part(second) });
      case "let":
        return cic.build({ kind: "let", name: text(first), value: part(second), type: part(third), body: part(fourth) });
      case "match":
      case "invert":
        return cic.build({
          kind: tag,
          family: part(first),
          motive: part(second),
          subject: part(third),
          branches: this.parts(fourth),
        });
      case "fix":
        return this.recursion(tag, first, list(second, natural), [third, fourth, fifth]);
      case "cofix":
        return this.recursion(tag, first, [], [second, third, fourth]);
      case "project":
        return cic.build({ kind: "project", record: this.symbol(first), field: natural(second), subject: part(third) });
      case "int":
      case "float":
        return cic.build({ kind: tag, value: text(first), type: part(second) });
      case "string":
        if (typeof first !== "string" || first.length % 2 !== 0 || /[^\da-f]/.test(first))
          throw new InputError("the bytes of this string are not written in hexadecimal");
        return cic.build({ kind: tag, value: spellString(Buffer.from(first, "hex").toString("latin1")), type: part(second) });
      case "array":
        return cic.build({
          kind: "array",
          family: part(first),
          elements: this.parts(second),
          default: part(third),
          type: part(fourth),
        });
      default:
        throw new InputError(`no term has the tag ${JSON.stringify(tag)}`);
    }
  }

  private recursion(kind: "fix" | "cofix", chosen: unknown, decreasing: readonly number[], group: readonly unknown[]): Term {
    const [names, types, bodies] = [list(group[0], text), this.parts(group[1]), this.parts(group[2])];
    const counts = [types.length, bodies.length, ...(kind === "fix" ? [decreasing.length] : [])];
    if (counts.some((count) => count !== names.length)) throw new InputError(`the lists of this ${kind} differ in length`);
    return this.cic.build({ kind, names, types, bodies, chosen: natural(chosen, names.length), decreasing });
  }
}
