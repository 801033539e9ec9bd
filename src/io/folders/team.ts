// What a rank knows of the other ranks of its folder.
import { setTimeout as sleep } from "node:timers/promises";
import type { Launch } from "../../cluster/launcher.js";
import { range } from "../../support/arrays.js";
import { BEYOND_CACHES, claimsIn, HEARTBEAT, type Claim } from "./claim.js";

/** In ms, and one more for each rank that is watched, to spare the file system. */
const POLL = 50;

/** The other ranks of one mpirun or srun, as their locks in a folder show them. */
export class Team {
  private readonly claims: Map<string, Claim> = new Map();
  private readonly unseen: Set<number>;
  private readonly mates: number[];
  private readonly started: number = performance.now();

  constructor(
    private readonly folder: string,
    private readonly launch: Launch,
  ) {
    const { share, team } = launch;
    this.mates = range(team.ranks, (rank) => share.rank - team.rank + rank).filter((rank) => rank !== share.rank);
    this.unseen = new Set(this.mates);
  }

  /** Whether any of these ranks holds a lock. */
  private isAnyAtWork(ranks: readonly number[]): boolean {
    const wanted = new Set(ranks);
    const claims = claimsIn(this.folder).filter(
      ({ share }) => share.ranks === this.launch.share.ranks && wanted.has(share.rank),
    );
    const states = claims.map((found) => {
      const claim = this.claims.get(found.path) ?? found;
      this.claims.set(claim.path, claim);
      const state = claim.look(BEYOND_CACHES);
      if (state === "alive") this.unseen.delete(claim.share.rank);
      return state;
    });
    return states.some((state) => state !== "dead");
  }

  /** The ranks that have not been seen at work, for as long as they may yet start. */
  get expected(): number[] {
    return performance.now() - this.started < BEYOND_CACHES ? [...this.unseen] : [];
  }

  /** Notes who comes during some work, so that a rank that has died is not taken for one that is late. */
  async watchDuring(work: () => Promise<void>): Promise<void> {
    const timer = setInterval(() => {
      try {
        if (this.expected.length > 0) this.isAnyAtWork(this.expected);
      } catch {
        // A folder that cannot be read fails the work as well, which says why.
      }
    }, HEARTBEAT);
    await work().finally(() => clearInterval(timer));
  }

  /** Waits until these ranks have left the folder, or the signal fires. */
  async outlast(signal: AbortSignal, ranks: readonly number[] = this.mates): Promise<void> {
    while (ranks.length > 0 && !signal.aborted && this.isAnyAtWork(ranks)) await sleep(POLL + ranks.length);
  }
}
