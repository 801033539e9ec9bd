import type { Estimate } from "../../statistics/ratio.js";
import type { Series } from "../../statistics/series.js";
import type { EnergyAnalysis } from "../../model/estimators/energy.js";
import type { RunState } from "../state.js";

/** What every check of a run may look at. A check gives a warning for each fault that it finds, with the remedy. */
export interface Evidence {
  run: RunState;
  series: Series[];
  energy: EnergyAnalysis;
  sign: Estimate;
  cpuSeconds: number;
}
