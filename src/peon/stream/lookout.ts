import type { StreamReport } from "../../spec/protocol.ts";
import { StreamError, type Cursor, type Fetched, type StreamReader } from "../../streams/stream.ts";
import type { Logger } from "../../support/log.ts";
import { pause } from "../../support/time.ts";

const LOOK_EVERY_MS = 1000;
const RETRY_FETCH_MS = 500;

type Fault = StreamReport["fault"];

/** Watches the stream for the overlord, which never connects to it: its partitions, their ends, and what is wrong. */
export class Lookout {
  readonly #reader: StreamReader;
  readonly #log: Logger;
  readonly #onNews: () => void;
  readonly #faults: { describe?: Fault; fetch?: Fault } = {};
  #bounds: StreamReport["bounds"];

  constructor(reader: StreamReader, log: Logger, onNews: () => void) {
    this.#reader = reader;
    this.#log = log;
    this.#onNews = onNews;
  }

  report(): Pick<StreamReport, "bounds" | "fault"> {
    return { bounds: this.#bounds, fault: this.#faults.describe ?? this.#faults.fetch };
  }

  async run(): Promise<never> {
    for (;;) {
      const found = await this.#attempt("describe", () => this.#reader.describe());
      const known = this.#bounds?.length;
      this.#bounds =
        found?.map((each) => ({ ...each, earliest: String(each.earliest), latest: String(each.latest) })) ??
        this.#bounds;
      if (this.#bounds?.length !== known) this.#onNews();
      await pause(LOOK_EVERY_MS);
    }
  }

  /** As the reader's, but a fault is reported instead of thrown. */
  async fetch(cursors: Cursor[]): Promise<Fetched[]> {
    const fetched = await this.#attempt("fetch", () => this.#reader.fetch(cursors));
    if (!fetched) await pause(RETRY_FETCH_MS);
    return fetched ?? [];
  }

  /** A peon that has nothing to read cannot be failing to read it. */
  rest(): void {
    this.#note("fetch", undefined);
  }

  async #attempt<Result>(call: "describe" | "fetch", action: () => Promise<Result>): Promise<Result | undefined> {
    try {
      const result = await action();
      this.#note(call, undefined);
      return result;
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      this.#note(call, { reason: error.reason, message: error.message });
      return undefined;
    }
  }

  #note(call: "describe" | "fetch", fault: Fault): void {
    const before = this.#faults[call];
    this.#faults[call] = fault;
    if (before?.reason === fault?.reason) return;
    if (fault) this.#log.warn({ reason: fault.reason }, fault.message);
    this.#onNews();
  }
}
