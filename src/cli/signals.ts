// Turns the signals that would kill the process into a request for the command to finish.
import { closeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";

/** These come from Ctrl-C, from a closed terminal, and from schedulers at or before a limit. Not every system has them all. */
const STOP_SIGNALS: readonly NodeJS.Signals[] = (
  ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGXCPU", "SIGALRM", "SIGVTALRM", "SIGBREAK"] as const
).filter((name) => name in constants.signals);

const DEFAULT_INSPECTOR_PORT = 9229;

const stopController = new AbortController();

/** Fires when the command is to finish. Its `reason` is the name of the signal that the process has received. */
export const stopSignal: AbortSignal = stopController.signal;

/** Returns the exit status that a shell reports for a process that this signal has killed. */
export function exitStatusOfSignal(name: NodeJS.Signals): number {
  return 128 + constants.signals[name];
}

/** Asks the command to finish. A launcher may send a signal twice, so only the first signal counts. */
function requestStop(name: NodeJS.Signals): void {
  if (stopSignal.aborted) return;
  process.exitCode = exitStatusOfSignal(name);
  stopController.abort(name);
}

/** Handles a SIGUSR1 that came while Node itself was starting. Node has then opened its inspector, which is closed here. */
async function handleEarlySigusr1(): Promise<void> {
  const isInspectorWanted = /--inspect/.test([...process.execArgv, process.env.NODE_OPTIONS].join());
  if (isInspectorWanted || !process.features.inspector) return;
  const inspector = await import("node:inspector");
  if (!inspector.url()?.includes(`:${DEFAULT_INSPECTOR_PORT}/`)) return;
  inspector.close();
  requestStop("SIGUSR1");
}

/**
 * Lets the process exit cleanly after its terminal has been closed. On exit Node restores the terminal's settings, and
 * aborts if the terminal has gone, but it skips a file descriptor that is closed.
 */
function closeLostTerminalsOnExit(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.on("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/** Makes every later signal ask the command to finish, instead of killing the process. */
export function stopOnSignals(): void {
  for (const name of STOP_SIGNALS) process.on(name, requestStop);
  closeLostTerminalsOnExit();
  void handleEarlySigusr1();
}
