// What a reader can do on the page with a mouse.

import assert from "node:assert/strict";
import { openTab, pageTest, token } from "./browser.js";

const shop = { name: "shop.lam" };

pageTest("a marker leads to its subtyping, tree and coercion", shop, async (page) => {
  await page.getByRole("button", { name: /^Coercion from \{count:Nat.* to Order/ }).click();
  const panel = page.getByRole("tabpanel");
  assert.match(await panel.locator("h2").innerText(), /<: Order$/);
  assert.match(await panel.locator(".verdict").innerText(), /Remains at run time|Optimised away/);
  assert.match(await panel.locator(".definitions").innerText(), /count=⟦Nat <: Int⟧ r\.count/);

  const conclusions = panel.locator(".conclusion");
  const root = await conclusions.nth(0).boundingBox();
  const premise = await conclusions.nth(1).boundingBox();
  assert.ok(root && premise && premise.y < root.y, "a premise stands over its conclusion");

  await panel.getByRole("button", { name: "declarative" }).click();
  assert.match(await panel.locator(".derivation").innerText(), /S-RcdPerm/);
});

pageTest("a site inside another has its own marker and depth", shop, async (page) => {
  const line = page.locator(".line", { hasText: "nested =" });
  assert.equal(await line.getByRole("button").count(), 2);
  assert.equal(await line.locator("[data-depth='2']").textContent(), "{x=1, y=2}");
  await line.getByRole("button", { name: /to \{x:Nat\}, optimised away/ }).click();
  assert.equal((await page.locator(".chosen").allTextContents()).join(""), "{x=1, y=2}");
});

pageTest("a term shows its type, also after wide characters and in imports", shop, async (page) => {
  const types = { true: "true : Bool", 10: "10 : Nat", 2.5: "2.5 : Float", n: "n : Nat" };
  for (const [text, typing] of Object.entries(types)) {
    await token(page, text).hover();
    assert.equal(await page.getByRole("tooltip").innerText(), typing);
  }
});

pageTest("a typing derivation folds", shop, async (page) => {
  const panel = await openTab(page, "Typing");
  await token(page, "total").click();
  const rule = panel.getByRole("button", { name: "TA-Abs" });
  await rule.click();
  assert.equal(await rule.getAttribute("aria-expanded"), "false");
  assert.equal(await panel.locator(".conclusion").count(), 1);
  await panel.getByRole("button", { name: "Unfold more" }).click();
  assert.match(await panel.innerText(), /TA-Var/);
});

for (const name of ["Translation", "Optimised IR", "CLIF", "Assembly"]) {
  pageTest(`${name} is linked to the source both ways`, shop, async (page) => {
    const panel = await openTab(page, name);
    await token(page, "letrec").click();
    assert.match(await panel.locator(".block.current h3").first().innerText(), /sum/);
    await token(page, "origin").click();
    await panel.getByRole("button", { name: "line 8", exact: true }).first().click();
    assert.match(await page.locator(".line.current").first().innerText(), /^letrec sum/);
  });
}

pageTest("a function that was inlined is said to be", shop, async (page) => {
  const panel = await openTab(page, "Assembly");
  await token(page, "total").click();
  assert.match(await panel.getByRole("status").innerText(), /^total has no function.*inlined/);
});

pageTest("an axiom of the graph leads to its coerce", { name: "units.lam" }, async (page) => {
  const panel = await openTab(page, "Base types");
  assert.equal(await panel.locator("svg text").count(), 7);
  await panel.getByRole("button", { name: "line 8" }).click();
  assert.match(await page.locator(".line.current").innerText(), /^coerce Feet <: Metres/);
  assert.equal(await panel.locator("svg .axiom.current").count(), 1);
});

pageTest("each error is in place, with what fails", { name: "rejected.lam" }, async (page) => {
  const panel = page.getByRole("tabpanel", { name: "Problems" });
  const failing = panel.locator(".inference:has(> .reason) > .conclusion");
  assert.equal(await failing.textContent(), "String <: Float");
  await page.locator(".line[data-number='7'] .callout").click();
  assert.equal(await failing.textContent(), "{x:Nat} <: {x:Nat, y:Nat}");
  await panel.getByRole("button", { name: "Next problem" }).click();
  assert.equal(await panel.locator("h2").innerText(), "totl is not defined");
  assert.equal(await page.getByRole("tab", { name: "Assembly" }).count(), 0);
});

const inlined = { name: "inlined.lam", text: "get = lambda r:{x:Nat}. r.x;\nget {x=1};" };

pageTest("the entry code does not belong to the first command", inlined, async (page) => {
  const panel = await openTab(page, "Optimised IR");
  await token(page, "get").click();
  assert.match(await panel.getByRole("status").innerText(), /^get has no function/);
  assert.match(await panel.locator(".block header").innerText(), /^main\s+shared code/);
});
