/**
 * The leaders and bounds of the topics that are read. The requests have fixed versions that every broker from 3.1 on
 * accepts, and go past the library's client, which fails for a whole topic when one partition has no leader.
 */
import { listOffsetsV6, metadataV12 } from "@platformatic/kafka";
import { StreamError, type PartitionBounds } from "../stream.ts";
import { Connections, nameOf } from "./connections.ts";
import { bootstrapUnreachable, LEADER_NOT_AVAILABLE, leaderUnreachable, refusal, withErrorCodes } from "./faults.ts";
import { byLeader, byTopic, Routes, type Group, type Route, type Subscription } from "./routes.ts";
import type { Address, KafkaSettings } from "./settings.ts";

const CONSUMER = -1;
const EARLIEST = -2n;
const LATEST = -1n;

export class Topics {
  readonly #subscription: Subscription;
  readonly #settings: KafkaSettings;
  readonly #connections: Connections;
  #brokers: Address[] = [];
  #routes?: Routes | StreamError;
  #refreshing?: Promise<Routes | StreamError>;

  constructor(subscription: Subscription, settings: KafkaSettings) {
    this.#subscription = subscription;
    this.#settings = settings;
    this.#connections = new Connections(settings.lookups);
  }

  /** What the last refresh found; nothing before the first. */
  route(partition: string, identity?: string): ReturnType<Routes["find"]> | undefined {
    return this.#routes instanceof Routes ? this.#routes.find(partition, identity) : this.#routes;
  }

  refresh(): Promise<Routes | StreamError> {
    this.#refreshing ??= this.#metadata()
      .then(
        (metadata) => {
          this.#brokers = metadata.brokers;
          return (this.#routes = new Routes(this.#subscription, metadata));
        },
        (cause: unknown) => {
          const { bootstrap, lookups } = this.#settings;
          const fault = bootstrapUnreachable(bootstrap.map(nameOf), lookups.protocol, cause);
          // Leaders that are known may still answer.
          if (!(this.#routes instanceof Routes)) this.#routes = fault;
          return fault;
        },
      )
      .finally(() => (this.#refreshing = undefined));
    return this.#refreshing;
  }

  async bounds(): Promise<PartitionBounds[]> {
    const routes = await this.#all();
    // In this order, so that retention between the two cannot put the start after the end.
    const earliest = await this.#offsets(routes, EARLIEST);
    const latest = await this.#offsets(routes, LATEST);
    return routes.map((route) => {
      const { partition, identity } = route;
      return { partition, earliest: earliest(route), latest: latest(route), identity };
    });
  }

  async offsetsAt(timeMs: number): Promise<Map<string, bigint>> {
    const routes = await this.#all();
    // In this order, so that a record that arrives between the two is not put before the time.
    const latest = await this.#offsets(routes, LATEST);
    const first = await this.#offsets(routes, BigInt(Math.max(Math.ceil(timeMs), 0)));
    return new Map(routes.map((route) => [route.partition, first(route) < 0n ? latest(route) : first(route)]));
  }

  close(): void {
    this.#connections.close();
  }

  async #all(): Promise<Route[]> {
    const routes = await this.refresh();
    if (routes instanceof StreamError) throw routes;
    return routes.all();
  }

  async #metadata(): Promise<metadataV12.MetadataResponse> {
    const { topic } = this.#subscription;
    const names = topic === undefined ? null : [topic];
    const ask = (address: Address) =>
      this.#connections.call(address, (connection) =>
        withErrorCodes(metadataV12.api.async(connection, names, /* create the topic */ false, false)),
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

  async #offsets(routes: Route[], timestamp: bigint): Promise<(route: Route) => bigint> {
    const replies = await Promise.all(byLeader(routes).map((share) => this.#listOffsets(share, timestamp)));
    const offsets = new Map<string, bigint>();
    for (const { name, partitions } of replies.flatMap((reply) => reply.topics)) {
      for (const { partitionIndex, errorCode, offset } of partitions) {
        if (errorCode !== 0) throw refusal(errorCode, name, partitionIndex);
        offsets.set(`${name}:${partitionIndex}`, offset);
      }
    }
    return ({ topic, index }) => {
      const offset = offsets.get(`${topic}:${index}`);
      if (offset === undefined) throw refusal(LEADER_NOT_AVAILABLE, topic, index);
      return offset;
    };
  }

  #listOffsets(share: Group<Route>, timestamp: bigint): Promise<listOffsetsV6.ListOffsetsResponse> {
    const [{ leader, topic }] = share;
    const topics = byTopic(share).map((routes) => ({
      name: routes[0].topic,
      partitions: routes.map((route) => ({
        partitionIndex: route.index,
        currentLeaderEpoch: route.leaderEpoch,
        timestamp,
      })),
    }));
    return this.#connections
      .call(leader, (connection) =>
        withErrorCodes(listOffsetsV6.api.async(connection, CONSUMER, this.#settings.isolationLevel, topics)),
      )
      .catch((cause: unknown) => {
        throw leaderUnreachable(nameOf(leader), topic, cause);
      });
  }
}
