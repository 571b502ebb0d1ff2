import type { KafkaIo } from "../../spec/kafka-io.ts";
import { pause } from "../../support/time.ts";
import { StreamError, type Cursor, type Fetched, type PartitionBounds, type StreamReader } from "../stream.ts";
import { LEADER_UNAVAILABLE } from "./faults.ts";
import { Fetcher } from "./fetcher.ts";
import { kafkaSettings } from "./settings.ts";
import { Topic } from "./topic.ts";

type Source = Pick<KafkaIo, "topic" | "consumerProperties">;

const ELECTION_RETRIES = 8;
const ELECTION_RETRY_MS = 250;

/** Reads one topic without a consumer group: the caller keeps the offsets. */
export class KafkaReader implements StreamReader {
  readonly #source: Source;
  readonly #fetchBytes: number;
  #client?: { topic: Topic; fetcher: Fetcher };

  constructor(source: Source, fetchBytes: number) {
    this.#source = source;
    this.#fetchBytes = fetchBytes;
  }

  async describe(): Promise<PartitionBounds[]> {
    for (let retries = ELECTION_RETRIES; ; retries--) {
      try {
        return await this.#open().topic.bounds();
      } catch (error) {
        if (retries === 0 || !(error instanceof StreamError && error.reason === LEADER_UNAVAILABLE)) throw error;
        await pause(ELECTION_RETRY_MS);
      }
    }
  }

  async fetch(cursors: Cursor[]): Promise<Fetched[]> {
    return this.#open().fetcher.fetch(cursors);
  }

  close(): Promise<void> {
    this.#client?.fetcher.close();
    this.#client?.topic.close();
    return Promise.resolve();
  }

  /** On first use, so that a bad property is reported like any other fault of the stream. */
  #open(): { topic: Topic; fetcher: Fetcher } {
    if (!this.#client) {
      const settings = kafkaSettings(this.#source.consumerProperties);
      const topic = new Topic(this.#source.topic ?? "", settings);
      this.#client = { topic, fetcher: new Fetcher(topic, settings, this.#fetchBytes) };
    }
    return this.#client;
  }
}
