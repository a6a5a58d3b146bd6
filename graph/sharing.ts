/**
 * Writes the large repeated subterms of a theory's definitions and proofs once, as auxiliary definitions. A subterm with free
 * variables is abstracted over them: `t` becomes `aux x y`, where `aux := λx:A. λy:B. t`. The types are those that the source's
 * binders state, so nothing is inferred here. Statements and rules are left as they are.
 */
import { NamedTerms, type Node } from "./named-terms.ts";
import { scopesOf } from "./scopes.ts";
import { APPLICATION, BINDING, NONE, type Term, type Terms, VARIABLE } from "./terms.ts";
import type { Constant, Declaration, Theory } from "./theory.ts";
import { treeSizes } from "./traversal.ts";
import type { ModuleUri } from "./uri.ts";

/** What sharing needs to know of a logic. */
export interface SharingSyntax {
  abstraction(name: string, domain: Term, body: Term): Term;
  /** Whether a term can be a definiens, as far as its root tells. */
  isDefinable(term: Term): boolean;
  /** A variable that stands for a value cannot become a parameter. */
  bindsValue(binding: Term): boolean;
  mayShare(constant: Constant): boolean;
  /** A constant's name as a target may spell it. */
  spelling(name: string): string;
}

/** Sizes count names. Each auxiliary definition is one more unfolding for the target's checker, so small terms stay in place. */
const SMALLEST_SHARED = 24;
/** What an auxiliary definition must save, beyond its own parameters. */
const SMALLEST_SAVING = 32;
const MOST_PARAMETERS = 48;

export function share(theory: Theory, syntax: SharingSyntax): Theory {
  const { terms, declarations: source } = theory;
  const sizes = treeSizes(terms);
  const taken = source.map((declaration) =>
    declaration.kind === "constant" ? /^_+(?=s\d+$)/.exec(syntax.spelling(declaration.name)) : null,
  );
  const prefix = `${"_".repeat(taken.reduce((most, match) => Math.max(most, match?.[0].length ?? 0), 0) + 1)}s`;
  let count = 0;
  const declarations: Declaration[] = [];

  /** An auxiliary definition serves only the declarations that follow it directly, since others may not see its module. */
  const run = (members: readonly Declaration[], uri: ModuleUri): void => {
    const named = new NamedTerms(terms, syntax.bindsValue);
    const roots = members.map((member) =>
      member.kind === "constant" && sizes[member.definiens]! >= SMALLEST_SHARED && syntax.mayShare(member)
        ? named.add(member.definiens)
        : 0,
    );
    const builder = new Builder(terms, syntax, named, chooseShared(terms, syntax, named), (definiens) => {
      const name = `${prefix}${++count}`;
      declarations.push({ kind: "constant", name, type: NONE, definiens, opaque: false, attributes: AUXILIARY });
      return terms.symbol(uri, name);
    });
    for (const [index, member] of members.entries()) {
      const rebuilt =
        roots[index] !== 0 && member.kind === "constant" ? { ...member, definiens: builder.rebuild(roots[index]!) } : member;
      declarations.push(rebuilt);
    }
  };
  const within = (from: number, to: number, uri: ModuleUri): void => {
    let start = from;
    for (let position = from; position <= to; position++) {
      const container = source[position]!;
      if (position < to && !("extent" in container)) continue;
      if (position > start) run(source.slice(start, position), uri);
      if (position === to || !("extent" in container)) return;
      const header = declarations.push(container);
      start = position + 1 + container.extent;
      if (container.kind === "theory") within(position + 1, start, scopesOf(theory).opened.get(position)!.uri);
      else for (const member of source.slice(position + 1, start)) declarations.push(member);
      declarations[header - 1] = { ...container, extent: declarations.length - header };
      position = start - 1;
    }
  };
  within(0, source.length, theory.uri);
  return count === 0 ? theory : { ...theory, declarations };
}

/** The nodes worth a definition, each with its parameters. Parts are decided before wholes, by their size as it will be written. */
function chooseShared(terms: Terms, syntax: SharingSyntax, named: NamedTerms): Map<Node, readonly Node[]> {
  const { origin, first, second, parents } = named;
  const shared = new Map<Node, readonly Node[]>();
  const sizes = new Float64Array(origin.length);
  /** A binding is no better than its body, and the type of an abstraction without a domain cannot be inferred. */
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
    } else if (!syntax.isDefinable(term)) undefinable[node] = 1;
    sizes[node] = size;
    if (size < SMALLEST_SHARED || parents[node]! < 2 || undefinable[node] === 1 || !syntax.isDefinable(term)) continue;
    const parameters = freeVariables(node);
    if (parameters === undefined || parameters.some((variable) => first[variable] === 0 || named.defined.has(variable))) continue;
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

const AUXILIARY = [{ key: "auxiliary", value: NONE }];

/** Turns nodes back into terms. Each auxiliary definition is declared just before its first use. */
class Builder {
  private readonly terms: Terms;
  private readonly syntax: SharingSyntax;
  private readonly named: NamedTerms;
  private readonly parameters: ReadonlyMap<Node, readonly Node[]>;
  private readonly declare: (definiens: Term) => Term;
  /** Whether a node is shared or has a shared part. */
  private readonly affected: Uint8Array;
  /** The level at which each variable is bound; the symbol of each shared node. */
  private readonly meanings: Int32Array;
  private readonly closedTerms = new Map<Node, Term>();

  constructor(
    terms: Terms,
    syntax: SharingSyntax,
    named: NamedTerms,
    parameters: ReadonlyMap<Node, readonly Node[]>,
    declare: (definiens: Term) => Term,
  ) {
    this.terms = terms;
    this.syntax = syntax;
    this.named = named;
    this.parameters = parameters;
    this.declare = declare;
    const { origin, first, second } = named;
    this.meanings = new Int32Array(origin.length);
    this.affected = new Uint8Array(origin.length);
    for (const node of parameters.keys()) this.affected[node] = 1;
    for (let node = 1; node < origin.length; node++)
      this.affected[node]! |= this.affected[first[node]!]! | this.affected[second[node]!]!;
  }

  rebuild(root: Node): Term {
    return this.parameters.size === 0 ? this.named.origin[root]! : this.use(root, 0);
  }

  private use(node: Node, depth: number): Term {
    const { terms } = this;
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
    const { terms } = this;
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
    const { syntax, named } = this;
    const abstract = (depth: number): Term => {
      const variable = parameters[depth];
      if (variable === undefined) return this.expand(node, depth);
      const domain = this.use(named.first[variable]!, depth);
      return syntax.abstraction(
        named.names.get(variable)!,
        domain,
        this.under(variable, depth, () => abstract(depth + 1)),
      );
    };
    this.meanings[node] = this.declare(abstract(0));
  }
}
