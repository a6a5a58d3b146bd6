import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { workspace } from "../support/workspace.ts";

const BASE = `Sort : Type. def T : Sort -> Type. bool : Sort. def P : T bool -> Type.
  pi : a : Sort -> (T a -> Sort) -> Sort. [a, b] T (pi a b) --> x : T a -> T (b x).
  when : p : T bool -> (P p -> Sort) -> Sort. [p, b] T (when p b) --> h : P p -> T (b h).
  to : p : T bool -> (P p -> T bool) -> T bool. [p, q] P (to p q) --> h : P p -> P (q h).
  every : a : Sort -> (T a -> T bool) -> T bool. [a, q] P (every a q) --> x : T a -> P (q x).`;
const qualified = (text) => text.replace(/\b(Sort|T|P|bool|every|to)\b/g, "base.$1");

const days = fc.letrec((tie) => ({
  day: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("x", "first"),
    fc.tuple(fc.constantFrom("next", "stay", "later"), tie("day")).map(([head, day]) => `${head} (${day})`),
  ),
})).day;
const SOURCE = qualified(`day : Sort. first : T day. next : T day -> T day. fine : T day -> T bool.
  def stay : T day -> T day. [x] stay x --> x.
  lasts : x : T day -> P (fine x) -> P (fine (next x)).
  def later (x : T day) := next (next x).
  thm longer : P (every day (x => to (fine x) (h => fine (later (stay x))))) := x => h => lasts (next x) (lasts x h).
  ${fc
    .sample(days, { seed: 15, numRuns: 30 })
    .map((day, at) => `thm random${at} (x : T day) : P (fine (${day})) -> P (fine (next (${day}))) := lasts (${day}).`)
    .join("\n")}`);
const TARGET = qualified(`time : Sort. noon : T time. tick : T time -> T time. light : T time -> T bool. warm : T time -> T bool.
  dawn : P (light noon). stays : x : T time -> P (light x) -> P (light (tick x)).
  keeps : x : T time -> P (light x) -> P (warm x) -> P (warm (tick x)).`);
const BODIES = {
  day_s: "clock.time",
  day_p: "clock.light",
  first_s: "clock.noon",
  first_p: "clock.dawn",
  next_s: "x => w => clock.tick x",
  next_p: "clock.stays",
  fine_s: "x => w => clock.warm x",
  fine_p: "x => w => h => h",
  stay_s: "x => w => x",
  stay_p: "x => w => w",
  lasts_s: "x => w => h => k => clock.keeps x w h",
  lasts_p: "x => w => h => k => clock.keeps x w h",
};

test("the template, once it is filled in, carries the library over; other parameters are refused with what they break", () => {
  const space = workspace({ "base.dk": BASE, "days.dk": SOURCE, "clock.dk": TARGET });
  const command = (...more) => space.command("convert", "days.dk", "--via", "interpret", ...more);
  const template = command("--template").stdout;
  expect(template.match(/(?<=^def )\w+/gm)).toEqual(Object.keys(BODIES));
  expect(template).toContain("These must be convertible");
  const attempt = (changes) => {
    const bodies = { ...BODIES, ...changes };
    const filled = template.replace(/^def (\w+) (.*)\.$/gm, (_, name, type) =>
      bodies[name] ? `def ${name} ${type} := ${bodies[name]}.` : "",
    );
    space.write("given.dk", filled);
    return command("--parameters", "given.dk", "--to", "dedukti", "--out", "out");
  };

  for (const [changes, cause] of [
    [{ lasts_p: "" }, /days\.dk:3.*no body is given for def lasts_p/],
    [{ first_s: "clock.tick clock.noon" }, /no interpretation.*given\.dk:5.*first_p/s],
    [
      { stay_s: "x => w => clock.tick x", stay_p: "clock.stays" },
      /days\.dk:2.*the images of this rule's sides must be convertible/,
    ],
  ])
    expect(attempt(changes)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expect(existsSync(space.path("out"))).toBe(false);

  expect(attempt({}).status).toBe(0);
  space.write(
    "out/dedukti/claims.dk",
    qualified(`#ASSERT days.longer_s : x : T clock.time -> P (clock.light x) -> P (clock.warm x) -> P (clock.warm x) -> P (clock.warm (clock.tick (clock.tick x))).
      #ASSERT days.longer_s : x : T clock.time -> P (clock.warm x).`),
  );
  expect(space.run("check", "out/dedukti").problems).toMatchObject([{ file: expect.stringContaining("claims"), line: 2 }]);
  expect(space.read("out/dedukti/days.dk").match(/^thm random\d+_s/gm)).toHaveLength(30);
});
