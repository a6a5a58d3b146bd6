/**
 * What a logic must confirm, beyond the types of its direct assignments, for a link to be a morphism ("A Scalable Module System",
 * section 6.3): the link may say two things of one constant, and what it leaves alone must still have the translated type.
 */
import type { Flattening } from "./flattening.ts";
import type { Item } from "./lookup.ts";
import type { Morphisms } from "./morphisms.ts";
import { copies, type Scope } from "./scopes.ts";
import { NONE, type Term } from "./terms.ts";
import { available } from "./theory-graph.ts";

export interface Obligation {
  /** Of the declaration that it comes from. */
  readonly position: number;
  readonly relation: "convertible" | "has-type";
  readonly left: Term;
  readonly right: Term;
}

/** Those that hold by the syntax alone are left out, and so are those about what is faulty, which is reported where it is used. */
export function obligationsOf(link: Scope, morphisms: Morphisms, flattening: Flattening): Obligation[] {
  const { graph } = morphisms;
  const found = new Map<string, Obligation>();
  const require = (position: number, relation: Obligation["relation"], left: Term, right: Term): void => {
    const key = `${relation} ${left} ${right}`;
    if (left !== right && left !== NONE && right !== NONE && !found.has(key)) found.set(key, { position, relation, left, right });
  };
  const forEach = (items: readonly Item[], consider: (item: Item) => void): void => {
    for (const item of items) available(() => [consider(item)]);
  };
  const translate = (term: Term): Term => morphisms.translate(link, term);
  const unfolded = (item: Item): Term => (isOpaque(item) ? NONE : translate(morphisms.definiensOf(item)));
  const isCopied = (item: Item): boolean => copies(link) && graph.isCopied(link, item.home);
  const assignments = morphisms.assignments(link);

  // c ↦ t, where c has a definiens, or has no declaration in the flat form to hold its type.
  forEach([...assignments.constants.keys()], (item) => {
    const [position, image] = [assignments.constants.get(item)!, morphisms.assigned(link, item)];
    require(position, "convertible", image, unfolded(item));
    if (copies(link) && !isCopied(item)) require(position, "has-type", image, translate(morphisms.typeOf(item)));
  });

  // r ↦ μ forces r;l = μ (theorem 31). Two morphisms are equal if they agree on the undefined constants.
  for (const { position, domain, path } of assignments.morphisms) {
    forEach(flattening.constantsSeenFrom([domain]), (original) => {
      if (morphisms.definiensOf(original) !== NONE) return;
      const expected = morphisms.byMorphism(link, position, original.symbol);
      const copy = morphisms.along(path, original.symbol);
      const item = morphisms.itemOf(copy);
      require(position, "convertible", (item && morphisms.assigned(link, item)) || translate(copy), expected);
      if (item !== undefined) require(position, "convertible", unfolded(item), expected);
    });
  }

  // What is left alone. Its type changes only if the link moves something that the codomain sees too.
  const moved = [
    ...[...assignments.constants.keys()].map(({ home }) => home),
    ...assignments.morphisms.map(({ domain }) => domain),
  ];
  const shared = graph.domain(link).flatMap((domain) => [...graph.allIncluded(domain)]);
  for (const theory of new Set(shared.filter((theory) => morphisms.sharedRoute(link, theory) !== undefined))) {
    if (assignments.morphisms.length === 0 && !moved.some((other) => graph.includes(theory, other))) continue;
    forEach(flattening.constantsOf(theory), (item) => {
      if (isCopied(item) || morphisms.assigned(link, item) !== NONE || morphisms.definiensOf(item) !== NONE) return;
      const type = morphisms.typeOf(item);
      if (translate(type) !== morphisms.along(morphisms.sharedRoute(link, theory)!, type))
        require(link.position, "has-type", translate(item.symbol), translate(type));
    });
  }
  return [...found.values()];
}

function isOpaque({ declaration }: Item): boolean {
  return declaration.kind === "constant" && (declaration.opaque || declaration.attributes.some(({ key }) => key === "opaque"));
}
