/** The TPTP exporter: a file of THF for each problem, and one for each of its typing obligations. */
import { joinSteps } from "../../graph/names.ts";
import type { Finding } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, findConstant, type Theory } from "../../graph/theory.ts";
import { treeSizes } from "../../graph/traversal.ts";
import { Printer } from "../../logics/dhol/printer.ts";
import { ASIDE, Dhol, factOf, LATER, OBLIGATION, PARTIAL, PREMISES, THF } from "../../logics/dhol/syntax.ts";
import type { ExportContext, Exporter } from "../exporter.ts";
import { assignNames, type NameRules, writeNames } from "../naming.ts";

export const tptp: Exporter = {
  name: "tptp",
  description: "TPTP problems in TH0 or TH1, with their typing obligations",
  logics: [THF],
  postulates: { files: /\.p$/, declarations: /^[a-z]{3}\(/gm },
  moduleName: (name) => [...name.replace(/\.(ax|tptp)$/, "").replace(/[^\p{L}\p{N}_.^+=-]|^[.-]/gu, "_")].slice(0, 120).join(""),
  write,
  finish() {},
};

/** THF has no sharing. */
const LARGEST_FORMULA = 10_000_000;

/** A name of the source stays, in quotes if it must. One that we have made, or that TPTP cannot quote, becomes a plain word. */
const NAMES: NameRules = {
  isExact: (name) => /^[ -~]+$/.test(name),
  spell(name, suffix) {
    if (NAMES.isExact(name)) return /^[a-z]\w*$/.test(name) ? name + suffix : `'${(name + suffix).replace(/['\\]/g, "\\$&")}'`;
    const word = name.replace(/\W/gu, "_");
    return (/^[a-z]/i.test(word) ? word[0]!.toLowerCase() + word.slice(1) : `s${word}`) + suffix;
  },
};

function write(theory: Theory, context: ExportContext): Finding[] {
  const { terms, declarations } = theory;
  const [dhol, sizes] = [new Dhol(terms), treeSizes(terms)];
  const oversized = declarations.flatMap((each, declaration): Finding[] =>
    each.kind === "constant" && sizes[each.type]! > LARGEST_FORMULA
      ? [{ declaration, severity: "error", message: `written out, it is larger than the limit of ${LARGEST_FORMULA} names` }]
      : [],
  );
  if (oversized.length > 0) return oversized;
  const constants = declarations.filter((each) => each.kind === "constant");
  const symbols = constants.filter((each) => dhol.formulaOf(each) === NONE);
  const spelt = assignNames(
    symbols.map(({ name }) => name),
    NAMES,
  );
  const identifiers = new Map(symbols.map(({ name }, index) => [name, spelt[index]!]));
  const wanted = constants.map(
    (each) => factOf(terms, each, "label") ?? (identifiers.has(each.name) ? joinSteps([each.name, "type"]) : each.name),
  );
  const labelled = assignNames(wanted, {
    ...NAMES,
    spell: (name, suffix) => (/^\d+$/.test(name + suffix) ? name : NAMES.spell(name, suffix)),
  });
  const labels = new Map(constants.map(({ name }, index) => [name, labelled[index]!]));

  const isPartial = declarations.some((each) => each.kind === "gap" || (each.kind === "directive" && each.verb === PARTIAL));
  const file = (path: string, listed: readonly Constant[]): void => {
    const out = context.file(path);
    const printer = new Printer(
      dhol,
      ({ name }) => identifiers.get(name)!,
      (text) => out.text(text),
    );
    if (isPartial) out.text("% These axioms may say less than the source does, so a model of them shows nothing about it.\n");
    for (const constant of listed) {
      const formula = dhol.formulaOf(constant);
      out.text(
        `thf(${labels.get(constant.name)}, ${dhol.roleOf(constant)}, ${formula === NONE ? `${identifiers.get(constant.name)}: ` : "("}`,
      );
      printer.bare(formula === NONE ? constant.type : formula);
      out.text(formula === NONE ? ").\n" : ")).\n");
    }
  };
  const { name } = context.module(theory.uri);
  const listOf = (list: Term): Constant[] =>
    terms.arguments(list).map((symbol) => findConstant(theory, terms.symbolName(symbol).name)!);
  if (constants.length > 0)
    file(
      `${name}.p`,
      constants.filter((each) => attributeOf(each, ASIDE) === undefined),
    );
  for (const [index, goal] of constants.filter((each) => attributeOf(each, OBLIGATION) !== undefined).entries()) {
    const [inOrder, withLater] = [attributeOf(goal, PREMISES)!, attributeOf(goal, LATER)!];
    file(`${name}.obligations/${index + 1}.p`, [...listOf(inOrder), goal]);
    if (context.forProver === true && withLater !== inOrder)
      file(`${name}.obligations/${index + 1}.later.p`, [...listOf(withLater), goal]);
  }
  writeNames(theory, context, (each) => identifiers.get(each) ?? labels.get(each)!);
  return [];
}
