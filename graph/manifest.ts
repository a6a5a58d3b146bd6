/**
 * What importers, stages, exporters and logics have in common. Each has a manifest: the little that must be known of it before a
 * run turns out to use it. Every command loads every manifest, so a manifest imports the code that does the work only in `load`.
 */

export interface Manifest<Whole> {
  readonly name: string;
  readonly description: string;
  /** Imports the whole object, which has the manifest's fields too. */
  load(): Promise<Whole>;
}

/** The values of options, by their names. `OwnOptions.valuesIn` gives them their types. */
export interface Settings {
  readonly [name: string]: unknown;
}

/** The type of the default is the type of the option: a switch, a whole number, or one of some words. */
export interface OptionDeclaration<Value = boolean | number | string> {
  /** As `--help` shows it: `--coc`, `--sr-check <n>`, or `--no-shortcut` for a switch that is on by default. */
  readonly flag: string;
  /** What the flag does. `--help` adds the default. */
  readonly help: string;
  /** What the key of `proofmill.yaml` means, for the JSON Schema. */
  readonly description: string;
  /** The words to choose from. */
  readonly values?: readonly (Value & string)[];
  readonly default: Value;
}

/** The name is the option's field in the API, and its key in `proofmill.yaml`. */
export interface NamedOption extends OptionDeclaration {
  readonly name: string;
}

/** The options of one importer, stage or logic. `Options` is the interface that the API shows for them. */
export interface OwnOptions<Options = unknown> {
  readonly declarations: readonly NamedOption[];
  /** Picks the values of these options from among others, and fills in the defaults. */
  valuesIn(given: object): Required<Options>;
}

export function declareOptions<Options>(
  table: { readonly [Name in keyof Options]-?: OptionDeclaration<NonNullable<Options[Name]>> },
): OwnOptions<Options> {
  const entries = Object.entries(table as Record<string, OptionDeclaration>);
  const declarations = entries.map(([name, declaration]) => ({ name, ...declaration }));
  return { declarations, valuesIn: (given) => settingsOf(declarations, given) as Required<Options> };
}

/** A value for each of the options: the one that is given, or else its default. */
export function settingsOf(options: readonly NamedOption[], given: object): Settings {
  return Object.fromEntries(options.map((option) => [option.name, (given as Settings)[option.name] ?? option.default]));
}
