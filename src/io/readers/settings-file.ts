// Reads and writes settings files. It reads TOML and JSON, also with the unquoted values that people type into them.
import { parse as parseToml, stringify as toToml, TomlError } from "smol-toml";
import { parseSettings, settingNamed } from "../../config/parse.js";
import type { ParsedSettings, SettingName } from "../../config/schema.js";
import { flagName } from "../../settings/setting.js";
import { InputError, messageOf } from "../../support/errors.js";
import { nameOfFile, readText } from "./read-text.js";

const MAX_FILE_BYTES = 1e6;

/** A file that this program writes lies between these two comments, so that a file that is cut short can be recognised. */
const LAST_LINE = "# end";
const FIRST_LINE = `# Settings for shadow-vmc, down to the line "${LAST_LINE}".`;

const MULTILINE_STRING = /"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}/;
/** The closing quote is optional here, since the parser reports a missing one. */
const STRING = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?/;
const COMMENT = /#.*/;
const PUNCTUATION = /[\n[\]{},=:]/;
/** A comma before a digit stays in its word, so that the schema sees all of 0,016 and can explain what is wrong. */
const BARE_WORD = /[^\s"'#[\]{},=:]+(?:,\d+[^\s"'#[\]{},=:]*)*/;
const TOKEN = new RegExp(
  [MULTILINE_STRING, STRING, COMMENT, PUNCTUATION, BARE_WORD].map(({ source }) => source).join("|"),
  "g",
);

interface Token {
  text: string;
  /** The number of the line on which the token starts, from 1. */
  line: number;
  /** The number of lists and objects around the token. The outermost braces of JSON do not count. */
  depth: number;
}

/** Creates an error whose message starts with the file's name and the line. */
function errorAt(path: string, line: number | undefined, message: string, setting?: string): InputError {
  return new InputError(`${nameOfFile(path)}${line === undefined ? "" : `, line ${line}`}: ${message}`, setting);
}

function tokenize(text: string, isJson: boolean): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  let depth = isJson ? -1 : 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "[" || token === "{") depth++;
    // Inside a list, a comma between digits separates two numbers.
    const words = depth > 0 && !/^["'#]/.test(token) ? token.split(/(?=,)|(?<=,)/) : [token];
    tokens.push(...words.map((word) => ({ text: word, line, depth })));
    if (token === "]" || token === "}") depth--;
    line += token.split("\n").length - 1;
  }
  return tokens;
}

/** Says whether a token is the sign between a key and its value. */
function isAssignment(token: Token | undefined): boolean {
  return token?.text === "=" || token?.text === ":";
}

/**
 * Returns the line of each setting, and refuses keys that are unknown, nested or repeated. The parsers cannot do this:
 * they keep no line numbers, and JSON.parse silently takes the last of two equal keys.
 */
function locateSettings(path: string, tokens: readonly Token[]): Map<SettingName, number> {
  const lines = new Map<SettingName, number>();
  const words = tokens.filter(({ text }) => text !== "\n");
  words.forEach(({ text, line, depth }, index) => {
    const isKey = isAssignment(words[index + 1]);
    const startsTomlTable = text === "[" && !isAssignment(words[index - 1]);
    if (depth > 1 || startsTomlTable || (isKey && depth > 0))
      throw errorAt(path, line, "Settings do not nest. Give each at the top level, with a value or a list of values.");
    if (!isKey) return;
    if (text === '"formatVersion"')
      throw errorAt(path, line, 'This is a result. Its "config" alone is a settings file.');
    let name: SettingName;
    try {
      name = settingNamed(text.replace(/^["']|["']$/g, ""));
    } catch (error) {
      throw errorAt(path, line, messageOf(error));
    }
    const earlierLine = lines.get(name);
    if (earlierLine)
      throw errorAt(path, line, `${flagName(name)} is already set on line ${earlierLine}. Give it once.`);
    lines.set(name, line);
  });
  return lines;
}

/** Rewrites TOML's special numbers, such as 1_000.5, 0xE, 0o16 and 0b1110, as plain decimals. Any other word is unchanged. */
function toPlainDecimal(word: string): string {
  if (/^0(x[\da-f_]+|o[0-7_]+|b[01_]+)$/i.test(word)) return String(Number(word.replaceAll("_", "")));
  return /^[+-]?\d[\d_.e+-]*$/i.test(word) ? word.replace(/(?<=\d)_+(?=\d)/g, "") : word;
}

/**
 * Joins the tokens into a text again, with every bare value in quotes. The settings' schema then judges these values, and
 * not the parser. It accepts 1.6d-2, .true. and fswf, and it explains what is wrong with 0,016.
 */
function quoteBareValues(tokens: readonly Token[]): string {
  return tokens
    .map(({ text, depth }, index) => {
      const isBare = !/^["'#\n[\]{},=:]/.test(text) && text !== "null";
      const isValue = depth > 0 || isAssignment(tokens[index - 1]);
      return isBare && isValue ? JSON.stringify(toPlainDecimal(text)) : text;
    })
    .join(" ");
}

/** Returns the line at which a parser has failed, if its error tells. */
function lineOfSyntaxError(error: unknown, text: string): number | undefined {
  if (error instanceof TomlError) return error.line;
  const position = /position (\d+)/.exec(messageOf(error))?.[1];
  return position === undefined ? undefined : text.slice(0, Number(position)).split("\n").length;
}

function parseDocument(path: string, text: string, isJson: boolean): unknown {
  try {
    return isJson ? JSON.parse(text) : parseToml(text);
  } catch (error) {
    // The parser's excerpt and position refer to the rewritten text, so they are left out.
    const reason = messageOf(error)
      .split("\n")[0]
      .replace(/^Invalid TOML document: |( in JSON)? at position.*|, (\.\.\.)?".*/g, "");
    const example = isJson ? '{ "wavefunction": "fswf", "atoms": 14 }' : 'wavefunction = "fswf"';
    const message = `not valid ${isJson ? "JSON" : "TOML"} (${reason}). Settings are written as ${example}.`;
    throw errorAt(path, lineOfSyntaxError(error, text), message);
  }
}

/** Parses the text of a settings file, whose content decides whether it is TOML or JSON. Only messages use `path`. */
export function parseSettingsFile(path: string, text: string): ParsedSettings {
  if (text.trim() === "") throw errorAt(path, undefined, "The file is empty. To run with the defaults, name no file.");
  const isWrittenByProgram = FIRST_LINE.startsWith(text.slice(0, FIRST_LINE.length));
  if (isWrittenByProgram && !text.includes(`\n${LAST_LINE}`))
    throw errorAt(path, undefined, `The file is cut short: it lacks the line "${LAST_LINE}". Restore it from a copy.`);
  const isJson = /^[ \t]*\{/m.test(text);
  const tokens = tokenize(text, isJson);
  const lines = locateSettings(path, tokens);
  const document = parseDocument(path, quoteBareValues(tokens), isJson);
  try {
    return parseSettings(document);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw errorAt(path, lines.get(error.setting as SettingName), error.message, error.setting);
  }
}

/** Reads the settings in a TOML or JSON file. */
export function readSettingsFile(path: string): ParsedSettings {
  return parseSettingsFile(path, readText(path, MAX_FILE_BYTES));
}

/** Formats settings as the text of a TOML file. */
export function formatSettings(settings: ParsedSettings): string {
  const entries = Object.entries(settings).map(([name, value]) => [flagName(name), value]);
  return `${FIRST_LINE}\n${toToml(Object.fromEntries(entries)).trimEnd()}\n${LAST_LINE}\n`;
}
