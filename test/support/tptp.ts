/** TPTP problems through the stages, in memory. */
import { tptp as exporter } from "../../exporters/tptp/index.ts";
import { tptp } from "../../importers/tptp/index.ts";
import { dhol } from "../../translators/dhol/index.ts";
import { includes } from "../../translators/includes/index.ts";
import { exported, sourceOf } from "./theories.ts";

export const readTptp = (text, name = "p") => tptp.read(sourceOf(text), name, {})[0];

/** `a: T` declares, `?- F` is the conjecture, and any other line is an axiom. */
export const thf = (...lines) =>
  lines
    .flat()
    .map(
      (line, index) =>
        `thf(f${index}, ${/^\w+:/.test(line) ? "type" : line.startsWith("?-") ? "conjecture" : "axiom"}, ${line.replace(/^\?-/, "")}).\n`,
    )
    .join("");

export function erased(text, settings = {}) {
  const imported = readTptp(text);
  const context = {
    find: () => undefined,
    settings: { budget: 1e6, dialect: "th0", choice: "strong", shortcut: true, ...settings },
  };
  const problem = includes.translate(imported.theory, context);
  const { theory, findings } = dhol.translate(problem.theory, context);
  const messages = (wanted) =>
    [...imported.findings, ...problem.findings, ...findings]
      .filter(({ severity }) => severity === wanted)
      .map(({ message }) => message);
  const { files } = exported(exporter, { last: theory, lookup: () => theory });
  const obligations = messages("warning").map((message) => message.replace(/^.*? is open: /, ""));
  return { theory, problem: problem.theory, errors: messages("error"), obligations, files, text: files["p.p"] };
}
