/** Theory files and interpretation files. */
import { assignment } from "../../graph/elaboration.ts";
import { nestedModule } from "../../graph/names.ts";
import { components } from "../../graph/order.ts";
import { InputError, type Place } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import { type Attribute, PART } from "../../graph/theory.ts";
import { moduleUri } from "../../graph/uri.ts";
import { marks } from "../../logics/hol/development.ts";
import { contentKey, interpretationKey, packageFact, symbolKey, viewName } from "../../logics/hol/packages.ts";
import { HOL, PACKAGE } from "../../logics/hol/syntax.ts";
import type { ByteSource, Imported, ImportOptions } from "../importer.ts";
import { eachLine } from "../lines.ts";
import { TheoryBuilder } from "../theory-builder.ts";

const TOP: Place = { line: 1, column: 1 };
type Renaming = Map<string, string>;

interface OpenBlock {
  readonly name: string;
  readonly place: Place;
  readonly imports: string[];
  readonly renaming: Renaming;
}

function addRenaming(renaming: Renaming, text: string, place: Place): void {
  const [, word, from, to] = /^(type|const)\s+"((?:[^"\\]|\\.)*)"\s+as\s+"((?:[^"\\]|\\.)*)"$/.exec(text) ?? [];
  if (word === undefined) throw new InputError('expected type "old" as "new", or const "old" as "new"', place);
  const kind = word === "type" ? "type" : "constant";
  renaming.set(symbolKey(kind, from!), symbolKey(kind, to!));
}

function addView(builder: TheoryBuilder, block: string, renaming: Renaming, place: Place): void {
  const { terms, uri } = builder;
  const [from, to] = (["from", "to"] as const).map((end) => {
    const name = `${block}.${end}`;
    const close = builder.open("theory", name, place);
    for (const key of new Set(end === "from" ? renaming.keys() : renaming.values()))
      builder.add({ kind: "constant", name: key, type: NONE, definiens: NONE, opaque: false, attributes: marks(PART) }, place);
    close({ name, from: terms.symbol(HOL, ""), to: NONE, definiens: NONE, attributes: [] });
    return nestedModule(uri, name);
  }) as [string, string];
  const close = builder.open("view", viewName(block), place);
  for (const [old, image] of renaming)
    builder.add({ ...assignment(from, old, terms.symbol(to, image)), name: old, attributes: marks(PART) }, place);
  close({ name: viewName(block), from: terms.symbol(from, ""), to: terms.symbol(to, ""), definiens: NONE, attributes: [] });
}

export function readInterpretation(source: ByteSource, name: string, options: ImportOptions): Imported {
  const [builder, renaming]: [TheoryBuilder, Renaming] = [new TheoryBuilder(moduleUri("", name), options), new Map()];
  eachLine(source, (text, line) => {
    if (text !== "" && !text.startsWith("#")) addRenaming(renaming, text, { line, column: 1 });
  });
  const close = builder.open("theory", "", TOP);
  addView(builder, "", renaming, TOP);
  close({ name: "", from: builder.terms.symbol(HOL, ""), to: NONE, definiens: NONE, attributes: [] });
  return builder.finish(PACKAGE);
}

export function readPackage(source: ByteSource, file: string, options: ImportOptions): Imported {
  const builder = new TheoryBuilder(moduleUri("", file), options);
  const [blocks, requires, attributes] = [new Map<string, OpenBlock>(), [] as string[], [] as Attribute[]];
  let [name, open] = [file.replace(/\.thy$/, ""), undefined as OpenBlock | undefined];
  const inBlock = (block: OpenBlock, key: string, value: string, place: Place): void => {
    const mention = (role: string, module: string): void => {
      if (attributes.some((each) => each.key === role))
        throw new InputError(`the block ${block.name} has a second ${key}`, place);
      builder.require(moduleUri("", module), place);
      attributes.push({ key: role, value: builder.symbol(moduleUri("", module), "", place) });
    };
    const path = /^"(.*)"$/.exec(value)?.[1];
    if (key === "import") block.imports.push(value);
    else if (key === "interpret") addRenaming(block.renaming, value, place);
    else if (key === "package") mention(contentKey(block.name), `${value}.thy`);
    else if (key === "article" && path?.endsWith(".art")) mention(contentKey(block.name), path.slice(0, -".art".length));
    else if (key === "interpretation" && path?.endsWith(".int")) mention(interpretationKey(block.name), path);
    else if (key !== "checksum")
      throw new InputError('expected import, package, interpret, article: "name.art" or interpretation: "name.int"', place);
  };
  /** A block's name, whose brace is on a later line. */
  let pending = "";
  eachLine(source, (own, line) => {
    if (own === "" || own.startsWith("#")) return;
    const [place, text] = [{ line, column: 1 }, pending + own];
    pending = open === undefined && /^[\w-]+$/.test(text) ? `${text} ` : "";
    if (pending !== "") return;
    const [[, key, value] = [], [, label] = []] = [
      /^([\w-]+)\s*:\s*(.*)$/s.exec(text) ?? undefined,
      /^([\w-]+)\s*\{(\s*\})?$/.exec(text) ?? undefined,
    ];
    if (open !== undefined && text === "}") open = undefined;
    else if (open !== undefined && key !== undefined) inBlock(open, key, value!, place);
    else if (key === "name") name = value!;
    else if (key === "requires") requires.push(value!);
    else if (open === undefined && label !== undefined) {
      if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(label))
        throw new InputError(
          `a block's name is words of small letters and digits with hyphens between, and ${label} is not`,
          place,
        );
      if (blocks.has(label)) throw new InputError(`there is a block ${label} already`, place);
      blocks.set(label, { name: label, place, imports: [], renaming: new Map() });
      open = text.endsWith("}") ? undefined : blocks.get(label);
    } else if (key === undefined)
      throw new InputError(open === undefined ? "expected key: value, or a name and {" : "expected key: value, or }", place);
  });
  if (open !== undefined) throw new InputError(`the block ${open.name} has no }`, open.place);
  if (pending !== "") throw new InputError(`the block ${pending}has no {`);
  if (!blocks.has("main")) throw new InputError("the package has no block main");

  const close = builder.open("theory", "", TOP);
  for (const { name, renaming, place } of blocks.values()) if (renaming.size > 0) addView(builder, name, renaming, place);
  const facts = packageFact(builder.terms, "package", {
    name,
    requires,
    blocks: inOrder(blocks).map(({ name, imports }) => ({ name, imports })),
  });
  close({ name: "", from: builder.terms.symbol(HOL, ""), to: NONE, definiens: NONE, attributes: [...facts, ...attributes] });
  return { ...builder.finish(PACKAGE), wants: requires.map((each) => moduleUri("", `${each}.thy`)) };
}

function inOrder(blocks: ReadonlyMap<string, OpenBlock>): OpenBlock[] {
  const imported = ({ imports, name, place }: OpenBlock): OpenBlock[] =>
    imports.map((each) => {
      if (!blocks.has(each)) throw new InputError(`the block ${name} imports ${each}, and there is no such block`, place);
      return blocks.get(each)!;
    });
  return components(blocks.values(), imported).map(([block, other]) => {
    if (other !== undefined || block!.imports.includes(block!.name))
      throw new InputError(`the block ${block!.name} imports itself, which makes a cycle`, block!.place);
    return block!;
  });
}
