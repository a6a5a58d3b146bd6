/**
 * Writes the large repeated subterms of a theory's definitions and proofs once, as auxiliary definitions. A subterm with free
 * variables is abstracted over them: `t` becomes `aux x y`, where `aux := λx:A. λy:B. t`. The types are those that the source's
 * binders state, so nothing is inferred here. Statements and rules are left as they are.
 */
import { APPLICATION, BINDING, NONE, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Constant, Declaration, Theory } from "../../graph/theory.ts";
import { treeSizes } from "../../graph/traversal.ts";
import { unquoted } from "./identifiers.ts";
import { NamedTerms, type Node } from "./named-terms.ts";
import { hasTrait, LambdaPi, trait } from "./syntax.ts";

/** Sizes count names. Each auxiliary definition is one more unfolding for the target's checker, so small terms stay in place. */
const SMALLEST_SHARED = 24;
/** What an auxiliary definition must save, beyond its own parameters. */
const SMALLEST_SAVING = 32;
const MOST_PARAMETERS = 48;

export function withSharing(theory: Theory): Theory {
  const { terms } = theory;
  const sizes = treeSizes(terms);
  const named = new NamedTerms(terms);
  const roots = theory.declarations.map((declaration) =>
    declaration.kind === "constant" && sizes[declaration.definiens]! >= SMALLEST_SHARED && !hasTrait(declaration, "unshared")
      ? named.add(declaration.definiens)
      : 0,
  );
  const logic = new LambdaPi(terms);
  const parameters = chooseShared(logic, named);
  if (parameters.size === 0) return theory;
  const builder = new Builder(logic, named, parameters, theory);
  for (const [position, declaration] of theory.declarations.entries()) {
    const root = roots[position]!;
    const rebuilt = root !== 0 && declaration.kind === "constant" ? builder.constant(declaration, root) : declaration;
    builder.declarations.push(rebuilt);
  }
  return { ...theory, declarations: builder.declarations };
}

/** The nodes worth a definition, each with its parameters. Parts are decided before wholes, by their size as it will be written. */
function chooseShared(logic: LambdaPi, named: NamedTerms): Map<Node, readonly Node[]> {
  const { terms } = logic;
  const { origin, first, second, parents } = named;
  const shared = new Map<Node, readonly Node[]>();
  const sizes = new Float64Array(origin.length);
  /** Kinds have no type, and the type of an abstraction without a domain cannot be inferred. */
  const undefinable = new Uint8Array(origin.length);
  const freeVariables = freeVariableFinder(terms, named);
  for (let node = 1; node < origin.length; node++) {
    const term = origin[node]!;
    const shape = terms.shape(term);
    let size = 1;
    if (shape === APPLICATION) size = sizes[first[node]!]! + sizes[second[node]!]!;
    else if (shape === BINDING) {
      const type = first[first[node]!]!;
      size += sizes[type]! + sizes[second[node]!]!;
      undefinable[node] = type === 0 ? 1 : undefinable[second[node]!]!;
    } else if (term === logic.type) undefinable[node] = 1;
    sizes[node] = size;
    if (size < SMALLEST_SHARED || parents[node]! < 2 || undefinable[node] === 1) continue;
    const parameters = freeVariables(node);
    if (parameters === undefined || parameters.some((variable) => first[variable] === 0)) continue;
    const use = 1 + parameters.length;
    const header = parameters.reduce((sum, variable) => sum + 1 + sizes[first[variable]!]!, use);
    if ((parents[node]! - 1) * (size - use) < header + SMALLEST_SAVING) continue;
    shared.set(node, parameters);
    sizes[node] = use;
  }
  return shared;
}

/** Gives a node's free variables and those of their types, in an order fit for binding them; `undefined` if there are too many. */
function freeVariableFinder(terms: Terms, { origin, first, second }: NamedTerms): (node: Node) => readonly Node[] | undefined {
  const none: readonly Node[] = [];
  const known = new Map<Node, readonly Node[] | undefined>();
  const union = (left: readonly Node[] | undefined, right: readonly Node[] | undefined): readonly Node[] | undefined => {
    if (left === undefined || right === undefined) return undefined;
    const added = right.filter((variable) => !left.includes(variable));
    if (added.length === 0) return left;
    return left.length + added.length > MOST_PARAMETERS ? undefined : [...left, ...added].sort((a, b) => a - b);
  };
  const compute = (node: Node): readonly Node[] | undefined => {
    const shape = terms.shape(origin[node]!);
    if (shape === VARIABLE) return union(find(first[node]!), [node]);
    if (shape === APPLICATION) return union(find(first[node]!), find(second[node]!));
    const variable = first[node]!;
    return union(
      find(first[variable]!),
      find(second[node]!)?.filter((free) => free !== variable),
    );
  };
  const find = (node: Node): readonly Node[] | undefined => {
    if (terms.looseRange(origin[node]!) === 0) return none;
    if (!known.has(node)) known.set(node, compute(node));
    return known.get(node);
  };
  return find;
}

const AUXILIARY = [trait("auxiliary")];

/** Turns nodes back into terms. Each auxiliary definition is declared just before its first use. */
class Builder {
  readonly declarations: Declaration[] = [];
  private readonly logic: LambdaPi;
  private readonly named: NamedTerms;
  private readonly parameters: ReadonlyMap<Node, readonly Node[]>;
  private readonly uri: string;
  private readonly prefix: string;
  /** Whether a node is shared or has a shared part. */
  private readonly affected: Uint8Array;
  /** The level at which each variable is bound; the symbol of each shared node. */
  private readonly meanings: Int32Array;
  private readonly closedTerms = new Map<Node, Term>();
  private count = 0;

  constructor(logic: LambdaPi, named: NamedTerms, parameters: ReadonlyMap<Node, readonly Node[]>, theory: Theory) {
    this.logic = logic;
    this.named = named;
    this.parameters = parameters;
    this.uri = theory.uri;
    const { origin, first, second } = named;
    this.meanings = new Int32Array(origin.length);
    this.affected = new Uint8Array(origin.length);
    for (const node of parameters.keys()) this.affected[node] = 1;
    for (let node = 1; node < origin.length; node++)
      this.affected[node]! |= this.affected[first[node]!]! | this.affected[second[node]!]!;
    const taken = theory.declarations.map((declaration) =>
      declaration.kind === "constant" ? /^_+(?=s\d+$)/.exec(unquoted(declaration.name)) : null,
    );
    this.prefix = `${"_".repeat(taken.reduce((most, match) => Math.max(most, match?.[0].length ?? 0), 0) + 1)}s`;
  }

  constant(constant: Constant, root: Node): Constant {
    return { ...constant, definiens: this.use(root, 0) };
  }

  private use(node: Node, depth: number): Term {
    const { terms } = this.logic;
    const origin = this.named.origin[node]!;
    const closed = terms.looseRange(origin) === 0;
    if (this.affected[node] === 0) return closed ? origin : this.expand(node, depth);
    const parameters = this.parameters.get(node);
    if (parameters === undefined) {
      if (!closed) return this.expand(node, depth);
      if (!this.closedTerms.has(node)) this.closedTerms.set(node, this.expand(node, depth));
      return this.closedTerms.get(node)!;
    }
    if (this.meanings[node] === 0) this.define(node, parameters);
    return terms.apply(
      this.meanings[node] as Term,
      parameters.map((variable) => this.expand(variable, depth)),
    );
  }

  private expand(node: Node, depth: number): Term {
    const { terms } = this.logic;
    const { origin, first, second } = this.named;
    switch (terms.shape(origin[node]!)) {
      case VARIABLE:
        return terms.variable(depth - 1 - this.meanings[node]!);
      case APPLICATION:
        return terms.application(this.use(first[node]!, depth), this.use(second[node]!, depth));
      default: {
        const variable = first[node]!;
        const domain = this.use(first[variable]!, depth);
        return terms.binding(
          terms.labelOf(origin[node]!),
          domain,
          this.under(variable, depth, () => this.use(second[node]!, depth + 1)),
        );
      }
    }
  }

  private under(variable: Node, depth: number, body: () => Term): Term {
    const outer = this.meanings[variable]!;
    this.meanings[variable] = depth;
    const term = body();
    this.meanings[variable] = outer;
    return term;
  }

  private define(node: Node, parameters: readonly Node[]): void {
    const { logic, named } = this;
    const abstract = (depth: number): Term => {
      const variable = parameters[depth];
      if (variable === undefined) return this.expand(node, depth);
      const domain = this.use(named.first[variable]!, depth);
      return logic.abstraction(
        named.names.get(variable)!,
        domain,
        this.under(variable, depth, () => abstract(depth + 1)),
      );
    };
    const definiens = abstract(0);
    const name = `${this.prefix}${++this.count}`;
    this.declarations.push({ kind: "constant", name, type: NONE, definiens, opaque: false, attributes: AUXILIARY });
    this.meanings[node] = logic.terms.symbol(this.uri, name);
  }
}
