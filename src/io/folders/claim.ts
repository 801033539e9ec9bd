// How a lock is named, and how it shows that its holder lives.
import { closeSync, fstatSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fateOf, type Holder } from "./holder.js";
import { codeOf, rereading } from "./retry.js";
import type { Share } from "./share.js";

/** In a lock: the count of its holder's heartbeats. */
export const BEAT_FILE = "beat";

/** In ms. A holder beats this often. */
export const HEARTBEAT = 500;
/** One that has been watched this long without a beat has died; sooner, if its process is not to be found. */
const SILENCE = 15_000;
const SILENCE_OF_THE_ABSENT = 4 * HEARTBEAT;
/** Longer than NFS caches a folder's times and its list of files, which is up to 60 s. */
export const BEYOND_CACHES = 75_000;
/** More than any two machines' clocks differ. */
const DAY = 86_400_000;

const LOCK_NAME = /^lock\.(\d+)-of-([1-9]\d*)\.(\d+)\.([\da-f]+)\.(.*)$/;

export function lockName({ rank, ranks }: Share, { pid, tag, host }: Holder): string {
  return `lock.${rank}-of-${ranks}.${pid}.${tag}.${host}`;
}

/** A lock's signs of life. Those of release 0.1.0 have no count, and only touch their folder. */
interface Pulse {
  touched: number;
  count?: string;
}

/** NFS answers a `stat` from its cache, but asks the server whenever something is opened. */
function pulseOf(path: string): Pulse | undefined {
  try {
    return rereading(() => {
      const folder = openSync(path, "r");
      try {
        const count = readdirSync(path).includes(BEAT_FILE) ? readFileSync(join(path, BEAT_FILE), "utf8") : undefined;
        return { touched: fstatSync(folder).mtimeMs, count };
      } finally {
        closeSync(folder);
      }
    });
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** Some process's lock, watched from outside. Silence is timed on the watcher's own clock. */
export class Claim {
  private last?: { pulse: Pulse; since: number };

  constructor(
    readonly path: string,
    readonly share: Share,
    readonly holder: Holder,
  ) {}

  /** What a look shows, beside the last one. It takes at least `patience` ms of silence to mean death. */
  look(patience: number = 0): "alive" | "dead" | "silent" {
    const fate = fateOf(this.holder);
    const pulse = fate === "dead" ? undefined : pulseOf(this.path);
    if (!pulse) return "dead";
    if (fate === "alive") return "alive";
    const { last } = this;
    if (last?.pulse.touched !== pulse.touched || last.pulse.count !== pulse.count) {
      this.last = { pulse, since: performance.now() };
      return last ? "alive" : "silent";
    }
    const mayBeCached = pulse.count === undefined && Date.now() - pulse.touched < DAY;
    const silence = fate === "absent" ? SILENCE_OF_THE_ABSENT : mayBeCached ? BEYOND_CACHES : SILENCE;
    return performance.now() - last.since > Math.max(silence, patience) ? "dead" : "silent";
  }
}

export function claimsIn(folder: string): Claim[] {
  return rereading(() => readdirSync(folder)).flatMap((name) => {
    const parts = LOCK_NAME.exec(name);
    if (!parts) return [];
    const [rank, ranks, pid] = parts.slice(1, 4).map(Number);
    return new Claim(join(folder, name), { rank, ranks }, { pid, tag: parts[4], host: parts[5] });
  });
}
