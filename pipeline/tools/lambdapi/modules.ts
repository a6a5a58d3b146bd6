/** Reads the user's files and all that they require, and orders them. */
import { components, reachable } from "../../../graph/order.ts";
import { compareText } from "../../../graph/uri.ts";
import { readUserText, statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { type Command, commandsOf, modulesNamedBy, namesStringType, stringsIn } from "./commands.ts";
import { fileOfModule, LARGEST_SOURCE, type Layout, type SourceFile } from "./packages.ts";
import { spellPath, stepsOf } from "./tokens.ts";

/** Why a file has no trace. It costs that file and those that require it. */
export class FileFault extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

export interface SourceModule extends SourceFile {
  /** Its path, as a source writes it. */
  readonly name: string;
  readonly text: string;
  readonly commands: readonly Command[];
  /** Each module that it requires itself, with the line of the command. */
  readonly requires: Map<SourceModule, number>;
  /** What is known to be wrong with it before Lambdapi has seen it. */
  fault: FileFault | undefined;
  /** The path under which Lambdapi is shown the module. The export joins the steps with `_`, so `a.b` and `a_b` need different ones. */
  workingPath: readonly string[];
  /** Its path in the trace, where no step holds a dot. */
  tracePath: readonly string[];
  /** The string literals that its trace declares, for all the modules that take the type of strings from it. */
  readonly strings: Set<string>;
}

/** Each comes after those that it requires, unless it has a fault. */
export function modulesOf({ own, mounts }: Layout): SourceModule[] {
  const modules = new Map(own.map(readModule).map((module) => [module.name, module]));
  for (const module of modules.values()) {
    for (const { text, line } of module.commands.filter(({ keyword }) => keyword === "require").flatMap(modulesNamedBy)) {
      const source = fileOfModule(stepsOf(text), mounts);
      const name = spellPath(source.path);
      if (!modules.has(name) && isFileOfModule(source)) modules.set(name, readModule(source));
      const required = modules.get(name);
      if (required === undefined) module.fault ??= new FileFault(whyMissing(source), line);
      else if (!module.requires.has(required)) module.requires.set(required, line);
    }
  }
  const sorted = [...modules.values()].sort((left, right) => compareText(left.name, right.name));
  separatePaths(sorted);
  const groups = components(sorted, (module) => [...module.requires.keys()]);
  for (const group of groups) faultCircle(group);
  for (const module of sorted)
    for (const literal of module.commands.flatMap(stringsIn)) homeOfStrings(module)?.strings.add(literal);
  return groups.flat();
}

/** The module itself, and then all that it requires, directly or not. */
export function closureOf(module: SourceModule): SourceModule[] {
  return [...reachable([module], ({ requires }) => [...requires.keys()]).keys()];
}

export function homeOfStrings(module: SourceModule): SourceModule | undefined {
  return closureOf(module).find(({ commands }) => commands.some(namesStringType));
}

/** A step such as `{|..|}` must not lead out of the folder into which the module is copied. */
function isFileOfModule({ file, path }: SourceFile): boolean {
  return path.every((step) => !/^\.{0,2}$|[/\\\0]/.test(step)) && statOf(file)?.isFile() === true;
}

function readModule(source: SourceFile): SourceModule {
  let text = "";
  let fault: FileFault | undefined;
  try {
    text = readUserText(source.file, LARGEST_SOURCE).replaceAll("\r\n", "\n");
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    fault = new FileFault(error.message.replace(source.file, "it"));
  }
  const { path } = source;
  if (path.length < 2) fault = new FileFault("it lies in the library root itself, and so in no package");
  const contents = { text, commands: commandsOf(text), requires: new Map(), strings: new Set<string>() };
  return { ...source, ...contents, name: spellPath(path), fault, workingPath: path, tracePath: path };
}

function whyMissing({ file, path }: SourceFile): string {
  const dedukti = file.replace(/\.lp$/, ".dk");
  if (statOf(dedukti)?.isFile())
    return `it requires ${dedukti}, and Dedukti files are not traced; put what proofmill convert --to lambdapi makes of that in its place`;
  const advice = "If that belongs to another package, install it, or name its folder with --map-dir or --lib-root";
  return `it requires ${spellPath(path)}, and there is no file ${file}. ${advice}`;
}

function faultCircle(group: readonly SourceModule[]): void {
  for (const module of group) {
    for (const [required, line] of module.requires) {
      if (!group.includes(required)) continue;
      module.fault ??= new FileFault(`it requires ${required.name}, which leads back to it`, line);
    }
  }
}

/** Gives each module a `workingPath` and a `tracePath` that no other has. */
function separatePaths(modules: readonly SourceModule[]): void {
  const exported = new Set<string>();
  const traced = new Set<string>();
  const isPlain = ({ path }: SourceModule): boolean => path.every((step) => !/[._]/.test(step));
  for (const module of [...modules.filter(isPlain), ...modules.filter((each) => !isPlain(each))]) {
    const { path, rootLength } = module;
    const readable = path.map((step, index) => step.replace(index < rootLength ? UNFIT_IN_ROOT : UNFIT_IN_STEP, "_"));
    module.workingPath = unusedPath(path, "_", exported);
    module.tracePath = unusedPath(readable, ".", traced);
  }
}

/** What our reader cannot take in a step of a module's path, and in the root of a package, which has no quotes. */
const UNFIT_IN_STEP = /[.\\|\p{Cc}]/gu;
const UNFIT_IN_ROOT = /[.\\|\p{Cc}\s,;(){}[\]:`"@$/=]/gu;

function unusedPath(path: readonly string[], separator: string, taken: Set<string>): readonly string[] {
  let candidate = path;
  for (let count = 2; taken.has(candidate.join(separator)); count++) candidate = path.with(-1, `${path.at(-1)}_${count}`);
  taken.add(candidate.join(separator));
  return candidate;
}
