/** The exporters for Coq and for Matita, which take libraries over STT∀. Each theory becomes one source file. */

import { type Finding, InputError } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { unquoted } from "../../logics/lambda-pi/identifiers.ts";
import type { Signs } from "../../logics/lambda-pi/printer.ts";
import { Sttfa } from "../../logics/sttfa/signature.ts";
import type { ExportContext, Exporter } from "../exporter.ts";
import { pathTo } from "../links.ts";
import { type NameRules, Naming, writeNames } from "../naming.ts";
import { coqManifest, matitaManifest } from "./manifest.ts";
import { CalculusWriter } from "./writer.ts";

interface Syntax {
  readonly extension: string;
  readonly signs: Signs;
  readonly names: NameRules;
  /** What joins a module's name to a symbol's. Matita has one name space, so there every name has it. */
  readonly qualifier: "." | "__";
  /** Each import is the root of a package, and the name of a module in it. */
  header(imports: readonly (readonly [root: string, name: string])[]): string;
  /** What comes before the name, before the body, and at the end. */
  form(constant: Constant, isProof: boolean): readonly [string, string, string];
}

function identifiers(keywords: string): NameRules {
  const reserved = new Set(keywords.split(/\s+/));
  const spell = (name: string, suffix: string): string => {
    const text =
      unquoted(name)
        .replace(/[^A-Za-z\d_']/g, "_")
        .replace(/^(?![A-Za-z])/, "x") + suffix;
    return reserved.has(text) ? `${text}_` : text;
  };
  return { spell, isExact: (name) => spell(name, "") === name && !name.endsWith("_") };
}

const COQ: Syntax = {
  extension: "v",
  signs: { type: "Type", colon: " : ", arrow: " -> ", product: ["forall ", ", "], abstraction: ["fun ", " => "] },
  names: identifiers(`as at by cofix else end exists exists2 fix for forall fun if IF in let match return then using where with
    Axiom CoFixpoint Definition Eval Fixpoint Hypothesis Inline Parameter Prop SProp Set Theorem Type Variable`),
  qualifier: ".",
  header: (imports) => imports.map(([root, name]) => `From ${root} Require ${name}.\n`).join(""),
  form: ({ definiens, opaque }, isProof) =>
    definiens === NONE
      ? [isProof ? "Axiom " : "Parameter ", "", "."]
      : opaque
        ? ["Theorem ", ".\nProof. exact (", "). Qed."]
        : ["Definition ", "\n  := ", "."],
};

const MATITA: Syntax = {
  extension: "ma",
  signs: { type: "Type[0]", colon: ":", arrow: " → ", product: ["∀", ". "], abstraction: ["λ", ". "] },
  names: identifiers(
    "and as corec def in let match on rec return to using with Prop CProp Type axiom definition theorem lemma include qed",
  ),
  qualifier: "__",
  header: (imports) => ["basics/pts", ...imports.map(([, name]) => name)].map((name) => `include "${name}.ma".\n`).join(""),
  form: ({ definiens }) => (definiens === NONE ? ["axiom ", "", "."] : ["definition ", "\n  ≝ ", "."]),
};

const moduleName = (name: string): string => COQ.names.spell(name, "").slice(0, 100);

function write(theory: Theory, context: ExportContext, syntax: Syntax): Finding[] {
  const signature = new Sttfa(theory, context.find);
  const findings: Finding[] = [];
  const naming = new Naming(theory, context.lookup, syntax.names);
  const own = context.module(theory.uri);
  const identifier = (module: string, name: string, isQualified = module !== theory.uri || syntax.qualifier !== "."): string =>
    (isQualified ? context.module(module).name + syntax.qualifier : "") + naming.identifier({ module, name });
  const out = context.file(`${own.name}.${syntax.extension}`);
  const writer = new CalculusWriter(signature, out, syntax.signs, {
    symbol: ({ module, name }) => identifier(module, name),
    variable(name, suffix) {
      const text = syntax.names.spell(name.replace(/_+/g, "_"), suffix);
      // Spelling may have made further underscores, and in Matita `m__c` is a symbol.
      return syntax.qualifier === "__" ? text.replace(/__+(?=[A-Za-z])/g, "_") : text;
    },
    isTaken: (text) => naming.isTaken(text),
  });
  const included = own.includes.map(context.module);
  out.text(syntax.header(included.map(({ name, package: home = context.packageName }) => [moduleName(home), name])));
  for (const [position, declaration] of theory.declarations.entries()) {
    try {
      if (declaration.kind === "rule") signature.checkRule(declaration);
      if (declaration.kind !== "constant") continue;
      const symbol = theory.terms.symbol(theory.uri, declaration.name);
      if (signature.roleOf(symbol) !== undefined) continue;
      const [start, middle, end] = syntax.form(declaration, signature.declarationOf(symbol).sort === "proof");
      out.text(`\n${start}${identifier(theory.uri, declaration.name)}`);
      writer.write(" : ", declaration.type);
      writer.write(middle, declaration.definiens);
      out.text(`${end}\n`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.push({ declaration: position, severity: "error", message: error.message, wanting: error instanceof Wanting });
    }
  }
  const declarations = theory.declarations.filter(
    (each) => each.kind !== "constant" || signature.roleOf(theory.terms.symbol(theory.uri, each.name)) === undefined,
  );
  writeNames({ ...theory, declarations }, context, (name) => identifier(theory.uri, name, true));
  return findings;
}

export const coq: Exporter = {
  ...coqManifest,
  postulates: { files: /\.(v|ma)$/, declarations: /^(?:Axiom|Parameter|axiom) /gm },
  moduleName,
  write: (theory, context) => write(theory, context, COQ),
  isFlat: true,
  checking: {
    source: ".v",
    product: ".vo",
    command(stem, { package: own, below }) {
      const bindings = [own, ...below].map(({ name, folder }) => `-Q ${folder} ${moduleName(name)}`);
      return `$(command -v coqc >/dev/null && echo coqc || echo rocq compile) -noglob ${bindings.join(" ")} ${stem}.v`;
    },
  },
  finish(packageName, modules, output, links) {
    const bindings = (links?.below ?? []).map((other) => `-Q ${pathTo(other)} ${moduleName(other.name)}`);
    const lines = [`-Q . ${moduleName(packageName)}`, ...bindings, ...modules.map(({ name }) => `${name}.v`)];
    output.file("_CoqProject").text(`${lines.join("\n")}\n`);
  },
};

export const matita: Exporter = {
  ...matitaManifest,
  postulates: coq.postulates,
  moduleName,
  write: (theory, context) => write(theory, context, MATITA),
  isFlat: true,
  finish(packageName, _modules, output, links) {
    const folders = (links?.below ?? []).map(pathTo).join(" ");
    output.file("root").text(`baseuri=cic:/matita/${moduleName(packageName)}\n${folders && `include_paths=${folders}\n`}`);
  },
};
