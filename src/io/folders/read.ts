// Reads a run folder as it stands, and turns its files into the state of a run.
import { createWalker } from "../../methods/state.js";
import type { RunState } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { savedWalkerIndices } from "../formats/file-names.js";
import { readManifest, type Manifest } from "../formats/manifest.js";
import { readWalkerFiles, type WalkerRecord } from "../formats/walker-file.js";

/** Holds the contents of a run folder. */
export interface StoredRun {
  folder: string;
  /** If the run was joined from parts, some of its records come from these folders. */
  otherFolders?: string[];
  manifest: Manifest;
  /** The records are in the order of the walkers. A walker that has never been saved has none. */
  records: WalkerRecord[];
}

/** Reads a run folder. This takes no lock, so the folder may be read-only, or in use by a running process. */
export function readFolder(folder: string): StoredRun {
  const manifest = readManifest(folder);
  return { folder, manifest, records: readWalkerFiles(folder, manifest, savedWalkerIndices(folder)) };
}

/** Returns the state of a stored run, with only the walkers that have been saved. */
export function stateOf({ manifest: { config, plan }, records }: StoredRun): RunState {
  return {
    config,
    plan,
    tuning: records.at(0)?.tuning,
    tuningSeconds: Math.max(0, ...records.map((record) => record.tuningSeconds)),
    walkers: records.map((record) => record.walker),
    elapsedSeconds: Math.max(0, ...records.map((record) => record.elapsedSeconds)),
  };
}

/** Returns the state of a stored run with every walker. One that has never been saved is at its start. */
export function stateWithAllWalkers(stored: StoredRun): RunState {
  const run = stateOf(stored);
  const saved = new Map(run.walkers.map((walker) => [walker.index, walker]));
  return { ...run, walkers: range(run.config.walkers, (index) => saved.get(index) ?? createWalker(index)) };
}
