/** The parsers behind `trace lambdapi`: of hand-written sources, of the export, and of the remarks in a trace. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { remarkIn, remarkText } from "../../importers/lambdapi/remarks.ts";
import { commandsOf, parametersOf } from "../../pipeline/tools/lambdapi/commands.ts";
import { readExport } from "../../pipeline/tools/lambdapi/export-reader.ts";
import { FileFault } from "../../pipeline/tools/lambdapi/modules.ts";
import { ruleText, termText } from "../../pipeline/tools/lambdapi/terms.ts";
import { spellPath, stepsOf } from "../../pipeline/tools/lambdapi/tokens.ts";

const soupOf = (words) => fc.array(fc.constantFrom(...words), { maxLength: 30 }).map((chosen) => chosen.join(" "));
const vocabulary = { symbol: (word) => word, declared: new Set(["x1"]) };
const exported = (text) => readExport(`noise.\n{|proofmill command 0|} : Type.\n${text}`)[0];

test("a semicolon in a proof, a comment, a string, a name or brackets ends no command", () => {
  const commands = commandsOf(`/* ; /* ; */ ; */ opaque symbol {|a;b|} x [y _ : T (z : U)] : A ≔ begin assume h; { apply h } end;
    // ;
    private (a : Set) inductive L : TYPE ≔ | nil : let k ≔ a in L | cons : L with M : TYPE ≔;
    rule f (λ x y, $g.[x; y]) ↪ ";" with f _ ↪ z; opaque c; symbol dropped ≔ begin abort;`);
  expect(commands.map(({ keyword, line, declares, rules }) => [keyword, line, declares, rules.length])).toEqual([
    ["symbol", 1, ["a;b"], 0],
    ["inductive", 3, ["L", "M", "nil", "cons", "ind_L", "ind_M"], 2],
    ["rule", 4, [], 2],
    ["opaque", 4, [], 0],
    ["symbol", 4, [], 0],
  ]);
  expect(parametersOf(commands[0])).toEqual(["x", "y", ""]);
});

test("any soup of words is cut into commands whose tokens stand where they say, in order", () => {
  const words = 'symbol opaque private inductive rule with begin end ≔ | ; ( ) [ { " /* */ // \n {| |} a.b $x @ / .'.split(" ");
  fc.assert(
    fc.property(soupOf(words), (text) => {
      let end = 0;
      for (const token of commandsOf(text).flatMap(({ tokens }) => tokens)) {
        expect(token.start).toBeGreaterThanOrEqual(end);
        expect(text.startsWith(token.text, token.start)).toBe(true);
        expect(token.line).toBe(text.slice(0, token.start).split("\n").length);
        end = token.start + token.text.length;
      }
    }),
  );
});

test("a path is read back as it was spelt", () => {
  const step = fc.string({ minLength: 1 }).filter((text) => !text.includes("|"));
  fc.assert(fc.property(fc.array(step, { minLength: 1 }), (steps) => void expect(stepsOf(spellPath(steps))).toEqual(steps)));
});

test("any soup of words as an export gives terms or a fault of its file", () => {
  const words = "( ( ) ) v1 v2 x0 c m.c : := -> => --> [ ] , . def thm Type {| |}".split(" ");
  const written = (text) => {
    const { symbols, rules } = exported(text);
    return [...symbols.map(({ type }) => termText(type ?? [], vocabulary)), ...rules.map((rule) => ruleText(rule, vocabulary))];
  };
  const outcomeOf = (text) => {
    try {
      return written(text).every((term) => term.split("(").length === term.split(")").length || term.includes("{|"));
    } catch (error) {
      return error instanceof FileFault;
    }
  };
  fc.assert(fc.property(fc.constantFrom("c :", "[x0] c", ""), soupOf(words), (start, soup) => outcomeOf(`${start} ${soup} .`)));
});

test("a variable hides neither a symbol nor another variable", () => {
  const [{ body }] = exported("def c : A := (v5 : A => (v6 : A => ((v7 : A := v5) => (x1 v5 v6 v7)))).").symbols;
  expect(termText(body, vocabulary, ["x1", "x1"])).toBe("λ x1' : A, (λ x1'' : A, (let x3 : A ≔ x1' in (x1 x1' x1'' x3)))");
});

test("a rule's variable takes as many arguments in brackets as the left side gives it, and a domain that is lost is left out", () => {
  const [rule] = exported("[x0,x2,x3] f (v1 => (x2 v1)) x3 --> (v2 : (T x0) => (x2 v2 x3)).").rules;
  expect(ruleText(rule, vocabulary)).toBe("f (λ x1', ($x2.[x1'])) $x3 ↪ λ x1', ($x2.[x1'] $x3)");
});

test("a term of depth 100,000 does not overflow the stack", () => {
  const numeral = `${"(s ".repeat(100_000)}z${")".repeat(100_000)}`;
  expect(termText(exported(`c : ${numeral}.`).symbols[0].type, vocabulary)).toBe(numeral.slice(1, -1));
});

test("a remark is one comment, whatever its message", () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), soupOf(["*/", "/*", '"', "\\", "\x7f"])), (message) => {
      const inner = remarkText({ kind: "warning", message }).slice(2, -2);
      expect(inner).not.toMatch(/[*/\n]/);
      expect(remarkIn(inner)).toEqual({ kind: "warning", message });
    }),
  );
});
