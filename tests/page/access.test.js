// The page by keyboard, in the dark and on a narrow screen.

import assert from "node:assert/strict";
import { pageTest } from "./browser.js";

const shop = { name: "shop.lam" };

pageTest("the keys go from term to term and from site to site", shop, async (page) => {
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Home", "ArrowRight", "ArrowRight");
  assert.equal(await page.getByRole("tooltip").innerText(), "order : Order");
  assert.equal(await page.locator("#spoken").textContent(), "order : Order");
  await press("ArrowDown");
  assert.equal(await page.getByRole("tooltip").innerText(), "sum : Nat -> Float");

  await press("n");
  const focused = page.locator(":focus-visible");
  assert.match((await focused.getAttribute("aria-label")) ?? "", /to Order/);
  assert.equal(await focused.evaluate((node) => getComputedStyle(node).outlineStyle), "solid");

  await press("Tab", "ArrowRight");
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Typing");
});

pageTest("a control keeps the focus when its panel is drawn again", shop, async (page) => {
  await page.getByRole("button", { name: "Next coercion" }).focus();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  assert.match(await page.getByRole("tabpanel").locator(".stepper").innerText(), /^3 of/);
});

pageTest("the system's theme can be changed", { ...shop, colorScheme: "dark" }, async (page) => {
  const redness = async () => {
    const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    return Number(colour.match(/\d+/));
  };
  assert.ok((await redness()) < 64);
  await page.getByRole("button", { name: "Dark theme", pressed: true }).click();
  assert.ok((await redness()) > 192);
});

const phone = { ...shop, viewport: { width: 360, height: 740 } };

pageTest("nothing sticks out of a narrow screen", phone, async (page) => {
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    for (const box of [page.locator("html"), page.locator("#source"), page.getByRole("tabpanel")]) {
      assert.equal(await box.evaluate((node) => node.scrollWidth - node.clientWidth), 0);
    }
  }
});
