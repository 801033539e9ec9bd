// The library's type declarations: those that its exports need, and no others.
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

/** From a folder with the declarations of every source file, writes node.d.ts and web.d.ts with what they share. */
export async function bundleDeclarations(from: string, to: string): Promise<void> {
  const bundle = await rollup({
    input: { node: `${from}/src/index.d.ts`, web: `${from}/src/web/index.d.ts` },
    external: (id, importer) => importer !== undefined && /^[^./]/.test(id),
    treeshake: { moduleSideEffects: false },
    plugins: [dts()],
  });
  const { output } = await bundle.write({ dir: to, chunkFileNames: "shared.d.ts", minifyInternalExports: false });
  const imports = output.flatMap((file) => (file.type === "chunk" ? file.imports : []));
  const foreign = imports.find((name) => !output.some(({ fileName }) => fileName === name));
  if (foreign) throw new Error(`An exported type needs ${foreign}, which is not installed beside the package.`);
}
