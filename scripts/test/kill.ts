import { existsSync, readdirSync, readFileSync } from "node:fs";

interface Process {
  id: number;
  parent: number;
  session: number;
}

/** On Linux; elsewhere there are none. */
function listProcesses(): Process[] {
  const ids = existsSync("/proc") ? readdirSync("/proc").filter((name) => /^\d+$/.test(name)) : [];
  return ids.flatMap((id) => {
    try {
      const stat = readFileSync(`/proc/${id}/stat`, "utf8");
      const [, parent, , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      return { id: Number(id), parent: Number(parent), session: Number(session) };
    } catch {
      return []; // It has just ended.
    }
  });
}

/**
 * Kills a detached child with all that it started. Its process group is not enough: mpirun gives
 * each rank a group of its own, and Chromium and `script` start new sessions.
 */
export function killFamily(leader: number): void {
  const processes = listProcesses();
  const family = new Set([leader]);
  for (const member of family) {
    for (const { id, parent, session } of processes) if (parent === member || session === member) family.add(id);
  }
  for (const id of [-leader, ...family]) {
    try {
      process.kill(id, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
}
