/**
 * Stands in for `isabelle build` in the tests of `trace isabelle`. It builds a wrapping session and its ancestors, unless they are up
 * to date, into databases of empty theories. A line `FAIL`, `CRASH` or `HANG` in a theory makes it do that, and so does `sorry` without
 * `quick_and_dirty`. It appends each theory that it loads to `loaded.log`.
 */
import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import sqlite from "node-sqlite3-wasm";

const world = process.env.MOCK_WORLD;
const words = process.argv.slice(2);
const after = (flag) => words.filter((_, index) => words[index - 1] === flag);
const sha1 = (text) => createHash("sha1").update(text).digest("hex");
const baseOf = (name) => name.split(/[./]/).at(-1);
const files = readdirSync(world, { recursive: true }).map((path) => join(world, path));
const fileOf = (theory) => files.find((path) => path.endsWith(`/${baseOf(theory)}.thy`));
const heaps = join(world, words.includes("system_heaps=false") ? "user/heaps" : "isabelle/heaps", "polyml/log");
appendFileSync(join(world, "calls.log"), `${JSON.stringify(words)}\n`);

const sessions = new Map();
for (const folder of after("-d").filter((each) => each.includes("Proofmill-"))) {
  const [, name, parent, body] = /^session "(Proofmill-[^"]*)" = "([^"]*)" \+(.*)/ms.exec(
    readFileSync(join(folder, "ROOT"), "utf8"),
  );
  const [head, ...groups] = body.split(/^ {2}theories/m);
  const theories = groups.flatMap((group) => {
    const mayCheat = /"quick_and_dirty"(?! = "false")/.test(head + group);
    return [...group.matchAll(/^ {4}"(.*)"$/gm)].map(([, theory]) => ({ theory, mayCheat }));
  });
  sessions.set(name, { parent, theories, text: body });
}
const fullName = (name) =>
  [...sessions.values()].flatMap(({ theories }) => theories).find(({ theory }) => baseOf(theory) === baseOf(name))?.theory ??
  name;

function infoOf(path) {
  if (!existsSync(path)) return undefined;
  const database = new sqlite.Database(path);
  const row = database.get("SELECT * FROM isabelle_session_info");
  database.close();
  return row;
}

function fail(...lines) {
  console.log(lines.map((line) => `*** ${line}`).join("\n"));
  process.exit(1);
}

/** It gives the theory's rows. */
async function load(session, { theory, mayCheat }) {
  console.log(`${session}: theory ${theory}`);
  appendFileSync(join(world, "loaded.log"), `${theory}\n`);
  const text = readFileSync(fileOf(theory), "utf8");
  for (const [index, line] of text.split("\n").entries()) {
    const at = `(line ${index + 1} of "${fileOf(theory).replace(join(world, "isabelle"), "~~")}")`;
    if (line === "FAIL") fail(`Failed to finish proof ${at}:`, " 1. False", `At command "by" ${at}`);
    if (line === "sorry" && !mayCheat) fail("Cheating requires quick_and_dirty mode!", `At command "sorry" ${at}`);
    if (line === "CRASH") {
      console.log("Run out of store - interrupting threads");
      process.exit(127);
    }
    if (line === "HANG") {
      writeFileSync(join(world, "hanging"), String(process.pid));
      await new Promise((resolve) => setTimeout(resolve, 100_000));
    }
  }
  const imports = /imports (.*) begin/.exec(text)[1].replaceAll('"', "").split(" ");
  return [
    [theory, "theory/parents", imports.map(fullName).join("\n")],
    [theory, "PIDE/markup", text],
  ];
}

/** It gives the lines that a child has as its `input_heaps`. */
async function build(name, hasHeap) {
  if (name === "Pure") return process.env.MOCK_PURE_HEAP;
  const { parent, theories, text } = sessions.get(name);
  const input = await build(parent, true);
  const read = theories.flatMap(({ theory }) => [fileOf(theory), fileOf(theory).replace(/thy$/, "ML")].filter(existsSync));
  const sources = [`${sha1(text)} <meta_info>`, ...read.map((file) => `${sha1(readFileSync(file))} ${file}`)].join("\n");
  const path = join(heaps, `${name}.db`);
  const old = infoOf(path);
  if (old?.sources === sources && old.input_heaps === input && (old.output_heap || !hasHeap)) return input + old.output_heap;
  rmSync(path, { force: true });
  const rows = [];
  for (const theory of theories) rows.push(...(await load(name, theory)));
  const output = hasHeap ? `${sha1(randomUUID())} ${name}\n` : "";
  mkdirSync(dirname(path), { recursive: true });
  const database = new sqlite.Database(path);
  database.exec(`PRAGMA synchronous = OFF; CREATE TABLE isabelle_exports (theory_name, name, body);
    CREATE TABLE isabelle_session_info (session_name, errors, sources, input_heaps, output_heap, return_code)`);
  for (const row of rows) database.run("INSERT INTO isabelle_exports VALUES (?, ?, ?)", row);
  database.run("INSERT INTO isabelle_session_info VALUES (?, NULL, ?, ?, ?, 0)", [name, sources, input, output]);
  database.close();
  return input + output;
}

await build(words.at(-1), words.includes("-b"));
