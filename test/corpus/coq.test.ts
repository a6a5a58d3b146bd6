import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS } from "../../scripts/corpus.ts";
import { declarationsOf, factsOf, termOf } from "../support/coq.ts";
import { MAIN } from "../support/workspace.ts";
import { proofmill, run, scratchFolder, suite } from "./judges.ts";

function unpacked(scratch, name, archives) {
  mkdirSync(join(scratch, name));
  for (const archive of archives)
    execFileSync("tar", ["-xf", join(CORPUS, "coq-xml", `${archive}.tar.xz`), "-C", join(scratch, name)]);
  return join(scratch, name);
}

async function traces(scratch, library) {
  expect(await run(scratch, [process.execPath, MAIN, "trace", "coq", library, "--out", library])).toMatchObject({ status: 0 });
  return join(scratch, library);
}

suite("Coq's XML export", [], () => {
  const scratch = scratchFolder();

  test("all of it becomes OMDoc, with nothing worse than warnings", async () => {
    const folder = unpacked(scratch, "xml", ["stdlib-core", "stdlib-natint", "stdlib-integer", "test-suite"]);
    const { status, out } = await proofmill(scratch, ".", ["convert", folder, "--to", "omdoc", "--no-sharing"]);
    const found = [...(await declarationsOf(join(out, "omdoc"))).values()].filter(({ uri }) => uri.startsWith("coq:"));
    const facts = found
      .filter(({ tag, name }) => tag !== "view" && !name.startsWith("["))
      .map((each) => ({ ...each, ...factsOf(each) }));
    const count = (holds) => facts.filter(holds).length;
    expect({
      status,
      constants: count(
        ({ tag, inductive, constructs, variable }) => tag === "constant" && !inductive && !constructs && !variable,
      ),
      blocks: count(({ inductive, name }) => inductive?.block[0] === name),
      variables: count(({ variable }) => variable),
      sections: count(({ nests }) => nests === "section"),
      // Every folder with a role: the 436 that theory files list, parameters, and the fields of algebraic modules.
      modules: count(({ nests }) => /^(module|parameter)/.test(nests)),
    }).toEqual({ status: 0, constants: 11305, blocks: 240, variables: 572, sections: 206, modules: 793 });
  });
});

suite("Coq's installed libraries", ["coqc"], () => {
  const scratch = scratchFolder();

  test("discharging the sections of Coq.Init gives the types that its traces have", async () => {
    const typesOf = async (input) => {
      const { out } = await proofmill(scratch, ".", ["convert", input, "--via", "sections", "--to", "omdoc", "--no-sharing"]);
      return declarationsOf(join(out, "omdoc"));
    };
    const [old, current] = [
      await typesOf(unpacked(scratch, "init", ["init-gz"])),
      await typesOf(await traces(scratch, "Coq.Init")),
    ];
    const discharged = [...old.values()].filter((each) => current.has(each.uri) && factsOf(each).abstracts);
    const differing = discharged.filter((each) => termOf(each) !== termOf(current.get(each.uri))).map(({ name }) => name);
    expect(discharged.length).toBeGreaterThan(40);
    expect(differing).toEqual([]);
  });

  test.for(["Coq", "mathcomp.ssreflect", "mathcomp.algebra", "stdpp"])(
    "all of %s becomes OMDoc with no problem",
    async (library, { skip }) => {
      const traced = await run(scratch, [process.execPath, MAIN, "trace", "coq", library, "--out", library]);
      skip(traced.stderr.includes("no compiled library"), `${library} is not installed`);
      expect(await proofmill(scratch, scratch, ["convert", library, "--to", "omdoc"])).toMatchObject({ status: 0, problems: [] });
    },
  );
});
