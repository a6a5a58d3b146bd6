/**
 * The `map` stage: the pushout of a library along the user's view, which is its parameter. The map itself becomes the theory that says
 * whether it is a view. A rule about a mapped constant becomes the claim that it still holds.
 */

import { joinSteps, readableSymbol } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { pushout } from "../../graph/pushout.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import { type Directive, findConstant, includesOf, type Rule, type Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { copier, replacer } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { isTransparent, joinable, LAMBDA_PI, LAMBDA_PI_ETA, LambdaPi, MAPS } from "../../logics/lambda-pi/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";

export const map: Stage = {
  ...manifest,
  translate: (theory, { find, parameter }) => (theory.uri === parameter!.uri ? asView(theory, find) : along(theory, parameter!)),
};

/** The constant and the image of each assignment, with its position. */
function assignmentsOf({ declarations }: Theory): { position: number; constant: Term; image: Term }[] {
  return declarations.flatMap((declaration, position) =>
    declaration.kind === "directive" && declaration.verb === MAPS
      ? [{ position, constant: declaration.operands[0]!, image: declaration.operands[1]! }]
      : [],
  );
}

/**
 * The view on terms of an arena. An image that is applied is reduced at once, so that patterns stay patterns and statements stay
 * readable.
 */
function viewOn(terms: Terms, assignments: Theory): Parameters<typeof pushout>[1] {
  const copy = assignments.terms === terms ? (term: Term): Term => term : copier(assignments.terms, terms);
  const images = new Map(assignmentsOf(assignments).map(({ constant, image }) => [copy(constant), image]));
  const [logic, substitution, pending] = [new LambdaPi(terms), new Substitution(terms), new Set<Term>()];
  return (term, extended) => {
    const head = terms.head(term);
    if (terms.shape(head) !== SYMBOL || !images.has(head)) return NONE;
    if (head === term) {
      if (pending.has(head)) throw new InputError(`the image of ${terms.symbolName(head).name} is given in terms of itself`);
      pending.add(head);
      try {
        return extended(copy(images.get(head)!));
      } finally {
        pending.delete(head);
      }
    }
    const operands = terms.arguments(term).map(extended);
    let [body, taken] = [extended(head), 0];
    for (; taken < operands.length && logic.isAbstraction(body); taken++) body = terms.body(body);
    return terms.apply(substitution.instantiate(body, operands, 0, taken), operands.slice(taken));
  };
}

function along(source: Theory, assignments: Theory): Translation {
  const { terms } = source;
  const out = new TranslationBuilder(source);
  const view = viewOn(terms, assignments);
  const { theory, morphism } = pushout(source, view);
  for (const [position, declaration] of theory.declarations.entries()) {
    const original = source.declarations[position]!;
    const aboutMapped = original.kind === "rule" && view(terms.head(original.left), morphism) !== NONE;
    if (aboutMapped) out.add(preservation(new LambdaPi(terms), declaration as Rule), position);
    else if (declaration.kind !== "gap") out.add(declaration, position);
  }
  return out.finish(source.meta);
}

function preservation(logic: LambdaPi, { variables, left, right }: Rule): Directive {
  const withoutGuards: (term: Term) => Term = replacer(logic.terms, (term) =>
    logic.isGuard(term) ? withoutGuards(logic.terms.argument(term)) : undefined,
  );
  const closed = (side: Term): Term =>
    variables.reduceRight((body, { name }) => logic.abstraction(name || "x", NONE, body), side);
  return joinable(closed(withoutGuards(left)), closed(right));
}

/** c ↦ t becomes c : v(A) = t; and t ≡ v(d), if c has a definiens that conversion can see. */
function asView(assignments: Theory, find: Finder): Translation {
  const { terms } = assignments;
  const out = new TranslationBuilder(assignments);
  const { morphism } = pushout({ ...assignments, declarations: [] }, viewOn(terms, assignments));
  for (const [position, declaration] of assignments.declarations.entries())
    if (declaration.kind === "include") out.add(declaration, position);
  const seen = new Set<Term>();
  for (const { position, constant: symbol } of assignmentsOf(assignments)) {
    const { module, name } = terms.symbolName(symbol);
    const own = joinSteps([moduleNameOf(module), name, ...(seen.has(symbol) ? [`${position}`] : [])]);
    out.attempt(position, "constant", own, () => {
      if (seen.has(symbol)) throw new InputError(`${readableSymbol(module, name)} is mapped twice`);
      seen.add(symbol);
      const home = find(module)!;
      const [constant, copy, image] = [findConstant(home, name)!, copier(home.terms, terms), morphism(symbol)];
      out.add(
        { kind: "constant", name: own, type: morphism(copy(constant.type)), definiens: image, opaque: false, attributes: [] },
        position,
      );
      if (isTransparent(constant)) out.add(joinable(image, morphism(copy(constant.definiens))), position);
    });
  }
  return out.finish(includesOf(assignments).some((uri) => find(uri)?.meta === LAMBDA_PI_ETA) ? LAMBDA_PI_ETA : LAMBDA_PI);
}
