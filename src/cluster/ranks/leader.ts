// Rank 0 of a study, which borrows the other ranks' threads.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeFailure } from "../../io/files/file-errors.js";
import type { Host, Platform, Thread } from "../../run/pool.js";
import { messageOf } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";
import { Channel, PATIENCE, type Closure } from "./channel.js";
import { namesIn, newExchange, remove, type Order, type Reply } from "./exchange.js";

/** In ms: the time between looks for new ranks, while the study waits for them and once it runs. */
const EAGER_LOOK = 20;
const IDLE_LOOK = 1000;

const LOSSES: Record<Closure, string | undefined> = {
  silent: `has been silent for ${PATIENCE.leader / 1000} s`,
  removed: "has left",
  left: undefined,
};

/** Another rank's threads, as the leader sees them. */
class Lender implements Host {
  cores: number = 0;
  private readonly threads: Map<number, { events: EventTarget; onFailure: (reason: string) => void }> = new Map();
  private started: number = 0;
  private loss?: string;

  constructor(private readonly channel: Channel<Order, Reply>) {}

  startThread(onFailure: (reason: string) => void): Thread {
    const [thread, events] = [this.started++, new EventTarget()];
    const send = (order: Order): void => {
      if (this.loss === undefined) this.channel.send(order);
      else onFailure(this.loss);
    };
    this.threads.set(thread, { events, onFailure });
    send({ kind: "start", thread });
    return {
      endpoint: Object.assign(events, { postMessage: (data: unknown) => send({ kind: "call", thread, data }) }),
      terminate: () => {
        this.threads.delete(thread);
        send({ kind: "stop", thread });
      },
    };
  }

  answer(thread: number, data: unknown): void {
    this.threads.get(thread)?.events.dispatchEvent(new MessageEvent("message", { data }));
  }

  lose(reason: string): void {
    this.loss = reason;
    for (const { onFailure } of this.threads.values()) onFailure(reason);
  }
}

/** Rank 0's side of an exchange. It takes in every rank that comes, however late. */
export class Leader {
  readonly lenders: Platform[] = [];
  /** The ranks that have come, this one included. */
  readonly present: Set<number> = new Set([0]);
  private readonly exchange: string;
  private readonly channels: Map<string, Promise<void>> = new Map();
  private readonly closing: AbortController = new AbortController();
  private readonly lookout: NodeJS.Timeout;

  /** `onLoss` is told of a rank that can lend no more: "Rank 3 has left". */
  constructor(
    folder: string,
    private readonly onLoss: (sentence: string) => void,
  ) {
    this.exchange = newExchange(folder);
    try {
      mkdirSync(this.exchange);
    } catch (error) {
      throw writeFailure(folder, error);
    }
    this.lookout = setInterval(() => this.look(), IDLE_LOOK);
  }

  /** Waits until so many ranks have come, or the signal fires. */
  async muster(ranks: number, signal: AbortSignal): Promise<void> {
    while (this.present.size < ranks && !signal.aborted) {
      this.look();
      await sleep(EAGER_LOOK);
    }
  }

  /** Sends the other ranks away. */
  async close(): Promise<void> {
    clearInterval(this.lookout);
    this.closing.abort();
    await Promise.all(this.channels.values());
    remove(this.exchange);
  }

  private look(): void {
    for (const name of namesIn(this.exchange))
      if (!this.channels.has(name)) this.channels.set(name, this.attend(join(this.exchange, name)));
  }

  private async attend(folder: string): Promise<void> {
    const channel = new Channel<Order, Reply>(folder, "leader");
    const lender = new Lender(channel);
    let name = "A rank";
    const receive = (reply: Reply): void => {
      if (reply.kind === "answer") {
        lender.answer(reply.thread, reply.data);
        return;
      }
      name = `Rank ${reply.rank}`;
      this.present.add(reply.rank);
      // Its digits could differ.
      if (reply.version !== VERSION) this.onLoss(`${name} runs shadow-vmc ${reply.version}, and rank 0 ${VERSION}`);
      else this.lenders.push(Object.assign(lender, { cores: reply.threads }));
    };
    const loss = await channel.carry(receive, this.closing.signal).then(
      (closure) => LOSSES[closure],
      (error: unknown) => `cannot be reached (${messageOf(error)})`,
    );
    if (loss === undefined) return;
    lender.lose(loss);
    remove(folder);
    this.onLoss(`${name} ${loss}`);
  }
}
