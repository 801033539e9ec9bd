// Reads studies that version 1 of the format wrote, as every later release must.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeOptimization } from "../../../src/cli/optimization-text.js";
import { readScan } from "../../../src/io/formats/stored-scan.js";
import { readStudy } from "../../../src/io/formats/study-file.js";
import { readSettingsFile } from "../../../src/io/readers/settings-file.js";
import { optimizationTable } from "../../../src/plots/optimization-charts.js";
import { comparisonTable } from "../../../src/studies/comparison.js";
import { bestSettings } from "../../../src/studies/optimize/optimization.js";
import { resumeScan } from "../../../src/studies/scan/plan.js";
import { describeScan, scanTable } from "../../../src/studies/scan/presentation.js";
import { toCsv } from "../../../src/support/csv.js";
import { ROOT, scratch } from "../../helpers/cli.js";
import { sampledResult } from "../../helpers/runs.js";
import { assertAgrees } from "../../helpers/statistics.js";

const sample = (...path) => join(ROOT, "test/samples", ...path);

test("a stored optimisation gives its table and its settings", () => {
  const study = readStudy(sample("optimize-1"));
  assert.is(toCsv(optimizationTable(study)), readFileSync(sample("optimize-1", "iterations.csv"), "utf8"));
  assert.equal(readSettingsFile(sample("optimize-1", "best.toml")), bestSettings(study));
  assert.match(describeOptimization(study), String(study.parameters.b));
});

test("a stored network gives its table and its settings, and its weights still mean the same wave function", () => {
  const study = readStudy(sample("optimize-1-network"));
  const settings = readSettingsFile(sample("optimize-1-network", "best.toml"));
  assert.is(optimizationTable(study).rows.length, study.iterations.length);
  assert.equal(settings, bestSettings(study));
  assertAgrees(sampledResult({ ...settings, sweeps: 3000 }).energy, study.best.energy, 0.03);
});

test("a stored scan gives its table, and can go on", () => {
  const study = readScan(sample("scan-1"));
  assert.is(toCsv(scanTable(study)), readFileSync(sample("scan-1", "scan.csv"), "utf8"));
  assert.match(describeScan(study), /Parabolic fit/);
  const request = { settings: { wavefunction: "jastrow", atoms: 8 }, vary: study.vary, optimize: true };
  assert.equal(resumeScan(study, request, 2, "scan-1").searches, study.searches);
});

test("a stored comparison gives its table, and a damaged or newer one is refused", () => {
  const study = readStudy(sample("compare-1"));
  assert.is(toCsv(comparisonTable(study)), readFileSync(sample("compare-1", "comparison.csv"), "utf8"));
  const folder = scratch();
  assert.is(readStudy(folder), undefined);
  for (const [text, message] of [
    [JSON.stringify(study).slice(0, 200), /damaged/],
    ["null", /damaged/],
    [JSON.stringify({ ...study, results: [{}] }), /damaged/],
    [JSON.stringify({ ...study, formatVersion: 2 }), /newer/],
  ]) {
    writeFileSync(join(folder, "study.json"), text);
    assert.throws(() => readStudy(folder), message);
  }
});

test.run();
