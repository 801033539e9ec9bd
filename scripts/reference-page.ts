// docs/reference.md, with the tables that the commands and the schema give.
import { readFileSync } from "node:fs";
import { COMMANDS } from "../src/cli/commands/index.js";
import { flagName, SETTINGS } from "../src/config/schema.js";

export const REFERENCE_PAGE = new URL("../docs/reference.md", import.meta.url);

const SETTING_FLAGS = SETTINGS.map(([name]) => flagName(name));

const TABLES: Record<string, string[][]> = {
  commands: [
    ["Command", "What it does", "Its own flags"],
    ...COMMANDS.map(({ usage, summary, flags }) => {
      const own = Object.keys(flags).filter((flag) => !SETTING_FLAGS.includes(flag));
      return [`\`${usage}\``, summary, own.map((flag) => `\`--${flag}\``).join(", ")];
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

function markdown([header, ...rows]: readonly string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

/** Each table goes between <!-- its name --> and <!-- end -->. */
export function currentReference(): string {
  return readFileSync(REFERENCE_PAGE, "utf8").replace(
    /<!-- (\w+) -->[^]*?<!-- end -->/g,
    (_, name: string) => `<!-- ${name} -->\n\n${markdown(TABLES[name])}\n\n<!-- end -->`,
  );
}
