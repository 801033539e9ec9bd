// A run as tables of numbers: its blocks, and each curve that it measured.
import { methodOf } from "../../methods/index.js";
import { resultOf } from "../../run/result/from-blocks.js";
import type { Result } from "../../run/result/result.js";
import type { RunState } from "../../run/state.js";
import type { Curve } from "../../statistics/curves.js";
import { range } from "../../support/arrays.js";
import type { DataTable } from "../../support/csv.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { BlockRows } from "./blocks.js";

type Columns = Record<string, readonly number[]>;

function curve(name: string, values: Curve | undefined): Columns {
  return values ? { [name]: values.mean, [`${name}_error`]: values.error } : {};
}

function blockColumns(run: RunState): Columns {
  const rows = new BlockRows(run);
  return {
    walker: rows.places.map(({ walker }) => walker),
    block: rows.places.map(({ block }) => block),
    energy: rows.energy,
    kinetic: rows.energy.map((energy, row) => energy - rows.potential[row]),
    potential: rows.potential,
    samples: rows.sums("Samples"),
    ...(methodOf(run.config).analysis.energyIsRatioOfSums && {
      sum_w: rows.sums("Weight"),
      sum_abs_w: rows.sums("AbsoluteWeight"),
      sum_w_energy: rows.sums("Energy"),
      sum_w_potential: rows.sums("Potential"),
    }),
  };
}

const CURVES = {
  gr: ({ gr }: Result) =>
    gr && {
      r: gr.r,
      ...curve("gr", gr),
      ...curve("gr_like", gr.like),
      ...curve("gr_unlike", gr.unlike),
      ...curve("gr_shadows", gr.shadows),
    },
  sk: ({ sk }: Result) => sk && { k: sk.k, ...curve("sk", sk) },
  nk: ({ nk }: Result) => nk && { k: nk.k, states: nk.states, ...curve("nk", nk) },
  obdm: ({ obdm }: Result) => obdm && { r: obdm.r, ...curve("obdm", obdm) },
  fkt: ({ fkt }: Result) =>
    fkt && {
      k: fkt.k.flatMap((k) => fkt.tau.map(() => k)),
      tau: fkt.k.flatMap(() => fkt.tau),
      ...curve("fkt", { mean: fkt.mean.flat(), error: fkt.error.flat() }),
    },
  dispersion: ({ dispersion }: Result) =>
    dispersion && { k: dispersion.k, ...curve("dispersion", dispersion), ...curve("feynman", dispersion.feynman) },
} satisfies Record<string, (result: Result) => Columns | undefined>;

type CurveName = keyof typeof CURVES;
export type TableName = "blocks" | CurveName;

const CURVE_NAMES = Object.keys(CURVES) as CurveName[];
export const TABLE_NAMES: TableName[] = ["blocks", ...CURVE_NAMES];

function asTable(columns: Columns): DataTable {
  const values = Object.values(columns);
  const longest = Math.max(...values.map(({ length }) => length));
  return { header: Object.keys(columns), rows: range(longest, (row) => values.map((column) => column.at(row))) };
}

export function tableOf(run: RunState, name: TableName): DataTable {
  if (name === "blocks") return asTable(blockColumns(run));
  const result = resultOf(run);
  const columns = CURVES[name](result);
  if (columns) return asTable(columns);
  const held = formatList(["blocks", ...CURVE_NAMES.filter((other) => CURVES[other](result))]);
  throw new InputError(
    `This run has not measured ${name}. Choose --table ${held}, or run with --observables.`,
    "table",
  );
}

/** A row for each block; and beside them, as far down as they reach, the curves but F(k, τ). */
export function combinedTable(run: RunState): DataTable {
  const result = resultOf(run);
  const { nk, obdm, dispersion } = result;
  return asTable({
    ...blockColumns(run),
    ...CURVES.gr(result),
    ...CURVES.sk(result),
    ...(nk && { nk_k: nk.k, nk_states: nk.states, ...curve("nk", nk) }),
    ...(obdm && { obdm_r: obdm.r, ...curve("obdm", obdm) }),
    ...(dispersion && { dispersion_k: dispersion.k, ...curve("dispersion", dispersion) }),
  });
}
