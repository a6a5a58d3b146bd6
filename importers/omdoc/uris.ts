/** Makes the URIs of a document absolute, and spells each one way. What the dialect of 2016 names otherwise gets today's name. */
import { encodeName, parseName } from "../../graph/names.ts";
import { MODULE_EXPRESSIONS } from "../../graph/openmath.ts";
import { InputError } from "../../graph/problem.ts";
import { type ModuleUri, namespaceOf, type SymbolName, URTHEORIES } from "../../graph/uri.ts";

const RENAMED_MODULES: Readonly<Record<string, ModuleUri>> = {
  "http://cds.omdoc.org/mmt?ModExp": MODULE_EXPRESSIONS,
  [`${URTHEORIES}?TypedSymbols`]: `${URTHEORIES}?Typed`,
  [`${URTHEORIES}?KindedSymbols`]: `${URTHEORIES}?Kinded`,
};
/** Where the symbols now are that `LF` once declared itself. */
const MOVED_FROM_LF = new Map([
  ["type", "Typed"],
  ["kind", "Kinded"],
  ...["Pi", "lambda", "arrow", "apply"].map((name) => [name, "LambdaPi"] as const),
]);

export class UriResolver {
  readonly prefixes: ReadonlyMap<string, string>;
  /** What relative URIs are read against. The name is empty outside any module. */
  readonly base: ModuleUri;
  private readonly symbols = new Map<string, SymbolName>();

  constructor(prefixes: ReadonlyMap<string, string>, base: ModuleUri) {
    this.prefixes = prefixes;
    this.base = base;
  }

  within(base: ModuleUri): UriResolver {
    return new UriResolver(this.prefixes, base);
  }

  namespace(text = ""): string {
    const base = namespaceOf(this.base);
    if (text === "") return base;
    if (/[?\p{Cc}]/u.test(text)) throw new InputError(`${JSON.stringify(text)} is not a namespace`);
    const [, scheme, rest] = /^([A-Za-z][\w+.-]*):(.*)$/.exec(text) ?? [];
    if (scheme === undefined) return URL.canParse(text, base) ? new URL(text, base).href : `${base}/${text}`;
    const prefix = rest!.startsWith("//") ? undefined : this.prefixes.get(scheme);
    return prefix === undefined ? text : [prefix.replace(/\/$/, ""), rest!].filter(Boolean).join("/");
  }

  /** From the three parts of a URI, any of which may be empty. */
  symbolOf(namespace = "", module = "", name = ""): SymbolName {
    const key = `${namespace}\n${module}\n${name}`;
    let symbol = this.symbols.get(key);
    if (symbol === undefined) {
      const own = this.base.slice(this.base.indexOf("?") + 1);
      const written = module === "" && namespace === "" ? own : module.startsWith("/") ? own + module : module;
      const local = encodeName(parseName(written));
      if (local === "") throw new InputError(`${JSON.stringify(`${namespace}?${module}`)} names no module`);
      const uri = `${this.namespace(namespace)}?${local}`;
      const moved = uri === `${URTHEORIES}?LF` ? MOVED_FROM_LF.get(name) : undefined;
      symbol = { module: moved === undefined ? (RENAMED_MODULES[uri] ?? uri) : `${URTHEORIES}?${moved}`, name: this.name(name) };
      this.symbols.set(key, symbol);
    }
    return symbol;
  }

  symbol(text: string): SymbolName {
    const [namespace, module, ...name] = text.split("?");
    return this.symbolOf(namespace, module, name.join("?"));
  }

  name(text: string): string {
    return parseName(text, (module) => this.symbol(module).module);
  }
}
