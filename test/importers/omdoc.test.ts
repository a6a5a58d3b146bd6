import fc from "fast-check";
import { expect, test } from "vitest";
import { omdoc as exporter } from "../../exporters/omdoc/index.ts";
import { modulePath } from "../../logics/mmt/archive.ts";
import { encodeTheory } from "../../stores/codec.ts";
import {
  constant,
  document,
  include,
  LF,
  NS,
  oma,
  readOmdoc,
  structure,
  sym,
  TYPE,
  theory,
  variable,
  view,
} from "../support/omdoc.ts";
import { graphs } from "../support/random-graphs.ts";
import { exported } from "../support/theories.ts";

const written = (text, index = 0) => exported(exporter, { last: readOmdoc(text)[index].theory, lookup: () => undefined });
const findingsOf = (text) =>
  readOmdoc(text).flatMap(({ findings }) => findings.map(({ message, place }) => `${place?.line}: ${message}`));

const name = fc.constantFrom("x", "y", "/i/1", "α&#38;");
const metadata = fc.constantFrom(
  "",
  "",
  '<metadata><tag property="a?b?c"/></metadata>',
  '<metadata><link rel="r" resource="&#34;#1"/></metadata>',
);
const leaf = (start, inner) => (inner === "" ? `<om:${start}/>` : `<om:${start}>${inner}</om:${start.split(" ")[0]}>`);
const { object } = fc.letrec((tie) => ({
  object: fc.oneof(
    { maxDepth: 4 },
    fc
      .tuple(fc.constantFrom("c", "a%2Fb", `s/[${NS}?R]/∘`), metadata)
      .map(([c, m]) => leaf(`OMS base="${NS}" module="T" name="${c}"`, m)),
    fc.tuple(name, metadata).map(([x, m]) => leaf(`OMV name="${x}"`, m)),
    metadata.map((m) => leaf(`OMLIT type="${NS}?T?c" value="&#10;&#60;"`, m)),
    fc.constantFrom(
      "<om:OMI>7</om:OMI>",
      '<om:OMF dec="1.5"/>',
      "<om:OMSTR> a </om:OMSTR>",
      '<om:OMSF><text format="f"><![CDATA[<]]></text></om:OMSF>',
      sym("T"),
    ),
    fc.tuple(metadata, fc.array(tie("object"), { minLength: 1, maxLength: 3 })).map(([m, parts]) => oma(m, ...parts)),
    fc
      .tuple(metadata, tie("object"), fc.array(tie("declaration"), { maxLength: 2 }), fc.array(tie("object"), { maxLength: 2 }))
      .map(
        ([m, binder, variables, bodies]) =>
          `<om:OMBIND>${m}${binder}<om:OMBVAR>${variables.join("")}</om:OMBVAR>${bodies.join("")}</om:OMBIND>`,
      ),
    fc
      .tuple(tie("object"), tie("object"))
      .map(([value, term]) => `<om:OMATTR><om:OMATP>${sym("T?c")}${value}</om:OMATP>${term}</om:OMATTR>`),
    tie("declaration").map((text) => text.replace(/^<om:OMV/, "<om:OML").replace(/OMV>$/, "OML>")),
    tie("object").map((type) => `<om:OMLIT value="1"><type>${type}</type></om:OMLIT>`),
  ),
  declaration: fc
    .tuple(name, metadata, fc.option(tie("object"), { freq: 2 }), fc.option(tie("object"), { freq: 2 }))
    .map(([x, m, type, value]) =>
      leaf(`OMV name="${x}"`, m + (type ? `<type>${type}</type>` : "") + (value ? `<definition>${value}</definition>` : "")),
    ),
}));

test("any object is written as it was read, with its metadata and its variables' names", () => {
  fc.assert(
    fc.property(
      object,
      (term) => void expect(written(document(theory("T", constant("d", term)))).text).toContain(constant("d", term)),
    ),
  );
});

test("writing what was written gives the same text, however the bytes arrive", () => {
  fc.assert(
    fc.property(graphs, fc.integer({ min: 1, max: 50 }), ({ modules }, chunk) => {
      for (const module of modules) {
        const { text } = written(document(module));
        expect(written(text).text).toBe(text);
        expect(encodeTheory(readOmdoc(text, chunk)[0].theory)).toEqual(encodeTheory(readOmdoc(text)[0].theory));
      }
    }),
    { numRuns: 15 },
  );
});

test("notations, aliases, roles, sections, informal text and derived declarations are kept", () => {
  const body = [
    '<omdoc name="part">\n<opaque format="text">a &#60; <b>b</b>\n</opaque>\n',
    '<constant name="c" alias="d e" role="Eq"><metadata><tag property="p"/></metadata>',
    '<notations><notation dimension="1" arguments="1 + 2"><scope languages=""/></notation></notations></constant>\n</omdoc>\n',
    '<derived feature="f" name="g"><constant name="h"/></derived>\n',
  ].join("");
  expect(written(document(theory("T", body))).text).toContain(body);
});

test("the dialect of 2016 is written as today's MMT reads it", () => {
  const identity = oma('<OMS base="http://cds.omdoc.org/mmt" module="ModExp" name="identity"/>', sym("R"));
  const old = `<import name="[${NS}?R]" from="${NS}?R" implicit="true"><definition>${identity}</definition></import>`;
  const { text } = written(document(view("v", "S", "T", old)));
  expect(text).toContain(
    `<import from="${NS}?R" implicit="false"><definition><om:OMA><om:OMS base="http://cds.omdoc.org/urtheories"`,
  );
  expect(written(document(theory("T", '<ruleconstant name="a.B"/>'))).text).toContain('<opaque format="text">rule a.B</opaque>');
});

test("relative URIs and prefixes are resolved", () => {
  const body = `<import from="?S"/><import from="ex:sub?U"/>${constant("c", '<OMS name="d"/>')}`;
  const { text } = written(`<omdoc base="${NS}" xmlns:ex="http://example.org"><theory name="T">${body}</theory></omdoc>`);
  expect(text).toContain(`<import from="${NS}?S" implicit="true"/>\n<import from="http://example.org/sub?U" implicit="true"/>`);
  expect(text).toContain(sym("T?d"));
});

test("the relational index lists what a module declares", () => {
  const { files } = written(document(theory("T", include("R"), structure("s", "S"), constant("a b", TYPE))));
  expect(files["relational/http..example.org/t/$T.rel"].replaceAll(NS, "").split("\n")).toEqual([
    "theory ?T",
    `HasMeta ?T ${LF}`,
    "Includes ?T ?R",
    "Declares ?T ?T?s",
    "structure ?T?s",
    "HasDomain ?T?s ?S",
    "HasCodomain ?T?s ?T",
    "Declares ?T ?T?a%20b",
    "constant ?T?a%20b",
    "",
  ]);
});

test("no namespace leads out of the archive", () => {
  expect(modulePath("http://a/../../b/./c?M")).toBe("http..a/$002e./$002e./b/$002e/c/$M");
  expect(modulePath("../..?M").split("/")).not.toContain("..");
});

test.each([
  ["<OME> is not an object", constant("c", "<OME/>")],
  ["<OMA> is empty", constant("c", oma())],
  ["the variable x is not bound", constant("c", variable("x"))],
  ["an unknown in this term unsolved", constant("c", '<OMS base="http://cds.omdoc.org/mmt" module="mmt" name="unknown"/>')],
  ["<conass> is not a declaration", "<conass/>\n"],
  ["<constant> has no name", "<constant/>\n"],
  ["<import> names no domain", '<import name="s"/>\n'],
])("it is reported with its line that %s, and the next declaration is read", (message, element) => {
  const text = document(theory("T", element, constant("next", TYPE)));
  expect(findingsOf(text)).toEqual([expect.stringMatching(new RegExp(`^3: .*${message}`))]);
  expect(written(text).text).toContain('<constant name="next">');
});

test("a truncated file keeps what is complete", () => {
  const text = document(theory("T", constant("first", TYPE), constant("second", TYPE))).replace(/<type>(?!.*<type>).*/s, "<ty");
  expect(findingsOf(text)).toEqual([expect.stringContaining("4: the XML is not well-formed")]);
  expect(written(text).text).toMatch(/name="first".*<\/constant>\n<\/theory>/);
});

test("a DTD is not read, and its entities are not expanded", () => {
  const declared = '<!DOCTYPE omdoc SYSTEM "missing.dtd" [<!ENTITY e SYSTEM "missing.txt">]>\n';
  expect(findingsOf(declared + document(theory("T")))).toEqual([]);
  expect(findingsOf(declared + document(theory("T", "<opaque>&e;</opaque>")))).toEqual([
    expect.stringContaining("DTDs are not read"),
  ]);
});

test("Latin-1 is read if it is declared, and named as the cause if not", () => {
  const text = document(theory("T", constant("é", TYPE)));
  expect(written(Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, "latin1")).text).toContain('name="é"');
  expect(findingsOf(Buffer.from(text, "latin1"))).toEqual(["3: the text is not valid UTF-8; save it as UTF-8"]);
});
