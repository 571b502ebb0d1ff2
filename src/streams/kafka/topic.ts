/**
 * A topic's leaders and bounds. The requests have fixed versions that every broker from 2.7 on accepts, and go past the
 * library's client, which fails for the whole topic when one partition has no leader.
 */
import { listOffsetsV6, metadataV9, ResponseError } from "@platformatic/kafka";
import { StreamError, type PartitionBounds } from "../stream.ts";
import { Connections, nameOf } from "./connections.ts";
import { bootstrapUnreachable, LEADER_NOT_AVAILABLE, leaderUnreachable, partitionNotFound, refusal } from "./faults.ts";
import type { Address, KafkaSettings } from "./settings.ts";

const CONSUMER = -1;
const EARLIEST = -2n;
const LATEST = -1n;

export interface Route {
  partition: number;
  leader: Address;
  /** Sent with each request, so that a broker that has lost the lead refuses it. */
  leaderEpoch: number;
}

/** Where each partition is read, or why it cannot be. */
type Routes = Map<string, Route | StreamError>;

export class Topic {
  readonly name: string;
  readonly #settings: KafkaSettings;
  readonly #connections: Connections;
  #brokers: Address[] = [];
  #routes?: Routes | StreamError;
  #refreshing?: Promise<Routes | StreamError>;

  constructor(name: string, settings: KafkaSettings) {
    this.name = name;
    this.#settings = settings;
    this.#connections = new Connections(settings.clientId, settings.lookups);
  }

  /** What the last refresh found; nothing before the first. */
  route(partition: string): Route | StreamError | undefined {
    if (!(this.#routes instanceof Map)) return this.#routes;
    return this.#routes.get(partition) ?? partitionNotFound(this.name, partition, this.#routes.size);
  }

  refresh(): Promise<Routes | StreamError> {
    this.#refreshing ??= this.#metadata()
      .then(
        (metadata) => (this.#routes = this.#learn(metadata)),
        (cause: unknown) => {
          const fault = bootstrapUnreachable(this.#settings.bootstrap.map(nameOf), cause);
          // Leaders that are known may still answer.
          if (!(this.#routes instanceof Map)) this.#routes = fault;
          return fault;
        },
      )
      .finally(() => (this.#refreshing = undefined));
    return this.#refreshing;
  }

  async bounds(): Promise<PartitionBounds[]> {
    const routes = orThrow(await this.refresh());
    const shares = byLeader([...routes.values()].map(orThrow));
    const bounds = await Promise.all(shares.map(({ leader, items }) => this.#boundsAt(leader, items)));
    return bounds.flat().sort((a, b) => Number(a.partition) - Number(b.partition));
  }

  close(): void {
    this.#connections.close();
  }

  async #metadata(): Promise<metadataV9.MetadataResponse> {
    const ask = (address: Address) =>
      this.#connections.call(address, (connection) =>
        withErrorCodes(metadataV9.api.async(connection, [this.name], /* create the topic */ false, false)),
      );
    const { bootstrap } = this.#settings;
    try {
      return await Promise.any(bootstrap.map(ask));
    } catch (error) {
      const others = this.#brokers.filter((broker) => !bootstrap.map(nameOf).includes(nameOf(broker)));
      return Promise.any(others.map(ask)).catch(() => {
        throw error;
      });
    }
  }

  #learn({ brokers, topics: [topic] }: metadataV9.MetadataResponse): Routes | StreamError {
    this.#brokers = brokers;
    if (topic?.errorCode !== 0) return refusal(topic?.errorCode ?? LEADER_NOT_AVAILABLE, this.name);
    const routes: Routes = new Map();
    for (const { partitionIndex: partition, leaderId, leaderEpoch } of topic.partitions) {
      const leader = brokers.find(({ nodeId }) => nodeId === leaderId);
      const route = leader ? { partition, leader, leaderEpoch } : refusal(LEADER_NOT_AVAILABLE, this.name, partition);
      routes.set(String(partition), route);
    }
    return routes;
  }

  async #boundsAt(leader: Address, routes: Route[]): Promise<PartitionBounds[]> {
    // In this order, so that retention between the two cannot put the start after the end.
    const starts = await this.#offsets(leader, routes, EARLIEST);
    const ends = await this.#offsets(leader, routes, LATEST);
    return routes.map(({ partition }) => {
      const [earliest, latest] = [starts.get(partition), ends.get(partition)];
      if (earliest === undefined || latest === undefined) throw refusal(LEADER_NOT_AVAILABLE, this.name, partition);
      return { partition: String(partition), earliest, latest };
    });
  }

  async #offsets(leader: Address, routes: Route[], timestamp: bigint): Promise<Map<number, bigint>> {
    const partitions = routes.map((route) => ({
      partitionIndex: route.partition,
      currentLeaderEpoch: route.leaderEpoch,
      timestamp,
    }));
    const topics = [{ name: this.name, partitions }];
    const reply = await this.#connections
      .call(leader, (connection) =>
        withErrorCodes(listOffsetsV6.api.async(connection, CONSUMER, this.#settings.isolationLevel, topics)),
      )
      .catch((cause: unknown) => {
        throw leaderUnreachable(nameOf(leader), this.name, cause);
      });
    const offsets = new Map<number, bigint>();
    for (const { partitionIndex, errorCode, offset } of reply.topics.flatMap((topic) => topic.partitions)) {
      if (errorCode !== 0) throw refusal(errorCode, this.name, partitionIndex);
      offsets.set(partitionIndex, offset);
    }
    return offsets;
  }
}

export function byLeader<Item extends Route>(items: Item[]): { leader: Address; items: Item[] }[] {
  const shares = new Map<string, { leader: Address; items: Item[] }>();
  for (const item of items) {
    const share = shares.get(nameOf(item.leader)) ?? { leader: item.leader, items: [] };
    share.items.push(item);
    shares.set(nameOf(item.leader), share);
  }
  return [...shares.values()];
}

function orThrow<Value>(value: Value | StreamError): Value {
  if (value instanceof StreamError) throw value;
  return value;
}

/** The library throws when any part of a reply has an error code; this gives the reply back. */
async function withErrorCodes<Reply>(reply: Promise<Reply>): Promise<Reply> {
  try {
    return await reply;
  } catch (error) {
    if (error instanceof ResponseError) return error.response as Reply;
    throw error;
  }
}
