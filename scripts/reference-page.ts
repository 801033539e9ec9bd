// Generates the tables of docs/reference.md from the commands and the schema of the settings.
import { readFileSync } from "node:fs";
import { COMMANDS } from "../src/cli/commands/index.js";
import { SETTINGS } from "../src/config/schema.js";
import { flagName } from "../src/settings/setting.js";

export const REFERENCE_PAGE = new URL("../docs/reference.md", import.meta.url);

const SETTING_FLAGS = SETTINGS.map(([name]) => flagName(name));

/** Each table is a list of rows, of which the first is its header. */
const TABLES: Record<string, string[][]> = {
  commands: [
    ["Command", "What it does", "Its own flags"],
    ...COMMANDS.map(({ usage, summary, flags }) => {
      const ownFlags = Object.keys(flags).filter((flag) => !SETTING_FLAGS.includes(flag));
      return [`\`${usage}\``, summary, ownFlags.map((flag) => `\`--${flag}\``).join(", ")];
    }),
  ],
  settings: [
    ["Flag", "Values", "Default", "Meaning"],
    ...SETTINGS.map(([name, { expected, byDefault = "", help, unit }]) => {
      const values = expected.replace(/^a (whole )?number from /, "") + (unit ? ` ${unit}` : "");
      return [`\`--${flagName(name)}\``, values, String(byDefault), help];
    }),
  ],
};

function markdownTable([header, ...rows]: readonly string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

/** Returns the page with fresh tables. A table stands between the marks <!-- NAME --> and <!-- end -->. */
export function currentReference(): string {
  return readFileSync(REFERENCE_PAGE, "utf8").replace(
    /<!-- (\w+) -->[^]*?<!-- end -->/g,
    (_, name: string) => `<!-- ${name} -->\n\n${markdownTable(TABLES[name])}\n\n<!-- end -->`,
  );
}
