/**
 * What a compiled library has forgotten and its `.glob` file still tells: the sections, and with the source at hand each `<:`
 * and each `Admitted`.
 */

export interface TracedSection {
  /** The modules, and then the sections, that it lies in. */
  readonly modules: string[];
  readonly sections: string[];
  readonly name: string;
  readonly variables: string[];
  /** The names declared directly in it, each with the number of the section's variables that come before it. */
  readonly declarations: [name: string, variables: number][];
}

export interface TracedSupertype {
  readonly module: string[];
  /** A module type, and then its arguments. Each is a library's name followed by those of modules. */
  readonly supertype: string[][];
}

export interface Glob {
  readonly sections: TracedSection[];
  readonly supertypes: TracedSupertype[];
  /** Each is the names of modules, and then that of a constant. */
  readonly admitted: string[][];
}

/** A name that the source declares, with the word that the `.glob` file has for its kind, and the offset of the name. */
interface Declared {
  readonly kind: string;
  readonly path: string[];
  readonly at: number;
}

const DECLARING =
  /^(def|prf|thm|ax|ind|coind|rec|corec|variant|constr|proj|scheme|inst|meth|class|canonstruc|ex|coe|subclass|prim)$/;

const stepsOf = (text: string | undefined): string[] => (text === undefined || text === "<>" ? [] : text.split("."));

/** `source` is the `.v` file, whose bytes the offsets count. */
export function readGlob(glob: string, source: Buffer | undefined): Glob {
  const sections: TracedSection[] = [];
  const open: TracedSection[] = [];
  const supertypes: TracedSupertype[] = [];
  const declared: Declared[] = [];
  const headers: { readonly module: string[]; readonly at: number }[] = [];
  const references: { readonly path: string[]; readonly from: number; readonly to: number }[] = [];
  for (const line of glob.split(/\r?\n/)) {
    const words = line.split(" ");
    const [, from, to] = /^R(\d+):(\d+)$/.exec(words[0]!) ?? [];
    if (from !== undefined) {
      if (words[4] === "sec") open.pop();
      else if (words[4] === "mod" || words[4] === "modtype")
        references.push({
          path: [words[1]!, ...stepsOf(words[2]), ...stepsOf(words[3])],
          from: Number(from),
          to: Number(to) + 1,
        });
      continue;
    }
    const [kind = "", span = "", path, name = ""] = words;
    const current = open.at(-1);
    if (kind === "sec") {
      const steps = stepsOf(path);
      const modules = steps.slice(0, steps.length - open.length);
      open.push({ modules, sections: open.map((outer) => outer.name), name, variables: [], declarations: [] });
      sections.push(open.at(-1)!);
    } else if (kind === "var") current?.variables.push(name);
    else if (DECLARING.test(kind)) {
      current?.declarations.push([name, current.variables.length]);
      declared.push({ kind, path: [...stepsOf(path), name], at: Number.parseInt(span, 10) });
    } else if (kind === "mod" || kind === "modtype")
      headers.push({ module: [...stepsOf(path), ...stepsOf(name)], at: Number.parseInt(span, 10) });
  }
  references.sort((left, right) => left.from - right.from);
  headers.sort((left, right) => left.at - right.at);
  const between = (from: number, to: number): string => source?.toString("utf8", Math.max(0, from), to) ?? "";
  for (const [index, { path, from }] of references.entries()) {
    const header = headers.findLast(({ at }) => at < from);
    if (header === undefined || !/<:[\s!(]*$/.test(between(Math.max(header.at, from - 200), from))) continue;
    const supertype = [path];
    for (
      let next = index + 1;
      next < references.length && /^[\s()]*$/.test(between(references[next - 1]!.to, references[next]!.from));
      next++
    )
      supertype.push(references[next]!.path);
    supertypes.push({ module: header.module, supertype });
  }
  return { sections, supertypes, admitted: admittedAmong(declared, between) };
}

/** Those that are no axioms by their own word, and between whose name and the next declaration the source says `Admitted`. */
function admittedAmong(declared: readonly Declared[], between: (from: number, to: number) => string): string[][] {
  const inOrder = declared.toSorted((left, right) => left.at - right.at);
  const isAdmitted = ({ kind, at }: Declared, index: number): boolean =>
    kind !== "ax" && /\bAdmitted\s*\./.test(between(at, inOrder[index + 1]?.at ?? Number.POSITIVE_INFINITY));
  return inOrder.filter(isAdmitted).map(({ path }) => path);
}
