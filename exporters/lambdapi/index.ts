/** The Lambdapi exporter: a package with one `.lp` file for each theory. */

import { type Finding, leaveFilesWhole } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { type Constant, type Declaration, findConstant, mapTerms, type Rule, type Theory } from "../../graph/theory.ts";
import { copier } from "../../graph/traversal.ts";
import { forTargets } from "../../logics/lambda-pi/casts/for-targets.ts";
import { Kernel } from "../../logics/lambda-pi/kernel/kernel.ts";
import { isTransparent, trait, withoutProof } from "../../logics/lambda-pi/syntax.ts";
import type { ExportContext, Exporter } from "../exporter.ts";
import { NEEDS_COPIES } from "../links.ts";
import { manifest } from "./manifest.ts";
import { moduleName } from "./names.ts";
import { Restater } from "./restatement.ts";
import { type RuleForms, rulesByHead } from "./rules.ts";
import { FileWriter } from "./writer.ts";

export const lambdapi: Exporter = {
  ...manifest,
  postulates: {
    files: /\.lp$/,
    declarations: /^(?:[a-z]+ )*symbol (?:\{\|(?:[^|\n]|\|(?!\}))*\|\}|[^ {][^ ]*) : .*;$/gm,
    further: (theory, context) => theory.declarations.filter(becomingRules(theory, context)).length,
  },
  moduleName,
  checking: {
    source: ".lp",
    product: ".lpo",
    command(stem, { below }) {
      const maps = below.map(({ name, folder }) => `--map-dir ${moduleName(name)}:${folder} `);
      // Lambdapi checks nothing if the object file is newer than the source, whatever has happened to the modules below.
      return `rm -f ${stem}.lpo && lambdapi check -c -w -v0 --no-colors ${maps.join("")}${stem}.lp`;
    },
  },
  write,
  finish(packageName, _modules, output) {
    output.file("lambdapi.pkg").text(`package_name = ${packageName}\nroot_path = ${moduleName(packageName)}\n`);
  },
};

/** Tells the definitions that have rules too. Each is written as a symbol without a body, whose first rule is the definition. */
function becomingRules(theory: Theory, { furtherRules }: ExportContext): (declaration: Declaration) => boolean {
  const heads = rulesByHead(theory);
  return (constant) =>
    constant.kind === "constant" &&
    isTransparent(constant) &&
    (heads.has(theory.terms.symbol(theory.uri, constant.name)) || furtherRules.has(constant.name));
}

function write(source: Theory, context: ExportContext): Finding[] {
  const restater = new Restater(context.lookup, context.budget);
  const becomesRule = becomingRules(source, context);
  const findings = restater.vet(source, (constant) => constant.type === NONE && becomesRule(constant));
  if (findings.some(({ severity }) => severity === "error")) return findings;
  const { theory, forms } = restater.restate(source);
  noteRulesForOtherPackages(theory, forms, context);
  const dropped = new Set(findings.map(({ declaration }) => declaration));
  const sequential = sequentialSymbols(theory, forms, context);
  let kernel: Kernel | undefined;
  const typeOf = (constant: Constant, position: number): Term => {
    if (constant.type !== NONE) return constant.type;
    kernel ??= new Kernel(source, context.lookup, restater.options(source, "dedukti"), "distinguish");
    kernel.seek(position);
    return copier(kernel.logic.terms, source.terms)(kernel.checkDefiniens(constant));
  };
  const spreadOf = new Map<Term, number>();
  const declarations = theory.declarations.flatMap((declaration, position): Declaration[] => {
    if (dropped.has(position)) return [];
    if (declaration.kind === "rule") return forms.inEveryOrder(declaration, spreadOf)!;
    if (declaration.kind !== "constant") return [declaration];
    // No rule may be about a symbol with a definiens, so the definition becomes the first rule.
    if (becomesRule(declaration)) {
      const left = source.terms.symbol(source.uri, declaration.name);
      const definition: Rule = { kind: "rule", name: "", variables: [], left, right: declaration.definiens, joined: false };
      return [withoutProof({ ...declaration, type: typeOf(declaration, position) }), definition];
    }
    return [sequential.has(declaration.name) ? inOrder(declaration) : declaration];
  });
  const shared = forTargets({ ...theory, declarations }, context, source);
  if (leaveFilesWhole(shared.findings)) new FileWriter(shared.theory, context).write(source);
  return [...findings, ...shared.findings];
}

/**
 * A linked package is written without regard to the rules that later ones add for its symbols. That will not do for a symbol that
 * has a definiens, or that would have to become `sequential`.
 */
function noteRulesForOtherPackages(theory: Theory, forms: RuleForms, context: ExportContext): void {
  const needsOrder = (rules: readonly Rule[]): boolean =>
    forms.anyOverlap(rules) || rules.some((rule) => forms.hasDefinedPattern(rule));
  for (const [head, own] of rulesByHead(theory)) {
    const { module, name } = theory.terms.symbolName(head);
    const { package: other } = context.module(module);
    if (other === context.module(theory.uri).package) continue;
    const home = context.lookup(module);
    const copy = copier(home.terms, theory.terms);
    const earlier = (rulesByHead(home).get(home.terms.symbol(module, name)) ?? []).map((rule) => mapTerms(rule, copy) as Rule);
    if (isTransparent(findConstant(home, name)!) || (!needsOrder(earlier) && needsOrder([...earlier, ...own])))
      context.note(`${NEEDS_COPIES}Lambdapi takes its rules for ${name} only if ${other} declares that symbol in another way`);
  }
}

function inOrder(constant: Constant): Constant {
  return { ...constant, attributes: [...constant.attributes, trait("sequential")] };
}

/**
 * Of two rules that match, Dedukti fires the first. Lambdapi does so only for a `sequential` symbol, and only for such a symbol does
 * it spare the search for critical pairs, which may not end. But it skips rules of a `sequential` symbol if their arities differ.
 */
function sequentialSymbols(theory: Theory, forms: RuleForms, context: ExportContext): Set<string> {
  const names = new Set([...context.furtherRules].flatMap(([name, arities]) => (arities.length === 1 ? [name] : [])));
  for (const [head, rules] of rulesByHead(theory)) {
    const { module, name } = theory.terms.symbolName(head);
    if (module !== theory.uri) continue;
    const arities = new Set([...rules.map((rule) => forms.arity(rule)), ...(context.furtherRules.get(name) ?? [])]);
    if (arities.size > 1) names.delete(name);
    else if (forms.anyOverlap(rules) || rules.some((rule) => forms.hasDefinedPattern(rule))) names.add(name);
  }
  return names;
}
