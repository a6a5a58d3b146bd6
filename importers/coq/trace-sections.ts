/**
 * Puts back the sections that a `.glob` file lists. A compiled constant is abstracted over the variables that it uses already, so each
 * variable's type is read off the leading binders of a constant that has it. One that nothing uses stays without a type.
 */
import { Substitution } from "../../graph/substitution.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { encodeStep, type ModuleUri } from "../../graph/uri.ts";
import { fact } from "../../logics/cic/declarations.ts";
import type { Cic } from "../../logics/cic/syntax.ts";
import { list, natural, record, text } from "../coq-shapes.ts";
import { type ConstantField, constantField, type Field, type ModuleField } from "./library.ts";

interface Open {
  readonly field: ModuleField;
  readonly uri: ModuleUri;
  /** The variables of the sections around it, and then its own. */
  readonly visible: { readonly name: string; readonly home: Open }[];
  readonly types: Map<string, Pick<ConstantField, "type" | "definiens">>;
  /** The last of the module's fields that it declares. */
  last: number;
}

/** `moduleAt` gives the fields and the URI of a module of this file. */
export function addSections(
  cic: Cic,
  sections: unknown,
  moduleAt: (path: readonly string[]) => { fields: Field[]; uri: ModuleUri } | undefined,
  place: ModuleField["place"],
): void {
  const substitution = new Substitution(cic.terms);
  const [path, all, outermost]: [Open[], Open[], [Field[], Open][]] = [[], [], []];
  const positions = new Map<Field[], Map<string, number>>();
  for (const section of list(sections, record)) {
    const module = moduleAt(list(section.modules, text));
    path.length = Math.min(path.length, list(section.sections, text).length);
    if (module === undefined) continue;
    if (!positions.has(module.fields))
      positions.set(
        module.fields,
        new Map(module.fields.flatMap((field, at) => (field.kind === "constant" ? [[field.name, at] as const] : []))),
      );
    const outer = path.at(-1);
    const siblings = [
      ...(outer?.field.fields ?? module.fields),
      ...(outer ? [] : outermost.flatMap(([fields, open]) => (fields === module.fields ? [open.field] : []))),
    ];
    const taken = new Set([...siblings.map((field) => field.name), ...(outer?.visible ?? []).map((variable) => variable.name)]);
    let name = text(section.name);
    for (let count = 1; taken.has(name); count++) name = `${section.name}.section${count === 1 ? "" : count}`;
    const field: ModuleField = { kind: "module", name, nests: "section", fields: [], place, supertypes: [] };
    const open: Open = {
      field,
      uri: `${outer?.uri ?? module.uri}/${encodeStep(name)}`,
      visible: [...(outer?.visible ?? [])],
      types: new Map(),
      last: -1,
    };
    const inherited = open.visible.length;
    open.visible.push(...list(section.variables, text).map((variable) => ({ name: variable, home: open })));
    if (outer === undefined) outermost.push([module.fields, open]);
    else outer.field.fields.push(field);
    path.push(open);
    all.push(open);
    for (const [declared, count] of list(section.declarations, (each) => list(each, (part) => part))) {
      const position = positions.get(module.fields)!.get(text(declared));
      if (position === undefined) continue;
      path[0]!.last = Math.max(path[0]!.last, position);
      recover(cic, substitution, module.fields[position] as ConstantField, open.visible.slice(0, inherited + natural(count)));
    }
  }
  for (const { field, visible, types } of all) {
    const own = new Set(visible.filter(({ home }) => home.field === field).map(({ name }) => name));
    field.fields.unshift(...[...own].map((name) => ({ ...constantField(name, NONE, place), ...types.get(name) })));
  }
  // A section comes after what it declares, since the types of its variables may mention that.
  for (const [fields, { field, last }] of outermost.toReversed().sort(([, left], [, right]) => right.last - left.last)) {
    let after = last < 0 ? fields.length : last + 1;
    while (isConstructor(fields[after])) after++;
    fields.splice(after, 0, field);
  }
}

/** A `.glob` file does not list a constructor whose name Coq has chosen, and no section may part one from its type. */
function isConstructor(field: Field | undefined): boolean {
  return field?.kind === "constant" && field.attributes.some(({ key }) => key === "constructs");
}

function recover(cic: Cic, substitution: Substitution, constant: ConstantField, visible: Open["visible"]): void {
  const [symbols, names]: [Term[], string[]] = [[], []];
  let [rest, next] = [constant.type, 0];
  while (rest !== NONE) {
    const view = cic.view(rest);
    if (view.kind !== "product" && view.kind !== "let") break;
    next = visible.findIndex(({ name }, at) => at >= next && name === view.name) + 1;
    if (next === 0) break;
    const { name, home } = visible[next - 1]!;
    const [type, value] = view.kind === "let" ? [view.type, view.value] : [view.domain, NONE];
    if (!home.types.has(name))
      home.types.set(name, {
        type: substitution.instantiate(type, symbols),
        definiens: substitution.instantiate(value, symbols),
      });
    symbols.push(cic.terms.symbol(home.uri, name));
    names.push(name);
    rest = view.body;
  }
  if (names.length > 0) constant.attributes.push(...fact(cic.terms, "abstracts", names));
}
