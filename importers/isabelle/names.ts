/** Which theory declares what. An entity's name starts with its theory's base name, but for a few that each theory lists. */

import { nestedModule } from "../../graph/names.ts";
import type { Term } from "../../graph/terms.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { entityName, isabelleModule, type Kind } from "../../logics/pure/syntax.ts";
import type { Parts, Summary } from "../importer.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { Yxml } from "./yxml.ts";

export const ENTITY_FILES = { type: "types", const: "consts", axiom: "axioms", class: "classes", locale: "locales" } as const;

const baseOf = (theory: string): string => theory.slice(theory.lastIndexOf(".") + 1);

export async function summarise(theory: string, parts: Parts): Promise<Summary> {
  const unexported = { name: theory, requires: [], notes: [], isUnexported: true } as const;
  if (!parts.names.some((name) => name.startsWith("theory/"))) return unexported;
  const yxml = new Yxml();
  const notes: string[] = [];
  let hasEntities = false;
  for (const [kind, file] of Object.entries(ENTITY_FILES)) {
    yxml.start(file, (await parts.read(`theory/${file}`)) ?? Buffer.alloc(0));
    for (let entity = yxml.entity(); entity !== undefined; entity = yxml.entity()) {
      if (yxml.isAtEmptyBody()) return unexported;
      hasEntities = true;
      if (!entity.get("name")?.startsWith(`${baseOf(theory)}.`)) notes.push(`${kind} ${entity.get("name")}`);
    }
  }
  // The file of theorems is large, so it is looked at only if no other has told.
  if (!hasEntities) {
    yxml.start("thms", (await parts.read("theory/thms").catch(() => undefined)) ?? Buffer.alloc(0));
    if (yxml.entity() !== undefined && yxml.isAtEmptyBody()) return unexported;
  }
  const parents = ((await parts.read("theory/parents"))?.toString() ?? "").split("\n").map((line) => line.trim());
  return { name: theory, requires: parents.filter(Boolean), notes };
}

export class Names {
  private readonly builder: TheoryBuilder;
  private readonly own: string;
  private readonly byBase = new Map<string, string>();
  private readonly exceptions = new Map<string, string>();
  /** Stands for the theories that are missing, so that what mentions them is known to want something. */
  private readonly fallback: string;
  private readonly modules = new Map<string, ModuleUri>();
  private readonly symbols = new Map<Kind, Map<string, Term>>();

  /** The first summary is the theory's own, and the others are those of its ancestors. */
  constructor(builder: TheoryBuilder, summaries: readonly Summary[]) {
    this.builder = builder;
    this.own = summaries[0]!.name;
    const present = new Set(summaries.map(({ name }) => name));
    const missing = summaries.flatMap(({ requires }) => requires.filter((name) => !present.has(name)));
    this.fallback = missing[0] ?? this.own;
    for (const name of [...present, ...missing].reverse()) this.byBase.set(baseOf(name), name);
    for (const { name, notes } of summaries) for (const note of notes) this.exceptions.set(note, name);
  }

  /** The name that an entity has in the graph, within its theory. */
  local(kind: Kind, name: string, theory = this.own): string {
    const prefix = `${baseOf(theory)}.`;
    return entityName(kind, name.startsWith(prefix) ? name.slice(prefix.length) : name);
  }

  symbol(kind: Kind, name: string): Term {
    if (!this.symbols.has(kind)) this.symbols.set(kind, new Map());
    const known = this.symbols.get(kind)!;
    let symbol = known.get(name);
    if (symbol === undefined) {
      symbol = this.inTheory(kind, name, this.theoryOf(kind, name));
      known.set(name, symbol);
    }
    return symbol;
  }

  inTheory(kind: Kind, name: string, theory: string): Term {
    return this.builder.terms.symbol(isabelleModule(theory), this.local(kind, name, theory));
  }

  /** What a proof calls a box. It is an alias of the box's stable name. */
  serial(theory: string, serial: string): Term {
    if (!this.modules.has(theory)) this.modules.set(theory, isabelleModule(theory));
    return this.builder.terms.symbol(this.modules.get(theory)!, entityName("box", `serial${serial}`));
  }

  /** The nested theory of a class or a locale. */
  module(kind: "class" | "locale", name: string): ModuleUri {
    const theory = this.theoryOf(kind, name);
    return nestedModule(isabelleModule(theory), this.local(kind, name, theory));
  }

  private theoryOf(kind: Kind, name: string): string {
    return this.exceptions.get(`${kind} ${name}`) ?? this.byBase.get(name.slice(0, name.indexOf("."))) ?? this.fallback;
  }
}
