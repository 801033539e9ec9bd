// What the host knows of an estimator: when it is wanted, the sums that it keeps, and the results that they give.
import type { System } from "../../physics/helium.js";
import type { Column } from "../../statistics/columns.js";
import type { Estimate } from "../../statistics/ratio.js";
import type { Series } from "../../statistics/series.js";
import type { Fields } from "../description.js";
import type { Plan } from "../plan.js";

export interface EstimatorDefinition<Results = object, Name extends string = never> {
  /** Its name in assembly/estimators/list.ts. Without one, the host fills its columns. */
  kind?: string;
  /** The name by which --observables has to ask for it, if any; and whether a calculation can have it, if not all can. */
  name?: Name;
  when?: (system: System, plan: Plan) => boolean;
  /** From one measurement to the next, to keep it under a twentieth of a run's time. By default, every sample. */
  sweepsApart?: number;
  columns(system: System, plan: Plan): Column[];
  /** What the kernel reads beside `kind`, `stride` and `columns`. */
  describe?(system: System, plan: Plan): Fields;
  /** Its fields of the result. Merging averages each `{ mean, error }` in them, of numbers or of arrays. `energy` is the result's own, once that is known. */
  results?(series: readonly Series[], system: System, energy?: Estimate): Results;
  /** Its own sums of weights, by what a warning calls them. The run is not reliable until each is resolved from zero. */
  denominators?(system: System): Record<string, string>;
}
