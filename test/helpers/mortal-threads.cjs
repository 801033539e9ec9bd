// Makes every worker thread of a command die, when it is preloaded with --require.
// The variable DEATH says how a thread dies, and ANSWERS says after how many answers.
/* global process, setImmediate */
const { isMainThread, parentPort } = process.getBuiltinModule("node:worker_threads");

const DEATHS = {
  exit: () => process.exit(0),
  error: () => {
    throw new Error("struck down");
  },
  memory: () => {
    for (const arrays = []; ;) arrays.push(new Array(1e5).fill(0.5));
  },
};

if (!isMainThread) {
  const die = DEATHS[process.env.DEATH];
  const post = parentPort.postMessage.bind(parentPort);
  let answersLeft = Number(process.env.ANSWERS);
  if (answersLeft === 0) die();
  parentPort.postMessage = (...message) => (answersLeft-- > 0 ? post(...message) : setImmediate(die));
}
