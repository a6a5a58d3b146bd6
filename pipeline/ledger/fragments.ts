/** The fragment of a logic that each theorem needs, with all that it depends on. The stage says what each declaration itself uses. */
import { type Stage, THEOREM } from "../../translators/stage.ts";
import type { Level } from "../steps/levels.ts";

/** By URI. `level` is what the stage has made. */
export function fragmentsOf({ verdicts }: Level, stage: Stage): Record<string, string> {
  const { library } = verdicts;
  const needs = new Map<number, ReadonlySet<string>>();
  const fragments: Record<string, string> = {};
  for (const { imported, offset } of library.modules) {
    for (const [position, own] of imported.notes ?? []) {
      const id = offset + position;
      needs.set(id, new Set([...own, ...library.mentions(id).flatMap((use) => [...(needs.get(use) ?? [])])]));
      if (own.includes(THEOREM) && verdicts.isWritten(id)) fragments[library.uriOf(id)] = stage.fragment!(needs.get(id)!);
    }
  }
  return fragments;
}
