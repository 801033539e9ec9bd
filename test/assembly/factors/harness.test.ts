// One harness for every factor in the list: its value, its updates and all its derivatives, against its oracle.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planFor } from "../../../src/config/calculation.js";
import { Kernel } from "../../../src/kernel/kernel.js";
import { rolesOf } from "../../../src/model/wave-function.js";
import { createRun } from "../../../src/run/state.js";
import { range, sum } from "../../../src/support/arrays.js";
import { setGuide } from "../../../src/tuning/guide.js";
import { entriesOf } from "../../../src/wavefunctions/factors/factor.js";
import { FACTORS, hasSplines } from "../../../src/wavefunctions/factors/list.js";
import { canExchange, forAllSystems, freePosition, randomLayers, shifted } from "../../helpers/configurations.js";
import { assertClose } from "../../helpers/statistics.js";
import { KNOTS, roundingAt, stepError } from "../../helpers/tolerances.js";
import { forceSweep, layersOf, setLayers } from "../../oracle/bridge.js";
import { GUIDE, ORACLES } from "../../oracle/list.js";
import { createModel } from "../../oracle/model.js";

const RUNS = 5;
/** Of the finite differences: in Å, and as a share of a parameter. */
const [STEP, PARAMETER_STEP] = [2e-4, 1e-5];

/** A kernel at a random configuration, and the factor in it. */
function setUp(definition, role, config, model, random) {
  const kernel = new Kernel(config, { ...planFor(config), derivatives: true });
  if (kernel.plan.guided) setGuide(kernel, GUIDE);
  setLayers(kernel, model, randomLayers(model, random, kernel.layers.length));
  const depth = { atoms: 0, guide: 0, shadows: 1, left: 1, right: 2 }[role];
  const { factors, importanceFactors, link } = kernel.layers[depth];
  const names = String(Object.keys(definition.parameters));
  const part = [...factors, ...importanceFactors, link].find(
    (one) => one?.kind === definition.kind && String(Object.keys(one.parameters)) === names,
  );
  const [factor, atoms] = [part, kernel.model.atoms].map((one) => kernel.addressOf(one));
  const byAtoms = role !== "shadows";
  return {
    kernel,
    depth,
    byAtoms,
    logValue: () => kernel.operations.logFactor(factor),
    at(R = layersOf(kernel, model)[0]) {
      return { R, own: depth === 0 ? R : layersOf(kernel, model)[depth], isAtoms: depth === 0 };
    },
    differentiate() {
      const address = kernel.operations.differentiate(factor, atoms, byAtoms);
      const [real, imaginary, laplacian, ...rest] = new Float64Array(
        kernel.operations.memory.buffer,
        address,
        3 + 3 * config.atoms + sum(Object.values(part.parameters).map(({ length }) => length)),
      );
      return {
        weight: [real, imaginary],
        laplacian,
        gradient: rest.slice(0, 3 * config.atoms),
        byParameter: rest.slice(3 * config.atoms),
      };
    },
  };
}

function assertAsRecomputed({ kernel, logValue, differentiate }, rounding, when) {
  const [value, { weight }] = [logValue(), differentiate()];
  kernel.operations.recompute();
  assertClose(value, logValue(), rounding, `value ${when}`);
  const angleOf = ([real, imaginary]) => Math.atan2(imaginary, real);
  assertClose(Math.sin((angleOf(weight) - angleOf(differentiate().weight)) / 2), 0, rounding, `phase ${when}`);
}

const CHECKS = {
  "its value and weight are the oracle's"({ at, logValue, differentiate }, oracle, { model, rounding }) {
    const { log, sign = 1 } = oracle.value(model, at());
    const sampled = oracle.logSampled?.(model, at()) ?? log;
    const tables = oracle.stepped ? stepError(model, oracle.stepped(model), at().own) : 0;
    assertClose(logValue(), sampled, rounding + tables, "ln of what is sampled");
    // A guide is divided out by its layer, and not here. The order of the orbitals sets a determinant's phase.
    if (oracle === ORACLES.JsdGuide) return;
    const [real, imaginary] = differentiate().weight.map((part) => part / Math.exp(log - sampled));
    if (oracle === ORACLES.SlaterDeterminant || oracle.damping)
      assertClose(Math.hypot(real, imaginary), 1, rounding, "weight");
    else assertClose(real, sign, rounding, "weight");
  },

  "a sweep's ratios and updates are those of recomputed values"(subject, _, { model, random }) {
    const { kernel, depth } = subject;
    for (const layer of new Set([0, depth])) {
      const [before, layers] = [kernel.operations.logDensity(), layersOf(kernel, model)];
      const takes = layers[layer].map(() => random.uniform() < 0.5);
      let rounding = roundingAt(model, layers);
      const targets = takes.map((isTaken, i) => {
        const to = freePosition(model, random, layers, layer, i);
        if (isTaken) layers[layer][i] = to;
        if (isTaken) rounding += roundingAt(model, [layers[layer]]);
        return to;
      });
      const logRatio = forceSweep(kernel, model, layer, targets, (i) => takes[i]);
      assertAsRecomputed(subject, rounding, `after a sweep of layer ${layer}`);
      assertClose(logRatio, kernel.operations.logDensity() - before, rounding, `ratio in layer ${layer}`);
    }
  },

  "it follows an exchange of like spins, which changes only a link's modulus"(
    subject,
    oracle,
    { model, role, rounding },
  ) {
    const { kernel, depth, logValue } = subject;
    const before = logValue();
    if (canExchange(model)) kernel.operations.exchange(kernel.addressOf(kernel.layers[depth]), 0, 1);
    assertAsRecomputed(subject, rounding, "after an exchange");
    if (role !== "left" && role !== "right" && !oracle.isLabelled)
      assertClose(logValue(), before, rounding, "symmetry");
  },

  "it has no kink where a pair is half the box apart"({ at }, oracle, { model }) {
    const here = at();
    if (here.own.length < 2) return;
    const logAt = (by) => {
      const own = here.own.with(1, shifted(here.own[0], model.sides.indexOf(2 * model.cutoff), model.cutoff + by));
      return oracle.value(model, { ...here, own, ...(here.isAtoms && { R: own }) }).log;
    };
    // Where no occupied wave runs along that side, the pair is on a node.
    if (!(logAt(0) > oracle.value(model, here).log - 8) && model.spins.length > 0 && !oracle.stepped) return;
    const jump = (step) => (logAt(step) + logAt(-step) - 2 * logAt(0)) / step;
    // This difference of two second differences is left with the jump in the slope alone.
    assertClose(2 * jump(1e-5) - jump(2e-5), 0, 1e-5 + 1e-9 * Math.abs(logAt(0)), "jump in the slope");
  },

  "its gradient and Laplacian are finite differences"({ at, byAtoms, differentiate }, oracle, context) {
    const { model, config } = context;
    const rounding = context.rounding + (hasSplines(config) ? KNOTS : 0);
    const here = at();
    const { log, sign = 1, angle = 0 } = oracle.value(model, here);
    const ratioAt = (k, by) => {
      const i = Math.floor(k / 3);
      const R = here.R.with(i, shifted(here.R[i], k % 3, by));
      const there = oracle.value(model, { ...here, R, ...(here.isAtoms && { own: R }) });
      return (there.sign ?? 1) * sign * Math.cos((there.angle ?? 0) - angle) * Math.exp(there.log - log);
    };
    const ratios = range(3 * here.R.length, (k) =>
      byAtoms && k % 3 < config.dimensions ? [ratioAt(k, STEP), ratioAt(k, -STEP)] : [1, 1],
    );
    const curvatures = ratios.map(([up, down]) => (up + down - 2) / STEP ** 2);
    const slopes = ratios.map(([up, down]) => (up - down) / (2 * STEP));
    const { gradient, laplacian } = differentiate();
    const steepest = Math.max(1, ...slopes.map(Math.abs));
    slopes.forEach((slope, k) => assertClose(gradient[k], slope, rounding * steepest, `coordinate ${k}`));
    assertClose(laplacian, sum(curvatures), rounding * (10 + sum(curvatures.map(Math.abs))), "Laplacian");
  },

  "its parameters' derivatives are finite differences"({ at, differentiate }, oracle, context) {
    const { config, definition, rounding } = context;
    const names = Object.keys(definition.parameters).filter((name) => !definition.parameters[name].isFixed);
    const slopes = names.flatMap((name) =>
      entriesOf(config[name]).map((value, index) => {
        const step = PARAMETER_STEP * (Math.abs(value) || 1);
        const moved = (by) => (Array.isArray(config[name]) ? config[name].with(index, value + by) : value + by);
        const logAt = (by) => oracle.value(createModel({ ...config, [name]: moved(by) }), at()).log;
        return (logAt(step) - logAt(-step)) / (2 * step);
      }),
    );
    const { byParameter: damped, gradient } = differentiate();
    const byParameter = damped.map((slope) => slope / (oracle.damping?.(Math.hypot(...gradient)) ?? 1));
    assert.is(byParameter.length, slopes.length);
    slopes.forEach((slope, p) => assertClose(byParameter[p], slope, rounding * (10 + Math.abs(slope)), `entry ${p}`));
  },
};

for (const definition of FACTORS) {
  const oracle = ORACLES[[definition.kind, ...Object.keys(definition.parameters)].join(" ")];
  const cases = (oracle?.settings ?? []).flatMap((settings) => {
    const { config, plan } = createRun({ technique: "naive", ...settings, twist: settings.twist && "average" }, 1);
    return rolesOf(definition, config, plan).map((role) => ({ settings, role }));
  });
  test(`${definition.kind} has an oracle`, () => {
    assert.ok(
      cases.length > 0,
      "test/oracle/list.ts needs its formula under its kind and parameters, and settings that give it a role",
    );
  });
  for (const { settings, role } of cases) {
    for (const [claim, check] of Object.entries(CHECKS)) {
      test(`${definition.kind} (${role}, ${Object.entries(settings)
        .map(([name, value]) => (Array.isArray(value) ? name : value))
        .join(" ")}): ${claim}`, () => {
        forAllSystems(settings, RUNS, (config, model, random) => {
          const subject = setUp(definition, role, config, model, random);
          const rounding = roundingAt(model, layersOf(subject.kernel, model));
          check(subject, oracle, { config, definition, role, model, random, rounding });
        });
      });
    }
  }
}

test.run();
