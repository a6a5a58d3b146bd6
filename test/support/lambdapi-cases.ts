/**
 * Small Lambdapi packages, each with what must become of it. `@@` stands for the case's own path, so that all of them fit in one
 * package and one run. The module `m` is the one that requires the others.
 */
import { workspace } from "./workspace.ts";

const NUMBERS = `constant symbol N : TYPE; constant symbol zero : N; constant symbol succ : N → N;
constant symbol Is : N → TYPE; constant symbol is : Is zero;\n`;
const PLUS = `${NUMBERS}constant symbol ⊕ : N → N → N;\n`;
/** The type of `x` tells which module's it is. */
const declaresX = (type, modifier = "") => `constant symbol ${type} : TYPE; ${modifier} constant symbol x : ${type};\n`;

/** `lost` has every problem of a `check`, by the declaration's name, or as `module:line`. `invalid`: Lambdapi refuses the case. */
export const REFUSALS = {
  "an infix notation costs each later use of its symbol, and no earlier one": {
    m: `${PLUS}symbol before : N ≔ ⊕ zero zero;
      notation ⊕ infix left 5;
      symbol twice (n : N) : N ≔ n ⊕ n;
      symbol user : N ≔ twice zero;`,
    lost: ["m:5", "twice", "user"],
  },
  "a notation does not apply to @f and (f)": {
    m: `${PLUS}notation ⊕ infix 5;
      symbol a : N ≔ @⊕ zero ((⊕) zero zero);
      symbol b : N ≔ @⊕ zero (zero ⊕ zero);`,
    lost: ["m:4", "b"],
  },
  "a notation for another module's symbol reaches whatever requires the notation, however indirectly": {
    a: NUMBERS,
    b: "require @@.a; notation @@.a.succ postfix 5;",
    c: "require @@.b;",
    d: "require open @@.a; symbol unaffected : N ≔ succ zero;",
    m: "require @@.d; require open @@.a; symbol early : N ≔ succ zero;\nrequire @@.c; symbol late : N ≔ zero succ;",
    lost: ["b:1", "late"],
  },
  "a notation is for one symbol, and not for its name": {
    a: `${PLUS}notation ⊕ infix 5;`,
    m: "require open @@.a; symbol ⊕ : N → N; symbol one : N ≔ ⊕ zero;",
    lost: ["a:4"],
  },
  "opaque is read for a definition that nothing has used": {
    m: `${NUMBERS}symbol secret : N ≔ zero; opaque secret; assertnot ⊢ secret ≡ zero;`,
    lost: [],
  },
  "what opaque has hidden proves nothing": {
    m: `${NUMBERS}symbol secret : N ≔ zero; opaque secret; opaque symbol wrong : Is secret ≔ is;`,
    lost: ["wrong"],
    invalid: true,
  },
  "opaque after a use costs what leads to the symbol, through definitions and rules, in other files too": {
    a: `${NUMBERS}symbol secret : N ≔ zero; symbol alias : N ≔ secret; symbol f : N → N; rule f _ ↪ secret;
      opaque symbol early : Is secret ≔ is;
      opaque secret;`,
    m: `require open @@.a; opaque symbol direct : Is secret ≔ is; opaque symbol defined : Is alias ≔ is;
      opaque symbol rewritten : Is (f zero) ≔ is; opaque symbol apart : Is zero ≔ is;`,
    lost: ["a:5", "direct", "defined", "rewritten"],
    invalid: true,
  },
  "a refused symbol hides an opened one": {
    a: declaresX("A"),
    m: "require open @@.a; symbol x [y : A] : A; symbol user : A ≔ x;",
    lost: ["x", "user"],
    invalid: true,
  },
  "a refused inductive type hides opened names, those that Lambdapi generates too": {
    a: `constant symbol Prop : TYPE; injective symbol P : Prop → TYPE; builtin "Prop" ≔ Prop; builtin "P" ≔ P;
      constant symbol T : TYPE; constant symbol c : T; constant symbol d : T; constant symbol U : TYPE; constant symbol ind_U : T;
      constant symbol Is : T → TYPE;`,
    m: `require open @@.a; (t : T) inductive L : TYPE ≔ c : Is (let e ≔ t in e) → L t | d : L t with U : TYPE ≔;
      symbol usesD (t : T) ≔ @d t; symbol usesPrinciple ≔ ind_U; symbol usesT : T;`,
    lost: ["L", "ind_L", "c", "d", "U", "ind_U", "usesD", "usesPrinciple"],
  },
  "a module that is missing may change any module that does not require it": {
    a: NUMBERS,
    b: "require open @@.a; symbol early : N; require @@.absent;\nsymbol late : N ≔ succ zero; symbol Own : TYPE;",
    m: "require @@.a @@.b; symbol foreign : @@.a.N; symbol safe : @@.b.Own;",
    lost: ["b:1", "late", "foreign"],
    invalid: true,
  },
  "a refused open may hide any name, for those that open its module too": {
    a: "symbol T : TYPE;\nrequire open absent;\nsymbol hidden : T; symbol U : TYPE; symbol safe : U;",
    m: "symbol V : TYPE; require open @@.a; symbol alsoHidden : V; symbol alsoSafe : U;",
    lost: ["a:2", "hidden", "alsoHidden"],
    invalid: true,
  },
  "without an earlier rule of a sequential symbol, a later one would fire too often": {
    m: `${NUMBERS}symbol g [n : N] : N; sequential symbol f : N → N;
      rule f zero ↪ @g zero;
      rule f _ ↪ zero;
      opaque symbol wrong : Is (f zero) ≔ is;`,
    lost: ["g", "m:4", "m:5", "wrong"],
    invalid: true,
  },
  "a lost rule costs the directives whose answers it may change": {
    m: `${NUMBERS}symbol f : N → N;
      rule f zero ↪ (λ [x : N] (y : N), y) [zero] zero;
      assertnot ⊢ f zero ≡ zero;
      assert ⊢ f zero ≡ f zero;`,
    lost: ["m:4", "m:5"],
    invalid: true,
  },
  "what follows a refused switch of η is left out until η is on again": {
    m: `${NUMBERS}flag "eta_equality" on;
      flag "eta_equality" off;
      symbol between : N;
      flag "eta_equality" on; symbol after : N;`,
    lost: ["m:4", "between"],
  },
  "a negated assertion before η is switched on is left out": {
    m: `${NUMBERS}assertnot ⊢ succ ≡ λ x : N, succ x;\nflag "eta_equality" on;`,
    lost: ["m:3"],
  },
  "a missing semicolon does not swallow a notation": {
    m: `${PLUS}symbol broken : N notation ⊕ infix 5;\nsymbol two : N ≔ zero ⊕ zero;`,
    lost: ["broken", "m:4", "two"],
    invalid: true,
  },
};

export const NAMES = {
  "a wildcard under λ _ cannot depend on that variable": {
    m: `${NUMBERS}symbol slope : (N → N) → N; rule slope (λ _, _) ↪ zero;
      opaque symbol flat : Is (slope (λ n : N, zero)) ≔ is;
      opaque symbol wrong : Is (slope (λ n : N, succ n)) ≔ is;`,
    lost: ["wrong"],
    invalid: true,
  },
  "a wildcard may depend on a named variable, even a hidden one": {
    m: `${NUMBERS}symbol f : (N → N → N → N) → N; rule f (λ x _ x, _) ↪ zero;
      assert ⊢ f (λ (a b c : N), a) ≡ zero; assertnot ⊢ f (λ (a b c : N), b) ≡ zero;`,
    lost: [],
  },
  "a domain in a pattern restricts the rule, and is refused": {
    m: `${NUMBERS}symbol f : Π n : N, (Is n → N) → N;
      rule f _ (λ x : Is zero, _) ↪ zero;
      opaque symbol wrong : Is (f (succ zero) (λ x, zero)) ≔ is;`,
    lost: ["m:4", "wrong"],
    invalid: true,
  },
  "a pattern variable has one environment, which is written out under a binder": {
    m: `${NUMBERS}symbol f : (N → N) → N;
      rule f (λ x, $F) ↪ zero;
      rule f (λ x, $F.[] x) ↪ zero;
      rule f (λ x, $F.[x]) ↪ f $F;`,
    lost: ["m:4", "m:5", "m:6"],
    invalid: true,
  },
  "a later open hides the module's own symbol": {
    a: declaresX("A"),
    m: `${declaresX("B")}assert ⊢ x : B; require open @@.a; assert ⊢ x : A; assert ⊢ @@.m.x : B; symbol y : B;`,
    lost: [],
  },
  "a module that is open already is not opened again": {
    a: declaresX("A"),
    b: declaresX("B"),
    m: "require open @@.a @@.b; open @@.a; assert ⊢ x : B;",
    lost: [],
  },
  "what a module has opened is opened with it in the order of the paths": {
    a: declaresX("A"),
    b: declaresX("B"),
    c: "require open @@.b @@.a; assert ⊢ x : A;",
    m: "require open @@.c; assert ⊢ x : B;",
    lost: [],
  },
  "a private open is not passed on": {
    a: declaresX("A"),
    b: declaresX("B"),
    c: "require private open @@.b; assert ⊢ x : B;",
    m: "require open @@.a @@.c; assert ⊢ x : A;",
    lost: [],
  },
  "a private symbol hides nothing outside its module": {
    a: declaresX("A"),
    b: declaresX("B", "private"),
    m: "require open @@.a @@.b; assert ⊢ x : A;",
    lost: [],
  },
  "a protected symbol hides others, and may not be used": {
    a: declaresX("A"),
    b: declaresX("B", "protected"),
    m: "require open @@.a @@.b; symbol user : A ≔ x;",
    lost: ["user"],
    invalid: true,
  },
  "only what is private or opaque may mention a private symbol": {
    m: `${declaresX("A", "private")}symbol shown : A ≔ x; opaque symbol proof : A ≔ x; private symbol own : A; rule own ↪ x;
      symbol public : A; rule public ↪ x;`,
    lost: ["shown", "m:3"],
    invalid: true,
  },
  "no rule rewrites a definition": {
    m: `${NUMBERS}symbol f : N → N ≔ succ;\nrule f zero ↪ zero;`,
    lost: ["m:4"],
    invalid: true,
  },
  "a module may be named if something that is required requires it": {
    a: declaresX("A"),
    b: "require @@.a;",
    m: "require @@.b; symbol y : @@.a.A;",
    lost: [],
  },
  "a module that nothing requires may not be named": {
    a: declaresX("A"),
    m: "symbol y : @@.a.A;",
    lost: ["m:1", "y"],
    invalid: true,
  },
  "an alias of two modules is not used": {
    a: declaresX("A"),
    b: declaresX("B"),
    m: "require @@.a as n; symbol first ≔ n.x; require @@.b as n; symbol second ≔ n.x;",
    lost: ["second"],
  },
  "an escaped name is neither a qualified name nor a numeral": {
    a: declaresX("A"),
    m: `require @@.a as n; symbol B : TYPE; symbol {|n.x|} : B; assert ⊢ {|n.x|} : B; assert ⊢ n.x : n.A;
      symbol {|0|} : B; symbol named ≔ {|0|}; symbol numeral ≔ 0;`,
    lost: ["numeral"],
    invalid: true,
  },
};

/** The files of a package with each of the cases in a folder of its own. */
export function packageOf(cases) {
  const files = { "lambdapi.pkg": "package_name = demo\nroot_path = demo\n" };
  for (const [index, { lost: _lost, invalid: _invalid, ...modules }] of Object.values(cases).entries()) {
    for (const [name, text] of Object.entries(modules)) files[`c${index}/${name}.lp`] = text.replaceAll("@@", `demo.c${index}`);
  }
  return files;
}

/** For each case, in order, what one run of `check` has against it, in the form of `lost`. */
export function lossesIn(cases) {
  const { problems } = workspace(packageOf(cases)).run("check", ".");
  const losses = Object.keys(cases).map(() => []);
  for (const { file, line, declaration, restsOn } of problems) {
    const [, index, module] = /c(\d+)\/(\w+)\.lp$/.exec(file);
    const name = declaration?.split("?").at(-1) ?? "@";
    if (restsOn === undefined) losses[index].push(name.includes("@") ? `${module}:${line}` : name);
  }
  return losses;
}
