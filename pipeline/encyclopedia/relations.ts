/** Relational expressions, as in section 3 of "A Query Language for Formal Mathematical Libraries". */
import { reachable } from "../../graph/order.ts";
import { UsageError } from "../options.ts";
import { type Encyclopedia, RELATIONS, type Relation } from "./encyclopedia.ts";

/** The image of some nodes, under a relation or under its inverse. */
export type Image = (nodes: readonly number[], inverse: boolean) => number[];

const LONGEST = 200;

/** Parses a relation. From the loosest, its operators are `|`, `&` and `-`; composition `/`; the closures `+` and `*`; the inverse `^`. */
export function compileRelation(index: Encyclopedia, text: string): Image {
  const tokens = text.match(/\w+|\S/g) ?? [];
  if (tokens.length > LONGEST) throw new UsageError(`a relation has at most ${LONGEST} words and signs`);
  let at = 0;
  const accept = (...signs: string[]): string | undefined => (signs.includes(tokens[at] ?? "") ? tokens[at++] : undefined);
  const unexpected = (expected: string): UsageError =>
    new UsageError(
      `the relation "${text}" has ${tokens[at] === undefined ? "its end" : `"${tokens[at]}"`} where ${expected} is needed`,
    );

  const atom = (): Image => {
    if (accept("^")) {
      const inner = atom();
      return (nodes, inverse) => inner(nodes, !inverse);
    }
    if (accept("(")) {
      const inner = union();
      if (!accept(")")) throw unexpected('")"');
      return inner;
    }
    const name = accept(...RELATIONS) as Relation | undefined;
    if (name === undefined) throw unexpected(`one of ${RELATIONS.join(", ")}`);
    return (nodes, inverse) => [...new Set(nodes.flatMap((node) => [...index.related(inverse ? `^${name}` : name, node)]))];
  };
  const closure = (): Image => {
    const step = atom();
    const sign = accept("+", "*");
    return sign === undefined
      ? step
      : (nodes, inverse) => [...reachable(sign === "*" ? nodes : step(nodes, inverse), (node) => step([node], inverse)).keys()];
  };
  const composition = (): Image => {
    const steps = [closure()];
    while (accept("/")) steps.push(closure());
    return (nodes, inverse) => (inverse ? steps.toReversed() : steps).reduce((found, step) => step(found, inverse), [...nodes]);
  };
  const union = (): Image => {
    let image = composition();
    for (let sign = accept("|", "&", "-"); sign !== undefined; sign = accept("|", "&", "-"))
      image = combined(image, sign, composition());
    return image;
  };
  const image = union();
  if (at < tokens.length) throw unexpected("an operator");
  return image;
}

/** The union, the intersection or the difference of two relations. The last two are taken node by node. */
function combined(left: Image, operator: string, right: Image): Image {
  if (operator === "|") return (nodes, inverse) => [...new Set([...left(nodes, inverse), ...right(nodes, inverse)])];
  const ofOne = (node: number, inverse: boolean): number[] => {
    const others = new Set(right([node], inverse));
    return left([node], inverse).filter((each) => others.has(each) === (operator === "&"));
  };
  return (nodes, inverse) => [...new Set(nodes.flatMap((node) => ofOne(node, inverse)))];
}
