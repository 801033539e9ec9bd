// What the library exports beside `run`, in Node and in a browser. All of it is promised for good.
export type { Config, Settings } from "../config/schema.js";
export type { Estimate } from "../statistics/ratio.js";
export { InputError } from "../support/errors.js";
export type { Progress, RunOptions } from "./progress.js";
export type { Result } from "./result/result.js";
