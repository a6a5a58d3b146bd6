/**
 * Runs an article, of version 5 or 6, through the kernel. A command that fails leaves its fault in place of its results, and so costs
 * only the theorems that rest on it. A line that cannot be understood, or a stack that runs out, costs the rest of the file.
 */
import { type Finding, InputError } from "../../graph/problem.ts";
import { moduleUri } from "../../graph/uri.ts";
import type { ByteSource, Imported } from "../importer.ts";
import { eachLine } from "../lines.ts";
import { COMMANDS, type Machine, type Value, VERSION_6 } from "./commands.ts";
import { Declarations } from "./declarations.ts";

/** Our exporter names each theorem in a comment before it. */
const NAMING = "# theorem ";

export function readArticle(source: ByteSource, name: string): Imported {
  const declarations = new Declarations(moduleUri("", name));
  const [stack, dictionary, notes] = [[] as Value[], new Map<number, Value>(), [] as Omit<Finding, "declaration">[]];
  const [faults, warnings] = [new Set<InputError>(), new Set<string>()];
  let [commands, line] = [0, 0];
  const warn = (message: string): void => {
    if (!warnings.has(message)) notes.push({ severity: "warning", message, place: { line, column: 1 } });
    warnings.add(message);
  };
  const machine: Machine = {
    declarations,
    kernel: declarations.kernel,
    version: 5,
    nextName: undefined,
    warn,
    blame: (fault) => faults.delete(fault),
  };
  const pop = (): Value => {
    if (stack.length === 0) throw new InputError("the stack is empty");
    return stack.pop()!;
  };
  const key = (): number => {
    const value = pop();
    if (typeof value !== "number") throw new InputError("a number is needed on the stack");
    return value;
  };

  const infer = (text: string): void => {
    const command = COMMANDS.get(text);
    if (command === undefined) throw new InputError(`there is no command ${JSON.stringify(text.slice(0, 40))}`);
    if (machine.version === 5 && VERSION_6.has(text)) warn(`${text} is a command of version 6, and the article is of version 5`);
    if (stack.length < command.takes) throw new InputError(`${text} needs more than the stack holds`);
    const operands = stack.splice(stack.length - command.takes);
    declarations.place = { line, column: 1 };
    try {
      stack.push(...command.run(machine, operands));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const fault =
        error.place === undefined
          ? new InputError(
              error.message.includes(" fails: ") ? error.message : `${text} fails: ${error.message}`,
              declarations.place,
            )
          : error;
      if (fault !== error || text === "thm") faults.add(fault);
      for (let count = command.gives; count > 0; count--) stack.push(fault);
    }
  };
  const run = (text: string): void => {
    const first = text.charCodeAt(0);
    if (first <= 0x39 && /^(0|-?[1-9]\d{0,14})$/.test(text)) stack.push(Number(text));
    else if (text === "ref" || text === "remove") {
      const number = key();
      if (!dictionary.has(number)) throw new InputError(`the dictionary has no entry ${number}`);
      stack.push(dictionary.get(number)!);
      if (text === "remove") dictionary.delete(number);
    } else if (text === "def") {
      const [number, value] = [key(), pop()];
      dictionary.set(number, value);
      stack.push(value);
    } else if (text === "pop") pop();
    else if (text === "version") {
      const version = key();
      if (commands !== 2) throw new InputError("version is not the first command");
      if (version !== 5 && version !== 6)
        throw new InputError(`the article has version ${version}, and only 5 and 6 can be read`);
      machine.version = version;
    } else if (first === 0x22) {
      if (!/^"(?:[^"\\]|\\[\\".nt])*"$/.test(text))
        throw new InputError("a name lacks its closing quote, or has an unknown escape");
      stack.push(text.slice(1, -1));
    } else infer(text);
  };

  try {
    eachLine(source, (text, number) => {
      line = number;
      if (text.startsWith(NAMING)) machine.nextName = text.slice(NAMING.length);
      if (text === "" || text.startsWith("#")) return;
      commands++;
      run(text);
    });
    for (const [count, where] of [
      [stack.length, "on the stack"],
      [dictionary.size, "in the dictionary"],
    ] as const)
      if (count > 0) warn(`${count} ${count === 1 ? "object is" : "objects are"} left ${where}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.add(new InputError(`${error.message}; nothing behind it is read`, error.place ?? { line, column: 1 }));
  }
  return declarations.finish([
    ...notes,
    ...[...faults].map(({ message, place }) => ({ severity: "error", message, place: place! }) as const),
  ]);
}
