import { LABELS, type OwnerReference, type Ref } from "../../spec/resources.ts";
import { retryOnConflict } from "../apply.ts";
import { isStoreError, StoreError } from "../resource-store.ts";
import type { SecretStore } from "../secret-store.ts";
import type { KubernetesClient } from "./client.ts";
import { collectionPath, objectPath, SECRETS } from "./paths.ts";

/** The garbage collector does the deleting, but some clusters let only those change an owner who may `delete`. */
export class KubernetesSecrets implements SecretStore {
  readonly #client: KubernetesClient;

  constructor(client: KubernetesClient) {
    this.#client = client;
  }

  save(ref: Ref, data: Record<string, string>, owner: OwnerReference | undefined): Promise<void> {
    const metadata = { ...ref, labels: { [LABELS.origin]: "spec" }, ownerReferences: owner && [owner] };
    const secret = { apiVersion: "v1", kind: "Secret", metadata, immutable: true, stringData: data };
    return retryOnConflict(async () => {
      try {
        await this.#client.create(collectionPath(SECRETS, ref.namespace), secret);
      } catch (error) {
        if (!isStoreError(error, "AlreadyExists")) throw error;
        // It may be left from a deleted resource of the same name, and about to be collected.
        if (!(await this.#patchOwner(ref, owner))) throw new StoreError("Conflict", `Secret ${ref.name} was deleted.`);
      }
    });
  }

  async setOwner(ref: Ref, owner: OwnerReference): Promise<void> {
    await this.#patchOwner(ref, owner);
  }

  /** Whether the Secret exists. */
  async #patchOwner(ref: Ref, owner: OwnerReference | undefined): Promise<boolean> {
    try {
      const metadata = { ownerReferences: owner ? [owner] : null };
      await this.#client.patch(objectPath(SECRETS, ref), "merge", { metadata });
      return true;
    } catch (error) {
      if (isStoreError(error, "NotFound")) return false;
      throw error;
    }
  }
}
