/**
 * Locales and classes as nested theories, as in "A Formalized Set-Theoretical Semantics of Isabelle/HOL", section 4. A class
 * includes the superclasses that come before it. Any other subclass relation, a dependency between locales and an instance are
 * views. logics/pure/views.ts completes these.
 */
import { assignment } from "../../graph/elaboration.ts";
import { nestedModule } from "../../graph/names.ts";
import type { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { type Attribute, type Constant, GENERIC } from "../../graph/theory.ts";
import { type ModuleUri, moduleNameOf, outermostModule } from "../../graph/uri.ts";
import { entityName, entityOf, fact, PURE, PURE_THEORY } from "../../logics/pure/syntax.ts";
import { addEntity, type Entity, type Header, type Records, TOP } from "./entities.ts";
import type { Parameters } from "./terms.ts";

/** The class of all types. Every class includes it, and so they all speak of one type. */
const ROOT_CLASS = entityName("class", "{}");
const ROOT = nestedModule(PURE_THEORY, ROOT_CLASS);
const THIS = entityName("type", "'a");

interface Nested {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly includes: readonly ModuleUri[];
  readonly members: readonly Entity[];
  readonly fault?: InputError;
}

interface View {
  readonly name: string;
  readonly from: ModuleUri;
  readonly to: ModuleUri;
  readonly assignments: readonly Constant[];
  readonly attributes: readonly Attribute[];
  readonly fault?: InputError;
}

const member = (name: string, type: Term, attributes: readonly Attribute[] = []): Entity => ({
  name,
  type,
  definiens: NONE,
  attributes,
});
const numbered = (axioms: readonly Term[]): Entity[] =>
  axioms.map((axiom, index) => member(entityName("axiom", `${index + 1}`), axiom));
const faulty = (header: Header, fault: InputError): Nested & Header => ({ ...header, includes: [], members: [], fault });
/** `Groups.monoid` of `isabelle:/HOL?Groups/monoid|locale`. */
const longName = (module: ModuleUri): string => entityOf(moduleNameOf(module)).local.replace("/", ".");

export async function addLocales(records: Records): Promise<void> {
  const { builder, reader } = records;
  const { terms, uri } = builder;
  const module = (name: ModuleUri): Term => terms.symbol(name, "");
  const generic = [{ key: GENERIC, value: NONE }];
  const addTheory = ({ name, attributes, includes, members, fault }: Nested): void => {
    const close = builder.open("theory", name, TOP);
    for (const included of includes) builder.includeAsStructure(included, TOP);
    for (const entity of members) addEntity(builder, entity);
    close(fault ?? { name, from: module(PURE), to: NONE, definiens: NONE, attributes: [...generic, ...attributes] });
  };

  if (uri === PURE_THEORY)
    addTheory({ name: ROOT_CLASS, attributes: [], includes: [], members: [member(THIS, reader.pure.type)] });
  const [classes, instances] = [await readClasses(records), await readInstances(records)];
  for (const theory of [...(await readLocales(records)), ...classes.theories, ...instances.theories]) addTheory(theory);

  const [extensions, homonyms] = [new Set<string>(), new Map<string, number>()];
  for (const { name: stem, from, to, assignments, attributes, fault } of [
    ...(await readDependencies(records)),
    ...classes.views,
    ...instances.views,
  ]) {
    // The images may use what this theory has added since the codomain was declared.
    const extension = outermostModule(to) === uri || fault ? undefined : moduleNameOf(to).replace("/", ".");
    if (extension !== undefined && !extensions.has(extension))
      addTheory({ name: extension, attributes: [], includes: [to], members: [] });
    if (extension !== undefined) extensions.add(extension);
    // MMT enters a nested view under its name alone, so that starts with the theory's.
    homonyms.set(stem, (homonyms.get(stem) ?? 0) + 1);
    const name = `${moduleNameOf(uri)}:${stem}${homonyms.get(stem) === 1 ? "" : `:${homonyms.get(stem)}`}`;
    const close = builder.open("view", name, TOP);
    for (const each of assignments) builder.add(each, TOP);
    const codomain = extension === undefined ? to : nestedModule(uri, extension);
    close(fault ?? { name, from: module(from), to: module(codomain), definiens: NONE, attributes: [...generic, ...attributes] });
  }
}

/** A type parameter, and an axiom for each class of its sort. */
function typeParameter({ builder, reader }: Records, home: ModuleUri, name: string, sort: readonly string[]): Entity[] {
  const symbol = builder.terms.symbol(home, entityName("type", name));
  const constraints = sort.map((each) => member(entityName("axiom", `${name}::${each}`), reader.ofClass(symbol, each)));
  return [member(entityName("type", name), reader.pure.type), ...constraints];
}

function readLocales(records: Records): Promise<Nested[]> {
  const { yxml, reader, builder } = records;
  const read = (header: Header): Nested => {
    const home = nestedModule(builder.uri, header.name);
    const members: Entity[] = [];
    const own: Parameters = (kind, name) =>
      members.some((each) => each.name === entityName(kind, name))
        ? builder.terms.symbol(home, entityName(kind, name))
        : undefined;
    // Later releases give each parameter one more letter in the axioms, and list it among their variables.
    const renamed: Parameters = (kind, name) => own(kind, name) ?? own(kind, name.replace(/[a-z'](_*)$/, "$1"));
    reader.begin(own);
    yxml.part(() =>
      yxml.list(() =>
        members.push(
          ...typeParameter(
            records,
            home,
            reader.name(),
            yxml.part(() => reader.sort()),
          ),
        ),
      ),
    );
    yxml.part(() =>
      yxml.list(() => {
        const [[name, type], notation] = records.tuple(
          () =>
            records.tuple(
              () => yxml.text(),
              () => reader.type(),
            ),
          () => reader.notation(),
        );
        members.push(member(entityName("const", name), type, fact(builder.terms, "notation", notation)));
      }),
    );
    const axioms = yxml.part(() => yxml.list(() => reader.statement(renamed)));
    return { ...header, includes: [], members: [...members, ...numbered(axioms)] };
  };
  return records.entities("locales", "locale", read, faulty);
}

function readDependencies(records: Records): Promise<View[]> {
  const { yxml, reader, names, builder } = records;
  const read = (header: Header): View => {
    let [from, to] = ["", ""];
    const images = (kind: "type" | "const", image: () => Term): Constant[] => {
      reader.begin((own, name) => builder.terms.symbol(to, entityName(own, name)));
      return yxml.list(() => {
        const [name] = yxml.part(() =>
          records.tuple(
            () => yxml.text(),
            () => yxml.skip(),
          ),
        );
        return assignment(from, entityName(kind, name), yxml.part(image));
      });
    };
    const [, , prefixes, types, constants] = records.tuple(
      () => {
        from = names.module("locale", yxml.text());
      },
      () => {
        to = names.module("locale", yxml.text());
      },
      () =>
        yxml.list(
          () =>
            records.tuple(
              () => yxml.text(),
              () => yxml.skip(),
            )[0],
        ),
      () => images("type", () => reader.type()),
      () => images("const", () => reader.term()),
    );
    const attributes = [...header.attributes, ...fact(builder.terms, "prefixes", prefixes.length > 0 ? prefixes : undefined)];
    return { name: `${longName(to)}<${longName(from)}`, from, to, assignments: [...types, ...constants], attributes };
  };
  return records.entities("locale_dependencies", "locale", read, ({ full }, fault) => ({
    name: full,
    from: "",
    to: "",
    assignments: [],
    attributes: [],
    fault,
  }));
}

async function readClasses(records: Records): Promise<{ theories: Nested[]; views: View[] }> {
  const { yxml, reader, names, builder } = records;
  const type = builder.terms.symbol(ROOT, THIS);
  const named = (): ModuleUri => names.module("class", yxml.text());
  const relations = await records.list("classrel", () => records.tuple(() => yxml.skip(), named, named));
  const read = (header: Header): Nested & Header => {
    const [, axioms] = records.tuple(
      () => yxml.skip(),
      () => yxml.list(() => reader.statement((kind) => (kind === "type" ? type : undefined))),
    );
    return {
      ...header,
      includes: [],
      members: [member(entityName("axiom", "member"), reader.ofClass(type, header.full)), ...numbered(axioms)],
    };
  };
  const classes = (await records.entities("classes", "class", read, faulty)).sort((left, right) => left.serial - right.serial);
  const ranks = new Map(classes.map(({ name }, rank) => [nestedModule(builder.uri, name), rank]));
  const [includes, views] = [classes.map(() => [ROOT]), [] as View[]];
  for (const [, subclass, superclass] of relations) {
    if ((ranks.get(superclass) ?? -1) < (ranks.get(subclass) ?? -1)) includes[ranks.get(subclass)!]!.push(superclass);
    else
      views.push({
        name: `${longName(subclass)}⊆${longName(superclass)}`,
        from: superclass,
        to: subclass,
        assignments: [],
        attributes: [],
      });
  }
  return { theories: classes.map((each, rank) => ({ ...each, includes: includes[rank]! })), views };
}

/** `t :: (s₁, …, sₙ) c` is a view from `c` into a theory of types `'a₁ :: s₁`, …, which sends `'a` to `('a₁, …) t`. */
async function readInstances(records: Records): Promise<{ theories: Nested[]; views: View[] }> {
  const { yxml, reader, names, builder } = records;
  const theories = new Map<string, Nested>();
  const views = await records.list("arities", (): View => {
    yxml.part(() => yxml.skip());
    const [type, sorts, instantiated] = yxml.part(
      () => [reader.name(), yxml.part(() => yxml.list(() => reader.sort())), reader.name()] as const,
    );
    const name = entityName("instance", type + sorts.map((sort) => `{${sort}}`).join(""));
    const to = nestedModule(builder.uri, name);
    const members = sorts.flatMap((sort, index) => typeParameter(records, to, `'a${index + 1}`, sort));
    theories.set(name, { name, attributes: [], includes: [], members });
    const parameters = sorts.map((_, index) => builder.terms.symbol(to, entityName("type", `'a${index + 1}`)));
    const assignments = [assignment(ROOT, THIS, builder.terms.apply(names.symbol("type", type), parameters))];
    return { name: `${type}::${instantiated}`, from: names.module("class", instantiated), to, assignments, attributes: [] };
  });
  return { theories: [...theories.values()], views };
}
