import { readFileSync } from "node:fs";
import { join } from "node:path";
import sax from "sax";
import { expect, test } from "vitest";
import { CORPUS, unpack } from "../../scripts/corpus.ts";
import { contentOf } from "../support/omdoc.ts";
import { snapshotOf } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, scratchFolder, suite } from "./judges.ts";

/** Each element of an archive's content, with those that it lies in, sections apart. */
async function elementsOf(folder) {
  const elements = [];
  for (const text of Object.values(await contentOf(snapshotOf(folder)))) {
    const [parser, open] = [sax.parser(true), []];
    parser.onopentag = ({ name, attributes }) => {
      const element = { tag: name, ...attributes, parent: open.findLast(({ tag }) => tag !== "omdoc"), children: [] };
      element.parent?.children.push(name);
      if (!name.startsWith("om:")) elements.push(element);
      open.push(element);
    };
    parser.onclosetag = () => open.pop();
    parser.write(text).close();
  }
  return elements;
}

/** Theories, views, structures, includes, constants, assignments, and assignments of morphisms: the counts of SOURCES.md. */
const COUNTS = {
  latin: [403, 323, 156, 532, 1979, 848, 647],
  sage: [1433, 0, 0, 3381, 2241, 0, 0],
  "frameit-2020": [28, 1, 0, 31, 237, 4, 0],
  urtheories: [26, 2, 0, 22, 111, 8, 0],
  "mmt-testarchive": [11, 0, 0, 11, 55, 0, 0],
};

suite("OMDoc archives", [], () => {
  const scratch = scratchFolder();

  test.each(Object.keys(COUNTS))("%s keeps its counts, and its bytes when it is read back", async (name) => {
    const first = await proofmill(scratch, ".", ["convert", unpack(name, scratch, "omdoc"), "--to", "omdoc"]);
    const second = await proofmill(scratch, first.out, ["convert", "omdoc", "--to", "omdoc"]);
    expect(snapshotOf(join(second.out, "omdoc"))).toEqual(snapshotOf(join(first.out, "omdoc")));
    const elements = await elementsOf(join(first.out, "omdoc"));
    const count = (tag, inTheory, named) =>
      elements.filter(
        (each) =>
          each.tag === tag &&
          (inTheory ?? each.parent?.tag === "theory") === (each.parent?.tag === "theory") &&
          (named ?? "name" in each) === "name" in each,
      ).length;
    const counts = [
      count("theory"),
      count("view"),
      count("import", true, true),
      count("import", true, false),
      count("constant", true),
      count("constant", false),
      count("import", false),
    ];
    expect(counts).toEqual(COUNTS[name]);
  });

  test("latin flattens to the constants that MMT lists", async () => {
    const rows = readFileSync(join(CORPUS, "omdoc/latin/flattened-by-mmt.tsv"), "utf8").trim().split("\n");
    const theories = new Set(rows.map((row) => row.split("\t")[0]));
    const { out } = await proofmill(scratch, ".", [
      "convert",
      unpack("latin", scratch, "omdoc"),
      "--via",
      "modules",
      "--to",
      "omdoc",
    ]);
    const ours = (await elementsOf(join(out, "omdoc")))
      .filter(({ tag, parent }) => tag === "constant" && theories.has(`${parent.base}?${parent.name}`))
      .map(({ name, parent, children }) =>
        [
          `${parent.base}?${parent.name}`,
          name,
          name.includes("/") ? "induced" : "declared",
          children.includes("definition") ? "defined" : "undefined",
        ].join("\t"),
      );
    expect(ours.sort()).toEqual(rows.sort());
  });
});

suite("LATIN before the judges", ["lambdapi", "dk", "make"], () => {
  const scratch = scratchFolder();

  test("lambdapi and dk accept what is written, and most modules have no problem at all", async () => {
    const { out, problems } = await proofmill(scratch, ".", [
      "convert",
      unpack("latin", scratch, "omdoc"),
      "--to",
      "lambdapi,dedukti",
    ]);
    expect(726 - new Set(problems.map(({ file }) => file)).size).toBeGreaterThanOrEqual(650);
    expect(await Promise.all([lambdapiComplaint(join(out, "lambdapi")), dkComplaint(join(out, "dedukti"))])).toEqual(["", ""]);
  });
});
