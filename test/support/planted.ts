/**
 * Libraries in λΠ, LF and Coq in which each theorem cites given earlier ones, and chosen theorems are assumed. They take and give
 * what those of planted-hol.ts do. The theorems lie in a chain of modules, three in each.
 */
import { apply, arrow, constant, document, include, lambda, sym, TYPE, theory, variable } from "./omdoc.ts";

const moduleOf = (index) => `m${Math.floor(index / 3)}`;
const nameOf = (index) => `${moduleOf(index)}?t${index}`;
const modulesOf = (steps) => [...new Set([...steps.keys()].map(moduleOf))];
const indicesIn = (steps, module) => [...steps.keys()].filter((index) => moduleOf(index) === module);
const before = (steps, module) => modulesOf(steps).slice(0, modulesOf(steps).indexOf(module));

function planted(steps, files) {
  const theorems = [...steps.keys()].map(nameOf);
  return { files, input: ".", theorems, assumptions: steps.map((step, index) => step.planted && theorems[index]) };
}

export const LAMBDA_PI_PLANTS = { axiom: "axiom", wrongProof: "unproved" };

/** Each theorem says that p implies p, and its proof composes those that it cites. */
function lambdaPi(steps, { extension, logic, requires, qualified, axiom, theorem }) {
  const files = { [`logic${extension}`]: logic };
  for (const module of modulesOf(steps)) {
    const lines = indicesIn(steps, module).map((index) => {
      const { cites, planted } = steps[index];
      const cited = (other) => (moduleOf(other) === module ? `t${other}` : qualified(moduleOf(other), `t${other}`));
      const proof = cites.reduce(
        (inner, other) => `${cited(other)} (${inner})`,
        planted === "wrongProof" ? qualified("logic", "p") : "h",
      );
      const claim = `${qualified("logic", "Prf")} ${qualified("logic", "p")}`;
      return planted === "axiom" ? axiom(`t${index}`, claim) : theorem(`t${index}`, claim, proof);
    });
    files[module + extension] = [...["logic", ...before(steps, module)].map(requires), ...lines].join("\n");
  }
  return files;
}

export function plantedDedukti(steps) {
  const files = lambdaPi(steps, {
    extension: ".dk",
    logic: "Prop : Type. Prf : Prop -> Type. p : Prop.",
    requires: (module) => `#REQUIRE ${module}.`,
    qualified: (module, name) => `${module}.${name}`,
    axiom: (name, claim) => `${name} : ${claim} -> ${claim}.`,
    theorem: (name, claim, proof) => `thm ${name} : ${claim} -> ${claim} := h : ${claim} => ${proof}.`,
  });
  return planted(steps, files);
}

export function plantedLambdapi(steps) {
  const files = lambdaPi(steps, {
    extension: ".lp",
    logic: "constant symbol Prop : TYPE; constant symbol Prf : Prop → TYPE; constant symbol p : Prop;",
    requires: (module) => `require open lib.${module};`,
    qualified: (_, name) => name,
    axiom: (name, claim) => `constant symbol ${name} : ${claim} → ${claim};`,
    theorem: (name, claim, proof) => `opaque symbol ${name} : ${claim} → ${claim} ≔ λ h : ${claim}, ${proof};`,
  });
  return planted(steps, { ...files, "lambdapi.pkg": "package_name = lib\nroot_path = lib\n" });
}

export function plantedOmdoc(steps) {
  const claim = apply(sym("logic?ded"), sym("logic?p"));
  const logic = theory("logic", constant("o", TYPE), constant("ded", arrow(sym("logic?o"), TYPE)), constant("p", sym("logic?o")));
  const theories = modulesOf(steps).map((module) => {
    const constants = indicesIn(steps, module).map((index) => {
      const { cites, planted } = steps[index];
      const start = planted === "wrongProof" ? sym("logic?p") : variable("h");
      const proof = cites.reduce((inner, other) => apply(sym(nameOf(other)), inner), start);
      return constant(`t${index}`, arrow(claim, claim), planted === "axiom" ? undefined : lambda("h", claim, proof));
    });
    return theory(module, ...["logic", ...before(steps, module)].map((other) => include(other)), ...constants);
  });
  return planted(steps, { "all.omdoc": document(logic, ...theories) });
}

/** `sealed` is a field of a module whose hidden body the trace lacks. */
export const COQ_PLANTS = {
  axiom: "axiom",
  admitted: "admitted",
  unguarded: "unchecked",
  lost: "unproved",
  wrongProof: "unchecked",
  sealed: "sealed",
  primitive: "primitive",
};

/** Traces, as the tracer writes them, in which each theorem is of `forall P : Prop, P -> P`. */
export function plantedTraces(steps) {
  const pathOf = (index) => [`Lib.${moduleOf(index)}`, ...(steps[index].planted === "sealed" ? [`M${index}`] : [])];
  const files = {};
  for (const module of modulesOf(steps)) {
    const nodes = [];
    const node = (...parts) => nodes.push(parts) - 1;
    const name = (index) => node("name", pathOf(index), `t${index}`);
    const prop = node("sort", "Prop");
    const type = node("forall", "P", prop, node("forall", "h", node("rel", 1), node("rel", 2)));
    const lines = indicesIn(steps, module).flatMap((index) => {
      const { cites, planted } = steps[index];
      const start = node("rel", planted === "wrongProof" ? 2 : 1);
      const core = cites.reduce((inner, other) => node("app", name(other), [node("rel", 2), inner]), start);
      const proof = node("fun", "P", prop, node("fun", "h", node("rel", 1), core));
      const more = {
        axiom: { kind: "Axiom" },
        admitted: { kind: "Admitted" },
        unguarded: { proof, flags: ["unguarded"] },
        lost: { lost: "the file is cut short" },
        sealed: {},
      };
      const line = { constant: name(index), type, ...(more[planted] ?? { proof }) };
      if (planted === "primitive") {
        const machineType = node("name", pathOf(index), `int${index}`);
        const set = node("sort", "Set");
        const declared = { constant: machineType, type: set, primitive: "int63_type" };
        return [declared, { ...line, proof: node("let", "x", machineType, set, proof) }];
      }
      if (planted !== "sealed") return [line];
      // The trace has no body for this seal, as when the tracer cannot apply a functor.
      const signature = { module: [`Lib.${module}`, `T${index}`] };
      const end = { end: `M${index}`, type: signature, definition: { apply: signature, to: signature.module } };
      return [
        { begin: `T${index}`, role: "module type" },
        { end: `T${index}` },
        { begin: `M${index}`, role: "module" },
        line,
        end,
      ];
    });
    const header = { format: "proofmill coq trace", version: 1, library: `Lib.${module}` };
    const requires = { requires: before(steps, module).map((other) => `Lib.${other}`), constraints: [] };
    const all = [header, requires, { nodes }, ...lines, { complete: true }];
    files[`Lib.${module}.trace.jsonl`] = all.map((line) => `${JSON.stringify(line)}\n`).join("");
  }
  const theorems = steps.map((_, index) => `${pathOf(index).join("/").slice("Lib.".length)}?t${index}`);
  const assumptionOf = ({ planted }, index) =>
    planted === "primitive" ? `${moduleOf(index)}?int${index}` : planted && theorems[index];
  return { files, input: ".", theorems, assumptions: steps.map(assumptionOf) };
}
