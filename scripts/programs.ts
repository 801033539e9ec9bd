import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Every program on the PATH that has one of these names, in the PATH's order. */
export function programsNamed(...names: string[]): string[] {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .filter((path) => existsSync(path));
}

/** The one that CHROMIUM names, or the first on the PATH. */
export function findChromium(): string | undefined {
  return process.env.CHROMIUM ?? programsNamed("chromium", "chromium-browser", "google-chrome").at(0);
}
