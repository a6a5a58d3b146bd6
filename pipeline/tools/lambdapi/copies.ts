/**
 * The two copies of a file that Lambdapi is given. It checks the plain one. It exports the marked one, which is edited so that
 * `lambdapi export -o dk` loses nothing:
 *
 * | The export of the file as it is                   | So the marked copy                                  |
 * | ------------------------------------------------- | --------------------------------------------------- |
 * | has an `opaque` theorem as an axiom               | defines the symbol, and then makes it opaque        |
 * | leaves `private` symbols out                      | has none                                            |
 * | does not say where a declaration comes from       | declares a marker before each command               |
 * | crashes on a symbol that is only `commutative`    | makes it associative too                            |
 * | gives only the first domain of an AC symbol       | declares a twin with the same type                  |
 * | calls variables `v1` or `x1`, as a symbol may be  | puts a suffix on the symbols with such names        |
 */
import { type Command, modulesNamedBy, namesStringType } from "./commands.ts";
import { closureOf, FileFault, type SourceModule } from "./modules.ts";
import { edited, spellPath, stepsOf, type Token } from "./tokens.ts";

/** The names of what the marked copy adds. The number of the command follows each. */
export const MARKER = "proofmill command ";
export const TWIN = "proofmill twin ";
export const SUFFIX = "!proofmill";
export const LIKE_A_VARIABLE = /^[vx]\d+$/;
export const ETA_ON = 'flag "eta_equality" on;';

/** Lambdapi has run these on the plain copy, and they add nothing to the module. */
export const QUERIES = ["assert", "assertnot", "compute", "type", "print", "search"];

/** The source, on the same lines, with each module under its working path. */
export function plainCopy(module: SourceModule): string {
  const { text, commands } = module;
  const moved = movedModules(module);
  if (moved.size === 0 || commands.length === 0) return text;
  const namesModule = new Set(commands.flatMap(modulesNamedBy));
  const tokens = commands.flatMap((command) => command.tokens);
  return text.slice(0, tokens[0]!.start) + edited(text, tokens, (token) => withWorkingPath(token, namesModule, moved));
}

/** `origins` has, for each line of the copy, the line of the command in the source that it belongs to. */
export function markedCopy(module: SourceModule): { readonly text: string; readonly origins: readonly number[] } {
  const moved = movedModules(module);
  const namesModule = new Set(module.commands.flatMap(modulesNamedBy));
  const suffixed = new Set<string>();
  const spell = (token: Token): string => {
    const text = withWorkingPath(token, namesModule, moved);
    if (suffixed.size === 0 || namesModule.has(token)) return text;
    const steps = stepsOf(token.text);
    const isOwn = steps.length === 1 || spellPath(steps.slice(0, -1)) === module.name;
    return isOwn && suffixed.has(steps.at(-1)!) ? text.replace(/(\|\})?$/, `${SUFFIX}$1`) : text;
  };
  const parts = module.commands.map((command, index) => {
    refuseHiding(module, command, suffixed);
    const renamed = command.declares.filter((name) => LIKE_A_VARIABLE.test(name));
    for (const name of renamed) suffixed.add(name);
    for (const name of renamed) if (command.declares.includes(`ind_${name}`)) suffixed.add(`ind_${name}`);
    return [`constant symbol {|${MARKER}${index}|} : TYPE;`, ...markedCommand(module, command, index, spell), ""].join("\n");
  });
  const origins = parts.flatMap((part, index) => Array.from(part.matchAll(/\n/g), () => module.commands[index]!.line));
  return { text: parts.join(""), origins };
}

function markedCommand(module: SourceModule, command: Command, index: number, spell: (token: Token) => string): string[] {
  const { keyword, modifiers, tokens, operands, declares } = command;
  const spelt = (part: readonly Token[]): string => edited(module.text, part, spell);
  if (QUERIES.includes(keyword)) return [];
  if (namesStringType(command)) return [spelt(tokens), `symbol {|${TWIN}${index}|} ≔ ${spelt(operands.slice(2))}`];
  if (keyword !== "symbol" && keyword !== "inductive") return [spelt(tokens)];
  const isCommutative = modifiers.includes("commutative");
  const kept = modifiers.filter((modifier) => modifier !== "private" && modifier !== "opaque");
  if (isCommutative && !modifiers.includes("associative")) kept.push(sideOfNotation(module, command), "associative");
  return [
    ...(isCommutative ? [`symbol {|${TWIN}${index}|} ${spelt(operands.slice(1))}`] : []),
    [...kept, spelt(tokens.slice(modifiers.length))].join(" "),
    ...(modifiers.includes("opaque") && declares.length > 0 ? [`opaque ${spell(operands[0]!)};`] : []),
  ];
}

/** Lambdapi refuses a notation that associates to another side than its symbol. */
function sideOfNotation({ commands }: SourceModule, { operands: [name] }: Command): string {
  const notation = commands.find(({ keyword, operands }) => keyword === "notation" && operands[0]?.text === name?.text);
  return notation?.operands[2]?.text === "left" ? "left" : "right";
}

/** After an `open` that may hide a symbol with a suffix, the text alone does not tell which uses of the name need the suffix. */
function refuseHiding(module: SourceModule, command: Command, suffixed: ReadonlySet<string>): void {
  if (suffixed.size === 0 || modulesNamedBy(command).length === 0 || !command.tokens.some(({ text }) => text === "open")) return;
  const foreign = closureOf(module).flatMap((other) => (other === module ? [] : other.commands));
  const hidden = foreign.flatMap(({ declares }) => declares).find((name) => suffixed.has(name));
  if (hidden === undefined) return;
  const message = `this "open" may hide the symbol ${hidden}, which Lambdapi's export cannot tell from a variable; rename the symbol`;
  throw new FileFault(message, command.line);
}

/** The working paths that differ from those of their modules, by the modules' names. */
function movedModules(module: SourceModule): Map<string, readonly string[]> {
  const moved = closureOf(module).filter(({ path, workingPath }) => path !== workingPath);
  return new Map(moved.map(({ name, workingPath }) => [name, workingPath]));
}

function withWorkingPath(token: Token, namesModule: ReadonlySet<Token>, moved: ReadonlyMap<string, readonly string[]>): string {
  if (moved.size === 0) return token.text;
  const steps = stepsOf(token.text);
  const symbol = namesModule.has(token) ? [] : steps.splice(-1);
  const path = moved.get(spellPath(steps));
  return path === undefined ? token.text : (token.text.startsWith("@") ? "@" : "") + spellPath([...path, ...symbol]);
}
