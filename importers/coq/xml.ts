/**
 * The importer for the XML that the exporter of "The Coq Library as a Theory Graph" writes. A library is its theory file, which gives
 * the order, and the folder of the same name. The folder has the last word: the theory file may be cut short, and lists no field of a
 * parameter or of an algebraic module.
 */

import { components } from "../../graph/order.ts";
import { type Finding, InputError, type Place } from "../../graph/problem.ts";
import { interfaceTerms } from "../../graph/theory.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { encodeStep, type ModuleUri } from "../../graph/uri.ts";
import type { ByteSource, Imported, Importer, ImportOptions, Tree } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { type ContentReader, type Element, readXml } from "../xml.ts";
import { type Field, intoGraph, type ModuleExpression, type ModuleField } from "./library.ts";
import { xmlManifest } from "./manifest.ts";
import { THEORY_FILE, XmlNames } from "./xml-names.ts";
import { type Listing, ObjectReader } from "./xml-objects.ts";

export const coqXml: Importer = {
  ...xmlManifest,
  read: (source, path, options, tree) => [new LibraryReader(path.slice(0, -THEORY_FILE.length), options, tree!).read(source)],
};

const ROLES: Readonly<Record<string, ModuleField["nests"]>> = {
  ModuleType: "module type",
  Parameter: "parameter",
  Section: "section",
};

class LibraryReader {
  private readonly path: string;
  private readonly tree: Tree;
  private readonly names: XmlNames;
  private readonly builder: TheoryBuilder;
  private readonly objects: ObjectReader;
  private readonly finder: SymbolFinder;
  /** By the path that a URI gives, in the order of the theory file. */
  private readonly listed = new Map<string, Listing & { readonly rank: number }>();
  private readonly requires: [ModuleUri, Place][] = [];
  private readonly flags = new Set<string>();
  private readonly findings: Omit<Finding, "declaration">[] = [];

  constructor(path: string, options: ImportOptions, tree: Tree) {
    this.path = path;
    this.tree = tree;
    this.names = new XmlNames(tree.index);
    this.builder = new TheoryBuilder(this.names.module(path), options);
    this.objects = new ObjectReader(this.builder, tree.files, this.names);
    this.finder = new SymbolFinder(this.builder.terms);
  }

  read(source: ByteSource): Imported {
    const contents: ContentReader = {
      child: (element) => {
        if (element.qualifiedName.startsWith("ht:")) this.entry(element);
        return contents;
      },
    };
    try {
      readXml(source, contents);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `${error.message}; the rest of the library is taken from its folder`;
      this.findings.push({ severity: "warning", message, ...(error.place && { place: error.place }) });
    }
    const fields = this.fieldsIn(`${this.path}/`, { line: 1, column: 1 });
    const { requires, flags, findings } = this;
    const constraints = [...this.objects.constraints.values()];
    return intoGraph(this.builder, { requires, incomplete: true, flags, constraints, fields, findings });
  }

  private entry({ name, attributes, place }: Element): void {
    const list = (uri: string, listing: Listing): void => {
      const path = this.names.pathOf(uri, "");
      if (!this.listed.has(path)) this.listed.set(path, { ...listing, rank: this.listed.size });
    };
    if (name === "TYPESYSTEM") {
      if (attributes.impredicative_set === "true") this.flags.add("impredicative-set");
      if (attributes.check_universes === "false") this.flags.add("type-in-type");
    } else if (name === "REQUIRE") {
      const path = this.names.pathOf(attributes.uri ?? "", "");
      this.names.required.add(path);
      this.requires.push([this.names.module(path), place]);
    } else if (name === "CONSTRAINT") {
      if (attributes.global === "true") this.objects.addConstraint(attributes);
    } else if (name !== "UNIVERSE") {
      list(attributes.uri ?? "", { place, kind: attributes.as, theorem: name === "THEOREM" });
      for (const parameter of (attributes.params ?? "").split(" ").filter(Boolean)) list(parameter, { place, kind: "Parameter" });
    }
  }

  /** `outer` is the place of the module, which is that of a field that is not listed. */
  private fieldsIn(folder: string, outer: Place): Field[] {
    const present = this.tree.files
      .list(folder)
      .flatMap((name) => /^(.*\.(?:con|ind|var))\.xml(?:\.gz)?$|^(.*)(?:\.role|\/)$/.exec(name)?.slice(1) ?? []);
    const listing = (name: string) => this.listed.get((folder + name).replace(/\.impl(?=\/|$)/g, ""));
    // A sealed module's own fields are not listed, though its body's have the same URIs.
    const rank = (name: string): number => (listing(name)?.rank ?? this.listed.size) - (name.endsWith(".impl") ? 0.5 : 0);
    const entries = [...new Set(present.filter(Boolean))].sort((left, right) => rank(left) - rank(right));
    const groups = entries.map((name): Field[] => {
      const own = listing(name) ?? { place: outer };
      return /\.(con|ind|var)$/.test(name) ? this.objects.object(folder, name, own) : [this.module(folder, name, own)];
    });
    const isParameter = ([field]: Field[]): boolean => field?.kind === "module" && field.nests === "parameter";
    return this.ordered(
      [...groups.filter(isParameter), ...groups.filter((group) => !isParameter(group))],
      this.names.module(folder.slice(0, -1)),
    );
  }

  private module(folder: string, name: string, { place, kind }: Listing): ModuleField {
    const path = folder + name;
    // The file gives the parameter of an algebraic module type the role of a module type.
    const role = kind === "Parameter" ? kind : (this.tree.files.text(`${path}.role`)?.trim() ?? "");
    const nests = name.endsWith(".impl") ? "implementation" : (ROLES[role] ?? "module");
    const expressions = (suffix: string): ModuleExpression[] => {
      try {
        return nests === "implementation" ? [] : this.objects.expressions(path + suffix, place);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.findings.push({ severity: "warning", message: error.message, place });
        return [];
      }
    };
    const [[stated], [definition]] = [expressions(".expr.xml"), expressions(".impl.expr.xml")];
    const parts = nests === "module type" ? { definition: stated ?? definition } : { type: stated, definition };
    return {
      kind: "module",
      name,
      nests,
      fields: this.fieldsIn(`${path}/`, place),
      place,
      ...parts,
      supertypes: expressions(".sub.xml"),
    };
  }

  /** Keeps the order of the groups, but puts each after those that it mentions. */
  private ordered(groups: readonly Field[][], home: ModuleUri): Field[] {
    const owners = new Map<string, Field[]>(
      groups.flatMap((group) =>
        group.map((field) => [`${field.kind} ${field.kind === "module" ? encodeStep(field.name) : field.name}`, group] as const),
      ),
    );
    const needs = (group: Field[]): Field[][] =>
      [...this.mentions(group)].flatMap(([module, name]) => {
        const key =
          module === home
            ? `constant ${name}`
            : module.startsWith(`${home}/`)
              ? `module ${module.slice(home.length + 1).split("/")[0]}`
              : "";
        return owners.has(key) ? [owners.get(key)!] : [];
      });
    const position = new Map(groups.map((group, index) => [group, index]));
    return components(groups, needs).flatMap((cycle) =>
      cycle.sort((left, right) => position.get(left)! - position.get(right)!).flat(),
    );
  }

  /** A section's variables may mention what follows the section. */
  private *mentions(fields: readonly Field[]): Generator<readonly [ModuleUri, string]> {
    const constants = fields.flatMap((field) => (field.kind === "constant" ? [...interfaceTerms(field), field.definiens] : []));
    for (const symbol of this.finder.symbolsOf(constants))
      yield [this.builder.terms.symbolName(symbol).module, this.builder.terms.symbolName(symbol).name];
    for (const field of fields) {
      if (field.kind !== "module" || field.nests === "section") continue;
      yield* this.mentions(field.fields);
      for (const expression of [field.type, field.definition, ...field.supertypes])
        for (const uri of expression === undefined ? [] : [expression.head, ...expression.operands]) yield [uri, ""];
    }
  }
}
