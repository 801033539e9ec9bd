// Starts the program as early as it can: a spare thread first, and another Node if memory is limited.
import { IS_LIMITED, lackOfRoom, THRIFTY_FLAGS } from "../cluster/address-space.js";
import { startSpareThread } from "../cluster/platform.js";
import { messageOf } from "../support/errors.js";
import { stopOnSignals, stopSignal } from "./signals.js";

async function start(): Promise<void> {
  if (IS_LIMITED) {
    const lack = lackOfRoom(1);
    if (lack) throw new Error(lack);
    const { followStandIn, relaunch } = await import("./relaunch.js");
    const isThrifty = THRIFTY_FLAGS.every((flag) => process.execArgv.includes(flag));
    // The C library would reserve 64 MB for each thread that allocates.
    if (!isThrifty) return relaunch(THRIFTY_FLAGS, { MALLOC_ARENA_MAX: "2" });
    followStandIn();
  }
  // A thread takes as long to start as the program to load, so the two go side by side.
  if (process.argv[2] === "run") startSpareThread();
  const { runProgram } = await import("./program.js");
  // A reader that closes the pipe early, such as `head`, is no failure.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  const status = await runProgram(process.argv.slice(2), process, stopSignal);
  // A signal has set the status already.
  if (status !== 0) process.exitCode ??= status;
}

stopOnSignals();
start().catch((error: unknown) => {
  console.error(`shadow-vmc: ${messageOf(error)}`);
  process.exitCode = 1;
});
