/** The manifest of the importer for OpenTheory. */

import type { ImporterManifest } from "../importer.ts";

export const manifest = {
  name: "opentheory",
  description: "OpenTheory articles and packages",
  extension: ".art",
  furtherExtensions: { inputs: [".thy"], needed: [".int"] },
  /** A package lies in a folder of its name, with its version or without. Of several versions, the last is taken. */
  pathsOf(module, folders) {
    if (!module.endsWith(".thy")) return [module.endsWith(".int") ? module : `${module}.art`];
    const [, name, version] = /^(.*?)(-[\d.]+)?\.thy$/s.exec(module)!;
    const versions = folders().filter((folder) => folder.startsWith(`${name}-`) && /^-[\d.]+$/.test(folder.slice(name!.length)));
    const homes = version === undefined ? [name, ...versions.reverse()] : [name + version, name];
    return [`${name}.thy`, ...homes.map((folder) => `${folder}/${name}.thy`)];
  },
  load: async () => (await import("./index.ts")).opentheory,
} satisfies ImporterManifest;
