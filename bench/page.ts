// Exposes the benchmarks inside a page. chromium.ts bundles this file and loads it into the browser.
import type Benchmark from "benchmark";
import { run } from "../src/web/index.js";
import { measure, type Timing, type TimingRequest } from "./measure.js";

declare global {
  interface Window {
    Benchmark: typeof Benchmark;
    bench: { measure(request: TimingRequest): Timing; run: typeof run };
  }
}

window.bench = { measure: (request) => measure(window.Benchmark, request), run };
