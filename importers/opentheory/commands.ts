/** The commands of an article that make objects. */
import { InputError } from "../../graph/problem.ts";
import type { Term } from "../../graph/terms.ts";
import type { Kernel, Theorem } from "../../logics/hol/kernel.ts";
import { type Pairs, type Sequent, stepsOfSpelling } from "../../logics/hol/syntax.ts";
import type { Declarations } from "./declarations.ts";

/** An external symbol has its name, and a defined one its symbol. */
type Named = string | Term;
interface Objects {
  readonly type: Term;
  readonly variable: Term;
  readonly term: Term;
  readonly theorem: Theorem;
  readonly operator: Named;
  readonly constant: Named;
  readonly list: readonly [head: Value, tail: Value] | null;
}
/** A number, a name, an object, or the fault of the command that should have made one. */
export type Value =
  | number
  | string
  | InputError
  | { [Kind in keyof Objects]: { readonly kind: Kind; readonly value: Objects[Kind] } }[keyof Objects];

export interface Machine {
  readonly declarations: Declarations;
  readonly kernel: Kernel;
  version: 5 | 6;
  nextName: string | undefined;
  warn(message: string): void;
  /** Says that a theorem answers for a fault. */
  blame(fault: InputError): void;
}

export interface Command {
  readonly takes: number;
  readonly gives: number;
  run(machine: Machine, operands: readonly Value[]): Value[];
}

const make = <Kind extends keyof Objects>(kind: Kind, value: Objects[Kind]): Value => ({ kind, value }) as Value;
const NIL = make("list", null);

function as<Kind extends keyof Objects>(kind: Kind, value: Value | undefined): Objects[Kind] {
  if (value instanceof InputError) throw value;
  if (typeof value !== "object" || value.kind !== kind) throw new InputError(`a ${kind} is needed`);
  return value.value as Objects[Kind];
}

function name(value: Value | undefined): string {
  if (typeof value !== "string") throw value instanceof InputError ? value : new InputError("a name is needed");
  return value;
}

function variableName(value: Value | undefined): string {
  const [only, other] = stepsOfSpelling(name(value));
  if (other !== undefined) throw new InputError("the name of a variable has a namespace");
  return only!;
}

function items(value: Value | undefined, count?: number): Value[] {
  const found: Value[] = [];
  for (let cell = as("list", value); cell !== null; cell = as("list", cell[1])) found.push(cell[0]);
  if (count !== undefined && found.length !== count) throw new InputError(`a list of ${count} is needed`);
  return found;
}

const sequent = (hypotheses: Value | undefined, conclusion: Value | undefined): Sequent => ({
  hypotheses: items(hypotheses).map((each) => as("term", each)),
  conclusion: as("term", conclusion),
});

function substitution({ hol }: Kernel, value: Value | undefined): Pairs {
  const [types, variables] = items(value, 2).map((list) => items(list).map((pair) => items(pair, 2)));
  return [
    ...types!.map(([variable, type]) => [hol.typeVariable(variableName(variable)), as("type", type)] as const),
    ...variables!.map(([variable, term]) => [as("variable", variable), as("term", term)] as const),
  ];
}

function defineConstList({ kernel, declarations }: Machine, [list, given]: readonly Value[]): Value[] {
  const { hol, terms } = kernel;
  const theorem = as("theorem", given);
  const wanted = items(list)
    .map((pair) => items(pair, 2))
    .map(([spelling, variable]) => [name(spelling), as("variable", variable)] as const);
  const values = new Map(
    theorem.hypotheses.flatMap((each) =>
      hol.isBinary(each, hol.equals) ? [[hol.first(each), terms.argument(each)] as const] : [],
    ),
  );
  const variables = new Set(wanted.map(([, variable]) => variable));
  if (
    [variables.size, values.size, theorem.hypotheses.length].some((size) => size !== wanted.length) ||
    wanted.some(([, variable]) => !values.has(variable))
  )
    throw new InputError("the variables do not match the hypotheses one to one");
  if (kernel.variables.of(theorem.conclusion).variables.some((variable) => !variables.has(variable)))
    throw new InputError("the conclusion has a further free variable");
  const symbols = wanted.map(([spelling, variable]) =>
    declarations.development.define(declarations.symbolNamed(spelling), values.get(variable)!),
  );
  const pairs = wanted.map(([, variable], at) => [variable, hol.constant(symbols[at]!, terms.argument(variable))] as const);
  const result = symbols.reduce((open, symbol) => kernel.proveHyp(kernel.definition(symbol), open), kernel.subst(pairs, theorem));
  return [symbols.reduceRight((tail, symbol) => make("list", [make("constant", symbol), tail]), NIL), make("theorem", result)];
}

function defineTypeOp(
  { kernel, declarations, version }: Machine,
  [operator, abs, rep, parameters, theorem]: readonly Value[],
): Value[] {
  const { hol, terms } = kernel;
  const [own, up, down] = [operator, abs, rep].map((each) => declarations.symbolNamed(name(each)));
  const variables = items(parameters).map((each) => hol.typeVariable(variableName(each)));
  const made = declarations.development.defineType(
    own!,
    variables,
    declarations.witness(own!.name, as("theorem", theorem)),
    up!,
    down!,
  );
  let theorems: Theorem[] = kernel.typeDefinition(made.abs, made.rep);
  // Version 5 has ⊢ abs (rep a) = a and ⊢ P r = (rep (abs r) = r).
  if (version === 5) {
    theorems = theorems.map((equation, index) => {
      const [left, right] = [hol.first(equation.conclusion), terms.argument(equation.conclusion)];
      const variable = hol.variable(index === 0 ? "a" : "r", terms.domain(left));
      const opened = (side: Term): Theorem => kernel.betaConv(terms.application(side, variable));
      const applied = kernel.trans(
        kernel.sym(opened(left)),
        kernel.trans(kernel.appThm(equation, kernel.refl(variable)), opened(right)),
      );
      return index === 0 ? applied : kernel.sym(applied);
    });
  }
  return [
    make("operator", made.type),
    make("constant", made.abs),
    make("constant", made.rep),
    ...theorems.map((each) => make("theorem", each)),
  ];
}

function thm(machine: Machine, [theorem, hypotheses, conclusion]: readonly Value[]): Value[] {
  // The name is used up even if this command fails, so that it cannot pass to the next theorem.
  const { nextName } = machine;
  machine.nextName = undefined;
  const proved = theorem instanceof InputError ? theorem : as("theorem", theorem);
  if (!machine.declarations.export(nextName, sequent(hypotheses, conclusion), proved))
    machine.warn("a theorem is exported twice");
  if (proved instanceof InputError) machine.blame(proved);
  return [];
}

const one = <Kind extends keyof Objects>(
  takes: number,
  kind: Kind,
  run: (machine: Machine, operands: readonly Value[]) => Objects[Kind],
): Command => ({
  takes,
  gives: 1,
  run: (machine, operands) => [make(kind, run(machine, operands))],
});
const typed = (takes: number, run: (machine: Machine, operands: readonly Value[]) => Term): Command =>
  one(takes, "term", (machine, operands) => {
    const term = run(machine, operands);
    machine.kernel.typing.typeOf(term);
    return term;
  });

export const VERSION_6: ReadonlySet<string> = new Set(["hdTl", "pragma", "sym", "trans", "proveHyp", "defineConstList"]);

export const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ["nil", { takes: 0, gives: 1, run: () => [NIL] }],
  [
    "cons",
    one(2, "list", (_, [head, tail]) => {
      as("list", tail);
      return [head!, tail!];
    }),
  ],
  ["hdTl", { takes: 1, gives: 2, run: (_, [list]) => [...(as("list", list) ?? items(list, 1))] }],
  ["pragma", { takes: 1, gives: 0, run: () => [] }],
  ["typeOp", one(1, "operator", (_, [spelling]) => name(spelling))],
  ["const", one(1, "constant", (_, [spelling]) => name(spelling))],
  ["varType", one(1, "type", ({ kernel }, [variable]) => kernel.hol.typeVariable(variableName(variable)))],
  [
    "opType",
    one(2, "type", ({ kernel, declarations }, [given, list]) => {
      const [operator, operands] = [as("operator", given), items(list).map((each) => as("type", each))];
      const type = kernel.terms.apply(
        typeof operator === "string" ? declarations.externalType(operator, operands.length) : operator,
        operands,
      );
      kernel.typing.checkType(type);
      return type;
    }),
  ],
  ["var", one(2, "variable", ({ kernel }, [variable, type]) => kernel.hol.variable(variableName(variable), as("type", type)))],
  ["varTerm", one(1, "term", (_, [variable]) => as("variable", variable))],
  [
    "constTerm",
    typed(2, ({ kernel, declarations }, [given, its]) => {
      const [constant, type] = [as("constant", given), as("type", its)];
      return kernel.hol.constant(typeof constant === "string" ? declarations.externalConstant(constant, type) : constant, type);
    }),
  ],
  [
    "appTerm",
    typed(2, ({ kernel }, [operator, argument]) => kernel.terms.application(as("term", operator), as("term", argument))),
  ],
  [
    "absTerm",
    one(2, "term", ({ kernel }, [variable, body]) => kernel.typing.abstraction(as("variable", variable), as("term", body))),
  ],
  ...(["refl", "assume", "betaConv"] as const).map(
    (rule) => [rule, one(1, "theorem", ({ kernel }, [term]) => kernel[rule](as("term", term)))] as const,
  ),
  ...(["appThm", "eqMp", "deductAntisym", "trans", "proveHyp"] as const).map(
    (rule) =>
      [
        rule,
        one(2, "theorem", ({ kernel }, [first, second]) => kernel[rule](as("theorem", first), as("theorem", second))),
      ] as const,
  ),
  ["sym", one(1, "theorem", ({ kernel }, [theorem]) => kernel.sym(as("theorem", theorem)))],
  [
    "absThm",
    one(2, "theorem", ({ kernel }, [variable, theorem]) => kernel.absThm(as("variable", variable), as("theorem", theorem))),
  ],
  [
    "subst",
    one(2, "theorem", ({ kernel }, [pairs, theorem]) => kernel.subst(substitution(kernel, pairs), as("theorem", theorem))),
  ],
  [
    "axiom",
    one(2, "theorem", ({ declarations }, [hypotheses, conclusion]) => declarations.assume(sequent(hypotheses, conclusion))),
  ],
  [
    "defineConst",
    {
      takes: 2,
      gives: 2,
      run({ kernel, declarations }, [spelling, term]) {
        const symbol = declarations.development.define(declarations.symbolNamed(name(spelling)), as("term", term));
        return [make("constant", symbol), make("theorem", kernel.definition(symbol))];
      },
    },
  ],
  ["defineConstList", { takes: 2, gives: 2, run: defineConstList }],
  ["defineTypeOp", { takes: 5, gives: 5, run: defineTypeOp }],
  ["thm", { takes: 3, gives: 0, run: thm }],
]);
