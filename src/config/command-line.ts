// A config as the command that repeats it.
import type { Context } from "./defaults.js";
import { flagName, SETTINGS, type Config, type ParsedSettings } from "./schema.js";

/** The settings of a config that its digits depend on and that the defaults would not give on every machine. A projection's depend on which are given. */
export function essentialSettings(config: Config): ParsedSettings {
  const values: Record<string, unknown> = { ...config };
  const context: Context = { ...config, named: config.wavefunction, cores: config.threads };
  return Object.fromEntries(
    SETTINGS.filter(([name, { derive, byDefault }]) => {
      if (name === "threads" || values[name] === undefined) return false;
      return (
        name === "walkers" ||
        name === "seed" ||
        (config.method !== "vmc" && (name === "wavefunction" || name === "b")) ||
        JSON.stringify(values[name]) !== JSON.stringify(derive ? derive(context) : byDefault)
      );
    }).map(([name]) => [name, values[name]]),
  );
}

/** Settings as the words of a command line. */
export function settingWords(settings: ParsedSettings): string[] {
  return SETTINGS.flatMap(([name]) => {
    const [flag, value] = [`--${flagName(name)}`, settings[name]];
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    return String(value).startsWith("-") ? [`${flag}=${String(value)}`] : [flag, String(value)];
  });
}

/** A command for a POSIX shell, in which every word stays one word of plain text. */
export function commandLine(words: readonly string[]): string {
  const quoted = words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`));
  return ["shadow-vmc", ...quoted].join(" ");
}

/** It names the wave function and the atoms in any case, for its reader. */
export function runCommand(config: Config): string {
  const { wavefunction, atoms } = config;
  return commandLine(["run", ...settingWords({ wavefunction, atoms, ...essentialSettings(config) })]);
}
