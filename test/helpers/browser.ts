// Lets tests open pages in a headless Chromium.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { launchChromium } from "../../scripts/programs.js";
import { lacks } from "./tools.js";

/**
 * Creates a suite whose tests share one browser. `context.open(url, options, initScript)` returns a fresh page. A test
 * fails if any of its pages logs an error, opens a dialog, or requests anything outside the page's own folder.
 */
export function browserSuite() {
  let browser;
  let pages = [];
  let problems = [];

  test.before((context) => {
    context.open = async (url, options = {}, initScript = undefined) => {
      const page = await browser.newPage({
        reducedMotion: "reduce",
        viewport: { width: 1300, height: 900 },
        ...options,
      });
      const home = new URL(".", url).href;
      pages.push(page);
      page.setDefaultTimeout(60_000);
      page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("dialog", (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
      page.on("request", (request) => {
        if (!request.url().startsWith(home) && !/^(blob|data):/.test(request.url())) problems.push(request.url());
      });
      if (initScript) await page.addInitScript(initScript);
      await page.goto(url);
      return page;
    };
  });
  test.after(() => browser?.close());

  const browserTest = (title, body) =>
    test(title, async (context) => {
      if (lacks("chromium", "bash")) return;
      browser ??= await launchChromium();
      pages = [];
      problems = [];
      try {
        await body(context);
        assert.equal(problems, []);
      } finally {
        await Promise.all(pages.map((page) => page.close()));
      }
    });
  return Object.assign(browserTest, { before: test.before, after: test.after, run: test.run });
}

/** Presses a download button, and returns the file's text. */
export async function download(page, label: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByLabel(`Download ${label}`).click()]);
  return readFileSync(await file.path(), "utf8");
}

export function scrollsSideways(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
}

/** This text would add an element if it were taken for markup, and run a command if it were taken for a shell's syntax. */
export const MARKUP = `<i id=planted>"'&amp;$(touch planted)\`x\``;
