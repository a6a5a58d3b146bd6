/** The files of a linked night on the disk: those of each package, and the Makefile at the top. */

import { readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import { partOf } from "../files/file-part.ts";
import { statOf } from "../files/file-system.ts";
import { isFolder } from "../files/folders.ts";
import { hashOutput, type OutputFile, OWNERSHIP_FILE, writePackage, writeWhole } from "../files/output.ts";
import { UsageError } from "../options.ts";
import { EXPORTERS } from "../registry.ts";
import type { Exported } from "../steps/exporting.ts";
import { MAKEFILE, TOP_MAKEFILE } from "../steps/makefiles.ts";
import type { Config } from "./config.ts";
import { type PackageOutcome, touchedOutputs } from "./linked-outcome.ts";
import { LISTING } from "./listing.ts";
import { type States, statesOf } from "./watching.ts";

/** Where the checkers of a linked night work. */
export function mirrorFolder({ store, out }: Config): string {
  return resolve(store, "checkers", `linked-${hashOf(resolve(out)).slice(0, 8)}`);
}

const MARK = TOP_MAKEFILE.slice(0, TOP_MAKEFILE.indexOf("."));

function isOurMakefile(path: string): boolean {
  return statOf(path)?.isFile() === true && partOf(path, MARK.length) === MARK;
}

export function insistOnRoomForMakefile({ out }: Config): void {
  const path = join(out, MAKEFILE);
  if (statOf(path) !== undefined && !isOurMakefile(path))
    throw new UsageError(`a linked run writes ${path}, and that is a file of yours; move it, or choose another "out"`);
}

/** A linked output gets the Makefile, and any other loses it. */
export async function updateMakefile({ out, linked }: Config, store: Store): Promise<void> {
  const path = join(out, MAKEFILE);
  if (linked) await writeWhole(path, TOP_MAKEFILE, store.scratch);
  else if (isOurMakefile(path)) rmSync(path);
}

/** Removes what `make` has made in a folder of files that are no longer among `paths`. A tool could take it for another package's. */
export async function removeProducts(folder: string, format: string, paths: readonly string[]): Promise<void> {
  const checking = (await EXPORTERS.find(({ name }) => name === format)?.load())?.checking;
  if (checking === undefined || !isFolder(folder)) return;
  const current = new Set(paths);
  for (const name of readdirSync(folder).filter((each) => each.endsWith(checking.product)))
    if (!current.has(name.slice(0, -checking.product.length) + checking.source)) rmSync(join(folder, name), { force: true });
}

/** Writes the files of one package; or, if it is `frozen`, only hashes them. */
export class PackageOutput {
  /** By the paths from the package's folder. */
  readonly hashes = new Map<string, Hash>();
  readonly written: Record<string, Hash> = {};
  private readonly folder: string;
  private readonly store: Store;
  private readonly frozen: boolean;
  /** The last outcome, if its files are all as it has left them. */
  private readonly intact: PackageOutcome | undefined;

  constructor(folder: string, store: Store, frozen: boolean, last: PackageOutcome | undefined) {
    this.folder = folder;
    this.store = store;
    this.frozen = frozen;
    this.intact = last !== undefined && touchedOutputs(last).length === 0 ? last : undefined;
  }

  /** `blobs` says what `files` hold. `sources` are the identities of the files that the run has read. */
  async writeTarget(
    format: string,
    files: readonly OutputFile[],
    blobs: Exported["blobs"],
    sources: ReadonlySet<string>,
  ): Promise<void> {
    this.written[format] = hashOf(JSON.stringify(blobs));
    const earlier = this.intact?.written[format] === this.written[format] ? this.intact.manifest.outputs : undefined;
    if (earlier !== undefined || this.frozen) {
      for (const file of files)
        this.hashes.set(`${format}/${file.path}`, earlier?.[`${format}/${file.path}`] ?? (await hashOutput(file)));
      return;
    }
    const folder = join(this.folder, format);
    const hashes = await writePackage(folder, files, { sources, scratch: this.store.scratch });
    for (const [path, hash] of hashes) this.hashes.set(`${format}/${path}`, hash);
    await removeProducts(folder, format, [...hashes.keys()]);
  }

  async writeListing(listing: Buffer): Promise<void> {
    await this.store.putBlobs(new Map([[hashOf(listing), listing]]));
    if (!this.frozen) await writeWhole(join(this.folder, LISTING), listing, this.store.scratch);
    this.hashes.set(LISTING, hashOf(listing));
  }

  states(): States {
    const paths = [...this.hashes.keys(), ...Object.keys(this.written).map((format) => join(format, OWNERSHIP_FILE))];
    return statesOf({ trees: paths.map((path) => resolve(this.folder, path)), folders: [] });
  }
}
