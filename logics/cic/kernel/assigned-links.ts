/** Recovers from the assignments of a view the arguments of a functor, and the fields that `with` has fixed. */
import type { Theory } from "../../../graph/theory.ts";
import { decodeStep, type ModuleUri } from "../../../graph/uri.ts";
import type { Assigned } from "../assigned.ts";
import { ownInstance } from "../instances.ts";
import type { Module } from "./globals.ts";
import type { Link } from "./modules.ts";
import { Refusal } from "./refusal.ts";
import type { Signature } from "./signature.ts";
import type { Terms } from "./terms.ts";

/** A view of `home`, with its assignments. */
export interface AssignedView {
  readonly home: Theory;
  readonly from: ModuleUri;
  readonly to: ModuleUri;
  readonly assigned: readonly Assigned[];
}

const stepsBelow = (outer: ModuleUri, inner: ModuleUri): string[] =>
  inner.slice(outer.length).split("/").slice(1).map(decodeStep);

/**
 * The lists of operands that the view may have been made from. It assigns the same for `F (X : S) <: T X` as for `F (X : S) <: T`,
 * so each of the codomain's own parameters at the end may be an operand or not. A parameter without fields has no known operand.
 */
export function possibleOperands(signature: Signature, { from, to, assigned }: AssignedView): Link["operands"][] {
  const type = signature.module(from);
  const own = signature.module(to).parameters;
  const operands = type.parameters.map((parameter) => {
    const within = assigned.filter(({ module }) => `${type.name}.${stepsBelow(from, module)[0]}` === parameter.name);
    const [outermost] = within.toSorted((left, right) => left.module.length - right.module.length);
    if (outermost === undefined) return undefined;
    if (within.some(({ terms }) => terms.size > 0))
      throw new Refusal("unreadable", undefined, `what is assigned to the parameter ${parameter.name} is no module`);
    const depth = stepsBelow(from, outermost.module).length - 1;
    return signature.module(outermost.target.replace(new RegExp(`(/[^/?]*){${depth}}$`), ""));
  });
  const lists = [operands];
  for (let left = 1; left <= Math.min(own.length, operands.length); left++) {
    if ((operands.at(-left) ?? own.at(-left)) !== own.at(-left)) break;
    lists.push(operands.slice(0, -left));
  }
  return lists;
}

/** Each field whose image is not the codomain's own must be convertible with that. No term can stand for a field of a functor. */
export function fixedFields(signature: Signature, terms: Terms, { home, from, to, assigned }: AssignedView): Link["fixed"] {
  const plainModule = (outer: Module | undefined, step: string): Module | undefined => {
    const inner = outer?.modules.get(step);
    return inner?.parameters.length === 0 ? inner : undefined;
  };
  return assigned.flatMap(({ module, target, terms: given }) => {
    const path = stepsBelow(from, module);
    const labels = path.reduce(plainModule, signature.module(from))?.labels ?? [];
    return labels.flatMap((label): Link["fixed"] => {
      if (given.has(label)) return [[[...path, label], signature.read(home, given.get(label)!)]];
      const image = target === to + module.slice(from.length) ? undefined : signature.module(target).field(label)?.meant;
      return image === undefined ? [] : [[[...path, label], terms.reference(image, ownInstance(image))]];
    });
  });
}
