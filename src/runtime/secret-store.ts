import type { OwnerReference, Ref } from "../spec/resources.ts";

/** Where passwords go that were typed into a spec. The overlord writes them and never reads one back. */
export interface SecretStore {
  /** A name always stands for the same data. The Secret is deleted with its owner, and a new owner replaces the old. */
  save(secret: Ref, data: Record<string, string>, owner: OwnerReference | undefined): Promise<void>;
  /** Succeeds if there is no such Secret. */
  setOwner(secret: Ref, owner: OwnerReference): Promise<void>;
}
