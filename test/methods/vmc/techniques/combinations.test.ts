// Checks which combinations of techniques are refused.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createRun } from "../../../../src/run/state.js";
import { InputError } from "../../../../src/support/errors.js";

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

test.run();
