/** Finds the hidden body of each sealed module of a Coq archive. A body counts only with a view `.seal`, which the kernel checks. */
import { type Scope, scopesOf } from "../../graph/scopes.ts";
import { LITERAL, NONE, SYMBOL } from "../../graph/terms.ts";
import { attributeOf, type Theory } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";

export class Hiding {
  private readonly unit: Theory;
  /** Where the view `.seal` leads that stands beside a module. */
  private readonly stated = new Map<ModuleUri, ModuleUri>();

  /** `unit` is the module as plain OMDoc. */
  constructor(unit: Theory) {
    const { terms } = unit;
    const { modules, opened } = scopesOf(unit);
    this.unit = unit;
    for (const { kind, header, parent } of opened.values()) {
      if (
        kind !== "view" ||
        !header!.name.endsWith(".seal") ||
        [header!.from, header!.to].some((end) => terms.shape(end) !== SYMBOL)
      )
        continue;
      const { module } = terms.symbolName(header!.from);
      if (modules.get(module)?.parent === parent) this.stated.set(module, terms.symbolName(header!.to).module);
    }
  }

  bodyOf(scope: Scope): ModuleUri | undefined {
    return this.stated.get(scope.uri) ?? this.unstatedSeal(scope);
  }

  /** The body of a module that only its fact `hides` names, as after `--only`, if that has all the module's fields. It needs a view. */
  unstatedSeal(scope: Scope): ModuleUri | undefined {
    const { terms, declarations } = this.unit;
    const { modules, homes } = scopesOf(this.unit);
    const hides = attributeOf(scope.header!, "hides") ?? NONE;
    if (scope.kind !== "theory" || scope.parent === undefined || this.stated.has(scope.uri)) return undefined;
    if (hides === NONE || terms.shape(hides) !== LITERAL) return undefined;
    const body = [...modules.keys()].find((uri) => JSON.stringify(uri) === terms.literalValue(hides));
    const fields = declarations.slice(scope.position, scope.end).flatMap((field, index) => {
      const path = homes[scope.position + index]!.uri.slice(scope.uri.length);
      return field.kind === "constant" && field.type !== NONE && !path.includes(".impl") ? [{ path, name: field.name }] : [];
    });
    return fields.length > 0 && fields.every(({ path, name }) => modules.get(body + path)?.names.has(name)) ? body : undefined;
  }
}
