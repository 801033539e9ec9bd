// Prepares the process for a command, and then runs the program on the process's arguments and streams.
import { explainLackOfAddressSpace, IS_ADDRESS_SPACE_LIMITED, LIMITED_NODE_FLAGS } from "../cluster/address-space.js";
import { startSpareThread } from "../cluster/platform.js";
import { messageOf } from "../support/errors.js";
import { stopOnSignals, stopSignal } from "./signals.js";

async function start(): Promise<void> {
  // Under "ulimit -v" the kernels fit only in a Node that was started with special flags.
  if (IS_ADDRESS_SPACE_LIMITED) {
    const problem = explainLackOfAddressSpace(1);
    if (problem) throw new Error(problem);
    const { followParent, relaunch } = await import("./relaunch.js");
    const hasFlags = LIMITED_NODE_FLAGS.every((flag) => process.execArgv.includes(flag));
    // Without MALLOC_ARENA_MAX, the C library reserves 64 MB for each thread that allocates.
    if (!hasFlags) return relaunch(LIMITED_NODE_FLAGS, { MALLOC_ARENA_MAX: "2" });
    followParent();
  }

  const commandLine = process.argv.slice(2);
  // A thread takes as long to start as the program takes to load, so the two are done at the same time.
  if (commandLine[0] === "run") startSpareThread();
  const { runProgram } = await import("./program.js");

  // A reader that closes the pipe early, such as `head`, is no failure.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  const status = await runProgram(commandLine, process, stopSignal);
  // If a signal has stopped the command, the signal's exit status stays.
  if (status !== 0) process.exitCode ??= status;
}

stopOnSignals();
start().catch((error: unknown) => {
  console.error(`shadow-vmc: ${messageOf(error)}`);
  process.exitCode = 1;
});
