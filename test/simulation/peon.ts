import { NO_ROWS } from "../../src/overlord/testing/builders.ts";
import { Ledger } from "../../src/peon/stream/ledger.ts";

/** The real ledger, driven as `StreamWork` and `Heartbeats` drive it. A row is its offset and the step that read it. */
export class Peon {
  /** `running`, `frozen`, `crashed` or `exited`. */
  state = "running";
  uid: string;
  #world;
  #instance: string;
  #ledger;
  #batch = [];
  #bounds;
  #epoch: number | undefined;
  #leaving = false;
  #sequence = 0;
  /** The request that each loop waits for. A reply to any other is passed over. */
  #beat;
  #publication;
  #published = 0;

  constructor(world, uid: string, instance: string) {
    this.#world = world;
    this.uid = uid;
    this.#instance = instance;
    this.#ledger = new Ledger({
      take: () => this.#batch.splice(0),
      drop: (entries) => (world.droppedRows += entries.flat().length + this.#batch.splice(0).length),
    });
  }

  /** The loops that run beside each other in a peon. */
  loops = [() => this.#heartbeat(), () => this.#read(), () => this.#publish()];

  /** As on SIGTERM. */
  leave() {
    this.#follow({ action: "finish", epoch: this.#epoch ?? 0 });
    this.#nudge();
  }

  #heartbeat() {
    if (this.#world.isAwaited(this.#beat)) return;
    const stream = { bounds: this.#bounds, ...this.#ledger.report(), leaving: this.#leaving };
    const body = { instance: this.#instance, sequence: this.#sequence++, epoch: this.#epoch, rows: NO_ROWS, stream };
    const beat = (this.#beat = this.#world.call(this, "heartbeat", body, (assignment) => {
      if (this.#beat !== beat) return;
      this.#beat = undefined;
      if (assignment.action === "abort") this.state = "exited";
      else this.#follow(assignment);
    }));
  }

  #follow(order) {
    this.#epoch = order.epoch;
    this.#leaving ||= order.action === "finish";
    this.#ledger.follow(order.epoch, this.#leaving ? [] : order.read);
  }

  #nudge() {
    this.#beat = undefined;
  }

  #read() {
    const { dice, ends, step } = this.#world;
    this.#bounds = ends.map((end, partition) => ({ partition: `${partition}`, earliest: "0", latest: `${end}` }));
    for (const { partition, from } of this.#ledger.cursors()) {
      const to = Math.min(ends[partition], Number(from) + 1 + dice.below(8));
      for (let offset = Number(from); offset < to; offset++) this.#batch.push({ partition, offset, readAt: step });
      if (to > from) this.#ledger.advance(partition, BigInt(to));
    }
    if (dice.oneIn(2)) this.#ledger.cut();
    if (this.#ledger.seals.length > 0 || !this.#ledger.hasUnsealed || !dice.oneIn(3)) return;
    this.#ledger.seal();
    this.#nudge();
  }

  #publish() {
    const [seal] = this.#ledger.seals;
    if (!seal && this.#leaving) this.state = "exited";
    if (!seal || this.#world.isAwaited(this.#publication)) return;
    const { epoch, ranges, entries } = seal;
    const body = {
      id: `${this.#instance}/${this.#published}`,
      epoch,
      ranges,
      rows: entries.flatMap(({ rows }) => rows),
    };
    const publication = (this.#publication = this.#world.call(this, "publish", body, ({ verdict }) => {
      if (this.#publication !== publication) return;
      this.#publication = undefined;
      if (verdict === "wait") return;
      this.#published++;
      this.#ledger.settle(verdict);
      this.#nudge();
    }));
  }
}
