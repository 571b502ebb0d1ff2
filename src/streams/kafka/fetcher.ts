import { rotate } from "../rotate.ts";
import { isOpen, StreamError, type Cursor, type Fetched } from "../stream.ts";
import { splitBatches, type Batch } from "./batches.ts";
import { loadCodecs } from "./codecs.ts";
import { Connections, nameOf } from "./connections.ts";
import { leaderUnreachable, OFFSET_OUT_OF_RANGE, refusal, unreadableBatch } from "./faults.ts";
import { fetchApi, type PartitionReply } from "./fetch-api.ts";
import { Records } from "./records.ts";
import { Setbacks } from "./setbacks.ts";
import type { Address, KafkaSettings } from "./settings.ts";
import { byLeader, type Route, type Topic } from "./topic.ts";

const IDLE_WAIT_MS = 250;
/** Kafka's default limit on a batch. A smaller share would often hold only part of one, which is wasted. */
const MIN_SHARE_BYTES = 1024 * 1024;
const NO_SESSION = [0, -1] as const;

type Want = Route & { from: bigint };

/**
 * Keeps one fetch in flight at each leader. A call takes what has arrived and never waits for a particular broker, so
 * a slow one holds up only its own partitions.
 */
export class Fetcher {
  readonly #topic: Topic;
  readonly #isolationLevel: number;
  readonly #fetchBytes: number;
  readonly #connections: Connections;
  readonly #brokers = new Map<string, { busy: boolean; turn: number }>();
  readonly #arrived = new Map<string, { from: bigint; batches: Batch[] }>();
  readonly #setbacks = new Setbacks();
  #wake?: () => void;

  constructor(topic: Topic, settings: KafkaSettings, fetchBytes: number) {
    this.#topic = topic;
    this.#isolationLevel = settings.isolationLevel;
    this.#fetchBytes = fetchBytes;
    this.#connections = new Connections(settings.clientId, settings.fetches);
  }

  /** One call at a time. A fault is thrown only when there are no records to return. */
  async fetch(cursors: Cursor[]): Promise<Fetched[]> {
    const open = cursors.filter(isOpen);
    const deadline = performance.now() + IDLE_WAIT_MS;
    do {
      const fetched = this.#take(open);
      // Asking for what follows lets the brokers work while the caller does.
      const ends = new Map(fetched.map(({ partition, end }) => [partition, end]));
      this.#request(open.map((cursor) => ({ ...cursor, from: ends.get(cursor.partition) ?? cursor.from })));
      if (fetched.length > 0) return fetched;
    } while (performance.now() < deadline && (await this.#news(deadline)));

    for (const { partition } of open) {
      const fault = this.#setbacks.lastingFault(partition, performance.now());
      if (fault) throw fault;
    }
    return [];
  }

  close(): void {
    this.#connections.close();
  }

  /** Whether a request ended before the deadline. */
  #news(deadline: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(deadline - performance.now(), 1), false);
      this.#wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  /** What arrived for another offset than the cursor's is dropped: the caller has changed its mind. */
  #take(cursors: Cursor[]): Records[] {
    const fetched = cursors.flatMap((cursor) => {
      const arrival = this.#arrived.get(cursor.partition);
      return arrival?.from === cursor.from ? [new Records(cursor, arrival.batches)] : [];
    });
    this.#arrived.clear();
    return fetched.filter(({ position, end }) => position < end);
  }

  #request(cursors: Cursor[]): void {
    const now = performance.now();
    const wants: Want[] = [];
    for (const { partition, from } of cursors.filter(isOpen)) {
      if (this.#setbacks.isResting(partition, now)) continue;
      const route = this.#topic.route(partition);
      if (route === undefined) this.#findLeaders();
      else if (route instanceof StreamError) this.#fail(partition, route);
      else wants.push({ ...route, from });
    }
    const shares = byLeader(wants);
    for (const { leader, items } of shares) {
      void this.#fetchFrom(leader, items, Math.ceil(this.#fetchBytes / shares.length));
    }
  }

  async #fetchFrom(leader: Address, wants: Want[], maxBytes: number): Promise<void> {
    const broker = this.#brokers.get(nameOf(leader)) ?? { busy: false, turn: 0 };
    if (broker.busy) return;
    this.#brokers.set(nameOf(leader), broker);
    broker.busy = true;
    try {
      // A broker fills its reply in the order asked, and only the first partition may exceed the limits.
      const replies = await this.#send(leader, rotate(wants, broker.turn++), maxBytes);
      const starts = new Map(wants.map(({ partition, from }) => [partition, from]));
      for (const reply of replies) {
        const from = starts.get(reply.partition);
        if (from !== undefined) await this.#accept(reply, from);
      }
    } catch (cause) {
      const fault = leaderUnreachable(nameOf(leader), this.#topic.name, cause);
      for (const { partition } of wants) this.#fail(String(partition), fault);
    }
    broker.busy = false;
    this.#wake?.();
  }

  #send(leader: Address, wants: Want[], maxBytes: number): Promise<PartitionReply[]> {
    const partitions = wants.map(({ partition, leaderEpoch, from }) => ({
      partition,
      currentLeaderEpoch: leaderEpoch,
      fetchOffset: from,
      lastFetchedEpoch: -1,
      logStartOffset: -1n,
      partitionMaxBytes: Math.max(Math.ceil(maxBytes / wants.length), MIN_SHARE_BYTES),
    }));
    // Version 12 takes the topic's name where later ones take its id.
    const topics = [{ topicId: this.#topic.name, partitions }];
    return this.#connections.call(leader, (connection) =>
      fetchApi.async(connection, IDLE_WAIT_MS, 1, maxBytes, this.#isolationLevel, ...NO_SESSION, topics, [], ""),
    );
  }

  async #accept(reply: PartitionReply, from: bigint): Promise<void> {
    const partition = String(reply.partition);
    if (reply.errorCode === 0) await this.#keep(partition, from, reply);
    else if (reply.errorCode === OFFSET_OUT_OF_RANGE) this.#setbacks.note(partition, performance.now());
    else this.#fail(partition, refusal(reply.errorCode, this.#topic.name, reply.partition));
  }

  async #keep(partition: string, from: bigint, reply: PartitionReply): Promise<void> {
    try {
      const batches = splitBatches(reply);
      await loadCodecs(batches.map(({ codec }) => codec));
      this.#arrived.set(partition, { from, batches });
      this.#setbacks.clear(partition);
    } catch (error) {
      this.#fail(partition, error instanceof StreamError ? error : unreadableBatch(partition, from, error));
    }
  }

  /** Whatever went wrong, the partition may have another leader by now. */
  #fail(partition: string, fault: StreamError): void {
    this.#setbacks.note(partition, performance.now(), fault);
    this.#findLeaders();
  }

  #findLeaders(): void {
    void this.#topic.refresh().then(() => this.#wake?.());
  }
}
