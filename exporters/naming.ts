/** Injective naming, solved once for all exporters. An exporter says how it would spell a name; clashes are settled here. */
import { isCompound, readableName, symbolUri } from "../graph/names.ts";
import { attributeOf, type Constant, constantPositions, GENERATED, type Lookup, ORIGIN, type Theory } from "../graph/theory.ts";
import type { ModuleUri, SymbolName } from "../graph/uri.ts";
import type { Output } from "./exporter.ts";

export interface NameRules {
  /** A legal identifier for a name and a suffix, which may be empty. */
  spell(name: string, suffix: string): string;
  /** No two exact names are spelt alike. They keep their spelling, and any other name that clashes gets a number. */
  isExact(name: string): boolean;
}

/** The identifier of each name, in the order given. A name that is given again gets a number. */
export function assignNames(names: readonly string[], rules: NameRules): string[] {
  const first = new Map(names.map((name, index) => [name, index] as const).reverse());
  const exact = names.map((name, index) =>
    first.get(name) === index && rules.isExact(name) ? rules.spell(name, "") : undefined,
  );
  const taken = new Set(exact);
  const suffixes = new Map<string, number>();
  return names.map((name, index) => {
    if (exact[index] !== undefined) return exact[index];
    const preferred = rules.spell(name, "");
    let identifier = preferred;
    let number = suffixes.get(preferred) ?? 1;
    while (taken.has(identifier)) identifier = rules.spell(name, `_${++number}`);
    suffixes.set(preferred, number);
    taken.add(identifier);
    return identifier;
  });
}

/** The identifiers of the symbols that one theory mentions. Another theory is loaded only for a name that is not exact. */
export class Naming {
  private readonly rules: NameRules;
  private readonly lookup: Lookup;
  private readonly tables = new Map<ModuleUri, Map<string, string>>();
  private readonly own: ReadonlySet<string>;

  constructor(theory: Theory, lookup: Lookup, rules: NameRules) {
    this.rules = {
      spell: (name, suffix) => rules.spell(readableName(name), suffix),
      isExact: (name) => !isCompound(name) && rules.isExact(name),
    };
    this.lookup = lookup;
    this.own = new Set(this.tabulate(theory).values());
  }

  identifier({ module, name }: SymbolName): string {
    const table = this.tables.get(module);
    if (table === undefined && this.rules.isExact(name)) return this.rules.spell(name, "");
    return (table ?? this.tabulate(this.lookup(module))).get(name)!;
  }

  /** Whether the theory declares a symbol with this identifier. */
  isTaken(identifier: string): boolean {
    return this.own.has(identifier);
  }

  private tabulate(theory: Theory): Map<string, string> {
    const names = [...constantPositions(theory).keys()];
    const table = new Map(assignNames(names, this.rules).map((identifier, index) => [names[index]!, identifier]));
    this.tables.set(theory.uri, table);
    return table;
  }
}

/** Adds a theory's rows to `names.tsv`: the source URI of each constant, and its name in the target. */
export function writeNames(theory: Theory, output: Output, targetName: (name: string) => string): void {
  for (const [name, position] of constantPositions(theory))
    writeName(theory, theory.uri, theory.declarations[position] as Constant, output, targetName(name));
}

/** The row of one constant of a unit, which is declared in `home`. */
export function writeName({ terms }: Theory, home: ModuleUri, constant: Constant, output: Output, target: string): void {
  if (attributeOf(constant, GENERATED) !== undefined) return;
  const origin = attributeOf(constant, ORIGIN);
  output
    .file("names.tsv")
    .text(`${origin === undefined ? symbolUri(home, constant.name) : terms.literalValue(origin)}\t${target}\n`);
}

const LONGEST_FILE_NAME = 50;

/** A name cut down to what every file system, shell and makefile takes as it is. */
export function fileName(name: string): string {
  const safe = name.replace(/[^\p{L}\p{N}_-]|^-/gu, "_") || "_";
  return Buffer.byteLength(safe) <= LONGEST_FILE_NAME * 4 ? safe : [...safe].slice(0, LONGEST_FILE_NAME).join("");
}
