// Preloaded into a command: a worker thread dies in the manner DEATH when it has given ANSWERS answers.
/* global process, setImmediate */
const { isMainThread, parentPort } = process.getBuiltinModule("node:worker_threads");

const DEATHS = {
  exit: () => process.exit(0),
  error: () => {
    throw new Error("struck down");
  },
  memory: () => {
    for (const hoard = []; ;) hoard.push(new Array(1e5).fill(0.5));
  },
};

if (!isMainThread) {
  const die = DEATHS[process.env.DEATH];
  const post = parentPort.postMessage.bind(parentPort);
  let left = Number(process.env.ANSWERS);
  if (left === 0) die();
  parentPort.postMessage = (...message) => (left-- > 0 ? post(...message) : setImmediate(die));
}
