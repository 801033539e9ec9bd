#!/usr/bin/env node
// Checks Node's version. An old Node must parse this file, so it has no static import and no recent syntax.
const [major, minor] = process.versions.node.split(".").map(Number);

if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  // Unheard, SIGUSR1 opens Node's inspector. So it is held from the first moment, until the program listens.
  const hold = (name: NodeJS.Signals): void => void started.then(() => process.off(name, hold).emit(name, name));
  process.on("SIGUSR1", hold);
  const started = import("./start.js");
} else {
  console.error(`shadow-vmc needs Node ^20.19 || >=22.12, and this is ${process.versions.node}. See nodejs.org.`);
  process.exitCode = 1;
}
