// Runs the command again in a child process, for the flags that Node accepts only when it starts.
import { spawn } from "node:child_process";
import { exitStatusOfSignal, stopSignal } from "./signals.js";

/**
 * Runs this command line in a child Node with `nodeFlags`, passes a stop signal on to it, and takes over its exit status.
 * The variables in `defaultEnvironment` apply unless the user has set them.
 */
export async function relaunch(
  nodeFlags: readonly string[],
  defaultEnvironment: Record<string, string>,
): Promise<void> {
  const child = spawn(process.execPath, [...process.execArgv, ...nodeFlags, ...process.argv.slice(1)], {
    env: { ...defaultEnvironment, ...process.env },
    stdio: ["inherit", "inherit", "inherit", "ipc"],
  });
  // The signal's name is sent as a message, because a real signal would kill a child that is not listening yet.
  const forwardSignal = (): void => void child.send(stopSignal.reason as string, () => undefined);
  if (stopSignal.aborted) forwardSignal();
  else stopSignal.addEventListener("abort", forwardSignal);
  process.exitCode = await new Promise<number>((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status, signal) => resolve(signal ? exitStatusOfSignal(signal) : (status ?? 1)));
  });
}

/**
 * Makes the child of `relaunch` stop on the signals that its parent forwards. The child also dies with its parent, so
 * that a kill leaves no process behind that still writes to a run folder.
 */
export function followParent(): void {
  process.on("message", (name: NodeJS.Signals) => process.emit(name, name));
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}
