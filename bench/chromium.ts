// Runs benchmarks in a headless Chromium.
import { build } from "esbuild";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { launchChromium } from "../scripts/programs.js";

/** Opens a blank page with page.ts loaded, passes it to `work` with the browser's name, and closes the browser afterwards. */
export async function inChromium<T>(work: (page: Page, engine: string) => Promise<T>): Promise<T> {
  const entryPoints = [fileURLToPath(new URL("page.ts", import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, target: "es2022", write: false });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // Benchmark.js looks for its dependencies among the globals, so none of them can be bundled.
    const require = createRequire(createRequire(import.meta.url).resolve("benchmark"));
    for (const name of ["lodash", "platform", "benchmark"]) await page.addScriptTag({ path: require.resolve(name) });
    await page.addScriptTag({ content: outputFiles[0].text });
    return await work(page, `Chromium ${browser.version()}`);
  } finally {
    await browser.close();
  }
}
