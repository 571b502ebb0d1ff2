import type { Effort } from "../../spec/protocol.ts";

/**
 * Counts what a stream peon takes in, and how long it is busy. Reading and DuckDB's work overlap, so busy time is the
 * time in which any work is going on, and never passes faster than the clock.
 */
export class Meter {
  readonly #clock: () => number;
  readonly #partitions = new Map<string, { records: number; offsets: number }>();
  #records = 0;
  #offsets = 0;
  #jobs = 0;
  #busyMs = 0;
  #readAt: number;

  constructor(clock = () => performance.now()) {
    this.#clock = clock;
    this.#readAt = clock();
  }

  async busyWith<Result>(job: () => Promise<Result>): Promise<Result> {
    this.#catchUp();
    this.#jobs++;
    try {
      return await job();
    } finally {
      this.#catchUp();
      this.#jobs--;
    }
  }

  count(partition: string, records: number, offsets: number): void {
    const before = this.#partitions.get(partition) ?? { records: 0, offsets: 0 };
    this.#partitions.set(partition, { records: before.records + records, offsets: before.offsets + offsets });
    this.#records += records;
    this.#offsets += offsets;
  }

  report(held: { partition: string }[]): Effort {
    this.#catchUp();
    return {
      clockMs: this.#readAt,
      busyMs: this.#busyMs,
      records: this.#records,
      offsets: this.#offsets,
      partitions: held.map(({ partition }) => ({
        partition,
        ...(this.#partitions.get(partition) ?? { records: 0, offsets: 0 }),
      })),
    };
  }

  #catchUp(): void {
    const now = this.#clock();
    if (this.#jobs > 0) this.#busyMs += now - this.#readAt;
    this.#readAt = now;
  }
}
