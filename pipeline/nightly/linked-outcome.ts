/** What the store keeps of a linked run, so that the next night need not repeat it. */

import { resolve } from "node:path";
import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import type { Tallies } from "../run/judging.ts";
import type { Claim } from "../sources/linkage.ts";
import { buildHash } from "../work/build.ts";
import { type Config, ownFolders } from "./config.ts";
import type { Outcome } from "./package.ts";
import type { Numbers } from "./rises.ts";
import { differing, statesOf } from "./watching.ts";

/** What the result of a run depends on. */
export interface Circumstances extends Pick<Outcome, "build" | "key" | "watch" | "inputStates" | "isRepeatable"> {}

/** What is about the run as a whole. */
export interface RunOutcome extends Circumstances {
  /** Each module's name and source file, the numbers of those that it includes, and its home. */
  readonly modules: readonly (readonly [name: string, file: string, includes: readonly number[], home: string])[];
  readonly claims: readonly (readonly [slot: string, claim: Claim])[];
  readonly numbers: Numbers | undefined;
}

/** A run that has ended because some of its packages must be converted apart from the others. */
export interface Split extends Circumstances {
  readonly reasons: readonly (readonly [name: string, reason: string])[];
  /** As `Homes.uses`. */
  readonly uses: readonly (readonly [name: string, used: readonly string[]])[];
}

/** So many modules of `owner` are written in another package too: in one target, or in all. */
export interface Copies {
  readonly owner: string;
  readonly target?: string;
  readonly count: number;
}

/** What is about one package. Its `key` is that of the package alone. */
export interface PackageOutcome extends Pick<Outcome, "key" | "report" | "assumed" | "manifest" | "outputStates"> {
  /** For each target, the hash of the list of its files with their blobs. */
  readonly written: Readonly<Record<string, Hash>>;
  readonly tallies: Tallies;
  readonly copies: readonly Copies[];
  /** The other packages that it needs, and that need it. */
  readonly circle: readonly string[];
  /** It has no module, since earlier packages name all that it does. */
  readonly isEmpty: boolean;
}

interface PackageRecord {
  readonly job: string;
  /** The blobs of its own outcome, and of that of its run. */
  readonly own: Hash;
  readonly run: Hash;
}

/** What the store knows the runs for an output folder as starts with this. The name of a run's first package follows. */
export const linkedJobs = ({ out }: Config): string => `linked ${resolve(out)}\n`;

export function touchedInputs(config: Config, { watch, inputStates }: Circumstances): string[] {
  return differing(inputStates, statesOf(watch, ownFolders(config)));
}

export function touchedOutputs({ outputStates }: PackageOutcome): string[] {
  return differing(outputStates, statesOf({ trees: Object.keys(outputStates), folders: [] }));
}

export function stillHold(config: Config, last: Circumstances, key: Hash): boolean {
  return last.isRepeatable && last.key === key && last.build === buildHash() && touchedInputs(config, last).length === 0;
}

export class Outcomes {
  private readonly store: Store;
  private readonly prefix: string;

  constructor(config: Config, store: Store) {
    this.store = store;
    this.prefix = linkedJobs(config);
  }

  recordOf(name: string): PackageRecord | undefined {
    return this.store.record<PackageRecord>(`${this.prefix}package ${name}`);
  }

  ofPackage({ own }: PackageRecord): PackageOutcome {
    return this.read(own);
  }

  ofRun({ run }: PackageRecord): RunOutcome {
    return this.read(run);
  }

  splitOf(names: readonly string[]): Split | undefined {
    const blob = this.store.record<{ blob: Hash }>(`${this.prefix}split ${names}`)?.blob;
    return blob === undefined ? undefined : this.read(blob);
  }

  /** Each package has a blob to itself, since all of them together could be too long for one string. */
  save(job: string, run: RunOutcome, packages: ReadonlyMap<string, PackageOutcome>): Promise<void> {
    const blobs = new Map<Hash, Uint8Array>();
    const whole = added(blobs, run);
    const records = [...packages].map(([name, outcome]) => {
      const value: PackageRecord = { job, own: added(blobs, outcome), run: whole };
      return [`${this.prefix}package ${name}`, { value, blobs: [value.own, whole] }] as const;
    });
    return this.store.putRecords(new Map(records), blobs);
  }

  saveSplit(job: string, names: readonly string[], split: Split): Promise<void> {
    const blobs = new Map<Hash, Uint8Array>();
    const blob = added(blobs, split);
    return this.store.putRecords(new Map([[`${this.prefix}split ${names}`, { value: { job, blob }, blobs: [blob] }]]), blobs);
  }

  /** The next linked night is to convert these packages again, whatever it finds on the disk. */
  forget(names: readonly string[]): Promise<void> {
    const known = names.filter((name) => this.recordOf(name) !== undefined);
    return this.store.putRecords(new Map(known.map((name) => [`${this.prefix}package ${name}`, undefined])));
  }

  private read<Value>(blob: Hash): Value {
    return JSON.parse(this.store.blob(blob).toString()) as Value;
  }
}

function added(blobs: Map<Hash, Uint8Array>, value: object): Hash {
  const bytes = Buffer.from(JSON.stringify(value));
  const hash = hashOf(bytes);
  blobs.set(hash, bytes);
  return hash;
}
