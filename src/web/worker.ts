// The entry point of a Web Worker.
import { expose } from "comlink";
import { Engine } from "../run/engine.js";
import { holdLifeline } from "./worker-exit.js";

holdLifeline();
expose(new Engine());
