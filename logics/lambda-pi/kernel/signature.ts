/** What is declared and which rules are in force. A library is large and a proof needs little of it, so all is loaded on demand. */
import { NONE, type Term, type Terms } from "../../../graph/terms.ts";
import {
  type Constant,
  constantPositions,
  type Declaration,
  type Lookup,
  type Rule,
  type Theory,
} from "../../../graph/theory.ts";
import { copier } from "../../../graph/traversal.ts";
import type { ModuleUri } from "../../../graph/uri.ts";
import { hasTrait, isDefinable, isTransparent, neutralOf } from "../syntax.ts";
import type { CompiledRule } from "./patterns.ts";
import { Rejection } from "./rejection.ts";
import type { Strategy } from "./strategy.ts";

/** Copies a term of some theory into the kernel's arena. */
export type Copy = (term: Term) => Term;

export class SymbolEntry {
  /** `NONE` until first needed. */
  type: Term = NONE;
  private body: Term = NONE;
  /** Grows with the order of declaration. Conversion unfolds the later symbol first. */
  readonly rank: number;
  readonly transparent: boolean;
  readonly definable: boolean;
  /** Equal applications have equal arguments. */
  readonly injective: boolean;
  readonly ac: boolean;
  /** Private to another module. */
  readonly hidden: boolean;
  readonly rules: CompiledRule[] = [];
  /** Rules in force that reduction has not needed yet. */
  uncompiled: (() => Rule)[] = [];
  readonly constant: Constant;
  readonly copy: Copy;

  constructor(constant: Constant, copy: Copy, rank: number, foreign: boolean) {
    this.constant = constant;
    this.copy = copy;
    this.rank = rank;
    this.transparent = isTransparent(constant);
    this.definable = isDefinable(constant);
    this.injective = !this.definable || hasTrait(constant, "injective");
    this.ac = hasTrait(constant, "ac");
    this.hidden = foreign && hasTrait(constant, "private");
  }

  get definiens(): Term {
    if (this.body === NONE) this.body = this.copy(this.constant.definiens);
    return this.body;
  }

  get neutral(): Term {
    return this.copy(neutralOf(this.constant));
  }
}

interface Module {
  readonly theory: Theory;
  readonly copy: Copy;
  /** Declarations before this position are in force. */
  declared: number;
  rank: number;
  /** The head of the latest group of rules. */
  group: Term;
}

/** Starts the module of each fresh symbol. */
export const RULE_VARIABLES = "variable:?";

const RANKS_PER_MODULE = 2 ** 26;

export class Signature {
  /** Changes whenever a rule comes into force, which may let a stuck term reduce. */
  epoch = 0;
  readonly copy: Copy;
  private readonly terms: Terms;
  private readonly lookup: Lookup;
  private readonly home: Module;
  private readonly modules = new Map<ModuleUri, Module>();
  private readonly entries: (SymbolEntry | undefined)[] = [];
  private readonly reversesGroups: boolean;
  private ranks = 0;
  private fresh = 0;

  /** Starts with nothing in force. `theory` is the module under check: `advance` brings its declarations in. */
  constructor(terms: Terms, theory: Theory, lookup: Lookup, strategy: Strategy) {
    this.reversesGroups = strategy.reversesForeignGroups;
    this.terms = terms;
    this.lookup = lookup;
    this.home = this.open(theory);
    this.home.rank = RANKS_PER_MODULE;
    this.copy = this.home.copy;
  }

  /** Puts the home module's declarations before `position` in force, unchecked. */
  advance(position: number): void {
    const home = this.home;
    for (; home.declared < position; home.declared++) this.enact(home, home.theory.declarations[home.declared]!);
  }

  isDeclared(name: string): boolean {
    return this.position(this.home, name) !== undefined;
  }

  entry(symbol: Term): SymbolEntry {
    const number = this.terms.symbolNumber(symbol);
    return (number < this.entries.length ? this.entries[number] : undefined) ?? this.load(symbol);
  }

  /** A new static symbol: a sort, or a variable of a rule while the rule is typed. */
  assume(symbol: Term): SymbolEntry {
    const constant: Constant = { kind: "constant", name: "", type: NONE, definiens: NONE, opaque: false, attributes: [] };
    return this.enter(symbol, new SymbolEntry(constant, (term) => term, 0, false));
  }

  freshSymbol(name: string): Term {
    return this.terms.symbol(`${RULE_VARIABLES}${this.fresh++}`, name);
  }

  /** Puts a module and those that it includes in force. */
  include(uri: ModuleUri): void {
    if (this.modules.has(uri)) return;
    const module = this.open(this.lookup(uri));
    for (const declaration of module.theory.declarations) if (declaration.kind === "include") this.include(declaration.theory);
    module.rank = ++this.ranks;
    module.declared = module.theory.declarations.length;
    // The groups of rules for other modules' symbols are held back, if the strategy wants them last first.
    const { terms, declarations } = module.theory;
    const foreign: Rule[][] = [];
    for (const declaration of declarations) {
      const rule = declaration.kind === "rule" && this.reversesGroups ? declaration : undefined;
      if (rule === undefined || terms.symbolName(terms.head(rule.left)).module === uri) this.enact(module, declaration);
      else if (rule.joined && foreign.length > 0 && terms.head(foreign.at(-1)![0]!.left) === terms.head(rule.left))
        foreign.at(-1)!.push(rule);
      else foreign.push([rule]);
    }
    for (const rule of foreign.reverse().flat()) this.enact(module, { ...rule, joined: false });
  }

  private open(theory: Theory): Module {
    const module = { theory, copy: copier(theory.terms, this.terms), declared: 0, rank: 0, group: NONE };
    this.modules.set(theory.uri, module);
    return module;
  }

  private enact(module: Module, declaration: Declaration): void {
    if (declaration.kind === "include") this.include(declaration.theory);
    if (declaration.kind === "gap") module.group = NONE;
    if (declaration.kind !== "rule") return;
    const head = module.copy(module.theory.terms.head(declaration.left));
    if (!declaration.joined || module.group === NONE) module.group = head;
    const { group } = module;
    // All rules of a group are filed under the first one's head. One with another head is an error only once that head is reduced.
    this.entry(group).uncompiled.push(() => {
      if (head !== group) throw new Rejection({ kind: "mixed-group", term: group });
      return copyRule(declaration, module.copy);
    });
    this.epoch++;
  }

  private position(module: Module, name: string): number | undefined {
    const position = constantPositions(module.theory).get(name);
    const found =
      position !== undefined && position < module.declared && module.theory.declarations[position]!.kind === "constant";
    return found ? position : undefined;
  }

  private load(symbol: Term): SymbolEntry {
    const { module: uri, name } = this.terms.symbolName(symbol);
    const module = this.modules.get(uri);
    const position = module && this.position(module, name);
    if (module === undefined || position === undefined) throw new Rejection({ kind: "undeclared", term: symbol });
    const constant = module.theory.declarations[position] as Constant;
    return this.enter(
      symbol,
      new SymbolEntry(constant, module.copy, module.rank * RANKS_PER_MODULE + position, module !== this.home),
    );
  }

  private enter(symbol: Term, entry: SymbolEntry): SymbolEntry {
    const number = this.terms.symbolNumber(symbol);
    while (this.entries.length <= number) this.entries.push(undefined);
    this.entries[number] = entry;
    return entry;
  }
}

export function copyRule(rule: Rule, copy: Copy): Rule {
  const variables = rule.variables.map(({ name, type }) => ({ name, type: copy(type) }));
  return { ...rule, variables, left: copy(rule.left), right: copy(rule.right) };
}
