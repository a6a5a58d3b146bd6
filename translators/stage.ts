/** The shape of every stage: one theory in, one theory out, and for each new declaration the one that it comes from. */
import type { Manifest, OwnOptions, Settings } from "../graph/manifest.ts";
import type { Finding } from "../graph/problem.ts";
import type { Theory } from "../graph/theory.ts";
import type { Finder } from "../graph/theory-graph.ts";
import type { ModuleUri } from "../graph/uri.ts";

/** The values of the stages' options. A stage reads its own with `manifest.options.valuesIn`. */
export interface StageSettings extends Settings {
  /** The steps that one declaration may take. */
  readonly budget: number;
}

/** The file `data/preludes/<name>.dk`, and the meta-theory that it is to have. */
export interface PreludeFile {
  readonly name: string;
  readonly meta: ModuleUri;
}

/** Of the module in `data/preludes/<name>.dk`. */
export function preludeUri(name: string): ModuleUri {
  return `proofmill://preludes?${name}`;
}

/** The same share for every module. */
export function sharedByAll(surveys: ReadonlyMap<ModuleUri, unknown>, share: unknown): Map<ModuleUri, unknown> {
  return new Map([...surveys.keys()].map((uri) => [uri, share]));
}

/** What makes a certificate true that only declares a symbol of higher-order logic. */
export const HOL_SYMBOL = "A type or a constant of HOL asserts nothing, since every type has a value.";

/** The note on a declaration whose fragment is to be reported. */
export const THEOREM = "theorem";

/** The first word of a note that `check` is to print. The URI of the module that it is about follows, and then the text. */
export const ANSWER = "answer";

/** The packages of a linked run. */
export interface Linking {
  /** In their order, which has each after those that it needs. `needs` has all that it needs, directly or not. */
  readonly packages: readonly { readonly name: string; readonly needs: readonly string[] }[];
  /** The package that each module is written in. */
  readonly homes: ReadonlyMap<ModuleUri, string>;
}

/** What a stage has worked out for all the packages of a linked run. */
export interface LinkedShares {
  readonly shares: ReadonlyMap<ModuleUri, unknown>;
  /** The package of each further theory that the stage makes. Any other stays in the package of its source. */
  readonly homes: ReadonlyMap<ModuleUri, string>;
  /** The packages that cannot be translated together with earlier ones, each with the reason. */
  readonly apart: ReadonlyMap<string, string>;
  /**
   * The numbers that a later package may raise, and so change an earlier package's files: for each name, its value and the module
   * whose constraint has decided that. One that is not listed has the value `least`. A name starts with the dotted name of the
   * module that it belongs to, by which the report tells a number that is new from one that has risen.
   */
  readonly numbers: {
    readonly least: number;
    readonly raised: ReadonlyMap<string, readonly [value: number, by: ModuleUri]>;
  };
}

/** For a stage that chooses no numbers, and can translate any packages together. */
export function linkedShares(shares: LinkedShares["shares"], homes: LinkedShares["homes"] = new Map()): LinkedShares {
  return { shares, homes, apart: new Map(), numbers: { least: 0, raised: new Map() } };
}

export interface StageContext {
  /** Reads a file of `data/preludes`, by its name. */
  readonly prelude: (name: string) => Theory;
  readonly settings: StageSettings;
  /** The theory's part of what the stage has worked out for the whole library. */
  readonly share: unknown;
  /** Gives the statements and transparent bodies of what the theory depends on, as they were before this stage. */
  readonly find: Finder;
  /** What the user has given the stage, such as a map. */
  readonly parameter: Theory | undefined;
}

export interface Translation {
  /** Under the same URI. It includes every unit that it mentions. */
  readonly theory: Theory;
  /** For each of its declarations, a position in the source. */
  readonly origins: readonly number[];
  /** About its declarations. */
  readonly findings: readonly Finding[];
  /** The declarations that are certificates, by their positions, each with its key among the stage's `certificates`. */
  readonly certified?: readonly (readonly [position: number, certificate: string])[];
  /** What the pipeline is to know of some of them, by their positions. */
  readonly notes?: readonly (readonly [position: number, words: readonly string[]])[];
}

/** It says all that the planning of a route needs. */
export interface StageManifest extends Manifest<Stage> {
  readonly options?: OwnOptions;
  /** For the meta-theory of each logic that it takes, that of what it gives. */
  readonly logics: Readonly<Record<ModuleUri, ModuleUri>>;
  /**
   * The stage leaves out the containers with this mark, such as Coq's functors. If every route of a run does, the report does not
   * count their declarations.
   */
  readonly drops?: string;
  /** What it gives is the library as its users know it, so that is what is indexed. */
  readonly settles?: boolean;
  /**
   * It binds assumptions to the theorems that prove them, and gives those assumptions no counterpart. The ledger follows what it
   * has bound, on every route.
   */
  readonly discharges?: boolean;
  /** It gives nothing unless a module of the library declares one of these object logics. */
  readonly needs?: readonly string[];
  /** The object logics that no module of its result declares. Without this, they are those that none has declared before. */
  readonly excludes?: readonly string[];
  /** It is on a route only if the user asks for it. */
  readonly optional: boolean;
  /** Nothing vouches for what it gives, so our kernel checks that before it is written. */
  readonly needsCheck: boolean;
  /**
   * Its certificates stand for checks that the kernel of the source's logic makes, so that kernel runs first. `check` ends with
   * that kernel, unless the user gives an option of this stage.
   */
  readonly needsCheckedSource?: boolean;
  /** A result includes only what it mentions. So with `--only`, a theory that merely leads to others is not translated. */
  readonly includesOnlyMentioned?: boolean;
  /** It must see the whole logic of a library, even with `--only`: in each module, all that comes before the first theorem. */
  readonly needsSignature?: boolean;
  /** The verb of the directives in which it states what must hold of the user's map. They are checked, and not written. */
  readonly claimVerb?: string;
}

export interface Stage extends StageManifest {
  /** For what depends on the whole library. Each module is surveyed, and gets its share of the result. Both are JSON. An
   * `InputError` from `combine` says that the stage is not for this library. */
  readonly global?: {
    survey(theory: Theory, prelude: StageContext["prelude"]): unknown;
    /** With `--only`, `named` has the positions of what it names: `true` for itself, and `false` with its module. */
    combine(
      surveys: ReadonlyMap<ModuleUri, unknown>,
      named?: ReadonlyMap<ModuleUri, ReadonlyMap<number, boolean>>,
    ): ReadonlyMap<ModuleUri, unknown>;
    /** Takes the place of `combine` in a linked run, if the stage has to know the packages. */
    link?(surveys: ReadonlyMap<ModuleUri, unknown>, linking: Linking): LinkedShares;
    /** For a stage that may make several theories of one. Then the shares are by the URIs of the results. */
    sourceOf?(share: unknown): ModuleUri;
  };
  /** The module that its results are written over: a file of `data/preludes`, or a theory that it builds. */
  prelude?(settings: StageSettings): PreludeFile | Theory;
  /** Further files of `data/preludes`, which build on the prelude. Each is written only if a result needs it. */
  readonly extensions?: readonly string[];
  /** Names the fragment that a theorem needs, given the notes on it and on all that it depends on. */
  fragment?(needs: ReadonlySet<string>): string;
  /**
   * What it may postulate besides the source's own assumptions: for each kind of certificate, what makes one true. Any other
   * constant without a body, or rewrite rule, that it adds must come with an error, or the pipeline reports it as a bug.
   */
  readonly certificates?: Readonly<Record<string, string>>;
  /** What the report should say is taken on trust. */
  trust?(settings: StageSettings): readonly string[];
  /** Gaps in the source stand for what was left out, and nothing needs them. A theory may have no counterpart. */
  translate(theory: Theory, context: StageContext): Translation | undefined;
}
