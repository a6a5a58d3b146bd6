/** A theory without its terms: what is declared where, and what each declaration mentions. The planner works on outlines alone. */
import { OPENED } from "./link-marks.ts";
import type { Place } from "./problem.ts";
import { NONE, SYMBOL, type Term } from "./terms.ts";
import { type Declaration, interfaceTerms, proofOf, type Theory } from "./theory.ts";
import { SymbolFinder } from "./traversal.ts";
import { isFoundation, type ModuleUri, type SymbolName } from "./uri.ts";

export interface Outline {
  readonly symbols: readonly Mention[];
  /** One for each declaration, in order. */
  readonly entries: readonly Entry[];
}

/** A symbol of the library, as opposed to one of the logic, with the place of its first mention. */
export interface Mention extends SymbolName, Place {}

export interface Entry extends Place {
  readonly kind: Exclude<Declaration["kind"], "gap">;
  /** Of a constant, a rule or a container; the verb of a directive; the included theory. */
  readonly name: string;
  /** The keys of its attributes, and `opaque` if it has a proof that is not part of the interface; and those of link-marks.ts. */
  readonly marks: readonly string[];
  /** Positions in `symbols`. A rule's start with its head, and the first `triggers` of them are in its left side. */
  readonly uses: readonly number[];
  readonly triggers: number;
  /** The number of arguments in a rule's left side. */
  readonly arity: number;
  /** The number of declarations in a container. */
  readonly extent: number;
  /** How many distinct subterms first occur in this declaration: an estimate of the work that it takes. */
  readonly weight: number;
}

/** Where the declarations of a theory, and the first mentions of its symbols, stand in the source. */
export interface SourceMap {
  readonly declarations: readonly Place[];
  readonly mentions: ReadonlyMap<Term, Place>;
  /** By position, the marks of link-marks.ts that a declaration has. */
  readonly marks?: ReadonlyMap<number, readonly string[]>;
}

function nameOf(declaration: Declaration): string {
  if (declaration.kind === "include") return declaration.theory;
  return declaration.kind === "directive" ? declaration.verb : declaration.kind === "remark" ? "" : declaration.name;
}

function marksOf(declaration: Declaration): string[] {
  if (!("attributes" in declaration)) return declaration.kind === "include" && declaration.opened ? [OPENED] : [];
  return [...declaration.attributes.map(({ key }) => key), ...(proofOf(declaration) === NONE ? [] : ["opaque"])];
}

export function outlineOf(theory: Theory, sourceMap: SourceMap): Outline {
  const { terms } = theory;
  const finder = new SymbolFinder(terms);
  const symbols: Mention[] = [];
  const positions: number[] = [];
  const mentioned = (roots: readonly Term[], fallback: Place): number[] => {
    const found: number[] = [];
    for (const symbol of finder.symbolsOf(roots)) {
      const number = terms.symbolNumber(symbol);
      while (positions.length <= number) positions.push(-2);
      if (positions[number] === -2) {
        const { module, name } = terms.symbolName(symbol);
        const { line, column } = sourceMap.mentions.get(symbol) ?? fallback;
        positions[number] = isFoundation(module) ? -1 : symbols.push({ module, name, line, column }) - 1;
      }
      if (positions[number]! >= 0) found.push(positions[number]!);
    }
    return found;
  };
  let newest = 0;
  const entries = theory.declarations.map((declaration, position): Entry => {
    const place = sourceMap.declarations[position]!;
    const roots = [...interfaceTerms(declaration), proofOf(declaration)];
    const left = declaration.kind === "rule" ? declaration.left : declaration.kind === "gap" ? declaration.subject : NONE;
    const before = newest;
    for (const root of roots) newest = Math.max(newest, root);
    return {
      kind: declaration.kind === "gap" ? declaration.standsFor : declaration.kind,
      name: nameOf(declaration),
      line: place.line,
      column: place.column,
      marks: [...marksOf(declaration), ...(sourceMap.marks?.get(position) ?? [])],
      triggers: left !== NONE && terms.shape(terms.head(left)) === SYMBOL ? mentioned([left], place).length : 0,
      arity: left === NONE ? 0 : terms.arguments(left).length,
      extent: "extent" in declaration ? declaration.extent : 0,
      uses: mentioned(roots, place),
      weight: newest - before,
    };
  });
  return { symbols, entries };
}

/** Turns the relative URIs of an imported theory into those of the modules that they were found to mean. A symbol comes with its name. */
export type Binder = (module: ModuleUri, name?: string) => ModuleUri;
