// Holds the virial to the slope of the potential energy under a scaling of the whole box, and the energy of the symmetric
// Nosanow factor to the oracle's without the centre of mass.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { systemOf } from "../../src/config/calculation.js";
import { pressureChains } from "../../src/estimators/pressure.js";
import { ratioOf, ratioSeriesOf } from "../../src/statistics/ratio.js";
import { sum } from "../../src/support/arrays.js";
import { measureOnce } from "../helpers/sampling.js";
import { assertClose } from "../helpers/statistics.js";
import { atomJastrow } from "../oracle/factors.js";
import { ORACLES } from "../oracle/list.js";
import { createModel } from "../oracle/model.js";
import { shifted } from "../oracle/points.js";
import { potentialEnergy } from "../oracle/wave-function.js";

for (const settings of [
  { atoms: 32 },
  { atoms: 30, dimensions: 2, potential: "lennard-jones" },
  { atoms: 40, box: [1, 1.2, 1.7], mass: 10 },
]) {
  test(`the pressure of one configuration is minus the slope of its energy by the volume: ${JSON.stringify(settings)}`, () => {
    const { series, model, layers } = measureOnce({ wavefunction: "jastrow", ...settings }, 50);
    const { density, dimensions } = model.system;
    const energy = ratioSeriesOf([series], "Energy", "Weight");
    const kinetic = ratioOf(energy) - ratioOf(ratioSeriesOf([series], "Potential", "Weight"));
    const energyAt = (scale) => {
      const scaled = createModel({ ...model.system, density: density / scale ** dimensions });
      return (
        kinetic / scale ** 2 +
        potentialEnergy(
          scaled,
          layers[0].map((atom) => atom.map((x) => scale * x)),
        )
      );
    };
    const slope = (energyAt(1 + 1e-5) - energyAt(1 - 1e-5)) / 2e-5;
    const inUnit = dimensions === 2 ? 1.380649 : 138.0649;
    const pressure = ratioOf(pressureChains([series], systemOf(model.system), energy));
    assertClose(pressure, (-inUnit * density * slope) / dimensions, 1e-4 * inUnit);
  });
}

test("with fixed sites, the energy leaves out the kinetic energy of the centre of mass", () => {
  const settings = {
    wavefunction: "jastrow",
    start: "fcc",
    atoms: 31,
    vacancies: 1,
    density: 0.033,
    symmetricNosanow: 0.5,
  };
  const { series, model, layers } = measureOnce(settings, 50);
  const [R] = layers;
  const logOfSites = (atoms) => ORACLES["SymmetricNosanow symmetricNosanow"].value(model, { R: atoms, own: atoms }).log;
  const logAt = (atoms) => atomJastrow(model, atoms).log + logOfSites(atoms);
  const h = 1e-3;
  const laplacian = (isMoved) =>
    sum(
      [0, 1, 2].flatMap((axis) =>
        [h, -h].map((by) =>
          Math.expm1(logAt(R.map((atom, i) => (isMoved(i) ? shifted(atom, axis, by) : atom))) - logAt(R)),
        ),
      ),
    ) /
    h ** 2;
  const perAtom = -12.1193 / 2 / 31;
  const ofAll = perAtom * sum(R.map((_, moved) => laplacian((i) => i === moved)));
  const ofCentre = (perAtom * laplacian(() => true)) / 31;
  assert.ok(Math.abs(ofCentre) > 0.05);
  assertClose(ratioOf(ratioSeriesOf([series], "Energy", "Weight")), potentialEnergy(model, R) + ofAll - ofCentre, 3e-3);
});

test.run();
