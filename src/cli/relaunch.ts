// Hands a command over to a Node with other flags.
import { spawn } from "node:child_process";
import { statusAfter, stopSignal } from "./signals.js";

/** Runs this command in a Node with more flags, which cannot be set once it has started, and stands in for it. */
export async function relaunch(flags: readonly string[], environment: Record<string, string>): Promise<void> {
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    env: { ...environment, ...process.env },
    stdio: ["inherit", "inherit", "inherit", "ipc"],
  });
  // As a message, since a signal would kill a child that is not yet listening.
  const passOn = (): void => void child.send(stopSignal.reason as string, () => undefined);
  if (stopSignal.aborted) passOn();
  else stopSignal.addEventListener("abort", passOn);
  process.exitCode = await new Promise<number>((resolve, reject) => {
    child.on("error", reject).on("exit", (status, signal) => resolve(signal ? statusAfter(signal) : (status ?? 1)));
  });
}

/** The other side: it stops when the stand-in is told to, and dies with it, so that a kill leaves no writer behind. */
export function followStandIn(): void {
  process.on("message", (name: NodeJS.Signals) => process.emit(name, name));
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}
