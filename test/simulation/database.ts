import { advance } from "../../src/storage/offsets.ts";

/** The metadata database, in which each method is one transaction. It checks the invariants whenever it changes. */
export class Database {
  stream;
  /** `{ epoch, open, supervisor }` by uid. */
  tasks = new Map();
  refusals = [];
  #verdicts = new Map();
  /** By partition: where and when counting began, and the offsets of the rows that were stored since. */
  #books = new Map();
  #resetAt = new Map();
  #judge;

  constructor(judge) {
    this.#judge = judge;
  }

  open(uid: string) {
    this.tasks.set(uid, { uid, namespace: "n", supervisor: "s", attempt: 1, epoch: 1, open: true });
  }

  close(uid: string) {
    this.#raiseEpoch(uid, { open: false });
  }

  amend({ state, fence }) {
    this.stream = state;
    if (fence) for (const uid of this.tasks.keys()) this.#raiseEpoch(uid);
    this.#audit();
  }

  /** Tells the audit what the user asked for, so that it need not believe the amendment. */
  expectReset(starts: Record<string, number>, step: number) {
    for (const [partition, start] of Object.entries(starts)) {
      this.#books.set(partition, { start, offsets: [] });
      this.#resetAt.set(partition, step);
    }
  }

  publish(uid: string, request, predecessors) {
    if (this.#verdicts.has(request.id)) return this.#verdicts.get(request.id);
    const task = this.tasks.get(uid);
    const reply = this.#judge({ request, task, stream: this.stream, predecessors });
    if (reply.verdict !== "wait") this.#verdicts.set(request.id, reply);
    if (reply.verdict === "refused") this.refusals.push(reply.why);
    if (reply.verdict !== "committed") return reply;

    if (!task.open) throw new Error(`${uid} published after it was given up`);
    for (const { partition, offset, readAt } of request.rows) {
      if (readAt < this.#resetAt.get(partition)) throw new Error("a row read before a reset landed after it");
      this.#bookOf(partition).offsets.push(offset);
    }
    this.stream = advance(this.stream, request.ranges);
    this.#audit();
    return reply;
  }

  #audit() {
    for (const { partition, next } of this.stream?.partitions ?? []) {
      const { start, offsets } = this.#bookOf(partition);
      if (offsets.length === Number(next) - start && offsets.every((offset, n) => offset === start + n)) continue;
      throw new Error(`rows and offsets disagree: partition ${partition} covers [${start}, ${next}) with [${offsets}]`);
    }
  }

  #bookOf(partition: string) {
    if (!this.#books.has(partition)) this.#books.set(partition, { start: 0, offsets: [] });
    return this.#books.get(partition);
  }

  #raiseEpoch(uid: string, change = {}) {
    const task = this.tasks.get(uid);
    this.tasks.set(uid, { ...task, ...change, epoch: task.epoch + 1 });
  }
}
