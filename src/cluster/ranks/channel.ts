// Messages between two ranks, as files.
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { writeFailure } from "../../io/files/file-errors.js";
import { codeOf, FILE_IN_USE_CODES, retryOn } from "../../io/files/retry.js";
import { clamp } from "../../support/arrays.js";

/** In ms: an end that has nothing to say writes this often. */
const HEARTBEAT = 1000;
/** In ms: how long each end bears the other's silence. A lender that gives up may end the job, so it waits longer. */
export const PATIENCE = { leader: 15_000, lender: 30_000 } as const;
/** In ms: the time between looks for a letter. Within these limits it is a small share of the wait so far. */
const [SHORTEST_POLL, LONGEST_POLL] = [2, 100];
const SHARE_OF_WAIT = 0.05;

type End = keyof typeof PATIENCE;

/** Why a channel has closed: its folder was removed, this end has left it, or the other is taken for dead. */
export type Closure = "removed" | "left" | "silent";

/** Whether an error says that a folder is no more. */
function isGone(error: unknown): boolean {
  return ["ENOENT", "ESTALE"].includes(codeOf(error));
}

/**
 * Messages between two processes, through a folder of their own. Each end writes numbered letters, which
 * the other reads in order and removes. It compares no clocks and reads no times of files, and it lists the
 * folder at every look, which makes NFS ask its server.
 */
export class Channel<Sent, Received> {
  private readonly unsent: Sent[] = [];
  private written: number = 0;
  private read: number = 0;
  private lastLetter: number = -Infinity;
  private lastMessage: number = performance.now();
  private alarm: AbortController = new AbortController();

  constructor(
    readonly folder: string,
    private readonly end: End,
  ) {}

  /** Whether the other end has ever written. */
  get isAnswered(): boolean {
    return this.read > 0;
  }

  send(message: Sent): void {
    this.unsent.push(message);
    this.lastMessage = performance.now();
    this.alarm.abort();
  }

  /** Carries messages both ways until the channel closes. The lender makes its folder. Throws if the disk fails. */
  async carry(receive: (message: Received) => void, leave: AbortSignal): Promise<Closure> {
    try {
      if (this.end === "lender") await mkdir(this.folder);
      for (let silence = 0, before = performance.now(); !leave.aborted;) {
        this.alarm = new AbortController();
        await this.post();
        const letters = await this.collect();
        for (const message of letters.flat()) receive(message);
        const now = performance.now();
        if (letters.some((letter) => letter.length > 0)) this.lastMessage = now;
        // A long gap between looks is this process's own: the whole job may have been suspended.
        silence = letters.length > 0 ? 0 : silence + Math.min(now - before, HEARTBEAT);
        before = now;
        if (silence > PATIENCE[this.end]) return "silent";
        const interval = clamp(SHARE_OF_WAIT * (now - this.lastMessage), SHORTEST_POLL, LONGEST_POLL);
        await sleep(interval, undefined, { signal: this.alarm.signal }).catch(() => undefined);
      }
      return "left";
    } catch (error) {
      if (isGone(error)) return "removed";
      throw writeFailure(this.folder, error);
    }
  }

  private async post(): Promise<void> {
    if (this.unsent.length === 0 && performance.now() - this.lastLetter < HEARTBEAT) return;
    const draft = join(this.folder, `${this.end}.draft`);
    await writeFile(draft, serialize(this.unsent.splice(0)));
    const letter = join(this.folder, `${this.end}.${this.written++}`);
    await retryOn(FILE_IN_USE_CODES, () => rename(draft, letter));
    this.lastLetter = performance.now();
  }

  private async collect(): Promise<Received[][]> {
    const names = await readdir(this.folder);
    const next = (): string => `${this.end === "leader" ? "lender" : "leader"}.${this.read}`;
    const letters: Received[][] = [];
    for (; names.includes(next()); this.read++) {
      const path = join(this.folder, next());
      letters.push(deserialize(await readFile(path)) as Received[]);
      await rm(path);
    }
    return letters;
  }
}
