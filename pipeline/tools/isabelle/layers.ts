/**
 * Plans the wrapping sessions of a trace. They form a chain above the stock Pure, and we call each of them a layer. A layer holds
 * theories of one session. The layers of a library keep their heaps, and later traces build on them, so its proofs are paid for once.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { compareText } from "../../../graph/uri.ts";
import { type Hash, hashOf } from "../../../stores/store.ts";
import { statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { databasesOf, forgetBuild } from "./heaps.ts";
import { type Installation, isOfDistribution } from "./installation.ts";
import type { Session } from "./root-file.ts";
import type { Subject } from "./subject.ts";
import { PURE, type Theory } from "./theories.ts";
import { wrappingRoot } from "./wrapping.ts";

export interface Layer {
  /** The name of the wrapping session, and of the folder that has its ROOT. */
  readonly name: string;
  readonly folder: string;
  readonly root: string;
  /** A layer that an earlier trace has planned may have more theories than this one needs. */
  readonly theories: readonly Theory[];
  /** Covers the ROOT and the theory files, of this layer and of those below it. */
  readonly fingerprint: Hash;
}

/** A library is cut into layers of about so many bytes of theory text. A failure or an interruption then costs only one of them. */
const LAYER_SIZE = 500_000;
const RECORD_FILE = "layer.json";
const RECORD = z.object({ fingerprint: z.string(), theories: z.array(z.string()).nonempty() });

export const workFolderOf = ({ settings }: Installation): string => join(settings.ISABELLE_HOME_USER, "proofmill");

/** Whether other sessions may be built on the subject, so that it is to be kept as a library is. */
export function isLibrary(installation: Installation, { session, isLoose }: Subject): boolean {
  const needsIt = ({ parent, sessions }: Session): boolean => parent === session.name || sessions.includes(session.name);
  return !isLoose && (isOfDistribution(installation, session) || [...installation.sessions.values()].some(needsIt));
}

export function planLayers(installation: Installation, subject: Subject): Layer[] {
  const plan = new Plan(installation, subject);
  for (let rest = subject.needed.filter(({ session }) => session.name !== PURE); rest.length > 0; ) {
    const session = plan.nextSession(rest);
    const needed = rest.filter((theory) => theory.session === session);
    if (session !== subject.session || isLibrary(installation, subject)) plan.addLibrary(needed);
    else plan.addWhole(needed);
    rest = rest.filter((theory) => theory.session !== session);
  }
  return plan.layers;
}

class Plan {
  readonly layers: Layer[] = [];
  private readonly installation: Installation;
  private readonly subject: Subject;

  constructor(installation: Installation, subject: Subject) {
    this.installation = installation;
    this.subject = subject;
  }

  /**
   * Chooses among the sessions of `rest` that import from no other of them. The distribution comes first, so that all projects share
   * its layers. Then comes the session that was the first to get a layer at this place, so that earlier chains are followed.
   */
  nextSession(rest: readonly Theory[]): Session {
    const sessions = new Set(rest.map(({ session }) => session));
    const waits = ({ session, imports }: Theory): boolean =>
      imports.some((each) => each.session !== session && sessions.has(each.session));
    const waiting = new Set(rest.filter(waits).map(({ session }) => session));
    const ready = [...sessions]
      .filter((session) => !waiting.has(session))
      .sort((left, right) => compareText(left.name, right.name));
    if (ready.length === 0)
      throw new UsageError(`sessions import from each other in a cycle: ${[...waiting].map(({ name }) => name).join(", ")}`);
    const stock = ready.filter((session) => isOfDistribution(this.installation, session));
    const plannedAt = (session: Session): number =>
      statOf(join(this.folderOf(this.nextName(session)), RECORD_FILE))?.mtimeMs ?? Number.MAX_VALUE;
    return (stock.length > 0 ? stock : ready).sort((left, right) => plannedAt(left) - plannedAt(right))[0]!;
  }

  /** Takes the layers that earlier traces have built of this session, as far as they are needed, and adds new ones for the rest. */
  addLibrary(needed: readonly Theory[]): void {
    const { session } = needed[0]!;
    let rest = needed;
    while (rest.length > 0) {
      const name = this.nextName(session);
      const layer = this.builtBefore(name, session) ?? this.layerOf(name, firstSlice(rest));
      this.layers.push(layer);
      rest = rest.filter((theory) => !layer.theories.includes(theory));
    }
  }

  /** The user's own theories are one layer, which takes the place of what the last trace of the same subject has left. */
  addWhole(needed: readonly Theory[]): void {
    this.layers.push(this.layerOf(this.nextName(needed[0]!.session, this.subject.file), needed));
  }

  private nextName({ name, folder }: Session, file = ""): string {
    const place = [this.installation.settings.ISABELLE_HOME, this.layers.at(-1)?.name, name, folder, file];
    return `Proofmill-${name.replace(/[^\w-]/g, "_")}-${hashOf(JSON.stringify(place)).slice(0, 10)}`;
  }

  private folderOf(name: string): string {
    return join(workFolderOf(this.installation), name);
  }

  private layerOf(name: string, theories: readonly Theory[]): Layer {
    const parent = this.layers.at(-1);
    const root = wrappingRoot(name, parent?.name ?? PURE, theories, this.subject);
    const fingerprint = hashOf(JSON.stringify([parent?.fingerprint, root, theories.map(({ file, hash }) => [file, hash])]));
    return { name, folder: this.folderOf(name), root, theories, fingerprint };
  }

  /** The layer of this name, if it has been built and its theories are the same still. */
  private builtBefore(name: string, session: Session): Layer | undefined {
    const record = recordIn(this.folderOf(name));
    if (record === undefined || databasesOf(this.installation, name).length === 0) return undefined;
    const theories = record.theories.flatMap((each) => this.subject.theories.ifSound(session, { name: each, line: 1 }) ?? []);
    const layer = theories.length === record.theories.length ? this.layerOf(name, theories) : undefined;
    return layer?.fingerprint === record.fingerprint ? layer : undefined;
  }
}

function firstSlice(theories: readonly Theory[]): Theory[] {
  let size = 0;
  return theories.filter((theory, index) => {
    size += theory.size;
    return index === 0 || size <= LAYER_SIZE;
  });
}

function recordIn(folder: string): z.infer<typeof RECORD> | undefined {
  try {
    return RECORD.parse(JSON.parse(readFileSync(join(folder, RECORD_FILE), "utf8")));
  } catch {
    return undefined;
  }
}

/** Writes a layer's ROOT, and a record of what it holds. A database of the layer's name is always of the layer in the record. */
export function writeLayer(installation: Installation, { name, folder, root, theories, fingerprint }: Layer): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "ROOT"), root);
  if (recordIn(folder)?.fingerprint === fingerprint) return;
  forgetBuild(installation, name);
  writeFileSync(join(folder, RECORD_FILE), JSON.stringify({ fingerprint, theories: theories.map((theory) => theory.name) }));
}
