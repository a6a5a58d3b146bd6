/** The Lambdapi importer, for the explicit subset that exporters write. One `.lp` file becomes one theory. */
import type { Importer } from "../importer.ts";
import { FileReader } from "./file-reader.ts";

export const lambdapi: Importer = {
  name: "lambdapi",
  description: "explicit Lambdapi: no tactics, implicit arguments or notations",
  extension: ".lp",
  packages: { manifest: "lambdapi.pkg", rootOf: (text) => /^\s*root_path\s*=\s*(\S+)/m.exec(text)?.[1] },
  read: (source, moduleName, options) => [new FileReader(source, moduleName, options).read()],
};
