// Writes a run's blocks in the format of QMCPACK's scalar.dat, which its tool qmca reads.
import { methodOf } from "../../methods/index.js";
import { seriesOf } from "../../methods/state.js";
import type { RunState } from "../../run/state.js";
import { mean, sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { BlockRows } from "./blocks.js";

const INDEX_WIDTH = 10;
const COLUMN_WIDTH = 24;

/** Returns, for each row, the mean squared deviation of single samples' linearised energies from the run's `energy`. */
function sampleVariances(rows: BlockRows, run: RunState, energy: number): number[] {
  const { analysis } = methodOf(run.config);
  if (!analysis.energyIsRatioOfSums) {
    const variance = analysis.variance(seriesOf(run), 1)?.mean ?? 0;
    return rows.energy.map(() => variance);
  }
  // A sample with the weight w and the local energy e deviates by w (e − E)/w̄. Its square expands into these three sums.
  const energySquared = rows.sums("EnergySquared");
  const crossTerm = rows.sums("WeightTimesEnergy");
  const weightSquared = rows.sums("WeightSquared");
  const scale = (rows.energy.length * sum(rows.sums("Samples"))) / square(sum(rows.sums("Weight")) || 1);
  return rows.energy.map(
    (_, row) => scale * (energySquared[row] - 2 * energy * crossTerm[row] + square(energy) * weightSquared[row]),
  );
}

/** Returns each row's mean square of single samples' linearised energies, from which qmca computes its Variance. */
function meanSquaredEnergies(rows: BlockRows, run: RunState): number[] {
  const energy = mean(rows.energy);
  const variances = sampleVariances(rows, run, energy);
  return rows.energy.map((rowEnergy, row) => energy * (2 * rowEnergy - energy) + variances[row]);
}

/** Returns each row's fraction of accepted moves, over atoms and shadows together. */
function acceptanceRatios(rows: BlockRows): number[] {
  const atomMoves = rows.sums("AtomMoves");
  const shadowMoves = rows.sums("ShadowMoves");
  const atomAccepts = rows.sums("AtomAccepts");
  const shadowAccepts = rows.sums("ShadowAccepts");
  return atomMoves.map((moves, row) => (atomAccepts[row] + shadowAccepts[row]) / (moves + shadowMoves[row] || 1));
}

function formatLine(index: string, cells: readonly string[]): string {
  return `${index.padStart(INDEX_WIDTH)}${cells.map((cell) => cell.padStart(COLUMN_WIDTH)).join("")}\n`;
}

/**
 * Returns the text of a scalar.dat file. qmca does not weight the blocks, so every row is linearised and has the same
 * BlockWeight. The energies stay in K per atom, because in hartree they would vanish from qmca's six decimals.
 */
export function runAsScalarDat(run: RunState): string {
  const rows = new BlockRows(run);
  const spreadEvenly = (total: number): number[] => rows.energy.map(() => total / rows.energy.length);
  const columns = {
    LocalEnergy: rows.energy,
    LocalEnergy_sq: meanSquaredEnergies(rows, run),
    LocalPotential: rows.potential,
    Kinetic: rows.kinetic,
    BlockWeight: spreadEvenly(sum(rows.sums("Samples"))),
    BlockCPU: spreadEvenly(sum(run.walkers.map(({ cpuSeconds }) => cpuSeconds))),
    AcceptRatio: acceptanceRatios(rows),
  };
  const lines = rows.energy.map((_, row) => {
    const cells = Object.values(columns).map((values) => values[row].toExponential(15));
    return formatLine(String(row), cells);
  });
  return formatLine("#    index", Object.keys(columns)) + lines.join("");
}
