import { isStoreError } from "../../runtime/resource-store.ts";
import { API_VERSION, LABELS, type Draft, type Ref } from "../../spec/resources.ts";
import { startAt, type Backfill, type StreamState } from "../../storage/offsets.ts";
import type { Services } from "../services.ts";
import type { AcceptedSpec } from "./accepted-specs.ts";

/** Creates the supervisors that a jump to the head has promised. A promise is struck out only once it is kept. */
export async function createBackfills(
  { store, metadata }: Services,
  owner: Ref,
  accepted: AcceptedSpec,
  stream: StreamState,
) {
  for (const backfill of stream.backfills ?? []) {
    const draft = backfillDraft(owner, accepted, backfill);
    // It must find the same files, whatever they are called by now.
    const seeded = startAt({ source: stream.source, partitions: [] }, backfill.range);
    await metadata.streams.amend(draft.metadata, (state) => (state ? undefined : { state: seeded, fence: false }));
    await store.create(draft).catch((error: unknown) => {
      if (!isStoreError(error, "AlreadyExists")) throw error;
    });
    await metadata.streams.amend(owner, (state) => {
      const backfills = state?.backfills?.filter(({ name }) => name !== backfill.name);
      return state && { state: { ...state, backfills }, fence: false };
    });
  }
}

function backfillDraft(
  { namespace }: Ref,
  { written }: AcceptedSpec,
  { name, range, taskCount }: Backfill,
): Draft<"Supervisor"> {
  const { id, reset, suspended, ...spec } = written;
  const { idleConfig, ...ioConfig } = spec.ioConfig as Record<string, unknown>;
  const offsets = (end: "from" | "to") => Object.fromEntries(range.map((each) => [each.partition, each[end]]));
  // A count that was asked for is not for an autoscaler to change.
  if (taskCount) delete ioConfig.autoScalerConfig;
  const boundedStreamConfig = { startSequenceNumbers: offsets("from"), endSequenceNumbers: offsets("to") };
  return {
    apiVersion: API_VERSION,
    kind: "Supervisor",
    metadata: { namespace, name, labels: { [LABELS.origin]: "backfill" } },
    spec: { ...spec, ioConfig: { ...ioConfig, ...(taskCount && { taskCount }), boundedStreamConfig } },
  };
}
