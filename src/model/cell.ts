// The box and its Fermi sea, as the kernel reads them.
import { sidesOf } from "../physics/box.js";
import { fermiSeaOf } from "../physics/fermi-sea.js";
import type { System } from "../physics/helium.js";
import { twistOf } from "../physics/twists.js";
import { isPositive } from "../physics/waves.js";
import { range } from "../support/arrays.js";
import { GRID } from "./constants.js";
import type { Fields } from "./description.js";

export type SeaModel = {
  isTwisted: boolean;
  twist: Float32Array;
  sumOfSquares: Float64Array;
  squareOfSum: Float64Array;
  spins: { count: number; waves: Int32Array }[];
};

/** The waves leave out n = 0. Without a twist each stands for a cosine and a sine, and so for −n as well. */
export function describeSea(system: System, twist: readonly number[] | undefined): SeaModel {
  const { spins, sumOfSquares, squareOfSum } = fermiSeaOf(system, twist);
  return {
    isTwisted: twist !== undefined,
    twist: Float32Array.from(range(4, (axis) => twist?.[axis] ?? 0)),
    sumOfSquares: Float64Array.of(sumOfSquares),
    squareOfSum: Float64Array.of(squareOfSum),
    spins: spins.map((waves) => ({
      count: waves.length,
      waves: Int32Array.from((twist ? waves.slice(1) : waves.filter(isPositive)).flatMap((wave) => [...wave, 0])),
    })),
  };
}

export function describeCell(system: System): Fields & { sea: SeaModel } {
  const sides = sidesOf(system);
  const shortest = Math.min(...sides);
  return {
    count: system.atoms,
    sides: Float64Array.from(sides),
    unit: shortest / GRID,
    stretch: Float32Array.from(range(4, (axis) => (sides[axis] ?? shortest) / shortest)),
    sea: describeSea(system, twistOf(system)),
  };
}
