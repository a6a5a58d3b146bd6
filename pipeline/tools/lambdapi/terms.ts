/**
 * Writes the terms of Lambdapi's export as explicit Lambdapi. This runs on the main thread, whose stack is small, so it keeps a stack
 * of open brackets and does not recurse. The export numbers its variables by a counter of the process; here they are named by depth.
 */
import { SYMBOL_NAMES } from "../../../exporters/lambdapi/names.ts";
import { type ExportedRule, unreadable } from "./export-reader.ts";

export interface Vocabulary {
  /** How the trace writes the symbol that a word of the export names. */
  symbol(word: string): string;
  /** The names that the module declares, which no variable may hide. */
  readonly declared: ReadonlySet<string>;
}

/** A word, or a bracket that has been closed. */
interface Part {
  readonly text: string;
  /** The export's word, if it is a sign or a variable. */
  readonly word?: string;
  /** For `(v : A := t)`, which starts a `let`: the variable. Then `text` is what follows its name. */
  readonly defines?: string;
  /** It mentions a variable of a rule that the export has dropped from the left side, together with a domain. */
  readonly isDangling?: boolean;
}

interface Bracket {
  readonly parts: Part[];
  /** How many binders lead to it from the top of the term, if nothing else does. */
  readonly leading: number | undefined;
  hasArrow?: boolean;
  /** The variable that it binds from its arrow on: the export's word, and our name. */
  bound?: { readonly word: string; readonly name: string };
}

/** The variables of the rule at hand. Each has the number of its arguments once the left side has shown it. */
interface RuleSide {
  readonly arities: Map<string, number | undefined>;
  readonly isLeft: boolean;
}

const SIGNS = new Set([":", ":=", "->", "=>"]);
export const spellName = (name: string): string => SYMBOL_NAMES.spell(name, "");

/** `parameters` are the source's names for the outermost binders. */
export function termText(words: readonly string[], vocabulary: Vocabulary, parameters: readonly string[] = []): string {
  return new TermWriter(vocabulary, parameters, undefined).write(words);
}

export function ruleText({ variables, left, right }: ExportedRule, vocabulary: Vocabulary): string {
  const arities = new Map(variables.map((variable) => [variable, undefined]));
  const pattern = new TermWriter(vocabulary, [], { arities, isLeft: true }).write(left);
  return `${pattern} ↪ ${new TermWriter(vocabulary, [], { arities, isLeft: false }).write(right)}`;
}

class TermWriter {
  private readonly vocabulary: Vocabulary;
  private readonly parameters: readonly string[];
  private readonly rule: RuleSide | undefined;
  /** Our names of the variables in scope, by the export's words; and the same names as a set. */
  private readonly names = new Map<string, string>();
  private readonly inScope = new Set<string>();

  constructor(vocabulary: Vocabulary, parameters: readonly string[], rule: RuleSide | undefined) {
    this.vocabulary = vocabulary;
    this.parameters = parameters;
    this.rule = rule;
  }

  write(words: readonly string[]): string {
    const open: Bracket[] = [{ parts: [], leading: -1, hasArrow: true }];
    for (const [index, word] of words.entries()) {
      const bracket = open.at(-1)!;
      const isBinder = bracket.parts.length === 0 && [":", "=>"].includes(words[index + 1] ?? "");
      if (word === "(") {
        const leading = bracket.hasArrow && bracket.leading !== undefined ? bracket.leading + 1 : undefined;
        open.push({ parts: [], leading });
      } else if (word === ")") {
        if (open.length === 1) throw unreadable("a bracket is closed twice");
        open.pop();
        open.at(-1)!.parts.push(this.close(bracket));
      } else {
        if (word === "->" || word === "=>") this.bind(bracket);
        bracket.parts.push(SIGNS.has(word) || isBinder ? { text: word, word } : this.atom(word));
      }
    }
    if (open.length > 1) throw unreadable("a bracket is never closed");
    const { text } = this.application(open[0]!.parts);
    return open[0]!.parts.length === 1 && text.startsWith("(") ? text.slice(1, -1) : text;
  }

  private atom(word: string): Part {
    if (word === "Type") return { text: "TYPE" };
    if (this.names.has(word)) return { text: spellName(this.names.get(word)!) };
    if (!this.rule?.arities.has(word)) return { text: this.vocabulary.symbol(word) };
    const { arities, isLeft } = this.rule;
    if (isLeft) arities.set(word, 0);
    return {
      text: isLeft && this.names.size > 0 ? `$${word}.[]` : `$${word}`,
      word,
      isDangling: arities.get(word) === undefined,
    };
  }

  /** At the arrow of a bracket: its variable, if it has one, comes into scope. */
  private bind(bracket: Bracket): void {
    const [first] = bracket.parts;
    const word = first?.defines ?? (first?.text === first?.word ? first?.word : undefined);
    bracket.hasArrow = true;
    if (word === undefined) return;
    let name = this.parameters[bracket.leading ?? -1] || `x${this.names.size + 1}`;
    while (this.inScope.has(name) || this.vocabulary.declared.has(name)) name += "'";
    this.names.set(word, name);
    this.inScope.add(name);
    bracket.bound = { word, name };
  }

  private close({ parts, bound, hasArrow }: Bracket): Part {
    const shape = parts.map(({ word }) => (SIGNS.has(word ?? "") ? word : "t")).join(" ");
    const [first, , third, , fifth] = parts;
    const isDangling = parts.some((part) => part.isDangling);
    const bracketed = (text: string): Part => ({ text: `(${text})`, isDangling });
    if (shape === "t : t := t") return { text: `: ${third!.text} ≔ ${fifth!.text}`, defines: first!.text, isDangling };
    if (shape === "t -> t") return bracketed(`${first!.text} → ${third!.text}`);
    if (bound === undefined && !hasArrow) return bracketed(this.application(parts).text);
    if (bound === undefined) throw unreadable("an abstraction has no variable");
    this.names.delete(bound.word);
    this.inScope.delete(bound.name);
    const name = spellName(bound.name);
    if (shape === "t : t -> t") return bracketed(`Π ${name} : ${third!.text}, ${fifth!.text}`);
    if (shape === "t : t => t" && !third!.isDangling) return bracketed(`λ ${name} : ${third!.text}, ${fifth!.text}`);
    if (shape === "t : t => t") return { text: `(λ ${name}, ${fifth!.text})`, isDangling: fifth!.isDangling === true };
    if (shape !== "t => t") throw unreadable(`a term has the form (${shape})`);
    return bracketed(first!.defines === undefined ? `λ ${name}, ${third!.text}` : `let ${name} ${first!.text} in ${third!.text}`);
  }

  /** The export writes `$f.[a] b` and `$f a b` alike. The left side tells how many arguments belong between the brackets. */
  private application(parts: readonly Part[]): Part {
    if (parts.length === 0 || parts.some(({ word }) => SIGNS.has(word ?? ""))) throw unreadable("an application is faulty");
    const texts = parts.map(({ text }) => text);
    const { word } = parts[0]!;
    if (word !== undefined && this.rule?.isLeft) this.rule.arities.set(word, parts.length - 1);
    const arity = word === undefined ? 0 : (this.rule?.arities.get(word) ?? 0);
    if (arity > 0) texts.splice(0, arity + 1, `$${word}.[${texts.slice(1, arity + 1).join("; ")}]`);
    // Unlike `join`, concatenation does not copy, which would be quadratic in the depth of a term.
    return { text: texts.reduce((left, right) => `${left} ${right}`) };
  }
}
