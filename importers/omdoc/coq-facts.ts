/** The facts in the metadata of a Coq archive. Each must have the shape that it has in a trace; the kernel checks what it claims. */
import { siblingName, stepsOf } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { LITERAL, NONE, type Term, type Terms } from "../../graph/terms.ts";
import type { Attribute, Constant } from "../../graph/theory.ts";
import { type Facts, fact, factOf } from "../../logics/cic/declarations.ts";
import { constraints, eliminations, list, natural, oneOf, quality, record, text } from "../coq-shapes.ts";

/** Throws unless a value has some shape. */
type Shape = (value: unknown) => unknown;

const texts: Shape = (value) => list(value, text);
const among =
  (...choices: string[]): Shape =>
  (value) =>
    oneOf(value, choices);
const only =
  (expected: boolean): Shape =>
  (value) =>
    oneOf(JSON.stringify(value), [`${expected}`]);

/** An object with these fields. It may lack the `optional` ones. */
function fields(required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape {
  return (value) => {
    const given = record(value);
    for (const [key, shape] of Object.entries(required)) shape(given[key]);
    for (const [key, shape] of Object.entries(optional)) if (key in given) shape(given[key]);
  };
}

/** The facts that an importer of Coq gives. The others come from the stage `universes`. */
export type SourceFact = Exclude<keyof Facts, "template" | "unbounded">;

const SHAPES: Record<SourceFact, Shape> = {
  kind: text,
  inductive: fields(
    { block: texts, constructors: texts, parameters: natural, recursion: among("inductive", "coinductive", "none") },
    {
      uniform: natural,
      eliminates: among("SProp", "Prop", "Set", "Type"),
      squashedBy: (value) => list(value, quality),
      template: (value) => list(value, (level) => level === null || text(level)),
      templateBounds: constraints,
      variance: texts,
      projections: texts,
      eta: only(false),
    },
  ),
  constructs: fields({ type: text, index: natural }),
  polymorphic: fields({ levels: natural, constraints }, { qualities: natural, eliminations, privateLevels: texts }),
  primitive: text,
  flags: texts,
  abstracts: texts,
  constraints,
  eliminations,
  rewritable: only(true),
  hides: text,
  offersFunctor: only(true),
  unseals: texts,
  nests: among("module", "module type", "parameter", "implementation", "section"),
};

/** Reads the fact `key` from the literal `value` of `source`, as an attribute of `target`. */
export function readFact(source: Terms, target: Terms, key: SourceFact, value: Term): Attribute[] {
  try {
    if (value === NONE || source.shape(value) !== LITERAL) throw new InputError("it is no text");
    const parsed = JSON.parse(source.literalValue(value)) as Facts[SourceFact];
    SHAPES[key](parsed);
    return fact(target, key, parsed);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
    throw new InputError(`its fact "${key}" cannot be read: ${error.message}`);
  }
}

/** What all members of a block have alike, and what all its types have. A trace has one line for a block, so there they cannot differ. */
function commonFacts(terms: Terms, member: Constant): string {
  return JSON.stringify([
    factOf(terms, member, "polymorphic"),
    factOf(terms, member, "flags"),
    factOf(terms, member, "primitive"),
  ]);
}

function blockFacts(terms: Terms, type: Constant): string {
  const { block, parameters, uniform, recursion, template, templateBounds, variance } = factOf(terms, type, "inductive") ?? {};
  return JSON.stringify([block, parameters, uniform, recursion, template, templateBounds, variance]);
}

/**
 * How many declarations from `start` on make up a block of inductive types. It is 0 unless their facts agree, and none has a body.
 * `constantAt` gives the declaration at a position, if that is a constant whose facts can be read.
 */
export function sizeOfBlock(terms: Terms, start: number, constantAt: (position: number) => Constant | undefined): number {
  const first = constantAt(start);
  if (first === undefined) return 0;
  let position = start;
  const next = (label: string): Constant | undefined => {
    const member = constantAt(position++);
    const isMember = member?.definiens === NONE && stepsOf(label).length === 1;
    return isMember && member.name === siblingName(first.name, label) && commonFacts(terms, member) === commonFacts(terms, first)
      ? member
      : undefined;
  };
  const labels = factOf(terms, first, "inductive")?.block ?? [];
  const types = labels.map(next);
  for (const [at, type] of types.entries()) {
    if (type === undefined || blockFacts(terms, type) !== blockFacts(terms, first) || factOf(terms, type, "constructs")) return 0;
    for (const [index, label] of factOf(terms, type, "inductive")!.constructors.entries()) {
      const member = next(label);
      const constructs = member && !factOf(terms, member, "inductive") ? factOf(terms, member, "constructs") : undefined;
      if (constructs?.type !== labels[at] || constructs?.index !== index) return 0;
    }
  }
  return position - start;
}
