/** The Dedukti exporter: one `.dk` file for each theory, and a makefile that checks them in order. */

import { leaveFilesWhole } from "../../graph/problem.ts";
import { NONE, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Constant, Directive, Rule, Theory } from "../../graph/theory.ts";
import { forTargets } from "../../logics/lambda-pi/casts/for-targets.ts";
import { identifierOfName, isPortable, isQuoted, nameOfIdentifier, unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { DEDUKTI_SIGNS, guardsInBraces, TermPrinter } from "../../logics/lambda-pi/printer.ts";
import { type Command, commandOf, hasTrait, LAMBDA_PI_ETA, LambdaPi, neutralOf } from "../../logics/lambda-pi/syntax.ts";
import type { ExportContext, Exporter, ModuleInfo, Output } from "../exporter.ts";
import { fileName, type NameRules, Naming, writeNames } from "../naming.ts";
import { itemsOf } from "../rule-groups.ts";
import { withoutKnownDomains } from "./domains.ts";
import { uninferableDomains } from "./inference.ts";
import { manifest } from "./manifest.ts";

export const dedukti: Exporter = {
  ...manifest,
  postulates: {
    files: /\.dk$/,
    declarations: /^(?:private )?(?:defacu? |(?:injective |def )?(?:\{\|(?:[^|\n]|\|(?!\}))*\|\}|[^ \n[{#(][^ \n]*) : .*\.$)/gm,
  },
  moduleName: fileName,
  write(theory, context) {
    const untyped = uninferableDomains(theory);
    if (untyped.length > 0) return untyped;
    const shared = forTargets(theory, { ...context, byName: true });
    if (leaveFilesWhole(shared.findings))
      new FileWriter(theory, context.translated ? withoutKnownDomains(shared.theory) : shared.theory, context).write();
    return shared.findings;
  },
  isFlat: true,
  checking: {
    source: ".dk",
    product: ".dko",
    command(stem, { package: own, below, meta, flags }) {
      const folders = [own, ...below].flatMap(({ folder }) => ["-I", folder]);
      return ["dk check -e", ...(meta === LAMBDA_PI_ETA ? ["--eta"] : []), ...flags, ...folders, `${stem}.dk`].join(" ");
    },
  },
  finish(_packageName, modules, output, links) {
    if (links === undefined) writeMakefile(modules, output);
  },
};

/** Whatever release 2.7 would not read bare is quoted. Tabs and the like are dropped, for the sake of `names.tsv`. */
export const DEDUKTI_NAMES: NameRules = {
  spell(name, suffix) {
    const text = unquoted(name).replace(/\p{Cc}|\|(?=\})/gu, "_") + suffix;
    return isPortable(text) && !isQuoted(name) ? text : `{|${text}|}`;
  },
  isExact(name) {
    const identifier = DEDUKTI_NAMES.spell(name, "");
    return identifier === identifierOfName(name) && nameOfIdentifier(identifier) === name;
  },
};

class FileWriter {
  private readonly source: Theory;
  private readonly theory: Theory;
  private readonly context: ExportContext;
  private readonly logic: LambdaPi;
  private readonly naming: Naming;
  private readonly printer: TermPrinter;

  constructor(source: Theory, theory: Theory, context: ExportContext) {
    this.source = source;
    this.theory = theory;
    this.context = context;
    this.logic = new LambdaPi(source.terms);
    this.naming = new Naming(this.theory, context.lookup, DEDUKTI_NAMES);
    this.printer = new TermPrinter(this.logic, context.file(`${context.module(source.uri).name}.dk`), DEDUKTI_SIGNS, {
      symbol: (symbol) => {
        const identifier = this.naming.identifier(symbol);
        // In a pattern, a bare `_` would be a wildcard.
        return (symbol.module === source.uri && identifier !== "_" ? "" : this.qualifier(symbol.module)) + identifier;
      },
      variable: DEDUKTI_NAMES.spell,
      isTaken: (identifier) => this.naming.isTaken(identifier),
    });
  }

  write(): void {
    const { source, theory, printer } = this;
    if (theory.meta === LAMBDA_PI_ETA) printer.out.text("(; Check this module with --eta. ;)\n");
    // In dependency order, or `dk` warns of modules that are loaded already.
    for (const { name } of this.context.module(theory.uri).includes.map(this.context.module)) {
      printer.out.text(`#REQUIRE ${DEDUKTI_NAMES.spell(name, "")}.\n`);
    }
    for (const { declaration, continued } of itemsOf(theory)) {
      this.declaration(declaration);
      printer.out.text(continued ? "\n" : ".\n");
    }
    writeNames(source, this.context, (name) => this.qualifier(source.uri) + this.naming.identifier({ module: source.uri, name }));
  }

  private qualifier(module: string): string {
    const { name } = this.context.module(module);
    return /^\w+$/.test(name) ? `${name}.` : `{|${name}|}.`;
  }

  private declaration(declaration: Constant | Rule | Directive): void {
    switch (declaration.kind) {
      case "constant":
        this.constant(declaration);
        return;
      case "rule":
        this.rule(declaration);
        return;
      case "directive":
        this.command(commandOf(declaration));
        return;
    }
  }

  private part(before: string, term: Term): void {
    if (term === NONE) return;
    this.printer.out.text(before);
    this.printer.term(term);
  }

  private constant(constant: Constant): void {
    const { out } = this.printer;
    const name = this.naming.identifier({ module: this.theory.uri, name: constant.name });
    const hidden = hasTrait(constant, "private") ? "private " : "";
    if (hasTrait(constant, "ac")) {
      const neutral = neutralOf(constant);
      this.part(`${hidden}${neutral === NONE ? "defac" : "defacu"} ${name} [`, this.logic.terms.domain(constant.type));
      this.part(", ", neutral);
      out.text("]");
      return;
    }
    if (constant.definiens !== NONE) out.text(constant.opaque ? "thm " : "def ");
    // A private symbol is always definable in Dedukti, so one that is static becomes injective.
    else if (hasTrait(constant, "injective") || (hidden && !hasTrait(constant, "definable"))) out.text(`${hidden}injective `);
    else out.text(hidden || (hasTrait(constant, "definable") ? "def " : ""));
    out.text(name);
    this.part(" : ", constant.type);
    this.part(constant.type === NONE ? " := " : "\n  := ", constant.definiens);
  }

  private rule({ name, variables, left, right }: Rule): void {
    const { printer, logic } = this;
    const { out, scope } = printer;
    const { terms } = logic;
    const wild = variables.map((variable) => variable.name === "");
    const identifiers = variables.map((variable, position) =>
      wild[position] ? scope.enter(undefined) : scope.bind(variable.name),
    );
    const guards = guardsInBraces(logic, printer);
    printer.special = (term) => {
      if (terms.shape(term) !== VARIABLE || scope.at(terms.variableIndex(term)) !== undefined) return guards(term);
      out.text("_");
      return true;
    };
    out.text(name === "" ? "[" : `{ ${DEDUKTI_NAMES.spell(name, "")} } [`);
    let separator = "";
    for (const [position, { type }] of variables.entries()) {
      if (wild[position]) continue;
      out.text(separator + identifiers[position]);
      this.part(" : ", type);
      separator = ", ";
    }
    this.part("] ", left);
    this.part(" --> ", right);
    printer.special = undefined;
    for (const _ of variables) scope.leave();
  }

  private command(command: Command): void {
    const { printer } = this;
    switch (command.verb) {
      case "assert":
      case "check":
        printer.out.text(`#${command.verb.toUpperCase()}${command.negated ? "NOT" : ""} `);
        printer.application(command.left);
        this.part(command.relation === "has-type" ? " : " : " == ", command.right);
        return;
      case "evaluate":
      case "infer": {
        const options = command.options.length === 0 ? "" : `[${command.options.join(",")}]`;
        this.part(`${command.verb === "infer" ? "#INFER" : "#EVAL"}${options} `, command.term);
        return;
      }
      case "print":
        printer.out.text(`#PRINT "${command.text}"`);
        return;
      case "pragma":
        printer.out.text(`#${command.text}`);
        return;
      case "rules":
        this.part("#GDT ", command.symbol);
        return;
    }
  }
}

function writeMakefile(modules: readonly ModuleInfo[], output: Output): void {
  const objects = new Map(modules.map(({ uri, name }) => [uri, `${name}.dko`]));
  const out = output.file("Makefile");
  out.text(`DK = dk\nFLAGS =\n\nall: ${[...objects.values()].join(" ")}\n.PHONY: all\n`);
  for (const { name, meta, includes } of modules) {
    const needed = includes.map((uri) => ` ${objects.get(uri)}`).join("");
    out.text(
      `\n${name}.dko: ${name}.dk${needed}\n\t$(DK) check -e ${meta === LAMBDA_PI_ETA ? "--eta " : ""}$(FLAGS) ${name}.dk\n`,
    );
  }
}
