import { join } from "node:path";
import { expect, test } from "vitest";
import { readConfig } from "../../pipeline/nightly/config.ts";
import { jsonSchema } from "../../pipeline/nightly/schema.ts";
import { CONFIG, LOGIC } from "../support/night.ts";
import { ROOT, workspace } from "../support/workspace.ts";

const read = (content) => readConfig(workspace({ "proofmill.yaml": content }).folder);

test.for([
  [CONFIG.replace("needs:", "neds:"), '7:5: error: unknown key "neds": did you mean "needs"?'],
  [CONFIG.replace("dedukti]", "deducti]"), '1:21: error: "targets" cannot be "deducti": did you mean "dedukti"?'],
  [CONFIG.replace("check:", "chek:"), '2:12: error: unknown key "chek": did you mean "check"?'],
  [`${CONFIG}    eta: true\n`, '8:5: error: unknown key "eta": it belongs under "options"'],
  [CONFIG.replace("needs: base", "needs: [bsae]"), '7:13: error: there is no package "bsae": did you mean "base"?'],
  [CONFIG.replace("path: base", "path: base, needs: uses"), "need each other in a cycle"],
  [CONFIG.replace("{ path: base }", "{}"), '4:3: error: the package base needs "path" or "coq"'],
  [
    CONFIG.replace("path: base", "project: base, isabelle: HOL"),
    '4:26: error: "project" and "isabelle" are for different provers',
  ],
  [`${CONFIG}    sessionFolders: .\n`, '8:5: error: "sessionFolders" says where a session is declared'],
  [CONFIG.replace("  base:", "  ../base:"), '4:3: error: "../base" is no name for a package'],
  [`jobs: two\n${CONFIG}`, '1:1: error: "jobs" must be a whole number'],
  [`${CONFIG}targets: [omdoc]\n`, "8:1: error: Map keys must be unique"],
  [`${CONFIG}    checkers: coqc\n`, "coqc judges none of the targets of uses"],
  [CONFIG.replace("    needs", "\tneeds"), "7:1: error: this line has a tab"],
  ["", '"packages" is missing'],
])("a fault has its place: %#", ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});

test("a byte-order mark, CR, CRLF and UTF-16 change nothing", () => {
  const saved = `\ufeff${CONFIG.replaceAll("\n", "\r\n")}`;
  for (const content of [saved, Buffer.from(saved, "utf16le"), CONFIG.replaceAll("\n", "\r")])
    expect(read(content).packages).toEqual(read(CONFIG).packages);
});

test("the schema that is shipped is the one that is enforced", async () => {
  await expect(jsonSchema()).toMatchFileSnapshot(join(ROOT, "data/proofmill.schema.json"));
});

test("init writes a configuration that runs, and never replaces one", () => {
  const space = workspace({ "all/my logic/logic.dk": LOGIC, "all/a [1].p": "fof(a, axiom, p)." });
  expect(space.command("init", "all").stdout).toContain("with the packages all, my-logic");
  expect([space.run("run", "all").status, Object.keys(space.snapshot("all/out"))]).toEqual([
    0,
    expect.arrayContaining(["my-logic/lambdapi/logic.lp", "all/tptp/a__1_.p"]),
  ]);
  expect(space.command("init", "all")).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
});
