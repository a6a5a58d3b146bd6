/** The messages for theories that cannot be read because of how they were built. */
import { WITHOUT_PROOFS } from "../../logics/pure/syntax.ts";
import type { Obstacle } from "../importer.ts";
import { errorsIn } from "./build-errors.ts";

const MOST_NAMED = 5;

function listed(names: readonly string[]): string {
  const shown = names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`] : names;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

const theories = (names: readonly string[]): string => `${names.length === 1 ? "theory" : "theories"} ${listed(names)}`;

const notRead = (names: readonly string[]): string =>
  names.length === 0 ? "" : `, so ${theories(names)} ${names.length === 1 ? "is" : "are"} not read`;

export function explain(obstacle: Obstacle, modules: readonly string[], lost: readonly string[]): string {
  const all = [...modules, ...lost];
  switch (obstacle.kind) {
    case "failed":
      return `the build of session ${obstacle.build.name} has failed${notRead(all)}${firstError(obstacle.errors)}`;
    case "unexported": {
      const subject = modules.length === 0 ? "the session was" : `${theories(modules)} ${modules.length === 1 ? "was" : "were"}`;
      return `${subject} built without export_theory${notRead(lost)}; ${WITHOUT_PROOFS}`;
    }
    case "ancestors": {
      const sessions = listed(obstacle.missing.map(({ id, name }) => name ?? `the heap ${id.slice(0, 10)}`));
      if (obstacle.rival !== undefined)
        return `two builds are mixed: it was built on ${sessions}, but not on ${obstacle.rival}${notRead(all)}; ${WITHOUT_PROOFS}`;
      const advice = `name its folder with -I (stock ones lie under $ISABELLE_HEAPS_SYSTEM), or ${WITHOUT_PROOFS}`;
      return `it was built on ${sessions}, of which no database is to be found${notRead(all)}; ${advice}`;
    }
    case "twice":
      return `two builds are mixed: ${obstacle.rival} has ${theories(modules)} too${notRead(lost)}; give each in a run of its own`;
  }
}

/** The record is a list of texts in YXML. Only the texts matter here, so all markup is taken for the end of a line. */
function firstError(record: Buffer): string {
  const [first] = errorsIn(record.toString().replace(/\cE[^\cE]*\cE/g, "\n"));
  if (first === undefined) return "";
  const place = first.place === undefined ? "" : `${first.place.file}:${first.place.line}: `;
  return `: ${place}${first.cause.replace(/\s+/g, " ")}`;
}
