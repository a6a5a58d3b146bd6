/** The Lambdapi importer, for the explicit subset that exporters write. One `.lp` file becomes one theory. */

import type { Importer } from "../importer.ts";
import { FileReader } from "./file-reader.ts";
import { manifest } from "./manifest.ts";

export const lambdapi: Importer = {
  ...manifest,
  read: (source, moduleName, options) => [new FileReader(source, moduleName, options).read()],
};
