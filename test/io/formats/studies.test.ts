// Folders that version 1 of the format wrote, which every later release must read.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeOptimization } from "../../../src/cli/optimization-text.js";
import { readSettingsFile } from "../../../src/io/readers/settings-file.js";
import { readStudy } from "../../../src/io/studies/study-folder.js";
import { optimizationTable } from "../../../src/plots/optimization-charts.js";
import { bestSettings } from "../../../src/studies/optimize/optimization.js";
import { describeScan, scanTable } from "../../../src/studies/scan/exhibits.js";
import { resumeScan } from "../../../src/studies/scan/plan.js";
import { toCsv } from "../../../src/support/csv.js";
import { ROOT } from "../../helpers/cli.js";

const sample = (...path) => join(ROOT, "test/samples", ...path);

test("a stored optimisation gives its table and its settings", () => {
  const study = readStudy(sample("optimize-1"));
  assert.is(toCsv(optimizationTable(study)), readFileSync(sample("optimize-1", "iterations.csv"), "utf8"));
  assert.equal(readSettingsFile(sample("optimize-1", "best.toml")), bestSettings(study));
  assert.match(describeOptimization(study), String(study.parameters.b));
});

test("a stored scan gives its table, and can go on", () => {
  const study = readStudy(sample("scan-1"));
  assert.is(toCsv(scanTable(study)), readFileSync(sample("scan-1", "scan.csv"), "utf8"));
  assert.match(describeScan(study), /Parabolic fit/);
  const request = { settings: { wavefunction: "jastrow", atoms: 8 }, vary: study.vary, optimize: true };
  assert.equal(resumeScan(study, request, 2, "scan-1").searches, study.searches);
});

test.run();
