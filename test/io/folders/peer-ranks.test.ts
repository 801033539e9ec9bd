// Tests how the first rank waits for the others.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resultOfFolder } from "../../../src/io/folders/completion.js";
import type { LockedRun } from "../../../src/io/folders/locked-run.js";
import { withNewRun } from "../../../src/io/folders/open.js";
import { PeerRanks } from "../../../src/io/folders/peer-ranks.js";
import { newFolder, until } from "../../helpers/folders.js";

test("rank 0 says that it waits for a rank that has not started, and reads the folder once that rank is done", async () => {
  const folder = newFolder();
  const settings = { wavefunction: "jastrow", atoms: 4, walkers: 2, seed: 1, sweeps: 400 };
  const asRank = (rank: number, next?: (locked: LockedRun) => Promise<unknown>) =>
    withNewRun(folder, settings, { rankInfo: { rank, ranks: 2 }, cores: 1 }, async (locked) => {
      await locked.advanceOnNewThreads(1, {});
      return next?.(locked);
    });
  const notices: string[] = [];
  const first = asRank(0, (locked) =>
    new PeerRanks(locked, { world: locked.rankInfo, group: locked.rankInfo }).readWhenFinished({
      signal: new AbortController().signal,
      notify: (notice) => notices.push(notice),
      latePeerIntervalMs: 1,
    }),
  );
  await until(() => notices.length > 0);
  await asRank(1);
  assert.is(resultOfFolder(await first).sweeps, 400);
  assert.equal(notices, ["Waiting for rank 1, which has not started."]);
});

test.run();
