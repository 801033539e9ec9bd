import type { RunOptions } from "../run/progress.js";
import { describeProgress } from "../run/result/text.js";
import { withStatusLine } from "./terminal.js";

/** Shows a run's progress on the status line, if there is one. */
export function withProgress<T>(work: (onProgress: RunOptions["onProgress"]) => Promise<T>): Promise<T> {
  return withStatusLine((show) => work(show && ((progress) => show(describeProgress(progress)))));
}
