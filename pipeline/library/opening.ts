/**
 * Which module supplies a bare name, where a source opens modules. The rules are Lambdapi's:
 *
 * - Opening a module first opens those that it has opened publicly, in the order of their paths, and then the module itself.
 * - A module that is open already is not opened again.
 * - Whatever comes into scope later hides what is there, even a constant of the module at hand.
 * - An unexported constant hides nothing outside its module.
 */

import { OPENED, PRIVATELY_OPENED, UNEXPORTED } from "../../graph/link-marks.ts";
import type { Entry } from "../../graph/outline.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import type { DeclarationId, Module, Opened, Reopened } from "./module.ts";

export class Openings {
  /** Everything that the module opens, in order, each with the position of the include that opens it. */
  private readonly steps: { readonly opened: Opened; readonly position: number }[] = [];
  /** For each opened include: its position, and the number of steps up to and including its own. */
  private readonly commands: { readonly position: number; readonly steps: number }[] = [];
  readonly reopened: Reopened;

  /** `includes` has the modules that are available, by the positions of their includes. */
  constructor(entries: readonly Entry[], offset: DeclarationId, includes: ReadonlyMap<number, Module>) {
    const open = new Set<Opened>();
    const publiclyOpen: Opened[] = [];
    const direct: Opened[] = [];
    for (const [position, { kind, marks }] of entries.entries()) {
      if (kind !== "include" || !marks.includes(OPENED)) continue;
      const named = includes.get(position) ?? offset + position;
      const added = addOpened(open, named);
      for (const opened of added) this.steps.push({ opened, position });
      this.commands.push({ position, steps: this.steps.length });
      if (marks.includes(PRIVATELY_OPENED) || added.length === 0) continue;
      publiclyOpen.push(...added);
      direct.push(named);
    }
    const all = new Set<Opened>();
    for (const opened of inOrderOfPaths(publiclyOpen)) addOpened(all, opened);
    this.reopened = { all: [...all], direct };
  }

  /**
   * What supplies a name just after the first `count` opened includes. `own` is the position of the module's own constant with
   * that name, if there is one.
   */
  supplier(name: string, count: number, own: number | undefined): Opened | "own" | undefined {
    const command = this.commands[count - 1];
    // A stage keeps the gaps of its source, and their subjects, but not the marks of the includes that have failed.
    if (command === undefined) return undefined;
    const declared = own !== undefined && own < command.position ? own : -1;
    for (let index = command.steps - 1; index >= 0; index--) {
      const { opened, position } = this.steps[index]!;
      if (position < declared) break;
      if (typeof opened === "number" || exportedPosition(opened, name) !== undefined) return opened;
    }
    return declared >= 0 ? "own" : undefined;
  }

  /** An opened module that has the name and does not export it. */
  withholder(name: string, count: number): Module | undefined {
    const opened = this.steps.slice(0, this.commands[count - 1]?.steps ?? 0).map((step) => step.opened);
    return opened.findLast((each): each is Module => typeof each !== "number" && each.constants.has(name));
  }
}

function exportedPosition(module: Module, name: string): number | undefined {
  const position = module.constants.get(name);
  return position === undefined || module.entries[position]!.marks.includes(UNEXPORTED) ? undefined : position;
}

/** Opens a module, given those that are `open`. Returns the modules that this adds, in order. */
function addOpened(open: Set<Opened>, opened: Opened): Opened[] {
  if (open.has(opened)) return [];
  const needsOthers = typeof opened !== "number" && opened.reopened.direct.some((other) => !open.has(other));
  const added = [...(needsOthers ? opened.reopened.all.filter((other) => !open.has(other)) : []), opened];
  for (const each of added) open.add(each);
  return added;
}

/** Paths are compared step by step, as bytes. What is not available comes last, where it hides the most. */
function inOrderOfPaths(opened: readonly Opened[]): Opened[] {
  const modules = opened
    .filter((each) => typeof each !== "number")
    .map((module) => ({ module, path: Buffer.from(moduleNameOf(module.record.uri).replaceAll(".", "\0")) }))
    .sort((left, right) => Buffer.compare(left.path, right.path));
  return [...modules.map(({ module }) => module), ...opened.filter((each) => typeof each === "number")];
}
