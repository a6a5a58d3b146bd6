/**
 * Evaluates the packages of a library. Each block binds the external symbols and the assumptions of its article to what its imports export,
 * under the interpretations of all the blocks around it. Two uses of an article that come to the same are one instance.
 */
import { reachable } from "../../graph/order.ts";
import { compareText, type ModuleUri, moduleNameOf, moduleUri, namespaceOf, type SymbolName } from "../../graph/uri.ts";
import { viewName } from "../../logics/hol/packages.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import { type LinkedShares, type Linking, linkedShares } from "../stage.ts";
import { countOf, identityOf, type Part, warnOfLeftovers } from "./leftovers.ts";
import { PRIMITIVES } from "./shapes.ts";
import type { ArticleSurvey, PackageSurvey, Statement } from "./survey.ts";

/** One use of an article. Its declarations go by their names in the article. */
export interface Instance {
  readonly source: ModuleUri;
  readonly uri: ModuleUri;
  /** The external symbols and the assumptions that are bound, each with what it is bound to. */
  readonly bound: readonly (readonly [string, SymbolName])[];
  /** The new keys of the other symbols. */
  readonly renamed: readonly (readonly [string, string])[];
  /** The primitives that an interpretation renames here, or that an import has a symbol of its own for. */
  readonly displaced: readonly string[];
  readonly warnings: (readonly [name: string, message: string])[];
  /** What `check` is to print for the packages whose last article this is. */
  readonly answers: (readonly [about: ModuleUri, text: string])[];
  /** Whether a package that no other contains exports its theorems. */
  isPublic: boolean;
}

/** An instance as the blocks that import it see it. Symbols go by their keys, and theorems by their statements. */
interface Exports {
  readonly instance: Instance;
  readonly symbols: ReadonlyMap<string, SymbolName>;
  readonly theorems: ReadonlyMap<string, SymbolName>;
  readonly part: Part;
}

type Renaming = (key: string) => string;
type Surveys = ReadonlyMap<ModuleUri, ArticleSurvey | PackageSurvey>;

/** Where a module is evaluated. */
interface Setting {
  /** What its externals may be bound to, the nearest first. */
  readonly scope: readonly Exports[];
  readonly rename: Renaming;
  /** The packages that it lies in. */
  readonly around: ReadonlySet<ModuleUri>;
  /** Collects the uses of articles in the outermost of these. */
  readonly uses: Set<Exports>;
}

const same: Renaming = (key) => key;

export function link(surveys: Surveys): Map<ModuleUri, Instance> {
  const linker = new Linker(surveys);
  const all = [...surveys.keys()].sort(compareText);
  linker.learnNames(all);
  linker.link(all);
  return linker.instances;
}

/**
 * For a linked run. The modules of each of its packages are evaluated before those of the next, so a later one changes no instance.
 * A further instance of an earlier article goes with the package that has made it.
 */
export function linkInTurn(surveys: Surveys, { packages, homes }: Linking): LinkedShares {
  const linker = new Linker(surveys);
  const turns = new Map(packages.map(({ name }) => [name, [] as ModuleUri[]]));
  for (const uri of [...surveys.keys()].sort(compareText)) turns.get(homes.get(uri)!)!.push(uri);
  linker.learnNames([...turns.values()].flat());
  const further = new Map<ModuleUri, string>();
  for (const [name, own] of turns) {
    linker.link(own, (uri) => (homes.get(uri) ?? further.get(uri) ?? name) === name);
    for (const uri of linker.instances.keys()) if (!homes.has(uri) && !further.has(uri)) further.set(uri, name);
  }
  return linkedShares(linker.instances, further);
}

class Linker {
  readonly instances = new Map<ModuleUri, Instance>();
  private readonly surveys: Surveys;
  private readonly byBindings = new Map<string, Exports>();
  /** What each package exports where it is first used as it is; and the first package that uses it so. */
  private readonly plain = new Map<ModuleUri, readonly Exports[]>();
  private readonly containers = new Map<ModuleUri, ModuleUri>();
  private readonly named = new Map<string, ModuleUri>();
  private readonly started = new Set<ModuleUri>();

  constructor(surveys: Surveys) {
    this.surveys = surveys;
  }

  /** Of several packages with one name, the first counts. */
  learnNames(modules: readonly ModuleUri[]): void {
    for (const uri of modules) {
      const survey = this.surveys.get(uri)!;
      if ("blocks" in survey && survey.name !== undefined && !this.named.has(survey.name)) this.named.set(survey.name, uri);
    }
  }

  /** Evaluates some modules. It makes public only the instances for whose URIs `isOwn` holds. */
  link(modules: readonly ModuleUri[], isOwn: (uri: ModuleUri) => boolean = () => true): void {
    const surveys = new Map(modules.map((uri) => [uri, this.surveys.get(uri)!]));
    const used = new Set<ModuleUri>();
    for (const [uri, survey] of surveys) {
      if (!("blocks" in survey)) continue;
      for (const block of survey.blocks) {
        if (block.content === undefined) continue;
        used.add(block.content);
        if (this.renamingOf(survey, block).size === 0 && !this.containers.has(block.content))
          this.containers.set(block.content, uri);
      }
    }
    for (const uri of surveys.keys()) {
      if (!used.has(uri)) for (const { instance } of this.alone(uri)) instance.isPublic ||= isOwn(instance.uri);
    }
    // What is left lies in a package that could not be read in full.
    for (const [uri, survey] of surveys)
      if ("theorems" in survey && !this.instances.has(uri)) this.article(uri, survey, [], same).instance.isPublic = true;
  }

  /** A module as it is, over the packages that it requires. A package within another is taken as it is there. */
  private alone(uri: ModuleUri): readonly Exports[] {
    if (!this.started.has(uri)) {
      this.started.add(uri);
      const container = this.containers.get(uri);
      if (container !== undefined) this.alone(container);
      if (!this.plain.has(uri)) {
        const required = this.requirementsOf(uri).flatMap((name) => this.named.get(name) ?? []);
        const scope = required.flatMap((each) => this.alone(each));
        const uses = new Set<Exports>();
        const exports = this.evaluate(uri, { scope, rename: same, around: new Set(), uses });
        this.account(uri, [...uses], exports);
      }
    }
    return this.plain.get(uri) ?? [];
  }

  private requirementsOf(uri: ModuleUri): readonly string[] {
    const survey = this.surveys.get(uri)!;
    return "blocks" in survey ? survey.requires : [];
  }

  /** Says what a package leaves open. An article alone is expected to leave things open. */
  private account(uri: ModuleUri, uses: readonly Exports[], exports: readonly Exports[]): void {
    const survey = this.surveys.get(uri)!;
    if (!("blocks" in survey) || survey.name === undefined) return;
    const further = (name: string): readonly string[] => (this.named.has(name) ? this.requirementsOf(this.named.get(name)!) : []);
    const absent = [...reachable(survey.requires, further).keys()].filter((name) => !this.named.has(name));
    const parts = uses.map(({ part }) => part);
    warnOfLeftovers(survey.name, parts, absent);
    const assumptions = countOf(parts.flatMap((part) => part.assumptions));
    const theorems = new Set(exports.flatMap((each) => [...each.theorems.keys()])).size;
    uses.at(-1)?.instance.answers.push([uri, `${moduleNameOf(uri)}: assumptions ${assumptions}, theorems ${theorems}`]);
  }

  private evaluate(uri: ModuleUri, setting: Setting): readonly Exports[] {
    const survey = this.surveys.get(uri);
    if (survey === undefined || setting.around.has(uri)) return [];
    let exports: readonly Exports[];
    if ("blocks" in survey) exports = this.blocks(survey, { ...setting, around: new Set(setting.around).add(uri) });
    else {
      const use = this.article(uri, survey, setting.scope, setting.rename);
      setting.uses.add(use);
      exports = [use];
    }
    if (setting.rename === same && !this.plain.has(uri)) this.plain.set(uri, exports);
    return exports;
  }

  /** What the block `main` exports. */
  private blocks(survey: PackageSurvey, outer: Setting): readonly Exports[] {
    const results = new Map<string, readonly Exports[]>();
    for (const block of survey.blocks) {
      const imported = [...new Set(block.imports.flatMap((name) => results.get(name)!))];
      const own = this.renamingOf(survey, block);
      const rename: Renaming = own.size === 0 ? outer.rename : (key) => outer.rename(own.get(key) ?? key);
      const scope = [...new Set([...imported, ...outer.scope])];
      results.set(block.name, block.content === undefined ? imported : this.evaluate(block.content, { ...outer, scope, rename }));
    }
    return results.get("main") ?? [];
  }

  private renamingOf({ views }: PackageSurvey, { name, interpretation }: PackageSurvey["blocks"][number]): Map<string, string> {
    const file = this.surveys.get(interpretation ?? "");
    return new Map([
      ...((file !== undefined && "views" in file && file.views[viewName("")]) || []),
      ...(views[viewName(name)] ?? []),
    ]);
  }

  private article(source: ModuleUri, survey: ArticleSurvey, scope: readonly Exports[], rename: Renaming): Exports {
    const binding = bind(survey, scope, rename);
    const { bound, renamed, displaced } = binding;
    const identity = JSON.stringify([source, bound, renamed, displaced]);
    if (!this.byBindings.has(identity)) {
      const uri = this.freshUri(source);
      const instance = { source, uri, bound, renamed, displaced, warnings: [], answers: [], isPublic: false };
      this.instances.set(uri, instance);
      this.byBindings.set(identity, exportsOf(survey, binding, instance));
    }
    return this.byBindings.get(identity)!;
  }

  /** The first instance of an article has its URI, and the others are numbered. */
  private freshUri(source: ModuleUri): ModuleUri {
    let uri = source;
    for (let number = 2; this.instances.has(uri) || (uri !== source && this.surveys.has(uri)); number++)
      uri = moduleUri(namespaceOf(source), `${moduleNameOf(source)}-${number}`);
    return uri;
  }
}

/** What a scope and a renaming make of an article. */
interface Binding extends Pick<Instance, "bound" | "renamed" | "displaced"> {
  /** For each of the article's symbols, its key after the renaming, and the symbol that it stands for if that is not its own. */
  readonly keys: readonly string[];
  readonly targets: readonly (SymbolName | undefined)[];
}

/** A statement as a key of `Exports.theorems`. The symbols that are not bound are those of `home`. */
function statementKey(survey: ArticleSurvey, targets: Binding["targets"], statement: Statement, home: ModuleUri): string {
  const symbols = statement.symbols.map((at) => targets[at] ?? { module: home, name: survey.symbols[at]!.name });
  return JSON.stringify([statement.shape, symbols]);
}

function bind(survey: ArticleSurvey, scope: readonly Exports[], rename: Renaming): Binding {
  const sought = (table: "symbols" | "theorems", key: string): SymbolName | undefined =>
    scope.find((each) => each[table].has(key))?.[table].get(key);
  const keys = survey.symbols.map(({ key }) => rename(key));
  const targets: (SymbolName | undefined)[] = [];
  const bound: [string, SymbolName][] = [];
  const renamed: [string, string][] = [];
  const displaced: string[] = [];
  for (const [at, { name, key: original, origin }] of survey.symbols.entries()) {
    const key = keys[at]!;
    const target = origin === "defined" ? undefined : (sought("symbols", key) ?? PRIMITIVES.get(key));
    targets.push(origin === "primitive" ? PRIMITIVES.get(original) : target);
    if (origin === "primitive") {
      if (key !== original || target?.module !== HOL) displaced.push(name);
    } else if (target !== undefined) bound.push([name, target]);
    else if (key !== original) renamed.push([name, key]);
  }
  for (const assumption of survey.assumptions) {
    const theorem = sought("theorems", statementKey(survey, targets, assumption, ""));
    if (theorem !== undefined) bound.push([assumption.name, theorem]);
  }
  return { keys, targets, bound, renamed, displaced };
}

function exportsOf(survey: ArticleSurvey, { keys, targets }: Binding, instance: Instance): Exports {
  const { uri } = instance;
  const exported = new Set(survey.theorems.flatMap(({ symbols }) => symbols));
  const bound = new Set(instance.bound.map(([name]) => name));
  const keysOf = ({ symbols }: Statement): string[] => symbols.map((at) => keys[at]!);
  const warned = new Set<string>();
  const part: Part = {
    assumptions: survey.assumptions
      .filter(({ name }) => !bound.has(name))
      .map((each) => ({ name: each.name, identity: identityOf(each.shape, keysOf(each)) })),
    symbols: survey.symbols.flatMap(({ name, origin }, at) =>
      origin === "external" && !bound.has(name) ? [{ name, identity: keys[at]! }] : [],
    ),
    defines: keys.filter((_, at) => survey.symbols[at]!.origin === "defined"),
    // Several packages may have this instance, and one warning about a declaration is enough.
    warn(name, message) {
      if (!warned.has(name)) instance.warnings.push([name, message]);
      warned.add(name);
    },
  };
  return {
    instance,
    part,
    symbols: new Map([...exported].map((at) => [keys[at]!, targets[at] ?? { module: uri, name: survey.symbols[at]!.name }])),
    theorems: new Map(
      survey.theorems.map((each) => [statementKey(survey, targets, each, uri), { module: uri, name: each.name }]),
    ),
  };
}
