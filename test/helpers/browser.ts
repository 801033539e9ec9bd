import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { launchChromium } from "../../scripts/programs.js";
import { lacks } from "./tools.js";

/**
 * A suite with a browser. `context.open(url, options, prepare)` gives a fresh page, and a test fails if
 * any of its pages logs an error, opens a dialog, or asks for anything but what lies beside it.
 */
export function browserSuite() {
  let browser;
  let pages = [];
  let complaints = [];

  test.before((context) => {
    context.open = async (url, options = {}, prepare = undefined) => {
      const page = await browser.newPage({
        reducedMotion: "reduce",
        viewport: { width: 1300, height: 900 },
        ...options,
      });
      const home = new URL(".", url).href;
      pages.push(page);
      page.setDefaultTimeout(60_000);
      page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
      page.on("pageerror", (error) => complaints.push(error.message));
      page.on("dialog", (dialog) => complaints.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
      page.on("request", (request) => {
        if (!request.url().startsWith(home) && !/^(blob|data):/.test(request.url())) complaints.push(request.url());
      });
      if (prepare) await page.addInitScript(prepare);
      await page.goto(url);
      return page;
    };
  });
  test.after(() => browser?.close());

  const checked = (title, body) =>
    test(title, async (context) => {
      if (lacks("chromium", "bash")) return;
      browser ??= await launchChromium();
      [pages, complaints] = [[], []];
      try {
        await body(context);
        assert.equal(complaints, []);
      } finally {
        await Promise.all(pages.map((page) => page.close()));
      }
    });
  return Object.assign(checked, { before: test.before, after: test.after, run: test.run });
}

/** Presses a download button, and gives the file's text. */
export async function download(page, label: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByLabel(`Download ${label}`).click()]);
  return readFileSync(await file.path(), "utf8");
}

export function scrollsSideways(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
}

/** What would run, or add an element, if it were taken for markup or for a shell's syntax. */
export const MARKUP = `<i id=planted>"'&amp;$(touch planted)\`x\``;
