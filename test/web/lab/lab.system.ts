// Uses the lab in a browser, as a visitor would.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import * as assert from "uvu/assert";
import { startLabServer } from "../../../src/cli/lab-server.js";
import { flagName } from "../../../src/settings/setting.js";
import { formatEstimate } from "../../../src/support/format.js";
import { LAB_SETTINGS } from "../../../src/web/lab/page/link.js";
import { browserSuite, download, MARKUP, scrollsSideways } from "../../helpers/browser.js";
import { commandJson, scratch } from "../../helpers/cli.js";
import { digitsOf, pasted } from "../../helpers/commands.js";

const test = browserSuite();
const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
let server;
let home;

test.before(async () => {
  server = await startLabServer(0);
  home = `http://127.0.0.1:${server.address().port}/`;
});
test.after(() => server.close());

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const waitForStatus = (page, state) => page.getByRole("status").filter({ hasText: state }).waitFor();
const shownEnergy = (page) => page.locator(".value:visible").first().textContent();
const shownCommand = (page) => page.locator(".command").textContent();
/** Waits until the command changes, as it does with each result, since it gives the number of sweeps. */
const waitForNextResult = async (page) =>
  page.waitForFunction((old) => document.querySelector(".command").textContent !== old, await shownCommand(page));

async function runToEnd(page) {
  await press(page, "Run");
  await waitForStatus(page, "Finished");
}

/** Presses a copy button, and returns the text on the clipboard. */
async function copied(page, label) {
  await press(page, label);
  return page.evaluate(() => navigator.clipboard.readText());
}

test("runs, pauses, continues and stops; its command and its link give the digits that it shows", async ({ open }) => {
  const page = await open(home, CLIPBOARD);
  await press(page, "Run");
  await page.locator(".command").waitFor();
  await waitForNextResult(page);
  await press(page, "Pause");
  await page.waitForTimeout(400);
  const paused = await shownCommand(page);
  await page.waitForTimeout(1000);
  assert.is(await shownCommand(page), paused);
  await press(page, "Continue");
  await waitForNextResult(page);
  await press(page, "Stop");
  await waitForStatus(page, "Stopped");

  const result = JSON.parse(await download(page, "result as JSON"));
  const shown = await shownEnergy(page);
  assert.is(shown, result.diagnostics.signResolved ? formatEstimate(result.energy) : "unresolved");
  assert.equal(digitsOf(pasted(await copied(page, "Copy command"))), digitsOf(result));
  while (page.workers().length > 0) await page.workers()[0].waitForEvent("close");

  const linkedPage = await open(await copied(page, "Copy link"));
  await runToEnd(linkedPage);
  assert.equal(digitsOf(JSON.parse(await download(linkedPage, "result as JSON"))), digitsOf(result));
});

test("the form shows what the default correlations come to", async ({ open }) => {
  const page = await open(`${home}?method=dmc`);
  const shown = () => page.locator("#setting-correlations option:checked").textContent();
  assert.is(await shown(), "optimized (default)");
  await page.selectOption("#setting-method", "");
  assert.is(await shown(), "simple (default)");
});

test("shows a result beside the paper's, and gives it as CSV and SVG", async ({ open }) => {
  const page = await open(`${home}?wavefunction=jsd&atoms=66&sweeps=8001&walkers=4&seed=-1`);
  await runToEnd(page);
  assert.match(await page.locator(".headline:visible").textContent(), /the paper has −1\.004\(6\).*Reliable\./);
  const result = JSON.parse(await download(page, "result as JSON"));
  assert.equal(digitsOf(pasted(await shownCommand(page))), digitsOf(result));

  const rows = Papa.parse(await download(page, "result as CSV"), { header: true, dynamicTyping: true }).data;
  assert.equal(rows[0], { quantity: "energy", at: null, ...result.energy, reliable: true });
  assert.equal(
    rows.filter(({ quantity }) => quantity === "sk").map(({ mean }) => mean),
    result.sk.mean,
  );
  for (const name of ["energy", "blocking", "gr", "sk"]) {
    const svg = await download(page, `${name} as SVG`);
    const marks = await page.evaluate(
      (text) => new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("svg:root .series > *").length,
      svg,
    );
    assert.ok(marks > 0, name);
    assert.not.match(svg, /var\(|NaN/);
  }

  await press(page, "Continue");
  await waitForNextResult(page);
});

test("an unresolved sign shows no energy", async ({ open }) => {
  const page = await open(`${home}?atoms=54&technique=naive&sweeps=2000&walkers=2&seed=1`);
  await runToEnd(page);
  assert.is(await shownEnergy(page), "unresolved");
  assert.match(await page.locator(".unreliable .verdict").textContent(), /Not reliable.*not resolved from zero/);
  assert.match(await page.locator(".energy svg").textContent(), "Noise");
});

test("has every setting, and every preset can be run", async ({ open }) => {
  const page = await open(home);
  const labels = await page.locator(".field > label").allTextContents();
  assert.equal(
    labels.toSorted(),
    LAB_SETTINGS.map(([name, { unit }]) => `${flagName(name)}${unit ? ` ${unit}` : ""}`).toSorted(),
  );
  const presets = await page.locator("#presets button").all();
  assert.is(presets.length, 8);
  for (const preset of presets) {
    await preset.click();
    assert.is(await preset.getAttribute("aria-pressed"), "true");
    assert.is(await page.locator("[aria-invalid=true]").count(), 0);
  }
  assert.is(new URL(page.url()).search, "?method=pigs&wavefunction=jastrow&atoms=32&observables=fkt&seconds=60");
});

test("puts an error beside its field, and runs nothing until it is mended", async ({ open }) => {
  const page = await open(home);
  await page.fill("#setting-atoms", "15");
  assert.match(await page.textContent("#setting-atoms-error"), /closed shells: atoms 14 or 38/);
  await press(page, "Run");
  assert.is(await page.evaluate(() => document.activeElement.id), "setting-atoms");
  assert.is(page.workers().length, 0);

  await page.fill("#setting-atoms", "38");
  await page.getByText("Sampling", { exact: true }).click();
  await page.getByRole("checkbox", { name: "rs-domain" }).check();
  assert.is(await page.textContent("#setting-atoms-error"), "");
  assert.match(await page.textContent("#setting-technique-error"), "rs-domain alone is biased");
});

test("text from a link stays text", async ({ open }) => {
  const query = new URLSearchParams({ atoms: MARKUP, potential: MARKUP, technique: MARKUP, [MARKUP]: "1" });
  const page = await open(`${home}?${query}#${MARKUP}`);
  await press(page, "Run");
  assert.is(await page.inputValue("#setting-atoms"), MARKUP);
  assert.is(await page.inputValue("#setting-potential"), MARKUP);
  for (const id of ["setting-atoms-error", "setting-technique-error", "notice"])
    assert.match(await page.textContent(`#${id}`), JSON.stringify(MARKUP));
  // Any text may be a file's path, so a potential is judged only with the whole.
  const other = await open(`${home}?${new URLSearchParams({ potential: MARKUP })}`);
  assert.match(await other.textContent("#setting-potential-error"), JSON.stringify(MARKUP));
  assert.is(await other.locator("#planted").count(), 0);
  assert.is(await page.locator("#planted").count(), 0);
  assert.is(await shownCommand(page), "");
});

test("a run that gives no result says why", async ({ open }) => {
  const page = await open(`${home}?sweeps=1&walkers=1&technique=naive`);
  await press(page, "Run");
  await waitForStatus(page, "Failed");
  assert.match(await page.locator(".run-controls .error:visible").textContent(), "One sample gives no error bar");
});

test("races naive against auto, and pauses the race for the benchmarks", async ({ open }) => {
  const page = await open(`${home}?technique=grouping&group-size=5#race`);
  await press(page, "Run");
  await page.locator(".race-sign .series path").first().waitFor({ state: "attached" });
  const { results } = JSON.parse(await download(page, "race as JSON"));
  assert.equal(
    results.map(({ config }) => config.technique),
    ["naive", "auto"],
  );

  await page.click("#tab-benchmarks");
  await press(page, "Run");
  await page
    .getByRole("cell", { name: /\d\) [nµ]s ?[\d.]+%$/ })
    .first()
    .waitFor();
  await press(page, "Stop");
  assert.match(
    await download(page, "benchmarks as CSV"),
    /^kernel,atoms,nanoseconds,error,share_of_limit\n[^,]+,14,\d/,
  );
  await page.click("#tab-race");
  await waitForStatus(page, "Paused");
});

test("a copy works from its folder, on a phone, in the dark, by keyboard", async ({ open }) => {
  const { folder } = await commandJson(["serve", "--to", join(scratch(), "site", "lab")]);
  const url = `${pathToFileURL(join(folder, "index.html"))}?sweeps=4000`;
  const page = await open(url, { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
  async function tabTo(selector) {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    assert.unreachable(`Tab does not reach ${selector}`);
  }
  await tabTo(".primary");
  await page.keyboard.press("Enter");
  await waitForStatus(page, "Finished");

  await tabTo("canvas");
  const before = await page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  await page.keyboard.press("ArrowRight");
  await page.waitForFunction((old) => document.querySelector("canvas").toDataURL() !== old, before);
  assert.is(await page.evaluate(() => getComputedStyle(document.body).colorScheme), "dark");
  for (const view of ["calculation", "race", "benchmarks"]) {
    await page.click(`#tab-${view}`);
    await page.locator(`#tab-${view}[aria-current]`).waitFor();
    assert.not(await scrollsSideways(page), view);
  }
});

test("tells a browser that lacks SIMD", async ({ open }) => {
  const page = await open(home, {}, "WebAssembly.validate = () => false");
  assert.match(await page.textContent("#notice"), "lacks WebAssembly SIMD");
  assert.not(await page.isVisible("#lab"));
});

test.run();
