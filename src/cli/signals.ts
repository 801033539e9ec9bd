// Stops a run in good order when a signal comes.
import { closeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";

/** Ctrl-C, a closed terminal, and all that schedulers send as a warning or at a limit. Not every system has each. */
const STOP_SIGNALS: readonly NodeJS.Signals[] = (
  ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGXCPU", "SIGALRM", "SIGVTALRM", "SIGBREAK"] as const
).filter((name) => name in constants.signals);

const controller = new AbortController();

/** Fires when the command is to finish. */
export const stopSignal: AbortSignal = controller.signal;

/** The status that a shell gives a process that this signal has ended. */
export function statusAfter(name: NodeJS.Signals): number {
  return 128 + constants.signals[name];
}

/** A launcher may send a signal twice, so a second changes nothing. */
function stop(name: NodeJS.Signals): void {
  if (stopSignal.aborted) return;
  process.exitCode = statusAfter(name);
  controller.abort(name);
}

/** A SIGUSR1 that came while Node itself was starting has opened the inspector, on its default port. */
async function closeInspector(): Promise<void> {
  const isWanted = /--inspect/.test([...process.execArgv, process.env.NODE_OPTIONS].join());
  if (isWanted || !process.features.inspector) return;
  const { close, url } = await import("node:inspector");
  if (!url()?.includes(":9229/")) return;
  close();
  stop("SIGUSR1");
}

/** On exit Node restores the terminal's settings, and aborts if the terminal has gone. It leaves a closed file alone. */
function outliveTerminal(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.on("exit", () => {
    for (const file of terminals) if (!isatty(file)) closeSync(file);
  });
}

/** From here on a signal asks the command to finish, and does not kill it. */
export function stopOnSignals(): void {
  for (const name of STOP_SIGNALS) process.on(name, stop);
  outliveTerminal();
  void closeInspector();
}
