/**
 * Evaluates the packages of a library. Each block binds the external symbols and the assumptions of its article to what its imports export,
 * under the interpretations of all the blocks around it. Two uses of an article that come to the same are one instance.
 */
import { compareText, type ModuleUri, moduleNameOf, moduleUri, namespaceOf, type SymbolName } from "../../graph/uri.ts";
import { symbolKey, viewName } from "../../logics/hol/packages.ts";
import { HOL, PRIMITIVE_CONSTANTS, PRIMITIVE_TYPES } from "../../logics/hol/syntax.ts";
import type { ArticleSurvey, PackageSurvey, Statement } from "./survey.ts";

export interface Instance {
  readonly source: ModuleUri;
  readonly uri: ModuleUri;
  /** By their names in the article: the symbols and assumptions that are bound, and the new keys of the other symbols. */
  readonly bound: readonly (readonly [string, SymbolName])[];
  readonly renamed: readonly (readonly [string, string])[];
  /** Whether a package that no other contains exports its theorems. */
  isPublic: boolean;
}

interface Exports {
  readonly instance: Instance;
  readonly symbols: ReadonlyMap<string, SymbolName>;
  readonly theorems: ReadonlyMap<string, SymbolName>;
}

type Renaming = (key: string) => string;
type Surveys = ReadonlyMap<ModuleUri, ArticleSurvey | PackageSurvey>;

const PRIMITIVES = new Map([
  ...Object.keys(PRIMITIVE_TYPES).map((name) => [symbolKey("type", name), { module: HOL, name }] as const),
  ...PRIMITIVE_CONSTANTS.map((name) => [symbolKey("constant", name), { module: HOL, name }] as const),
]);
const same: Renaming = (key) => key;

export function link(surveys: Surveys): Map<ModuleUri, Instance> {
  return new Linker(surveys).link();
}

class Linker {
  private readonly surveys: Surveys;
  private readonly instances = new Map<ModuleUri, Instance>();
  private readonly byBindings = new Map<string, Exports>();
  /** What each package exports where it is first used as it is; and the first package that uses it so. */
  private readonly plain = new Map<ModuleUri, readonly Exports[]>();
  private readonly containers = new Map<ModuleUri, ModuleUri>();
  private readonly named = new Map<string, ModuleUri>();
  private readonly started = new Set<ModuleUri>();

  constructor(surveys: Surveys) {
    this.surveys = new Map([...surveys].sort(([left], [right]) => compareText(left, right)));
  }

  link(): Map<ModuleUri, Instance> {
    const used = new Set<ModuleUri>();
    for (const [uri, survey] of this.surveys) {
      if (!("blocks" in survey)) continue;
      if (survey.name !== undefined && !this.named.has(survey.name)) this.named.set(survey.name, uri);
      for (const block of survey.blocks) {
        if (block.content === undefined) continue;
        used.add(block.content);
        if (this.renamingOf(survey, block).size === 0 && !this.containers.has(block.content))
          this.containers.set(block.content, uri);
      }
    }
    for (const uri of this.surveys.keys())
      for (const { instance } of used.has(uri) ? [] : this.alone(uri)) instance.isPublic = true;
    // What is left lies in a package that could not be read in full.
    for (const [uri, survey] of this.surveys)
      if ("theorems" in survey && !this.instances.has(uri)) this.article(uri, survey, [], same).instance.isPublic = true;
    return this.instances;
  }

  /** A module as it is, over the packages that it requires. A package within another is taken as it is there. */
  private alone(uri: ModuleUri): readonly Exports[] {
    const [survey, container] = [this.surveys.get(uri)!, this.containers.get(uri)];
    if (!this.started.has(uri)) {
      this.started.add(uri);
      if (container !== undefined) this.alone(container);
      const required = (): Exports[] =>
        ("blocks" in survey ? survey.requires : []).flatMap((name) =>
          this.named.has(name) ? this.alone(this.named.get(name)!) : [],
        );
      if (!this.plain.has(uri)) this.evaluate(uri, required(), same, new Set());
    }
    return this.plain.get(uri) ?? [];
  }

  private evaluate(
    uri: ModuleUri,
    outer: readonly Exports[],
    rename: Renaming,
    around: ReadonlySet<ModuleUri>,
  ): readonly Exports[] {
    const survey = this.surveys.get(uri);
    if (survey === undefined || around.has(uri)) return [];
    const results = new Map<string, readonly Exports[]>();
    if ("theorems" in survey) results.set("main", [this.article(uri, survey, outer, rename)]);
    for (const block of "blocks" in survey ? survey.blocks : []) {
      const imported = [...new Set(block.imports.flatMap((name) => results.get(name)!))];
      const own = this.renamingOf(survey as PackageSurvey, block);
      const inner: Renaming = own.size === 0 ? rename : (key) => rename(own.get(key) ?? key);
      const scope = [...new Set([...imported, ...outer])];
      results.set(
        block.name,
        block.content === undefined ? imported : this.evaluate(block.content, scope, inner, new Set(around).add(uri)),
      );
    }
    const exports = results.get("main") ?? [];
    if (rename === same && !this.plain.has(uri)) this.plain.set(uri, exports);
    return exports;
  }

  private renamingOf({ views }: PackageSurvey, { name, interpretation }: PackageSurvey["blocks"][number]): Map<string, string> {
    const file = this.surveys.get(interpretation ?? "");
    return new Map([
      ...((file !== undefined && "views" in file && file.views[viewName("")]) || []),
      ...(views[viewName(name)] ?? []),
    ]);
  }

  private article(source: ModuleUri, survey: ArticleSurvey, scope: readonly Exports[], rename: Renaming): Exports {
    const sought = (table: "symbols" | "theorems", key: string): SymbolName | undefined =>
      scope.find((each) => each[table].has(key))?.[table].get(key);
    const keys = survey.symbols.map(({ key }) => rename(key));
    const targets = survey.symbols.map(({ isExternal }, at) =>
      isExternal ? (sought("symbols", keys[at]!) ?? PRIMITIVES.get(keys[at]!)) : undefined,
    );
    const keyOf = ({ shape, symbols }: Statement, home: ModuleUri): string =>
      JSON.stringify([shape, symbols.map((at) => targets[at] ?? { module: home, name: survey.symbols[at]!.name })]);
    const bound = [
      ...survey.symbols.map(({ name }, at) => [name, targets[at]] as const),
      ...survey.assumptions.map((each) => [each.name, sought("theorems", keyOf(each, ""))] as const),
    ].flatMap(([name, target]) => (target === undefined ? [] : [[name, target] as const]));
    const renamed = survey.symbols.flatMap(({ name, key }, at) =>
      key === keys[at] || targets[at] !== undefined ? [] : [[name, keys[at]!] as const],
    );
    const bindings = JSON.stringify([source, bound, renamed]);
    if (!this.byBindings.has(bindings)) {
      let uri = source;
      for (let number = 2; this.instances.has(uri) || (uri !== source && this.surveys.has(uri)); number++)
        uri = moduleUri(namespaceOf(source), `${moduleNameOf(source)}-${number}`);
      const instance = { source, uri, bound, renamed, isPublic: false };
      this.instances.set(uri, instance);
      const exported = new Set(survey.theorems.flatMap(({ symbols }) => symbols));
      this.byBindings.set(bindings, {
        instance,
        symbols: new Map([...exported].map((at) => [keys[at]!, targets[at] ?? { module: uri, name: survey.symbols[at]!.name }])),
        theorems: new Map(survey.theorems.map((each) => [keyOf(each, uri), { module: uri, name: each.name }])),
      });
    }
    return this.byBindings.get(bindings)!;
  }
}
