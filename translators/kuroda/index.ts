/**
 * The `kuroda` stage: definitions 3 to 5 of "Kuroda's Translation for the λΠ-Calculus Modulo Theory and Dedukti". It is a morphism from a
 * library to itself without excluded middle. The logic stays as it is, and gets the images of its rules from data/preludes/deduction.dk.
 */

import { joinSteps } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { findConstant, GENERATED, mapTerms, type Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { deductionRoles, instantiator, type Roles, roleFinder } from "../../logics/lambda-pi/recognition.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { type Stage, type StageContext, sharedByAll, type Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";

type Logics = readonly (readonly [ModuleUri, Roles])[];
const NEEDED = ["neg_i", "neg_e", "bot_e"];

export const kuroda: Stage = {
  ...manifest,
  global: {
    // The stage proves each rule's image from the rules themselves, so it does not rely on what a connective means.
    survey: (theory, prelude) => deductionRoles(prelude("deduction"), theory, "some rules"),
    combine(surveys) {
      const logics = [...(surveys as ReadonlyMap<ModuleUri, Roles>)].filter(([, roles]) =>
        NEEDED.every((role) => roles.some(([own]) => own === role)),
      );
      if (logics.length === 0)
        throw new InputError(
          "no module declares natural deduction with implication, negation and falsehood as constants; docs/translations.md gives their types",
        );
      return sharedByAll(surveys, logics);
    },
  },
  trust: () => ["Kuroda's translation puts double negations into every statement, axioms included."],
  translate,
};

const lemmaName = (name: string): string => joinSteps(["kuroda", name.replace(/^k_/, "")]);

function translate(source: Theory, { share, prelude }: StageContext): Translation {
  const { terms, uri } = source;
  const logics = share as Logics;
  const deduction = prelude("deduction");
  const logic = new LambdaPi(terms);
  const substitution = new Substitution(terms);
  const roleOf = roleFinder(terms, logics);
  const out = new TranslationBuilder(source);
  const isRule = (role: string | undefined): boolean => findConstant(deduction, `k_${role}`) !== undefined;
  const sibling = (symbol: Term, role: string): Term => {
    const { module } = terms.symbolName(symbol);
    const name = logics.find(([own]) => own === module)![1].find(([own]) => own === role)?.[1];
    if (name === undefined) throw new InputError(`the logic lacks the rule ${role}`);
    return terms.symbol(module, name);
  };

  /** In a pattern an abstraction has no domain. */
  const morphism = (isPattern: boolean): ((term: Term) => Term) => {
    const image: (term: Term) => Term = replacer(terms, (term) => {
      const [head, role] = [terms.head(term), roleOf(terms.head(term))];
      if (isRule(role) && head === term) return terms.symbol(terms.symbolName(head).module, lemmaName(role!));
      if (role !== "Prf" && role !== "all") return undefined;
      const negated = (formula: Term): Term => terms.application(sibling(head, "not"), formula);
      const twice = (formula: Term): Term => negated(negated(formula));
      const [first, second] = terms.arguments(term).map(image);
      const elements = (sort: Term): Term => terms.application(sibling(head, "El"), sort);
      const all = (sort: Term, predicate: Term): Term => {
        const body = logic.isAbstraction(predicate)
          ? terms.body(predicate)
          : terms.application(substitution.shift(predicate, 1), terms.variable(0));
        return terms.apply(head, [
          sort,
          logic.abstraction(
            (logic.isAbstraction(predicate) && terms.boundName(predicate)) || "x",
            isPattern ? NONE : elements(sort),
            twice(body),
          ),
        ]);
      };
      const [prop, zero] = [sibling(head, "Prop"), terms.variable(0)];
      const unapplied = (sort: Term): Term =>
        logic.abstraction("p", logic.arrow(elements(sort), prop), all(substitution.shift(sort, 1), zero));
      // Prf ↦ λp. Prf (¬¬p), and ∀ ↦ λa p. ∀ a (λx. ¬¬(p x)), both reduced at once.
      if (role === "Prf")
        return first === undefined
          ? logic.abstraction("p", prop, terms.application(head, twice(zero)))
          : terms.application(head, twice(first));
      return first === undefined
        ? logic.abstraction("a", sibling(head, "Set"), unapplied(zero))
        : second === undefined
          ? unapplied(first)
          : all(first, second);
    });
    return image;
  };
  const [image, pattern] = [morphism(false), morphism(true)];

  const own = new Map(logics.find(([module]) => module === uri)?.[1]);
  const positions = new Map(
    source.declarations.flatMap((each, position) =>
      each.kind === "constant" ? [[roleOf(terms.symbol(uri, each.name)), position] as const] : [],
    ),
  );
  const start = Math.min(...[...positions].flatMap(([role, position]) => (isRule(role) ? position : [])));
  /** All of the logic comes where its first rule stands, since each lemma needs several. */
  const addLogic = (): void => {
    for (const [role, position] of positions)
      if (role !== undefined && role !== "middle" && position >= start) out.add(source.declarations[position]!, position);
    let isWhole = true;
    for (const lemma of deduction.declarations) {
      if (lemma.kind !== "constant" || lemma.definiens === NONE || (lemma.name.startsWith("k_") && !own.has(lemma.name.slice(2))))
        continue;
      const copy = instantiator(deduction, terms, (name) => {
        isWhole &&= own.has(name) || findConstant(deduction, name)!.definiens !== NONE;
        return terms.symbol(uri, own.get(name) ?? lemmaName(name));
      })(lemma);
      const [name, origin] = [lemmaName(lemma.name), positions.get(lemma.name.slice(2)) ?? start];
      out.attempt(origin, "constant", name, () => {
        if (!isWhole) throw new InputError("its image needs a rule that the logic lacks");
        out.add({ ...copy, name, attributes: [{ key: GENERATED, value: NONE }] }, origin);
      });
      isWhole = true;
    }
  };
  for (const [position, declaration] of source.declarations.entries()) {
    if (position === start) addLogic();
    if (declaration.kind === "gap") continue;
    if (declaration.kind === "constant" && roleOf(terms.symbol(uri, declaration.name)) !== undefined) {
      if (position < start) out.add(declaration, position);
    } else if (declaration.kind === "rule")
      out.add({ ...(mapTerms(declaration, image) as typeof declaration), left: pattern(declaration.left) }, position);
    else out.add(mapTerms(declaration, image), position);
  }
  return out.finish(source.meta);
}
