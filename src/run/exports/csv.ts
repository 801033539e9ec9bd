import { range } from "../../support/arrays.js";
import { toCsv } from "../../support/csv.js";
import type { Curve } from "../../statistics/curves.js";
import type { RunState } from "../state.js";
import { resultOf } from "../result/from-blocks.js";
import { BlockRows } from "./blocks.js";

type Columns = Record<string, readonly number[]>;

function curveColumns(name: string, curve: Curve | undefined): Columns {
  return curve ? { [name]: curve.mean, [`${name}_error`]: curve.error } : {};
}

function rawSums(rows: BlockRows): Columns {
  return {
    sum_w: rows.sums("Weight"),
    sum_abs_w: rows.sums("AbsoluteWeight"),
    sum_w_energy: rows.sums("Energy"),
    sum_w_potential: rows.sums("Potential"),
  };
}

/** A row for each block; and beside them, as far down as they reach, the curves that were measured. */
export function runAsCsv(run: RunState): string {
  const rows = new BlockRows(run);
  const { gr, sk, nk, obdm, dispersion } = resultOf(run);
  const columns: Columns = {
    walker: rows.places.map(({ walker }) => walker),
    block: rows.places.map(({ block }) => block),
    energy: rows.energy,
    kinetic: rows.energy.map((energy, row) => energy - rows.potential[row]),
    potential: rows.potential,
    samples: rows.sums("Samples"),
    ...(run.config.method !== "dmc" && rawSums(rows)),
    ...(gr && { r: gr.r }),
    ...curveColumns("gr", gr),
    ...curveColumns("gr_like", gr?.like),
    ...curveColumns("gr_unlike", gr?.unlike),
    ...curveColumns("gr_shadows", gr?.shadows),
    ...(sk && { k: sk.k }),
    ...curveColumns("sk", sk),
    ...(nk && { nk_k: nk.k, nk_states: nk.states }),
    ...curveColumns("nk", nk),
    ...(obdm && { obdm_r: obdm.r }),
    ...curveColumns("obdm", obdm),
    ...(dispersion && { dispersion_k: dispersion.k }),
    ...curveColumns("dispersion", dispersion),
  };
  const values = Object.values(columns);
  const longest = Math.max(...values.map(({ length }) => length));
  return toCsv({ header: Object.keys(columns), rows: range(longest, (row) => values.map((column) => column.at(row))) });
}
