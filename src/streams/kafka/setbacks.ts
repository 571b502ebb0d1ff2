import type { StreamError } from "../stream.ts";

const RETRY_MS = 250;
/** A leader's move or a broker's orderly restart is over sooner, and the user need not hear of it. */
const GRACE_MS = 2000;

/** The partitions whose last fetch failed: when to try again, and whether to tell. */
export class Setbacks {
  readonly #partitions = new Map<string, { since: number; retryAt: number; fault?: StreamError }>();

  /** Without a fault, the partition only rests. */
  note(partition: string, now: number, fault?: StreamError): void {
    const earlier = this.#partitions.get(partition);
    this.#partitions.set(partition, { since: earlier?.fault ? earlier.since : now, retryAt: now + RETRY_MS, fault });
  }

  clear(partition: string): void {
    this.#partitions.delete(partition);
  }

  isResting(partition: string, now: number): boolean {
    return now < (this.#partitions.get(partition)?.retryAt ?? now);
  }

  lastingFault(partition: string, now: number): StreamError | undefined {
    const setback = this.#partitions.get(partition);
    return setback && now - setback.since >= GRACE_MS ? setback.fault : undefined;
  }
}
