import { droppedFrom, withDropped, type Draft, type Kind, type Resource } from "../spec/resources.ts";
import { pause } from "../support/time.ts";
import { isStoreError, type ResourceStore } from "./resource-store.ts";

const ATTEMPTS = 8;

/** Creates the resource, or gives the one of its name this spec. */
export function apply<K extends Kind>(store: ResourceStore, draft: Draft<K>): Promise<Resource<K>> {
  return retryOnConflict(() => {
    const current = store.get(draft.kind, draft.metadata);
    if (!current) return store.create(draft);
    return store.update({ ...current, metadata: withDropped(current.metadata, droppedFrom(draft)), spec: draft.spec });
  });
}

/** Repeats a write that was based on a stale read, giving the cache time to catch up. */
export async function retryOnConflict<Result>(readAndWrite: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await readAndWrite();
    } catch (error) {
      if (attempt === ATTEMPTS || !isStoreError(error, "Conflict", "AlreadyExists")) throw error;
      await pause(10 * 2 ** attempt);
    }
  }
}
