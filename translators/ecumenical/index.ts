/**
 * The `ecumenical` stage. A library in STT∀, or in natural deduction without excluded middle, gets the constructive connectives of
 * Ecumenical STT. One with excluded middle gets the classical ones. The rules of each logic become theorems of the prelude.
 */

import { InputError } from "../../graph/problem.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { type Constant, mapTerms, type Theory } from "../../graph/theory.ts";
import { copier, replacer } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { Kernel } from "../../logics/lambda-pi/kernel/kernel.ts";
import { DEFAULT_KERNEL_OPTIONS } from "../../logics/lambda-pi/kernel/options.ts";
import { Rejection } from "../../logics/lambda-pi/kernel/rejection.ts";
import { explain } from "../../logics/lambda-pi/messages.ts";
import type { Roles } from "../../logics/lambda-pi/recognition.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { type Stage, type StageContext, sharedByAll, THEOREM, type Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { Coercions } from "./coercions.ts";
import { Embedding, type Images, imagesIn } from "./embedding.ts";
import { manifest } from "./manifest.ts";
import { imageOfRule } from "./rules.ts";

interface Survey {
  readonly images: Roles;
  /** Those of its rules, each behind its module. */
  readonly heads: readonly string[];
}

interface Share {
  readonly images: Images;
  /** Some rule is about classical proofs. */
  readonly coerces: boolean;
}

export const ecumenical: Stage = {
  ...manifest,
  prelude: () => ({ name: "ecumenical", meta: LAMBDA_PI }),
  global: {
    survey(theory, prelude): Survey {
      const { terms } = theory;
      const heads = theory.declarations.flatMap((each) =>
        each.kind === "rule" && terms.shape(terms.head(each.left)) === SYMBOL ? terms.symbolName(terms.head(each.left)) : [],
      );
      return {
        images: imagesIn(theory, prelude("deduction")),
        heads: [...new Set(heads.map(({ module, name }) => `${module} ${name}`))],
      };
    },
    combine(given) {
      const surveys = [...(given as ReadonlyMap<ModuleUri, Survey>)];
      const images = surveys.flatMap(([uri, survey]) => (survey.images.length === 0 ? [] : [[uri, survey.images] as const]));
      if (images.length === 0)
        throw new InputError(
          "no module declares STT∀, or natural deduction with its rules as constants; docs/translations.md gives their types",
        );
      const heads = new Set(surveys.flatMap(([, survey]) => survey.heads));
      const coerces = images.some(([uri, roles]) =>
        roles.some(([target, name]) => target === "Prf_c" && heads.has(`${uri} ${name}`)),
      );
      return sharedByAll(given, { images, coerces } satisfies Share);
    },
  },
  fragment(needs) {
    const order = ["higher-order", "first-order"].find((each) => needs.has(each)) ?? "propositional";
    return [
      needs.has("classical") ? "classical" : "constructive",
      ...(needs.has("polymorphic") ? ["polymorphic"] : []),
      order,
    ].join(" ");
  },
  translate,
};

function translate(source: Theory, context: StageContext): Translation {
  const { terms, uri } = source;
  const { images, coerces } = context.share as Share;
  const embedding = new Embedding(terms, images);
  const out = new TranslationBuilder(source);
  const proofOf = coerces ? coercing(source, context) : (constant: Constant): Term => embedding.image(constant.definiens);
  const isLogical = (term: Term): boolean => embedding.targetOf(terms.head(term)) !== undefined;
  for (const [position, declaration] of source.declarations.entries()) {
    if (declaration.kind === "gap") continue;
    if (declaration.kind === "rule") {
      out.attempt(position, "rule", declaration.name, () => {
        const rule = imageOfRule(declaration, embedding, context.prelude("ecumenical"), context.settings.budget);
        if (rule !== undefined) out.add({ ...rule, joined: rule.joined && out.declarations.at(-1)?.kind === "rule" }, position);
      });
    } else if (declaration.kind !== "constant") out.add(mapTerms(declaration, embedding.image), position);
    else if (!isLogical(terms.symbol(uri, declaration.name)))
      out.attempt(position, "constant", declaration.name, () => {
        out.add(
          {
            ...(mapTerms({ ...declaration, definiens: NONE }, embedding.image) as Constant),
            definiens: proofOf(declaration, position),
          },
          position,
        );
        out.note(...needsOf(embedding, declaration));
      });
  }
  return out.finish(source.meta);
}

function coercing(source: Theory, { find, share, settings }: StageContext): (constant: Constant, position: number) => Term {
  const options = { ...DEFAULT_KERNEL_OPTIONS, budget: settings.budget, eta: source.meta === LAMBDA_PI_ETA };
  const kernel = new Kernel(source, (uri) => find(uri)!, options, "distinguish");
  const [coercions, back] = [
    new Coercions(kernel, new Embedding(kernel.logic.terms, (share as Share).images)),
    copier(kernel.logic.terms, source.terms),
  ];
  return (constant, position) => {
    if (constant.definiens === NONE) return NONE;
    try {
      kernel.seek(position);
      return back(
        coercions.definiens(
          kernel.copy(constant.definiens),
          constant.type === NONE ? kernel.checkDefiniens(constant) : kernel.copy(constant.type),
        ),
      );
    } catch (error) {
      throw error instanceof Rejection ? new InputError(explain(kernel.logic, source, error)) : error;
    }
  };
}

/** What a declaration itself uses of the logic. */
function needsOf({ logic: { terms }, targetOf }: Embedding, { type, definiens }: Constant): string[] {
  const needs = new Set<string>();
  const visit = replacer(terms, (term) => {
    const target = targetOf(terms.head(term)) ?? "";
    if (target === "middle_c") needs.add("classical");
    if (target === "scheme" || target === "all_sets") needs.add("polymorphic");
    if (/^(all|ex)(_[ie])?(_c)?$/.test(target) && terms.shape(term) === APPLICATION && terms.operator(term) === terms.head(term))
      needs.add(["o", "arrow"].includes(targetOf(terms.head(terms.argument(term))) ?? "") ? "higher-order" : "first-order");
    return undefined;
  });
  for (const root of [type, definiens]) visit(root);
  let end = type;
  while (end !== NONE && terms.shape(end) === BINDING) end = terms.body(end);
  const isTheorem = definiens !== NONE && end !== NONE && targetOf(terms.head(end))?.startsWith("Prf") === true;
  return [...(isTheorem ? [THEOREM] : []), ...needs];
}
