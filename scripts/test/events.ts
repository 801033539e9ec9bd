// What a test file's process tells the runner, as lines among its output.

/** `start` comes with a test's title, and `skip` with what that test lacks. */
export type TestEvent = "start" | "skip";

export function announce(event: TestEvent, text: string): void {
  process.stdout.write(`\n# ${event}: ${text}\n`);
}

export function parseEvent(line: string): { event: TestEvent; text: string } | undefined {
  const match = /^# (start|skip): (.*)$/.exec(line);
  return match ? { event: match[1] as TestEvent, text: match[2] } : undefined;
}
