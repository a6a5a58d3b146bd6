import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { coq, matita } from "../../exporters/calculus/index.ts";
import { dedukti } from "../../exporters/dedukti/index.ts";
import { lambdapi } from "../../exporters/lambdapi/index.ts";
import { omdoc } from "../../exporters/omdoc/index.ts";
import { opentheory } from "../../exporters/opentheory/index.ts";
import { tptp } from "../../exporters/tptp/index.ts";
import { OpenMath } from "../../graph/openmath.ts";
import { NONE, Terms } from "../../graph/terms.ts";
import { opentheory as articles } from "../../importers/opentheory/index.ts";
import { show as showDhol } from "../../logics/dhol/printer.ts";
import { Dhol, THF } from "../../logics/dhol/syntax.ts";
import { Display, unmarked } from "../../logics/display.ts";
import { displayHol } from "../../logics/hol/display.ts";
import { escapeStep, fact, HOL, Hol } from "../../logics/hol/syntax.ts";
import { displayLambdaPi } from "../../logics/lambda-pi/display.ts";
import { MMT } from "../../logics/mmt/manifest.ts";
import { lf } from "../../translators/lf/index.ts";
import { modules } from "../../translators/modules/index.ts";
import { buildBody, clashingCase, lambdaPiTheory, nameless, statementsOf } from "../support/clashing-names.ts";
import { constant, document, NS, printed, readOmdoc, theory as theoryElement, translated } from "../support/omdoc.ts";
import { STTFA } from "../support/sttfa.ts";
import { errorsOf, exported, library, readDedukti, readLambdapi, sourceOf } from "../support/theories.ts";
import { readTptp } from "../support/tptp.ts";

const URI = "lib://test?m";
/** Variables that Lambdapi would take for wildcards in a rule. */
const UNDERSCORES = { names: ["c"], outer: ["{|_|}", "_", "x"], body: { pair: [{ variable: 2 }, { variable: 1 }] } };
const forAllCases = (check) => fc.assert(fc.property(clashingCase, check), { seed: 16, numRuns: 150, examples: [[UNDERSCORES]] });

function written(exporter, theory) {
  const { findings, text } = exported(exporter, { last: theory, lookup: () => theory }, { sharing: false });
  expect(findings).toEqual([]);
  return text;
}

function faultless({ theory, findings }) {
  expect(findings).toEqual([]);
  return theory;
}

const readModule = (text) => faultless(readOmdoc(text).find(({ theory }) => theory.meta === MMT));

describe("printing and reading again gives the same statements, whatever the names", () => {
  const readLf = (text) => translated(lf, translated(modules, new Map([[URI, readModule(text)]]))).get(URI);

  test.each([
    ["Dedukti", dedukti, (text) => faultless(readDedukti(text))],
    ["Lambdapi", lambdapi, (text) => faultless(readLambdapi(text))],
    ["OMDoc, from λΠ", omdoc, readLf],
  ])("%s", (_, exporter, read) => {
    forAllCases((given) => {
      const source = lambdaPiTheory(given);
      expect(statementsOf(read(written(exporter, source)))).toEqual(statementsOf(source));
    });
  });

  test("OMDoc, from OpenMath with free variables", () => {
    forAllCases(({ outer, body }) => {
      const terms = new Terms();
      const objects = new OpenMath(terms);
      // In OpenMath a name is kept with its escapes.
      const escaped = (name) => name.replace("\t", "%09");
      const bind = (names, inner) => {
        const variables = names.map((name) => ({ name: escaped(name), type: NONE, definiens: NONE, markup: "" }));
        return objects.build({ kind: "binding", binder: terms.symbol(`${NS}?T`, "bind"), variables, bodies: [inner] });
      };
      const forms = {
        constant: (name) => objects.build({ kind: "free", name: escaped(name) }),
        pair: (...operands) => objects.build({ kind: "application", head: terms.symbol(`${NS}?T`, "pair"), operands }),
        binder: (name, inner) => bind([name], inner),
      };
      const term = bind(outer, buildBody(terms, forms, body, outer.length));
      const read = readModule(document(theoryElement("T", "<parameters/>", constant("c", printed(terms, term)))));
      const byName = ({ name }) => name;
      expect(nameless(read.terms, read.declarations.at(-1).type, byName)).toBe(nameless(terms, term, byName));
    });
  });

  test("OpenTheory", () => {
    forAllCases(({ names, outer, body }) => {
      const terms = new Terms();
      const hol = new Hol(terms);
      const { bool } = hol;
      const predicate = hol.fun(bool, bool);
      const isConstant = (name) => names.indexOf(name) % 3 === 2;
      const forms = {
        constant: (name) => (isConstant(name) ? hol.constant(terms.symbol(URI, name), bool) : hol.variable(name, bool)),
        pair: (left, right) => hol.equation(bool, left, right),
        binder: (name, inner) => terms.application(hol.variable(name, hol.fun(predicate, bool)), hol.binding(name, bool, inner)),
      };
      const term = outer.reduceRight((inner, name) => forms.binder(name, inner), buildBody(terms, forms, body, outer.length));
      const type = hol.statement({ hypotheses: [], conclusion: hol.equation(bool, term, term) });
      const declarations = [
        ...names.filter(isConstant).map((name) => ({
          kind: "constant",
          name,
          type: bool,
          definiens: NONE,
          opaque: false,
          attributes: fact(terms, "spelling", escapeStep(name)),
        })),
        {
          kind: "constant",
          name: "same",
          type,
          definiens: terms.application(hol.rules.refl, term),
          opaque: true,
          attributes: [],
        },
      ];
      const text = written(opentheory, { uri: URI, meta: HOL, terms, declarations });
      const read = faultless(articles.read(sourceOf(text), "m")[0]);
      const byName = ({ name }) => name;
      expect(nameless(read.terms, read.declarations.at(-1).type, byName)).toBe(nameless(terms, type, byName));
    });
  });

  test("TPTP", () => {
    forAllCases(({ names, outer, body }) => {
      const terms = new Terms();
      const dhol = new Dhol(terms);
      const forms = {
        constant: (name) => terms.symbol(URI, name),
        pair: (left, right) => dhol.form("=>", left, right),
        binder: (name, inner) => dhol.bind("!", name, dhol.bool, inner),
      };
      const term = outer.reduceRight((inner, name) => dhol.bind("?", name, dhol.bool, inner), buildBody(terms, forms, body, 3));
      const declarations = [
        ...names.map((name) => dhol.symbolDeclaration(name, dhol.bool)),
        dhol.formulaDeclaration("claim", "axiom", term),
      ];
      const source = { uri: URI, meta: THF, terms, declarations };
      expect(statementsOf(faultless(readTptp(written(tptp, source))))).toEqual(statementsOf(source));
    });
  });
});

test("OpenMath keeps a name that hides a variable which its scope does not need", () => {
  const objects = new OpenMath(new Terms());
  const { terms } = objects;
  const variables = ["x", "x"].map((name) => ({ name, type: NONE, definiens: NONE, markup: "" }));
  const namesWithBody = (index) => {
    const term = objects.build({ kind: "binding", binder: terms.symbol(URI, "b"), variables, bodies: [terms.variable(index)] });
    return [...printed(terms, term).matchAll(/OMV name="(\w+)"/g)].map(([, name]) => name);
  };
  expect(namesWithBody(0)).toEqual(["x", "x", "x"]);
  expect(namesWithBody(1)).toEqual(["x", "x_1", "x"]);
});

describe("a bound variable captures nothing in what is only shown or written", () => {
  function displayed(displayer, theory) {
    const display = new Display();
    const show = displayer(theory, () => undefined, display);
    return unmarked(display.within(100, () => show(theory.declarations.at(-1))[0]).text);
  }

  test.each([
    ["c : x : A -> R x m.x.", "Π x0 : A, R x0 x"],
    ["c : x : A -> x0 : A -> R (f x m.x) (f x0 m.x0).", "Π x1 x00 : A, R (f x1 x) (f x00 x0)"],
    ["c : R x x -> x : A -> R x x.", "R x x -> Π x : A, R x x"],
    ["c : {|Π|} : A -> R {|Π|} x.", "Π Π0 : A, R Π0 x"],
  ])("%s is shown as %s", (text, expected) => {
    const { last } = library({ m: `A : Type. x : A. x0 : A. f : A -> A -> A. R : A -> A -> Type. ${text}` });
    expect(displayed(displayLambdaPi, last)).toBe(expected);
  });

  test("a free variable of HOL", () => {
    const terms = new Terms();
    const hol = new Hol(terms);
    const conclusion = hol.binding("p", hol.bool, hol.equation(hol.bool, terms.variable(0), hol.variable("p", hol.bool)));
    const type = hol.statement({ hypotheses: [], conclusion });
    const declarations = [{ kind: "constant", name: "c", type, definiens: NONE, opaque: false, attributes: [] }];
    expect(displayed(displayHol, { uri: URI, meta: HOL, terms, declarations })).toBe("⊢ λp0. p0 ⇔ p");
  });

  test("a constant in a message of the λΠ kernel, in all its lines alike", () => {
    const [message] = errorsOf("A : Type. x : A. P : A -> Type. p : y : A -> P y. def c : A -> P x := x : A => p x.");
    expect(message).toBe("a term has the wrong type\n  term:     p x_1\n  expected: P x\n  found:    P x_1");
  });

  test("a constant in a message about TPTP", () => {
    const dhol = new Dhol(new Terms());
    const { terms } = dhol;
    const formula = dhol.bind("!", "X", dhol.bool, dhol.form("=>", terms.variable(0), terms.symbol(URI, "X")));
    expect(showDhol(dhol, formula)).toBe("! [X_1: $o] : (X_1 => X)");
  });

  test.each([
    ["Matita", matita, "{|m..c|}", "∀m_c:Prop. m_c → m__c"],
    ["Coq", coq, "c", "forall c_1 : Prop, c_1 -> c"],
    ["Coq", coq, "Eval", "forall Eval_ : Prop, Eval_ -> c"],
  ])("a constant or a keyword of %s", (_, exporter, name, expected) => {
    const m = `c : logic.term (logic.p logic.prop).
      all : logic.proof (logic.forall logic.prop (${name} : logic.term (logic.p logic.prop) => logic.impl ${name} m.c)).`;
    expect(exported(exporter, library({ logic: STTFA["logic.dk"], m })).text).toContain(expected);
  });
});
