/** MMT URIs: `namespace?module` names a module, and `namespace?module?symbol` a declaration in it. */

/** The URI of a module. An importer whose format has no namespaces leaves it out (`?module`), and the pipeline binds it. */
export type ModuleUri = string;

export interface SymbolName {
  readonly module: ModuleUri;
  /** As the source spells it, not percent-encoded; names.ts has those of several steps. Empty for the module itself. */
  readonly name: string;
}

/** Percent-encodes the separators of a URI, and control characters, which no line-based index or XML file can hold. */
export function encodeStep(step: string): string {
  return step.replace(/[?/%#[\]\p{Cc}\ufffe\uffff]/gu, encodeURIComponent);
}

/** A `%` that starts no escape stands for itself. */
export function decodeStep(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

export function moduleUri(namespace: string, name: string): ModuleUri {
  return `${namespace}?${encodeStep(name)}`;
}

export function namespaceOf(module: ModuleUri): string {
  return module.slice(0, module.indexOf("?"));
}

export function moduleNameOf(module: ModuleUri): string {
  return decodeStep(module.slice(module.indexOf("?") + 1));
}

/** The top-level module that a nested one, `ns?T/N`, lies in. */
export function outermostModule(module: ModuleUri): ModuleUri {
  const slash = module.indexOf("/", module.indexOf("?"));
  return slash < 0 ? module : module.slice(0, slash);
}

export function isRelative(module: ModuleUri): boolean {
  return module.startsWith("?");
}

export const URTHEORIES = "http://cds.omdoc.org/urtheories";
/** The namespace of the meta-theories that name our own logics. */
export const LOGICS = "proofmill://logics";

const LF_THEORIES = ["LF", "PLF", "LambdaPi", "Typed", "Kinded", "TermsTypesKinds", "ModExp"];
const FOUNDATIONS = new Set([...LF_THEORIES.map((name) => `${URTHEORIES}?${name}`), "http://www.openmath.org/cd?OpenMath"]);

/** A foundation needs no declaration in the library: every theory sees it, no structure copies it, and every morphism fixes it. */
export function isFoundation(module: ModuleUri): boolean {
  return FOUNDATIONS.has(module) || module.startsWith(`${LOGICS}?`) || module.startsWith("http://cds.omdoc.org/mmt?");
}

/** Stands for the module of a bare name that the first `count` opened includes must supply. The linker finds out which does. */
export function openedModules(count: number): ModuleUri {
  return `??${count}`;
}

/** The inverse of `openedModules`; 0 for any other URI. */
export function openedCount(module: ModuleUri): number {
  return module.startsWith("??") ? Number(module.slice(2)) : 0;
}

/** Orders text by code unit, so that no result depends on the locale. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
