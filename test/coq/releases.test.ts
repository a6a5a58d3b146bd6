/** Traces of Coq 8.20 and Rocq 9.2, without those provers. test/corpus/coq-releases.test.ts compares the traces with new ones. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOfString, spellString } from "../../logics/cic/strings.ts";
import { declarationsOf, editTrace, factsOf, refusals, termOf, withoutFlags } from "../support/coq.ts";
import { RECORDED, recorded } from "../support/releases.ts";
import { outcomes } from "../support/workspace.ts";

const of = (library) => [`traces/Mine.${library}.trace.jsonl`, "-I", "traces"];
const each = (names, outcome) => Object.fromEntries(names.split(" ").map((name) => [name, outcome]));
const WRITTEN = ["--to", "dedukti", "--out", "out"];

/** An edit of a trace's text. It must change something. */
function replaceIn(space, library, pattern, replacement) {
  const file = `traces/Mine.${library}.trace.jsonl`;
  const edited = space.read(file).replace(pattern, replacement);
  expect(edited).not.toBe(space.read(file));
  space.write(file, edited);
}

test("the traces of 8.20 come to the same as those of 9.2", () => {
  const libraries = ["Sorts", "Strings", "Nested", "Rules"].map((library) => `traces/Mine.${library}.trace.jsonl`);
  const [older, newer] = RECORDED.map((release) =>
    outcomes(recorded(release).run("convert", ...libraries, "-I", "traces", ...WRITTEN)),
  );
  expect(older).toEqual(newer);
  expect(older).toMatchObject({ flipping: "failed" });
});

describe("what Coq 8.20 has added", () => {
  test("sort polymorphism is checked, and each instance in use gets a copy", () => {
    const space = recorded("9.2");
    expect(space.run("check", ...of("Sorts"))).toMatchObject({ status: 0, problems: [] });
    expect(space.run("convert", ...of("Sorts"), ...WRITTEN)).toMatchObject({ status: 0, problems: [] });
    const text = space.read("out/dedukti/Sorts.dk");
    const qualities = [...text.matchAll(/^def identity!\d+!(\w+) /gm)].map(([, quality]) => quality);
    expect(new Set(qualities)).toEqual(new Set(["SProp", "Prop", "Type"]));
    expect(text).toMatch(/^def identity!1!Prop : A : codes.U codes.s0 /m);
    // A motive is a proposition just where Coq would have it so.
    const isHeldToProp = (name) =>
      /P : \([^\n]*? -> (codes.Code|codes.U codes.s0)\)/.exec(text.split(`def ${name}!case `)[1])[1] !== "codes.Code";
    expect(["choice!1!Type", "choice!1!Prop", "hidden!1!Type", "hidden!1!Prop"].map(isHeldToProp)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  test("the encoding lifts takes sort polymorphism, and says that strings are outside it", () => {
    const report = recorded("9.2").run(
      "convert",
      "traces",
      ...WRITTEN,
      "--encoding",
      "lifts",
      ...["of_strict_proof", "unused", "greeting"].flatMap((name) => ["--only", name]),
    );
    expect(outcomes(report)).toEqual(each("string greeting", "axiomatised"));
    expect(report.problems.at(-1).message).toContain("which has no string");
  });

  test.each([
    ["a proof that is taken apart into data", "revealed", /"@Prop"\]\]/g, '"@Type"]]', "incorrect elimination"],
    [
      "an instance without its quality",
      "of_proof",
      /,"@Prop"\]\]/g,
      "]]",
      "does not consist of 1 universe levels and 1 qualities",
    ],
    ["a level in the place of a quality", "of_proof", /"@Prop"\]\]/g, '"Set"]]', "does not consist of"],
    ["a proof where a strict proof is needed", "of_proof", /"@Prop"\]\]/g, '"@SProp"]]', 'expected to have type "SProp"'],
    ["a quality that is not bound", "unused", /"qualities":2/, '"qualities":1', "the quality @Var(1) is not bound"],
    [
      "a squashed type that claims every elimination",
      "choice",
      /,"squashedBy":\[[^\]]*\]/g,
      "",
      "is said to be eliminated into Type",
    ],
    [
      "a proposition that hides less than it says",
      "hidden",
      /"squashedBy":\["@Var\(0\)"\]/,
      '"squashedBy":["@Prop"]',
      "is said to be",
    ],
  ])("%s is refused", (_, name, pattern, replacement, message) => {
    const space = recorded("9.2");
    replaceIn(space, "Sorts", pattern, replacement);
    expect(refusals(space.run("check", ...of("Sorts")))[name]).toContain(message);
  });

  test("strings compute in the kernel, and in a target", () => {
    const space = recorded("9.2");
    expect(space.run("check", ...of("Strings"))).toMatchObject({ status: 0, problems: [] });
    expect(outcomes(space.run("convert", ...of("Strings"), ...WRITTEN))).toEqual({});
  });

  test.each([
    ["another string", "61626365", "is expected to have type"],
    ["no bytes", "6162636", "not written in hexadecimal"],
  ])("a proof about strings is refused if one becomes %s", (_, hexadecimal, message) => {
    const space = recorded("9.2");
    replaceIn(space, "Strings", '"61626364"', `"${hexadecimal}"`);
    expect(refusals(space.run("check", ...of("Strings"))).joined).toContain(message);
  });

  test("a long string is written, and one past the limit costs only its definition", () => {
    const space = recorded("9.2");
    replaceIn(space, "Strings", '"c3"', `"${"ff".repeat(2 ** 20 + 1)}"`);
    replaceIn(space, "Strings", /"6120[\da-f]+"/, `"${"00616263".repeat(2 ** 15)}"`);
    const report = space.run("convert", ...of("Strings"), ...WRITTEN, "--only", "half", "--only", "literal");
    expect(report.problems).toMatchObject([{ outcome: "axiomatised", message: expect.stringMatching(/^half: .*1048576 bytes/) }]);
  });

  test("the printer and OMDoc show strings and qualities", async () => {
    const space = recorded("9.2");
    space.run("convert", "traces", "--to", "omdoc", "--out", "out");
    const found = await declarationsOf(space.path("out/omdoc"));
    const sorts = (name) => found.get(`coq:/Mine?Sorts?${name}`);
    expect(factsOf(sorts("unused")).polymorphic).toMatchObject({ levels: 2, qualities: 2 });
    expect(JSON.stringify(sorts("identity"))).toContain("@Var(0)|Var(0)");
    expect(termOf(found.get("coq:/Mine?Strings?half"), "definition")).toMatch(/^\(string /);
    expect(JSON.stringify(found.get("coq:/Mine?Strings?half"))).toContain(JSON.stringify('"\\c3"'));
    const shown = (name) => space.command("query", "show", name).stdout;
    expect(shown("Sorts.chosen")).toContain("(A : Type@{s0;_}) (c : choice A) => match c with | this x => x | that x => x end");
    expect(shown("Strings.greeting")).toContain(':= "a ""quoted"" <é>"%pstring');
    expect(shown("Strings.half")).toContain(':= "\\c3"%pstring');
  });

  test("recursion may go through a uniform parameter, and through no other", () => {
    const space = recorded("9.2");
    editTrace(space, "Nested", withoutFlags);
    expect(refusals(space.run("check", ...of("Nested")))).toEqual(
      each("grown swapped by_partner in_argument escaping", expect.stringContaining("is not guarded")),
    );
  });

  test("rewrite rules are reported as lost, with what needs them, and a symbol is an axiom", () => {
    const space = recorded("9.2");
    const report = space.run("convert", ...of("Rules"), ...WRITTEN);
    expect([report.status, outcomes(report)]).toEqual([1, { flipping: "failed", computes: "axiomatised" }]);
    expect(refusals(report).flipping).toContain("rewrite rules for flip are left out");
    expect(space.command("query", "axioms", "Rules.mentions").stdout).toBe("coq:/Mine?Rules?flip\n");
  });
});

describe("what Rocq has added", () => {
  test.each(["Templates", "Eliminations"])("all of %s is checked and converted", (library) => {
    const space = recorded("9.2");
    expect(space.run("check", ...of(library))).toMatchObject({ status: 0, problems: [] });
    expect(space.run("convert", ...of(library), ...WRITTEN)).toMatchObject({ status: 0, problems: [] });
  });

  test.each([
    ["Templates", "a large argument of an older template", "above", /,"templateBounds":\[\]/g, "", "does not hold"],
    [
      "Templates",
      "a template that hides its bound",
      "bounded",
      /"templateBounds":\[\[.*?\]\]/,
      '"templateBounds":[]',
      "does not hold",
    ],
    [
      "Templates",
      "an argument beyond a bound",
      "above",
      /"template":\[("[^"]+")\],"templateBounds":\[\]/,
      '"template":[$1],"templateBounds":[[$1,"<=",$1]]',
      "of the template held needs",
    ],
    [
      "Eliminations",
      "an elimination without its constraint",
      "moved",
      /,"eliminations":\[\["@Var\(0\)","@Var\(1\)"\]\]/,
      "",
      "incorrect elimination",
    ],
    [
      "Eliminations",
      "an instance that breaks a constraint",
      "forgotten",
      /"@Type","@Prop"\]/,
      '"@SProp","@Prop"]',
      "@SProp -> @Prop",
    ],
    [
      "Eliminations",
      "a global quality without its constraint",
      "haunted",
      /,"eliminations":\[\["@Prop","@Mine[^\]]*\]\]/,
      "",
      "incorrect elimination",
    ],
    [
      "Eliminations",
      "a way from Prop to Type",
      "haunted",
      /\["@Prop",("@Mine[^"]*")\]/,
      '["@Prop",$1],[$1,"@Type"]',
      "let Prop be eliminated into Type",
    ],
  ])("in %s, %s is refused", (library, _, name, pattern, replacement, message) => {
    const space = recorded("9.2");
    replaceIn(space, library, pattern, replacement);
    expect(refusals(space.run("check", ...of(library)))[name]).toContain(message);
  });

  test("a record has no η, in the kernel or in a target, if it says so", () => {
    const space = recorded("9.2");
    space.run("convert", ...of("Eliminations"), ...WRITTEN);
    expect(space.read("out/dedukti/Eliminations.dk")).toMatch(/^seal : /m);
    expect(space.read("out/dedukti/Sorts.dk")).toMatch(/^def boxed!\S+ : /m);
    replaceIn(space, "Sorts", '"projections":["content"]', '$&,"eta":false');
    expect(Object.keys(refusals(space.run("check", ...of("Sorts"))))).toEqual(["expanded"]);
  });

  test("dtt knows the connectives and the printer their notations, under the root Corelib", () => {
    const space = recorded("9.2");
    const renamed = (library) =>
      space
        .read(`traces/Mine.${library}.trace.jsonl`)
        .replaceAll("Mine.Basis", "Corelib.Init.Logic")
        .replaceAll('"same"', '"eq"');
    for (const [library, name] of [
      ["Basis", "Corelib.Init.Logic"],
      ["Sorts", "Mine.Sorts"],
    ])
      space.write(`core/${name}.trace.jsonl`, renamed(library));
    const report = space.run("convert", "core", "--to", "tptp", "--only", "Sorts.computes", "--out", "out");
    expect(report.status).toBe(0);
    expect(Object.values(space.snapshot("out/tptp")).join()).toMatch(/conjecture,[^.]*which[^.]* = [^.]*on/);
    expect(space.command("query", "show", "Sorts.computes").stdout).toContain("which (that off) = on");
  });
});

test("a string has one spelling, which gives its bytes back", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (array) => {
      const bytes = Buffer.from(array).toString("latin1");
      expect(bytesOfString(spellString(bytes))).toBe(bytes);
    }),
    { seed: 18 },
  );
  expect(['"\\61"', '"é"', '"a"b"', '"\\C3"', "abc", '"'].map(bytesOfString)).toEqual(Array(6).fill(undefined));
});
