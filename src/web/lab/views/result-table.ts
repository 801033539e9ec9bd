import type { Result } from "../../../run/result/result.js";
import type { Curve } from "../../../statistics/curves.js";
import type { Cell, DataTable } from "../../../support/csv.js";

/** A result as one long table: a row for each number, and for each point of each curve. */
export function resultTable(result: Result): DataTable {
  const { gr, sk, obdm, nk, dispersion, reliable } = result;
  const numbers = (["energy", "kinetic", "potential", "sign", "order", "condensate"] as const).flatMap(
    (name): Cell[][] => {
      const estimate = result[name];
      return estimate ? [[name, undefined, estimate.mean, estimate.error, reliable]] : [];
    },
  );
  const curve = (name: string, places: number[] = [], values?: Curve): Cell[][] =>
    values ? places.map((at, point) => [name, at, values.mean[point], values.error[point], reliable]) : [];
  return {
    header: ["quantity", "at", "mean", "error", "reliable"],
    rows: [
      ...numbers,
      ...curve("gr", gr?.r, gr),
      ...(["like", "unlike", "shadows"] as const).flatMap((part) => curve(`gr.${part}`, gr?.r, gr?.[part])),
      ...curve("sk", sk?.k, sk),
      ...curve("obdm", obdm?.r, obdm),
      ...curve("nk", nk?.k, nk),
      ...curve("dispersion", dispersion?.k, dispersion),
    ],
  };
}
