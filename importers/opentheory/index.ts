/** The importer for OpenTheory: articles, packages, and the interpretations that packages name. */

import type { Importer } from "../importer.ts";
import { readArticle } from "./article.ts";
import { manifest } from "./manifest.ts";
import { readInterpretation, readPackage } from "./package.ts";

export const opentheory: Importer = {
  ...manifest,
  read: (source, name, options) => [
    (name.endsWith(".thy") ? readPackage : name.endsWith(".int") ? readInterpretation : readArticle)(source, name, options),
  ],
};
