/** The types and constants that Pure and HOL take as given, in terms of OpenTheory's standard library. */
import type { Term } from "../../graph/terms.ts";
import type { Library } from "./library.ts";
import { carve } from "./typedefs.ts";

const OF_BASE: Readonly<Record<string, string>> = {
  "Pure.imp|const": "implies",
  "Pure.all|const": "all",
  "Pure.conjunction|const": "and",
  "HOL.implies|const": "implies",
  "HOL.True|const": "true",
  "HOL.False|const": "false",
  "HOL.Not|const": "not",
  "HOL.conj|const": "and",
  "HOL.disj|const": "or",
  "HOL.All|const": "all",
  "HOL.Ex|const": "exists",
  "Nat.Zero_Rep|const": "zero",
  "Nat.Suc_Rep|const": "suc",
};

/** Its image is an abstraction, which is to be reduced where it is applied. */
export function isErased(key: string | undefined): boolean {
  return key === "HOL.Trueprop|const" || key === "Pure.prop|const" || key === "HOL.type_class|const";
}

/** The image of a symbol at the type variables `types`, if it is one of these by more than its name. */
export function primitive(library: Library, symbol: Term, types: readonly Term[]): Term | undefined {
  const { logic, kernel, constants, source } = library;
  const { hol, terms } = kernel;
  const key = library.recognition.wordOf(symbol);
  if (key === undefined) return undefined;
  const { unit, constant } = library.declarationOf(symbol);
  const ownType = (): Term => {
    const { scope, body } = library.readerFor(unit).underTypes(constant.type);
    return library.readerFor(unit).type(body, scope);
  };
  /** A copy of a type, which overloading can tell from it. */
  const copy = (name: string, old: Term, abs: string): ReturnType<typeof carve> =>
    carve(library, unit.uri, [`${name}|type`, `${abs}|const`, `${name}.rep|const`], types, () =>
      hol.binding("x", old, logic.truth),
    );
  const sets = (): ReturnType<typeof carve> =>
    library.declaring(source.symbol(unit.uri, "set|type"), () => copy("set", hol.fun(logic.A, hol.bool), "Collect"));
  if (Object.hasOwn(OF_BASE, key)) return hol.constant(logic.symbol(OF_BASE[key]!), ownType());
  switch (key) {
    case "Pure.fun|type":
      return hol.fun(...types);
    case "Pure.prop|type":
    case "Pure.dummy|type":
    case "Pure.proof|type":
    case "HOL.bool|type":
      return hol.bool;
    case "Nat.ind|type":
      return logic.symbol("natural");
    case "Pure.itself|type":
      return copy("itself", logic.A, "itself.abs").type;
    case "Set.set|type":
      return sets().type;
    case "Set.Collect|const":
      return sets().abs;
    case "Set.member|const": {
      const x = hol.variable("x", logic.A);
      const set = hol.variable("A", sets().type);
      return constants.define(unit.uri, constant.name, logic.lambda([x, set], terms.apply(sets().rep, [set, x])));
    }
    case "Pure.eq|const":
    case "HOL.eq|const":
      return hol.constant(hol.equals, ownType());
    case "HOL.The|const":
    case "Hilbert_Choice.Eps|const":
      return hol.constant(hol.select, ownType());
    case "HOL.Trueprop|const":
    case "Pure.prop|const":
      return logic.lambda([logic.p], logic.p);
    case "HOL.type_class|const":
      return hol.binding("x", hol.first(ownType()), logic.truth);
    case "Pure.type|const":
    case "Pure.dummy_pattern|const":
    case "HOL.undefined|const":
      return constants.define(unit.uri, constant.name, logic.anyOf(ownType()));
    default:
      return undefined;
  }
}
