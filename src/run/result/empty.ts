// The result of a run that has stopped before it had one.
import { sidesOf } from "../../physics/box.js";
import { uniformTail } from "../../physics/cutoff.js";
import { hasPath, hasSignProblem } from "../../physics/helium.js";
import { sum } from "../../support/arrays.js";
import { formatDuration, formatForecast } from "../../support/format.js";
import { VERSION } from "../../support/version.js";
import { secondsToFirstResult } from "../../tuning/forecast.js";
import { poorGuide } from "../checks/diffusion.js";
import { correlationsAdvice } from "../checks/sign.js";
import { isFinished, seriesOf, type RunState } from "../state.js";
import { reportedConfig, resultOf } from "./from-blocks.js";
import { meaningOf } from "./meaning.js";
import { referencesOf } from "./references.js";
import { RESULT_FORMAT_VERSION, type Result } from "./result.js";

/** The error, in K, of an energy of which nothing is known. */
const UNKNOWN = 1000;
/** In CPU seconds: a user will rather wait this long than change the wave function. */
const PATIENCE = 30;
/** In CPU seconds: some thirty years, which no user will wait for. */
const HOPELESS = 1e9;

/** A result with no sample behind it: the same fields, and no number that could be mistaken for one. */
function emptyResult(run: RunState): Result {
  const warmupSeconds = run.tuningSeconds + sum(run.walkers.map((walker) => walker.warmupSeconds));
  const forecast = secondsToFirstResult(run);
  // A forecast that the run has already outlasted is wrong, and the time that it has had is then all that is known.
  const cpuSecondsNeeded = Math.max(forecast, warmupSeconds, run.elapsedSeconds);
  const time = cpuSecondsNeeded > forecast ? `more than ${formatDuration(cpuSecondsNeeded)}` : formatForecast(forecast);
  const stage = run.walkers.some(({ series }) => series) ? "before its first samples" : "in its warm-up";
  const milder = hasPath(run.config)
    ? ", or a shorter --projection-time"
    : hasSignProblem(run.config)
      ? ", a stiffer --C, or --wavefunction aswf"
      : "";
  const remedies = [
    cpuSecondsNeeded < HOPELESS ? "give it more --seconds" : `use fewer --atoms${milder}`,
    ...(run.config.groupSize === undefined ? [] : ["lower --group-size"]),
  ];
  const advice = forecast > PATIENCE ? correlationsAdvice(run.config) : [];
  const remedy = remedies.join(", or ");
  return {
    formatVersion: RESULT_FORMAT_VERSION,
    version: VERSION,
    config: reportedConfig(run),
    energy: { mean: 0, error: UNKNOWN },
    meaning: meaningOf({ config: run.config, upperBound: run.config.method === "pigs" }),
    kinetic: { mean: 0, error: UNKNOWN },
    potential: { mean: 0, error: UNKNOWN },
    tail: uniformTail(run.config),
    sides: sidesOf(run.config),
    variance: { mean: 0, error: UNKNOWN },
    sign: { mean: 0, error: 1 },
    reliable: false,
    warnings: [
      poorGuide(run) ??
        [
          `The run ended ${stage}, so there is no result yet.`,
          ...advice,
          `${advice.length > 0 ? "As it is, one" : "One"} takes ${time} of CPU time: ${remedy}.`,
        ].join(" "),
    ],
    sweeps: 0,
    moves: 0,
    cpuSeconds: 0,
    warmupSeconds,
    efficiency: 0,
    efficiencyError: 0,
    accepted: {},
    references: referencesOf(run.config),
    diagnostics: {
      autocorrelationSweeps: 0,
      errorOfError: 0,
      blocking: [],
      blockLength: 0,
      walkers: [],
      convergence: [],
      signResolved: false,
      cpuSecondsNeeded,
    },
  };
}

/** What a run that has stopped gives its user, even if it stopped before its second sample. */
export function resultOrEmpty(run: RunState): Result {
  const samples = sum(seriesOf(run).map((series) => series.samples));
  return samples < 2 && !run.walkers.every((walker) => isFinished(run, walker)) ? emptyResult(run) : resultOf(run);
}
