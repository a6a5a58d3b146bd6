/** Coq projects for tests, and the declarations of the OMDoc that they give. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import sax from "sax";
import { describe, test } from "vitest";
import { contentOf } from "./omdoc.ts";
import { ROOT, snapshotOf } from "./workspace.ts";

const HAS_COQ = /^8\.16/.test(spawnSync("coqc", ["--print-version"], { encoding: "utf8" }).stdout ?? "");

/** A suite that is skipped, by name, without Coq. */
export function withCoq(name, body) {
  if (HAS_COQ) describe(name, body);
  else test.skip(`${name} (needs coqc 8.16)`);
}

export const coqSource = (name) => readFileSync(join(ROOT, "test/coq/sources", `${name}.v`), "utf8");

/** Compiles files as the project `Mine`, and traces it into `traces`. */
export function traced(space, files, flags = []) {
  for (const [name, text] of Object.entries(files)) {
    space.write(`project/${name}.v`, text);
    const { status, stderr } = spawnSync("coqc", [...flags, "-Q", "project", "Mine", `project/${name}.v`], {
      cwd: space.folder,
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(stderr);
  }
  return space.command("trace", "coq", "Mine", "-Q", "project", "Mine", "--out", "traces");
}

/** Each module and constant of an archive, by URI. A term is an array that starts with its operator, and a symbol is its URI. */
export async function declarationsOf(folder) {
  const found = new Map();
  for (const text of Object.values(await contentOf(snapshotOf(folder)))) {
    const [parser, open] = [sax.parser(true), [{ children: [] }]];
    parser.onopentag = ({ name: tag, attributes }) => {
      const [parent, { name, base }] = [open.at(-1), attributes];
      const isModule = tag === "theory" || tag === "view";
      const uri = isModule
        ? parent.uri
          ? `${parent.uri}/${name}`
          : `${base}?${name}`
        : tag === "constant"
          ? `${parent.uri}?${name}`
          : undefined;
      const element = { tag, ...attributes, uri, children: [] };
      parent.children.push(element);
      open.push(element);
      if (uri !== undefined) found.set(uri, element);
    };
    parser.onclosetag = () => open.pop();
    parser.write(text).close();
  }
  return found;
}

/** A constant's type or definition, with de Bruijn indices, short symbols, and no universes. A match has no parameters, as in the XML. */
export function termOf(constant, part = "type") {
  const show = ({ tag, children, module, name }, scope) => {
    if (tag === "om:OMV") return `#${scope.length - 1 - scope.lastIndexOf(name)}`;
    if (tag === "om:OMS") return module === "CoqSyntax" ? name : `${module}?${name}`;
    if (tag === "om:OML") return /^[\d -]+$/.test(name) ? name : "_";
    if (tag !== "om:OMBIND") {
      const parts = children.map((child) => show(child, scope));
      if (parts[0] === "match") parts[1] = parts[1].replace(/^\((\S+).*/, "$1");
      return tag === "om:OMA" ? `(${parts.join(" ")})` : parts.join(" ");
    }
    const [
      binder,
      {
        children: [variable],
      },
      body,
    ] = children;
    return `(${binder.name} ${binder.name === "defined" ? "" : show(variable.children[0] ?? { children: [] }, scope)}. ${show(body, [...scope, variable.name])})`;
  };
  const holder = constant.children.find(({ tag }) => tag === part);
  return holder && show(holder, []);
}

/** The facts of a declaration, by key. */
export function factsOf({ children }) {
  const entries = children.find(({ tag }) => tag === "metadata")?.children ?? [];
  return Object.fromEntries(
    entries.map(({ property, children: [object] }) => [
      property.split("?").at(-1),
      object ? JSON.parse(object.children[0].value ?? "true") : true,
    ]),
  );
}

/** Rewrites each line of a trace. `edit` is given the line's object, and the label that it declares if it is a declaration. */
export function editTrace(space, library, edit) {
  const file = `traces/Mine.${library}.trace.jsonl`;
  const lines = space.read(file).trimEnd().split("\n").map(JSON.parse);
  const nodes = lines.flatMap((line) => line.nodes ?? []);
  const labelOf = (line) => nodes[line.constant ?? line.inductive?.[0].name]?.[2];
  for (const line of lines) edit(line, labelOf(line), nodes);
  space.write(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
}

/** Makes a trace claim that Coq has made all its checks. */
export const withoutFlags = (line) => {
  if (line.flags !== undefined) line.flags = line.flags.filter((flag) => flag === "uip");
};

/** The message of each declaration that has failed, by its path in its file. */
export function refusals({ problems }) {
  const failed = problems.filter(({ outcome }) => outcome === "failed");
  return Object.fromEntries(failed.map(({ declaration, message }) => [declaration.replace(/^.*?\?\w+[?/]/, ""), message]));
}
