import { digest, kubernetesName } from "../../spec/names.ts";
import { ANNOTATIONS, API_VERSION, LABELS, ownerReference, type Draft, type Supervisor } from "../../spec/resources.ts";
import type { AcceptedSpec } from "./accepted-specs.ts";
import type { Slot } from "./view.ts";

export function streamTask(
  supervisor: Supervisor,
  accepted: AcceptedSpec,
  slot: Omit<Slot, "supervisor">,
): Draft<"Task"> {
  const { namespace, name, uid } = supervisor.metadata;
  const { id, type, suspended, reset, ...sections } = accepted.written;
  return {
    apiVersion: API_VERSION,
    kind: "Task",
    metadata: {
      namespace,
      name: `${kubernetesName(name, 40)}-${slot.group}-${digest(`${uid}/${slot.sequence}`, 6)}`,
      labels: { [LABELS.supervisor]: kubernetesName(name), [LABELS.origin]: "supervisor" },
      annotations: { [ANNOTATIONS.specHash]: accepted.hash },
      ownerReferences: [ownerReference(supervisor)],
    },
    spec: { type: `index_${accepted.spec.type}`, ...sections, slot: { supervisor: name, ...slot } },
  };
}
