/** Makes each constant of a theory fit for a target, one after another: it gets the casts that it needs, or it is reported. */
import { type Finding, InputError } from "../../../graph/problem.ts";
import { NONE, type Term } from "../../../graph/terms.ts";
import type { Constant, Declaration, Lookup, Theory } from "../../../graph/theory.ts";
import { copier } from "../../../graph/traversal.ts";
import { exhaustion, RENEWAL_SIZE, wordRejection } from "../checker.ts";
import { Kernel } from "../kernel/kernel.ts";
import { DEFAULT_KERNEL_OPTIONS } from "../kernel/options.ts";
import { Rejection } from "../kernel/rejection.ts";
import { explain, withTerms } from "../messages.ts";
import { LAMBDA_PI_ETA } from "../syntax.ts";
import { Elaboration } from "./elaboration.ts";
import { Obstacle } from "./meter.ts";
import { IN_PROOF, IN_TYPE } from "./typed.ts";
import { Workbench } from "./workbench.ts";

export interface Target {
  readonly lookup: Lookup;
  /** The steps that one declaration may take our kernel, and the target. */
  readonly budget: number;
  readonly targetBudget: number;
  readonly byName: boolean;
}

export type Fault = Pick<Finding, "message" | "statementHolds">;

/** In nodes, of which there are about two for each name. */
const LARGEST_WRITTEN = 20_000_000;

const TOO_LARGE = `written out, it has more than the limit of ${LARGEST_WRITTEN / 2} names`;
const TOO_LONG = "it checks, but dk and Lambdapi would take too long to compare these; to write it anyway, raise --budget";
const LACKS_ETA = "it checks with η for records, but dk and Lambdapi would not find these two convertible by that rule";

export class Fitter {
  /** The casts and what else is to be declared by itself, in the theory's arena. They stand in the terms that use them. */
  readonly auxiliaries = new Set<Term>();
  /** The constants that have been given casts. */
  readonly changed = new Set<Constant>();
  /** What the kernel takes for the earlier declarations. The caller puts in what it has settled on. */
  readonly declarations: Declaration[];
  private readonly theory: Theory;
  private readonly target: Target;
  private tools: { bench: Workbench; elaboration: Elaboration; back: (term: Term) => Term; copied: number } | undefined;

  constructor(source: Theory, target: Target) {
    this.declarations = [...source.declarations];
    this.theory = { ...source, declarations: this.declarations };
    this.target = target;
  }

  /** `constant` is to stand at `position`. The position never moves back. It may take a `share` of the target's budget. */
  fit(constant: Constant, position: number, share = 1): Constant | Fault {
    const { bench, elaboration, back } = this.toolsInUse();
    const { kernel } = bench;
    let statementHolds = false;
    try {
      kernel.seek(position);
      elaboration.meter.begin(share * this.target.targetBudget);
      const givenType = kernel.copy(constant.type);
      if (bench.costs.sizes.of(givenType) > LARGEST_WRITTEN) return { message: TOO_LARGE, statementHolds };
      const type = givenType && elaboration.closed(givenType, NONE, IN_TYPE);
      statementHolds = type !== NONE;
      const given = kernel.copy(constant.definiens);
      if (bench.costs.sizes.of(given) > LARGEST_WRITTEN) return { message: TOO_LARGE, statementHolds };
      const definiens = given && elaboration.closed(given, type, constant.opaque ? IN_PROOF : IN_TYPE);
      if (type === givenType && definiens === given) return constant;
      const fitted = {
        ...constant,
        type: type === givenType ? constant.type : back(type),
        definiens: definiens === given ? constant.definiens : back(definiens),
      };
      kernel.seek(position);
      kernel.checkStatement(fitted);
      if (definiens !== NONE) kernel.checkDefiniens(fitted);
      for (const cast of elaboration.auxiliaries.slice(this.tools!.copied)) this.auxiliaries.add(back(cast));
      this.tools!.copied = elaboration.auxiliaries.length;
      this.changed.add(fitted);
      return fitted;
    } catch (error) {
      if (!(error instanceof Obstacle)) this.tools = undefined;
      return { message: share < 1 ? "" : this.wording(error, bench, constant, position), statementHolds };
    }
  }

  private toolsInUse(): NonNullable<Fitter["tools"]> {
    if (this.tools === undefined || this.tools.bench.terms.size > RENEWAL_SIZE) {
      const bench = new Workbench(this.newKernel(), this.target.byName);
      this.tools = { bench, elaboration: new Elaboration(bench), back: copier(bench.terms, this.theory.terms), copied: 0 };
    }
    return this.tools;
  }

  private newKernel(): Kernel {
    const { theory, target } = this;
    const options = { ...DEFAULT_KERNEL_OPTIONS, eta: theory.meta === LAMBDA_PI_ETA, pairing: true, budget: target.budget };
    return new Kernel(theory, target.lookup, options, "ignore");
  }

  /** A declaration that has passed our kernel may be ill typed here, once the target has lost a definition. */
  private wording(error: unknown, { logic, costs, contexts }: Workbench, constant: Constant, position: number): string {
    if (!(error instanceof Obstacle)) return error instanceof Rejection ? explain(logic, this.theory, error) : exhaustion(error);
    const kernel = this.newKernel();
    try {
      kernel.seek(position);
      kernel.checkStatement(constant);
      if (constant.definiens !== NONE) kernel.checkDefiniens(constant);
    } catch (fault) {
      if (fault instanceof Rejection) return wordRejection(kernel, this.theory, fault, "bereft");
      if (!(fault instanceof InputError || fault instanceof RangeError)) throw fault;
    }
    const { found, expected, context } = error;
    const rows = [["found", found] as const, ["expected", expected] as const].filter(([, term]) => term !== NONE);
    return withTerms(
      logic,
      this.theory,
      contexts.namesOf(context),
      costs.isRefused(found, expected) ? LACKS_ETA : TOO_LONG,
      rows,
    );
  }
}
