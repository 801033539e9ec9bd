// Wraps text to the terminal's width.

/** The columns that all text is laid out for. */
export const PAGE_WIDTH = 80;

/** A word with the spaces before it. A command, up to its closing quote or the line's end, is one word: it is for pasting. */
const WORD = / *(?:"shadow-vmc [^"]*"\S*|shadow-vmc [a-z]+ .*|\S+)/g;

/** One line as several, broken between words. Each keeps the first one's indent. */
export function wrapLine(line: string, width: number): string[] {
  if (line.length <= width) return [line];
  const indent = " ".repeat(line.length - line.trimStart().length);
  const [first = "", ...words] = line.match(WORD) ?? [];
  const lines = [first];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length <= width) lines[lines.length - 1] += word;
    else lines.push(indent + word.trimStart());
  }
  return lines;
}

export function wrapText(text: string, width: number = PAGE_WIDTH): string {
  return text
    .split("\n")
    .flatMap((line) => wrapLine(line, width))
    .join("\n");
}
