// This is the entry point of a Web Worker that advances walkers for a pool.
import { expose } from "comlink";
import { Engine } from "../run/engine.js";
import { holdLockUntilExit } from "./workers.js";

holdLockUntilExit();
expose(new Engine());
