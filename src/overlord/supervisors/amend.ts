import type { Supervisor } from "../../spec/resources.ts";
import type { Amendment } from "../../storage/metadata/streams.ts";
import type { Services } from "../services.ts";
import type { SupervisorView } from "./view.ts";

/** Decides on the locked offsets, and tells the peons and the reconciler. */
export async function amendOffsets<Change extends Amendment>(
  { metadata, pulses, autoscalers }: Services,
  { metadata: ref }: Supervisor,
  view: SupervisorView,
  decide: (view: SupervisorView) => Change | undefined,
): Promise<Change | undefined> {
  const change = await metadata.streams.amend(ref, (stream) => decide({ ...view, stream }));
  if (change?.fence) {
    for (const { task } of view.living) pulses.fence(task.metadata.uid);
    // The lag that was sampled is that of offsets which are gone.
    autoscalers.forget(ref.uid);
  }
  pulses.announceSupervisor(ref);
  return change;
}
