// Writes a config as the command that repeats it.
import { methodOf } from "../methods/index.js";
import { flagName } from "../settings/setting.js";
import { shippedNetwork } from "../wavefunctions/network/shipped-networks.js";
import { systemOf } from "./calculation.js";
import { defaultsContext } from "./defaults.js";
import { differingSettings, SETTINGS, type Config, type ParsedSettings, type SettingName } from "./schema.js";

/** Leaves out a network's parameters if they are the shipped ones, which are thousands of numbers. */
function withoutShippedNetwork(config: Config): ParsedSettings {
  const shipped = config.weights && shippedNetwork(systemOf(config));
  if (!shipped || differingSettings(config, { ...config, ...shipped }).length > 0) return { ...config };
  return { ...config, ...Object.fromEntries(Object.keys(shipped).map((name) => [name, undefined])) };
}

/** Returns the settings that a config's digits depend on, and that the defaults would not give on every machine. */
export function essentialSettings(config: Config): ParsedSettings {
  const values: Record<string, unknown> = withoutShippedNetwork(config);
  const context = defaultsContext(config, config.wavefunction, config.threads);
  const always: SettingName[] = ["walkers", "seed"];
  // Where the parameters would come from a shipped set, these two keep them from doing so. The config has its own.
  if (methodOf(config).setup.defaultCorrelations === "optimized") always.push("wavefunction", "b");
  return Object.fromEntries(
    SETTINGS.filter(([name, { derive, byDefault }]) => {
      if (name === "threads" || values[name] === undefined) return false;
      return (
        always.includes(name) || JSON.stringify(values[name]) !== JSON.stringify(derive ? derive(context) : byDefault)
      );
    }).map(([name]) => [name, values[name]]),
  );
}

/** Writes settings as the words of a command line. */
export function settingWords(settings: ParsedSettings): string[] {
  return SETTINGS.flatMap(([name]) => {
    const flag = `--${flagName(name)}`;
    const value = settings[name];
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    return String(value).startsWith("-") ? [`${flag}=${String(value)}`] : [flag, String(value)];
  });
}

/** Writes a command for a POSIX shell, in which every word stays one word of plain text. */
export function commandLine(words: readonly string[]): string {
  const quoted = words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`));
  return ["shadow-vmc", ...quoted].join(" ");
}

/** Writes the command that repeats a run. For its reader's sake it always names the wave function and the atoms. */
export function runCommand(config: Config): string {
  const { wavefunction, atoms } = config;
  return commandLine(["run", ...settingWords({ wavefunction, atoms, ...essentialSettings(config) })]);
}
