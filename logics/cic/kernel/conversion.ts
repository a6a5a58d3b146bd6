/**
 * Conversion and cumulativity, on the values of the machine. Definitions are unfolded as late as possible, the younger one first.
 * Beyond reduction there are η for functions and for primitive records, the irrelevance of strict proofs, and the variance of
 * cumulative inductive types.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { isQuality } from "../instances.ts";
import type { Context } from "./context.ts";
import type { Global, Variance } from "./globals.ts";
import { Irrelevance } from "./irrelevance.ts";
import type { Machine } from "./machine.ts";
import type { Level, Sort } from "./sorts.ts";
import { MASKED, type Match, type Projection, type Term } from "./terms.ts";
import type { Universes } from "./universes.ts";
import {
  type ArrayValue,
  Cell,
  type Closure,
  type Environment,
  evaluated,
  type GlobalValue,
  type RecursiveValue,
  type Thunk,
  type Value,
} from "./values.ts";

/** Equal, or the left one a subtype of the right one. */
export const EQUAL = 0;
export const BELOW = 1;
export type Relation = typeof EQUAL | typeof BELOW;

/**
 * Each single unfolding is as dear as the definition lies deep among matches. When two values have cost this much, they are in a
 * long computation and are not going to meet by name, so both are computed.
 */
const PATIENCE = 1500;

export class Conversion {
  /** The last relation between universes that was needed and did not hold, for the message. */
  unmet: string | undefined;
  private readonly machine: Machine;
  /** Absent if universes are not checked. */
  private readonly universes: Universes | undefined;
  private readonly irrelevance: Irrelevance;
  private readonly answers = new IntegerTable();
  private readonly arities = new Map<Global, number>();
  private thunkCount = 0;
  private seeksStrictProofs = false;
  private isEager = false;

  constructor(machine: Machine, universes: Universes | undefined) {
    this.machine = machine;
    this.universes = universes;
    this.irrelevance = new Irrelevance(machine);
  }

  /** With `isEager`, definitions are not compared by name. That suits a cast whose point is a long computation. */
  holds(left: Term, right: Term, context: Context, relation: Relation, isEager = false): boolean {
    if (left === right) return true;
    const { machine } = this;
    this.isEager = isEager;
    this.unmet = undefined;
    const compare = (): boolean => this.thunks(machine.delay(left, context), machine.delay(right, context), relation);
    // To ask of every value whether it is a strict proof costs time, so that starts with the first sign of one or the first failure.
    if (!this.seeksStrictProofs) {
      if (!machine.terms.hasStrictSort && compare()) return true;
      this.seeksStrictProofs = true;
      this.answers.clear();
    }
    return compare();
  }

  /** Whether the indices of an inductive type, with all its arguments, are those that its one constructor gives it. */
  fitsConstructor(family: Value): boolean {
    const { machine } = this;
    if (family.kind !== "reference" || family.term.global.kind !== "inductive") return false;
    const { constructors, block } = family.term.global;
    if (constructors.length !== 1) return false;
    const type = machine.substitution.typeOf(machine.terms.reference(constructors[0]!, family.term.levels));
    const conclusion = machine.applied(machine.delay(type, machine.empty), family.operands.slice(0, block.parameters));
    return conclusion !== undefined && this.operands(machine.eagerly(conclusion), family);
  }

  private thunks(left: Thunk, right: Thunk, relation: Relation): boolean {
    if (left === right) return true;
    if (left.term !== undefined && left.term === right.term && this.agreeOn(left.term, left.environment!, right.environment!))
      return true;
    left.id ||= ++this.thunkCount;
    right.id ||= ++this.thunkCount;
    const known = this.answers.get(left.id, right.id, relation);
    if (known !== 0) return known === 1;
    const { machine } = this;
    const answer = this.isEager
      ? this.values(machine.eagerly(left), machine.eagerly(right), relation)
      : this.differInOperands(left, right) || this.values(machine.lazily(left), machine.lazily(right), relation);
    this.answers.set(left.id, right.id, relation, answer ? 1 : 2);
    return answer;
  }

  /** A shortcut for the commonest case: one global, in one environment, applied to operands that are mostly the same terms. */
  private differInOperands({ term: left, environment }: Thunk, other: Thunk): boolean {
    const right = other.term;
    if (left?.kind !== "application" || right?.kind !== "application" || environment !== other.environment) return false;
    if (left.head !== right.head || left.head.kind !== "reference" || left.operands.length !== right.operands.length)
      return false;
    if (environment instanceof Cell || this.seeksStrictProofs) return false;
    const { machine } = this;
    for (let position = 0; position < left.operands.length; position++) {
      const own = left.operands[position]!;
      const others = right.operands[position]!;
      if (own !== others && !this.thunks(machine.delay(own, environment!), machine.delay(others, environment!), EQUAL))
        return false;
    }
    return true;
  }

  /** Whether two environments have the very same thunks for the variables of a term. */
  private agreeOn({ range, mask }: Term, left: Environment, right: Environment): boolean {
    if (left === right) return true;
    if (range > MASKED) return false;
    for (let index = 0; index < range; index++)
      if ((mask >> index) & 1 && this.machine.lookUp(left, index) !== this.machine.lookUp(right, index)) return false;
    return true;
  }

  private values(first: Value, second: Value, relation: Relation): boolean {
    const { machine } = this;
    if (this.seeksStrictProofs && this.irrelevance.isStrictProof(first)) return true;
    let left = first;
    let right = second;
    for (let effort = 0; left !== right; ) {
      machine.terms.steps.spend();
      if (left.kind === "lambda" || right.kind === "lambda") return this.functions(left, right);
      if (left.folded === 0 && right.folded === 0)
        return this.alike(left, right, relation) || this.isExpansion(left, right) || this.isExpansion(right, left);
      if (left.folded === 0 || right.folded === 0 || effort > PATIENCE) {
        left = machine.force(left);
        right = machine.force(right);
        continue;
      }
      if (left.folded === right.folded && this.alike(left, right, EQUAL)) return true;
      const order =
        left.folded === right.folded ? 0 : Number(isAccessor(left)) - Number(isAccessor(right)) || left.folded - right.folded;
      const before = machine.resumptions;
      if (order >= 0) left = machine.unfold(left);
      if (order <= 0) right = machine.unfold(right);
      effort += machine.resumptions - before;
    }
    return true;
  }

  /** One of the two is an abstraction. If the other is not, this is η. */
  private functions(left: Value, right: Value): boolean {
    if (left.kind === "lambda" && right.kind === "lambda") return this.closures(left, right, EQUAL);
    const { machine } = this;
    const { term, environment } = (left.kind === "lambda" ? left : right) as Closure;
    const variable = [machine.fresh(machine.delay(term.domain, environment))];
    return this.values(machine.apply(left, variable), machine.apply(right, variable), EQUAL);
  }

  private closures(left: Closure, right: Closure, relation: Relation): boolean {
    if (left.term === right.term && this.agreeOn(left.term, left.environment, right.environment)) return true;
    return this.parts(left.term.domain, left, right.term.domain, right) && this.bodies(left, right, relation);
  }

  private bodies(left: Closure, right: Closure, relation: Relation): boolean {
    const { machine } = this;
    const { name, domain } = left.term;
    let leftInner: Environment;
    let rightInner: Environment;
    if (left.environment === right.environment && !(left.environment instanceof Cell)) {
      // Neither body can mention the new variable of their common context, and in a context thunks are shared.
      leftInner = left.environment.extend(name, domain);
      rightInner = leftInner;
    } else {
      const variable = machine.fresh(machine.delay(domain, left.environment));
      leftInner = new Cell(variable, left.environment);
      rightInner = left.environment === right.environment ? leftInner : new Cell(variable, right.environment);
    }
    return this.thunks(machine.delay(left.term.body, leftInner), machine.delay(right.term.body, rightInner), relation);
  }

  private parts(leftPart: Term, left: Value, rightPart: Term, right: Value): boolean {
    return this.thunks(this.machine.delay(leftPart, left.environment), this.machine.delay(rightPart, right.environment), EQUAL);
  }

  /** Congruence: the same head, with convertible parts. */
  private alike(left: Value, right: Value, relation: Relation): boolean {
    if (left === right) return true;
    if (left.kind !== right.kind || left.operands.length !== right.operands.length) return false;
    return this.heads(left, right, relation) && this.operands(left, right);
  }

  private operands({ operands: left }: Value, { operands: right }: Value): boolean {
    if (left.length !== right.length) return false;
    for (let position = 0; position < left.length; position++)
      if (!this.thunks(left[position]!, right[position]!, EQUAL)) return false;
    return true;
  }

  /** The two are of one kind. */
  private heads(left: Value, other: Value, relation: Relation): boolean {
    switch (left.kind) {
      case "sort":
        return this.sorts(left.term.sort, (other as typeof left).term.sort, relation);
      case "product":
      case "lambda":
        return this.closures(left, other as typeof left, relation);
      case "variable":
      case "literal":
        return Object.is(left.detail, other.detail);
      case "reference":
        return this.references(left, other as typeof left, relation);
      case "array":
        return this.arrays(left, other as typeof left);
      case "fix":
      case "cofix":
        return this.recursions(left, other as typeof left);
      case "projection":
        return left.term.index === (other as typeof left).term.index && this.alike(left.detail, other.detail as Value, EQUAL);
      case "match":
        return this.subjects(left.detail, other.detail as Value) && this.cases(left.term, left, other.term as Match, other);
      case "invert":
        return this.cases(left.term, left, other.term as Match, other);
    }
  }

  /** A match on a proof of an empty strict proposition may give a value that is no proof. */
  private subjects(left: Value, right: Value): boolean {
    const areStrict = this.seeksStrictProofs && this.irrelevance.isStrictProof(left) && this.irrelevance.isStrictProof(right);
    return areStrict || this.alike(left, right, EQUAL);
  }

  private sorts(left: Sort, right: Sort, relation: Relation): boolean {
    const { universes } = this;
    if (universes === undefined || (universes.isBelow(left, right) && (relation === BELOW || universes.isBelow(right, left))))
      return true;
    this.unmet = `${left.text} ${relation === BELOW ? "<=" : "="} ${right.text}`;
    return false;
  }

  private references({ term: left, operands }: GlobalValue, { term: right }: GlobalValue, relation: Relation): boolean {
    if (left === right) return true;
    if (left.global !== right.global || left.levels.length !== right.levels.length) return false;
    const variance = this.varianceOf(left.global, operands.length);
    return left.levels.every((level, index) =>
      this.levels(level, right.levels[index]!, variance?.[index] ?? "invariant", relation),
    );
  }

  private levels(left: Level, right: Level, variance: Variance, relation: Relation): boolean {
    if (left === right || variance === "irrelevant" || this.universes === undefined) return true;
    if (isQuality(left)) {
      this.unmet = `${left} = ${right}`;
      return false;
    }
    const constraint = [left, variance === "covariant" && relation === BELOW ? "<=" : "=", right] as const;
    if (this.universes.holds(constraint)) return true;
    this.unmet = constraint.join(" ");
    return false;
  }

  /** The levels of a cumulative type, or of one of its constructors, may vary once it has all its arguments. */
  private varianceOf(global: Global, operandCount: number): readonly Variance[] | undefined {
    if (global.kind === "constant") return global.primitive === "array_type" && operandCount === 1 ? ["irrelevant"] : undefined;
    const { variance } = (global.kind === "inductive" ? global : global.inductive).block;
    if (variance === undefined || operandCount !== this.arityOf(global)) return undefined;
    return global.kind === "inductive" ? variance : variance.map(() => "irrelevant");
  }

  /** How many arguments an inductive type or a constructor takes. */
  private arityOf(global: Global): number {
    if (!this.arities.has(global)) {
      const { machine } = this;
      let count = 0;
      for (let type = machine.eagerly(machine.delay(global.type(), machine.empty)); type.kind === "product"; count++)
        type = machine.eagerly(machine.codomain(type));
      this.arities.set(global, count);
    }
    return this.arities.get(global)!;
  }

  private arrays({ detail: left }: ArrayValue, { detail: right }: ArrayValue): boolean {
    if (left.length !== right.length) return false;
    this.machine.terms.steps.spend(left.length);
    for (let index = 0; index < left.length; index++) if (!this.thunks(left.get(index), right.get(index), EQUAL)) return false;
    return true;
  }

  private recursions(left: RecursiveValue, right: RecursiveValue): boolean {
    const { machine } = this;
    const { head, operands, index } = left.term;
    if (left.term === right.term && this.agreeOn(left.term, left.environment, right.environment)) return true;
    if (index !== right.term.index || operands.length !== right.term.operands.length) return false;
    if (head.decreasing.some((position, at) => position !== right.term.head.decreasing[at])) return false;
    const count = head.names.length;
    let leftInner = left.environment;
    let rightInner = right.environment;
    for (let at = 0; at < count; at++) {
      if (!this.parts(operands[at]!, left, right.term.operands[at]!, right)) return false;
      const variable = machine.fresh(machine.delay(operands[at]!, left.environment));
      leftInner = new Cell(variable, leftInner);
      rightInner = new Cell(variable, rightInner);
    }
    return operands.every(
      (body, at) =>
        at < count || this.thunks(machine.delay(body, leftInner), machine.delay(right.term.operands[at]!, rightInner), EQUAL),
    );
  }

  /** The motives and the branches of two stuck matches. The motives' binders stand for the families. */
  private cases({ operands: leftParts }: Match, left: Value, { operands: rightParts }: Match, right: Value): boolean {
    return (
      leftParts.length === rightParts.length &&
      leftParts.every((part, position) => position === 0 || this.parts(part, left, rightParts[position]!, right))
    );
  }

  /** η for records: whether `built` is the constructor of a primitive record, applied to the projections of `other`. */
  private isExpansion(built: Value, other: Value): boolean {
    if (built.kind !== "reference" || built.term.global.kind !== "constructor") return false;
    const { inductive } = built.term.global;
    if (!inductive.hasEta) return false;
    if (other.kind === "reference" && other.term.global.kind === "constructor") return false;
    if (built.operands.length !== this.arityOf(built.term.global)) return false;
    const { machine } = this;
    const { terms } = machine;
    return built.operands.slice(inductive.block.parameters).every((field, index) => {
      const projection = terms.compound("projection", terms.variable(0), [terms.reference(inductive)], index) as Projection;
      return this.thunks(field, evaluated(machine.project(other, projection)), EQUAL);
    });
  }
}

/** Whether the head only takes a field out of a record. What that gives is as young as the record, however old the head is. */
function isAccessor(value: Value): boolean {
  const global = value.kind === "reference" ? value.term.global : undefined;
  let body = global?.kind === "constant" ? global.body?.() : undefined;
  while (body?.kind === "lambda") body = body.body;
  if (body?.kind !== "match" || body.operands.length !== 3) return body?.kind === "projection";
  let branch = body.operands[2]!;
  while (branch.kind === "lambda") branch = branch.body;
  return body.head.kind === "variable" && branch.kind === "variable";
}
