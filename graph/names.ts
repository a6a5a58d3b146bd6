/**
 * Names of several steps, such as `ring/[ns?Magma]/∘`, in which a step in brackets stands for an included theory. A step may hold
 * any character, so in memory the steps are set apart by two of Unicode's noncharacters, and a name of one step is just its text.
 */
import { decodeStep, encodeStep, type ModuleUri, moduleNameOf } from "./uri.ts";

const SEPARATOR = "\ufdd0";
const THEORY_MARK = "\ufdd1";

export function stepsOf(name: string): string[] {
  return name === "" ? [] : name.includes(SEPARATOR) ? name.split(SEPARATOR) : [name];
}

/** Each part is a step or a name. Empty ones are passed over. */
export function joinSteps(parts: readonly string[]): string {
  return parts.filter((part) => part !== "").join(SEPARATOR);
}

/** The name with `label` in the place of its last step. */
export function siblingName(name: string, label: string): string {
  return joinSteps([...stepsOf(name).slice(0, -1), label]);
}

/** The step `[theory]`. */
export function theoryStep(theory: ModuleUri): string {
  return THEORY_MARK + theory;
}

/** Whether a step, or the first of a name, stands for a theory. */
export function startsWithTheory(name: string): boolean {
  return name.startsWith(THEORY_MARK);
}

export function theoryOfStep(step: string): ModuleUri {
  return step.slice(1);
}

export function isCompound(name: string): boolean {
  return name.includes(SEPARATOR) || startsWithTheory(name);
}

/** A name as MMT writes it in a URI. */
export function encodeName(name: string): string {
  return stepsOf(name)
    .map((step) => (startsWithTheory(step) ? `[${theoryOfStep(step)}]` : encodeStep(step)))
    .join("/");
}

/** The inverse of `encodeName`. `resolve` makes the URI in a bracket absolute. */
export function parseName(text: string, resolve: (module: string) => ModuleUri = (module) => module): string {
  if (!/[/%[]/.test(text)) return text;
  const steps = [...text.matchAll(/\[([^\]?]*\?[^\]]*)\](?=\/|$)|[^/]+/g)];
  return joinSteps(steps.map(([step, theory]) => (theory === undefined ? decodeStep(step) : theoryStep(resolve(theory)))));
}

/** A name for people: `ring/[Magma]/∘`. Different names may give the same. */
export function readableName(name: string): string {
  if (!isCompound(name)) return name;
  return stepsOf(name)
    .map((step) => (startsWithTheory(step) ? `[${moduleNameOf(theoryOfStep(step))}]` : step))
    .join("/");
}

export function symbolUri(module: ModuleUri, name: string): string {
  return `${module}?${encodeName(name)}`;
}

/** The URI of the module `name` that is declared in `parent`. */
export function nestedModule(parent: ModuleUri, name: string): ModuleUri {
  return name === "" ? parent : `${parent}/${encodeName(name)}`;
}

/** A URI without its scheme, and with dots between its steps. That is how Coq writes a name: `Coq.Arith.PeanoNat.Nat.add`. */
export function dottedName(uri: string): string {
  return uri
    .replace(/^\w+:\/+/, "")
    .split(/[/?]/)
    .filter(Boolean)
    .map(decodeStep)
    .join(".");
}

/** A symbol for people: `Ring?mult/∘`. */
export function readableSymbol(module: ModuleUri, name: string): string {
  return name === "" ? moduleNameOf(module) : `${moduleNameOf(module)}?${readableName(name)}`;
}
