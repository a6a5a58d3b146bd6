/** Collects what a stage makes of a theory, and adds the includes that the result needs. */
import { type Finding, InputError } from "../graph/problem.ts";
import { NONE } from "../graph/terms.ts";
import { type Declaration, type Gap, interfaceTerms, proofOf, type Theory } from "../graph/theory.ts";
import { Wanting } from "../graph/theory-graph.ts";
import { SymbolFinder } from "../graph/traversal.ts";
import { isFoundation, type ModuleUri, outermostModule } from "../graph/uri.ts";
import type { Translation } from "./stage.ts";

export class TranslationBuilder {
  readonly declarations: Declaration[] = [];
  private readonly source: Theory;
  private readonly origins: number[] = [];
  private readonly notes: [number, string[]][] = [];
  private readonly certified: [number, string][] = [];
  private readonly findings: Finding[] = [];

  /** The new terms are in the arena of `source`. */
  constructor(source: Theory) {
    this.source = source;
  }

  add(declaration: Declaration, origin: number, finding?: Omit<Finding, "declaration">): void {
    if (finding !== undefined) this.findings.push({ ...finding, declaration: this.declarations.length });
    this.declarations.push(declaration);
    this.origins.push(origin);
  }

  /** Says something of the declaration that was added last. */
  blame(finding: Omit<Finding, "declaration">): void {
    this.findings.push({ ...finding, declaration: this.declarations.length - 1 });
  }

  /** Says that the declaration which was added last is a certificate of one of the kinds that the stage declares. */
  certify(certificate: string): void {
    this.certified.push([this.declarations.length - 1, certificate]);
  }

  /** Tells the pipeline something of the declaration that was added last. */
  note(...words: string[]): void {
    this.notes.push([this.declarations.length - 1, words]);
  }

  /** Runs `translate`. If the input is at fault, a gap and an error take the place of what it would have added last. */
  attempt(origin: number, standsFor: Gap["standsFor"], name: string, translate: () => void): boolean {
    try {
      translate();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const finding = { severity: "error", message: error.message, wanting: error instanceof Wanting } as const;
      this.add({ kind: "gap", standsFor, name, subject: NONE }, origin, finding);
      return false;
    }
  }

  finish(meta: ModuleUri): Translation {
    const { uri, terms } = this.source;
    const finder = new SymbolFinder(terms);
    const included = new Set([
      uri,
      ...this.declarations.flatMap((declaration) => (declaration.kind === "include" ? declaration.theory : [])),
    ]);
    const added = new Map<ModuleUri, number>();
    for (const [position, declaration] of this.declarations.entries()) {
      for (const symbol of finder.symbolsOf([...interfaceTerms(declaration), proofOf(declaration)])) {
        const module = outermostModule(terms.symbolName(symbol).module);
        if (!included.has(module) && !added.has(module) && !isFoundation(module)) added.set(module, this.origins[position]!);
      }
    }
    const includes = [...added.keys()].map((theory): Declaration => ({ kind: "include", theory, opened: false }));
    return {
      theory: { uri, meta, terms, declarations: [...includes, ...this.declarations] },
      origins: [...added.values(), ...this.origins],
      findings: this.findings.map((finding) => ({ ...finding, declaration: finding.declaration + added.size })),
      certified: this.certified.map(([position, certificate]) => [position + added.size, certificate]),
      ...(this.notes.length > 0 && { notes: this.notes.map(([position, words]) => [position + added.size, words]) }),
    };
  }
}
