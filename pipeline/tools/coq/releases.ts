/** The releases of Coq and Rocq that can be traced, and how they differ outside the tracer's own source. */

export interface Release {
  readonly product: "Coq" | "Rocq";
  /** The first two numbers of its version. */
  readonly number: string;
  /** The files in data/coq-tracer/releases/ that its layer is made of. The last one is the layer, and includes the others. */
  readonly layer: readonly string[];
  /** What OCaml needs to compile a plugin for it. */
  readonly compilerFlags?: readonly string[];
}

export const RELEASES: readonly Release[] = [
  { product: "Coq", number: "8.16", layer: ["coq_8_16"], compilerFlags: ["-rectypes"] },
  { product: "Coq", number: "8.20", layer: ["since_8_20", "until_9_1", "until_9_0", "coq_8_20"] },
  { product: "Rocq", number: "9.0", layer: ["since_8_20", "until_9_1", "until_9_0", "rocq_9_0"] },
  { product: "Rocq", number: "9.1", layer: ["since_8_20", "until_9_1", "since_9_1", "rocq_9_1"] },
  { product: "Rocq", number: "9.2", layer: ["since_8_20", "since_9_1", "rocq_9_2"] },
];

/** For each product: its package of OCaml libraries, the logical name of its `theories`, and the variables with further folders. */
export const PRODUCTS = {
  Coq: { runtime: "coq-core", root: "Coq", pathVariables: ["COQPATH"] },
  Rocq: { runtime: "rocq-runtime", root: "Corelib", pathVariables: ["ROCQPATH", "COQPATH"] },
} as const;

/** A version such as `9.3+alpha` is a state of development on the way to a release, and is none itself. */
export function releaseOf(version: string): Release | undefined {
  const number = /^(\d+\.\d+)(\.\d+|\+rc\d+)?$/.exec(version)?.[1];
  return RELEASES.find((release) => release.number === number);
}

/** Such as "Coq 8.16 or 8.20, or Rocq 9.0, 9.1 or 9.2". */
export function knownReleases(): string {
  const ofProduct = (product: string): string => {
    const numbers = RELEASES.filter((release) => release.product === product).map(({ number }) => number);
    return `${product} ${numbers.slice(0, -1).join(", ")} or ${numbers.at(-1)}`;
  };
  return Object.keys(PRODUCTS).map(ofProduct).join(", or ");
}
