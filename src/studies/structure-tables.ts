// A result's curves as text.
import type { Result } from "../run/result/result.js";
import type { Curve } from "../statistics/curves.js";
import { describeSheet, type Sheet } from "./sheet.js";

/** A column of places, and one of estimates for each curve that was measured. */
function curveSheet(name: string, places: readonly number[], curves: Record<string, Curve | undefined>): Sheet {
  return [
    { name, cells: places.map((place) => place.toFixed(3)) },
    ...Object.entries(curves).flatMap(([title, curve]) =>
      curve ? [{ name: title, estimates: curve.mean.map((mean, point) => ({ mean, error: curve.error[point] })) }] : [],
    ),
  ];
}

/** The tables that follow a result's text; nothing if it has no curve. `label` tells it from others. */
export function describeStructure({ gr, sk, nk, obdm, dispersion, diagnostics }: Result, label?: string): string {
  const section = (title: string, sheet: Sheet): string => {
    const table = diagnostics.signResolved ? `\n\n${describeSheet(sheet)}` : ": unresolved";
    return `\n\n${title}${label === undefined ? "" : `, ${label}`}${table}`;
  };
  const parts = gr && { "like spins": gr.like, "unlike spins": gr.unlike, shadows: gr.shadows };
  return [
    gr && section("Pair distribution", curveSheet("r (Å)", gr.r, { "g(r)": gr, ...parts })),
    sk && section("Structure factor", curveSheet("k (Å⁻¹)", sk.k, { "S(k)": sk })),
    obdm && section("One-body density matrix", curveSheet("r (Å)", obdm.r, { "n(r)": obdm })),
    nk && section("Momentum distribution", curveSheet("k (Å⁻¹)", nk.k, { "n(k)": nk })),
    dispersion &&
      section(
        "Excitations, as upper bounds",
        curveSheet("k (Å⁻¹)", dispersion.k, { "from F(k, τ) (K)": dispersion, "Feynman's (K)": dispersion.feynman }),
      ),
  ].join("");
}

/** The same for a study's results, unless a folder keeps them. */
export function describeUnkeptStructure(
  folder: string | undefined,
  results: readonly (Result | undefined)[],
  labelOf: (result: Result, index: number) => string,
): string {
  if (folder !== undefined) return "";
  return results.map((result, index) => result && describeStructure(result, labelOf(result, index))).join("");
}
