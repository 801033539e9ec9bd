// Checks what short runs of the techniques report about their weights and their moves.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runAll } from "../../../helpers/sampling.js";

test("a technique whose weights have no finite variance says so", async () => {
  const techniques = ["gaussian-determinant", "duet", "quartet", "reflections", "naive"];
  const results = await runAll(techniques.map((technique) => ({ technique, sweeps: 2000 })));
  const warned = results.map(({ warnings }) => warnings.some((text) => /(finite|full) variance/.test(text)));
  assert.equal(warned, [true, true, true, true, false]);
});

test("weights that overflow end in a message, not in NaN", async () => {
  const refusal = await runAll([{ technique: "duet", C: 100, sweeps: 2000 }]).catch((error) => error);
  assert.match(refusal.message, /overflow.*smaller --C/);
});

test("the domains report the moves that they refuse, and permutation moves those that they accept", async () => {
  const techniques = ["r-domain", "gaussian-determinant,rs-domain", "permutation-moves", "naive"];
  const [atomDomain, bothDomains, permuted, naive] = await runAll(
    techniques.map((technique) => ({ technique, sweeps: 4000 })),
  );
  const isSmallShare = (share) => share > 0 && share < 0.3;
  assert.equal(Object.keys(atomDomain.outsideDomain), ["atoms"]);
  assert.ok(
    [atomDomain.outsideDomain.atoms, bothDomains.outsideDomain.shadows, permuted.accepted.exchanges].every(
      isSmallShare,
    ),
  );
  assert.is(naive.outsideDomain, undefined);
  assert.ok(Math.abs(naive.accepted.atoms - 0.5) < 0.05 && Math.abs(naive.accepted.shadows - 0.5) < 0.05);
});

test.run();
