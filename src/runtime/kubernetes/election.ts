import { keyOf, type Ref } from "../../spec/resources.ts";
import { hasCode, messageOf, UserError } from "../../support/errors.ts";
import type { Logger } from "../../support/log.ts";
import { deferred } from "../../support/promises.ts";
import { pause } from "../../support/time.ts";
import { isStoreError } from "../resource-store.ts";
import type { KubernetesClient } from "./client.ts";
import { claimOf, mayClaim, URL_ANNOTATION, type Candidate, type Lease } from "./lease.ts";
import { collectionPath, objectPath, PODS, type Collection } from "./paths.ts";

const LEASES: Collection = { root: "/apis/coordination.k8s.io/v1", plural: "leases" };

/** The defaults of Kubernetes' own controllers. A leader gives up before the others may take over. */
const DEFAULT_TIMING = { durationMs: 15_000, giveUpMs: 10_000, roundMs: 2000 };

export interface ElectionOptions extends Candidate {
  client: KubernetesClient;
  lease: Ref;
  log: Logger;
  timing?: typeof DEFAULT_TIMING;
}

/** Campaigns for a Lease, and keeps it renewed. A process leads at most once: after losing, it must end. */
export class Election {
  readonly #options: ElectionOptions;
  readonly #timing: typeof DEFAULT_TIMING;
  readonly #path: string;
  readonly #won = deferred();
  readonly #lost = deferred<UserError>();
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;
  #seen: { lease: Lease; since: number } | undefined;
  /** When the last successful claim was sent, which is no later than the others saw it. */
  #claimedAt: number | undefined;
  #giveUp: NodeJS.Timeout | undefined;

  constructor(options: ElectionOptions) {
    this.#options = options;
    this.#timing = options.timing ?? DEFAULT_TIMING;
    this.#path = objectPath(LEASES, options.lease);
  }

  get won(): Promise<void> {
    return this.#won.promise;
  }

  /** Resolves with the cause. */
  get lost(): Promise<UserError> {
    return this.#lost.promise;
  }

  /** By the clock and not by a timer, which a process that was frozen runs too late. */
  get isHeld(): boolean {
    return this.#claimedAt !== undefined && performance.now() - this.#claimedAt < this.#timing.giveUpMs;
  }

  get holderUrl(): string | undefined {
    if (this.isHeld) return this.#options.url;
    const { lease, since = 0 } = this.#seen ?? {};
    if (!lease || mayClaim(lease, this.#options.identity, performance.now() - since)) return undefined;
    return lease.metadata.annotations?.[URL_ANNOTATION];
  }

  /** Resolves after the first round that works, so that a pod which cannot take part never looks healthy. */
  join(): Promise<void> {
    return new Promise((resolve) => {
      this.#running = this.#run(resolve);
    });
  }

  /** Frees the Lease if it is held, so that the next leader need not wait for it to run out. */
  async resign(): Promise<void> {
    const { client, identity, log } = this.#options;
    this.#stopping.abort();
    await this.#running;
    clearTimeout(this.#giveUp);
    if (!this.isHeld) return;
    this.#claimedAt = undefined;
    try {
      const release = [
        { op: "test", path: "/spec/holderIdentity", value: identity },
        { op: "remove", path: "/spec/holderIdentity" },
      ];
      await client.patch(this.#path, "json", release, this.#deadline());
      log.info("Released the Lease");
    } catch (error) {
      log.warn(`The Lease could not be released, and will run out: ${messageOf(error)}`);
    }
  }

  async #run(onJoined: () => void): Promise<void> {
    const { signal } = this.#stopping;
    const { lease, log } = this.#options;
    while (!signal.aborted) {
      try {
        await this.#round();
        onJoined();
      } catch (error) {
        // The first two mean that another candidate was quicker.
        const level = isStoreError(error, "Conflict", "AlreadyExists") ? "debug" : "error";
        const cause = hasCode(error, "ABORT_ERR") ? "the API server does not answer" : messageOf(error);
        log[level]({ lease: keyOf(lease) }, `The leader election is failing: ${cause}`);
      }
      await pause(this.#timing.roundMs, signal);
    }
  }

  async #round(): Promise<void> {
    const lease = await this.#read<Lease>(this.#path);
    const holder = lease?.spec?.holderIdentity;
    if (!lease || !holder || holder === this.#options.identity) return this.#claim(lease);
    if (this.#claimedAt !== undefined) {
      this.#lose(`${holder} has taken it`);
      return;
    }

    const unchangedMs = this.#observe(lease);
    if (mayClaim(lease, this.#options.identity, unchangedMs) || (await this.#hasVanished(holder, unchangedMs))) {
      await this.#claim(lease);
    }
  }

  /** Returns for how long the Lease has been as it is. */
  #observe(lease: Lease): number {
    const before = this.#seen;
    if (before?.lease.metadata.resourceVersion === lease.metadata.resourceVersion) {
      return performance.now() - before.since;
    }
    const leader = lease.spec?.holderIdentity;
    if (leader !== before?.lease.spec?.holderIdentity) this.#options.log.info({ leader }, "Following");
    this.#seen = { lease, since: performance.now() };
    return 0;
  }

  /** A holder that has missed two renewals, and whose pod is gone, is not waited for. */
  async #hasVanished(holder: string, unchangedMs: number): Promise<boolean> {
    if (unchangedMs < 2 * this.#timing.roundMs) return false;
    return (await this.#read(objectPath(PODS, { ...this.#options.lease, name: holder }))) === undefined;
  }

  async #claim(lease: Lease | undefined): Promise<void> {
    const { client, lease: ref, log } = this.#options;
    const { durationMs, giveUpMs } = this.#timing;
    const sentAt = performance.now();
    const claim = claimOf(lease, this.#options, durationMs, Date.now());
    await (lease
      ? client.patch(this.#path, "merge", claim, this.#deadline())
      : client.create(collectionPath(LEASES, ref.namespace), { ...claim, metadata: { ...claim.metadata, ...ref } }));
    if (this.#claimedAt === undefined) log.info({ lease: keyOf(ref) }, "Elected");
    this.#claimedAt = sentAt;
    this.#seen = undefined;
    clearTimeout(this.#giveUp);
    const leftMs = sentAt + giveUpMs - performance.now();
    this.#giveUp = setTimeout(() => this.#lose(`it could not be renewed for ${giveUpMs / 1000} s`), leftMs);
    this.#won.resolve();
  }

  #lose(why: string): void {
    this.#claimedAt = undefined;
    this.#stopping.abort();
    this.#lost.resolve(new UserError("LeadershipLost", `Lost the Lease ${keyOf(this.#options.lease)}: ${why}.`));
  }

  /** Short, so that one dead connection does not cost the Lease. */
  #deadline(): AbortSignal {
    return AbortSignal.timeout(this.#timing.giveUpMs / 2);
  }

  async #read<T>(path: string): Promise<T | undefined> {
    try {
      return await this.#options.client.get<T>(path, {}, this.#deadline());
    } catch (error) {
      if (isStoreError(error, "NotFound")) return undefined;
      throw error;
    }
  }
}
