// Replaces the package string-width in the bundles, where yargs, cliui and wrap-ansi measure text with it.

/**
 * Returns the number of columns that a text takes. The real package knows every emoji, which costs 0.2 s at each start
 * of the command. All of this program's characters are one column wide.
 */
export default function stringWidth(text: string): number {
  return text.length;
}
