// Takes part in a folder's run, alone or as one of several ranks.
import { setTimeout as sleep } from "node:timers/promises";
import type { Arguments } from "../../cli/command.js";
import { note, printResult, withProgress } from "../../cli/terminal.js";
import { deadline } from "../../cluster/deadline.js";
import { coresOfRank, dropsOutputOnStop, repetitionOf, type Launch } from "../../cluster/launcher.js";
import { nodePlatform } from "../../cluster/platform.js";
import { hasTerminal } from "../../cluster/process-status.js";
import { analyzeOnTerminal } from "../../cluster/ranks/late-result.js";
import type { Seat } from "./open.js";
import { resumeCommand, type StoredRun } from "./read.js";
import type { Session } from "./session.js";
import { Team } from "./team.js";

/** In ms after a signal: how long the result waits for the other ranks to save, and how long a rank waits to exit. */
const TIME_TO_SAVE = 500;
const TIME_TO_LEAVE = 5000;
/** In ms: the same wait for the others to save under Open MPI 5, whose ranks have only 250 ms to live. */
const SHORT_TIME_TO_SAVE = 50;
/** In ms. */
const LOOK_INTERVAL = 500;

export function seatOf({ share }: Launch, signal: AbortSignal): Seat {
  const { cores } = nodePlatform;
  const repetition = repetitionOf(process.env);
  return { share, signal, repetition, cores: share.ranks > 1 ? coresOfRank(process.env, cores) : cores };
}

/** Fires some time after another signal. */
function delayed(signal: AbortSignal, milliseconds: number): AbortSignal {
  const controller = new AbortController();
  const start = (): void => void setTimeout(() => controller.abort(), milliseconds).unref();
  if (signal.aborted) start();
  else signal.addEventListener("abort", start);
  return controller.signal;
}

/** The folder, once the other ranks have come and left it. */
async function awaitTeam(session: Session, team: Team, signal: AbortSignal): Promise<StoredRun> {
  const patience = delayed(signal, TIME_TO_SAVE);
  for (let looks = 1; ; looks++) {
    await team.outlast(patience);
    const stored = session.read();
    const behind = session.ranksBehind(stored);
    // If this rank has stopped short of the run's end, so would one that came late.
    const late = behind.has(session.share.rank) ? [] : team.expected.filter((rank) => behind.has(rank));
    if (late.length === 0 || signal.aborted) return stored;
    if (looks === 10) note(`Waiting for rank ${late[0]}, which has not started.`);
    await sleep(LOOK_INTERVAL, undefined, { signal }).catch(() => undefined);
  }
}

/** Frees the folder before the launcher's kill, which leaves no time to work out a result. Another process does that. */
async function leaveAtOnce(args: Arguments, { lock }: Session, team: Team): Promise<void> {
  await team.outlast(deadline(SHORT_TIME_TO_SAVE));
  if (hasTerminal(process.pid)) analyzeOnTerminal(args, lock.folder);
  // The other ranks exit once this lock is gone, and the first exit brings the kill on.
  await team.outlast(deadline(SHORT_TIME_TO_SAVE));
  lock.release();
}

/**
 * What `run --out` and `resume` do once the folder is open. Of ranks that share an output, the first speaks for all.
 * After a signal none exits until all have saved and the first has spoken: Open MPI then kills the rest.
 */
export async function attend(
  args: Arguments,
  session: Session,
  launch: Launch,
  threads: number,
  signal: AbortSignal,
): Promise<void> {
  const { share } = launch;
  const { length } = session.walkers;
  const { folder } = session.lock;
  const team = new Team(folder, launch);
  const isSpeaker = launch.team.rank === 0;
  const work = (): Promise<void> => withProgress((onProgress) => session.advanceOn(threads, { signal, onProgress }));
  if (share.ranks > 1) note(`Rank ${share.rank} of ${share.ranks} runs ${length} of the walkers in ${folder}.`);
  try {
    await (isSpeaker ? team.watchDuring(work) : work());
  } catch (error) {
    // A signal's exit status would say that the work is saved.
    process.exitCode = undefined;
    throw error;
  }
  if (!isSpeaker) {
    session.lock.release();
    if (signal.aborted) await team.outlast(deadline(TIME_TO_LEAVE), [share.rank - launch.team.rank]);
    return;
  }
  try {
    if (signal.reason === "SIGTERM" && dropsOutputOnStop(process.env)) await leaveAtOnce(args, session, team);
    else printResult(args, await session.outcome(await awaitTeam(session, team, signal)));
  } finally {
    if (signal.aborted) note(`Stopped and saved. To go on: ${resumeCommand(folder)}`);
  }
  if (signal.aborted) await team.outlast(deadline(TIME_TO_LEAVE));
}
