// Checks which combinations of techniques are refused, and what the others report about themselves.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createRun } from "../../src/run/state.js";
import { InputError } from "../../src/support/errors.js";
import { runAll } from "../helpers/sampling.js";

const REFUSED = [
  [{ technique: "rs-domain" }, /biased.*Add it: --technique gaussian-determinant,rs-domain/],
  [{ technique: "auto,grouping" }, /auto alone/],
  [{ technique: "gaussian-determinant,duet" }, /already holds the exchanged term/],
  [{ technique: "gaussian-determinant,permutation-moves" }, /changes nothing/],
  [{ technique: "gaussian-determinant,rs-domain,reflections" }, /leave the domain/],
  [{ technique: "gaussian-determinant", C: 0.01 }, /loses its digits.*--C 0\.028 or more/],
  [{ technique: "duet,quartet" }, /Leave one of them out/],
  [{ technique: "quartet,reflections" }, /Leave one of them out/],
  [{ technique: "permutation-moves,shadow-average" }, /one set of shadows/],
  [{ technique: "jsd-guide", wavefunction: "aswf" }, /aswf has none.*--wavefunction fswf/],
  [{ technique: "grouping", wavefunction: "jsd" }, /jsd has none/],
  [{ technique: "duet", atoms: 2 }, /only one/],
  [{ technique: "naive", groupSize: 10 }, /--group-size has no effect.*--technique grouping/],
  [{ technique: "naive", shadowCopies: 4 }, /--technique shadow-average/],
  [{ technique: "shadow-average", atoms: 682, shadowCopies: 1000 }, /too much memory.*or fewer/],
] as const;

test("a biased or meaningless combination is refused, with the reason and the remedy", () => {
  for (const [settings, message] of REFUSED) {
    assert.throws(
      () => createRun(settings, 1),
      (error) => error instanceof InputError && message.test(error.message),
      JSON.stringify(settings),
    );
  }
});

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
