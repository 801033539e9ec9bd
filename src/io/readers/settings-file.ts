// Settings files: TOML or JSON, as people write them.
import { parse as parseToml, stringify as toToml, TomlError } from "smol-toml";
import { parseSettings, settingNamed } from "../../config/parse.js";
import { flagName, type ParsedSettings, type SettingName } from "../../config/schema.js";
import { InputError, messageOf } from "../../support/errors.js";
import { nameOfFile, readText } from "./read-text.js";

const MOST_BYTES = 1e6;
const LAST_LINE = "# end";
const FIRST_LINE = `# Settings for shadow-vmc, down to the line "${LAST_LINE}".`;

/** A string, a comment, a mark of structure, or a bare word. A comma between digits stays in its word. */
const TOKEN =
  /"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*|[\n[\]{},=:]|[^\s"'#[\]{},=:]+(?:,\d+[^\s"'#[\]{},=:]*)*/g;

interface Token {
  text: string;
  line: number;
  /** Lists and objects that it lies in, the outermost braces of JSON aside. */
  depth: number;
}

/** An error that names its place in the file. */
function errorAt(path: string, line: number | undefined, message: string, setting?: string): InputError {
  return new InputError(`${nameOfFile(path)}${line === undefined ? "" : `, line ${line}`}: ${message}`, setting);
}

function tokenize(text: string, isJson: boolean): Token[] {
  const tokens: Token[] = [];
  let [line, depth] = [1, isJson ? -1 : 0];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "[" || token === "{") depth++;
    // In a list, a comma between digits parts two numbers.
    const words = depth > 0 && !/^["'#]/.test(token) ? token.split(/(?=,)|(?<=,)/) : [token];
    tokens.push(...words.map((word) => ({ text: word, line, depth })));
    if (token === "]" || token === "}") depth--;
    line += token.split("\n").length - 1;
  }
  return tokens;
}

/** The line of each setting. Parsers keep no lines, and JSON's lets a repeated key win in silence. */
function locateSettings(path: string, tokens: readonly Token[]): Map<SettingName, number> {
  const lines = new Map<SettingName, number>();
  const words = tokens.filter(({ text }) => text !== "\n");
  words.forEach(({ text, line, depth }, index) => {
    const isKey = ["=", ":"].includes(words.at(index + 1)?.text ?? "");
    const isTable = text === "[" && !["=", ":"].includes(index > 0 ? words[index - 1].text : "");
    if (depth > 1 || isTable || (isKey && depth > 0))
      throw errorAt(path, line, "Settings do not nest. Give each at the top level, with a value or a list of values.");
    if (!isKey) return;
    try {
      const name = settingNamed(text.replace(/^["']|["']$/g, ""));
      const first = lines.get(name);
      if (first) throw new InputError(`${flagName(name)} is already set on line ${first}. Give it once.`, name);
      lines.set(name, line);
    } catch (error) {
      const hint = text === '"formatVersion"' && 'This is a result. Its "config" alone is a settings file.';
      throw errorAt(path, line, hint || messageOf(error));
    }
  });
  return lines;
}

/** TOML's own ways to write a number, 1_000.5, 0xE, 0o16 and 0b1110, in plain decimals. Any other word stays. */
function plainNumber(word: string): string {
  if (/^0(x[\da-f_]+|o[0-7_]+|b[01_]+)$/i.test(word)) return String(Number(word.replaceAll("_", "")));
  return /^[+-]?\d[\d_.e+-]*$/i.test(word) ? word.replace(/(?<=\d)_+(?=\d)/g, "") : word;
}

/** Quotes every bare value, so that the schema judges it: 1.6d-2, .true. and fswf then pass, and 0,016 is explained. */
function rewrite(tokens: readonly Token[]): string {
  const isBareValue = ({ text, depth }: Token, index: number): boolean =>
    !/^["'#\n[\]{},=:]/.test(text) && (depth > 0 || ["=", ":"].includes(tokens[index - 1]?.text));
  const quote = (word: string): string => JSON.stringify(plainNumber(word));
  return tokens
    .map((token, index) => (isBareValue(token, index) && token.text !== "null" ? quote(token.text) : token.text))
    .join(" ");
}

function parseDocument(path: string, text: string, isJson: boolean): unknown {
  try {
    return isJson ? JSON.parse(text) : parseToml(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line =
      error instanceof TomlError
        ? error.line
        : position
          ? text.slice(0, Number(position)).split("\n").length
          : undefined;
    const reason = messageOf(error)
      .split("\n")[0]
      .replace(/^Invalid TOML document: |( in JSON)? at position.*|, (\.\.\.)?".*/g, "");
    const example = isJson ? '{ "wavefunction": "fswf", "atoms": 14 }' : 'wavefunction = "fswf"';
    throw errorAt(path, line, `not valid ${isJson ? "JSON" : "TOML"} (${reason}). Settings are written as ${example}.`);
  }
}

/** Settings as TOML, between two comments by which a file that is cut short can be told. */
export function formatSettings(settings: ParsedSettings): string {
  const entries = Object.entries(settings).map(([name, value]) => [flagName(name), value]);
  return `${FIRST_LINE}\n${toToml(Object.fromEntries(entries)).trimEnd()}\n${LAST_LINE}\n`;
}

export function readSettingsFile(path: string): ParsedSettings {
  return parseSettingsFile(path, readText(path, MOST_BYTES));
}

/** The settings in a TOML or JSON file, which is told by its content. */
export function parseSettingsFile(path: string, text: string): ParsedSettings {
  if (text.trim() === "") throw errorAt(path, undefined, "The file is empty. To run with the defaults, name no file.");
  if (FIRST_LINE.startsWith(text.slice(0, FIRST_LINE.length)) && !text.includes(`\n${LAST_LINE}`))
    throw errorAt(path, undefined, `The file is cut short: it lacks the line "${LAST_LINE}". Restore it from a copy.`);
  const isJson = /^[ \t]*\{/m.test(text);
  const tokens = tokenize(text, isJson);
  const lines = locateSettings(path, tokens);
  const document = parseDocument(path, rewrite(tokens), isJson);
  try {
    return parseSettings(document);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw errorAt(path, lines.get(error.setting as SettingName), error.message, error.setting);
  }
}
