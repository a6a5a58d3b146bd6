/**
 * How every printer names bound variables. A variable keeps the source's name, and gets a number if that name would capture something:
 * an outer variable, a constant or a keyword. Names are compared as the target spells them, since different names may be spelt alike.
 *
 * There are two policies. `reserve` and `bind` never hide an outer variable, and so need not look at the binder's body. `bindHiding`
 * and `harmlessSuffix` are for a target that should get the source's names back: they hide whatever the body does not need.
 */
import type { Term, Terms } from "./terms.ts";
import { SymbolFinder } from "./traversal.ts";
import type { SymbolName } from "./uri.ts";

const finders = new WeakMap<Terms, SymbolFinder>();

/** The symbols that variables must not capture, for a printer that shows only these terms. */
export function symbolsIn(terms: Terms, roots: readonly Term[]): SymbolName[] {
  if (!finders.has(terms)) finders.set(terms, new SymbolFinder(terms));
  return finders
    .get(terms)!
    .symbolsOf(roots)
    .map((symbol) => terms.symbolName(symbol));
}

/** The suffix of the `count`th alternative to a name, from 1. */
export type Numbering = (count: number) => string;

/** `x_1`, `x_2`, … */
export const UNDERSCORED: Numbering = (count) => `_${count}`;
/** `x0`, `x1`, … */
export const FROM_ZERO: Numbering = (count) => `${count - 1}`;
/** `x1`, `x2`, … */
export const FROM_ONE: Numbering = (count) => `${count}`;

/** The first suffix with which a name captures nothing. The empty one comes first. */
export function harmlessSuffix(numbering: Numbering, captures: (suffix: string) => boolean): string {
  let suffix = "";
  for (let count = 1; captures(suffix); count++) suffix = numbering(count);
  return suffix;
}

export interface VariableSpelling {
  /** A legal identifier, and no keyword, for a name and a suffix, which may be empty. Different names may give the same. */
  variable(name: string, suffix: string): string;
  /** Whether a bound variable with this identifier would hide a symbol. */
  isTaken(identifier: string): boolean;
  /** By default `UNDERSCORED`. */
  readonly numbering?: Numbering;
  /** `_` is a name like any other. By default it is taken for no name, and the variable is called `x`. */
  readonly keepsUnderscore?: boolean;
}

export interface Identifier {
  readonly text: string;
  readonly bytes: Uint8Array;
  /** It would hide a symbol. */
  readonly taken: boolean;
  /** `reserve` has given it out, and its binder has not been left. */
  reserved: boolean;
  /** The levels of the open binders that have it from `bindHiding`. A level is the number of binders further out. */
  readonly levels: number[];
}

/** The identifiers for one source name: `x`, `x_1`, `x_2` and so on. Those before `next` are known not to be free. */
interface Family {
  readonly name: string;
  readonly members: Identifier[];
  next: number;
}

export class VariableScope {
  private readonly spelling: VariableSpelling;
  private readonly numbering: Numbering;
  private readonly identifiers = new Map<string, Identifier>();
  private readonly families = new Map<string, Family>();
  private readonly scope: (Identifier | undefined)[] = [];
  /** For each identifier that is reserved: its family, and what that family's `next` was before. */
  private readonly reservedFamilies: Family[] = [];
  private readonly reservedFrom: number[] = [];

  constructor(spelling: VariableSpelling) {
    this.spelling = spelling;
    this.numbering = spelling.numbering ?? UNDERSCORED;
  }

  get depth(): number {
    return this.scope.length;
  }

  /** The identifier of the variable with this de Bruijn index. */
  at(index: number): Identifier | undefined {
    return this.scope[this.scope.length - 1 - index];
  }

  /** Whether a variable has this identifier, so that a symbol written like it would be captured. */
  binds(text: string): boolean {
    const identifier = this.identifiers.get(text);
    return identifier !== undefined && (identifier.reserved || identifier.levels.length > 0);
  }

  /** Picks an identifier that no open binder has. It is not yet in scope, so that a domain can be written first. */
  reserve(name: string): Identifier {
    let family = this.families.get(name);
    if (family === undefined) {
      const isNameless = name === "" || (name === "_" && this.spelling.keepsUnderscore !== true);
      family = { name: isNameless ? "x" : name, members: [], next: 0 };
      this.families.set(name, family);
    }
    this.reservedFamilies.push(family);
    this.reservedFrom.push(family.next);
    let identifier: Identifier;
    do identifier = family.members[family.next++] ?? this.extend(family);
    while (identifier.reserved || identifier.taken || identifier.levels.length > 0);
    identifier.reserved = true;
    return identifier;
  }

  /** Opens a binder with the identifier reserved last, or with none for a variable that does not occur. */
  enter(identifier: Identifier | undefined): void {
    this.scope.push(identifier);
  }

  /** Reserves an identifier and opens its binder. */
  bind(name: string): string {
    const identifier = this.reserve(name);
    this.enter(identifier);
    return identifier.text;
  }

  /**
   * Opens a binder whose identifier may hide an outer variable. `spell` gives the identifier for a suffix. `isNeeded` says whether the
   * body mentions what that identifier means so far: the variable with that index, or else something that no binder binds.
   * `writeDomain` is called before the variable is in scope.
   */
  bindHiding(
    spell: (suffix: string) => string,
    isNeeded: (suffix: string, index: number | undefined) => boolean,
    writeDomain: (identifier: Identifier) => void,
  ): void {
    const captures = (suffix: string): boolean => {
      const { taken, reserved, levels } = this.identifier(spell(suffix));
      return taken || reserved || isNeeded(suffix, levels.length === 0 ? undefined : this.depth - 1 - levels.at(-1)!);
    };
    const identifier = this.identifier(spell(harmlessSuffix(this.numbering, captures)));
    writeDomain(identifier);
    identifier.levels.push(this.depth);
    this.enter(identifier);
  }

  /** Closes the innermost binder, and releases its identifier. */
  leave(): void {
    const identifier = this.scope.pop();
    if (identifier === undefined) return;
    if (!identifier.reserved) {
      identifier.levels.pop();
      return;
    }
    identifier.reserved = false;
    this.reservedFamilies.pop()!.next = this.reservedFrom.pop()!;
  }

  private extend({ name, members }: Family): Identifier {
    const identifier = this.identifier(this.spelling.variable(name, members.length === 0 ? "" : this.numbering(members.length)));
    members.push(identifier);
    return identifier;
  }

  private identifier(text: string): Identifier {
    let identifier = this.identifiers.get(text);
    if (identifier === undefined) {
      identifier = { text, bytes: Buffer.from(text), taken: this.spelling.isTaken(text), reserved: false, levels: [] };
      this.identifiers.set(text, identifier);
    }
    return identifier;
  }
}
