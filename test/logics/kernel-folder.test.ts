import { readdirSync, readFileSync } from "node:fs";
import { join, normalize } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/workspace.ts";

const KERNEL = "logics/lambda-pi/kernel";
const COQ_KERNEL = "logics/cic/kernel";
/** The terms, and the views of them that each kernel reads. */
const MAY_IMPORT = {
  [KERNEL]: ["graph/", "logics/lambda-pi/syntax.ts", "logics/lambda-pi/rule-variables.ts"],
  [COQ_KERNEL]: [
    "graph/",
    ...["syntax", "declarations", "instances", "strings", "assigned"].map((name) => `logics/cic/${name}.ts`),
  ],
};

function foreignImports(text, kernel = KERNEL) {
  return [...text.matchAll(/(?:from |import\()"([^"]+)"/g)]
    .map(([, specifier]) => specifier)
    .filter((specifier) => {
      const path = specifier.startsWith(".") ? normalize(join(kernel, specifier)) : specifier;
      return ![`${kernel}/`, ...MAY_IMPORT[kernel]].some((allowed) => path.startsWith(allowed));
    });
}

test.each(readdirSync(join(ROOT, COQ_KERNEL)))("%s of the kernel for Coq imports nothing but terms and facts", (file) => {
  expect(foreignImports(readFileSync(join(ROOT, COQ_KERNEL, file), "utf8"), COQ_KERNEL)).toEqual([]);
});

test.each(readdirSync(join(ROOT, KERNEL)))("the kernel's %s imports no model and names no other checker", (file) => {
  const text = readFileSync(join(ROOT, KERNEL, file), "utf8");
  expect(foreignImports(text)).toEqual([]);
  // `LambdaPi` is the calculus, and Lambdapi the tool.
  expect(text.match(/[Ll]ambdapi|LAMBDAPI|[Dd]edukti|DEDUKTI|\bdk\b|[Dd]ialect/g)).toBeNull();
});

test.each(["../models/lambdapi.ts", "../checker.ts", "node:fs"])("the kernel may not import %s", (specifier) => {
  expect(foreignImports(`import { x } from "${specifier}";`)).toEqual([specifier]);
});
