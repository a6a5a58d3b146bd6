/** What each declaration of a library rests on directly. */

import { moduleNameOf } from "../../graph/uri.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import type { Level } from "../steps/levels.ts";
import { sourceIdOf } from "../steps/levels.ts";
import type { Standings } from "../work/tasks.ts";
import { packRows } from "./rows.ts";

export class Dependencies {
  private readonly library: Library;
  private readonly rows: DeclarationId[][] = [];
  /** The constants that mention a name which nothing at hand declares. */
  readonly dangling: DeclarationId[] = [];

  /** It starts with what the declarations mention. */
  constructor(library: Library) {
    this.library = library;
    for (const module of library.modules)
      for (const position of module.entries.keys()) this.rows.push(this.direct(module, position));
    for (const module of library.modules) this.addRules(module);
  }

  /** Adds what the logics know. */
  addStandings(standings: ReadonlyMap<Module, Standings>): void {
    const { library, rows } = this;
    let byName: Map<string, DeclarationId> | undefined;
    for (const [{ offset }, { others }] of standings) {
      for (const { declaration, relies = [], cites = [] } of others) {
        const id = offset + declaration;
        for (const [unit, position] of relies) rows[id]!.push(library.module(unit)!.offset + position);
        for (const name of cites) {
          byName ??= constantsByName(library);
          if (byName.has(name) && byName.get(name)! < id) rows[id]!.push(byName.get(name)!);
        }
      }
    }
  }

  /**
   * Follows a stage that has bound assumptions to their proofs. A declaration rests also on what any of its counterparts in
   * `level` mentions.
   */
  follow(level: Level): void {
    const { library } = level.verdicts;
    const mentioned = new Map<DeclarationId, Set<DeclarationId>>();
    for (let id = 0; id < library.size; id++) {
      const source = sourceIdOf(level, id);
      if (source < 0 || library.entry(id).kind !== "constant" || library.moduleOf(id).record.origin === undefined) continue;
      if (!mentioned.has(source)) mentioned.set(source, new Set(this.rows[source]));
      for (const other of library.mentions(id)) mentioned.get(source)!.add(sourceIdOf(level, other));
    }
    for (const [source, others] of mentioned) this.rows[source] = [...others].filter((other) => other >= 0);
  }

  packed(): Int32Array {
    return packRows(this.rows);
  }

  private direct({ entries, offset, targets, symbols }: Module, position: number): DeclarationId[] {
    const { kind, uses, triggers, extent } = entries[position]!;
    if (kind !== "constant" && kind !== "rule" && kind !== "structure" && kind !== "view") return [];
    // What a rule's left side mentions is in the term that it fires on already.
    const used = kind === "rule" ? uses.slice(triggers) : uses;
    const row: DeclarationId[] = [];
    let isDangling = false;
    for (const use of used) {
      if (targets[use]! >= 0) row.push(targets[use]!);
      else isDangling ||= symbols[use]!.name !== "";
    }
    if (isDangling && kind === "constant") this.dangling.push(offset + position);
    // A link rests on its assignments.
    for (let member = 1; member <= extent; member++) row.push(offset + position + member);
    return row;
  }

  /** No declaration mentions a rule. The rules for a constant are its definition, so whatever rests on the constant rests on them. */
  private addRules({ entries, offset, targets }: Module): void {
    for (const [position, { kind, uses, triggers }] of entries.entries()) {
      const head = kind === "rule" && triggers > 0 ? targets[uses[0]!]! : -1;
      if (head >= 0) this.rows[head]!.push(offset + position);
    }
  }
}

function constantsByName({ modules }: Library): Map<string, DeclarationId> {
  const byName = new Map<string, DeclarationId>();
  for (const { record, entries, offset } of modules) {
    const home = moduleNameOf(record.uri);
    for (const [position, { kind, name }] of entries.entries())
      if (kind === "constant") byName.set(`${home}.${name}`, offset + position);
  }
  return byName;
}
