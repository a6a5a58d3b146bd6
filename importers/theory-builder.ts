/** Collects what an importer reads into a theory, with the places and the faults that go with it. */
import { theoryStep } from "../graph/names.ts";
import { type Finding, InputError, type Place } from "../graph/problem.ts";
import { NONE, type Term, Terms } from "../graph/terms.ts";
import { type Container, type Declaration, type Gap, UNREADABLE } from "../graph/theory.ts";
import { isFoundation, type ModuleUri, outermostModule } from "../graph/uri.ts";
import type { Imported, ImportOptions } from "./importer.ts";

/** Ends a container, with its header or with the reason why that cannot be read. */
export type Close = (header: Omit<Container, "kind" | "extent"> | InputError) => void;

export class TheoryBuilder {
  readonly uri: ModuleUri;
  readonly terms = new Terms();
  /** The units that come before all declarations, each with the place of its first mention. */
  readonly required = new Map<ModuleUri, Place>();
  /** While set, parsers note here where the subterms of the command at hand stand. */
  sites: Map<Term, Place> | undefined;
  private readonly declarations: Declaration[] = [];
  private readonly places: Place[] = [];
  private readonly findings: Finding[] = [];
  private readonly mentions = new Map<Term, Place>();
  private readonly marks = new Map<number, readonly string[]>();
  private readonly wantedSites: Map<number, ReadonlyMap<Term, Place>>;
  private readonly included = new Set<ModuleUri>();

  constructor(uri: ModuleUri, options: Pick<ImportOptions, "locate">) {
    this.uri = uri;
    this.wantedSites = new Map(options.locate?.map((position) => [position, new Map()]));
  }

  startCommand(): void {
    if (this.wantedSites.size > 0) this.sites = new Map();
  }

  /** The position of the declaration that is added next. */
  get position(): number {
    return this.declarations.length;
  }

  /** Changes a declaration that has been added. */
  replace(position: number, declaration: Declaration): void {
    this.declarations[position] = declaration;
  }

  /** `marks` are for the linker: see graph/link-marks.ts. */
  add(declaration: Declaration, place: Place, marks: readonly string[] = []): void {
    if (marks.length > 0) this.marks.set(this.declarations.length, marks);
    if (this.wantedSites.has(this.declarations.length)) this.wantedSites.set(this.declarations.length, this.sites!);
    this.declarations.push(declaration);
    this.places.push(place);
  }

  /** Starts a container. What is added until it is closed lies in it. */
  open(kind: Container["kind"], name: string, place: Place): Close {
    const position = this.declarations.length;
    const attributes = [{ key: UNREADABLE, value: NONE }];
    const unread: Container = { kind, name, from: NONE, to: NONE, definiens: NONE, attributes, extent: 0 };
    this.add(unread, place);
    return (header) => {
      const extent = this.declarations.length - position - 1;
      const faulty = header instanceof InputError;
      this.declarations[position] = { ...unread, ...(faulty ? {} : header), extent };
      if (faulty)
        this.findings.push({ declaration: position, severity: "error", message: header.message, place: header.place ?? place });
    };
  }

  /** Says something of the declaration that is added next, or of an earlier one. */
  note(finding: Omit<Finding, "declaration">, declaration = this.declarations.length): void {
    this.findings.push({ ...finding, declaration });
  }

  /** Puts a gap where a command starting at `place` could not be read. An error that is not the input's is thrown on. */
  fail(error: unknown, gap: Omit<Gap, "kind">, place: Place, marks: readonly string[] = []): void {
    if (!(error instanceof InputError)) throw error;
    this.note({ severity: "error", message: error.message, place: error.place ?? place });
    this.add({ kind: "gap", ...gap }, place, marks);
  }

  includes(module: ModuleUri): boolean {
    return module === this.uri || this.included.has(module);
  }

  /** Includes a module from here on. */
  include(module: ModuleUri, place: Place, opened = false, marks: readonly string[] = []): void {
    if (module === this.uri || (this.included.has(module) && !opened)) return;
    this.included.add(module);
    this.add({ kind: "include", theory: module, opened }, place, marks);
  }

  /** Includes a module in the theory that is open, as a modular logic has it. */
  includeAsStructure(module: ModuleUri, place: Place): void {
    const name = theoryStep(module);
    this.add(
      { kind: "structure", name, from: this.symbol(module, "", place), to: NONE, definiens: NONE, attributes: [], extent: 0 },
      place,
    );
  }

  /** Includes the unit of a module before all declarations. */
  require(module: ModuleUri, place: Place): void {
    const unit = outermostModule(module);
    if (unit !== this.uri && !isFoundation(unit) && !this.required.has(unit)) this.required.set(unit, place);
  }

  symbol(module: ModuleUri, name: string, place: Place): Term {
    const symbol = this.terms.symbol(module, name);
    if (!this.mentions.has(symbol)) this.mentions.set(symbol, place);
    return symbol;
  }

  placeOf(symbol: Term): Place | undefined {
    return this.mentions.get(symbol);
  }

  finish(meta: ModuleUri): Imported {
    const { uri, terms, declarations, places, mentions, findings, wantedSites, required } = this;
    const includes = [...required.keys()].map((theory): Declaration => ({ kind: "include", theory, opened: false }));
    const marks = new Map([...this.marks].map(([position, given]) => [position + required.size, given]));
    return {
      theory: { uri, meta, terms, declarations: [...includes, ...declarations] },
      sourceMap: { declarations: [...required.values(), ...places], mentions, marks },
      findings: findings.map((finding) => ({ ...finding, declaration: finding.declaration + required.size })),
      sites: wantedSites,
    };
  }
}
