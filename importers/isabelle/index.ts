import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Attribute } from "../../graph/theory.ts";
import { DEFINES, fact, isabelleModule, PURE, TYPEDEF, WITHOUT_PROOFS } from "../../logics/pure/syntax.ts";
import type { Imported, Importer, Parts, Summary } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { addEntity, type Entity, type Header, Records, TOP, unreadable } from "./entities.ts";
import { addLocales } from "./locales.ts";
import { manifest } from "./manifest.ts";
import { summarise } from "./names.ts";
import { explain } from "./obstacles.ts";
import { readProofs } from "./proofs.ts";
import { addTheorems } from "./theorems.ts";

export const isabelle: Importer = {
  ...manifest,
  bundles: { ...manifest.bundles, summarise, read, explain },
};

async function read(parts: Parts, summaries: readonly Summary[]): Promise<Imported> {
  if (parts.names.includes("theory/facts") && !parts.names.includes("theory/thms"))
    throw new InputError("the export is from Isabelle2019 or earlier, which cannot be read; export it with a later release");
  const { name, requires } = summaries[0]!;
  const builder = new TheoryBuilder(isabelleModule(name), {});
  const { terms } = builder;
  const records = new Records(builder, parts, summaries);
  const close = builder.open("theory", "", TOP);
  for (const uri of requires.map(isabelleModule)) {
    builder.require(uri, TOP);
    builder.includeAsStructure(uri, TOP);
  }
  for (const entity of await signatureOf(records)) addEntity(builder, entity);
  const { boxes, theorems } = await readProofs(records, name, parts.names);
  addTheorems(builder, boxes, theorems);
  await addLocales(records);

  const { yxml } = records;
  const skip = (): void => yxml.skip();
  const datatypes = await records.list("datatypes", () => {
    const [, type, codatatype] = records.tuple(
      skip,
      () => yxml.text(),
      () => yxml.text() === "1",
      skip,
    );
    return { name: type, codatatype };
  });
  close({
    name: "",
    from: terms.symbol(PURE, ""),
    to: NONE,
    definiens: NONE,
    attributes: fact(terms, "datatypes", datatypes.length > 0 ? datatypes : undefined),
  });
  for (const message of records.faults) builder.note({ severity: "error", message, statementHolds: true }, 0);
  if (theorems.some(({ unrecorded }) => unrecorded !== undefined))
    builder.note({ severity: "warning", message: `it was exported without proofs; for those, ${WITHOUT_PROOFS}` }, 0);
  for (let term = 1 as Term; term < terms.size; term++)
    if (terms.shape(term) === SYMBOL) builder.require(terms.symbolName(term).module, TOP);
  return builder.finish(PURE);
}

/** Types, constants and axioms, in the order of their declaration. */
async function signatureOf(records: Records): Promise<Entity[]> {
  const { yxml, reader, names, builder } = records;
  const { terms } = builder;
  const [text, skip] = [(): string => yxml.text(), (): void => yxml.skip()];
  const roles = new Map<string, Attribute>();
  for (const [constant, axiom] of await records.list("constdefs", () => records.tuple(text, text)))
    roles.set(axiom, { key: DEFINES, value: names.symbol("const", constant) });
  for (const [type, , , rep, abs, axiom] of await records.list("typedefs", () =>
    records.tuple(text, skip, skip, text, text, text),
  ))
    roles.set(axiom, {
      key: TYPEDEF,
      value: terms.apply(names.symbol("type", type), [names.symbol("const", rep), names.symbol("const", abs)]),
    });

  const parameters = (): void => void yxml.list(() => reader.addTypeVariable(text()));
  const abbreviated = (read: () => Term): Term => yxml.list(() => reader.abstract("lambda", read()))[0] ?? NONE;
  const faulty = (header: Header, error: InputError): Entity & Header => ({ ...header, ...unreadable(header, error) });
  const types = await records.entities(
    "types",
    "type",
    (header) => {
      const notation = yxml.part(() => reader.notation());
      yxml.part(parameters);
      const definiens = yxml.part(() => abbreviated(() => reader.type()));
      return {
        ...header,
        type: reader.generalise(reader.pure.type),
        definiens,
        attributes: [...header.attributes, ...fact(terms, "notation", notation)],
      };
    },
    faulty,
  );
  const constants = await records.entities(
    "consts",
    "const",
    (header) => {
      const [notation, , type, definiens] = records.tuple(
        () => reader.notation(),
        parameters,
        () => reader.type(),
        () => abbreviated(() => reader.term()),
        skip,
      );
      return {
        ...header,
        type: reader.generalise(type),
        definiens,
        attributes: [...header.attributes, ...fact(terms, "notation", notation)],
      };
    },
    faulty,
  );
  const axioms = await records.entities(
    "axioms",
    "axiom",
    (header) => {
      const role = roles.get(header.full);
      return {
        ...header,
        type: reader.statement(),
        definiens: NONE,
        attributes: [...header.attributes, ...(role === undefined ? [] : [role])],
      };
    },
    faulty,
  );
  return [...types, ...constants, ...axioms].sort((left, right) => left.serial - right.serial);
}
