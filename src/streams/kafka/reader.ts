import type { KafkaIo } from "../../spec/kafka-io.ts";
import { pause } from "../../support/time.ts";
import { StreamError, type Cursor, type Fetched, type PartitionBounds, type StreamReader } from "../stream.ts";
import { Envelope } from "./envelope.ts";
import { LEADER_UNAVAILABLE } from "./faults.ts";
import { Fetcher } from "./fetcher.ts";
import type { Subscription } from "./routes.ts";
import { kafkaSettings } from "./settings.ts";
import { Topics } from "./topics.ts";

type Source = Subscription & Pick<KafkaIo, "consumerProperties"> & Partial<Pick<KafkaIo, "inputFormat">>;

const ELECTION_RETRIES = 8;
const ELECTION_RETRY_MS = 250;

/** Reads a topic, or those that match a pattern, without a consumer group: the caller keeps the offsets. */
export class KafkaReader implements StreamReader {
  readonly #source: Source;
  readonly #fetchBytes: number;
  #client?: { topics: Topics; fetcher: Fetcher };

  constructor(source: Source, fetchBytes: number) {
    this.#source = source;
    this.#fetchBytes = fetchBytes;
  }

  describe(): Promise<PartitionBounds[]> {
    return pastElections(() => this.#open().topics.bounds());
  }

  offsetsAt(timeMs: number): Promise<Map<string, bigint>> {
    return pastElections(() => this.#open().topics.offsetsAt(timeMs));
  }

  async fetch(cursors: Cursor[]): Promise<Fetched[]> {
    return this.#open().fetcher.fetch(cursors);
  }

  close(): Promise<void> {
    this.#client?.fetcher.close();
    this.#client?.topics.close();
    return Promise.resolve();
  }

  /** On first use, so that a bad property is reported like any other fault of the stream. */
  #open(): { topics: Topics; fetcher: Fetcher } {
    if (!this.#client) {
      const { consumerProperties, inputFormat } = this.#source;
      const settings = kafkaSettings(consumerProperties);
      const topics = new Topics(this.#source, settings);
      const envelope = inputFormat?.type === "kafka" ? new Envelope(inputFormat) : undefined;
      this.#client = { topics, fetcher: new Fetcher(topics, settings, this.#fetchBytes, envelope) };
    }
    return this.#client;
  }
}

async function pastElections<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  for (let retries = ELECTION_RETRIES; ; retries--) {
    try {
      return await ask();
    } catch (error) {
      if (retries === 0 || !(error instanceof StreamError && error.reason === LEADER_UNAVAILABLE)) throw error;
      await pause(ELECTION_RETRY_MS);
    }
  }
}
