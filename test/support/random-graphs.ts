/** Random well-typed theory graphs, each with its flat form as plain substitution in XML text gives it. */
import fc from "fast-check";
import {
  apply,
  arrow,
  assign,
  assignMorphism,
  constant,
  include,
  lambda,
  pi,
  structure,
  sym,
  TYPE,
  theory,
  variable,
  view,
} from "./omdoc.ts";

const [u, p] = [sym("Base?u"), sym("Base?p")];
const BASE = theory(
  "Base",
  constant("u", TYPE),
  constant("e", u),
  constant("f", arrow(u, u, u)),
  constant("p", arrow(u, TYPE)),
  constant("any", pi("x", u, apply(p, variable("x")))),
);

const symbolOf = ({ home, name }) => sym(`${home}?${name}`);

/** `images` is by symbol. */
export function substituted(images, term) {
  return term?.replace(/<om:OMS [^>]*>/g, (symbol) => images.get(symbol) ?? symbol);
}

class Builder {
  modules = [BASE];
  /** Each has its `own` flat constants, and `sees` itself last. A constant has a `claim` t if its type is `p t`. */
  theories = [];

  constructor(choices) {
    let next = 0;
    this.below = (bound) => choices[next++ % choices.length] % bound;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  visible({ sees }) {
    return sees.flatMap(({ own }) => own);
  }

  element(constants, depth = 2, bound = []) {
    const leaves = [sym("Base?e"), ...bound, ...constants.filter(({ type }) => type === u).map(symbolOf)];
    const functions = constants.filter(({ type }) => type === arrow(u, u)).map(symbolOf);
    const part = () => this.element(constants, depth - 1, bound);
    if (depth === 0 || this.below(3) === 0) return this.pick(leaves);
    return functions.length > 0 && this.below(2) === 0
      ? apply(this.pick(functions), part())
      : apply(sym("Base?f"), part(), part());
  }

  inhabitant({ type, claim }, constants) {
    if (claim !== undefined) return apply(sym("Base?any"), claim);
    return type === u ? this.element(constants) : lambda("x", u, this.element(constants, 2, [variable("x")]));
  }

  addTheory() {
    const earlier = [...this.theories];
    const own = [];
    const current = { name: `T${earlier.length}`, own, sees: [], structures: [] };
    const body = [];
    for (const other of earlier.filter(() => this.below(3) === 0)) {
      body.push(include(other.name));
      current.sees = [...new Set([...current.sees, ...other.sees])];
    }
    current.sees.push(current);
    for (let count = 1 + this.below(3); count > 0; count--) {
      const name = `c${body.length}`;
      if (earlier.length > 0 && this.below(3) === 0) body.push(this.structure(current, name, this.pick(earlier)));
      else {
        const claim = this.below(3) === 0 ? this.element(this.visible(current)) : undefined;
        const shape = { claim, type: claim === undefined ? this.pick([u, u, arrow(u, u)]) : apply(p, claim) };
        const definiens = this.below(3) === 0 ? this.inhabitant(shape, this.visible(current)) : undefined;
        own.push({ home: current.name, name, ...shape, definiens });
        body.push(constant(name, shape.type, definiens));
      }
    }
    this.theories.push(current);
    this.modules.push(theory(`${current.name}:Base`, ...body));
  }

  /** It may share all that an earlier structure over the same theory has, by assigning that one to each theory of the domain. */
  structure(home, name, domain) {
    const before = this.visible(home);
    const twin = this.below(2) === 0 && home.structures.find((other) => other.domain === domain);
    const [images, body] = [
      new Map(),
      twin ? [assignMorphism(`[${domain.name}]`, domain.name, sym(`${home.name}?${twin.name}`))] : [],
    ];
    for (const original of this.visible(domain)) {
      const copy = {
        home: home.name,
        name: `${name}/${original.home === domain.name ? "" : `[${original.home}]/`}${original.name}`,
      };
      for (const part of ["type", "claim", "definiens"]) copy[part] = substituted(images, original[part]);
      if (twin) copy.definiens = twin.images.get(symbolOf(original));
      else if (copy.definiens === undefined && copy.claim === undefined && this.below(3) === 0) {
        copy.definiens = this.inhabitant(copy, before);
        body.push(assign(`[${original.home}]/${original.name}`, copy.definiens));
      }
      images.set(symbolOf(original), symbolOf(copy));
      home.own.push(copy);
    }
    home.structures.push({ name, domain, images });
    return structure(name, domain.name, ...body);
  }

  addView(name, from, to) {
    const [images, body] = [new Map(), []];
    for (const original of this.visible(from)) {
      const { definiens, type, claim } = original;
      const image =
        substituted(images, definiens) ?? this.inhabitant({ type, claim: substituted(images, claim) }, this.visible(to));
      if (definiens === undefined) body.push(assign(`[${original.home}]/${original.name}`, image));
      // A definition that the view leaves as it is, and that the codomain sees too, is not unfolded.
      const stays = image === definiens && original.home !== from.name && to.sees.some((seen) => seen.name === original.home);
      images.set(symbolOf(original), stays ? symbolOf(original) : image);
    }
    this.modules.push(view(name, from.name, to.name, ...body));
    return { name, from, to, images, constants: this.visible(from) };
  }
}

/** Theories, and two views `v` and `w` that can be composed. */
export const graphs = fc.array(fc.nat(1000), { minLength: 120, maxLength: 120 }).map((choices) => {
  const builder = new Builder(choices);
  for (let count = 2 + builder.below(3); count > 0; count--) builder.addTheory();
  const { theories, modules } = builder;
  const v = builder.addView("v", builder.pick(theories), builder.pick(theories));
  const w = builder.addView("w", v.to, builder.pick(theories));
  return { modules, theories, v, w };
});
