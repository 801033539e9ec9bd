// Collects the licence notices of the libraries in a bundle, from esbuild's list of its inputs.
import type { Metafile } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** AssemblyScript's runtime and standard library are compiled into the kernel, where esbuild does not see them. */
const ASSEMBLYSCRIPT = "node_modules/assemblyscript";

interface PackageJson {
  name: string;
  version: string;
  license?: string;
}

/** Returns the folders of the packages that have code in the output. */
export function packagesIn({ outputs }: Metafile): string[] {
  return Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
}

/** Returns a package's name, version and licence texts. */
function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as PackageJson;
  // The loader is part of AssemblyScript, and comes without its files.
  const licenceFolder = name === "@assemblyscript/loader" ? ASSEMBLYSCRIPT : folder;
  const files = readdirSync(licenceFolder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${folder} is bundled, but has no licence file to go with it.`);
  const texts = files.map((file) => readFileSync(join(licenceFolder, file), "utf8").trim());
  return [`${name} ${version} (${license ?? "see below"})`, ...texts].join("\n\n");
}

/** Returns the text of the notices for bundles that hold the kernel and the packages in `folders`. */
export function noticesOf(folders: readonly string[]): string {
  const notices = [...new Set([ASSEMBLYSCRIPT, ...folders].map(noticeOf))].sort();
  return `${["These files contain the following libraries.", ...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
