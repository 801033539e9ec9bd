// Opens a new or a stored run folder for writing.
import { mkdirSync } from "node:fs";
import type { Repetition } from "../../cluster/launcher.js";
import { differingSettings } from "../../config/differences.js";
import { flagName, type ParsedSettings } from "../../config/schema.js";
import { hasPath } from "../../physics/helium.js";
import type { DriveOptions } from "../../run/drive.js";
import type { Pool } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { isSchedule } from "../../run/schedule.js";
import { createRun } from "../../run/state.js";
import { InputError } from "../../support/errors.js";
import {
  createManifest,
  encodeManifest,
  holdsRun,
  holdsStudy,
  MANIFEST_FILE,
  readManifest,
  type Manifest,
} from "../formats/manifest.js";
import { writeFailure } from "./files.js";
import { Lock } from "./lock.js";
import { readRecords, resumeCommand, savedWalkers } from "./read.js";
import { Session, unfinishedIn } from "./session.js";
import { evenWalkers, WHOLE, type Share } from "./share.js";

/** Where a process stands: its share, the cores that it may use, and what stops it. */
export interface Seat {
  share: Share;
  cores: number;
  signal?: AbortSignal;
  repetition?: Repetition;
}

type Work<T> = (session: Session) => Promise<T>;

async function withLock<T>(folder: string, { share, signal }: Seat, work: (lock: Lock) => Promise<T>): Promise<T> {
  const lock = await Lock.acquire(folder, share, signal);
  try {
    return await work(lock);
  } finally {
    lock.release();
  }
}

/** The flags in which settings differ from a stored run. What was left to chance, to the machine or to a path's pilot is the run's. */
function differences({ config }: Manifest, settings: ParsedSettings, counts: (name: string) => boolean): string[] {
  const { seed, walkers } = config;
  const given = createRun({ seed, walkers, ...settings }, 1).config;
  const { timeStep = config.timeStep, projectionTime = config.projectionTime } = given;
  return differingSettings(hasPath(given) ? { ...given, timeStep, projectionTime } : given, config)
    .filter(counts)
    .map((name) => `--${flagName(name)}`);
}

function occupied(folder: string, detail: string = ""): InputError {
  const remedy = `Name a new folder, or go on with that run: ${resumeCommand(folder)}`;
  return new InputError(`${folder} already holds a run${detail}, and --out never overwrites one. ${remedy}`, "out");
}

/** Whether a process is a rank of the launch that began a run, and either new to it or an array's task that was cut short. */
function belongs(folder: string, { share, repetition }: Seat): boolean {
  if (share.ranks === 1) return false;
  const manifest = readManifest(folder);
  if (manifest.ranks !== share.ranks) return false;
  const own = savedWalkers(folder).filter((index) => index % share.ranks === share.rank);
  if (own.length === 0) return true;
  return (
    repetition === "task" && unfinishedIn({ manifest, records: readRecords(folder, manifest, own) }, share).length > 0
  );
}

/** Only its own ranks and a requeued job may join a run that exists, and only with its settings. */
function admit(folder: string, settings: ParsedSettings, seat: Seat): Manifest {
  if (seat.repetition !== "requeued" && !belongs(folder, seat)) throw occupied(folder);
  const manifest = readManifest(folder);
  const flags = differences(manifest, settings, (name) => name !== "threads");
  if (flags.length > 0) throw occupied(folder, ` with another ${flags.join(", ")}`);
  return manifest;
}

/** The first rank to come writes run.json. The others take from it the seed and the walkers, if none were given. */
export function withNewRun<T>(folder: string, settings: ParsedSettings, seat: Seat, work: Work<T>): Promise<T> {
  const { share, cores } = seat;
  const walkers = evenWalkers(share.ranks, createRun(settings, cores).config);
  const fresh = createManifest(createRun({ walkers, ...settings }, cores), share.ranks);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw writeFailure(folder, error);
  }
  const hasRemains = savedWalkers(folder).length > 0 || holdsStudy(folder);
  if (holdsRun(folder)) admit(folder, settings, seat);
  else if (hasRemains)
    throw new InputError(`${folder} holds files of another calculation. Name a new folder for --out.`, "out");
  return withLock(folder, seat, async (lock) => {
    const isFirst = await lock.create(MANIFEST_FILE, encodeManifest(fresh));
    return work(new Session(lock, share, isFirst ? fresh : admit(folder, settings, seat)));
  });
}

export function withStoredRun<T>(folder: string, seat: Seat, work: Work<T>): Promise<T> {
  // What is no run folder is refused before a lock is put in it. What counts is read under the lock.
  readManifest(folder);
  return withLock(folder, seat, (lock) => work(new Session(lock, seat.share, readManifest(folder))));
}

/** Refuses a folder whose run differs from the settings in more than its schedule. */
export function checkSameRun(folder: string, settings: ParsedSettings): void {
  const flags = differences(readManifest(folder), settings, (name) => !isSchedule(name));
  if (flags.length > 0) throw occupied(folder, ` with another ${flags.join(", ")}`);
}

/** One calculation on a pool's threads, kept in a folder: started, or carried on to the settings' stopping rules. */
export async function advanceInFolder<T>(
  pool: Pool,
  folder: string,
  settings: ParsedSettings,
  options: DriveOptions,
  conclude: (session: Session) => T | Promise<T>,
  share: Share = WHOLE,
): Promise<T> {
  const seat = { share, cores: pool.size, signal: options.signal };
  const finish = async (session: Session): Promise<T> => {
    await session.advance(pool, options);
    return conclude(session);
  };
  if (!holdsRun(folder)) return withNewRun(folder, settings, seat, finish);
  checkSameRun(folder, settings);
  return withStoredRun(folder, seat, async (session) => {
    await session.reschedule(createRun(settings, pool.size).config);
    return finish(session);
  });
}

/** The same, for its result. */
export function runInFolder(
  pool: Pool,
  folder: string,
  settings: ParsedSettings,
  options: DriveOptions = {},
): Promise<Result> {
  return advanceInFolder(pool, folder, settings, options, (session) => session.conclude());
}
