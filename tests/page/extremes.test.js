// Programs that are empty, long or deep, or that look like markup.

import assert from "node:assert/strict";
import { openTab, pageTest, token } from "./browser.js";

/**
 * @param {number} count
 * @param {(index: number) => string} line
 */
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

const MARKUP = "</script><!--<script><b id=made>&amp;</style>";
const markup = { name: "<b id=made>&lt;.lam", text: `{a="${MARKUP}", b=1} as {a:String};` };

pageTest("markup in a string or a file's name stays text", markup, async (page) => {
  assert.equal(await page.locator("#source .line").innerText(), markup.text);
  assert.equal(await page.locator("h1 bdi").innerText(), markup.name);
  assert.ok((await (await openTab(page, "Translation")).innerText()).includes(MARKUP));
  for (const tab of await page.getByRole("tab").all()) await tab.click();
  assert.equal(await page.locator("#made").count(), 0);
});

pageTest("an empty program has a page", { name: "empty.lam", text: "" }, async (page) => {
  for (const tab of await page.getByRole("tab").all()) await tab.click();
  assert.match(await (await openTab(page, "Coercions")).innerText(), /needs no coercion/);
});

const unfinished = { name: "unfinished.lam", text: "x = 1;\r\ny = (x +" };

pageTest("a syntax error at the end of the file is in place", unfinished, async (page) => {
  assert.equal(await page.locator(".line[data-number='2'] .callout.error").count(), 1);
});

const long = {
  name: "long.lam",
  text: lines(2000, (n) => `f${n} = lambda r:{a:Nat, b${n}:Int}. (r as {a:Int}).a + r.b${n};`),
};

pageTest("a long program draws only the derivation that is asked for", long, async (page) => {
  assert.equal(await page.locator(".line").count(), 2000);
  const panel = await openTab(page, "Typing");
  await page.locator("#source").press("End");
  assert.match(await panel.locator("h2").innerText(), /^f1999 /);
  assert.ok((await page.locator(".inference").count()) < 100);
  await openTab(page, "Translation");
  await token(page, "f1999").click();
  const box = await page.locator(".block.current").boundingBox();
  assert.ok(box && box.y > 0 && box.y < 900, "its translation is in sight");
});

const doubling = (/** @type {string} */ name) =>
  lines(40, (n) => `${name}${n + 1} = {l:${name}${n}, r:${name}${n}};`);
const deep = {
  name: "deep.lam",
  text: `S0 = {a:Nat, b:Nat}; T0 = {a:Nat};\n${doubling("S")}\n${doubling("T")}
         f = lambda s:S40. s as T40;`,
};

pageTest("a tree of 2⁴⁰ steps unfolds a little at a time", deep, async (page) => {
  const steps = page.locator(".inference");
  const before = await steps.count();
  await page.getByRole("button", { name: "Unfold more" }).click();
  const after = await steps.count();
  assert.ok(1 < before && before < after && after < 200);
});
