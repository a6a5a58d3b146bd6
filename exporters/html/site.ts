/** What a site is made from, and where each thing is in it. The nodes are a library's declarations, and then its modules. */
import { dottedName } from "../../graph/names.ts";
import { compareText } from "../../graph/uri.ts";
import { assignNames } from "../naming.ts";

export interface Index {
  readonly size: number;
  readonly firstModule: number;
  readonly modules: readonly {
    readonly uri: string;
    readonly package: string;
    readonly format: string;
    readonly offset: number;
  }[];
  kindOf(node: number): string;
  isGeneric(node: number): boolean;
  uriOf(node: number): string;
  homeOf(node: number): number;
  related(relation: `${"" | "^"}${"uses" | "declares" | "includes" | "domain" | "codomain"}`, node: number): Int32Array;
  /** Its statement and its body, as marked text. */
  textsOf(node: number): readonly string[];
  names(): string[];
}

/** An assumption that a declaration rests on. `node` is -1 if it is on no page. */
export interface Assumed {
  readonly node: number;
  readonly uri: string;
  readonly kind: string;
}

/** What the ledger has on a declaration, in the source or in one output. */
export interface Status {
  readonly outcome: string;
  readonly message?: string | undefined;
  /** The kind of assumption that it is itself, if it is one. */
  readonly assumption: string | undefined;
  readonly checkedBy: readonly string[];
  /** Without the declaration itself. In an output, only what it rests on besides the assumptions of its source. */
  readonly restsOn: readonly Assumed[];
  /** It rests on more than those. */
  readonly hasMore: boolean;
}

/** What one target has made of one module. */
export interface Coverage {
  readonly target: string;
  /** The optional stages on the way there. */
  readonly via: readonly string[];
  /** By their paths in the site. */
  readonly files: readonly string[];
  /** `undefined` if the target has no counterpart for it. */
  statusOf(node: number): Status | undefined;
}

export interface Site {
  readonly index: Index;
  /** For each module. */
  readonly coverage: readonly (readonly Coverage[])[];
  /** In the source. */
  statusOf(node: number): Status;
  /** Whether a check of the source has been run on it. */
  wasChecked(node: number): boolean;
  /** Whether the store has the facts about a module. If not, its declarations may rest on more than they show. */
  isKnown(module: number): boolean;
  /** What `--only` knows a node as. */
  sourceUriOf(node: number): string;
  /** The node of each symbol in a module's marked texts, or -1. */
  symbolsOf(module: number): number[];
}

export interface Library {
  readonly title: string;
  readonly slug: string;
  readonly modules: readonly number[];
}

export const PAGE_SIZE = 250;

/** Names that differ even on a file system that ignores case. */
function slugs(names: readonly string[]): string[] {
  const safe = names.map((name) =>
    name
      .replace(/[^\w.-]+/g, "_")
      .replace(/^[.-]|^$/, "_")
      .slice(-120),
  );
  const unique = assignNames(
    safe.map((name) => name.toLowerCase()),
    { isExact: () => true, spell: (name, suffix) => name + suffix },
  );
  return safe.map((name, index) => name + unique[index]!.slice(name.length));
}

export class Layout {
  readonly site: Site;
  readonly libraries: readonly Library[];
  /** The dotted name of each node, and each module's file name, library and declarations. */
  readonly names: readonly string[];
  readonly members: readonly (readonly number[])[];
  private readonly slugs: readonly string[];
  private readonly homes: Library[] = [];
  private readonly pages: Int32Array;
  private readonly anchors: string[] = [];

  constructor(site: Site) {
    const { index } = site;
    this.site = site;
    this.names = index.names();
    this.pages = new Int32Array(index.size);
    this.slugs = slugs(index.modules.map(({ uri }) => dottedName(uri)));
    this.members = index.modules.map(({ offset }, module) => {
      const end = index.modules[module + 1]?.offset ?? index.firstModule;
      const members = Array.from({ length: end - offset }, (_, position) => offset + position).filter(
        (node) => index.kindOf(node) !== "hidden",
      );
      const anchors = assignNames(
        members.map((node) => this.localName(node).replace(/[^\w.'-]+/g, "_") || "_"),
        { isExact: () => true, spell: (name, suffix) => name + suffix },
      );
      for (const [at, node] of members.entries()) {
        this.pages[node] = Math.floor(at / PAGE_SIZE);
        this.anchors[node] = anchors[at]!;
      }
      return members;
    });
    const groups = new Map<string, number[]>();
    for (const [module, { package: name, format }] of index.modules.entries())
      if (index.kindOf(index.firstModule + module) !== "hidden")
        (groups.get(`${name} ${format}`) ?? groups.set(`${name} ${format}`, []).get(`${name} ${format}`)!).push(module);
    const keys = [...groups.keys()].sort(compareText);
    const titles = keys.map((key) =>
      keys.filter((other) => other.split(" ")[0] === key.split(" ")[0]).length > 1
        ? key.replace(/ (.*)/, " ($1)")
        : key.split(" ")[0]!,
    );
    const order = (left: number, right: number): number => compareText(this.titleOf(left), this.titleOf(right));
    this.libraries = slugs(titles).map((slug, at) => ({ title: titles[at]!, slug, modules: groups.get(keys[at]!)!.sort(order) }));
    for (const library of this.libraries) for (const module of library.modules) this.homes[module] = library;
  }

  libraryOf(module: number): Library {
    return this.homes[module]!;
  }

  /** Without the package or the host. */
  titleOf(module: number): string {
    const { uri } = this.site.index.modules[module]!;
    return dottedName(uri.replace(/^\w+:\/\/[^/?]*/, ""));
  }

  /** Its name in its module. */
  localName(node: number): string {
    const { index } = this.site;
    if (node >= index.firstModule) return this.titleOf(node - index.firstModule);
    return this.names[node]!.slice(this.names[index.firstModule + index.homeOf(node)]!.length + 1);
  }

  /** With the last step of its module's name. */
  shortName(node: number): string {
    const { index } = this.site;
    const home = this.titleOf(index.homeOf(node)).replace(/.*\./, "");
    return node >= index.firstModule ? home : `${home}.${this.localName(node)}`;
  }

  /** In the folder `theory/`. */
  pageOf(module: number, page = 0): string {
    return `${this.slugs[module]}${page > 0 ? `~${page + 1}` : ""}.html`;
  }

  /** From a page in `theory/`; `undefined` for a node that is on no page. */
  hrefOf(node: number): string | undefined {
    const { index } = this.site;
    if (node < 0 || index.kindOf(node) === "hidden") return undefined;
    return node >= index.firstModule
      ? this.pageOf(node - index.firstModule)
      : `${this.pageOf(index.homeOf(node), this.pages[node])}#${this.anchors[node]}`;
  }

  anchorOf(node: number): string {
    return this.anchors[node]!;
  }
}
