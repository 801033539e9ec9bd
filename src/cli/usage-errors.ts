// Turns the complaints of yargs about a command line into messages that give the cause and a remedy.
import { quoted } from "../settings/fields.js";
import { spelledAs } from "../settings/spelling.js";
import { didYouMean } from "../support/nearest.js";
import { DASH_PLACEHOLDER } from "./arguments.js";
import { commandName, PROGRAM, type Command } from "./command.js";

/** Returns the name in a flag: that of --seed, of --no-polarized, or of one letter after one dash, as in -b or -b2.8. */
function nameInFlag(flag: string): string | undefined {
  return (/^--(?:no-)?(.*)/s.exec(flag) ?? /^-(.)[\d.]*$/.exec(flag))?.[1];
}

/** Returns the first flag on the command line whose name is not among `knownNames`. */
function findUnknownFlag(words: readonly string[], knownNames: readonly string[]): string | undefined {
  return words
    .filter((word) => /^--?\p{L}/u.test(word))
    .map((word) => word.split("=")[0])
    .find((flag) => !knownNames.includes(nameInFlag(flag) ?? ""));
}

function explainUnknownCommand(firstWord: string | undefined, commands: readonly Command[]): string {
  const seeList = `"${PROGRAM} --help" lists them.`;
  if (firstWord === undefined || firstWord === DASH_PLACEHOLDER || firstWord.startsWith("-"))
    return `Name a command first, such as "${PROGRAM} run". ${seeList}`;
  const remedy = didYouMean(firstWord, commands.map(commandName), quoted) || ` ${seeList}`;
  return `Unknown command ${quoted(firstWord)}.${remedy}`;
}

/** Explains why yargs has refused the command line `words` with the message `complaint`. */
export function explainUsageError(complaint: string, words: readonly string[], commands: readonly Command[]): string {
  const command = commands.find((candidate) => commandName(candidate) === words[0]);
  if (!command) return explainUnknownCommand(words.at(0), commands);

  const seeHelp = ` See "${PROGRAM} ${commandName(command)} --help".`;
  const knownNames = [...Object.keys(command.flags), "json", "help", "version"];
  // An unknown flag takes the next word as its value, so it is the real cause of whatever yargs then finds missing.
  const unknownFlag = findUnknownFlag(words, [...knownNames, "h"]);
  if (unknownFlag) {
    const typedName = unknownFlag.replace(/^-+/, "");
    const remedy = didYouMean(spelledAs(typedName, knownNames) ?? typedName, knownNames, (name) => `--${name}`);
    return `Unknown flag ${unknownFlag}.${remedy || seeHelp}`;
  }

  const cause = complaint
    .replace(/^Not enough arguments following: (.*)/, "--$1 needs a value")
    .replace(/^Not enough non-option.*/, `The usage is "${PROGRAM} ${command.usage}"`)
    .replaceAll(DASH_PLACEHOLDER, "-");
  return `${cause}.${seeHelp}`;
}
