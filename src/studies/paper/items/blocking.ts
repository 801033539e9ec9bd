// Reproduces Figure 1, which shows the energy and its error against the length of a block.
import { seriesOf } from "../../../methods/state.js";
import { PERMUTATION_TEST, WAVE_FUNCTION_TABLE as PAPER } from "../../../run/result/paper-values.js";
import type { RunState } from "../../../run/state.js";
import { meanWithError } from "../../../statistics/combination.js";
import { mergeBlocks, ratioSeriesOf, type Estimate, type RatioSeries } from "../../../statistics/ratio.js";
import { blockingLevels } from "../../../statistics/reblocking.js";
import { ENERGY_AXIS } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { describeQuoted, seriesFrom } from "../../results-table.js";
import { cannotTell, equals, type Finding } from "../findings.js";
import type { Item } from "../item.js";
import { trustedEnergy } from "../measurements.js";

/** Each walker keeps a limited number of blocks, so it takes many walkers for the blocks to stay short. */
const WALKERS = 64;
const MIN_BLOCKS = 8;
/** Blocks are too short while the error that they give is more than this many times the run's own. */
const UNSETTLED_ERROR_RATIO = 2;

/** Merges all walkers' blocks to a common length, and joins the complete ones end to end. */
function joinedChain(run: RunState): RatioSeries {
  const chains = ratioSeriesOf(seriesOf(run), "Energy", "Weight");
  const blockLength = Math.max(1, ...chains.map((chain) => chain.blockLength));
  const joined = (part: "numerator" | "denominator"): Float64Array =>
    Float64Array.from(
      chains.flatMap((chain) => {
        const blocks = mergeBlocks(chain[part], blockLength / chain.blockLength);
        return [...blocks.subarray(0, Math.floor(chain.samples / blockLength))];
      }),
    );
  const numerator = joined("numerator");
  return { numerator, denominator: joined("denominator"), blockLength, samples: numerator.length * blockLength };
}

/** These are the estimates that the blocks of one length give. */
export interface BlockEstimates {
  blockLength: number;
  blocks: number;
  /**
   * This is the paper's estimate, the mean of the blocks' own energies. It skips any block whose signs cancel exactly.
   */
  meanOfRatios?: Estimate;
  /** This is the error of this program's estimate, the ratio of sums, from the same blocks. */
  error: Estimate;
}

/** Analyses the blocks both in the paper's way and in this program's, for ever longer blocks. */
export function blockEstimates(chain: RatioSeries): BlockEstimates[] {
  if (chain.numerator.length < MIN_BLOCKS) return [];
  const levels = blockingLevels([chain]).filter(({ blocks }) => blocks >= MIN_BLOCKS);
  return levels.map(({ blockLength, blocks, error, errorOfError }) => {
    const blocksMerged = blockLength / chain.blockLength;
    const weights = mergeBlocks(chain.denominator, blocksMerged);
    const sums = mergeBlocks(chain.numerator, blocksMerged).subarray(0, Math.floor(chain.samples / blockLength));
    const ratios = [...sums].map((value, block) => value / weights[block]).filter(Number.isFinite);
    const meanOfRatios = ratios.length > 1 ? meanWithError(ratios) : undefined;
    return { blockLength, blocks, meanOfRatios, error: { mean: error, error: errorOfError } };
  });
}

/** Tests the claim that the paper's estimate is unsettled for short blocks, and settles for the longest. */
function needsLongBlocks(levels: readonly BlockEstimates[], energy: Estimate | undefined): Finding {
  const claim = "The mean of the blocks' energies, and its error, settle only when the blocks are long.";
  const unsettled = levels.findLast(
    ({ meanOfRatios }) => energy && meanOfRatios && meanOfRatios.error > UNSETTLED_ERROR_RATIO * energy.error,
  );
  if (!energy || levels.length === 0) return cannotTell(claim);
  if (!unsettled)
    return { claim, verdict: "cannot tell", evidence: "Even the shortest blocks that are kept are long enough." };
  return {
    claim,
    verdict: unsettled === levels.at(-1) ? "cannot tell" : "agrees",
    evidence: `Blocks of ${formatNumber(unsettled.blockLength)} sweeps still give ${describeQuoted(unsettled.meanOfRatios)} K; the ratio of sums is ${describeQuoted(energy)} K.`,
  };
}

export const blocking: Item = {
  name: "blocking",
  source: "Figure 1",
  title: "Block energy and its error against block length",
  quick: `${PERMUTATION_TEST.atoms} atoms, not ${PAPER.atoms}: the sign is far larger, so far shorter blocks will do.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} naive sweeps.`,
  async observe(runner) {
    const atoms = runner.full ? PAPER.atoms : PERMUTATION_TEST.atoms;
    const theirs = runner.full ? PAPER.energies.fswf : PERMUTATION_TEST.naive;
    const [outcome] = await runner.run([
      { settings: { atoms, technique: "naive", sweeps: PAPER.sweeps, walkers: WALKERS } },
    ]);
    const energy = trustedEnergy(outcome);
    const levels = blockEstimates(joinedChain(outcome.run));
    const lengths = levels.map(({ blockLength }) => blockLength);
    const means = levels.map(({ meanOfRatios }) => meanOfRatios);
    const ratioOfSumsLine = levels.map(() => energy);
    const paperLine = levels.map(() => theirs);
    const errors = levels.map(({ error }) => error);
    const x = { label: "Block length (sweeps)", log: true };
    return {
      table: [
        { name: "block length (sweeps)", cells: lengths },
        { name: "blocks", cells: levels.map(({ blocks }) => blocks) },
        { name: "mean of block energies (K)", estimates: means },
        { name: "ratio of sums (K)", estimates: levels.map(({ error }) => energy && { ...energy, error: error.mean }) },
        { name: "paper's energy (K)", estimates: paperLine },
      ],
      chart: {
        title: `Block energy against block length, ${atoms} atoms`,
        x,
        y: ENERGY_AXIS,
        series: [
          seriesFrom("mean of block energies", lengths, means),
          seriesFrom("ratio of sums", lengths, ratioOfSumsLine, "line"),
          seriesFrom("paper", lengths, paperLine, "dashed"),
        ],
      },
      panels: {
        error: {
          title: `Error against block length, ${atoms} atoms`,
          x,
          y: { label: "Error (K per atom)", log: true },
          series: [
            seriesFrom(
              "mean of block energies",
              lengths,
              means.map((value) => value && { mean: value.error }),
              "line",
            ),
            seriesFrom("ratio of sums", lengths, errors),
          ],
        },
      },
      findings: [
        needsLongBlocks(levels, energy),
        equals(`The energy of ${atoms} atoms, in K.`, energy, theirs, 3 * theirs.error),
      ],
    };
  },
};
