import { describe, expect, it } from "vitest";
import { toyLibrary, writeDatabase } from "../support/isabelle.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const TOY = toyLibrary();
const only = (theory) => Object.fromEntries(Object.entries(TOY).filter(([path]) => path.startsWith(`${theory}/`)));
const PURE = [only("Pure"), { name: "Pure", heap: "pure" }];
const BASE = [only("Toy.Base"), { name: "Base", heap: "base", on: { Pure: "pure" } }];
const USE = [only("Toy.Use"), { name: "Use", on: { Pure: "pure", Base: "base" } }];
/** The same theory from another build, whose boxes have other serials. */
const OTHER_BASE = Object.fromEntries(Object.entries(BASE[0]).map(([path, text]) => [path.replace(/\d+$/, "9$&"), text]));
const SOUND = { skipped: "axiomatised" };

async function databases(contents, isEarlier = false) {
  const space = workspace();
  for (const [path, [files, build]] of Object.entries(contents))
    await writeDatabase(space.path(path), files, build && { ...build, isEarlier });
  return space;
}

const said = ({ problems }) => problems.map(({ file, message }) => `${file}: ${message}`);

describe.each([
  ["with the names of the heaps", false],
  ["with only their hashes, as before Isabelle2023", true],
])("databases %s", (_, isEarlier) => {
  it("are matched by their heaps, though a neighbour that sorts first has its own copy of a theory", async () => {
    const neighbour = [OTHER_BASE, { name: "Another", heap: "another", on: { Pure: "pure" } }];
    const all = { "log/Another.db": neighbour, "log/Base.db": BASE, "log/Use.db": USE, "stock/log/Pure.db": PURE };
    const report = (await databases(all, isEarlier)).run("check", "log/Use.db", "-I", "stock");
    expect(outcomes(report)).toEqual(SOUND);
  });

  it("of two builds are not mixed, and one message says so", async () => {
    const rebuilt = [OTHER_BASE, { ...BASE[1], heap: "rebuilt" }];
    const report = (await databases({ "Use.db": USE, "Pure.db": PURE, "new/Base.db": rebuilt }, isEarlier)).run(
      ...["check", "Use.db", "-I", "new"],
    );
    expect(report.status).toBe(1);
    expect(said(report)).toEqual([
      expect.stringMatching(
        /^Use.db: two builds are mixed: .* not on new\/Base.db, so theory Toy.Use is not read; .*trace isabelle/,
      ),
    ]);
  });
});

describe("one message names", () => {
  it("a failed build, with the theory and Isabelle's error; what was finished is read", async () => {
    const errors = ['Failed to finish proof (line 7 of "~/Use.thy"):\ngoal\nAt command "by" (line 7 of "~/Use.thy")', "More"];
    const failed = [
      { ...BASE[0], "Toy.Use/PIDE/markup": "" },
      { name: "Toy", on: { Pure: "pure" }, errors },
    ];
    const report = (await databases({ "Pure.db": PURE, "Toy.db": failed })).run("check", "Toy.db");
    expect(said(report).filter((message) => !message.includes("origin_def"))).toEqual([
      "Toy.db: the build of session Toy has failed, so theory Toy.Use is not read: ~/Use.thy:7: Failed to finish proof: goal",
    ]);
    expect([report.status, report.declarations.ok > 10]).toEqual([1, true]);
  });

  it("a failed build that has left no trace of the theory at fault", async () => {
    const failed = [PURE[0], { name: "Pure", errors: [] }];
    expect(said((await databases({ "Pure.db": failed })).run("check", "Pure.db"))).toEqual([
      "Pure.db: the build of session Pure has failed",
    ]);
  });

  it("an ancestor that was built without exports, and the theories that this costs", async () => {
    const names = {
      "Toy.Base/theory/parents": "Pure\n",
      "Toy.Base/theory/thms": "\x05\x06entity\x06name=Base.t\x05\x05\x06\x05",
    };
    const more = { ...USE[0], "Toy.More/theory/parents": "Toy.Use\n" };
    const space = await databases({ "Pure.db": PURE, "Base.db": [names, BASE[1]], "Use.db": [more, USE[1]] });
    expect(said(space.run("check", "."))).toEqual([
      expect.stringMatching(
        /^Base.db: theory Toy.Base was built without export_theory, so theories Toy.More and Toy.Use are not read; .*trace isabelle/,
      ),
    ]);
  });

  it("an ancestor whose database is not there, for all that are built on it", async () => {
    expect(said((await databases({ "Base.db": BASE, "Use.db": USE })).run("check", "."))).toEqual([
      expect.stringMatching(/^Base.db: it was built on Pure, of which no database .* Toy.Base and Toy.Use are not read; .* -I/),
    ]);
  });

  it("two inputs that each have a build of one theory", async () => {
    const rival = [
      { ...OTHER_BASE, ...USE[0] },
      { name: "Rival", on: { Pure: "pure" } },
    ];
    const report = (await databases({ "Base.db": BASE, "Pure.db": PURE, "Rival.db": rival })).run("check", ".");
    expect(said(report).filter((message) => !message.includes("origin_def"))).toEqual([
      expect.stringMatching(/^Rival.db: two builds are mixed: Base.db has theory Toy.Base too, so theory Toy.Use is not read/),
    ]);
  });
});

describe("valid databases", () => {
  it("may be given twice", async () => {
    const space = await databases({
      "a/Pure.db": PURE,
      "a/Base.db": BASE,
      "b/Pure.db": PURE,
      "b/Base.db": BASE,
      "b/Use.db": USE,
    });
    expect(said(space.run("check", "a", "b")).length).toBe(said(space.run("check", "b")).length);
    expect(outcomes(space.run("check", "a", "b"))).toEqual(SOUND);
  });

  it("may rest on one that says nothing of its build", async () => {
    const space = await databases({ "Pure.db": PURE, "Base.db": [BASE[0]], "Use.db": USE });
    expect(outcomes(space.run("check", "Use.db"))).toEqual(SOUND);
  });

  it("get a box from a session between them that has no theory of theirs, and not from a session of another build", async () => {
    const { "Toy.Base/proofs/12": box, ...rest } = BASE[0];
    const on = { Pure: "pure", Base: "base" };
    const space = await databases({
      "Pure.db": PURE,
      "Base.db": [rest, BASE[1]],
      "Alien.db": [
        { "Alien.A/theory/parents": "Pure\n", "Toy.Base/proofs/12": "other" },
        { name: "Alien", on: { Pure: "pure" } },
      ],
      "Between.db": [{ "Toy.Base/proofs/12": box }, { name: "Between", heap: "between", on }],
      "Use.db": [USE[0], { name: "Use", on: { ...on, Between: "between" } }],
    });
    for (const input of ["Use.db", "."]) {
      const report = space.run("check", input);
      expect([outcomes(report), report.problems.length]).toEqual([SOUND, 3]);
    }
  });
});
