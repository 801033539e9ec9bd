// Prints a stopped run's result where the launcher would not let a rank do so.
import { spawn } from "node:child_process";
import { openSync } from "node:fs";
import { resolve } from "node:path";
import type { Arguments } from "./command.js";

/**
 * Starts `analyze` on a folder, with the controlling terminal as its output. It runs in a session of its own, so it
 * outlives the kill of this rank, however long the analysis takes.
 */
export function analyzeOnTerminal({ json }: Arguments, folder: string): void {
  const terminal = openSync("/dev/tty", "w");
  const words = ["analyze", resolve(folder), ...(json === true ? ["--json"] : [])];
  spawn(process.execPath, [process.argv[1], ...words], {
    detached: true,
    stdio: ["ignore", terminal, terminal],
  }).unref();
}
