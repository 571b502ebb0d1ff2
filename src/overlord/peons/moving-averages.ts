import type { RowCounters } from "../../spec/status.ts";

const MINUTE_MS = 60_000;

/** The rates at which one process's row counters rise, over Druid's three windows. */
export class MovingAverages {
  readonly #windows = {
    "1m": new Window(MINUTE_MS),
    "5m": new Window(5 * MINUTE_MS),
    "15m": new Window(15 * MINUTE_MS),
  };
  #last: { rows: RowCounters; at: number } | undefined;

  /** The first reading only sets the base: a new leader cannot know how long those rows took. */
  add(rows: RowCounters, at: number): void {
    const last = this.#last;
    this.#last = { rows, at };
    if (!last) return;
    const added = eachCounter((name) => Math.max(0, rows[name] - last.rows[name]));
    for (const window of Object.values(this.#windows)) window.add(added, Math.max(0, at - last.at));
  }

  perSecond(): Record<"1m" | "5m" | "15m", RowCounters> {
    const windows = this.#windows;
    return { "1m": windows["1m"].perSecond(), "5m": windows["5m"].perSecond(), "15m": windows["15m"].perSecond() };
  }
}

/** Rows and time fade alike, so their ratio is right from the start and however unevenly heartbeats come. */
class Window {
  readonly #lengthMs: number;
  #rows = eachCounter(() => 0);
  #elapsedMs = 0;

  constructor(lengthMs: number) {
    this.#lengthMs = lengthMs;
  }

  add(rows: RowCounters, elapsedMs: number): void {
    const kept = Math.exp(-elapsedMs / this.#lengthMs);
    this.#rows = eachCounter((name) => this.#rows[name] * kept + rows[name]);
    this.#elapsedMs = this.#elapsedMs * kept + elapsedMs;
  }

  perSecond(): RowCounters {
    return eachCounter((name) => (this.#elapsedMs > 0 ? (1000 * this.#rows[name]) / this.#elapsedMs : 0));
  }
}

function eachCounter(value: (name: keyof RowCounters) => number): RowCounters {
  return {
    processed: value("processed"),
    processedWithError: value("processedWithError"),
    thrownAway: value("thrownAway"),
    unparseable: value("unparseable"),
  };
}
