// What the lab's worker can be set to do.

/** What the page is told after each step of any activity. */
export interface Frame {
  /** Of the way to the end, from 0 to 1; missing if the end is not known. */
  share?: number;
  elapsedSeconds: number;
  finished: boolean;
}

/** Long work in short steps, so that it can be watched, paused and continued. */
export interface Activity<Shown extends Frame> {
  /** Gives nothing if the signal fires first, or if there is nothing new to show. No work is lost. */
  step(signal: AbortSignal): Promise<Shown | undefined>;
}
