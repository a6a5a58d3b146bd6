/**
 * The seals that the kernel sees through. The body of a functor in a sealed module was checked where that module's fields had their
 * values, so an instance of that body needs them too. Taking a seal away only adds conversions, and the seal's own check shows
 * that they are sound. The instance is sealed itself, so nothing outside it gains any.
 */
import { type Scope, scopesOf } from "../../../graph/scopes.ts";
import type { Container, Theory } from "../../../graph/theory.ts";
import type { Finder } from "../../../graph/theory-graph.ts";
import { type ModuleUri, outermostModule } from "../../../graph/uri.ts";
import { factOf } from "../declarations.ts";

/** For the declaration at `position`, each such sealed module with the module that implements it. A view counts as in its codomain. */
export function unsealedAt(theory: Theory, position: number, find: Finder): Map<ModuleUri, ModuleUri> {
  const { terms, declarations } = theory;
  const { homes, modules } = scopesOf(theory);
  const declaration = declarations[position]!;
  const codomain = declaration.kind === "view" ? modules.get(terms.symbolName(declaration.to).module) : undefined;
  const unsealed = new Map<ModuleUri, ModuleUri>();
  for (const start of [homes[position], codomain]) {
    for (let scope: Scope | undefined = start; scope?.header !== undefined; scope = scope.parent) {
      for (const sealed of factOf(terms, scope.header, "unseals") ?? []) {
        const seal = sealBefore(scope, sealed, find);
        if (seal !== undefined) unsealed.set(sealed, seal);
      }
    }
  }
  return unsealed;
}

/** Where the seal of a module leads. Only one that comes before `user` counts, so that no seal vouches for itself. */
function sealBefore(user: Scope, sealed: ModuleUri, find: Finder): ModuleUri | undefined {
  const isOwn = outermostModule(sealed) === user.unit.uri;
  const unit = isOwn ? user.unit : find(outermostModule(sealed));
  const seal = unit?.declarations
    .slice(0, isOwn ? user.position : undefined)
    .find(
      (each): each is Container =>
        each.kind === "view" && each.name.endsWith(".seal") && unit.terms.symbolName(each.from).module === sealed,
    );
  return seal && unit!.terms.symbolName(seal.to).module;
}
