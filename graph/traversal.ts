/** Traversals of the term DAG that visit a shared subterm once. */
import { IntegerTable, withRoom } from "./integer-table.ts";
import { APPLICATION, BINDING, LITERAL, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "./terms.ts";

/** A function that copies terms from one arena to another, and remembers what it has copied. */
export function copier(source: Terms, target: Terms): (term: Term) => Term {
  let copies: Int32Array = new Int32Array(source.size);
  const build = (term: Term): Term => {
    switch (source.shape(term)) {
      case APPLICATION:
        return target.application(copy(source.operator(term)), copy(source.argument(term)));
      case BINDING: {
        const label = target.label(copy(source.binder(term)), source.boundName(term));
        return target.binding(label, copy(source.domain(term)), copy(source.body(term)));
      }
      case SYMBOL: {
        const { module, name } = source.symbolName(term);
        return target.symbol(module, name);
      }
      case VARIABLE:
        return target.variable(source.variableIndex(term));
      case LITERAL:
        return target.literal(copy(source.literalType(term)), source.literalValue(term));
    }
  };
  const copy = (term: Term): Term => {
    if (term === NONE || copies[term] !== 0) return copies[term] as Term;
    const copied = build(term);
    copies[term] = copied;
    return copied;
  };
  return (term) => {
    copies = withRoom(copies, source.size);
    return copy(term);
  };
}

/** Finds the symbols of terms. One finder serves many searches, each in time proportional to the DAG that it visits. */
export class SymbolFinder {
  private readonly terms: Terms;
  private visits: Int32Array = new Int32Array(0);
  private search = 0;
  private found: Term[] = [];

  constructor(terms: Terms) {
    this.terms = terms;
  }

  /** The distinct symbols that occur in `roots` other than as binders, leftmost first. */
  symbolsOf(roots: readonly Term[]): Term[] {
    this.visits = withRoom(this.visits, this.terms.size);
    this.search++;
    this.found = [];
    for (const root of roots) this.visit(root);
    return this.found;
  }

  private visit(term: Term): void {
    if (term === NONE || this.visits[term] === this.search) return;
    this.visits[term] = this.search;
    const terms = this.terms;
    const shape = terms.shape(term);
    if (shape === APPLICATION) {
      this.visit(terms.operator(term));
      this.visit(terms.argument(term));
    } else if (shape === BINDING) {
      this.visit(terms.domain(term));
      this.visit(terms.body(term));
    } else if (shape === SYMBOL) {
      this.found.push(term);
    }
  }
}

/**
 * Rebuilds a term from the top down. `replace` sees each subterm with the number of binders above it, and gives its image,
 * or `undefined` to have the parts rebuilt.
 */
export function rewrite(terms: Terms, root: Term, replace: (term: Term, depth: number) => Term | undefined): Term {
  const images = new IntegerTable();
  const parts = (term: Term, depth: number): Term => {
    switch (terms.shape(term)) {
      case APPLICATION:
        return terms.application(visit(terms.operator(term), depth), visit(terms.argument(term), depth));
      case BINDING:
        return terms.binding(terms.labelOf(term), visit(terms.domain(term), depth), visit(terms.body(term), depth + 1));
      default:
        return term;
    }
  };
  const visit = (term: Term, depth: number): Term => {
    if (term === NONE) return NONE;
    let image = images.get(term, depth, 0) as Term;
    if (image === NONE) {
      image = replace(term, depth) ?? parts(term, depth);
      images.set(term, depth, 0, image);
    }
    return image;
  };
  return visit(root, 0);
}

/**
 * A function that replaces subterms wherever they stand, binders included, and remembers what it has done. `replace` gives a term's
 * image, or `undefined` to have its parts replaced. It is not told the depth, so an image must mean the same under any binders.
 */
export function replacer(terms: Terms, replace: (term: Term) => Term | undefined): (term: Term) => Term {
  const images = new Map<Term, Term>([[NONE, NONE]]);
  const parts = (term: Term): Term => {
    switch (terms.shape(term)) {
      case APPLICATION:
        return terms.application(visit(terms.operator(term)), visit(terms.argument(term)));
      case BINDING: {
        const label = terms.label(visit(terms.binder(term)), terms.boundName(term));
        return terms.binding(label, visit(terms.domain(term)), visit(terms.body(term)));
      }
      default:
        return term;
    }
  };
  const visit = (term: Term): Term => {
    let image = images.get(term);
    if (image === undefined) {
      image = replace(term) ?? parts(term);
      images.set(term, image);
    }
    return image;
  };
  return visit;
}

/** For each term of an arena, how many names it has when it is written out as a tree. */
export function treeSizes(terms: Terms): Float64Array {
  const sizes = new Float64Array(terms.size);
  for (let term = 1 as Term; term < sizes.length; term++) {
    const shape = terms.shape(term);
    if (shape === APPLICATION) sizes[term] = sizes[terms.operator(term)]! + sizes[terms.argument(term)]!;
    else sizes[term] = shape === BINDING ? sizes[terms.domain(term)]! + sizes[terms.body(term)]! + 1 : 1;
  }
  return sizes;
}

/** The indices of a term's loose variables, leftmost first. */
export function looseVariables(terms: Terms, root: Term): Set<number> {
  const indices = new Set<number>();
  rewrite(terms, root, (term, depth) => {
    if (terms.looseRange(term) <= depth) return term;
    if (terms.shape(term) === VARIABLE) indices.add(terms.variableIndex(term) - depth);
    return undefined;
  });
  return indices;
}

/** Gives each loose variable the index that `rename` chooses. */
export function renameVariables(terms: Terms, root: Term, rename: (index: number) => number): Term {
  return rewrite(terms, root, (term, depth) => {
    if (terms.looseRange(term) <= depth) return term;
    return terms.shape(term) === VARIABLE ? terms.variable(rename(terms.variableIndex(term) - depth) + depth) : undefined;
  });
}

/** The terms that a term is directly made of. */
export function partsOf(terms: Terms, term: Term): Term[] {
  if (terms.shape(term) === APPLICATION) return [terms.operator(term), terms.argument(term)];
  return terms.shape(term) === BINDING ? [terms.domain(term), terms.body(term)].filter((part) => part !== NONE) : [];
}
