import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dedukti } from "../../importers/dedukti/index.ts";
import { rolesIn } from "../../logics/sttfa/roles.ts";
import { EXPORTERS, IMPORTERS, SOURCE_LOGICS, STAGES } from "../../pipeline/registry.ts";
import { partsOf, refuseDeadRoutes } from "../../pipeline/run/dead-routes.ts";
import { STTFA } from "../support/sttfa.ts";
import { sourceOf } from "../support/theories.ts";
import { ROOT, workspace } from "../support/workspace.ts";

const PROBLEM = "fof(goal, conjecture, p => p).\n";
const byName = (items, name) => items.find((item) => item.name === name);

function targetsOf(format, via) {
  const parts = partsOf([{ importer: byName(IMPORTERS, format), path: "input" }]);
  const stages = via.map((name) => byName(STAGES, name));
  const isOffered = (exporter) => {
    try {
      refuseDeadRoutes(parts, stages, [exporter]);
      return true;
    } catch (error) {
      expect(error.message).toContain(`cannot be converted to ${exporter.name}`);
      return false;
    }
  };
  return EXPORTERS.filter(isOffered).map(({ name }) => name);
}

const EVERYWHERE = ["dedukti", "lambdapi", "omdoc"];
const OVER_STTFA = [...EVERYWHERE, "opentheory", "coq", "matita"];
const FROM_LAMBDA_PI = { plain: OVER_STTFA, kuroda: OVER_STTFA, interpret: OVER_STTFA, ecumenical: EVERYWHERE };
const FROM_COQ = { plain: [...EVERYWHERE, "tptp"], pvs: EVERYWHERE };

test.each([
  ["dedukti", FROM_LAMBDA_PI],
  ["lambdapi", FROM_LAMBDA_PI],
  ["omdoc", FROM_LAMBDA_PI],
  ["coq-xml", FROM_COQ],
  ["coq-trace", FROM_COQ],
  ["isabelle", { plain: [...EVERYWHERE, "opentheory"] }],
  ["opentheory", { plain: [...EVERYWHERE, "opentheory"] }],
  ["tptp", { plain: [...EVERYWHERE, "opentheory", "tptp"], pvs: EVERYWHERE }],
])("the targets that %s reaches, plainly and with each optional stage", (format, expected) => {
  const stages = STAGES.filter(({ optional }) => optional).map(({ name }) => [name, targetsOf(format, [name])]);
  const found = [["plain", targetsOf(format, [])], ...stages].filter(([, targets]) => targets.length > 0);
  expect(Object.fromEntries(found)).toEqual(expected);
});

test("every importer has its logics", () => {
  expect([...SOURCE_LOGICS.keys()]).toEqual(IMPORTERS);
});

// A logic is declared in one module, and the prelude is the only module of an encoding that declares types of λΠ.
test.each(["codes", "lifts", "hol", "meta", "pvs", "ecumenical"])(
  "no stage or target finds its logic in the prelude %s",
  async (name) => {
    const prelude = (own) =>
      dedukti.read(sourceOf(readFileSync(join(ROOT, `data/preludes/${own}.dk`), "utf8")), own, {})[0].theory;
    const theory = prelude(name);
    expect(rolesIn(theory).size).toBe(0);
    for (const seeking of ["kuroda", "ecumenical", "interpret"]) {
      const { survey, combine } = (await byName(STAGES, seeking).load()).global;
      expect(() => combine(new Map([[theory.uri, survey(theory, prelude)]]))).toThrow("no module declares");
    }
  },
);

test.each([
  [
    ["s.p", "--to", "lambdapi,coq"],
    "to coq: that needs a library over STT∀",
    "to dedukti, lambdapi, omdoc, opentheory, tptp or html\n",
  ],
  [["logic.dk", "--to", "tptp"], "logic.dk is in the format dedukti", "and to opentheory, coq or matita if it is over STT∀\n"],
  [
    ["s.p", "--via", "pvs", "--to", "opentheory"],
    "with --via pvs",
    "With --via pvs it can be converted to dedukti, lambdapi or omdoc.",
  ],
])("convert %j is refused before anything is read or made", (words, cause, offer) => {
  const space = workspace({ "s.p": PROBLEM, ...STTFA });
  const { status, stderr } = space.command("convert", ...words, "--out", "out");
  expect(status).toBe(2);
  expect(stderr).toMatch(/^proofmill: error: .*\n$/);
  expect(stderr).toContain(cause);
  expect(stderr).toContain(offer);
  expect([".proofmill", "out"].filter((name) => existsSync(space.path(name)))).toEqual([]);
});

test("export refuses a dead route of the store's modules", () => {
  const space = workspace({ "s.p": PROBLEM });
  space.run("import", "s.p");
  const { status, stderr } = space.command("export", "--to", "matita", "--out", "out");
  expect(status).toBe(2);
  expect(stderr).toContain("cannot be converted to matita");
});

test("a library of which a part can be converted is not refused", () => {
  const space = workspace({ "s.p": PROBLEM, ...STTFA });
  expect(space.run("convert", ".", "--to", "coq", "--out", "out").status).toBe(1);
  expect(space.read("out/coq/same.v")).toContain("Theorem flip");
});
