/**
 * Stands in, in the bundle, for the package with which yargs lays out the help. That one knows every
 * emoji, and yargs calls it on each start, for 0.2 s. The help has only characters one column wide.
 */
export default function stringWidth(text: string): number {
  return text.length;
}
