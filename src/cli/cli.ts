#!/usr/bin/env node
// Checks Node's version, and starts the program.
// An old Node must be able to parse this file, so it has no static import and no recent syntax.
const [major, minor] = process.versions.node.split(".").map(Number);

if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  // Without a listener, SIGUSR1 opens Node's inspector. This one delivers the signal again once the program listens.
  const postpone = (name: NodeJS.Signals): void => {
    void started.then(() => process.off(name, postpone).emit(name, name));
  };
  process.on("SIGUSR1", postpone);
  const started = import("./start.js");
} else {
  console.error(`shadow-vmc needs Node ^20.19 || >=22.12, and this is ${process.versions.node}. See nodejs.org.`);
  process.exitCode = 1;
}
