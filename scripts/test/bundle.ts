// Finds the test files and bundles them all at once, so that no test process has to compile TypeScript or search for modules.
import { build, type Plugin } from "esbuild";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import manifest from "../../package.json" with { type: "json" };

/** The ending of a file's name decides its tier. `npm run validate` runs the long tier, and `npm test` the others. */
const TIER_SUFFIXES = {
  deterministic: ".test.ts",
  statistical: ".statistical.ts",
  system: ".system.ts",
  long: ".long.ts",
};

export type Tier = keyof typeof TIER_SUFFIXES;

/** Lists a tier's files under `name`, which is a file or a folder, relative to test/ or to the working folder. */
export function findTests(tier: Tier, name: string): string[] {
  const path = [join("test", name), name].find((candidate) => existsSync(candidate));
  if (path === undefined) return [];
  const files = statSync(path).isDirectory() ? readdirSync(path, { recursive: true, encoding: "utf8" }) : [""];
  return files
    .map((file) => join(path, file))
    .filter((file) => file.endsWith(TIER_SUFFIXES[tier]))
    .sort();
}

const GUARD = fileURLToPath(new URL("guard.ts", import.meta.url));

/** These packages are loaded from node_modules, because they are very large or read files beside their own. */
const UNBUNDLED = [...Object.keys(manifest.dependencies), "benchmark", "esbuild", "playwright-core", "uvu"];

/** Makes bundled code find the same files as its source would. */
const keepLocations: Plugin = {
  name: "keep-locations",
  setup(builder) {
    // A test of the built package must load that package as it is.
    builder.onResolve({ filter: /^(\.\.\/)+dist\// }, ({ path, resolveDir, importer }) =>
      importer.includes("node_modules")
        ? undefined
        : { path: pathToFileURL(resolve(resolveDir, path)).href, external: true },
    );
    builder.onLoad({ filter: /\.(ts|m?js)$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      const meta = JSON.stringify({ url: pathToFileURL(path).href, filename: path, dirname: dirname(path) });
      const contents = source.replace(/import\.meta(?=\.(url|filename|dirname)\b)/g, () => meta);
      return { contents, loader: path.endsWith(".ts") ? "ts" : "js" };
    });
  },
};

export interface Bundles {
  /** The URL of the bundled guard, which Node must import before each test file. */
  guardUrl: string;
  /** Returns the path of a test file's bundle. */
  pathOf(file: string): string;
}

/** Bundles test files into a folder that is removed when this process exits. */
export async function bundleTests(files: string[]): Promise<Bundles> {
  // The folder lies inside the project, so that Node finds the unbundled packages from there.
  const outdir = resolve(mkdtempSync("build/tests-"));
  process.on("exit", () => rmSync(outdir, { recursive: true, force: true }));
  await build({
    entryPoints: [
      { in: GUARD, out: "guard" },
      ...files.map((file, index) => ({ in: resolve(file), out: `test-${index}` })),
    ],
    outdir,
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "es2022",
    external: UNBUNDLED,
    loader: { ".css": "text" },
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    sourcemap: true,
    sourcesContent: false,
    plugins: [keepLocations],
    logLevel: "warning",
  });
  return {
    guardUrl: pathToFileURL(join(outdir, "guard.js")).href,
    pathOf: (file) => join(outdir, `test-${files.indexOf(file)}.js`),
  };
}
