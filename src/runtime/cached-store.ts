import { KIND_NAMES } from "../spec/kinds.ts";
import type { Kind, Ref, Resource } from "../spec/resources.ts";
import { ObjectCache } from "./object-cache.ts";

/** The reading half of a `ResourceStore`, which is the same wherever the resources are kept. */
export abstract class CachedStore {
  readonly #caches = Object.fromEntries(KIND_NAMES.map((kind) => [kind, new ObjectCache()])) as {
    [K in Kind]: ObjectCache<Resource<K>>;
  };

  get<K extends Kind>(kind: K, ref: Ref): Resource<K> | undefined {
    return this.cacheOf(kind).get(ref);
  }

  list<K extends Kind>(kind: K, namespace?: string): Resource<K>[] {
    return this.cacheOf(kind).list(namespace);
  }

  ownedBy<K extends Kind>(kind: K, ownerUid: string): Resource<K>[] {
    return this.cacheOf(kind).ownedBy(ownerUid);
  }

  onChange<K extends Kind>(kind: K, listener: (resource: Resource<K>) => void): void {
    this.cacheOf(kind).onChange(listener);
  }

  protected cacheOf<K extends Kind>(kind: K): ObjectCache<Resource<K>> {
    return this.#caches[kind];
  }
}
