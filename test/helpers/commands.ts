// Repeats a result from the command line that it prints.
import { execFileSync } from "node:child_process";
import { CLI } from "./cli.js";

/** Pastes a command into a shell, as a user would, and returns its JSON document. */
export function pasted(command: string) {
  const program = 'shadow-vmc() { "$NODE" "$CLI" "$@"; }';
  const env = { ...process.env, NODE: process.execPath, CLI };
  return JSON.parse(
    execFileSync("bash", ["-c", `${program}; ${command} --json`], { encoding: "utf8", env, stdio: "pipe" }),
  );
}

/** Picks the estimates of a result, which do not depend on the machine. */
export function digitsOf({ energy, kinetic, potential, sign, moves, gr, sk, diagnostics }) {
  return { energy, kinetic, potential, sign, moves, gr, sk, blocking: diagnostics.blocking };
}
