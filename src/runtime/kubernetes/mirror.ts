import { keyOf } from "../../spec/resources.ts";
import type { Cacheable, ObjectCache } from "../object-cache.ts";

/**
 * Keeps a cache in step with two sources that race: a watch, and the replies to this process's own writes. Whichever
 * is ahead wins. Within one kind, resource versions are increasing integers.
 */
export class Mirror<T extends Cacheable> {
  readonly #cache: ObjectCache<T>;
  readonly #namespace: string | undefined;
  /** By key: what this process deleted, until the watch agrees. */
  readonly #tombstones = new Map<string, { uid: string; version: bigint }>();
  #position = 0n;

  /** Mirrors of different namespaces may share a cache. */
  constructor(cache: ObjectCache<T>, namespace?: string) {
    this.#cache = cache;
    this.#namespace = namespace;
  }

  /** The version up to which every change has been seen, and so where a watch resumes. */
  get position(): string {
    return String(this.#position);
  }

  listed(objects: T[], resourceVersion: string): void {
    const version = BigInt(resourceVersion);
    // Only a cluster restored from a backup goes back in time. Nothing known from before can then be trusted.
    const rewound = version < this.#position;
    this.#position = version;
    const uids = new Set(objects.map(({ metadata }) => metadata.uid));
    for (const [key, tombstone] of this.#tombstones) {
      if (rewound || (tombstone.version <= version && !uids.has(tombstone.uid))) this.#tombstones.delete(key);
    }
    for (const object of objects) {
      if (rewound) this.#cache.put(object);
      else this.#putIfNewer(object);
    }
    for (const cached of this.#cache.list(this.#namespace)) {
      if (!uids.has(cached.metadata.uid) && (rewound || versionOf(cached) <= version)) this.#cache.remove(cached);
    }
  }

  watched(type: "ADDED" | "MODIFIED" | "DELETED" | "BOOKMARK", object: T): void {
    this.#position = versionOf(object);
    if (type === "ADDED" || type === "MODIFIED") this.#putIfNewer(object);
    if (type !== "DELETED") return;
    const key = keyOf(object.metadata);
    if (this.#tombstones.get(key)?.uid === object.metadata.uid) this.#tombstones.delete(key);
    this.#cache.remove(object);
  }

  wrote(object: T): void {
    // Otherwise the watch has brought this write already, and perhaps the object's deletion after it.
    if (versionOf(object) > this.#position) this.#putIfNewer(object);
  }

  deleted(object: T): void {
    const cached = this.#cache.get(object.metadata);
    if (cached?.metadata.uid !== object.metadata.uid) return;
    this.#tombstones.set(keyOf(cached.metadata), { uid: cached.metadata.uid, version: versionOf(cached) });
    this.#cache.remove(cached);
  }

  #putIfNewer(object: T): void {
    const version = versionOf(object);
    const tombstone = this.#tombstones.get(keyOf(object.metadata));
    if (tombstone && (tombstone.uid === object.metadata.uid || version <= tombstone.version)) return;
    const cached = this.#cache.get(object.metadata);
    if (!cached || versionOf(cached) < version) this.#cache.put(object);
  }
}

function versionOf({ metadata }: Cacheable): bigint {
  return BigInt(metadata.resourceVersion);
}
