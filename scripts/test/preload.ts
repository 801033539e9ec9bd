// Loaded ahead of a test file, so that the runner knows which test is running.
import { test } from "uvu";
import { announce } from "./events.js";

test.before.each(({ __test__: title }) => announce("start", title));
