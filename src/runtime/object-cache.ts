import { keyOf, type Ref } from "../spec/resources.ts";

export interface Cacheable {
  metadata: Ref & { uid: string; resourceVersion: string; ownerReferences?: { uid: string }[] };
}

/** The objects of one kind in memory, by name and by owner. */
export class ObjectCache<T extends Cacheable> {
  readonly #byKey = new Map<string, T>();
  readonly #byOwner = new Map<string, Map<string, T>>();
  readonly #listeners: ((object: T) => void)[] = [];

  get(ref: Ref): T | undefined {
    return this.#byKey.get(keyOf(ref));
  }

  list(namespace?: string): T[] {
    const all = [...this.#byKey.values()];
    return namespace === undefined ? all : all.filter(({ metadata }) => metadata.namespace === namespace);
  }

  ownedBy(ownerUid: string): T[] {
    return [...(this.#byOwner.get(ownerUid)?.values() ?? [])];
  }

  onChange(listener: (object: T) => void): void {
    this.#listeners.push(listener);
  }

  put(object: T): void {
    const previous = this.get(object.metadata);
    if (previous) this.#unindex(previous);
    this.#byKey.set(keyOf(object.metadata), object);
    this.#index(object);
    // A new object under an old name is also the end of the old one, which may have had another owner.
    if (previous && previous.metadata.uid !== object.metadata.uid) this.#announce(previous);
    this.#announce(object);
  }

  /** Removes this very object, not a later one of its name. */
  remove(object: T): void {
    const cached = this.get(object.metadata);
    if (cached?.metadata.uid !== object.metadata.uid) return;
    this.#unindex(cached);
    this.#byKey.delete(keyOf(cached.metadata));
    this.#announce(cached);
  }

  #index(object: T): void {
    for (const { uid } of object.metadata.ownerReferences ?? []) {
      const siblings = this.#byOwner.get(uid) ?? new Map<string, T>();
      this.#byOwner.set(uid, siblings.set(object.metadata.uid, object));
    }
  }

  #unindex(object: T): void {
    for (const { uid } of object.metadata.ownerReferences ?? []) {
      const siblings = this.#byOwner.get(uid);
      siblings?.delete(object.metadata.uid);
      if (siblings?.size === 0) this.#byOwner.delete(uid);
    }
  }

  #announce(object: T): void {
    for (const listener of this.#listeners) listener(object);
  }
}
