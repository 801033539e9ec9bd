// Checks that a network's search is repeatable, and knows when it was too short. network.long.ts has whole searches.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson } from "../../helpers/cli.js";

const COMMAND =
  "optimize --wavefunction network --isotope he4 --dimensions 2 --atoms 8 --density 0.05 --seed 1 --walkers 2";

test("a short search says that it has not converged, and has the same digits on any threads", async () => {
  const one = await commandJson(`${COMMAND} --sweeps 1500 --threads 1`);
  const two = await commandJson(`${COMMAND} --sweeps 1500 --threads 2`);
  assert.equal([one.parameters, one.iterations], [two.parameters, two.iterations]);
  assert.match(one.warnings.join(), /not converged: it took only \d+ of the 400 steps/);
});

test.run();
