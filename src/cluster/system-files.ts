// Reads the files in which Linux or a scheduler describes a process.
import { readFileSync } from "node:fs";

/** Returns the text of a file such as /proc/self/limits, or an empty string on a system that does not have it. */
export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Holds what /proc tells of a process. Without such a process, or without /proc, every flag is false. */
export interface ProcessStatus {
  /** A zombie has exited, but keeps its PID until its parent collects it. */
  isZombie: boolean;
  /** A process is suspended after SIGSTOP or Ctrl-Z. */
  isSuspended: boolean;
  hasControllingTerminal: boolean;
  /** The start time, in clock ticks since the boot, tells a process from an earlier one with the same PID. */
  startTime?: string;
}

export function processStatus(pid: number): ProcessStatus {
  const stat = readSystemFile(`/proc/${pid}/stat`);
  // The fields are counted from after the program's name, which is in parentheses and may contain spaces.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const state = fields.at(0);
  const terminalDevice = fields.at(4) ?? "0";
  return {
    isZombie: state === "Z",
    isSuspended: state === "T",
    hasControllingTerminal: terminalDevice !== "0",
    startTime: fields.at(19),
  };
}
