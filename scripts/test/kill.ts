// Kills a process together with everything that it has started.
import { existsSync, readdirSync, readFileSync } from "node:fs";

interface ProcessEntry {
  id: number;
  parent: number;
  session: number;
}

/** Lists the running processes on Linux. On other systems the list is empty. */
function listProcesses(): ProcessEntry[] {
  const ids = existsSync("/proc") ? readdirSync("/proc").filter((name) => /^\d+$/.test(name)) : [];
  return ids.flatMap((id) => {
    try {
      const stat = readFileSync(`/proc/${id}/stat`, "utf8");
      // After the program's name come its state, parent, process group and session.
      const [, parent, , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      return { id: Number(id), parent: Number(parent), session: Number(session) };
    } catch {
      return []; // The process has just ended.
    }
  });
}

/**
 * Kills a detached child and its descendants. Killing its process group is not enough, because mpirun gives
 * each rank a group of its own, and Chromium and `script` start new sessions.
 */
export function killProcessTree(root: number): void {
  const processes = listProcesses();
  const tree = new Set([root]);
  for (const member of tree) {
    for (const { id, parent, session } of processes) if (parent === member || session === member) tree.add(id);
  }
  for (const id of [-root, ...tree]) {
    try {
      process.kill(id, "SIGKILL");
    } catch {
      // The process has ended by itself.
    }
  }
}
