import { digest } from "../../spec/names.ts";
import { describeProblems, parseSpec } from "../../spec/parse.ts";
import type { Supervisor } from "../../spec/resources.ts";
import type { SupervisorSpec } from "../../spec/supervisor.ts";
import { isTombstone } from "../../storage/metadata/spec-history.ts";
import { messageOf } from "../../support/errors.ts";
import { claimSecrets } from "../secrets.ts";
import type { Surroundings } from "../services.ts";

export interface AcceptedSpec {
  spec: SupervisorSpec;
  /** As the user wrote it, without defaults, and with references for passwords. */
  written: Record<string, unknown>;
  /** Changes when peons must be replaced, and only then. */
  hash: string;
  warnings: string[];
}

export interface SpecInForce {
  /** Absent while the supervisor has never had a valid spec. */
  accepted?: AcceptedSpec;
  /** Why the resource's own spec is not the accepted one. */
  rejection?: string;
}

/** Finds the spec that a supervisor runs on: its own, or after an invalid edit the last good one. */
export class AcceptedSpecs {
  readonly #surroundings: Surroundings;
  readonly #known = new Map<string, { generation: number; inForce: Promise<SpecInForce> }>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  of(supervisor: Supervisor): Promise<SpecInForce> {
    const { uid, generation } = supervisor.metadata;
    const known = this.#known.get(uid);
    if (known && known.generation >= generation) return known.inForce;
    const inForce = this.#find(supervisor);
    this.#known.set(uid, { generation, inForce });
    inForce.catch(() => this.forget(uid));
    return inForce;
  }

  forget(uid: string): void {
    this.#known.delete(uid);
  }

  async #find(supervisor: Supervisor): Promise<SpecInForce> {
    const { metadata, spec } = supervisor;
    const history = this.#surroundings.metadata.specs;
    const own = accept(spec);
    if (own.accepted) {
      const safe = await this.#withoutPasswords(supervisor);
      await history.record(metadata, { version: Date.now(), uid: metadata.uid, spec: safe });
      return accept(safe);
    }
    const last = (await history.list(metadata, 2)).find((entry) => !isTombstone(entry));
    if (last?.uid !== metadata.uid) return own;
    // Whoever has just broken the spec may well want to suspend.
    return { ...accept({ ...last.spec, suspended: spec.suspended === true }), rejection: own.rejection };
  }

  #withoutPasswords(supervisor: Supervisor): Promise<Supervisor["spec"]> {
    return claimSecrets(this.#surroundings, supervisor, supervisor.spec).catch((error: unknown) => {
      const message = `Cannot keep the spec's passwords in a Secret: ${messageOf(error)}`;
      this.#surroundings.store.recordEvent(supervisor, { type: "Warning", reason: "SecretRefused", message });
      throw error;
    });
  }
}

export function accept(written: Record<string, unknown>): SpecInForce {
  const parsed = parseSpec("Supervisor", written);
  if (!parsed.ok) return { rejection: describeProblems(parsed.problems) };
  const { spec, warnings } = parsed;
  return { accepted: { spec, written, hash: peonHash(spec), warnings } };
}

/** Leaves out what only the overlord acts on, or what reaches the peons through their assignments. */
function peonHash({ suspended, reset, ioConfig, ...rest }: SupervisorSpec): string {
  const { taskCount, replicas, taskDuration, stopTaskCount, autoScalerConfig, boundedStreamConfig, ...io } = ioConfig;
  const times = [boundedStreamConfig?.startTime, boundedStreamConfig?.endTime];
  return digest(JSON.stringify({ ...rest, ioConfig: { ...io, idleConfig: undefined }, times }));
}
