// A run's blocks as QMCPACK's scalar.dat.
import { methodOf } from "../../methods/index.js";
import { seriesOf } from "../../methods/state.js";
import type { RunState } from "../../run/state.js";
import { mean, sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { BlockRows } from "./blocks.js";

const WIDTH = 24;

/** For each block, the mean square of single samples' linearised energies, whose scatter is what qmca calls Variance. */
function meanSquares(rows: BlockRows, run: RunState): number[] {
  const energy = mean(rows.energy);
  const { analysis } = methodOf(run.config);
  if (!analysis.energyIsRatioOfSums) {
    const scatter = analysis.variance(seriesOf(run), 1)?.mean ?? 0;
    return rows.energy.map((value) => energy * (2 * value - energy) + scatter);
  }
  const [squares, cross, weights] = ["EnergySquared", "WeightTimesEnergy", "WeightSquared"].map((column) =>
    rows.sums(column),
  );
  const scale = (rows.energy.length * sum(rows.sums("Samples"))) / square(sum(rows.sums("Weight")) || 1);
  return rows.energy.map((value, row) => {
    const scatter = squares[row] - 2 * energy * cross[row] + square(energy) * weights[row];
    return energy * (2 * value - energy) + scale * scatter;
  });
}

/**
 * QMCPACK's table of blocks. Its qmca does not weight them, so every row is linearised and has the same
 * BlockWeight. The energies stay in K per atom: in hartree they would vanish from qmca's six decimals.
 */
export function runAsScalarDat(run: RunState): string {
  const rows = new BlockRows(run);
  const everyRow = (total: number): number[] => rows.energy.map(() => total / rows.energy.length);
  const [atomMoves, shadowMoves] = [rows.sums("AtomMoves"), rows.sums("ShadowMoves")];
  const [atomAccepts, shadowAccepts] = [rows.sums("AtomAccepts"), rows.sums("ShadowAccepts")];
  const columns = {
    LocalEnergy: rows.energy,
    LocalEnergy_sq: meanSquares(rows, run),
    LocalPotential: rows.potential,
    Kinetic: rows.energy.map((energy, row) => energy - rows.potential[row]),
    BlockWeight: everyRow(sum(rows.sums("Samples"))),
    BlockCPU: everyRow(sum(run.walkers.map(({ cpuSeconds }) => cpuSeconds))),
    AcceptRatio: atomMoves.map(
      (moves, row) => (atomAccepts[row] + shadowAccepts[row]) / (moves + shadowMoves[row] || 1),
    ),
  };
  const line = (first: string, cells: readonly string[]): string =>
    `${first.padStart(10)}${cells.map((cell) => cell.padStart(WIDTH)).join("")}\n`;
  const lines = rows.energy.map((_, row) =>
    line(
      String(row),
      Object.values(columns).map((values) => values[row].toExponential(15)),
    ),
  );
  return line("#    index", Object.keys(columns)) + lines.join("");
}
