// Another rank of a study, which lends its threads to rank 0.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ThreadFailure, type Thread } from "../../run/pool.js";
import { RunError } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";
import { nodePlatform } from "../platform.js";
import { Channel, PATIENCE, type Closure } from "./channel.js";
import { exchangesIn, remove, uniqueName, type Order, type Reply } from "./exchange.js";

/** In ms, between looks for a leader. */
const LOOK = 100;

/** Starts, feeds and stops threads as a leader orders, until the channel closes. */
async function serve(channel: Channel<Reply, Order>, leave: AbortSignal): Promise<Closure> {
  const threads = new Map<number, Thread>();
  const failed = new AbortController();

  function start(number: number): void {
    const thread = nodePlatform.startThread((reason) => {
      if (threads.has(number)) failed.abort(new ThreadFailure(reason));
    });
    threads.set(number, thread);
    thread.endpoint.addEventListener("message", (event) =>
      channel.send({ kind: "answer", thread: number, data: (event as MessageEvent).data }),
    );
  }

  function obey(order: Order): void {
    if (order.kind === "start") start(order.thread);
    else if (order.kind === "call") threads.get(order.thread)?.endpoint.postMessage(order.data);
    else {
      threads.get(order.thread)?.terminate();
      threads.delete(order.thread);
    }
  }

  try {
    const closure = await channel.carry(obey, AbortSignal.any([leave, failed.signal]));
    failed.signal.throwIfAborted();
    return closure;
  } finally {
    for (const thread of threads.values()) thread.terminate();
    threads.clear();
    remove(channel.folder);
  }
}

/**
 * Lends threads to the leader of a folder's study, until it sends this rank away or the signal fires; or
 * answers false if none is found. A dead leader's exchange looks like a live one's, so all get the offer.
 */
export async function lend(folder: string, rank: number, threads: number, signal: AbortSignal): Promise<boolean> {
  const over = new AbortController();
  const leave = AbortSignal.any([signal, over.signal]);
  const channels = new Map<string, Channel<Reply, Order>>();
  const visits: Promise<void>[] = [];

  async function visit(exchange: string): Promise<void> {
    const channel = new Channel<Reply, Order>(join(exchange, uniqueName()), "lender");
    channels.set(exchange, channel);
    channel.send({ kind: "offer", rank, threads, version: VERSION });
    if ((await serve(channel, leave)) !== "silent") over.abort();
    else if (channel.isAnswered) {
      remove(exchange);
      throw new RunError(
        `Rank 0 has been silent for ${PATIENCE.lender / 1000} s, so rank ${rank} stops. See rank 0's output; what it has saved in ${folder} is intact.`,
      );
    }
  }

  const hasLeader = (): boolean => [...channels.values()].some(({ isAnswered }) => isAnswered);
  for (let waited = 0; waited < PATIENCE.lender && !leave.aborted && !hasLeader(); waited += LOOK) {
    for (const exchange of exchangesIn(folder).filter((one) => !channels.has(one))) {
      const visiting = visit(exchange);
      visiting.catch(() => over.abort());
      visits.push(visiting);
    }
    await sleep(LOOK);
  }
  const isFound = leave.aborted || hasLeader();
  if (!isFound) over.abort();
  await Promise.allSettled(visits);
  await Promise.all(visits);
  return isFound;
}
