import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { importLibrary, query, traceCoq } from "../../dist/pipeline/api.js";
import { run, scratchFolder, suite } from "./judges.ts";

const dotted = (uri) => uri.slice("coq:/".length).replace(/[?/]/g, ".");

suite("the index of axioms", ["coqc"], () => {
  const scratch = scratchFolder();

  test("agrees with Print Assumptions on sampled theorems of the standard library", async () => {
    const [traces, store] = [join(scratch, "traces"), join(scratch, "store")];
    await traceCoq({ libraries: ["Coq"], out: traces });
    await importLibrary({ inputs: [traces], store });
    const ask = async (question) => (await query(question, { store })).results;
    const all = await ask({ ask: "search", name: "coq." });
    // Coq has no name for what lies in a functor, or behind a seal. Most theorems rest on nothing, so half are taken where many do not.
    const candidates = all.filter(({ kind, generic }) => kind === "theorem" && !generic).map(({ uri }) => uri);
    const sample = (uris) => fc.sample(fc.shuffledSubarray(uris, { minLength: 25, maxLength: 25 }), { seed: 11, numRuns: 1 })[0];
    const isClassical = (uri) => /^coq:\/Coq\/(Reals|Logic|Sets|Program|Floats)\W/.test(uri);
    const theorems = [...sample(candidates.filter(isClassical)), ...sample(candidates.filter((uri) => !isClassical(uri)))];

    const [ours, theirs] = [{}, {}];
    for (const uri of theorems) {
      const library = dotted(/^[^?]*\?[^?/]*/.exec(uri)[0]);
      writeFileSync(join(scratch, "ask.v"), `Require ${library}. Print Assumptions ${dotted(uri)}.`);
      const { stdout, stderr, status } = await run(scratch, ["coqc", "ask.v"]);
      expect(status, stderr).toBe(0);
      const last = (name) => name.split(".").at(-1);
      theirs[uri] = (stdout.match(/^(?!Axioms:|Closed under)\S+/gm) ?? []).map(last).sort();
      ours[uri] = (await ask({ ask: "axioms", name: uri })).map((axiom) => last(dotted(axiom.uri))).sort();
    }
    expect(ours).toEqual(theirs);
    console.log(`${Object.values(theirs).filter((axioms) => axioms.length > 0).length} of ${theorems.length} rest on axioms`);
    expect(Object.values(theirs).flat()).not.toEqual([]);
  });
});
