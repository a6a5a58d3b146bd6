/**
 * Which of the axioms that an export lists as definitions and typedefs are conservative. Each must have the form of one (forms.ts),
 * define nothing that another defines or an earlier axiom constrains, and be well founded (dependencies.ts). Of several that are at
 * fault together, the latest is refused, so that what comes later never changes the verdict on a theory.
 */
import { components } from "../../graph/order.ts";
import type { Term } from "../../graph/terms.ts";
import { includesOf, type Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { type Definition, Dependencies, IllFounded } from "./dependencies.ts";
import { shortName } from "./forms.ts";
import { Instances } from "./instances.ts";
import { type Specification, specificationsOf } from "./specifications.ts";
import { entityOf } from "./syntax.ts";

export interface Judgement {
  /** The positions of the theory's axioms that are listed as definitions and are none, each with the reason. */
  readonly refused: ReadonlyMap<number, string>;
  /** Why the definitions of the theories that it imports do not go together, though each of these is in order alone. */
  readonly clash: string | undefined;
}

/** An axiom of the theory at hand or of an ancestor. Its rank is its place in the list of them all. */
interface Axiom {
  readonly unit: Theory;
  readonly specification: Specification;
  readonly definitions: readonly Definition[];
  readonly mentions: readonly Term[];
}

const known = new WeakMap<Theory, Judgement>();

export function judgeDefinitions(theory: Theory, find: Finder): Judgement {
  if (!known.has(theory)) {
    // This stands while the judgement is made, in case the theory is among its own ancestors.
    known.set(theory, { refused: new Map(), clash: undefined });
    known.set(theory, new Judge(theory, find).judgement());
  }
  return known.get(theory)!;
}

function nameOf({ unit, specification }: Axiom): string {
  return `${moduleNameOf(unit.uri)}.${entityOf(specification.name).local}`;
}

class Judge {
  private readonly theory: Theory;
  private readonly find: Finder;
  private readonly instances = new Instances();
  private readonly dependencies = new Dependencies(this.instances);
  private readonly axioms: Axiom[] = [];
  private readonly faults = new Map<Axiom, string>();
  /** For each symbol, the instances of it that axioms other than definitions mention. */
  private readonly constraints = new Map<Term, Map<Term, Axiom>>();

  constructor(theory: Theory, find: Finder) {
    this.theory = theory;
    this.find = find;
  }

  judgement(): Judgement {
    for (const unit of this.lineage()) this.gather(unit);
    for (const axiom of this.axioms) this.admit(axiom);
    for (const axiom of this.axioms) this.checkFoundation(axiom);
    const refused = new Map<number, string>();
    let clash: string | undefined;
    for (const [axiom, fault] of this.faults) {
      const { position } = axiom.specification;
      if (axiom.unit === this.theory) refused.set(position, fault);
      else if (axiom.definitions.length > 0 && !judgeDefinitions(axiom.unit, this.find).refused.has(position))
        clash ??= `together with the other theories that it imports, ${nameOf(axiom)} is no definition, as ${fault}`;
    }
    return { refused, clash };
  }

  /** The theory and its ancestors, each after those that it imports. */
  private lineage(): Theory[] {
    const { theory, find } = this;
    const parentsOf = (unit: Theory): Theory[] => includesOf(unit).flatMap((uri) => (uri !== theory.uri && find(uri)) || []);
    return components([theory], parentsOf).flat();
  }

  private gather(unit: Theory): void {
    const { terms, axioms } = specificationsOf(unit, this.find);
    const copy = copier(terms, this.instances.terms);
    for (const specification of axioms) {
      const rank = this.axioms.length;
      const mentions = specification.mentions.map(copy);
      const definitions = specification.subjects.map((subject) => ({ rank, subject: copy(subject), mentions }));
      this.axioms.push({ unit, specification, definitions, mentions });
    }
  }

  /** Enters an axiom among the definitions or the constraints, unless those before it forbid that. */
  private admit(axiom: Axiom): void {
    const fault = axiom.specification.fault ?? this.conflictOf(axiom);
    if (fault !== undefined) this.faults.set(axiom, fault);
    else if (axiom.definitions.length > 0) for (const definition of axiom.definitions) this.dependencies.add(definition);
    else {
      for (const instance of axiom.mentions) {
        const symbol = this.instances.terms.head(instance);
        this.constraints.set(symbol, (this.constraints.get(symbol) ?? new Map<Term, Axiom>()).set(instance, axiom));
      }
    }
  }

  private conflictOf({ unit, definitions }: Axiom): string | undefined {
    const { terms } = this.instances;
    for (const { subject } of definitions) {
      const symbol = terms.head(subject);
      const [rival] = this.dependencies.overlapping(subject);
      if (rival !== undefined) return `${nameOf(this.axioms[rival.rank]!)} defines ${shortName(terms, symbol)} already`;
      // An ancestor has been judged against the axioms that it sees. Those of its siblings come neither before it nor after.
      if (unit !== this.theory) continue;
      for (const [instance, axiom] of this.constraints.get(symbol) ?? [])
        if (this.instances.overlap(instance, subject))
          return `the axiom ${nameOf(axiom)} constrains ${shortName(terms, symbol)} already`;
    }
    return undefined;
  }

  /** Refuses definitions until this axiom is well founded, or is itself refused. */
  private checkFoundation(axiom: Axiom): void {
    while (!this.faults.has(axiom)) {
      try {
        for (const definition of axiom.definitions) this.dependencies.check(definition);
        return;
      } catch (error) {
        if (!(error instanceof IllFounded)) throw error;
        // What was worked out earlier may name a definition that has been refused since.
        const latest = this.axioms[error.rank]!;
        const culprit = this.faults.has(latest) ? axiom : latest;
        this.faults.set(culprit, error.message);
        for (const definition of culprit.definitions) this.dependencies.remove(definition);
      }
    }
  }
}
