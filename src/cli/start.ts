// Starts the program as early as it can: a spare thread first, and another Node if memory is limited.
import { startSpareThread } from "../cluster/platform.js";
import { messageOf } from "../support/errors.js";
import { IS_LIMITED, lackOfRoom, THRIFTY_FLAGS } from "./address-space.js";
import { stopOnSignals } from "./signals.js";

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
  await import("./program.js");
}

stopOnSignals();
start().catch((error: unknown) => {
  console.error(`shadow-vmc: ${messageOf(error)}`);
  process.exitCode = 1;
});
