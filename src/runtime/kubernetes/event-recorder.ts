import { digest } from "../../spec/names.ts";
import { keyOf, type Resource } from "../../spec/resources.ts";
import { messageOf } from "../../support/errors.ts";
import type { Logger } from "../../support/log.ts";
import { isoTime, pause } from "../../support/time.ts";
import { isStoreError, type ResourceEvent } from "../resource-store.ts";
import type { KubernetesClient } from "./client.ts";
import { collectionPath, EVENTS, objectPath } from "./paths.ts";

const MAX_MESSAGE_LENGTH = 1024;
const MAX_REMEMBERED = 4096;
const MAX_UNSENT = 1024;
const FLUSH_MS = 2000;

type Event = ReturnType<typeof newEvent>;

/** Writes Events one at a time, so that they never crowd out real work. A repeat raises the count of the first. */
export class EventRecorder {
  readonly #client: KubernetesClient;
  readonly #log: Logger;
  /** By name, the least recent first. */
  readonly #recent = new Map<string, Event>();
  readonly #unsent = new Set<Event>();
  readonly #created = new WeakSet<Event>();
  #sending: Promise<void> | undefined;

  constructor(client: KubernetesClient, log: Logger) {
    this.#client = client;
    this.#log = log;
  }

  record(resource: Resource, what: ResourceEvent): void {
    const fresh = newEvent(resource, what);
    const event = this.#recent.get(fresh.metadata.name) ?? fresh;
    event.count += 1;
    event.lastTimestamp = fresh.lastTimestamp;
    this.#remember(event);
    if (this.#unsent.size < MAX_UNSENT) this.#unsent.add(event);
    this.#sending ??= this.#sendAll();
  }

  /** Gives the unsent ones a moment, then drops them. */
  async stop(): Promise<void> {
    const flushed = new AbortController();
    await Promise.race([this.#sending, pause(FLUSH_MS, flushed.signal)]);
    flushed.abort();
    this.#unsent.clear();
  }

  #remember(event: Event): void {
    this.#recent.delete(event.metadata.name);
    this.#recent.set(event.metadata.name, event);
    const [oldest] = this.#recent.keys();
    if (oldest && this.#recent.size > MAX_REMEMBERED) this.#recent.delete(oldest);
  }

  async #sendAll(): Promise<void> {
    // A Set's iterator also visits what is added meanwhile.
    for (const event of this.#unsent) {
      this.#unsent.delete(event);
      await this.#send(event).catch((error: unknown) => {
        this.#log.warn({ object: keyOf(event.involvedObject) }, `Could not record an Event: ${messageOf(error)}`);
      });
    }
    this.#sending = undefined;
  }

  async #send(event: Event): Promise<void> {
    const { metadata, count, lastTimestamp } = event;
    const create = () => this.#client.create(collectionPath(EVENTS, metadata.namespace), event);
    const update = () => this.#client.patch(objectPath(EVENTS, metadata), "merge", { count, lastTimestamp });
    // The guess can be wrong either way: Events expire, and an earlier overlord may have written this one.
    const [likely, otherwise] = this.#created.has(event) ? [update, create] : [create, update];
    await likely().catch((error: unknown) => {
      if (!isStoreError(error, "NotFound", "AlreadyExists")) throw error;
      return otherwise();
    });
    this.#created.add(event);
  }
}

function newEvent({ apiVersion, kind, metadata }: Resource, { type, reason, message }: ResourceEvent) {
  const { namespace, name, uid } = metadata;
  const now = isoTime(Date.now());
  return {
    metadata: { namespace, name: `${kind.toLowerCase()}.${digest(JSON.stringify([uid, type, reason, message]), 20)}` },
    involvedObject: { apiVersion, kind, namespace, name, uid },
    source: { component: "reeve" },
    type,
    reason,
    message: message.slice(0, MAX_MESSAGE_LENGTH),
    count: 0,
    firstTimestamp: now,
    lastTimestamp: now,
  };
}
