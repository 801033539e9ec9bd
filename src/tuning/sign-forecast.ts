// Fits the forecast of the shadows' sign, and asks for it.
import type { Kernel } from "../kernel/kernel.js";
import { GRID } from "../model/constants.js";
import { splineOf } from "../model/tables.js";
import { sidesOf } from "../physics/box.js";
import { fermiSeaOf } from "../physics/fermi-sea.js";
import { spinCounts } from "../physics/helium.js";
import { shiftField } from "../physics/pair-fields.js";
import { square } from "../support/portable-math.js";
import type { Candidate } from "./allocation.js";

/** Atoms whose shadows go into the fit: about 3% of error in the shift. */
const FITTED_ATOMS = 1500;
/** Nodes follow the shift a little further than the shadows' mean positions do. */
const OVERSHOOT = 1.2;
/** The blur in units of (k² × the shadows' variance)² / atoms per spin, as fits from 14 to 66 atoms have it. */
const BLUR = 9;

/** The two numbers behind the kernel's forecast of Ω(R): assembly/methods/vmc/sign-forecast.ts. */
export interface SignForecast {
  /** The factor on the shift's shape. */
  shift: number;
  blur: number;
}

export function setSignForecast(kernel: Kernel, { shift }: SignForecast): void {
  const shape = shiftField(kernel.config);
  const table = kernel.model.forecast?.shift;
  if (table) kernel.live(table).set(splineOf(kernel.config, (r) => shift * shape(r)));
}

export function candidateAfter(kernel: Kernel, sweeps: number, { blur }: SignForecast): Candidate {
  kernel.operations.sweep(sweeps);
  return { forecast: kernel.operations.forecastSign(blur), logDeterminant: kernel.logDeterminant(0) };
}

/** Fits the displacements of the two sides' shadows, or of a path's ends, from the atoms to the shift's shape, by least squares. */
export function fitSignForecast(kernel: Kernel): SignForecast {
  const { config, operations } = kernel;
  const { atoms } = config;
  const units = sidesOf(config).map((side) => side / GRID);
  const shape = shiftField(config);
  let [fieldSquared, product, stretchSquared, shadows] = [0, 0, 0, 0];
  for (let fitted = 0; fitted < FITTED_ATOMS; fitted += atoms) {
    operations.sweep(5);
    const positions = kernel.snapshot().positions.subarray(0, 3 * 3 * atoms);
    const field = pairField(positions, atoms, units, shape);
    for (let index = 3 * atoms; index < positions.length; index++) {
      const own = index % (3 * atoms);
      const stretch = (units[index % 3] ?? 0) * (positions[index] - positions[own]);
      fieldSquared += square(field[own]);
      product += field[own] * stretch;
      stretchSquared += square(stretch);
    }
    shadows += positions.length / 3 - atoms;
  }
  // The 1 keeps the fit at zero in a gas too thin to have neighbours.
  const shift = product / (fieldSquared + 1);
  const jitter =
    ((stretchSquared - shift * product) / (units.length * shadows)) * (fermiSeaOf(config).sumOfSquares / atoms);
  return { shift: OVERSHOOT * shift, blur: Math.max((BLUR * square(jitter)) / Math.max(...spinCounts(config)), 1e-5) };
}

function pairField(positions: Int32Array, atoms: number, units: number[], shape: (r: number) => number): Float64Array {
  const field = new Float64Array(3 * atoms);
  const cutoff = (Math.min(...units) * GRID) / 2;
  const nearest = (i: number, j: number): number => (units[i % 3] ?? 0) * (((positions[i] - positions[j]) << 16) >> 16);
  for (let i = 0; i < 3 * atoms; i += 3) {
    for (let j = 0; j < i; j += 3) {
      const [x, y, z] = [nearest(i, j), nearest(i + 1, j + 1), nearest(i + 2, j + 2)];
      const r = Math.sqrt(x * x + y * y + z * z);
      if (r >= cutoff) continue;
      const f = shape(r);
      [x, y, z].forEach((component, axis) => {
        field[i + axis] += f * component;
        field[j + axis] -= f * component;
      });
    }
  }
  return field;
}
