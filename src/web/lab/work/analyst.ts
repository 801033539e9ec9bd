// The entry point of the worker that turns a run into its result, while the walkers go on.
import { expose } from "comlink";
import { resultOf } from "../../../run/result/from-blocks.js";

expose(resultOf);
