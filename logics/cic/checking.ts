/** Runs Coq's kernel over a theory, and turns what it refuses into findings. */
import { type Finding, InputError } from "../../graph/problem.ts";
import { scopesOf } from "../../graph/scopes.ts";
import { attributeOf, type Constant, LOCAL, type Lookup, type Theory } from "../../graph/theory.ts";
import { type Finder, Wanting } from "../../graph/theory-graph.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { CheckOptions, CheckResult, Selection } from "../logic.ts";
import { BY_NAME } from "./declarations.ts";
import type { Global } from "./kernel/globals.ts";
import { Kernel } from "./kernel/kernel.ts";
import { Refusal } from "./kernel/refusal.ts";
import { unsealedAt } from "./kernel/unsealing.ts";
import { wordRefusal } from "./wording.ts";

/** A kernel that holds more terms than this is replaced before the next declaration, to bound its memory. */
const KEPT_TERMS = 3_000_000;

/** What is said of a declaration, apart from its position. */
type Fault = Omit<Finding, "declaration">;

export function checkCic(theory: Theory, _: Lookup, options: CheckOptions, selected: Selection, find: Finder): CheckResult {
  const checker = new Checker(theory, find, options.budget);
  const findings = theory.declarations.flatMap((declaration, position) => {
    if (!selected(declaration, position)) return [];
    if (declaration.kind === "view" && attributeOf(declaration, BY_NAME) !== undefined) return checker.view(position);
    // A section's variables are a note on the constants that abstract over them, and no term mentions one.
    const isChecked = declaration.kind === "constant" && attributeOf(declaration, LOCAL) === undefined;
    return isChecked ? checker.constant(position) : [];
  });
  return { findings, answers: [] };
}

class Checker {
  private readonly theory: Theory;
  private readonly find: Finder;
  private readonly budget: number;
  private kernel: Kernel | undefined;
  /** The seals that the kernel sees through. */
  private unsealed: ReadonlyMap<ModuleUri, ModuleUri> = new Map();

  constructor(theory: Theory, find: Finder, budget: number) {
    this.theory = theory;
    this.find = find;
    this.budget = budget;
  }

  constant(position: number): Finding[] {
    this.moveTo(position);
    const statement = this.faultOf((kernel) => kernel.checkStatement(position));
    if (statement !== undefined) return [{ ...statement, declaration: position }];
    const content = this.faultOf((kernel) => kernel.checkContent(position));
    return content === undefined ? [] : [{ ...content, declaration: position, statementHolds: content.wanting !== true }];
  }

  /** A seal vouches for the fields that it hides the definitions of, so its faults are theirs. Any other view answers for itself. */
  view(position: number): Finding[] {
    const { declarations, terms } = this.theory;
    const view = declarations[position]!;
    const { modules } = scopesOf(this.theory);
    this.moveTo(position);
    const sealed =
      view.kind === "view" && view.name.endsWith(".seal") ? modules.get(terms.symbolName(view.from).module) : undefined;
    const faults = new Map<number, Fault>();
    const whole = this.faultOf((kernel) =>
      kernel.checkView(position, (field: Global | undefined, check) => {
        const own = field && sealed && modules.get(field.module)?.names.get(field.name);
        if (own === undefined || own <= sealed!.position || own >= sealed!.end) return check();
        try {
          check();
        } catch (error) {
          faults.set(own, this.worded(error));
        }
      }),
    );
    if (whole !== undefined) {
      faults.set(position, whole);
      for (let field = sealed?.position ?? 0; field < (sealed?.end ?? 0); field++)
        if (declarations[field]!.kind === "constant") faults.set(field, whole);
    }
    return [...faults].map(([declaration, fault]): Finding => {
      if (declaration === position) return { ...fault, declaration };
      const message = `the module that is sealed here does not implement ${(declarations[declaration] as Constant).name}: ${fault.message}`;
      return { declaration, severity: "error", message, statementHolds: true, assumes: "unchecked" };
    });
  }

  /** What a kernel has found with some seals taken away does not hold with others. */
  private moveTo(position: number): void {
    const unsealed = unsealedAt(this.theory, position, this.find);
    if ([...unsealed.keys()].join() !== [...this.unsealed.keys()].join()) this.kernel = undefined;
    this.unsealed = unsealed;
  }

  private faultOf(check: (kernel: Kernel) => void): Fault | undefined {
    const { theory, find, budget } = this;
    if (this.kernel === undefined || this.kernel.terms.all.length > KEPT_TERMS)
      this.kernel = new Kernel(theory, find, budget, false, this.unsealed);
    try {
      check(this.kernel);
      return undefined;
    } catch (error) {
      const isVerdict = error instanceof Refusal && error.rule !== "budget";
      // A check that was cut off leaves its unfinished computations behind.
      if (!isVerdict && !(error instanceof Wanting)) this.kernel = undefined;
      return this.worded(isVerdict && error.context !== undefined ? (this.withNames(check) ?? error) : error);
    }
  }

  /** The kernel does not tell variables apart by name. For the message, the check is run again in one that does. */
  private withNames(check: (kernel: Kernel) => void): Refusal | undefined {
    try {
      check(new Kernel(this.theory, this.find, this.budget, true, this.unsealed));
    } catch (error) {
      if (error instanceof Refusal && error.rule !== "budget") return error;
    }
    return undefined;
  }

  private worded(error: unknown): Fault {
    if (error instanceof Wanting) return { severity: "error", message: error.message, wanting: true };
    if (error instanceof RangeError && /call stack/.test(error.message))
      return { severity: "error", message: "checking it nests deeper than the kernel's stack allows", assumes: "unproved" };
    if (error instanceof InputError) return { severity: "error", message: error.message, assumes: "unchecked" };
    if (!(error instanceof Refusal)) throw error;
    return {
      severity: "error",
      message: wordRefusal(error, this.theory, this.find),
      assumes: error.rule === "budget" ? "unproved" : "unchecked",
    };
  }
}
