// Lets a rank follow the other ranks of its mpirun or srun, by watching their locks in the run folder.
import { setTimeout as sleep } from "node:timers/promises";
import { delayAbort } from "../../cluster/deadline.js";
import type { Launch } from "../../cluster/launcher.js";
import { range } from "../../support/arrays.js";
import { unfinishedRanks } from "./completion.js";
import { HEARTBEAT_INTERVAL_MS, locksIn, type LockWatcher } from "./lock-watcher.js";
import type { LockedRun } from "./locked-run.js";
import type { StoredRun } from "./read.js";

/** NFS may cache a folder's list of files for 60 s. A peer gets this long to appear, or to show a heartbeat. */
const PEER_TIMEOUT_MS = 75_000;
/** The locks are polled at this interval plus 1 ms for each rank that is watched, which spares the file system. */
const LOCK_POLL_INTERVAL_MS = 50;
/** After a stop signal, the result waits this long for the peers to save their walkers. */
const SAVE_TIMEOUT_MS = 500;
/** A peer is late if it has work left and has not started. The folder is read again at this interval while one is. */
const LATE_PEER_INTERVAL_MS = 500;
/** The user is told of a peer that has not started after this many such reads. */
const READS_BEFORE_NOTICE = 10;

export interface WaitOptions {
  /** When this signal fires, the peers get a moment to save and the wait ends. */
  signal: AbortSignal;
  /** Receives a sentence for the user, once, if a peer is slow to start. */
  notify: (message: string) => void;
  latePeerIntervalMs?: number;
}

/**
 * Follows a rank's peers: the other ranks that the same mpirun or srun has started. Ranks exchange no messages. A
 * peer is running while it holds a live lock, and a process that runs alone has no peers and never waits.
 */
export class PeerRanks {
  /** The peers are numbered as in the whole run, which may span several tasks of a job array. */
  private readonly peers: number[];
  private readonly neverSeenRunning: Set<number>;
  /** Watchers are kept by their lock's path, because each remembers the last heartbeat. */
  private readonly watchers: Map<string, LockWatcher> = new Map();
  private readonly startedAt: number = performance.now();
  /** The first rank of the group prints the result for all. */
  readonly firstRank: number;

  /** `world` places this process among all ranks of the run, and `group` among those of its own mpirun or srun. */
  constructor(
    private readonly run: LockedRun,
    { world, group }: Launch,
  ) {
    this.firstRank = world.rank - group.rank;
    this.peers = range(group.ranks, (offset) => this.firstRank + offset).filter((rank) => rank !== world.rank);
    this.neverSeenRunning = new Set(this.peers);
  }

  /** Does some work and meanwhile notes which peers start, so that one that has died is not awaited as if it had yet to start. */
  async watchDuring(work: () => Promise<void>): Promise<void> {
    const timer = setInterval(() => {
      try {
        this.isAnyRunning(this.peersThatMayYetStart());
      } catch {
        // A folder that cannot be read fails the work as well, and that error tells the cause.
      }
    }, HEARTBEAT_INTERVAL_MS);
    try {
      await work();
    } finally {
      clearInterval(timer);
    }
  }

  /** Waits until none of the given ranks holds a live lock, or until the signal fires. The default is all peers. */
  async waitUntilUnlocked(signal: AbortSignal, ranks: readonly number[] = this.peers): Promise<void> {
    while (!signal.aborted && this.isAnyRunning(ranks)) await sleep(LOCK_POLL_INTERVAL_MS + ranks.length);
  }

  /** Waits until every peer has finished, died or failed to start in time, and then returns what the folder holds. */
  async readWhenFinished(options: WaitOptions): Promise<StoredRun> {
    const { signal, notify, latePeerIntervalMs = LATE_PEER_INTERVAL_MS } = options;
    const giveUp = delayAbort(signal, SAVE_TIMEOUT_MS);
    for (let reads = 1; ; reads++) {
      await this.waitUntilUnlocked(giveUp);
      const stored = this.run.read();
      const latePeer = this.findLatePeer(stored);
      if (latePeer === undefined || signal.aborted) return stored;
      if (reads === READS_BEFORE_NOTICE) notify(`Waiting for rank ${latePeer}, which has not started.`);
      await sleep(latePeerIntervalMs, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Returns a peer that has work left and may yet start, if there is one that is worth waiting for. */
  private findLatePeer(stored: StoredRun): number | undefined {
    const { rank, ranks } = this.run.rankInfo;
    const unfinished = unfinishedRanks(stored, ranks);
    // Whatever has stopped this rank before the end of the run would stop a late peer too.
    if (unfinished.has(rank)) return undefined;
    return this.peersThatMayYetStart().find((peer) => unfinished.has(peer));
  }

  private peersThatMayYetStart(): number[] {
    return performance.now() - this.startedAt < PEER_TIMEOUT_MS ? [...this.neverSeenRunning] : [];
  }

  /** Polls the locks of the given ranks, records which are alive, and tells whether any may still be running. */
  private isAnyRunning(ranks: readonly number[]): boolean {
    if (ranks.length === 0) return false;
    const wanted = new Set(ranks);
    let isAnyRunning = false;
    for (const found of locksIn(this.run.folder)) {
      if (found.rankInfo.ranks !== this.run.rankInfo.ranks || !wanted.has(found.rankInfo.rank)) continue;
      const watcher = this.watchers.get(found.path) ?? found;
      this.watchers.set(watcher.path, watcher);
      const state = watcher.poll(PEER_TIMEOUT_MS);
      if (state === "alive") this.neverSeenRunning.delete(watcher.rankInfo.rank);
      if (state !== "gone") isAnyRunning = true;
    }
    return isAnyRunning;
  }
}
