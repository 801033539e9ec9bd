// Runs before each test file, and fails the files that uvu would pass although some of their tests never ran.
import { test, type Callback } from "uvu";
import { tellRunner } from "./test-process.js";

let hasRunTest = false;
let hasFailedHook = false;

/** Wraps a hook so that its error is printed. uvu drops that error, abandons the remaining tests, and exits with 0. */
function watched(hook: Callback): Callback {
  return async (context) => {
    try {
      await hook(context);
    } catch (error) {
      console.error(error);
      hasFailedHook = true;
      throw error;
    }
  };
}

const { before, after } = test;
const afterEach = after.each.bind(after);
test.before = Object.assign((hook: Callback) => before(watched(hook)), before);
test.after.each = (hook) => afterEach(watched(hook));

test.only = test.skip = () => {
  throw new Error("test.only and test.skip leave tests out. Remove them, or run the file with `node --import tsx`.");
};

test.before.each(({ __test__: title }) => {
  hasRunTest = true;
  tellRunner({ started: title });
});

process.on("exit", () => {
  if (!hasRunTest) console.error("No test ran. A file adds tests to uvu's `test`, and ends with `test.run()`.");
  if (!hasRunTest || hasFailedHook) process.exitCode ||= 1;
});
