// Tests the reader of settings files, on clean, oddly spelt, cut and damaged files.
import fc from "fast-check";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readSettingsFile } from "../../../src/io/readers/settings-file.js";
import { InputError } from "../../../src/support/errors.js";
import { scratch } from "../../helpers/cli.js";
import { encodings } from "../../helpers/encodings.js";

const path = join(scratch(), "settings");

function read(content: string | Uint8Array) {
  writeFileSync(path, content);
  return readSettingsFile(path);
}

const CLEAN = { wavefunction: "jsd", isotope: "he3", atoms: 7, polarized: true, density: 0.016588, sweeps: 1e6 };
const SPELLINGS = [
  JSON.stringify(CLEAN),
  "wavefunction = \"jsd\" # Å = {\n'isotope' = 'he3'\natoms = 7\npolarized = true\ndensity = 0.016588\nsweeps = 1_000_000",
  "wavefunction = \"\"\"\njsd\"\"\"\nisotope = '''he3'''\natoms = 0x7\npolarized = true\ndensity = +0.016_588\nsweeps = 1_0e0_5",
  'WaveFunction = J-SD\nISOTOPE = "³He"\nN = 7\nPolarised = .TRUE.\nrho = 1.6588D-2\nsweeps = 1.d6',
  '{"Wave_function": "J–SD", "isotope": "He-3",\n"N": "7", "polarized": True, "ρ": 1.6588d-2, "sweeps"\n: 1E6}',
];

test("every spelling, encoding and line end gives the same settings", () => {
  for (const text of SPELLINGS) {
    const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    const wide = Buffer.from(windows, "utf16le");
    for (const bytes of [text, windows, wide, wide.subarray(2), Buffer.from(wide).swap16()])
      assert.equal(read(bytes), CLEAN, text);
  }
  assert.equal(read(Buffer.from(SPELLINGS[3].replace("\n", " # Å\n"), "latin1")), CLEAN);
});

test("lists may be arrays or text, with the paper's names", () => {
  const expected = { technique: "gaussian-determinant,jsd-guide", groupSize: 100, c1: 0.1, C: 0.5 };
  const rest = "\nM_s = 100\nc_1 = .1\nC = 0.5";
  assert.equal(read(`technique = [\n"J-SD approximation", # the guide\n"Gaussian determinant",\n]${rest}`), expected);
  assert.equal(read(`technique = "GD, jsd-guide"${rest}`), expected);
});

const REFUSED = [
  ["atoms = 14\ndensity = 0,016588", /line 2: --density.*decimal point/],
  ['{\n"atoms": 14,\n"density": 0,016588\n}', /line 3: --density.*decimal point/],
  ["sweeps = 1,000,000", /line 1: --sweeps.*no commas/],
  ["atoms = 1 4", /line 1: not valid TOML/],
  ['{"atoms": 14,\n"atoms": 38}', /line 2: atoms is already set on line 1/],
  ["atoms = 14\n\nN = 38", /line 3: atoms is already set on line 1/],
  ["\ndensty = 0.02", /line 2: Unknown setting "densty". Did you mean "density"/],
  ["b = nan", /line 1: --b.*not a number/],
  ['{"b": 1e999}', /line 1: --b must be a number from 0 to 10/],
  ['{"b": null}', /--b must be a number/],
  ['{"atoms": 14,\n}', /line 2: not valid JSON/],
  ["[system]\natoms = 14", /line 1: Settings do not nest/],
  ['{"formatVersion": 1, "config": {}}', /This is a result/],
  [`{"technique": ${"[".repeat(1e5)}`, /do not nest/],
  ["\n", /empty/],
  ['// A note\n{"atoms": 14}', /not valid JSON/],
  ['out = """a\nb = 1\n"""\natoms = 0xZ', /line 4: --atoms must be a whole number/],
  ["atoms 14", /line 1: not valid TOML.*wavefunction = "fswf"/],
] as const;

test("what is wrong or ambiguous is refused with its file and line", () => {
  for (const [text, message] of REFUSED) {
    const isExpected = (error) =>
      error instanceof InputError && error.message.startsWith(path) && message.test(error.message);
    assert.throws(() => read(text), isExpected, text.slice(0, 50));
  }
});

test("a file past the limit is refused", () => {
  truncateSync(path, 1e6 + 1);
  assert.throws(() => readSettingsFile(path), /larger than the limit of 1 MB/);
});

test("a number comes back exactly, however it is written", () => {
  const notation = fc.constantFrom(
    String,
    (x) => x.toExponential(),
    (x) => x.toExponential().replace("e", "D"),
    (x) => `"${x}"`,
  );
  const property = fc.property(fc.double({ min: 0.001, max: 0.2, noNaN: true }), notation, (density, write) => {
    assert.equal(read(`density = ${write(density)}`), { density });
    assert.equal(read(`{"density":${write(density)}}`), { density });
  });
  fc.assert(property, { seed: 1 });
});

test("a damaged file gives settings or an InputError, and nothing else", () => {
  const damage = fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom(..."\n\"'[]{},=:#\\"));
  const property = fc.property(
    fc.constantFrom(...SPELLINGS),
    fc.nat(110),
    fc.nat(3),
    damage,
    (text, at, cut, inserted) => {
      try {
        return Object.keys(read(text.slice(0, at) + inserted + text.slice(at + cut))).length <= 7;
      } catch (error) {
        return error instanceof InputError && error.message.startsWith(path) && !error.message.includes("\n");
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

/** The values of the sample files, as they are written. Each takes one line. */
const WRITTEN_VALUES = {
  wavefunction: '"jsd"',
  atoms: "38",
  density: "1.6588e-2",
  observables: '["gr", "sk"]',
  polarized: "false",
  seed: "12",
};
const ALL_SETTINGS = {
  wavefunction: "jsd",
  atoms: 38,
  density: 0.016588,
  observables: "gr,sk",
  polarized: false,
  seed: 12,
};
const TOML = Object.entries(WRITTEN_VALUES)
  .map(([key, value]) => `${key} = ${value} # Å³\n`)
  .join("");
const JSON_TEXT = `{\n${Object.entries(WRITTEN_VALUES)
  .map(([key, value]) => `"${key}": ${value}`)
  .join(",\n")}\n}`;

/** Returns the settings in a file with these bytes, or undefined if it is refused. A refusal must be one plain line. */
function settingsIn(bytes: Uint8Array) {
  try {
    return read(bytes);
  } catch (error) {
    if (!(error instanceof InputError) || /\n|NaN/.test(error.message)) throw error;
    return undefined;
  }
}

test("TOML that is cut at any byte gives the settings that are whole, or is refused; JSON is refused", () => {
  for (const encode of encodings) {
    const bytes = encode(TOML);
    const endOf = (text: string) => encode(TOML.slice(0, TOML.indexOf(text) + text.length)).length;
    for (let length = 0; length <= bytes.length; length++) {
      const whole = Object.entries(ALL_SETTINGS).filter(([key]) => endOf(`${key} = ${WRITTEN_VALUES[key]}`) <= length);
      const settings = settingsIn(bytes.subarray(0, length));
      const next = Object.keys(ALL_SETTINGS)[whole.length];
      if (whole.length > 0 && (!next || length < endOf(`\n${next}`) - encode(next).length))
        assert.ok(settings, `${length} bytes`);
      if (!settings) continue;
      // An integer that has lost its last digits is still valid TOML, so no reader can notice the cut.
      const { [next]: cutValue, ...rest } = settings;
      assert.equal(rest, Object.fromEntries(whole));
      assert.ok(
        cutValue === undefined || (Number.isInteger(cutValue) && WRITTEN_VALUES[next].startsWith(String(cutValue))),
      );
    }
  }
  const json = Buffer.from(JSON_TEXT);
  assert.equal(settingsIn(json), ALL_SETTINGS);
  for (let length = 0; length < json.length; length++) assert.is(settingsIn(json.subarray(0, length)), undefined);
});

test("with any byte changed, a file is refused, or every line that the byte has not touched is read right", () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(`\n"'[]{},=:#\\ _1`)));
  const property = fc.property(fc.constantFrom(TOML, JSON_TEXT), fc.nat(), byte, (text, at, value) => {
    const bytes = Buffer.from(text);
    const place = at % bytes.length;
    const line = bytes.subarray(0, place).filter((one) => one === 10).length - Number(text === JSON_TEXT);
    const touched = [line, line + Number(bytes[place] === 10)];
    bytes[place] = value;
    const settings = settingsIn(bytes);
    const others = Object.entries(ALL_SETTINGS).filter((_, index) => !touched.includes(index));
    return !settings || others.every(([key, expected]) => settings[key] === expected);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("a long file of open quotes or brackets is refused", () => {
  for (const piece of ['"', "'", '"""a', "'''a\"", '"""\\', "a,1", "\n", "= "])
    assert.is(settingsIn(Buffer.from(`b = ${piece.repeat(5e4)}x y`)), undefined, piece);
});

test.run();
