/** The universes and the flags that a declaration is made under. */
import type { Constant, Theory } from "../../../graph/theory.ts";
import { factOf, flagsOf, libraryOf, type Constraint as StatedConstraint } from "../declarations.ts";
import type { Elimination } from "../instances.ts";
import type { Flags, Premises } from "./globals.ts";
import { Refusal } from "./refusal.ts";
import { type Constraint, freshLevel, isGlobalLevel, type Level, parseLevel, parseQuality } from "./sorts.ts";
import type { Term } from "./terms.ts";
import { Typing, type World } from "./typing.ts";
import { Universes } from "./universes.ts";

/** The premises of a declaration, with what only its opaque proof knows: levels of its own, and constraints on those. */
export interface ProofPremises extends Premises {
  readonly privateLevels: ReadonlySet<Level>;
  readonly privateConstraints: readonly Constraint[];
}

const NO_LEVELS: ReadonlySet<Level> = new Set();

/** Nearly every declaration has no flags, and all of those get this one object. */
const NO_FLAGS = flagsIn([]);
export const NO_PREMISES: Premises = { levels: 0, qualities: 0, constraints: [], flags: NO_FLAGS };

function flagsIn(words: readonly string[]): Flags {
  return {
    skipsGuard: words.includes("unguarded"),
    skipsPositivity: words.includes("not-positive"),
    skipsUniverses: words.includes("type-in-type"),
    isSetImpredicative: words.includes("impredicative-set"),
    allowsUip: words.includes("uip"),
  };
}

export function parseConstraints(given: readonly StatedConstraint[]): Constraint[] {
  return given.map(([left, relation, right]) => [parseLevel(left), relation, parseLevel(right)]);
}

function parseEliminations(given: readonly Elimination[]): Constraint[] {
  return given.map(([from, to]) => [parseQuality(from), "->", parseQuality(to)]);
}

export function premisesOf(unit: Theory, declaration: Constant, isConstrained: (level: Level) => boolean): ProofPremises {
  const { terms, uri } = unit;
  const words = flagsOf(unit, declaration);
  const flags = words.length === 0 ? NO_FLAGS : flagsIn(words);
  const polymorphic = factOf(terms, declaration, "polymorphic");
  if (polymorphic === undefined)
    return { levels: 0, qualities: 0, constraints: [], flags, privateLevels: NO_LEVELS, privateConstraints: [] };
  const all = parseConstraints(polymorphic.constraints);
  const guess = (): Level[] => (declaration.opaque ? likelyPrivate(all, uri).filter((level) => !isConstrained(level)) : []);
  const privateLevels = new Set((polymorphic.privateLevels ?? guess()).filter(isGlobalLevel));
  const isPrivate = (constraint: Constraint): boolean => levelsOf(constraint).some((level) => privateLevels.has(level));
  const { levels, qualities = 0, eliminations = [] } = polymorphic;
  const constraints = [...all.filter((constraint) => !isPrivate(constraint)), ...parseEliminations(eliminations)];
  return { levels, qualities, constraints, flags, privateLevels, privateConstraints: all.filter(isPrivate) };
}

/**
 * For a source that does not say which levels are private. Of those that no file constrains, they are taken to be the file's own
 * and those with an upper bound. A wrong guess, like a wrong claim, can only make a check fail.
 */
function likelyPrivate(constraints: readonly Constraint[], file: string): Level[] {
  const prefix = `${libraryOf(file).join(".")}.`;
  return constraints.flatMap(([left, , right]) => (right.startsWith(prefix) ? [left, right] : [left]));
}

const levelsOf = ([left, , right]: Constraint): Level[] => [left, right];

/**
 * The proof with fresh levels for its private ones, and a `Typing` for it. No instance gives those levels, so there must be room
 * for them in every instance: whatever their constraints imply between other levels must hold without them.
 */
export function withPrivateLevels(world: World, statement: Typing, premises: ProofPremises, proof: Term): [Typing, Term] {
  const { privateLevels, privateConstraints } = premises;
  const rename = (level: Level): Level => (privateLevels.has(level) ? freshLevel(level) : level);
  const renamed = privateConstraints.map(([left, relation, right]): Constraint => [rename(left), relation, rename(right)]);
  if (!premises.flags.skipsUniverses) {
    const alone = new Universes(world.terms.steps, [], premises).extended(renamed);
    alone.insistOnConsistency();
    const ends = (side: 0 | 2): Set<Level> =>
      new Set(
        privateConstraints
          .flatMap((each) => (each[1] === "=" ? levelsOf(each) : [each[side]]))
          .filter((level) => !privateLevels.has(level)),
      );
    const uppers = ends(2);
    for (const lower of ends(0).add("Set")) {
      for (const upper of uppers) {
        const implied = (["<", "<="] as const)
          .map((relation): Constraint => [lower, relation, upper])
          .find((each) => alone.holds(each));
        if (implied !== undefined && !statement.universes.holds(implied))
          throw new Refusal("private-levels", undefined, implied.join(" "));
      }
    }
  }
  const typing = new Typing(world, { ...premises, constraints: [...premises.constraints, ...renamed] });
  return [typing, world.substitution.renameLevels(proof, rename)];
}
