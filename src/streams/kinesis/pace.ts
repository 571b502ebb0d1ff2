import type { StreamError } from "../stream.ts";
import { THROTTLED } from "./faults.ts";

/** A shard gives 2 MiB a second, and throttles the reads that follow a larger one. */
const SHARD_BYTES_PER_MS = (2 * 1024 * 1024) / 1000;
/** Leaves most of a quiet shard's five reads a second to the stream's other consumers. */
const QUIET_MS = 500;
const MAX_BACKOFF_MS = 5000;
/** A dropped connection or an expired iterator is mended sooner, and the user need not hear of it. */
const GRACE_MS = 2000;
/** One large read by another consumer throttles a shard for five seconds. */
const THROTTLE_GRACE_MS = 30_000;

/** When a shard may be read again, and whether its failures are worth telling. */
export class Pace {
  dueAt = 0;
  readonly #everyMs: number;
  #failing: { fault: StreamError; since: number; latest: number; count: number } | undefined;

  constructor(everyMs: number) {
    this.#everyMs = everyMs;
  }

  get lastingFault(): StreamError | undefined {
    if (!this.#failing) return undefined;
    const { fault, since, latest } = this.#failing;
    return latest - since >= (fault.reason === THROTTLED ? THROTTLE_GRACE_MS : GRACE_MS) ? fault : undefined;
  }

  succeeded(now: number, { bytes, behindMs }: { bytes: number; behindMs: number }): void {
    const isQuiet = bytes === 0 && behindMs === 0;
    this.#failing = undefined;
    this.dueAt = now + Math.max(this.#everyMs, isQuiet ? QUIET_MS : bytes / SHARD_BYTES_PER_MS);
  }

  /** The jitter parts readers that throttle each other. */
  failed(now: number, fault: StreamError): void {
    const { since, count } = this.#failing ?? { since: now, count: 0 };
    this.#failing = { fault, since, latest: now, count: count + 1 };
    const backoff = Math.min(this.#everyMs * 2 ** count, MAX_BACKOFF_MS);
    this.dueAt = now + this.#everyMs + backoff * Math.random();
  }
}
