/** The importer for OpenTheory: articles, packages, and the interpretations that packages name. */
import type { Importer } from "../importer.ts";
import { readArticle } from "./article.ts";
import { readInterpretation, readPackage } from "./package.ts";

export const opentheory: Importer = {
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
  read: (source, name, options) => [
    (name.endsWith(".thy") ? readPackage : name.endsWith(".int") ? readInterpretation : readArticle)(source, name, options),
  ],
};
