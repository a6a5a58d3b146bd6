/** Compares `query axioms` with Coq's own `Print Assumptions`. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { query } from "../../dist/pipeline/api.js";

/** A URI as Coq spells it. Coq has no name for the body of a sealed module, and uses that of the module. */
export const dotted = (uri) => uri.slice("coq:/".length).replace(/[?/]/g, ".").replaceAll(".impl.", ".");

/** The URIs of a library's constants that Coq can be asked about: those outside functors, module types and hidden bodies. */
export async function visibleConstants(library, store) {
  const { results } = await query({ ask: "related", relation: "declares+", names: [library] }, { store });
  const isConstant = ({ kind }) => !["theory", "view", "structure"].includes(kind);
  return results.filter((each) => isConstant(each) && !each.generic && !each.uri.includes(".impl")).map(({ uri }) => uri);
}

/** For each URI, the names that Coq prints, which may lack their first steps. */
function printAssumptions(folder, library, uris, flags) {
  const commands = uris.map((uri) => `Locate next_question_. Print Assumptions ${dotted(uri)}.\n`);
  writeFileSync(join(folder, "ask.v"), `Require ${library}. Set Printing Width 100000.\n${commands.join("")}`);
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28, timeout: 1_500_000 };
  const { stdout, stderr, status } = spawnSync("coqc", [...flags, "ask.v"], options);
  if (status !== 0) throw new Error(stderr);
  const answers = stdout.split(/^.*next_question_.*$/m).slice(1);
  return answers.map((answer) => answer.match(/^(?!Axioms:|Closed under)\S+/gm) ?? []);
}

/** For each constant on which the two differ: what only Coq names, and what only we do. */
export async function differencesFromCoq({ folder, store, library, uris, flags = [] }) {
  const differences = {};
  let assuming = 0;
  for (const [index, theirs] of printAssumptions(folder, library, uris, flags).entries()) {
    const ours = (await query({ ask: "axioms", name: uris[index] }, { store })).results.map(({ uri }) => dotted(uri));
    const means = (short, full) => `.${full}`.endsWith(`.${short}`);
    const onlyCoq = theirs.filter((short) => !ours.some((full) => means(short, full)));
    const onlyWe = ours.filter((full) => !theirs.some((short) => means(short, full)));
    if (onlyCoq.length + onlyWe.length > 0) differences[dotted(uris[index])] = { onlyCoq, onlyWe };
    if (theirs.length > 0) assuming++;
  }
  return { differences, assuming };
}
