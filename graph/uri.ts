/** MMT URIs: `namespace?module` names a module, and `namespace?module?symbol` a declaration in it. */

/** The URI of a module. Importers leave the namespace out (`?module`); the pipeline binds it. */
export type ModuleUri = string;

export interface SymbolName {
  readonly module: ModuleUri;
  /** As the source spells it, not percent-encoded. */
  readonly name: string;
}

/** Percent-encodes the separators of a URI, and control characters, which no line-based index or XML file can hold. */
export function encodeStep(step: string): string {
  return step.replace(/[?/%#[\]\p{Cc}\ufffe\uffff]/gu, encodeURIComponent);
}

export function moduleUri(namespace: string, name: string): ModuleUri {
  return `${namespace}?${encodeStep(name)}`;
}

export function symbolUri(module: ModuleUri, name: string): string {
  return `${module}?${encodeStep(name)}`;
}

export function namespaceOf(module: ModuleUri): string {
  return module.slice(0, module.indexOf("?"));
}

export function moduleNameOf(module: ModuleUri): string {
  return decodeURIComponent(module.slice(module.indexOf("?") + 1));
}

export function isRelative(module: ModuleUri): boolean {
  return module.startsWith("?");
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
