/** OMDoc for tests, in the spelling that the exporter gives it, and theory graphs in memory. */
import lzma from "lzma-native";
import { ObjectWriter } from "../../exporters/omdoc/objects.ts";
import { ByteWriter } from "../../graph/bytes.ts";
import { Lookups } from "../../graph/lookup.ts";
import { Morphisms } from "../../graph/morphisms.ts";
import { TheoryGraph } from "../../graph/theory-graph.ts";
import { examine } from "../../graph/well-formedness.ts";
import { omdoc } from "../../importers/omdoc/index.ts";
import { MMT } from "../../logics/mmt/manifest.ts";
import { lf } from "../../translators/lf/index.ts";
import { modules } from "../../translators/modules/index.ts";
import { checkLast, sourceOf } from "./theories.ts";

export const NS = "http://example.org/t";
const UR = "http://cds.omdoc.org/urtheories";
export const LF = `${UR}?LF`;

const oms = (base, module, name) => `<om:OMS base="${base}" module="${module}"${name ? ` name="${name}"` : ""}/>`;
/** `[T]` in a name is short for the step of the theory T. */
const long = (name) => name?.replace(/\[(\w+)\]/g, `[${NS}?$1]`);
/** `T?c`, or a module `T`. */
export const sym = (text) => oms(NS, text.split("?")[0], long(text.slice(text.indexOf("?") + 1 || text.length)));
export const TYPE = oms(UR, "Typed", "type");
export const variable = (name) => `<om:OMV name="${name}"/>`;
export const oma = (...parts) => `<om:OMA>${parts.join("")}</om:OMA>`;
export const apply = (...parts) => oma(oms(UR, "LambdaPi", "apply"), ...parts);
export const arrow = (...parts) => oma(oms(UR, "LambdaPi", "arrow"), ...parts);
const binding = (binder) => (name, type, body) =>
  `<om:OMBIND>${oms(UR, "LambdaPi", binder)}<om:OMBVAR><om:OMV name="${name}"><type>${type}</type></om:OMV></om:OMBVAR>${body}</om:OMBIND>`;
export const [pi, lambda] = [binding("Pi"), binding("lambda")];
export const identity = (theory) => oma(oms(UR, "ModExp", "identity"), sym(theory));
export const compose = (...parts) => oma(oms(UR, "ModExp", "composition"), ...parts);
export const along = (term, morphism) => oma(oms(UR, "ModExp", "morphismapplication"), term, morphism);

const holder = (tag, term) => (term ? `<${tag}><om:OMOBJ>${term}</om:OMOBJ></${tag}>` : "");
export const constant = (name, type, definiens) =>
  `<constant name="${long(name)}">${holder("type", type)}${holder("definition", definiens)}</constant>\n`;
export const assign = (name, image) => constant(name, undefined, image);
export const include = (from, morphism) =>
  `<import from="${NS}?${from}">${morphism ? `<definition>${morphism}</definition>` : ""}</import>\n`;
export const structure = (name, from, ...body) =>
  `<import name="${long(name)}" from="${NS}?${from}">\n${body.join("")}</import>\n`;
export const assignMorphism = (name, from, morphism) => structure(name, from, `<definition>${morphism}</definition>`);
/** `name` may be `T:Meta`. */
export function theory(text, ...body) {
  const [name, meta] = text.split(":");
  return `<theory name="${name}" base="${NS}" meta="${meta === undefined ? LF : `${NS}?${meta}`}">\n${body.join("")}</theory>\n`;
}
export const view = (name, from, to, ...body) =>
  `<view name="${name}" base="${NS}" from="${NS}?${from}" to="${NS}?${to}">\n${body.join("")}</view>\n`;
/** Adds an attribute to the first element. */
export const marked = (attribute, element) => element.replace(">", ` ${attribute}>`);
export const document = (...body) =>
  `<omdoc xmlns="http://omdoc.org/ns" xmlns:om="http://www.openmath.org/OpenMath">\n${body.join("")}</omdoc>\n`;

export const readOmdoc = (text, chunk) => omdoc.read(sourceOf(text, chunk), "test.omdoc", {});

/** The units of some modules, by URI. */
export function graphOf(...elements) {
  const imported = readOmdoc(document(...elements)).filter(({ theory }) => theory.meta === MMT);
  const [fault] = imported.flatMap(({ findings }) => findings);
  if (fault !== undefined) throw new Error(fault.message);
  return new Map(imported.map(({ theory }) => [theory.uri, theory]));
}

/** What is structurally wrong with the last of some modules. */
export function faultsOf(...elements) {
  const units = graphOf(...elements);
  return examine([...units.values()].at(-1), (uri) => units.get(uri)).findings.map(({ message }) => message);
}

export function morphismsAt(units, name) {
  return new Morphisms(new Lookups(new TheoryGraph(units.get(`${NS}?${name}`), (uri) => units.get(uri))));
}

export function printed(terms, term) {
  const out = new ByteWriter();
  new ObjectWriter(terms, out).part("x", term);
  return out.finish().toString().slice("<x>".length, -"</x>".length);
}

export function translated(stage, units, findings = []) {
  const results = [...units.values()].map((unit) => stage.translate(unit, { find: (uri) => units.get(uri) }));
  findings.push(...results.flatMap((result) => result.findings));
  return new Map(results.map(({ theory }) => [theory.uri, theory]));
}

/** What examining, flattening and the kernel have against some modules. */
export function objectionsTo(...elements) {
  const units = graphOf(...elements);
  const findings = [...units.values()].flatMap((unit) => examine(unit, (uri) => units.get(uri)).findings);
  const flat = translated(lf, translated(modules, units, findings), findings);
  for (const last of flat.values()) findings.push(...checkLast({ last, lookup: (uri) => flat.get(uri) }, { eta: true }).findings);
  return findings.map(({ message }) => message);
}

/** The text of each content file of an archive's snapshot, by its path. */
export async function contentOf(snapshot) {
  const files = Object.entries(snapshot).filter(([path]) => path.endsWith(".xz"));
  return Object.fromEntries(
    await Promise.all(
      files.map(async ([path, bytes]) => [path, (await lzma.decompress(Buffer.from(bytes, "latin1"))).toString()]),
    ),
  );
}
