/**
 * Makes the trace of one module: explicit Lambdapi, with each declaration on the line that it has in the source. Terms come from the
 * export, and modifiers from the source. A declaration that is in only one of the two costs the whole file, so none is lost unnoticed.
 */
import { type Remark, remarkText } from "../../../importers/lambdapi/remarks.ts";
import { type Command, etaSettings, isAborted, modulesNamedBy, nameOf, namesStringType, parametersOf } from "./commands.ts";
import { ETA_ON, SUFFIX, TWIN } from "./copies.ts";
import { type Exported, type ExportedSymbol, partsOf, unreadable } from "./export-reader.ts";
import { closureOf, FileFault, homeOfStrings, type SourceModule } from "./modules.ts";
import { ruleText, spellName, termText, type Vocabulary } from "./terms.ts";
import { spellPath, stepsOf, type Token } from "./tokens.ts";

export interface Trace {
  readonly text: string;
  /** Lambdapi calls the axiom for an admitted goal `_ax0`, `_ax1` and so on. This has the trace's name for each. */
  readonly admitted: Readonly<Record<string, string>>;
  /** What the trace cannot say as the source does. Its text has them too, for the report of a conversion. */
  readonly warnings: readonly { readonly line: number; readonly message: string }[];
}

export interface Elaborated {
  readonly exported: readonly Exported[];
  /** Lambdapi accepts the file only with the flag for η that a file which it requires has left on. */
  readonly inheritsEta: boolean;
}

const GENERATED_AXIOM = /^_ax\d+$/;
/** The module of string literals, as the export spells it. */
const GHOST = "_ghost";

const withoutSuffix = (name: string): string => (name.endsWith(SUFFIX) ? name.slice(0, -SUFFIX.length) : name);
/** A literal is a constant whose name is the literal, with its quotes. */
const literalName = (literal: string): string => JSON.stringify(literal.slice(1, -1)).replaceAll("|", "\\u007c");

export class TraceWriter implements Vocabulary {
  readonly declared: Set<string>;
  private readonly module: SourceModule;
  private readonly elaborated: Elaborated;
  private readonly traceOf: (module: SourceModule) => Trace;
  /** The modules that it may mention, as the export spells them. */
  private readonly modules: Map<string, SourceModule>;
  private readonly admitted: Record<string, string> = {};
  private readonly warnings: Trace["warnings"][number][] = [];
  /** The definitions that a later `opaque c;` makes opaque before anything has mentioned them. */
  private readonly opaqueAtOnce = new Set<string>();
  private text = remarkText({ kind: "header", message: "written by proofmill trace lambdapi" });
  private line = 1;

  /** `traceOf` gives the traces of the modules that `module` requires. */
  constructor(module: SourceModule, elaborated: Elaborated, traceOf: (module: SourceModule) => Trace) {
    this.module = module;
    this.elaborated = elaborated;
    this.traceOf = traceOf;
    this.declared = new Set(module.commands.flatMap(({ declares }) => declares));
    this.modules = new Map(closureOf(module).map((other) => [other.workingPath.join("_"), other]));
  }

  write(): Trace {
    const { commands } = this.module;
    const { exported, inheritsEta } = this.elaborated;
    if (exported.length !== commands.length) throw unreadable(`it has ${exported.length} of its ${commands.length} commands`);
    if (inheritsEta || etaSettings(commands).some(({ isOn }) => isOn)) this.put(1, ETA_ON);
    if (inheritsEta)
      this.remark(1, "warning", "it needs η without setting the flag, and gets the flag of a file that it requires");
    this.findOpaqueDefinitions();
    for (const [index, command] of commands.entries()) {
      try {
        this.command(command, exported[index]!);
      } catch (error) {
        throw error instanceof FileFault ? new FileFault(error.message, command.line) : error;
      }
    }
    return { text: `${this.text}\n`, admitted: this.admitted, warnings: this.warnings };
  }

  symbol(word: string): string {
    const { module: spelt, name } = partsOf(word);
    const home = spelt === undefined ? this.module : spelt === GHOST ? homeOfStrings(this.module) : this.modules.get(spelt);
    if (home === undefined) throw unreadable(`it mentions ${word}, which is of no module that the file requires`);
    const admitted = home === this.module ? this.admitted : GENERATED_AXIOM.test(name) ? this.traceOf(home).admitted : {};
    const own = spelt === GHOST ? literalName(name) : Object.hasOwn(admitted, name) ? admitted[name]! : withoutSuffix(name);
    return home === this.module ? spellName(own) : `${spellPath(home.tracePath)}.${spellName(own)}`;
  }

  private command(command: Command, { symbols, rules }: Exported): void {
    const { keyword, line, declares } = command;
    const byName = new Map(symbols.map((symbol) => [withoutSuffix(symbol.name), symbol]));
    const twin = symbols.find(({ name }) => name.startsWith(TWIN));
    const axioms = symbols.filter((symbol) => symbol !== twin && !declares.includes(withoutSuffix(symbol.name)));
    const lost = declares.find((name) => !byName.has(name));
    const unknown = axioms.find(({ name }) => !GENERATED_AXIOM.test(name));
    if (lost !== undefined) throw unreadable(`it lacks ${lost}`);
    if (unknown !== undefined) throw unreadable(`it has a symbol ${unknown.name} that the source does not declare`);
    if (rules.length !== command.rules.length) throw unreadable(`it has ${rules.length} of the ${command.rules.length} rules`);

    if (keyword === "require") for (const token of modulesNamedBy(command)) this.require(token);
    const isWholeAdmitted = this.isWholeAdmitted(command, byName.get(declares[0] ?? ""), axioms);
    for (const axiom of isWholeAdmitted ? [] : axioms) this.axiom(command, axiom);
    for (const name of declares) this.declare(command, { ...byName.get(name)!, name }, twin, isWholeAdmitted);
    if (namesStringType(command)) this.declareStrings(line, twin);
    for (const [index, rule] of rules.entries()) {
      const source = command.rules[index]!;
      const ruleLine = keyword === "rule" ? source[0]!.line : line;
      if (hasDomainInPattern(source))
        this.remark(
          ruleLine,
          "refusal",
          "its left side matches on the type of a bound variable, which Lambdapi's export leaves out",
        );
      const opening = index === 0 ? "rule" : "with";
      this.put(ruleLine, `${opening} ${ruleText(rule, this)}${index === rules.length - 1 ? ";" : ""}`);
    }
    this.remarkOnLoss(command);
  }

  private require({ text, line }: Token): void {
    const name = spellPath(stepsOf(text));
    const required = [...this.module.requires.keys()].find((other) => other.name === name)!;
    this.put(line, `require ${spellPath(required.tracePath)};`);
  }

  /** An opaque theorem whose proof is nothing but one admitted goal is itself the assumption. */
  private isWholeAdmitted(command: Command, symbol: ExportedSymbol | undefined, axioms: readonly ExportedSymbol[]): boolean {
    return command.modifiers.includes("opaque") && axioms.length === 1 && symbol?.body?.join(" ") === axioms[0]!.name;
  }

  private axiom({ operands, line }: Command, { name, type }: ExportedSymbol): void {
    const stem = `${nameOf(operands[0]!)}_admitted`;
    let own = stem;
    for (let count = 2; this.declared.has(own); count++) own = `${stem}_${count}`;
    this.declared.add(own);
    this.admitted[name] = own;
    this.put(line, `opaque symbol ${spellName(own)} : ${termText(type ?? [], this)} ≔ begin admitted;`);
  }

  private declare(command: Command, symbol: ExportedSymbol, twin: ExportedSymbol | undefined, isAdmitted: boolean): void {
    const { name, body } = symbol;
    const parameters = parametersOf(command);
    const isDefinition = command.modifiers.includes("opaque");
    if (isDefinition && body === undefined) throw unreadable(`it lacks the proof of ${name}`);
    const type = termText(symbol.type ?? twin?.type ?? [], this, parameters);
    const definiens = body === undefined ? "" : ` ≔ ${isAdmitted ? "begin admitted" : termText(body, this, parameters)}`;
    this.put(command.line, [...this.modifiersOf(command, name), `symbol ${spellName(name)} : ${type}${definiens};`].join(" "));
  }

  /**
   * A `private` symbol becomes `protected`, as it does in all our output: Lambdapi may have inferred one as an argument in a public
   * term, where nobody may write it.
   */
  private modifiersOf({ keyword, modifiers, declares, rules }: Command, name: string): Set<string> {
    const all = new Set(modifiers.map((modifier) => (modifier === "private" ? "protected" : modifier)));
    const typeCount = (declares.length - rules.length) / 2;
    if (keyword === "inductive" && declares.indexOf(name) < declares.length - typeCount) all.add("constant");
    if (this.opaqueAtOnce.has(name)) all.add("opaque");
    return all;
  }

  private declareStrings(line: number, twin: ExportedSymbol | undefined): void {
    const type = termText(twin?.body ?? [], this);
    for (const literal of [...this.module.strings].sort())
      this.put(line, `constant symbol ${spellName(literalName(literal))} : ${type};`);
  }

  private findOpaqueDefinitions(): void {
    const { commands } = this.module;
    if (!commands.some(({ keyword }) => keyword === "opaque")) return;
    const unused = new Set<string>();
    for (const [index, command] of commands.entries()) {
      const { symbols, rules } = this.elaborated.exported[index]!;
      const terms = [...symbols.flatMap(({ type, body }) => [type, body]), ...rules.flatMap(({ left, right }) => [left, right])];
      for (const word of terms.flat()) unused.delete(withoutSuffix(word?.replace(/^\{\|(.*)\|\}$/s, "$1") ?? ""));
      for (const { name, body } of symbols) if (body !== undefined) unused.add(withoutSuffix(name));
      // After an `open`, the name may be that of another module's symbol.
      if (command.tokens.some(({ text }) => text === "open")) unused.clear();
      const subject = command.keyword === "opaque" ? stepsOf(command.operands[0]!.text).join(".") : "";
      if (unused.has(subject)) this.opaqueAtOnce.add(subject);
    }
  }

  private remarkOnLoss(command: Command): void {
    const { keyword, line, operands } = command;
    const subject = operands[0]?.text ?? "";
    if (keyword === "coerce_rule")
      this.remark(
        line,
        "warning",
        "a coercion rule is not carried over; the coercions that Lambdapi has inserted are written out",
      );
    if (keyword === "unif_rule")
      this.remark(line, "doubt", "a unification rule is not carried over; our kernel checks that what follows holds without it");
    if (keyword === "opaque" && !this.opaqueAtOnce.has(stepsOf(subject).join(".")))
      this.remark(line, "doubt", `"opaque ${subject};" is not carried over, so ${subject} stays as it was declared`);
    if (keyword === "symbol" && isAborted(command))
      this.remark(line, "warning", `the proof of ${subject} is aborted, so it is not declared`);
    const isEtaEverOn = etaSettings([command]).some(({ isOn }) => !isOn) && this.text.includes(ETA_ON);
    if (isEtaEverOn) this.remark(line, "warning", "η is switched off here, and holds for the whole module all the same");
  }

  private remark(line: number, kind: Remark["kind"], message: string): void {
    this.warnings.push({ line, message });
    this.put(line, remarkText({ kind, message }));
  }

  private put(line: number, text: string): void {
    this.text += (line > this.line ? "\n".repeat(line - this.line) : " ") + text;
    this.line = Math.max(line, this.line);
  }
}

/** In a left side, a colon can only give the type of a bound variable. */
function hasDomainInPattern(rule: readonly Token[]): boolean {
  const arrow = rule.findIndex(({ text }) => text === "↪");
  return rule.some(({ text }, index) => index < arrow && text === ":" && rule[index + 1]!.text !== "_");
}
