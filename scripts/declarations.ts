// Bundles the type declarations that the library's exports need, and no others.
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

/** Reads the declarations of every source file in `from`, and writes node.d.ts, web.d.ts and shared.d.ts into `to`. */
export async function bundleDeclarations(from: string, to: string): Promise<void> {
  const bundle = await rollup({
    input: { node: `${from}/src/index.d.ts`, web: `${from}/src/web/index.d.ts` },
    external: (id, importer) => importer !== undefined && /^[^./]/.test(id),
    treeshake: { moduleSideEffects: false },
    plugins: [dts()],
  });
  const { output } = await bundle.write({ dir: to, chunkFileNames: "shared.d.ts", minifyInternalExports: false });
  const imports = output.flatMap((file) => (file.type === "chunk" ? file.imports : []));
  const externalImport = imports.find((name) => !output.some(({ fileName }) => fileName === name));
  if (externalImport)
    throw new Error(`An exported type needs ${externalImport}, which is not installed beside the package.`);
}
