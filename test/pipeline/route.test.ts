import { expect, test } from "vitest";
import { planRoute } from "../../pipeline/run/route.ts";

const stage = (name, from, to, optional = false) => ({ name, logics: { [`l?${from}`]: `l?${to}` }, optional });
const tidy = stage("tidy", "b", "b", true);
const stages = [stage("ab", "a", "b"), stage("bc", "b", "c"), stage("ac", "a", "c"), stage("cd", "c", "d", true), tidy];
const plan = (from, to, via = []) =>
  planRoute(stages, `l?${from}`, via, { purpose: "the format target", logics: [`l?${to}`] }).map(({ name }) => name);

test("the route is the shortest that passes through the stages asked for", () => {
  expect([plan("a", "a"), plan("a", "c"), plan("a", "c", [tidy])]).toEqual([[], ["ac"], ["ab", "tidy", "bc"]]);
});

test("an optional stage is not taken unasked, and a missing route is named", () => {
  expect(() => plan("a", "d")).toThrow("no stage leads from the logic a to the format target");
  expect(() => plan("c", "c", [tidy])).toThrow("to the stage tidy");
});
