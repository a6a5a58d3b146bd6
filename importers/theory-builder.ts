/** Collects what an importer reads into a theory, with the places and the faults that go with it. */
import { type Finding, InputError, type Place } from "../graph/problem.ts";
import { type Term, Terms } from "../graph/terms.ts";
import type { Declaration, Gap } from "../graph/theory.ts";
import { type ModuleUri, moduleUri } from "../graph/uri.ts";
import type { Imported, ImportOptions } from "./importer.ts";

export class TheoryBuilder {
  readonly uri: ModuleUri;
  readonly terms = new Terms();
  /** While set, parsers note here where the subterms of the command at hand stand. */
  sites: Map<Term, Place> | undefined;
  private readonly declarations: Declaration[] = [];
  private readonly places: Place[] = [];
  private readonly findings: Finding[] = [];
  private readonly mentions = new Map<Term, Place>();
  private readonly wantedSites: Map<number, ReadonlyMap<Term, Place>>;
  private readonly included = new Set<ModuleUri>();

  constructor(moduleName: string, options: ImportOptions) {
    this.uri = moduleUri("", moduleName);
    this.wantedSites = new Map(options.locate?.map((position) => [position, new Map()]));
  }

  startCommand(): void {
    if (this.wantedSites.size > 0) this.sites = new Map();
  }

  add(declaration: Declaration, place: Place): void {
    if (this.wantedSites.has(this.declarations.length)) this.wantedSites.set(this.declarations.length, this.sites!);
    this.declarations.push(declaration);
    this.places.push(place);
  }

  /** Puts a gap where a command starting at `place` could not be read. An error that is not the input's is thrown on. */
  fail(error: unknown, gap: Omit<Gap, "kind">, place: Place): void {
    if (!(error instanceof InputError)) throw error;
    this.findings.push({
      declaration: this.declarations.length,
      severity: "error",
      message: error.message,
      place: error.place ?? place,
    });
    this.add({ kind: "gap", ...gap }, place);
  }

  includes(module: ModuleUri): boolean {
    return module === this.uri || this.included.has(module);
  }

  include(module: ModuleUri, place: Place, opened = false): void {
    if (module === this.uri || (this.included.has(module) && !opened)) return;
    this.included.add(module);
    this.add({ kind: "include", theory: module, opened }, place);
  }

  symbol(module: ModuleUri, name: string, place: Place): Term {
    const symbol = this.terms.symbol(module, name);
    if (!this.mentions.has(symbol)) this.mentions.set(symbol, place);
    return symbol;
  }

  finish(meta: ModuleUri): Imported {
    const { uri, terms, declarations, places, mentions, findings, wantedSites } = this;
    return {
      theory: { uri, meta, terms, declarations },
      sourceMap: { declarations: places, mentions },
      findings,
      sites: wantedSites,
    };
  }
}
