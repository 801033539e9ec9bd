// Lists the types and the error class that the library exports, in Node and in a browser. Later releases keep them all.
export type { Config, Settings } from "../config/schema.js";
export type { ObservableName, TechniqueName } from "../methods/index.js";
export type { Progress, RunOptions } from "../run/progress.js";
export type { Result } from "../run/result/result.js";
export type { Estimate } from "../statistics/ratio.js";
export type { Comparison } from "../studies/comparison.js";
export type { Melting } from "../studies/crystal/melting.js";
export type { VacancyStudy } from "../studies/crystal/vacancy.js";
export type { Optimization } from "../studies/optimize/optimization.js";
export type { Scan } from "../studies/scan/plan.js";
export { InputError } from "../support/errors.js";
export type { TableAnalysis } from "../table/analysis.js";
export type { TableInput } from "./analyze.js";
export type { CompareSettings, CrystalStudySettings, OptimizeSettings, ScanSettings } from "./requests.js";
export type { StudyOptions, StudyProgress } from "./calls.js";
