// Fails if any imports in src/ or assembly/ run in a circle. Unlike ESLint's rule, it also follows imports of types.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

const files = ["src", "assembly"]
  .flatMap((root) => readdirSync(root, { recursive: true, encoding: "utf8" }).map((file) => join(root, file)))
  .filter((file) => file.endsWith(".ts"));

function importsOf(file: string): string[] {
  return ts
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.map(({ fileName }) => join(dirname(file), `${fileName.replace(/\.js$/, "")}.ts`))
    .filter((imported) => files.includes(imported));
}

const finished = new Set<string>();

/** Searches depth first from a file that the files of `path` have led to, and reports each circle that it closes. */
function visit(file: string, path: string[]): void {
  if (path.includes(file)) {
    console.error(`These imports run in a circle: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`);
    process.exitCode = 1;
  } else if (!finished.has(file)) {
    for (const imported of importsOf(file)) visit(imported, [...path, file]);
    finished.add(file);
  }
}

for (const file of files) visit(file, []);
