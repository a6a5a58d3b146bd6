import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { coqSource, refusals, traced, withCoq } from "../support/coq.ts";
import { contentOf } from "../support/omdoc.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const ONE_JOB = ["--jobs", "1"];
const DEDUKTI = ["--to", "dedukti", "--out", "out", ...ONE_JOB];
const CONTENT = "content/coq..-/Mine/$Archived.omdoc";

const textIn = async (space, archive) => (await contentOf(space.snapshot(archive)))[`${CONTENT}.xz`];

function archiveOf(space, folder, ...flags) {
  space.run("convert", "traces", "--to", "omdoc", "--out", folder, ...ONE_JOB, ...flags);
  return `${folder}/omdoc`;
}

withCoq("a Coq archive that is read back", () => {
  test("gives the counts and outcomes of its traces, with modules and without, and is copied as it is", async () => {
    const space = workspace();
    traced(space, { Archived: coqSource("Archived") }, ["-noinit"]);
    const modular = archiveOf(space, "modular");
    expect(await textIn(space, modular)).toContain("CoqSyntax?auxiliary");
    const checked = space.run("check", modular, ...ONE_JOB);
    expect([checked.declarations.total, outcomes(checked)]).toEqual([87, { spin: "axiomatised", open: "axiomatised" }]);
    for (const archive of [modular, archiveOf(space, "flat", "--via", "modules")]) {
      const converted = space.run("convert", archive, ...DEDUKTI);
      expect([converted.declarations.total, outcomes(converted)]).toEqual([35, outcomes(checked)]);
      expect(Object.keys(space.snapshot("out/dedukti")).filter((path) => path.endsWith(".dk"))).toEqual([
        "Archived.dk",
        "codes.dk",
      ]);
    }
    space.run("convert", modular, "--to", "omdoc", "--out", "copy", ...ONE_JOB);
    expect(await textIn(space, "copy/omdoc")).toBe(await textIn(space, modular));

    const numbered = space.command("check", archiveOf(space, "numbered", "--via", "universes"), ...ONE_JOB);
    expect([numbered.status, numbered.stderr.match(/error: .*/g)]).toEqual([
      2,
      [expect.stringContaining("after the stage universes")],
    ]);
  });

  test("loses what has been edited into a falsehood, whether in a term, a fact, a mark or a view", async () => {
    const space = workspace();
    traced(space, { Archived: coqSource("Archived") }, ["-noinit"]);
    const archive = archiveOf(space, "modular");
    const original = await textIn(space, archive);
    const symbol = (name, module = "Archived") => `module="${module}" name="${name}"`;
    const tag = (key) => `<tag property="proofmill://logics?CoqSyntax?${key}"/>`;
    const edits = {
      '<constant name="wrong"': (line) => line.replace(symbol("I"), symbol("O")),
      '<constant name="disguised"': (line) =>
        line.replace(symbol("I"), symbol("O")).replace("<metadata>", `$&${tag("variable")}`),
      '<constant name="spin"': (line) => line.replace("unguarded", "uip"),
      '<constant name="lost"': (line) => line.replace(/<definition>.*<\/definition>/, ""),
      '<constant name="misspelt"': (line) => line.replace(/value="[^"]*"/, 'value="[1"'),
      '<constant name="second"': (line) => line.replace(":1}", ":0}"),
      '<constant name="[coq:/Mine?Archived/POINTED]/x"': (line) => line.replace(symbol("x", "Archived/Zero"), symbol("one")),
    };
    const edit = (line) => Object.entries(edits).find(([start]) => line.startsWith(start))?.[1](line) ?? line;
    const file = `${archive}/${CONTENT}`;
    rmSync(space.path(`${file}.xz`));
    space.write(file, original.split("\n").map(edit).join("\n"));
    const inconsistent = expect.stringContaining("do not agree with each other");
    expect(refusals(space.run("check", archive, ...ONE_JOB))).toEqual({
      wrong: expect.stringContaining('has type "nat"'),
      disguised: expect.stringContaining('has type "nat"'),
      spin: expect.stringContaining("is not guarded"),
      lost: expect.stringContaining("lacks its proof"),
      misspelt: expect.stringContaining('its fact "kind" cannot be read'),
      two: inconsistent,
      first: inconsistent,
      second: inconsistent,
      "Archived.Zero.conforms1": expect.stringContaining("one"),
    });
  });
});
