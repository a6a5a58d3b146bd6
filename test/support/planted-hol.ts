/**
 * Isabelle exports and OpenTheory packages in which each theorem cites given earlier ones, and chosen theorems are assumed.
 *
 * Both take a list of `{ cites, planted }`. `cites` has the numbers of earlier theorems, and `planted` is a key of `ISABELLE_PLANTS` or
 * `OPENTHEORY_PLANTS`, or missing. Both give `{ files, input, theorems, assumptions }`: for each theorem, the last two have the end of
 * its URI, as in `T0?t3`, and that of the assumption which was planted with it.
 */
import * as art from "./articles.ts";
import * as isa from "./isabelle.ts";

/** What can be planted, with the kind of assumption that it is. Only a check finds Isabelle's `wrongProof`. */
export const ISABELLE_PLANTS = {
  axiom: "axiom",
  falseDefinition: "axiom",
  sorry: "admitted",
  oracle: "oracle",
  missingBox: "unproved",
  unrecorded: "unproved",
  wrongProof: "unproved",
};

/** An article's wrong proof is dropped whole, so that theorem rests on none of those that it cites. */
export const OPENTHEORY_PLANTS = { axiom: "axiom", wrongProof: "unproved" };

/** The theorems lie in a chain of theories `S.T0`, `S.T1`, …, with `perTheory` in each. */
export function plantedExport(steps, perTheory = 3) {
  const { box: cite, oracle, used } = isa.layout();
  const baseOf = (index) => `T${Math.floor(index / perTheory)}`;
  const theoryOf = (index) => `S.${baseOf(index)}`;
  const serialOf = (index) => 1000 + 2 * index;
  const atomOf = (index) => isa.constant(`${baseOf(index)}.p${index}`);
  const claimOf = (index) => isa.imp(atomOf(index), atomOf(index));
  const isAxiom = ({ planted }) => planted === "axiom" || planted === "falseDefinition";
  const coreOf = (step, index) => {
    if (isAxiom(step)) return isa.axiom(`${baseOf(index)}.a${index}`);
    if (step.planted === "sorry") return oracle("Pure.skip_proof");
    if (step.planted === "oracle") return oracle(`${baseOf(index)}.partial_evaluation`);
    if (step.planted === "missingBox") return cite(theoryOf(index), serialOf(index) - 1);
    return isa.assume(step.planted === "wrongProof" ? claimOf(index) : atomOf(index), isa.hypothesis(0));
  };

  const files = { ...isa.PURE_FILES };
  const append = (path, text) => {
    files[path] = (files[path] ?? "") + text;
  };
  for (const [index, step] of steps.entries()) {
    const { cites, planted } = step;
    const theory = theoryOf(index);
    const base = baseOf(index);
    const statement = isa.statement(claimOf(index));
    if (index % perTheory === 0) append(`${theory}/theory/parents`, index === 0 ? "Pure\n" : `${theoryOf(index - 1)}\n`);
    append(`${theory}/theory/consts`, isa.constants([`${base}.p${index}`, isa.PROP]));
    if (isAxiom(step)) append(`${theory}/theory/axioms`, isa.axioms({ [`${base}.a${index}`]: statement }));
    if (planted === "falseDefinition")
      append(`${theory}/theory/constdefs`, isa.list(isa.list(`${base}.p${index}`, `${base}.a${index}`)));
    const proof = cites.reduce(
      (rest, earlier) => isa.by(isa.assume(claimOf(earlier), rest), cite(theoryOf(earlier), serialOf(earlier))),
      coreOf(step, index),
    );
    const uses = cites.map((earlier) => used(`${baseOf(earlier)}.t${earlier}`, 0));
    const isRecorded = planted !== "unrecorded";
    append(`${theory}/proofs/${serialOf(index)}`, isa.box(claimOf(index), isRecorded ? proof : isa.NO_PROOF));
    const stated = isRecorded ? cite(theory, serialOf(index)) : isa.NO_PROOF;
    append(`${theory}/theory/thms`, isa.theorem(`${base}.t${index}`, serialOf(index), statement, stated, uses));
  }
  const theorems = steps.map((_, index) => `${baseOf(index)}?t${index}`);
  const assumptions = steps.map((step, index) =>
    isAxiom(step) ? `${baseOf(index)}?a${index}|axiom` : step.planted && theorems[index],
  );
  return { files, input: theoryOf(steps.length - 1), theorems, assumptions };
}

/** Each theorem has an article of its own, whose block imports those that it cites. Within an article, proofs are copied and not cited. */
export function plantedPackage(steps) {
  const atomOf = (index) => art.free(`p${index}`);
  const claimOf = (index) => art.equal(atomOf(index), atomOf(index));
  const block = (name, imports, more = "") => `${name} {\n${imports.map((index) => `  import: a${index}\n`).join("")}${more}}\n`;
  const files = {};
  let text = "name: planted\n";
  for (const [index, { cites, planted }] of steps.entries()) {
    const honest = art.run("refl", planted === "wrongProof" ? art.free("other") : atomOf(index));
    // What is planted comes first, so that it is `assumption1`.
    const core = (planted === "axiom" ? art.axiom(claimOf(index)) : honest) + art.store(0);
    const proof = cites.reduce((rest, earlier) => art.run("proveHyp", art.axiom(claimOf(earlier)), rest), art.take(0));
    files[`a${index}.art`] = art.article(core, `# theorem t${index}\n`, art.thm(proof, claimOf(index)));
    text += block(`a${index}`, [...new Set(cites)], `  article: "a${index}.art"\n`);
  }
  files["planted.thy"] = text + block("main", [...steps.keys()]);
  const theorems = steps.map((_, index) => `a${index}?t${index}`);
  const assumptions = steps.map(({ planted }, index) =>
    planted === "axiom" ? `a${index}?assumption1` : planted && theorems[index],
  );
  return { files, input: "planted.thy", theorems, assumptions };
}
