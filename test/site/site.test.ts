import { expect, onTestFinished, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { CONFIG, night } from "../support/night.ts";
import { browsing, deadLinks } from "../support/site.ts";
import { EXAMPLE, workspace } from "../support/workspace.ts";

const ODD = `{|<script>|} : Type.\n{|a"b'c #?|} : {|<script>|} -> nat.Nat.\n${Array.from({ length: 2000 }, (_, index) => `many_${index} : {|<script>|}.\n`).join("")}`;

function built() {
  const space = workspace({ "<odd> name.dk": ODD });
  expect(space.run("convert", EXAMPLE, "<odd> name.dk", "--check", "--to", "html,dedukti", "--out", "out").status).toBe(0);
  return space;
}

test("no link is dead, and the command of a declaration extracts it", () => {
  const space = built();
  expect(deadLinks(space.path("out/html"))).toEqual([]);
  const [, command] = /id="plus_commutes".*?<code>proofmill (export[^<]*)/s.exec(space.read("out/html/theory/main.nat.html"));
  expect(space.run(...command.replaceAll("'", "").split(" ")).status).toBe(0);
  expect(Object.keys(space.snapshot("out/dedukti"))).not.toContain("double.dk");
  space.write("out/html/index.html", '<a href="theory/main.nat.html#nothing">');
  expect(deadLinks(space.path("out/html"))).toHaveLength(1);
});

test("a run's site has all its packages, with their coverage, and a second run leaves it alone", () => {
  const space = night({
    "proofmill.yaml": `site: true\n${CONFIG}`,
    "uses/bad.dk": "thm bad : logic.Prf logic.q := logic.first.",
  });
  space.run("run");
  const site = space.snapshot("out/html");
  expect([site["index.html"], deadLinks(space.path("out/html"))]).toEqual([
    expect.stringMatching(/Checked.*dedukti.*lambdapi.*>base<.*100%.*>uses<.*90\.9%/s),
    [],
  ]);
  expect(site["theory/uses.bad.html"]).toContain('<span class="status axiomatised">');
  space.run("run");
  expect(space.snapshot("out/html")).toEqual(site);
});

test.skipIf(!isOnPath("chromium"))("in Chromium, a theorem is found, a symbol followed and the graph opened", async () => {
  const { page, root, traffic, close } = await browsing(built().path("out/html"));
  onTestFinished(close);
  const search = async (text) => {
    await page.keyboard.press("/");
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await page.goto(`${root}index.html`);
  await search("plus comm");
  await page.waitForURL(/main.nat.html#plus_commutes$/);
  await page.locator("#plus_commutes pre").getByRole("link", { name: "Proof" }).click();
  await page.waitForURL(/main.logic.html#Proof$/);
  await page.getByRole("link", { name: "show in the graph" }).click();
  await page.locator(".node.lit").first().waitFor();
  expect([await page.locator(".node").count(), await page.locator("#drawing path.include").count()]).toEqual([4, 3]);

  await search("many_1999");
  await page.waitForURL(/~9.html#many_1999$/);
  await page.locator("#many_1999 pre a").click();
  await page.waitForURL(/#_script_$/);
  expect([
    await page.locator("article:target h3 a").textContent(),
    await page.locator("main script").count(),
    traffic.faults,
  ]).toEqual(["<script>", 0, []]);
});
