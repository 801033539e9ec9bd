// What Linux tells of a process in /proc.
import { systemFile } from "../io/readers/system-file.js";

/** Every field is missing if there is no such process, or no /proc. */
export interface ProcessStatus {
  /** A letter, such as Z for a zombie and T for a stopped process. */
  state?: string;
  /** The device number of its controlling terminal, which is 0 if it has none. */
  terminal?: string;
  /** Its start in ticks since the boot, which tells it from an earlier process with the same number. */
  start?: string;
}

export function statusOf(pid: number): ProcessStatus {
  const stat = systemFile(`/proc/${pid}/stat`);
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { state: fields.at(0), terminal: fields.at(4), start: fields.at(19) };
}

export function hasTerminal(pid: number): boolean {
  const { terminal = "0" } = statusOf(pid);
  return terminal !== "0";
}
