import type { Shard } from "@aws-sdk/client-kinesis";
import { StreamError, type PartitionBounds } from "../stream.ts";
import type { KinesisApi } from "./api.ts";
import { shardNotFound, THROTTLED } from "./faults.ts";
import { OLDEST } from "./positions.ts";

/** A reader learns of a split or a merge from its shard's end, so the list need seldom be read unprompted. */
const KEEP_MS = 10_000;

/** The stream's shards, cached: ListShards is limited for each stream, and every peon asks every second. */
export class ShardList {
  readonly #api: KinesisApi;
  readonly #stream: string;
  #shards: Shard[] | undefined;
  #staleAt = 0;
  #listing: Promise<Shard[]> | undefined;

  constructor(api: KinesisApi, stream: string) {
    this.#api = api;
    this.#stream = stream;
  }

  async bounds(): Promise<PartitionBounds[]> {
    const now = BigInt(Date.now());
    const shards = await this.#current();
    const listed = new Set(shards.map(({ ShardId }) => ShardId));
    return shards.map((shard) => {
      const end = endOf(shard);
      // A parent that has expired holds nothing to wait for.
      const parents = [shard.ParentShardId, shard.AdjacentParentShardId].flatMap((id) =>
        id && listed.has(id) ? [id] : [],
      );
      return {
        partition: shard.ShardId ?? "",
        earliest: OLDEST,
        latest: end ?? now,
        ...(end !== undefined && { closed: true }),
        ...(parents.length > 0 && { parents }),
      };
    });
  }

  /** The position after a shard that is known to be closed. */
  async end(id: string): Promise<bigint | undefined> {
    const find = (shards: Shard[]) => shards.find(({ ShardId }) => ShardId === id);
    const shard = find(await this.#current()) ?? find(await this.refresh());
    if (!shard) throw shardNotFound(this.#stream, id);
    return endOf(shard);
  }

  refresh(): Promise<Shard[]> {
    return (this.#listing ??= this.#list().finally(() => (this.#listing = undefined)));
  }

  async #current(): Promise<Shard[]> {
    return this.#shards && Date.now() < this.#staleAt ? this.#shards : this.refresh();
  }

  async #list(): Promise<Shard[]> {
    try {
      this.#shards = await this.#api.shards();
    } catch (error) {
      if (!this.#shards || !(error instanceof StreamError) || error.reason !== THROTTLED) throw error;
    }
    this.#staleAt = Date.now() + KEEP_MS;
    return this.#shards;
  }
}

function endOf({ SequenceNumberRange: range }: Shard): bigint | undefined {
  return range?.EndingSequenceNumber ? BigInt(range.EndingSequenceNumber) + 1n : undefined;
}
