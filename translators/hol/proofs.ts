/**
 * HOL's inferences as λΠ proofs. A step that is used twice, or substituted into, becomes a lemma that is closed over its sequent, and the
 * substitution its arguments. `proveHyp` only says what a hypothesis stands for. An equation that holds by β needs no proof.
 */
import { Substitution } from "../../graph/substitution.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Replay } from "../../logics/hol/replay.ts";
import type { Pairs } from "../../logics/hol/syntax.ts";
import type { Closure, Encoder, Frame } from "./terms.ts";

/** The proofs of the hypotheses, the innermost first. Each is made for the depth at which it is needed. */
type Evidence = { readonly proposition: Term; readonly at: (depth: number) => Term; readonly outer: Evidence } | undefined;

export interface Lemma {
  readonly symbol: Term;
  readonly closure: Closure;
}

export interface Lemmas {
  /** That of a theorem's symbol, or of the theorem of a definition. */
  cited(proof: Term): Lemma;
  declare(definiens: Term): Term;
}

export class Prover {
  private readonly replay: Replay;
  private readonly encoder: Encoder;
  private readonly lemmas: Lemmas;
  private readonly substitution: Substitution;
  private readonly uses = new Map<Term, number>();
  private readonly trivial = new Map<Term, boolean>();
  private readonly made = new Map<Term, Lemma>();

  constructor(replay: Replay, encoder: Encoder, lemmas: Lemmas) {
    this.replay = replay;
    this.encoder = encoder;
    this.lemmas = lemmas;
    this.substitution = new Substitution(encoder.terms);
  }

  /** All the proofs of a theory are counted before any is translated. */
  count(proof: Term): void {
    this.uses.set(proof, (this.uses.get(proof) ?? 0) + 1);
    if (this.uses.get(proof) === 1) for (const premise of this.premisesOf(proof)) this.count(premise);
  }

  /** The proof of a theorem. Later uses of the same proof cite that. */
  theorem(proof: Term, lemma: Lemma): Term {
    const definiens = this.closed(proof, lemma.closure);
    if (!this.made.has(proof) && this.replay.theoremOf(proof).hypotheses.length === lemma.closure.hypotheses.length)
      this.made.set(proof, lemma);
    return definiens;
  }

  private closed(proof: Term, closure: Closure): Term {
    return this.encoder.close("abstraction", closure, (frame, depth) => {
      const first = depth - closure.hypotheses.length;
      const evidence = closure.hypotheses.reduce<Evidence>((outer, each, at) => this.assumed(each, first + at, outer), undefined);
      return this.made.has(proof) ? this.use(proof, frame, evidence, depth) : this.step(proof, frame, evidence, depth);
    });
  }

  private premisesOf(proof: Term): Term[] {
    const { hol, terms } = this.replay.kernel;
    const rule = hol.ruleOf(proof);
    if (rule === "absThm" || rule === "subst") return [terms.argument(proof)];
    return rule === "appThm" ||
      rule === "eqMp" ||
      rule === "deductAntisym" ||
      rule === "sym" ||
      rule === "trans" ||
      rule === "proveHyp"
      ? terms.arguments(proof)
      : [];
  }

  private isTrivial(proof: Term): boolean {
    if (!this.trivial.has(proof)) {
      const { hol, terms } = this.replay.kernel;
      const [rule, { conclusion }] = [hol.ruleOf(proof), this.replay.theoremOf(proof)];
      const isCongruence = rule === "absThm" || rule === "appThm" || rule === "sym" || rule === "trans" || rule === "subst";
      const isReflexive = hol.isBinary(conclusion, hol.equals) && hol.first(conclusion) === terms.argument(conclusion);
      this.trivial.set(
        proof,
        isReflexive || rule === "betaConv" || (isCongruence && this.premisesOf(proof).every((each) => this.isTrivial(each))),
      );
    }
    return this.trivial.get(proof)!;
  }

  private use(proof: Term, frame: Frame, evidence: Evidence, depth: number): Term {
    const isShared = this.uses.get(proof)! > 1 && !this.isTrivial(proof) && this.replay.kernel.hol.ruleOf(proof) !== "assume";
    return isShared ? this.instance(this.lemmaFor(proof), [], frame, evidence, depth) : this.step(proof, frame, evidence, depth);
  }

  private lemmaFor(proof: Term): Lemma {
    const { hol, terms } = this.replay.kernel;
    const rule = hol.ruleOf(proof);
    if (terms.shape(proof) === SYMBOL || rule === "definition" || rule === "absRep" || rule === "repAbs")
      return this.lemmas.cited(proof);
    if (!this.made.has(proof)) {
      const closure = this.encoder.closureOf(this.replay.theoremOf(proof));
      this.made.set(proof, { symbol: this.lemmas.declare(this.closed(proof, closure)), closure });
    }
    return this.made.get(proof)!;
  }

  private instance({ symbol, closure }: Lemma, pairs: Pairs, frame: Frame, evidence: Evidence, depth: number): Term {
    const { encoder } = this;
    const image = this.replay.kernel.variables.substituter(pairs);
    return encoder.terms.apply(symbol, [
      ...closure.types.map((each) => encoder.type(image(each), frame, depth)),
      ...closure.variables.map((each) => encoder.term(image(each), frame, depth)),
      ...closure.hypotheses.map((each) => this.sought(image(each), evidence, depth)),
    ]);
  }

  private step(proof: Term, frame: Frame, evidence: Evidence, depth: number): Term {
    const { replay, encoder } = this;
    const { hol, terms } = replay.kernel;
    const [rule, [first = NONE, second = NONE]] = [hol.ruleOf(proof), terms.arguments(proof)];
    const [term, type] = [
      (each: Term): Term => encoder.term(each, frame, depth),
      (each: Term): Term => encoder.type(each, frame, depth),
    ];
    const [use, proved] = [
      (each: Term): Term => this.use(each, frame, evidence, depth),
      (each: Term): Term => replay.theoremOf(each).conclusion,
    ];
    const [left, right] = [
      (each: Term): Term => term(hol.first(proved(each))),
      (each: Term): Term => term(terms.argument(proved(each))),
    ];
    const equated = (each: Term): Term => type(hol.equated(proved(each)));
    if (this.isTrivial(proof)) return encoder.prelude("refl", equated(proof), right(proof));
    switch (rule) {
      case "assume":
        return this.sought(first, evidence, depth);
      case "sym":
        return encoder.prelude("sym", equated(first), left(first), right(first), use(first));
      case "trans":
        if (this.isTrivial(first) || this.isTrivial(second)) return use(this.isTrivial(first) ? second : first);
        return encoder.prelude("trans", equated(first), left(first), right(first), right(second), use(first), use(second));
      case "eqMp":
        return this.isTrivial(first) ? use(second) : encoder.prelude("mp", left(first), right(first), use(first), use(second));
      case "appThm": {
        const types = [equated(second), equated(proof)];
        if (this.isTrivial(first))
          return encoder.prelude("arg", ...types, right(first), left(second), right(second), use(second));
        if (this.isTrivial(second))
          return encoder.prelude("head", ...types, left(first), right(first), use(first), right(second));
        return encoder.prelude("app", ...types, left(first), right(first), left(second), right(second), use(first), use(second));
      }
      case "absThm": {
        const domain = type(terms.argument(first));
        const body = this.use(second, encoder.frame([...frame.levels, [first, depth]]), evidence, depth + 1);
        return encoder.prelude(
          "abs",
          domain,
          equated(second),
          left(proof),
          right(proof),
          encoder.logic.abstraction(hol.nameOf(first) || "x", encoder.prelude("El", domain), body),
        );
      }
      case "deductAntisym": {
        const from = (premise: Term, goal: Term): Term =>
          encoder.logic.abstraction(
            "h",
            encoder.prelude("Prf", term(proved(premise))),
            this.use(goal, frame, this.assumed(proved(premise), depth, evidence), depth + 1),
          );
        return encoder.prelude("antisym", term(proved(first)), term(proved(second)), from(second, first), from(first, second));
      }
      case "proveHyp": {
        let known: Term | undefined;
        const at = (inner: number): Term => {
          known ??= use(first);
          return this.substitution.shift(known, inner - depth);
        };
        return this.use(second, frame, { proposition: proved(first), at, outer: evidence }, depth);
      }
      case "subst":
        if (hol.ruleOf(second) === "assume") return this.sought(proved(proof), evidence, depth);
        return this.instance(this.lemmaFor(second), hol.pairsOf(first), frame, evidence, depth);
      default:
        return this.instance(this.lemmas.cited(proof), [], frame, evidence, depth);
    }
  }

  private assumed(proposition: Term, level: number, outer: Evidence): Evidence {
    return { proposition, at: (depth) => this.encoder.terms.variable(depth - 1 - level), outer };
  }

  private sought(proposition: Term, evidence: Evidence, depth: number): Term {
    let found = evidence!;
    while (found.proposition !== proposition) found = found.outer!;
    return found.at(depth);
  }
}
