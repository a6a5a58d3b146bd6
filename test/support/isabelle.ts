/** Small exports in Isabelle's format, in its earlier layout and its later one, and session databases packed from folders. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import lzma from "lzma-native";
import sqlite from "node-sqlite3-wasm";
import { isabelle } from "../../importers/isabelle/index.ts";
import { addExports, filesBelow, streamedFrame } from "../../scripts/isabelle-database.ts";

const element = (name, attributes, body) => `\x05\x06${[name, ...attributes].join("\x06")}\x05${body}\x05\x06\x05`;
export const list = (...items) => items.map((item) => element(":", [], item)).join("");
const pairs = (first, ...rest) => (rest.length === 0 ? first : list(first, pairs(...rest)));
const variant = (tag, attributes, body = "") =>
  element(
    tag,
    attributes.map((value, index) => `${index}=${value}`),
    body,
  );
const entity = (name, serial, body) => element("entity", [`name=${name}`, `xname=${name}`, `serial=${serial}`], body);

export const type = (name, ...operands) => variant(0, [name], list(...operands));
export const typeVariable = (name, ...sort) => variant(1, [name], list(...sort));
export const fun = (...types) => types.reduceRight((range, domain) => type("fun", domain, range));
export const constant = (name, ...types) => variant(0, [name], list(...types));
export const free = (name, its = "") => variant(1, [name], its);
export const bound = (index) => variant(3, [], index);
export const lambda = (name, domain, body) => variant(4, [name], list(domain, body));
export const app = (...terms) => terms.reduce((operator, operand) => variant(5, [], list(operator, operand)));
export const imp = (...terms) => terms.reduceRight((rest, premise) => app(constant("Pure.imp"), premise, rest));
export const all = (name, domain, body) => app(constant("Pure.all", domain), lambda(name, domain, body));
export const hypothesis = (index) => variant(1, [], index);
export const fix = (name, domain, proof) => variant(2, [name], list(domain, proof));
export const assume = (premise, proof) => variant(3, ["H"], list(premise, proof));
export const at = (...parts) => parts.reduce((proof, term) => variant(4, [], list(proof, term)));
export const by = (...proofs) => proofs.reduce((proof, premise) => variant(5, [], list(proof, premise)));
export const axiom = (name, ...types) => variant(7, [name], list(...types));
export const [PROP, A, NO_PROOF] = [type("prop"), typeVariable("'a"), variant(0, [])];

/** What differs between the layouts. */
export function layout(isLater = true) {
  return {
    isLater,
    ofClass: (its, name) => (isLater ? variant(6, [name], its) : app(constant(`${name}_class`, its), constant("Pure.type", its))),
    box: (theory, serial, ...types) => variant(10, [serial, theory, "", ...(isLater ? [0] : [])], list(...types)),
    oracle: (name, statement) => variant(9, [name], isLater ? "" : list(statement, "")),
    used: (name, index) => (isLater ? list(name, index) : `${name}(${index})`),
  };
}

const declared = (variables) => list(...Object.entries(variables).map(([name, its]) => list(name, its)));
export const statement = (term, variables = {}, types = {}) => list(declared(types), declared(variables), term);
export const box = (term, proof, variables = {}, types = {}) => pairs(declared(types), declared(variables), term, proof);
export const theorem = (name, serial, its, proof, uses = []) => entity(name, serial, list(its, list(...uses), proof));
export const types = (...records) =>
  records.map(([name, ...parameters], at) => entity(name, at, list(variant(0, []), list(...parameters), ""))).join("");
const infix = (sign) => variant(2, [], list(2, sign, 1));
export const constants = (...records) =>
  records
    .map(([name, its, parameters = [], sign], at) =>
      entity(name, 100 + at, pairs(sign ? infix(sign) : variant(0, []), list(...parameters), its, "", 0)),
    )
    .join("");
export const axioms = (records) =>
  Object.entries(records)
    .map(([name, its], at) => entity(name, 200 + at, its))
    .join("");

export const PURE_FILES = {
  "Pure/theory/parents": "\n",
  "Pure/theory/types": types(["fun", "'a", "'b"], ["prop"], ["itself", "'a"]),
  "Pure/theory/consts": constants(
    ["Pure.imp", fun(PROP, PROP, PROP), [], "\\<Longrightarrow>"],
    ["Pure.all", fun(fun(A, PROP), PROP), ["'a"]],
    ["Pure.type", type("itself", A), ["'a"]],
  ),
};

/** A logic `Toy.Base` with a class hierarchy and locales, and `Toy.Use` above it. */
export function toyLibrary({ isLater, ofClass, box: cite, oracle, used } = layout()) {
  const [POINT, holds] = [type("Base.point"), (term) => app(constant("Base.holds"), term)];
  const [x, typed] = [free("x"), free("x", POINT)];
  const same = statement(imp(holds(typed), holds(typed)), { x: POINT });
  const sameBox = (proof) => box(imp(holds(x), holds(x)), proof, { x: POINT });
  const ORIGIN = holds(constant("Base.origin"));
  const predicate = (name) => [`Base.${name}_class`, fun(type("itself", A), PROP), ["'a"]];
  const [a, f] = isLater ? ["'aa", "fa"] : ["'a", "f"];
  const fixed = (its) => all("x", its, app(free(f, fun(its, PROP)), bound(0)));
  const locale = (name, serial) =>
    entity(
      name,
      serial,
      list(
        declared({ "'a": list("Base.low") }),
        list(list(list("f", fun(A, PROP)), variant(0, []))),
        list(statement(fixed(typeVariable(a)), { [f]: fun(typeVariable(a), PROP) }, { [a]: list("Base.low") })),
      ),
    );
  const dependency = (serial, from, to, typeImages, images) =>
    entity(`Use.${serial}`, serial, pairs(from, to, "", typeImages, images));
  const relation = (low, high) => pairs(statement(ofClass(A, high), {}, { "'a": list(low) }), low, high);
  return {
    ...PURE_FILES,
    "Toy.Base/theory/parents": isLater ? "Pure\n" : "Pure",
    "Toy.Base/theory/types": types(["Base.point"]),
    "Toy.Base/theory/consts": constants(
      ["Base.holds", fun(POINT, PROP)],
      ["Base.origin", POINT],
      predicate("low"),
      predicate("high"),
      predicate("late"),
    ),
    "Toy.Base/theory/axioms": axioms({
      "Base.start": statement(ORIGIN),
      "Base.origin_def": statement(ofClass(POINT, "Base.low")),
    }),
    "Toy.Base/theory/constdefs": list(list("Base.origin", "Base.origin_def")),
    "Toy.Base/proofs/8": sameBox(assume(holds(x), hypothesis(0))),
    "Toy.Base/proofs/10": sameBox(at(cite("Toy.Base", 8), x)),
    "Toy.Base/proofs/12": box(ORIGIN, axiom("Base.start")),
    "Toy.Base/proofs/100": sameBox(at(cite("Toy.Base", 10), x)),
    "Toy.Base/theory/thms": theorem("Base.same", 10, same, at(cite("Toy.Base", 100), x)),
    "Toy.Base/theory/classes": ["low", "high", "late"].map((name, at) => entity(`Base.${name}`, at, list("", ""))).join(""),
    "Toy.Base/theory/classrel": list(relation("Base.high", "Base.low"), relation("Base.low", "Base.late")),
    "Toy.Base/theory/arities": list(list(statement(ofClass(POINT, "Base.high")), list("Base.point", "", "Base.high"))),
    "Toy.Base/theory/locales": locale("Base.full", 1) + locale("Base.fuller", 2),
    "Toy.Use/theory/parents": "Toy.Base\n",
    "Toy.Use/proofs/20": box(ORIGIN, by(at(cite("Toy.Base", 10), constant("Base.origin")), cite("Toy.Base", 12))),
    "Toy.Use/proofs/22": box(ORIGIN, oracle("Pure.skip_proof", ORIGIN)),
    "Toy.Use/theory/thms": [
      theorem("Use.honest", 20, statement(ORIGIN), cite("Toy.Use", 20), [used("Base.same", 1)]),
      theorem("Use.skipped", 22, statement(ORIGIN), cite("Toy.Use", 22)),
      theorem("Use.after", 24, statement(ORIGIN), by(assume(ORIGIN, hypothesis(0)), cite("Toy.Use", 22))),
    ].join(""),
    "Toy.Use/theory/locale_dependencies":
      dependency(1, "Base.full", "Base.fuller", "", "") +
      dependency(
        2,
        "Base.fuller",
        "Base.full",
        list(list(list("'a", ""), POINT)),
        list(list(list("f", fun(A, PROP)), constant("Base.holds"))),
      ),
  };
}

/** Imports an export in this process. It gives what the importer makes of each theory, by the theory's URI. */
export async function importExport(files) {
  const partsOf = (theory) => {
    const own = Object.entries(files).filter(([path]) => path.startsWith(`${theory}/`));
    const parts = new Map(own.map(([path, text]) => [path.slice(theory.length + 1), Buffer.from(text)]));
    return { names: [...parts.keys()], read: async (name) => parts.get(name) };
  };
  const summaries = new Map();
  for (const theory of new Set(Object.keys(files).map((path) => path.split("/")[0])))
    summaries.set(theory, await isabelle.bundles.summarise(theory, partsOf(theory)));
  const imported = new Map();
  for (const theory of summaries.keys()) {
    const lineage = new Set([theory]);
    for (const each of lineage) for (const parent of summaries.get(each)?.requires ?? []) lineage.add(parent);
    const known = [...lineage].flatMap((each) => summaries.get(each) ?? []);
    const result = await isabelle.bundles.read(partsOf(theory), known);
    imported.set(result.theory.uri, result);
  }
  return imported;
}

/** The hash of the heap that a test calls by this word. */
export const heap = (word) => createHash("sha1").update(word).digest("hex");

/**
 * Packs `files`, by their paths in an export: in turn raw, with XZ and with Zstandard. `build` is the row of `isabelle_session_info`:
 * `name`, and optionally `heap`, `on` with each ancestor's heap by its name, `errors`, and `sources`.
 */
export async function writeDatabase(target, files, build) {
  mkdirSync(dirname(target), { recursive: true });
  rmSync(target, { force: true });
  const database = new sqlite.Database(target);
  database.exec("BEGIN");
  const packers = [(raw) => raw, (raw) => lzma.compress(raw, 0), streamedFrame];
  const read = (path) => Buffer.from(files[path]);
  await addExports(database, Object.keys(files), read, (bytes, index) => packers[index % 3](bytes));
  if (build !== undefined) {
    const line = (name, word) => `${heap(word)}${build.isEarlier ? "" : ` ${name}`}\n`;
    database.exec(`CREATE TABLE isabelle_session_info (session_name TEXT, errors BLOB, sources TEXT, input_heaps TEXT, output_heap TEXT,
      return_code INTEGER)`);
    database.run("INSERT INTO isabelle_session_info VALUES (?, ?, ?, ?, ?, ?)", [
      build.name,
      build.errors?.length > 0 ? await streamedFrame(Buffer.from(list(...build.errors))) : null,
      build.sources ?? "",
      Object.entries(build.on ?? { "<meta_info>": "poly" })
        .map(([name, word]) => line(name, word))
        .join(""),
      build.heap === undefined ? "" : line(build.name, build.heap),
      build.errors === undefined ? 0 : 1,
    ]);
  }
  database.exec("COMMIT");
  database.close();
}

/** Packs the files below `folder` whose paths pass `wanted`, into a database that says nothing of its build. */
export function packDatabase(folder, target, wanted = () => true) {
  const paths = filesBelow(folder).filter(wanted);
  return writeDatabase(target, Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))])));
}
