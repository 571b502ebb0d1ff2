import { isoTime } from "../../support/time.ts";

export const URL_ANNOTATION = "reeve.dev/leader-url";

export interface Lease {
  metadata: { resourceVersion: string; annotations?: Record<string, string> };
  spec?: { holderIdentity?: string; leaseDurationSeconds?: number; renewTime?: string; leaseTransitions?: number };
}

export interface Candidate {
  /** The pod's name. A container that restarts has it still, and so takes its own Lease back at once. */
  identity: string;
  url: string;
}

/**
 * `unchangedMs` is how long this process has seen the same Lease, by its own clock. The times in the Lease come from
 * another machine's clock, and are never compared with this one's.
 */
export function mayClaim({ spec = {} }: Lease, identity: string, unchangedMs: number): boolean {
  const { holderIdentity, leaseDurationSeconds = 0 } = spec;
  return !holderIdentity || holderIdentity === identity || unchangedMs >= leaseDurationSeconds * 1000;
}

/** The merge patch that takes or renews a Lease. The server refuses it if someone else wrote first. */
export function claimOf(lease: Lease | undefined, { identity, url }: Candidate, durationMs: number, now: number) {
  const transitions = (lease?.spec?.leaseTransitions ?? -1) + 1;
  const isRenewal = lease?.spec?.holderIdentity === identity;
  return {
    metadata: { resourceVersion: lease?.metadata.resourceVersion, annotations: { [URL_ANNOTATION]: url } },
    spec: {
      holderIdentity: identity,
      leaseDurationSeconds: Math.ceil(durationMs / 1000),
      renewTime: microTime(now),
      ...(!isRenewal && { acquireTime: microTime(now), leaseTransitions: transitions }),
    },
  };
}

/** The server refuses a time without exactly six decimals. */
function microTime(ms: number): string {
  return isoTime(ms).replace("Z", "000Z");
}
