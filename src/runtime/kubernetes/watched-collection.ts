import type { Ref } from "../../spec/resources.ts";
import type { Logger } from "../../support/log.ts";
import type { Cacheable, ObjectCache } from "../object-cache.ts";
import { isStoreError, StoreError } from "../resource-store.ts";
import type { KubernetesClient } from "./client.ts";
import { FirstLists } from "./first-lists.ts";
import { Mirror } from "./mirror.ts";
import { collectionPath, objectPath, type Collection } from "./paths.ts";
import { Watcher, type WatchTuning } from "./watcher.ts";

/** What the store and the launcher both need in order to watch. */
export interface WatchScope {
  client: KubernetesClient;
  namespaces: string[] | "all";
  log: Logger;
  tuning?: WatchTuning;
  /** Shared by collections that depend on each other, which must be started in that order. */
  firstLists?: FirstLists;
}

export interface WatchedCollectionOptions<T extends Cacheable> {
  collection: Collection;
  cache: ObjectCache<T>;
  labelSelector?: string;
  fieldSelector?: string;
  /** Drops what is never read, before it is cached. */
  trim?: (object: T) => T;
}

interface Lingering {
  metadata: { finalizers?: string[]; deletionGracePeriodSeconds?: number };
}

/** Fields to set, by JSON pointer. */
export type Changes = Record<string, unknown>;

/** One kind of object: watched into a cache, and written through it. */
export class WatchedCollection<T extends Cacheable> {
  readonly #client: KubernetesClient;
  readonly #collection: Collection;
  readonly #trim: (object: T) => T;
  /** By namespace; `undefined` stands for all. */
  readonly #mirrors: Map<string | undefined, Mirror<T>>;
  readonly #watchers = new Map<string | undefined, Watcher<T>>();
  readonly #firstLists: FirstLists;

  constructor(
    { client, namespaces, log, tuning, firstLists = new FirstLists() }: WatchScope,
    { collection, cache, labelSelector, fieldSelector, trim = (object) => object }: WatchedCollectionOptions<T>,
  ) {
    this.#client = client;
    this.#firstLists = firstLists;
    this.#collection = collection;
    this.#trim = (object) => trim(withoutManagedFields(object));
    const scopes = namespaces === "all" ? [undefined] : namespaces;
    this.#mirrors = new Map(scopes.map((namespace) => [namespace, new Mirror(cache, namespace)]));
    for (const [namespace, mirror] of this.#mirrors) {
      const path = collectionPath(collection, namespace);
      this.#watchers.set(
        namespace,
        new Watcher({ client, path, labelSelector, fieldSelector, mirror, trim: this.#trim, tuning, log }),
      );
    }
  }

  /** Resolves when each namespace is listed, or has refused. One that has refused is asked again and again. */
  async start(): Promise<void> {
    await Promise.all(
      [...this.#watchers].map(([namespace, watcher]) =>
        this.#firstLists.add(namespace, (onRefused) => watcher.start(onRefused)),
      ),
    );
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#watchers.values()].map((watcher) => watcher.stop()));
  }

  /** Asks the server, for when the cache is known to be behind. */
  fetch(ref: Ref): Promise<T> {
    return this.#through(ref, () => this.#client.get(objectPath(this.#collection, ref)));
  }

  create(draft: { metadata: Ref }): Promise<T> {
    const path = collectionPath(this.#collection, draft.metadata.namespace);
    return this.#through(draft.metadata, () => this.#client.create(path, draft));
  }

  /** `Conflict` unless the object is still at the version given. */
  set({ metadata }: T, changes: Changes, subresource?: "status"): Promise<T> {
    const path = objectPath(this.#collection, metadata) + (subresource ? `/${subresource}` : "");
    const fields = Object.entries({ "/metadata/resourceVersion": metadata.resourceVersion, ...changes });
    const patch = fields.map(([path, value]) => ({ op: "add", path, value }));
    return this.#through(metadata, () => this.#client.patch(path, "json", patch));
  }

  /** Succeeds if this very object is gone already. */
  async delete(object: T): Promise<void> {
    const mirror = this.#mirrorOf(object.metadata);
    try {
      const path = objectPath(this.#collection, object.metadata);
      const reply = await this.#client.delete<T & Lingering>(path, object.metadata.uid);
      // Someone's finalizer, or a pod's grace period, keeps it in place for now, marked as being deleted.
      if (reply.metadata.finalizers?.length || reply.metadata.deletionGracePeriodSeconds) {
        mirror.wrote(this.#trim(reply));
        return;
      }
    } catch (error) {
      if (!isStoreError(error, "NotFound", "Conflict")) throw error;
    }
    mirror.deleted(object);
  }

  async #through(ref: Ref, request: () => Promise<T>): Promise<T> {
    const mirror = this.#mirrorOf(ref);
    const object = this.#trim(await request());
    mirror.wrote(object);
    return object;
  }

  #mirrorOf({ namespace }: Ref): Mirror<T> {
    const mirror = this.#mirrors.get(namespace) ?? this.#mirrors.get(undefined);
    if (!mirror) throw new StoreError("Forbidden", `This overlord does not watch the namespace "${namespace}".`);
    return mirror;
  }
}

/** They are often half of an object, and only the server reads them. */
function withoutManagedFields<T extends Cacheable>(object: T): T {
  const { managedFields, ...metadata } = object.metadata as T["metadata"] & { managedFields?: unknown };
  return { ...object, metadata };
}
