// Makes pages with the compiler under test, and opens them in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const PROGRAMS = fileURLToPath(new URL("programs", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "lsubc-page-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/**
 * Returns the address of a program's page.
 * @param {string} name A file in `programs`, unless its text is given.
 * @param {string} [text]
 */
function explain(name, text) {
  if (text !== undefined) writeFileSync(join(scratch, name), text);
  const output = join(mkdtempSync(join(scratch, "page-")), "page.html");
  const { stderr } = spawnSync(process.env.LSUBC ?? "lsubc", ["explain", name, "-o", output], {
    cwd: text === undefined ? PROGRAMS : scratch,
  });
  assert.ok(existsSync(output), `lsubc wrote no page: ${stderr}`);
  return pathToFileURL(output).href;
}

/**
 * A test of one program's page. It also fails if the page throws, or asks for any other file.
 * @param {string} title
 * @param {{name: string, text?: string} & BrowserContextOptions} setting
 * @param {(page: Page) => Promise<void>} body
 */
export function pageTest(title, { name, text, ...options }, body) {
  test(title, async (context) => {
    const address = explain(name, text);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    context.after(() => page.close());
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url() === address || faults.push(request.url()));
    await page.goto(address);
    assert.deepEqual(faults, []);
    await body(page);
    assert.deepEqual(faults, []);
  });
}

/**
 * Opens a tab, and returns its panel.
 * @param {Page} page
 * @param {string} name
 */
export async function openTab(page, name) {
  await page.getByRole("tab", { name }).click();
  return page.getByRole("tabpanel", { name });
}

/**
 * The first token of the source with just this text.
 * @param {Page} page
 * @param {string} text
 */
export function token(page, text) {
  return page.locator("#source code").getByText(text, { exact: true }).first();
}
